/* A whole film, written under a new name in the current folder. */
#pragma once

#include "film/video.h"

/* To <stem>.mp4 or <stem>.gif, or for CG_VIDEO_NONE, as PNG files in the folder <stem>. A name that
 * is taken gets a number. The options' progress is told of the whole film, and may cancel it. Once
 * something is written that stays, even after a failure, `path` is set for the caller to free. */
bool cg_film_export(const cg_film_options *options, cg_video_kind kind, const char *stem,
                    int threads, char **path, cg_error *error);
