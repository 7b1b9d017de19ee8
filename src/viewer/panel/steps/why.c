#include "viewer/panel/steps/why.h"

#include "viewer/panel/section/labels.h"

#include <float.h>

#define INSET 8.0F
#define CORNER_MARGIN 70.0F

enum {
    MOST_DIGITS = 32 /* more than fit */
};

void cg_steps_toggle_twin(const cg_workspace *space, cg_lesson *lesson)
{
    cg_vector walker = cg_trail_before(&lesson->trail, lesson->trail.count);
    cg_ui_point from = cg_workspace_to_screen(space, walker.x, walker.y);
    cg_ui_box room = space->uncovered;
    cg_ui_point corner = {
        room.x + (from.x < room.x + room.width / 2 ? room.width - CORNER_MARGIN : CORNER_MARGIN),
        from.y < room.height / 2 ? room.height - CORNER_MARGIN : CORNER_MARGIN};
    cg_vector start;
    cg_workspace_to_world(space, corner, &start.x, &start.y);
    cg_lesson_place_twin(lesson, lesson->twin.on ? NULL : &start);
    space->explorer->needs_drawing = true;
}

/* The picked digit comes down at the front as the walker jumps, and the others make way. */
void cg_steps_address_draw(const cg_workspace *space, const cg_lesson *lesson)
{
    const cg_ui *ui = space->ui;
    bool lettered = cg_workspace_is_lettered(space);
    cg_ui_note(ui, "Each pick joins the front of the address.");
    cg_ui_space(ui, 4);
    cg_ui_box box;
    cg_ui_area(ui, "##address", (cg_ui_point){cg_ui_room(ui).width, CG_UI_ROW + 4}, &box);
    cg_ui_rectangle(ui, box, CG_UI_RADIUS, CG_UI_WELL, 0);
    uint16_t digits[MOST_DIGITS];
    size_t length = cg_lesson_address(lesson, digits, MOST_DIGITS);
    float missing = lesson->shows_jump ? 1 - (float)cg_lesson_jump_share(lesson) : 0;
    float x = box.x + INSET;
    for (size_t i = 0; i < length; i++) {
        cg_label label = cg_map_label(digits[i], lettered);
        const char *text = label.text;
        cg_ui_point size = cg_ui_measure(ui, CG_FONT_HEADING, text, 0);
        cg_ui_point at = {x, box.y + (box.height - size.y) / 2};
        if (x + size.x > box.x + box.width - 3 * INSET) {
            cg_ui_text(ui, CG_FONT_HEADING, at, CG_UI_DIM, "...", 0);
            break;
        }
        float gap = lesson->board.count > 10 && !lettered ? INSET : 2;
        if (i == 0) {
            at.y -= missing * box.height / 2;
            cg_ui_rectangle(ui, (cg_ui_box){at.x - 4, at.y - 1, size.x + 8, size.y + 2}, 4,
                            CG_UI_ACCENT, 0);
        }
        cg_ui_text(ui, CG_FONT_HEADING, at, i == 0 ? CG_UI_PLATE : CG_UI_MUTED, text, 0);
        x += i == 0 ? (size.x + INSET) * (1 - missing) : size.x + gap;
    }
}

void cg_steps_gap_draw(const cg_ui *ui, const cg_lesson *lesson)
{
    const cg_twin *twin = &lesson->twin;
    double gap = cg_lesson_gap(lesson, false);
    double before = cg_lesson_gap(lesson, true);
    double noise = 1000 * DBL_EPSILON * hypot(twin->at.x, twin->at.y);
    char text[96];
    if (twin->steps == 0) {
        snprintf(text, sizeof text, "Gap %.4g", gap);
    } else if (gap > noise) {
        snprintf(text, sizeof text, "Gap %.4g, %.3g times the last", gap, gap / before);
    } else {
        snprintf(text, sizeof text, "No gap, but for rounding");
    }
    cg_ui_paragraph(ui, CG_FONT_BODY, CG_UI_BRIGHT, text);
    if (twin->steps == 0) {
        cg_ui_note(ui, "It will make the same picks.");
    } else {
        cg_ui_note(ui, "It was %.4g, %zu step%s ago.", twin->first_gap, twin->steps,
                   twin->steps == 1 ? "" : "s");
    }
}

void cg_steps_why_draw(const cg_workspace *space, cg_lesson *lesson)
{
    const cg_ui *ui = space->ui;
    cg_ui_separator(ui);
    cg_steps_address_draw(space, lesson);
    bool on = lesson->twin.on;
    if (cg_ui_toggle(ui, "Second point (G)", &on)) {
        cg_steps_toggle_twin(space, lesson);
    }
    if (lesson->twin.on) {
        cg_steps_gap_draw(ui, lesson);
    }
}
