#include "viewer/panel/steps/die.h"

#include "steps/rolls.h"
#include "viewer/panel/section/labels.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#define LARGEST_FACE 34.0F
#define TALL_ROW 26.0F /* of a table that has only one */
#define BAN_LINE 14.0F
#define SHORT_ROW 18.0F
#define ROLL_PITCH 13.0F
#define BUTTON_WIDTH 76.0F

/* The grid of the faces and the table. With two rolls, a column on the left names the first. */
typedef struct {
    const cg_ui *ui;
    const cg_lesson *lesson;
    bool lettered;
    float left, pitch;
} grid;

static void roll(cg_steps_die *die, cg_lesson *lesson, int face)
{
    die->problem.message[0] = '\0';
    cg_lesson_roll(lesson, &(uint8_t){(uint8_t)face}, 1, &die->problem);
}

static bool roll_list(cg_steps_die *die, cg_lesson *lesson, const char *text)
{
    die->problem.message[0] = '\0';
    return cg_lesson_roll_list(lesson, text, &die->problem);
}

static void take_back(cg_steps_die *die, cg_lesson *lesson)
{
    die->problem.message[0] = '\0';
    cg_lesson_take_back(lesson);
}

static void draw_face(const cg_ui *ui, cg_ui_box box, int face, cg_ui_color color)
{
    /* A bit for each place of a 3x3 grid, so an octal digit for each row. */
    static const int pips[CG_FACES] = {0020, 0104, 0124, 0505, 0525, 0555};
    cg_ui_rectangle(ui, box, box.width / 5, color, 0);
    for (int place = 0; place < 9; place++) {
        int column = place % 3;
        int row = place / 3;
        cg_ui_point at = {box.x + box.width * (float)(column + 1) / 4 - 0.5F / cg_ui_scale(ui),
                          box.y + box.height * (float)(row + 1) / 4};
        if (pips[face - 1] >> place & 1) {
            cg_ui_circle(ui, at, box.width / 11, CG_UI_PLATE);
        }
    }
}

/* Returns the one that was clicked, or 0. */
static int draw_faces(const grid *table)
{
    const cg_ui *ui = table->ui;
    const cg_roll *last = cg_lesson_last_roll(table->lesson);
    float side = fminf(table->pitch - CG_UI_GAP, LARGEST_FACE);
    float top = cg_ui_room(ui).y;
    int clicked = 0;
    for (int face = 1; face <= CG_FACES; face++) {
        char id[16];
        snprintf(id, sizeof id, "##face%d", face);
        float middle = table->left + ((float)face - 0.5F) * table->pitch;
        cg_ui_move_to(ui, (cg_ui_point){middle - side / 2, top});
        cg_ui_box box;
        clicked = cg_ui_area(ui, id, (cg_ui_point){side, side}, &box) ? face : clicked;
        cg_ui_color color = cg_ui_hovered(ui) ? CG_UI_BRIGHT : CG_UI_MUTED;
        draw_face(ui, box, face, last && last->face == face ? CG_UI_ACCENT : color);
    }
    return clicked;
}

/* A pin that is banned next is not struck out, since this jump may be to it. It gets "again" under
 * its label, or in a short row in place of it. */
static void draw_cell(const grid *table, cg_ui_box box, int outcome, bool in_reach)
{
    const cg_ui *ui = table->ui;
    int pick = table->lesson->dice.picks[outcome];
    bool is_short = box.height < TALL_ROW;
    bool banned = pick != CG_NO_PICK && cg_lesson_bans_next(table->lesson, pick);
    cg_ui_point top = {box.x + box.width / 2, box.y + fminf(box.height, TALL_ROW) / 2};
    if (pick == CG_NO_PICK) {
        cg_ui_centred_text(ui, CG_FONT_SMALL, top, CG_UI_DIM, "again");
    } else if (!banned || !is_short) {
        cg_ui_centred_text(ui, is_short ? CG_FONT_BODY : CG_FONT_HEADING, top,
                           in_reach ? CG_UI_BRIGHT : CG_UI_DIM,
                           cg_map_label(pick, table->lettered).text);
    }
    if (banned) {
        cg_ui_point bottom = {top.x, box.y + box.height - SHORT_ROW / 2};
        cg_ui_centred_text(ui, CG_FONT_SMALL, bottom, CG_UI_CAUTION, "again");
    }
}

