/* The part of the Steps tab where a class enters the rolls of its own die. */
#pragma once

#include "steps/lesson.h"
#include "viewer/panel/section/section.h"

/* Starts as {0}. */
typedef struct {
    bool on;
    bool focus_due;     /* for the list, which was refused and is to be corrected */
    char list[1 << 16]; /* as it is being typed */
    cg_error problem;   /* with the last entry; its message is empty if there was none */
} cg_steps_die;

/* The faces, to click, over a table of what each roll picks; then the latest rolls, and unless
 * this is a presentation a field for a list. */
void cg_steps_die_draw(cg_steps_die *die, cg_lesson *lesson, const cg_workspace *space);
/* True if it is a key of the die's, and the die is on. */
bool cg_steps_die_key(cg_steps_die *die, cg_lesson *lesson, const cg_key_event *event);
