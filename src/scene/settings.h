/* The one table of a scene's settings. Scene files, command-line flags and the help are made from
 * it. */
#pragma once

#include "base/text.h"
#include "scene/scene.h"

typedef struct {
    const char *section;  /* "game", "data", "view" or "look" */
    const char *key;      /* in a scene file, and after "--" */
    const char *argument; /* for the help: "X,Y" */
    const char *help;     /* NULL for a key that is not a flag */
    /* A failure is a usage error that quotes the value, and leaves the scene as it was. */
    bool (*set)(cg_scene *scene, const char *value, cg_error *error);
    /* Appends the index-th value as `set` reads it; false if there is none. Only "map" has more
     * than one. */
    bool (*get)(const cg_scene *scene, int index, cg_text *value);
} cg_setting;

extern const cg_setting cg_settings[];
extern const int cg_setting_count;

const cg_setting *cg_setting_find(const char *key); /* in any letter case; or NULL */
/* A failure's message starts with the key, or suggests the nearest one. */
bool cg_scene_set(cg_scene *scene, const char *key, const char *value, cg_error *error);
