/* The names of the files that the window writes. The caller frees each text. */
#pragma once

#include "platform/output.h"
#include "scene/scene.h"

/* The scene's name as a file's, with no extension: never empty, hidden or in another folder. */
char *cg_file_stem(const cg_scene *scene);
/* The first of <stem><ending>, <stem>-2<ending> and so on that nothing in the folder has. */
char *cg_free_name(const char *folder, const char *stem, const char *ending);

typedef struct {
    const char *path;
    bool replace; /* otherwise a name that is taken by the end of the work gets a number */
} cg_destination;

cg_output *cg_destination_open(cg_destination destination, cg_error *error);
