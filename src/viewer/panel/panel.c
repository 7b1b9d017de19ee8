#include "viewer/panel/panel.h"

#include "base/memory.h"
#include "viewer/explorer/editing.h"
#include "viewer/panel/sections.h"

#include <math.h>
#include <string.h>

#define WIDTH 300.0F
#define PRESENTED_WIDTH 264.0F
#define MARGIN 12.0F
#define PADDING 12.0F
#define HEADER_HEIGHT (2 * CG_UI_ROW + 3 * CG_UI_GAP)
#define STATUS_HEIGHT 24.0F /* kept free below */
/* In a smaller window the panel starts hidden. */
#define ROOMY_WIDTH 720.0F
#define ROOMY_HEIGHT 420.0F

enum {
    MOST_TABS = 8
};

void cg_panel_init(cg_panel *panel, cg_files *files, const cg_ui *ui, cg_wake *wake)
{
    *panel = (cg_panel){.space = {.explorer = files->documents.explorer,
                                  .files = files,
                                  .ui = ui,
                                  .size = {1, 1},
                                  .wake = wake},
                        .tabs = cg_alloc(cg_section_count, sizeof(cg_tab)),
                        .open = -1};
}

static void set_kind_section(cg_panel *panel, const cg_section *section)
{
    if (section == panel->kind_section) {
        return;
    }
    if (panel->kind_section && panel->kind_section->destroy) {
        panel->kind_section->destroy(panel->kind_state);
    }
    panel->kind_section = section;
    panel->kind_state = section && section->create ? section->create(&panel->space) : NULL;
}

void cg_panel_free(cg_panel *panel)
{
    set_kind_section(panel, NULL);
    for (int i = 0; panel->tabs && i < cg_section_count; i++) {
        if (panel->tabs[i].created && cg_sections[i]->destroy) {
            cg_sections[i]->destroy(panel->tabs[i].state);
        }
    }
    free(panel->tabs);
}

static void *open_state(const cg_panel *panel)
{
    return panel->tabs[panel->open].state;
}

static void draw_stand_in(void *state, cg_workspace *space)
{
    (void)state;
    cg_section_of_kind(space->explorer->scene->kind)->draw(NULL, space);
}

static bool suits_scene(const cg_panel *panel)
{
    return panel->open >= 0 &&
           cg_scene_can(panel->space.explorer->scene, cg_sections[panel->open]->needs);
}

static const cg_section *open_section(const cg_panel *panel)
{
    static const cg_section stand_in = {.draw = draw_stand_in};
    return panel->running && suits_scene(panel) ? cg_sections[panel->open] : &stand_in;
}

static void set_running(cg_panel *panel, bool running)
{
    if (running == panel->running || panel->open < 0) {
        return;
    }
    const cg_section *section = cg_sections[panel->open];
    cg_tab *tab = &panel->tabs[panel->open];
    panel->running = running;
    if (!tab->created) {
        tab->state = section->create ? section->create(&panel->space) : NULL;
        tab->created = true;
    }
    if (running ? section->open : section->close) {
        (running ? section->open : section->close)(tab->state, &panel->space);
    }
}

/* Returns the kind's own section. */
static const cg_section *follow_scene(cg_panel *panel)
{
    set_running(panel, suits_scene(panel));
    set_kind_section(panel, cg_section_of_kind(panel->space.explorer->scene->kind));
    return panel->kind_section;
}

static void open_tab(cg_panel *panel, int index)
{
    if (index != panel->open) {
        set_running(panel, false);
        panel->open = index;
        follow_scene(panel);
        panel->space.explorer->needs_drawing = true;
    }
}

/* By the screen's own points, so that larger text does not put the panel away. */
static bool is_roomy(const cg_explorer *explorer)
{
    const cg_viewport *viewport = &explorer->navigation.viewport;
    return (float)viewport->width >= ROOMY_WIDTH * explorer->screen_scale &&
           (float)viewport->height >= ROOMY_HEIGHT * explorer->screen_scale;
}

static bool is_wanted(const cg_explorer *explorer)
{
    return is_roomy(explorer) != explorer->panel_toggled;
}

void cg_panel_follow_wishes(cg_panel *panel)
{
    cg_explorer *explorer = panel->space.explorer;
    if (explorer->palette_file_due || explorer->browser_due || explorer->mutants_due) {
        explorer->panel_toggled = !is_roomy(explorer);
        explorer->presenting = false;
    }
    const char *due = explorer->section_due;
    explorer->section_due = NULL;
    for (int i = 0; due && i < cg_section_count; i++) {
        if (strcmp(due, cg_sections[i]->title) == 0) {
            open_tab(panel, i);
            if (!is_wanted(explorer) && !explorer->presenting) {
                cg_explorer_require(explorer, cg_sections[i]->needs, due);
            }
        }
    }
    if (explorer->presenting) {
        const cg_section *section = panel->open >= 0 ? cg_sections[panel->open] : NULL;
        explorer->presenting = section && section->present &&
                               cg_explorer_require(explorer, section->needs, "a presentation");
    }
}

