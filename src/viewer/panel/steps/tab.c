/* The Steps tab: the game, one point at a time. */
#include "base/memory.h"
#include "base/text.h"
#include "engines/engine.h"
#include "platform/path.h"
#include "steps/rolls.h"
#include "viewer/panel/section/labels.h"
#include "viewer/panel/steps/die.h"
#include "viewer/panel/steps/explanation.h"
#include "viewer/panel/steps/framing.h"
#include "viewer/panel/steps/marks.h"
#include "viewer/panel/steps/picture.h"
#include "viewer/panel/steps/why.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <ctype.h>

typedef struct {
    cg_lesson lesson;
    cg_steps_picture picture;
    cg_dot_style style;
    cg_steps_die die;
    uint64_t walk;    /* the id of the system that the lesson was last given */
    bool ready;       /* the lesson has that system's game */
    bool handed_over; /* to the full renderer */
    bool presented;   /* at the last update */
} steps_tab;

static const struct {
    const char *label;
    size_t count;
} batches[] = {{"+1", 1}, {"+50", 50}, {"+500", 500}, {"+10,000", 10000}};

static const cg_key_help keys[] = {
    {"Click", "start from there"},
    {"1 2 3 4", "add 1, 50, 500 or 10,000 points"},
    {"Space", "play, or pause"},
    {"[ ]", "play slower, or faster"},
    {"0", "restart with new picks"},
    {"G", "add a second point, or remove it"},
    {"D", "roll your own die, or put it away"},
    {"1 to 6", "with the die: enter a roll"},
    {"Ctrl+V", "with the die: paste a list of rolls"},
    {"Backspace", "with the die: take back"},
    {"Enter", "the full picture, or the dots"},
    {0},
};

static bool hides_picture(const void *state)
{
    const steps_tab *tab = state;
    return tab->ready && !tab->handed_over;
}

static uint64_t points(const void *state)
{
    return ((const steps_tab *)state)->lesson.trail.count;
}

static void follow_scene(steps_tab *tab, cg_explorer *explorer)
{
    uint64_t walk = explorer->system->walk->id;
    if (walk != tab->walk) {
        cg_error error;
        tab->walk = walk;
        tab->die.problem = (cg_error){0};
        tab->ready = cg_lesson_set_scene(&tab->lesson, explorer->scene, &error);
        if (!tab->ready) {
            cg_notify(&explorer->notice, "no steps: %s", error.message);
        }
    }
}

static void *create(cg_workspace *space)
{
    steps_tab *tab = cg_alloc(1, sizeof *tab);
    tab->lesson.seed = CG_DEFAULT_SEED;
    follow_scene(tab, space->explorer);
    return tab;
}

static void destroy(void *state)
{
    steps_tab *tab = state;
    cg_steps_picture_free(&tab->picture);
    cg_lesson_free(&tab->lesson);
    free(tab);
}

static void open_tab(void *state, cg_workspace *space)
{
    steps_tab *tab = state;
    tab->handed_over = tab->lesson.playing = false;
    follow_scene(tab, space->explorer);
}

static void tell_if_full(bool fitted, cg_workspace *space)
{
    if (!fitted) {
        cg_notify(&space->explorer->notice,
                  "the dots stop at a million; Enter hands over to the full renderer");
    }
}

static void restyle(steps_tab *tab, const cg_workspace *space)
{
    const cg_navigation *navigation = &space->explorer->navigation;
    cg_dot_style *style = &tab->style;
    style->lens =
        cg_dots_lens_of(&navigation->view, navigation->viewport.width, navigation->viewport.height);
    style->unit = cg_ui_scale(space->ui);
    style->radius = style->unit * cg_dot_radius_for(tab->lesson.trail.count);
    style->lettered = cg_workspace_is_lettered(space);
    cg_inks_init(&style->inks, &space->explorer->scene->look, tab->lesson.board.count);
}

static void save(steps_tab *tab, cg_workspace *space)
{
    restyle(tab, space);
    cg_error error;
    char *stem = cg_format("chaosgame-dots-%zu", tab->lesson.trail.count);
    char *path = cg_path_join(space->explorer->folder, stem);
    cg_output *output = cg_output_open_new(path, ".png", &error);
    free(path);
    if (output &&
        cg_dots_write_png(output, space->explorer->scene, &tab->lesson.trail, &tab->style,
                          &error) &&
        cg_output_commit(output, &error)) {
        cg_notify_saved(&space->explorer->notice, cg_output_path(output), NULL);
    } else {
        cg_notify(&space->explorer->notice, "not saved: %s", error.message);
    }
    cg_output_destroy(output);
    free(stem);
}

