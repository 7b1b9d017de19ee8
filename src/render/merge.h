/* From checkpoints to a picture: one render's, or those of all its parts. */
#pragma once

#include "formats/checkpoint.h"
#include "render/export.h"

/* The scene that a checkpoint carries, for the caller to destroy. NULL on failure. */
cg_scene *cg_checkpoint_scene(const cg_checkpoint *checkpoint, cg_error *error);
/* Fails, naming what differs, unless the checkpoint's counts are of the render that `header`
 * describes and `other` names. The look and the part may differ. */
bool cg_checkpoint_check_render(const cg_checkpoint *checkpoint, const cg_checkpoint_header *header,
                                const char *other, cg_error *error);
/* Whether two programs planned one render alike, as far as its summary tells. */
bool cg_summaries_agree(const cg_checkpoint_summary *a, const cg_checkpoint_summary *b);

/* Their counts are added up. It owns them. */
typedef struct {
    cg_checkpoint **items;
    size_t count;
} cg_parts;

/* Takes one or more paths in any order, and sorts them by part. Fails, naming it, for a part that
 * is missing, repeated, unfinished, damaged or of another render. cg_parts_free follows either way.
 */
bool cg_parts_open(cg_parts *parts, const char *const *paths, size_t count, cg_error *error);
void cg_parts_free(cg_parts *parts);
/* Saves all the parts of a render as the whole one's checkpoint. */
bool cg_parts_join(const cg_parts *parts, const char *path, cg_error *error);
/* cg_export of the counts, in the memory of one tile. `scene` is theirs, with any look. The
 * options' request, points and supersampling are not read. */
bool cg_parts_export(const cg_parts *parts, const cg_scene *scene, const cg_system *system,
                     const cg_export_options *options, int threads,
                     const cg_export_targets *targets, cg_export_report *report, cg_error *error);
