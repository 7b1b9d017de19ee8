/* One setting of a scene. Scene files, command-line flags and the help are made from the table of
 * them all, in kinds/kinds.h. */
#pragma once

#include "base/text.h"
#include "scene/scene.h"

enum {
    /* Of scene files. */
    CG_FORMAT_3D = 3,
    CG_FORMAT_ENCODED_NAME = 4
};

/* A heading in a scene file. */
typedef struct {
    const char *name, *comment;
    const cg_kind *kind; /* whose content its settings are; NULL if every scene has them */
    /* Optional: its keys turn a blank scene into one of that kind, whose defaults this gives. */
    void (*start)(cg_scene *scene);
    int format; /* of the scene files that have it, if that is not the first */
} cg_setting_section;

typedef struct {
    const cg_setting_section *section;
    const char *key;      /* in a scene file, and after "--" */
    const char *argument; /* for the help: "X,Y" */
    const char *help;     /* NULL for a key that is not a flag */
    /* A failure is a usage error that quotes the value, and leaves the scene as it was. */
    bool (*set)(cg_scene *scene, const char *value, cg_error *error);
    /* Appends the index-th value as `set` reads it; false if there is none. */
    bool (*get)(const cg_scene *scene, int index, cg_text *value);
    /* For a key that a file may repeat, the comment above its lines. Others have one value. */
    const char *list_comment;
    /* A key that this one replaces as a flag. In one file, that would hide a mistake. */
    const char *rival;
    bool is_decimal; /* its value holds no formula, so it takes no effort (scene/effort.h) */
    int format;      /* of the scene files in which it has a value, if later than its section's */
} cg_setting;

/* Those of every scene: its name and description, and its view and look. Both end with {0}. */
extern const cg_setting cg_label_settings[], cg_picture_settings[];

bool cg_setting_applies(const cg_setting *setting, const cg_scene *scene);
/* Turns a blank scene into the setting's kind, if its section has a `start`. */
void cg_setting_claim(const cg_setting *setting, cg_scene *scene);
/* `set` and `get`, for a scene of any kind. */
bool cg_setting_set(const cg_setting *setting, cg_scene *scene, const char *value, cg_error *error);
bool cg_setting_get(const cg_setting *setting, const cg_scene *scene, int index, cg_text *value);

/* A `get` for a text that may be NULL. */
bool cg_setting_get_text(const char *text, int index, cg_text *value);
