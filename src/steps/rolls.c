#include "steps/rolls.h"

#include "base/memory.h"

const cg_roll *cg_lesson_last_roll(const cg_lesson *lesson)
{
    const cg_roll *last = lesson->roll_count > 0 ? &lesson->rolls[lesson->roll_count - 1] : NULL;
    return last && last->points == lesson->trail.count ? last : NULL;
}

/* There must be room for it. */
static void play(cg_lesson *lesson, int face, bool begins_entry)
{
    const cg_roll *last = cg_lesson_last_roll(lesson);
    int first = last && last->result == CG_ROLL_FIRST_OF_TWO ? last->face : 0;
    cg_roll roll = {.face = face, .begins_entry = begins_entry};
    roll.outcome = (first > 0 ? CG_FACES * (first - 1) : 0) + face - 1;
    int pick = lesson->dice.picks[roll.outcome];
    if (lesson->dice.rolls == 2 && first == 0) {
        roll.result = CG_ROLL_FIRST_OF_TWO;
    } else if (pick == CG_NO_PICK) {
        roll.result = CG_ROLL_UNUSED;
    } else if (cg_trail_forbids(&lesson->trail, lesson->trail.count, pick)) {
        roll.result = CG_ROLL_BANNED;
    } else {
        roll.result = CG_ROLL_JUMPED;
        cg_lesson_jump(lesson, pick);
    }
    lesson->shows_jump = roll.result == CG_ROLL_JUMPED;
    roll.points = lesson->trail.count;
    lesson->rolls[lesson->roll_count++] = roll;
}

bool cg_lesson_roll(cg_lesson *lesson, const uint8_t *faces, size_t count, cg_error *error)
{
    if (lesson->dice.rolls == 0) {
        return cg_fail_usage(error, "two rolls can pick among %d at most", CG_MOST_OUTCOMES);
    }
    if (count > CG_LESSON_MAX_DOTS - lesson->trail.count) {
        return cg_fail_usage(error, "the dots stop at a million");
    }
    lesson->rolls = cg_reserve(lesson->rolls, &lesson->roll_capacity, lesson->roll_count + count,
                               sizeof *lesson->rolls);
    lesson->cleared_rolls = 0;
    lesson->playing = false;
    for (size_t i = 0; i < count; i++) {
        play(lesson, faces[i], i == 0);
    }
    return true;
}

bool cg_lesson_roll_list(cg_lesson *lesson, const char *text, cg_error *error)
{
    size_t count = 0;
    uint8_t *faces = cg_dice_parse(text, &count, error);
    bool played = faces && cg_lesson_roll(lesson, faces, count, error);
    free(faces);
    return played;
}

/* On a cleared trail, from the rolls that are still in the array. */
static void replay_cleared(cg_lesson *lesson)
{
    size_t count = lesson->cleared_rolls;
    lesson->cleared_rolls = 0;
    for (size_t i = 0; i < count && lesson->trail.count < CG_LESSON_MAX_DOTS; i++) {
        play(lesson, lesson->rolls[i].face, lesson->rolls[i].begins_entry);
    }
    lesson->shows_jump = false;
}

void cg_lesson_move_start(cg_lesson *lesson, cg_vector start)
{
    bool has_rolls = lesson->roll_count > 0;
    cg_lesson_start_at(lesson, start);
    if (has_rolls) {
        replay_cleared(lesson);
    }
}

bool cg_lesson_can_take_back(const cg_lesson *lesson)
{
    return lesson->roll_count > 0 || lesson->trail.count > 0 ||
           (lesson->cleared_rolls > 0 && lesson->dice.rolls > 0);
}

void cg_lesson_take_back(cg_lesson *lesson)
{
    if (!cg_lesson_can_take_back(lesson)) {
        return;
    }
    if (lesson->roll_count == 0 && lesson->trail.count == 0) {
        cg_lesson_restart_with(lesson, lesson->cleared_seed);
        replay_cleared(lesson);
    } else if (cg_lesson_last_roll(lesson)) {
        const cg_roll *first = &lesson->rolls[--lesson->roll_count];
        while (!first->begins_entry) {
            first = &lesson->rolls[--lesson->roll_count];
        }
        cg_lesson_rewind(lesson, first->points - (first->result == CG_ROLL_JUMPED));
    } else {
        size_t count = lesson->roll_count;
        cg_lesson_rewind(lesson, count > 0 ? lesson->rolls[count - 1].points : 0);
    }
}
