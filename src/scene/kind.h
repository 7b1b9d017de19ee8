/* A kind of scene: one folder of src/kinds behind one table of functions. Every stage from a
 * scene's settings to its picture calls through the table, and none asks which kind it has.
 * Members are required unless they say otherwise. */
#pragma once

#include "base/json.h"
#include "geometry/affine.h"
#include "scene/setting.h"

#include <stdatomic.h>

struct cg_engine;
struct cg_engine_build;
struct cg_metering;
struct cg_pixel_box;
struct cg_plan;
struct cg_plan_request;
struct cg_planner;
struct cg_system;

/* What only some kinds can do. */
typedef enum {
    CG_ABILITY_DRAW,    /* which every kind has */
    CG_ABILITY_WALKERS, /* the user picks the engine, the sampling and the number of points */
    CG_ABILITY_VALIDATE,
    CG_ABILITY_STEER, /* the autopilot, and the search for the nearest structure */
    CG_ABILITY_ANIMATE,
    CG_ABILITY_MUTATE,
    /* These work on affine maps, so they need a cg_game (kinds/affine/game.h). */
    CG_ABILITY_EDIT,
    CG_ABILITY_ANALYZE,
    CG_ABILITY_STEP,
    CG_ABILITY_DOTS,
    CG_ABILITY_SAVE_AS_IFS
} cg_ability;

/* `report` is called now and then with the symbols that are read so far. False cancels. */
typedef struct {
    bool (*report)(void *context, uint64_t symbols);
    void *context;
} cg_reading_progress;

/* For a kind whose scenes name a file, which `prepare` reads and which may take long. */
typedef struct {
    const char *(*path)(const cg_scene *scene);
    /* Finds that file for a scene that was itself read from `origin`. */
    bool (*locate)(cg_scene *scene, const char *origin, cg_error *error);
    /* The reverse, for a clone that is to be saved at `destination`: names the file from there. */
    void (*relate)(cg_scene *scene, const char *destination);
    /* Whether the scene or a clone of it has read the file. It never waits. */
    bool (*is_read)(const cg_scene *scene);
    /* Whether it is a pipe, which a saved scene cannot find again. */
    bool (*is_piped)(const cg_scene *scene);
} cg_kind_input;

/* The scene at `offset`, from -1/2 to 1/2, of the time that a frame's shutter is open. */
typedef cg_scene *cg_moment_maker(void *context, double offset);

/* For a kind with CG_ABILITY_ANIMATE. The caller destroys the scenes that it gives. */
typedef struct {
    bool (*check)(const cg_scene *from, const cg_scene *to, cg_error *error);
    /* For scenes that passed that check: whether they play one game, to the last digit. */
    bool (*is_still)(const cg_scene *from, const cg_scene *to);
    /* The scene at `share` of the way from 0 to 1. `middles` are those of the two attractors. */
    cg_scene *(*between)(const cg_scene *from, const cg_scene *to, const cg_vector middles[2],
                         double share);

    bool (*check_loop)(const cg_scene *scene, cg_error *error);
    /* For a scene that passed that check: with its maps turned by `share` of a whole turn. */
    cg_scene *(*turned)(const cg_scene *scene, cg_vector middle, double share);

    /* Optional, for motion blur: one scene whose picture is the mean of several moments'. */
    cg_scene *(*blurred)(const cg_scene *instant, cg_moment_maker *moment, void *context);
    bool may_diverge; /* a scene on the way may have no attractor */
} cg_kind_blend;

struct cg_kind {
    const char *name;
    /* Optional: a kind whose content is the first member of this one's, and whose settings apply
     * to it too. */
    const cg_kind *base;
    const cg_kind
        *player; /* optional: another kind, whose plans it makes and whose engines it uses */

    int format; /* of the scene files that hold it, where its sections do not tell */
    /* Optional: stands for the comment above the lines of its base's list. */
    const char *list_comment;

    /* The scene's content, which starts as zeros. */
    size_t content_size;
    const cg_setting *settings;     /* ends with {0} */
    void (*deepen)(cg_scene *copy); /* makes a bitwise copy own what it points to */
    void (*clear)(cg_scene *scene); /* frees what the content points to */
    bool (*equal)(const cg_scene *a, const cg_scene *b);
    bool (*check)(const cg_scene *scene, cg_error *error);
    int (*map_count)(const cg_scene *scene);
    void (*own_size)(const cg_scene *scene, int *width, int *height); /* optional: in pixels */
    /* The one place where a kind says what it cannot do, and why: see cg_scene_require. */
    bool (*require)(const cg_scene *scene, cg_ability ability, const char *what, cg_error *error);
    const cg_kind_input *input; /* optional */

    /* A checked scene becomes a system (plan/system.h). `progress` may be NULL. */
    struct cg_system *(*prepare)(const cg_scene *scene, const cg_reading_progress *progress,
                                 cg_error *error);
    void (*destroy_system)(struct cg_system *system);
    cg_view (*fit)(const struct cg_system *system, double aspect);

    /* A view of the system becomes a plan (plan/plan.h). */
    struct cg_plan *(*plan)(struct cg_planner *planner, const struct cg_plan_request *request,
                            const atomic_bool *cancel);
    struct cg_plan *(*plan_tile)(const struct cg_system *system, const struct cg_plan *whole,
                                 const struct cg_pixel_box *box, uint64_t seed, uint32_t draw);
    void (*destroy_cache)(void *cache);   /* optional: see cg_planner */
    void (*destroy_detail)(void *detail); /* see cg_plan */
    struct cg_metering (*meter)(const struct cg_plan *plan);
    /* Optional, where the metering does not tell: the points for that many hits a pixel. */
    uint64_t (*points_for_hits)(const struct cg_plan *plan, double hits);

    /* For a kind with no walk: its engine on the processor, to which the shared engines hand its
     * pictures. One on the GPU is listed in engines/gpu/gpu_engine.c. */
    struct cg_engine *(*create_engine)(const struct cg_engine_build *build);
    /* Plots a thumbnail within milliseconds, into a zeroed `density` of `side` by `side` pixels.
     * Gives its plan for the caller to destroy, or NULL. */
    struct cg_plan *(*plot_thumbnail)(const cg_scene *scene, int side, float *density,
                                      uint64_t *points, cg_error *error);

    const cg_kind_blend *blend;
    /* With CG_ABILITY_MUTATE: a relative that can be drawn, with the parent's name and a fitted
     * view, for the caller to destroy; or NULL. `strength` runs from 0, for a near twin, to 1, for
     * a distant cousin. The same arguments give the same scene, on any thread. */
    cg_scene *(*mutate)(const cg_scene *parent, double strength, uint64_t seed, cg_error *error);

    /* What `info` says beyond the settings: as text, and as members of its JSON object. */
    void (*describe)(const cg_scene *scene, const struct cg_system *system, cg_text *text);
    void (*describe_json)(const cg_scene *scene, cg_json *json);
    /* Optional: members that `info`, `list` and `render` add, on what was read. */
    void (*summarize_json)(const cg_scene *scene, const struct cg_system *system, cg_json *json);
};

/* Whether the scene can do that. If not, the error has the reason for the user, in which `what` is
 * the option or the part of the window that was asked for; NULL stands for a whole command. */
bool cg_scene_require(const cg_scene *scene, cg_ability ability, const char *what, cg_error *error);
bool cg_scene_can(const cg_scene *scene, cg_ability ability);
