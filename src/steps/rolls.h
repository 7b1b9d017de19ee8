/* A lesson that is played with a real die. */
#pragma once

#include "steps/lesson.h"

/* Plays faces, 1 to 6, as one entry. An outcome that has no pin, or whose pin the rule bans, moves
 * nothing; that leaves the other pins just the odds that the rule gives them. Fails, and plays
 * none, if the game has no dice or the points might not fit. */
bool cg_lesson_roll(cg_lesson *lesson, const uint8_t *faces, size_t count, cg_error *error);
/* The same for a list, as cg_dice_parse reads it. */
bool cg_lesson_roll_list(cg_lesson *lesson, const char *text, cg_error *error);
/* Plays the rolls again, from there. */
void cg_lesson_move_start(cg_lesson *lesson, cg_vector start);

/* Takes back the points that chance has added since the last roll, or else the last entry. With no
 * rolls left, it brings back those that a restart or another game has cleared. */
void cg_lesson_take_back(cg_lesson *lesson);
bool cg_lesson_can_take_back(const cg_lesson *lesson);

/* NULL if there is none, or chance has added points since. */
const cg_roll *cg_lesson_last_roll(const cg_lesson *lesson);