static bool update(void *state, cg_workspace *space)
{
    steps_tab *tab = state;
    follow_scene(tab, space->explorer);
    bool presenting = space->explorer->presenting;
    if (hides_picture(tab) || (tab->ready && presenting)) {
        cg_steps_frame_pins(space, &tab->lesson.board, !tab->presented);
    }
    tab->presented = presenting;
    if (!hides_picture(tab)) {
        return false;
    }
    for (; space->explorer->screenshots_due > 0; space->explorer->screenshots_due--) {
        save(tab, space);
    }
    bool moving = cg_lesson_is_moving(&tab->lesson);
    tell_if_full(cg_lesson_advance(&tab->lesson, space->seconds), space);
    return moving;
}

static void overlay(void *state, cg_workspace *space)
{
    steps_tab *tab = state;
    if (!hides_picture(tab)) {
        return;
    }
    restyle(tab, space);
    cg_error error;
    if (!cg_steps_picture_update(&tab->picture, &tab->lesson, &tab->style, &error)) {
        cg_notify(&space->explorer->notice, "no dots: %s", error.message);
        tab->handed_over = true;
        return;
    }
    cg_ui_texture(space->ui, tab->picture.texture, (cg_ui_box){0, 0, space->size.x, space->size.y},
                  0);
    if (cg_lens_is_sharp(&tab->style.lens, &tab->lesson.board)) {
        cg_steps_marks_draw(space, &tab->lesson, &tab->style.inks);
    }
}

static void add(steps_tab *tab, cg_workspace *space, size_t batch)
{
    tab->handed_over = false;
    tell_if_full(cg_lesson_add(&tab->lesson, batches[batch].count), space);
}

static void toggle_play(steps_tab *tab)
{
    tab->handed_over = false;
    cg_lesson_toggle_play(&tab->lesson);
}

static void restart(steps_tab *tab)
{
    tab->handed_over = false;
    tab->die.problem = (cg_error){0};
    cg_lesson_restart(&tab->lesson);
}

static void hand_over(steps_tab *tab)
{
    tab->handed_over = !tab->handed_over;
    tab->lesson.playing = false;
}

static void draw_explanation(const steps_tab *tab, const cg_workspace *space)
{
    const char *instead = NULL;
    if (tab->handed_over) {
        instead = "This is where the dots lead.";
    } else if (!cg_lens_is_sharp(&tab->style.lens, &tab->lesson.board)) {
        instead = "Too deep for dots: press Enter.";
    }
    cg_steps_explanation_draw(space, &tab->lesson, tab->die.on, instead);
}

static void draw_die(steps_tab *tab, const cg_workspace *space)
{
    size_t rolls = tab->lesson.roll_count;
    cg_steps_die_draw(&tab->die, &tab->lesson, space);
    tab->handed_over &= rolls == tab->lesson.roll_count;
}

static void draw_picker(steps_tab *tab, const cg_workspace *space)
{
    static const char *const names[] = {"Computer", "Your die"};
    int chosen = tab->die.on;
    cg_ui_segments(space->ui, "Picks by", &chosen, names, (int)CG_COUNT(names));
    tab->die.on = chosen;
    if (tab->die.on) {
        draw_die(tab, space);
        cg_ui_separator(space->ui);
    }
}

static void draw_controls(steps_tab *tab, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    cg_ui_columns(ui, (int)CG_COUNT(batches));
    for (size_t i = 0; i < CG_COUNT(batches); i++) {
        if (cg_ui_button(ui, batches[i].label, i == 0 ? CG_BUTTON_PRIMARY : 0)) {
            add(tab, space, i);
        }
    }
    cg_ui_columns(ui, 2);
    bool playing = tab->lesson.playing;
    if (cg_ui_button(ui, playing ? "Pause###play" : "Play###play",
                     playing ? CG_BUTTON_SELECTED : 0)) {
        toggle_play(tab);
    }
    if (cg_ui_button(ui, "Restart", 0)) {
        restart(tab);
    }
    double speed = tab->lesson.speed;
    if (cg_ui_log_slider(ui, "Speed", &speed, 1, CG_LESSON_MAX_SPEED, "%.0f a second")) {
        cg_lesson_set_speed(&tab->lesson, speed);
    }
    cg_ui_columns(ui, 2);
    if (cg_ui_button(ui, tab->handed_over ? "Back to the dots###full" : "Full picture###full", 0)) {
        hand_over(tab);
    }
    if (cg_ui_button(ui, "Present", 0)) {
        space->explorer->presenting = true;
    }
    cg_ui_tooltip(ui, "Hide the panel, and explain each step in large text (F5)");
}

