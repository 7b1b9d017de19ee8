/* Step mode, apart from its widgets: the walker, the play button and the jump being shown. */
#pragma once

#include "steps/dice.h"
#include "steps/trail.h"

enum {
    CG_LESSON_MAX_DOTS = 1000000,
    CG_LESSON_MAX_SPEED = 100000 /* points a second; the least is 1 */
};

/* A second point that is moved by the same maps as the walker, to show that the two converge. */
typedef struct {
    bool on;
    cg_vector start, before, at; /* `before` the last pick */
    double first_gap;
    size_t steps;
} cg_twin;

typedef enum {
    CG_ROLL_JUMPED,
    CG_ROLL_FIRST_OF_TWO,
    CG_ROLL_UNUSED, /* its outcome picks nothing */
    CG_ROLL_BANNED
} cg_roll_result;

/* Of a real die; see rolls.h. */
typedef struct {
    int face, outcome;
    cg_roll_result result;
    bool begins_entry; /* it came alone, or first in a list */
    size_t points;     /* the trail's count after it */
} cg_roll;

/* Starts as {.seed = ...}, then takes a scene. It must not be moved after that. */
typedef struct {
    uint64_t seed;
    cg_board board;
    cg_trail trail;
    cg_twin twin;
    unsigned round; /* changes whenever the points are cleared, or some taken back */

    cg_dice dice;
    cg_roll *rolls;
    size_t roll_count, roll_capacity;
    /* Rolls that went when the points were cleared stay in the array until the next is entered. */
    size_t cleared_rolls;
    uint64_t cleared_seed;

    bool playing;
    double speed; /* points a second */
    double owed;  /* points that are due but not yet added */

    /* The last point's jump is shown if it came alone. */
    bool shows_jump;
    double jump_progress; /* 0 to 1 */
    double jump_seconds;
} cg_lesson;

/* Starts afresh, unless the game is the same as before. On failure the last game stays. */
bool cg_lesson_set_scene(cg_lesson *lesson, const cg_scene *scene, cg_error *error);
void cg_lesson_free(cg_lesson *lesson);

/* Both clear the points. A new start keeps the seed; a restart keeps the start, with a new seed. */
void cg_lesson_start_at(cg_lesson *lesson, cg_vector start);
void cg_lesson_restart(cg_lesson *lesson);
void cg_lesson_restart_with(cg_lesson *lesson, uint64_t seed);
/* Keeps only the first `count` points, and ends the play. */
void cg_lesson_rewind(cg_lesson *lesson, size_t count);

/* The twin follows the picks from now on, and goes back to `start` whenever the points are cleared.
 * NULL takes it away. */
void cg_lesson_place_twin(cg_lesson *lesson, const cg_vector *start);
/* From the walker to the twin, now or before the last pick. */
double cg_lesson_gap(const cg_lesson *lesson, bool before);
/* The front of the walker's address, which is its latest picks. Returns how many there are. */
size_t cg_lesson_address(const cg_lesson *lesson, uint16_t *digits, size_t most);

/* Adds them now, even if a jump is then shown. False if CG_LESSON_MAX_DOTS cut them short, which
 * also ends the play. */
bool cg_lesson_add(cg_lesson *lesson, size_t count);
/* Adds and shows the point of a pick that the rule allows. There must be room for it. */
void cg_lesson_jump(cg_lesson *lesson, int pick);
/* Whether the rule, as opposed to a weight of 0, keeps the next jump from that pin. */
bool cg_lesson_bans_next(const cg_lesson *lesson, int pin);
void cg_lesson_toggle_play(cg_lesson *lesson);
void cg_lesson_set_speed(cg_lesson *lesson, double speed);
/* Lets time pass. False as for cg_lesson_add. */
bool cg_lesson_advance(cg_lesson *lesson, double seconds);
/* Whether cg_lesson_advance has anything to do. */
bool cg_lesson_is_moving(const cg_lesson *lesson);
/* Whether the walker is slow enough to watch. */
bool cg_lesson_is_followed(const cg_lesson *lesson);

/* The points to draw: all, less the last while its jump is being shown. */
size_t cg_lesson_landed(const cg_lesson *lesson);
/* The share of the jump that is done. It waits while the pick lights up, then eases to 1. */
double cg_lesson_jump_share(const cg_lesson *lesson);