static void draw_table(const grid *table)
{
    const cg_ui *ui = table->ui;
    const cg_roll *last = cg_lesson_last_roll(table->lesson);
    bool halfway = last && last->result == CG_ROLL_FIRST_OF_TWO;
    int rows = table->lesson->dice.rolls == 2 ? CG_FACES : 1;
    float tall = TALL_ROW + (cg_board_has_rule(&table->lesson->board) ? BAN_LINE : 0);
    float height = rows > 1 ? SHORT_ROW : tall;
    cg_ui_box all;
    cg_ui_area(ui, "##picks", (cg_ui_point){cg_ui_room(ui).width, (float)rows * height}, &all);
    cg_ui_rectangle(ui, all, CG_UI_RADIUS, CG_UI_WELL, 0);
    for (int row = 0; row < rows; row++) {
        float top = all.y + (float)row * height;
        bool chosen = halfway && last->face == row + 1;
        if (chosen) {
            cg_ui_rectangle(ui, (cg_ui_box){all.x, top, all.width, height}, 4, 0, CG_UI_ACCENT);
        }
        if (rows > 1) {
            cg_ui_box face = {all.x + (table->pitch - height) / 2, top + 1, height - 2, height - 2};
            draw_face(ui, face, row + 1, chosen ? CG_UI_ACCENT : CG_UI_MUTED);
        }
        for (int column = 0; column < CG_FACES; column++) {
            cg_ui_box cell = {table->left + (float)column * table->pitch, top, table->pitch,
                              height};
            draw_cell(table, cell, CG_FACES * row + column, chosen || !halfway);
        }
    }
}

static void draw_legend(const cg_ui *ui, const cg_lesson *lesson)
{
    const cg_dice *dice = &lesson->dice;
    char nearly[48] = "";
    if (dice->error >= 0.0005) {
        snprintf(nearly, sizeof nearly, " Odds err by up to %.2g in 100.", 100 * dice->error);
    }
    cg_ui_note(ui, "%s the %s.%s%s",
               dice->rolls == 2 ? "Roll for the row, then the column, of"
                                : "Click or type each roll. Under it is",
               lesson->board.has_pins ? "pin" : "map", nearly,
               cg_board_has_rule(&lesson->board) ? " If the rule bans it next, roll again." : "");
}

/* The latest is on the right, and those that moved nothing are dim. */
static void draw_history(const cg_ui *ui, const cg_lesson *lesson)
{
    cg_ui_box box;
    float width = cg_ui_room(ui).width - BUTTON_WIDTH - CG_UI_GAP;
    cg_ui_area(ui, "##rolls", (cg_ui_point){width, CG_UI_ROW}, &box);
    char count[40];
    snprintf(count, sizeof count, "%zu roll%s%s", lesson->roll_count,
             lesson->roll_count == 1 ? "" : "s", lesson->roll_count > 0 ? ":" : "");
    cg_ui_point size = cg_ui_measure(ui, CG_FONT_SMALL, count, 0);
    float middle = box.y + box.height / 2;
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){box.x, middle - size.y / 2}, CG_UI_DIM, count, 0);
    size_t fitting = (size_t)fmaxf((width - size.x - CG_UI_GAP) / ROLL_PITCH, 1);
    float x = box.x + size.x + CG_UI_GAP + ROLL_PITCH / 2;
    for (size_t i = lesson->roll_count > fitting ? lesson->roll_count - fitting : 0;
         i < lesson->roll_count; i++) {
        const cg_roll *past = &lesson->rolls[i];
        bool wasted = past->result == CG_ROLL_UNUSED || past->result == CG_ROLL_BANNED;
        cg_ui_centred_text(ui, CG_FONT_BODY, (cg_ui_point){x, middle},
                           wasted ? CG_UI_DIM : CG_UI_BRIGHT, cg_map_label(past->face, false).text);
        x += ROLL_PITCH;
    }
}