static bool draw_refusal(const steps_tab *tab, const cg_ui *ui)
{
    if (!tab->ready) {
        cg_ui_note(ui, "This game cannot be played step by step.");
    }
    return !tab->ready;
}

static void present(void *state, cg_workspace *space)
{
    steps_tab *tab = state;
    const cg_ui *ui = space->ui;
    if (draw_refusal(tab, ui)) {
        return;
    }
    draw_explanation(tab, space);
    cg_ui_separator(ui);
    if (tab->die.on) {
        draw_die(tab, space);
    } else {
        cg_steps_address_draw(space, &tab->lesson);
    }
    if (tab->lesson.twin.on) {
        cg_steps_gap_draw(ui, &tab->lesson);
    }
    cg_ui_note(ui, "%s Esc leaves.",
               tab->die.on ? "D puts the die away."
                           : "1 to 4 add points, Space plays, 0 restarts, D takes your own die.");
}

static void draw(void *state, cg_workspace *space)
{
    steps_tab *tab = state;
    const cg_ui *ui = space->ui;
    if (draw_refusal(tab, ui)) {
        return;
    }
    draw_explanation(tab, space);
    size_t shown = tab->lesson.trail.count;
    draw_picker(tab, space);
    draw_controls(tab, space);
    space->explorer->needs_drawing |= shown != tab->lesson.trail.count;
    cg_ui_note(ui, "Keys %s, Space plays, 0 restarts, Enter shows the full picture.",
               tab->die.on ? "1 to 6 are rolls" : "1 to 4 add points");
    cg_labels_control(space, space->explorer->scene);
    cg_steps_why_draw(space, &tab->lesson);
    size_t early = tab->picture.early;
    if (early > 0 && !tab->handed_over) {
        char text[96];
        snprintf(text, sizeof text,
                 "%zu early %s: the walker may still be off the attractor there.", early,
                 early == 1 ? "point is a ring" : "points are rings");
        cg_ui_separator(ui);
        cg_ui_paragraph(ui, CG_FONT_SMALL, CG_UI_MUTED, text);
    }
}

static bool pointer(void *state, cg_workspace *space, const cg_pointer_event *event)
{
    steps_tab *tab = state;
    if (event->action != CG_POINTER_CLICK || event->secondary || !hides_picture(tab)) {
        return false;
    }
    cg_vector start;
    cg_workspace_to_world(space, event->at, &start.x, &start.y);
    cg_lesson_move_start(&tab->lesson, start);
    return true;
}

/* The digits go by their keys, which on some layouts type other characters. */
static bool press_code(steps_tab *tab, cg_workspace *space, const cg_key_event *event)
{
    size_t batch = (size_t)(event->code - GLFW_KEY_1);
    bool adds = batch < CG_COUNT(batches);
    bool plays = event->code == GLFW_KEY_SPACE && !tab->handed_over;
    bool restarts = event->code == GLFW_KEY_0;
    bool hands_over = event->code == GLFW_KEY_ENTER || event->code == GLFW_KEY_KP_ENTER;
    if (!event->repeat && adds) {
        add(tab, space, batch);
    } else if (!event->repeat && plays) {
        toggle_play(tab);
    } else if (!event->repeat && restarts) {
        restart(tab);
    } else if (!event->repeat && hands_over) {
        hand_over(tab);
    }
    return adds || plays || restarts || hands_over;
}

static bool key(void *state, cg_workspace *space, const cg_key_event *event)
{
    steps_tab *tab = state;
    if (tab->ready && cg_steps_die_key(&tab->die, &tab->lesson, event)) {
        tab->handed_over = false;
        return true;
    }
    if (!tab->ready || event->control) {
        return false;
    }
    if (event->code) {
        return press_code(tab, space, event);
    }
    int character = event->character < 0x80 ? tolower((int)event->character) : 0;
    if (character == '[' || character == ']') {
        cg_lesson_set_speed(&tab->lesson, round(tab->lesson.speed * (character == ']' ? 2 : 0.5)));
        return true;
    }
    if (character == 'g' && !event->repeat) {
        cg_steps_toggle_twin(space, &tab->lesson);
        return true;
    }
    if (character == 'd' && !event->repeat) {
        tab->die.on = !tab->die.on;
        return true;
    }
    tab->handed_over &= character != 't'; /* T, the key that opens this tab, shows the dots */
    return false;
}

const cg_section cg_steps_section = {
    .title = "Steps",
    .needs = CG_ABILITY_STEP,
    .create = create,
    .destroy = destroy,
    .open = open_tab,
    .update = update,
    .draw = draw,
    .present = present,
    .overlay = overlay,
    .pointer = pointer,
    .key = key,
    .keys = keys,
    .hides_picture = hides_picture,
    .points = points,
};