void cg_panel_arrange(cg_panel *panel, float scale)
{
    cg_explorer *explorer = panel->space.explorer;
    const cg_viewport *viewport = &explorer->navigation.viewport;
    cg_ui_point size = {(float)viewport->width / scale, (float)viewport->height / scale};
    bool shown = is_wanted(explorer) && !explorer->presenting;
    float width = explorer->presenting ? PRESENTED_WIDTH : WIDTH;
    float edge = shown || explorer->presenting ? fminf(MARGIN + width, size.x) : 0;
    explorer->needs_drawing |= shown != panel->shown || edge != panel->space.uncovered.x;
    panel->shown = shown;
    panel->space.size = size;
    panel->space.uncovered = (cg_ui_box){edge, 0, size.x - edge, size.y};
    bool makes_room = is_roomy(explorer) || (explorer->presenting && edge < 0.75F * size.x);
    cg_explorer_set_covered(explorer, makes_room ? edge / size.x : 0);
    if (shown && panel->open < 0) {
        open_tab(panel, 0);
    }
}

bool cg_panel_hides_picture(const cg_panel *panel)
{
    const cg_section *section = panel->open >= 0 ? open_section(panel) : NULL;
    return section && section->hides_picture && section->hides_picture(open_state(panel));
}

const cg_section *cg_panel_active(const cg_panel *panel)
{
    bool in_sight = panel->shown || panel->space.explorer->presenting;
    return in_sight || cg_panel_hides_picture(panel) ? open_section(panel) : NULL;
}

uint64_t cg_panel_points(const cg_panel *panel)
{
    const cg_section *section = cg_panel_active(panel);
    return section && section->points ? section->points(open_state(panel)) : 0;
}

bool cg_panel_update(cg_panel *panel, double seconds)
{
    const cg_section *own = follow_scene(panel);
    const cg_section *section = cg_panel_active(panel);
    panel->space.seconds = seconds;
    bool more = own->update && own->update(panel->kind_state, &panel->space);
    return (section && section->update && section->update(open_state(panel), &panel->space)) ||
           more;
}

bool cg_panel_pointer(cg_panel *panel, const cg_pointer_event *event)
{
    const cg_section *section = cg_panel_active(panel);
    return section && section->pointer && section->pointer(open_state(panel), &panel->space, event);
}

bool cg_panel_key(cg_panel *panel, const cg_key_event *event)
{
    const cg_section *section = cg_panel_active(panel);
    return section && section->key && section->key(open_state(panel), &panel->space, event);
}

/* A hooked arrow that points left, or with `way` -1 right. */
static void draw_turning_arrow(const cg_ui *ui, cg_ui_point middle, float way, cg_ui_color color)
{
    const cg_ui_point path[] = {{-3, -2.5F},  {2, -2.5F},   {4.1F, -1.9F}, {5.5F, -0.4F}, {6, 1.5F},
                                {5.5F, 3.4F}, {4.1F, 4.9F}, {2, 5.5F},     {-2, 5.5F}};
    for (size_t i = 1; i < CG_COUNT(path); i++) {
        cg_ui_line(ui, (cg_ui_point){middle.x + way * path[i - 1].x, middle.y + path[i - 1].y},
                   (cg_ui_point){middle.x + way * path[i].x, middle.y + path[i].y}, 1.5F, color);
    }
    const cg_ui_point head[] = {{middle.x - way * 7, middle.y - 2.5F},
                                {middle.x - way * 2, middle.y - 2.5F - way * 4},
                                {middle.x - way * 2, middle.y - 2.5F + way * 4}};
    cg_ui_polygon(ui, head, 3, color);
}

/* The `place`-th small button from the right of the header. */
static bool tool(const cg_ui *ui, cg_ui_box header, float place, const char *label, int flags,
                 const char *tip)
{
    cg_ui_move_to(ui, (cg_ui_point){header.x + header.width - place * CG_UI_ROW, header.y});
    cg_ui_next_width(ui, CG_UI_ROW);
    bool clicked = cg_ui_button(ui, label, CG_BUTTON_QUIET | flags);
    cg_ui_tooltip(ui, tip);
    return clicked;
}

