/* The window. */
#pragma once

#include "engines/choice/engine_choice.h"
#include "formats/collection.h"

typedef struct {
    cg_collection *collection; /* what PageUp and PageDown go through */
    /* The scene's place in it; -1 for a scene made from flags, or for a file that the window has
     * yet to read or to ask the column of. */
    int entry;
    cg_scene *scene;
    cg_system *system; /* the scene's */
    cg_engine_options engine;
    cg_sampling sampling;
    uint64_t seed;
    uint64_t points;   /* where a picture stops; 0 is when it has converged */
    int width, height; /* 0 suits the screen */
    bool fullscreen;
    bool normalize; /* as in cg_collection_options, for files that are opened or reloaded */
} cg_viewer_options;

/* Runs until the user quits. Takes over the collection, scene and system, even if it fails. */
bool cg_viewer_run(const cg_viewer_options *options, cg_error *error);
