/* The Analysis tab: addresses, and the findings of `analyze` for the scene as it is now. */
#include "analysis/analysis.h"
#include "base/memory.h"
#include "kinds/space/kind.h"
#include "viewer/panel/analysis/address.h"
#include "viewer/panel/analysis/chart.h"
#include "viewer/panel/section/section.h"
#include "viewer/worker/worker.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <ctype.h>

#define LABEL_WIDTH 84.0F
#define VEIL ((CG_UI_PLATE & ~0xFFU) | 0xA8U)

typedef struct {
    cg_scene *scene;
    cg_analysis_effort effort;
    int topic_count;
    bool ok;
    cg_error error;
    cg_summary topics[CG_TOPIC_COUNT];
} study;

typedef struct {
    cg_addresses *addresses;
    cg_worker worker;
    study *shown;      /* NULL until the first is done */
    unsigned revision; /* of the game that was last asked about */
    bool stale;        /* what is shown is of an earlier one */
    bool asked;        /* a study of it was given to the worker, and not yet collected */
    int topic;
} analysis_tab;

static const cg_key_help keys[] = {
    {"G", "type an address to fly to"},
    {"C", "copy the address under the cursor"},
    {"Click", "put it in the field"},
    {0},
};

static void discard(void *job)
{
    if (job) {
        cg_scene_destroy(((study *)job)->scene);
        free(job);
    }
}

static void measure(void *job, const atomic_bool *cancel)
{
    study *work = job;
    cg_analysis analysis;
    cg_analysis_options options = {.effort = work->effort, .cancel = cancel};
    work->ok = cg_analyze(work->scene, &options, &analysis, &work->error);
    work->topic_count = work->ok ? cg_analysis_topic_count(&analysis) : 0;
    for (int topic = 0; topic < work->topic_count; topic++) {
        cg_analysis_summarize(&analysis, (cg_topic)topic, &work->topics[topic]);
    }
}

static void ask(analysis_tab *tab, const cg_scene *scene, cg_analysis_effort effort)
{
    study *work = cg_alloc(1, sizeof *work);
    work->scene = cg_scene_clone(scene);
    work->effort = effort;
    cg_worker_give(&tab->worker, work);
    tab->asked = true;
}

static void *create(cg_workspace *space)
{
    analysis_tab *tab = cg_alloc(1, sizeof *tab);
    tab->addresses = cg_addresses_create(space);
    cg_worker_options options = {"analysis", measure, discard, space->wake, .low_priority = true};
    cg_error unused; /* without a thread, jobs run in the frame loop */
    cg_worker_start(&tab->worker, options, &unused);
    tab->stale = true;
    return tab;
}

static void destroy(void *state)
{
    analysis_tab *tab = state;
    cg_addresses_destroy(tab->addresses);
    cg_worker_stop(&tab->worker);
    discard(tab->shown);
    free(tab);
}

static void close_tab(void *state, cg_workspace *space)
{
    (void)space;
    analysis_tab *tab = state;
    cg_addresses_close(tab->addresses);
    cg_worker_cancel(&tab->worker);
    tab->asked = false;
}

static bool is_rough(const analysis_tab *tab)
{
    return tab->shown && tab->shown->ok && tab->shown->effort == CG_ANALYSIS_QUICK;
}

/* A quick study comes first, and the full one then takes its place. */
static void follow_game(analysis_tab *tab, cg_explorer *explorer)
{
    if (tab->revision != explorer->game_revision) {
        cg_worker_cancel(&tab->worker);
        tab->revision = explorer->game_revision;
        tab->stale = explorer->needs_drawing = true;
        tab->asked = false;
    }
    study *done = cg_worker_collect(&tab->worker);
    if (done) {
        discard(tab->shown);
        tab->shown = done;
        tab->stale = tab->asked = false;
        explorer->needs_drawing = true;
    }
    if (!tab->asked && (tab->stale || is_rough(tab))) {
        ask(tab, explorer->scene, tab->stale ? CG_ANALYSIS_QUICK : CG_ANALYSIS_FULL);
    }
}

static bool has_addresses(const cg_workspace *space)
{
    return space->explorer->scene->kind != &cg_space_kind;
}

static bool update(void *state, cg_workspace *space)
{
    analysis_tab *tab = state;
    follow_game(tab, space->explorer);
    if (has_addresses(space)) {
        cg_addresses_update(tab->addresses, space);
    } else {
        cg_addresses_close(tab->addresses);
    }
    return false;
}

