/* What step mode says. Each sentence is empty where it does not apply. */
#pragma once

#include "steps/lesson.h"

typedef struct {
    char text[160];
} cg_sentence;

/* The jump that is shown: "This jump: 50% of the way to pin B." */
cg_sentence cg_words_for_jump(const cg_lesson *lesson, bool lettered);
/* What the rule says of the one after it: "Next jump: not to pin B." */
cg_sentence cg_words_for_next(const cg_lesson *lesson, bool lettered);
/* What came of the last roll: "Rolled 4: pin B." */
cg_sentence cg_words_for_roll(const cg_lesson *lesson, bool lettered);
