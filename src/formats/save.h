/* Saving a scene in the format that a file's name asks for. */
#pragma once

#include "formats/collection.h"

typedef enum {
    CG_FORMAT_UNKNOWN,
    CG_FORMAT_SCENE, /* .chaosgame */
    CG_FORMAT_IFS,   /* .ifs */
    CG_FORMAT_FLAME  /* .flame or .flam3 */
} cg_file_format;

/* By the extension, in any letter case. */
cg_file_format cg_file_format_of_name(const char *path);

/* Replaces `path`, whole or not at all, with a checked scene; a .flame file keeps its other
 * entries. The view is saved as far as has_center and has_span say. Fails for an unknown extension,
 * and for a game that the format cannot hold. Unless it is NULL, `note` is set to one line on what
 * the format left out, for the caller to show and free, or to NULL. Thread-safe. */
bool cg_scene_save(const cg_scene *scene, const char *path, char **note, cg_error *error);

/* What saving needs to know beyond the scene. A scene file keeps the comments of its origin. */
typedef struct {
    int width, height;           /* of its picture; 0 for the scene's own */
    const cg_collection *origin; /* where the scene came from, or NULL */
    int entry; /* its place there, or -1; a save sets it to its place in the file */
    /* In a pack, only its own entry may be replaced. A scene file of the same name keeps its own
     * comments, as it may be an earlier save that the user has written in since. */
    bool spares_namesake;
} cg_save_context;

bool cg_scene_save_from(const cg_scene *scene, cg_save_context *context, const char *path,
                        char **note, cg_error *error);
