/* A whole film, from its options to its file. */
#pragma once

#include "film/video.h"
#include "viewer/files/paths.h"

/* To a video; or for CG_VIDEO_NONE, as PNG files in a new folder, which never replaces another.
 * The options' progress is told of the whole film, and may cancel it. Once
 * something is written that stays, even after a failure, `path` is set for the caller to free. */
bool cg_film_export(const cg_film_options *options, cg_video_kind kind, cg_destination destination,
                    int threads, char **path, cg_error *error);
