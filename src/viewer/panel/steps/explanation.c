#include "viewer/panel/steps/explanation.h"

#include "base/text.h"
#include "steps/rolls.h"
#include "steps/words.h"
#include "viewer/panel/section/labels.h"

#include <stdlib.h>

/* It has one line, but in a presentation. A long sentence takes a smaller font. */
static void draw_sentence(const cg_workspace *space, const char *id, cg_ui_color color,
                          const char *text, int presented_lines)
{
    const cg_ui *ui = space->ui;
    bool presenting = space->explorer->presenting;
    cg_font font = presenting ? CG_FONT_HEADING : CG_FONT_BODY;
    cg_ui_point size = {cg_ui_room(ui).width, cg_ui_measure(ui, font, "0", 0).y};
    size.y *= (float)(presenting ? presented_lines : 1);
    while (font > CG_FONT_SMALL && cg_ui_measure(ui, font, text, size.x).y > size.y + 1) {
        font--;
    }
    char label[sizeof(cg_sentence) + 20];
    snprintf(label, sizeof label, "%s###%s", text, id);
    cg_ui_box box;
    cg_ui_area(ui, label, size, &box);
    cg_ui_text(ui, font, (cg_ui_point){box.x, box.y}, color, text, size.x);
}

static void draw_count(const cg_workspace *space, size_t count)
{
    cg_text text = {0};
    cg_text_append_count(&text, count);
    cg_text_append(&text, " point%s", count == 1 ? "" : "s");
    cg_ui_paragraph(space->ui, space->explorer->presenting ? CG_FONT_LARGE : CG_FONT_HEADING,
                    CG_UI_BRIGHT, text.chars);
    free(text.chars);
}

static const char *advice(const cg_lesson *lesson, bool with_die)
{
    if (lesson->trail.count == 0 && !lesson->trail.start_given) {
        return "Click anywhere to start from there.";
    }
    if (with_die) {
        return "Roll the die.";
    }
    return lesson->trail.count == 0 ? "Now add a point." : "Click anywhere to start from there.";
}

void cg_steps_explanation_draw(const cg_workspace *space, const cg_lesson *lesson, bool with_die,
                               const char *instead)
{
    bool lettered = cg_workspace_is_lettered(space);
    draw_count(space, lesson->trail.count);
    const cg_roll *roll = with_die ? cg_lesson_last_roll(lesson) : NULL;
    bool wasted = roll && (roll->result == CG_ROLL_UNUSED || roll->result == CG_ROLL_BANNED);
    cg_sentence jump = cg_words_for_jump(lesson, lettered);
    if (instead || (!roll && !*jump.text)) {
        snprintf(jump.text, sizeof jump.text, "%s", instead ? instead : advice(lesson, with_die));
    } else if (roll && !*jump.text) {
        jump = cg_words_for_roll(lesson, lettered);
    }
    draw_sentence(space, "jump", wasted && !instead ? CG_UI_CAUTION : CG_UI_BRIGHT, jump.text, 2);
    if (cg_board_has_rule(&lesson->board)) {
        draw_sentence(space, "next", CG_UI_CAUTION,
                      instead || !cg_lesson_is_followed(lesson)
                          ? ""
                          : cg_words_for_next(lesson, lettered).text,
                      1);
    }
}
