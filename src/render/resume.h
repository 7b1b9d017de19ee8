/* Plots a picture, or one part of it, into a checkpoint, going on from whatever that holds. The
 * scene must have CG_ABILITY_WALKERS. */
#pragma once

#include "formats/checkpoint.h"
#include "render/export.h"

typedef struct {
    const char *path;
    int part, parts;                                  /* from 1; 0 and 0 for the whole */
    void (*tell_resumed)(const cg_checkpoint *saved); /* before points are added to it; or NULL */
} cg_resume_options;

/* Gives the checkpoint as it was last saved, for cg_parts_export and for the caller to destroy. If
 * the options' progress says to stop, it saves and gives an unfinished one. With no points in the
 * options, the goal is the usual one or the file's, whichever is more. `seconds` gets the time
 * spent plotting. NULL on failure; a file that is damaged or of another render is then untouched.
 */
cg_checkpoint *cg_resume(cg_engine *engine, const cg_scene *scene, const cg_system *system,
                         const cg_export_options *options, const cg_resume_options *resume,
                         double *seconds, cg_error *error);