static void draw_take_back(cg_steps_die *die, cg_lesson *lesson, const cg_ui *ui)
{
    bool possible = cg_lesson_can_take_back(lesson);
    bool restores = possible && lesson->roll_count == 0 && lesson->trail.count == 0;
    cg_ui_same_line(ui);
    cg_ui_next_width(ui, BUTTON_WIDTH);
    if (cg_ui_button(ui, restores ? "Restore###back" : "Take back###back",
                     possible ? 0 : CG_BUTTON_DISABLED)) {
        take_back(die, lesson);
    }
    cg_ui_tooltip(ui, restores ? "Play the rolls that were cleared (Backspace)"
                               : "Take back the last roll or list, or the points added since "
                                 "(Backspace)");
}

static void draw_list(cg_steps_die *die, cg_lesson *lesson, const cg_ui *ui)
{
    cg_ui_next_width(ui, cg_ui_room(ui).width - BUTTON_WIDTH - CG_UI_GAP);
    if (die->focus_due) {
        cg_ui_focus_next(ui);
        die->focus_due = false;
    }
    cg_ui_text_input(ui, "##list", "A list: 3 1 6 6 2", die->list, sizeof die->list);
    bool entered = cg_ui_entered(ui);
    cg_ui_same_line(ui);
    cg_ui_next_width(ui, BUTTON_WIDTH);
    if (!cg_ui_button(ui, "Add", 0) && !entered) {
        return;
    }
    if (roll_list(die, lesson, die->list)) {
        die->list[0] = '\0';
    } else {
        die->focus_due = *die->list != '\0';
    }
}

/* False if there is none. */
static bool draw_problem(const cg_steps_die *die, const cg_ui *ui)
{
    if (!*die->problem.message) {
        return false;
    }
    char text[sizeof die->problem.message + 20];
    snprintf(text, sizeof text, "Not added: %s.", die->problem.message);
    cg_ui_paragraph(ui, CG_FONT_SMALL, CG_UI_CAUTION, text);
    return true;
}

void cg_steps_die_draw(cg_steps_die *die, cg_lesson *lesson, const cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    if (lesson->dice.rolls == 0) {
        cg_ui_note(ui, "Two rolls of a die can pick among %d at most, and this game has %d %s.",
                   CG_MOST_OUTCOMES, lesson->board.count, lesson->board.has_pins ? "pins" : "maps");
        return;
    }
    cg_ui_box room = cg_ui_room(ui);
    float pitch = room.width / (float)(CG_FACES + (lesson->dice.rolls == 2));
    grid table = {ui, lesson, cg_workspace_is_lettered(space),
                  room.x + room.width - CG_FACES * pitch, pitch};
    int face = draw_faces(&table);
    draw_table(&table);
    bool presenting = space->explorer->presenting;
    if (!presenting || !draw_problem(die, ui)) { /* a presentation has no height to spare */
        draw_legend(ui, lesson);
    }
    draw_history(ui, lesson);
    draw_take_back(die, lesson, ui);
    if (!presenting) {
        draw_list(die, lesson, ui);
        draw_problem(die, ui);
    }
    if (face > 0) {
        roll(die, lesson, face);
    }
}

/* Or -1. The digits go by their keys, which on some layouts type other characters. */
static int digit_of(int code)
{
    if (code >= GLFW_KEY_KP_0 && code <= GLFW_KEY_KP_9) {
        return code - GLFW_KEY_KP_0;
    }
    return code >= GLFW_KEY_1 && code <= GLFW_KEY_9 ? code - GLFW_KEY_0 : -1;
}

bool cg_steps_die_key(cg_steps_die *die, cg_lesson *lesson, const cg_key_event *event)
{
    int digit = event->control ? -1 : digit_of(event->code);
    bool pastes = event->control && event->code == GLFW_KEY_V;
    bool takes_back = event->code == GLFW_KEY_BACKSPACE || event->code == GLFW_KEY_DELETE;
    if (!die->on || (digit < 0 && !pastes && !takes_back)) {
        return false;
    }
    if (event->repeat) {
        return true;
    }
    if (pastes) {
        const char *text = glfwGetClipboardString(NULL);
        roll_list(die, lesson, text ? text : "");
    } else if (takes_back) {
        take_back(die, lesson);
    } else if (digit >= 1 && digit <= CG_FACES) {
        roll(die, lesson, digit);
    } else {
        cg_fail_usage(&die->problem, "a die has no %d", digit);
    }
    return true;
}