/* Turns spaces into line breaks. The toolkit's own wrapping would split a number at its point. */
static void break_lines(const cg_ui *ui, char *text, float width)
{
    char *line = text;
    char *space = NULL;
    for (char *at = text; *at; at++) {
        char next = at[1];
        space = *at == ' ' ? at : space;
        if (space && (next == ' ' || next == '\0')) {
            at[1] = '\0';
            if (cg_ui_measure(ui, CG_FONT_SMALL, line, 0).x > width) {
                *space = '\n';
                line = space + 1;
            }
            at[1] = next;
        }
    }
}

static void draw_finding(const cg_ui *ui, cg_finding finding)
{
    float width = cg_ui_room(ui).width;
    break_lines(ui, finding.label, LABEL_WIDTH - CG_UI_GAP);
    break_lines(ui, finding.text, width - LABEL_WIDTH);
    float height = fmaxf(cg_ui_measure(ui, CG_FONT_SMALL, finding.label, 0).y,
                         cg_ui_measure(ui, CG_FONT_SMALL, finding.text, 0).y);
    cg_ui_box row;
    cg_ui_area(ui, finding.text, (cg_ui_point){width, height}, &row);
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){row.x, row.y}, CG_UI_DIM, finding.label, 0);
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){row.x + LABEL_WIDTH, row.y},
               finding.warning ? CG_UI_CAUTION : CG_UI_BRIGHT, finding.text, 0);
}

static void draw_study(analysis_tab *tab, const cg_ui *ui)
{
    const cg_summary *topics = tab->shown->topics;
    int count = tab->shown->topic_count;
    tab->topic = tab->topic < count ? tab->topic : 0;
    for (int i = 0; count > 1 && i < count; i++) {
        if (i % 2 == 0) {
            cg_ui_columns(ui, 2);
        }
        if (cg_ui_button(ui, topics[i].heading, i == tab->topic ? CG_BUTTON_SELECTED : 0)) {
            tab->topic = i;
        }
    }
    const cg_summary *topic = &topics[tab->topic];
    cg_ui_space(ui, 2);
    cg_ui_box figures = cg_ui_room(ui);
    for (int i = 0; i < topic->finding_count; i++) {
        draw_finding(ui, topic->findings[i]);
    }
    if (topic->chart.series_count > 0) {
        cg_ui_space(ui, 2);
        cg_chart_widget(ui, &topic->chart);
    }
    figures.height = cg_ui_room(ui).y - figures.y;
    if (tab->stale) {
        cg_ui_rectangle(ui, figures, 0, VEIL, 0);
    }
}

static void draw(void *state, cg_workspace *space)
{
    analysis_tab *tab = state;
    const cg_ui *ui = space->ui;
    if (has_addresses(space)) {
        cg_addresses_draw(tab->addresses, space);
    } else {
        cg_ui_note(ui, "The dimension of a 3D game. Addresses are for the plane.");
    }
    cg_ui_separator(ui);
    if (tab->shown && tab->shown->ok) {
        draw_study(tab, ui);
    } else if (!tab->stale) {
        cg_ui_paragraph(ui, CG_FONT_SMALL, CG_UI_CAUTION, tab->shown->error.message);
    }
    if (tab->stale || is_rough(tab)) {
        cg_ui_note(ui, tab->stale ? "Measuring..." : "Rough figures; measuring more closely...");
    }
}

static void overlay(void *state, cg_workspace *space)
{
    if (has_addresses(space)) {
        cg_addresses_overlay(((analysis_tab *)state)->addresses, space);
    }
}

static bool pointer(void *state, cg_workspace *space, const cg_pointer_event *event)
{
    bool keeps = has_addresses(space) && event->action == CG_POINTER_CLICK && !event->secondary;
    if (keeps) {
        cg_addresses_keep(((analysis_tab *)state)->addresses, space);
    }
    return keeps;
}

static bool key(void *state, cg_workspace *space, const cg_key_event *event)
{
    analysis_tab *tab = state;
    if (!has_addresses(space)) {
        return false;
    }
    int character = event->character < 0x80 ? tolower((int)event->character) : 0;
    bool copies = character == 'c' || (event->control && event->code == GLFW_KEY_C);
    if (copies && !event->repeat) {
        cg_addresses_copy(tab->addresses, space);
    } else if (character == 'g') {
        cg_addresses_start_typing(tab->addresses);
    }
    return copies || character == 'g';
}

const cg_section cg_analysis_section = {
    .title = "Analysis",
    .needs = CG_ABILITY_ANALYZE,
    .create = create,
    .destroy = destroy,
    .close = close_tab,
    .update = update,
    .draw = draw,
    .overlay = overlay,
    .pointer = pointer,
    .key = key,
    .keys = keys,
};
