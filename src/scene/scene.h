/* What to draw, as the user wrote it. */
#pragma once

#include "geometry/view.h"
#include "scene/look.h"

typedef struct cg_kind cg_kind;

typedef struct {
    bool is_given;
    double value;
} cg_optional;

/* What the user adds to a view in 3D. With its centre's x and y, this z is a point of space. */
typedef struct {
    cg_optional z, yaw, pitch, perspective;
} cg_orbit_settings;

/* Owns all that it points to, but the kind. */
typedef struct {
    const cg_kind *kind;
    void *content;      /* the game itself, which only its kind understands */
    char *name, *about; /* printable UTF-8, or NULL */

    bool has_center, has_span; /* what is not given is fitted */
    cg_view view; /* with both of those and a 3D sight, it is whole: see scene/framing.h */
    cg_orbit_settings orbit; /* unless the view is whole */
    cg_look look;
} cg_scene;

/* A scene with no game yet and the default look. */
cg_scene *cg_scene_create(const cg_kind *kind);
cg_scene *cg_scene_clone(const cg_scene *scene);
void cg_scene_destroy(cg_scene *scene); /* accepts NULL */
/* Turns a scene into one of a kind whose base is its own, keeping its content. */
void cg_scene_extend(cg_scene *scene, const cg_kind *kind);

/* Checks that the settings fit together: there is a game, a weight for each pin, and so on. */
bool cg_scene_check(const cg_scene *scene, cg_error *error);
/* Whether two games are written alike: "0.5" is not "1/2". They need not pass that check. */
bool cg_games_equal(const cg_scene *a, const cg_scene *b);
/* The file that the scene plays, or NULL. */
const char *cg_scene_input_path(const cg_scene *scene);
/* What to tell the user who saves a scene whose input is a pipe; NULL for any other scene. */
const char *cg_scene_pipe_note(const cg_scene *scene);