static bool history_tool(const cg_ui *ui, cg_ui_box header, bool back, bool possible)
{
    float place = back ? 4 : 3;
    bool clicked =
        tool(ui, header, place, back ? "##undo" : "##redo", possible ? 0 : CG_BUTTON_DISABLED,
             back ? "Undo (Ctrl+Z)" : "Redo (Ctrl+Shift+Z)");
    cg_ui_point middle = {header.x + header.width - (place - 0.5F) * CG_UI_ROW,
                          header.y + CG_UI_ROW / 2};
    draw_turning_arrow(ui, middle, back ? 1 : -1, possible ? CG_UI_MUTED : 0x484D59FFU);
    return clicked;
}

static void draw_mark(const cg_ui *ui, cg_ui_point top)
{
    const cg_ui_point tips[] = {top, {top.x - 4.5F, top.y + 8}, {top.x + 4.5F, top.y + 8}};
    for (size_t i = 0; i < CG_COUNT(tips); i++) {
        cg_ui_point tip = tips[i];
        const cg_ui_point corners[] = {tip, {tip.x + 4.5F, tip.y + 8}, {tip.x - 4.5F, tip.y + 8}};
        cg_ui_polygon(ui, corners, 3, CG_UI_ACCENT);
    }
}

static void draw_header(cg_panel *panel)
{
    const cg_ui *ui = panel->space.ui;
    cg_explorer *explorer = panel->space.explorer;
    cg_ui_box header = cg_ui_room(ui);
    draw_mark(ui, (cg_ui_point){header.x + 11, header.y + 4});
    cg_ui_text(ui, CG_FONT_BODY, (cg_ui_point){header.x + 28, header.y + 4}, CG_UI_BRIGHT,
               "chaosgame", 0);
    if (history_tool(ui, header, true, cg_history_can_undo(&explorer->history))) {
        cg_explorer_undo(explorer);
    }
    if (history_tool(ui, header, false, cg_history_can_redo(&explorer->history))) {
        cg_explorer_redo(explorer);
    }
    explorer->shows_keys ^= tool(ui, header, 2, "?", 0, "List the keys (?)");
    explorer->panel_toggled ^= tool(ui, header, 1, "«", 0, "Hide the panel (Tab)");

    const char *titles[MOST_TABS];
    int count = 0;
    for (; count < cg_section_count && count < MOST_TABS; count++) {
        titles[count] = cg_sections[count]->title;
    }
    int chosen = panel->open;
    cg_ui_segments(ui, "##tabs", &chosen, titles, count);
    open_tab(panel, chosen);
    cg_ui_space(ui, CG_UI_GAP);
}

static void draw_body(cg_panel *panel, bool scrolls)
{
    const cg_ui *ui = panel->space.ui;
    cg_tab *tab = &panel->tabs[panel->open];
    if (scrolls) {
        cg_ui_begin_scroll(ui, cg_sections[panel->open]->title, 0);
    } else {
        cg_ui_begin_fixed(ui, cg_sections[panel->open]->title);
    }
    float top = cg_ui_room(ui).y;
    open_section(panel)->draw(tab->state, &panel->space);
    float height = ceilf(cg_ui_room(ui).y - top - CG_UI_GAP) + 1;
    cg_ui_end_scroll(ui);
    if (fabsf(height - tab->height) > 1 && !open_section(panel)->fills_height) {
        tab->height = height;
        panel->space.explorer->needs_drawing = true;
    }
}

void cg_panel_draw(cg_panel *panel)
{
    const cg_ui *ui = panel->space.ui;
    const cg_section *own = follow_scene(panel);
    if (own->overlay) {
        own->overlay(panel->kind_state, &panel->space);
    }
    if (panel->shown) {
        float height = fmaxf(panel->space.size.y - 2 * MARGIN - STATUS_HEIGHT, 2 * HEADER_HEIGHT);
        float wanted = panel->tabs[panel->open].height;
        bool scrolls = 2 * PADDING + HEADER_HEIGHT + wanted > height;
        if (wanted > 0 && !scrolls) {
            height = 2 * PADDING + HEADER_HEIGHT + wanted;
        }
        cg_ui_begin_card(ui, "panel", (cg_ui_box){MARGIN, MARGIN, WIDTH, height}, 0);
        draw_header(panel);
        draw_body(panel, scrolls || open_section(panel)->fills_height);
        cg_ui_end_card(ui);
    }
    const cg_section *section = cg_panel_active(panel);
    if (!panel->shown && section && section->present && panel->space.explorer->presenting) {
        cg_ui_begin_card(ui, "presentation", (cg_ui_box){MARGIN, MARGIN, PRESENTED_WIDTH, 0},
                         panel->space.size.y - 2 * MARGIN);
        section->present(open_state(panel), &panel->space);
        cg_ui_end_card(ui);
    }
    if (section && section->overlay) {
        section->overlay(open_state(panel), &panel->space);
    }
}
