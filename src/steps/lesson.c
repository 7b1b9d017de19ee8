#include "steps/lesson.h"

#include <stdlib.h>

static const double slowest_jump_seconds = 0.8;
static const double fastest_shown_speed = 12;    /* beyond it the jumps would only flicker */
static const double fastest_followed_speed = 30; /* and beyond this, the walker's marks */
static const double pick_share = 0.3;            /* of a jump's time, spent showing the pick */

void cg_lesson_place_twin(cg_lesson *lesson, const cg_vector *start)
{
    cg_vector at = start ? *start : (cg_vector){0};
    lesson->twin = (cg_twin){.on = start != NULL, .start = at, .before = at, .at = at};
    lesson->twin.first_gap = cg_lesson_gap(lesson, false);
}

double cg_lesson_gap(const cg_lesson *lesson, bool before)
{
    const cg_twin *twin = &lesson->twin;
    bool back = before && twin->steps > 0;
    return cg_distance(cg_trail_before(&lesson->trail, lesson->trail.count - back),
                       back ? twin->before : twin->at);
}

size_t cg_lesson_address(const cg_lesson *lesson, uint16_t *digits, size_t most)
{
    size_t count = lesson->trail.count;
    size_t length = 0;
    for (; length < most && length < count; length++) {
        digits[length] = lesson->trail.dots[count - 1 - length].pick;
    }
    return length;
}

static void move_twin(cg_lesson *lesson, size_t first)
{
    cg_twin *twin = &lesson->twin;
    for (size_t i = first; twin->on && i < lesson->trail.count; i++) {
        twin->before = twin->at;
        twin->at = cg_affine_apply(&lesson->board.maps[lesson->trail.dots[i].pick], twin->at);
        twin->steps++;
    }
}

static void begin(cg_lesson *lesson, const cg_vector *start, uint64_t seed)
{
    if (lesson->roll_count > 0) {
        lesson->cleared_rolls = lesson->roll_count;
        lesson->cleared_seed = lesson->seed;
        lesson->roll_count = 0;
    }
    lesson->seed = seed;
    cg_trail_begin(&lesson->trail, &lesson->board, start, lesson->seed);
    cg_lesson_place_twin(lesson, lesson->twin.on ? &lesson->twin.start : NULL);
    lesson->round++;
    lesson->shows_jump = false;
    lesson->owed = 0;
}

bool cg_lesson_set_scene(cg_lesson *lesson, const cg_scene *scene, cg_error *error)
{
    cg_board board;
    bool ok = cg_board_init(&board, scene, error);
    if (!ok || cg_board_same_game(&board, &lesson->board)) {
        cg_board_free(&board);
        return ok;
    }
    cg_board_free(&lesson->board);
    lesson->board = board;
    lesson->dice = cg_dice_for(board.weights, board.count);
    lesson->twin.on = false; /* its place belongs to the last game */
    cg_lesson_set_speed(lesson, lesson->speed);
    begin(lesson, NULL, lesson->seed);
    return true;
}

void cg_lesson_free(cg_lesson *lesson)
{
    free(lesson->rolls);
    cg_trail_free(&lesson->trail);
    cg_board_free(&lesson->board);
}

void cg_lesson_start_at(cg_lesson *lesson, cg_vector start)
{
    begin(lesson, &start, lesson->seed);
}

void cg_lesson_restart(cg_lesson *lesson)
{
    cg_lesson_restart_with(lesson, lesson->seed + 1);
}

void cg_lesson_restart_with(cg_lesson *lesson, uint64_t seed)
{
    cg_vector start = lesson->trail.start;
    lesson->playing = false;
    begin(lesson, lesson->trail.start_given ? &start : NULL, seed);
}

void cg_lesson_rewind(cg_lesson *lesson, size_t count)
{
    size_t placed_at = lesson->trail.count - lesson->twin.steps;
    cg_trail_rewind(&lesson->trail, count);
    if (lesson->twin.on) {
        double first_gap = lesson->twin.first_gap;
        cg_lesson_place_twin(lesson, &lesson->twin.start);
        move_twin(lesson, placed_at);
        lesson->twin.first_gap = placed_at <= count ? first_gap : lesson->twin.first_gap;
    }
    lesson->round++;
    lesson->playing = lesson->shows_jump = false;
}

static void show_jump(cg_lesson *lesson, bool shown)
{
    lesson->shows_jump = shown;
    lesson->jump_progress = 0;
    lesson->jump_seconds = slowest_jump_seconds;
}

bool cg_lesson_add(cg_lesson *lesson, size_t count)
{
    size_t room = CG_LESSON_MAX_DOTS - lesson->trail.count;
    bool fits = count <= room;
    cg_trail_add(&lesson->trail, fits ? count : room);
    move_twin(lesson, CG_LESSON_MAX_DOTS - room);
    lesson->playing &= fits;
    show_jump(lesson, fits && count == 1);
    return fits;
}

void cg_lesson_jump(cg_lesson *lesson, int pick)
{
    cg_trail_jump(&lesson->trail, pick);
    move_twin(lesson, lesson->trail.count - 1);
    show_jump(lesson, true);
}

bool cg_lesson_bans_next(const cg_lesson *lesson, int pin)
{
    return lesson->board.weights[pin] > 0 &&
           cg_trail_forbids(&lesson->trail, lesson->trail.count, pin);
}

void cg_lesson_toggle_play(cg_lesson *lesson)
{
    lesson->playing = !lesson->playing;
    lesson->owed = 1; /* the first point comes at once */
}

void cg_lesson_set_speed(cg_lesson *lesson, double speed)
{
    lesson->speed = fmin(fmax(speed, 1), CG_LESSON_MAX_SPEED);
}

bool cg_lesson_advance(cg_lesson *lesson, double seconds)
{
    if (lesson->shows_jump) {
        lesson->jump_progress = fmin(lesson->jump_progress + seconds / lesson->jump_seconds, 1);
    }
    lesson->owed += lesson->playing ? seconds * lesson->speed : 0;
    if (!lesson->playing || lesson->owed < 1) {
        return true;
    }
    double due = floor(lesson->owed);
    lesson->owed -= due;
    bool fits = cg_lesson_add(lesson, (size_t)due);
    lesson->shows_jump &= lesson->speed <= fastest_shown_speed;
    lesson->jump_seconds = slowest_jump_seconds / lesson->speed;
    return fits;
}

static bool is_jumping(const cg_lesson *lesson)
{
    return lesson->shows_jump && lesson->jump_progress < 1;
}

bool cg_lesson_is_moving(const cg_lesson *lesson)
{
    return lesson->playing || is_jumping(lesson);
}

bool cg_lesson_is_followed(const cg_lesson *lesson)
{
    return !lesson->playing || lesson->speed <= fastest_followed_speed;
}

size_t cg_lesson_landed(const cg_lesson *lesson)
{
    return lesson->trail.count - is_jumping(lesson);
}

double cg_lesson_jump_share(const cg_lesson *lesson)
{
    double time = fmax(lesson->jump_progress - pick_share, 0) / (1 - pick_share);
    return time * time * (3 - 2 * time);
}
