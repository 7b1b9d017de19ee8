/* MP4 and GIF through the ffmpeg program. It gets raw frames on a pipe and an open file to write
 * to, so no name reaches its arguments, and the video appears whole or not at all. */
#pragma once

#include "film/film.h"

typedef enum {
    CG_VIDEO_NONE,
    CG_VIDEO_MP4, /* its sides must be even */
    CG_VIDEO_GIF
} cg_video_kind;

cg_video_kind cg_video_kind_of(const char *path);

typedef struct {
    int width, height, frames;
    double fps;
} cg_video_format;

/* CG_VIDEO_NONE stands for numbered pictures. */
double cg_video_usual_fps(cg_video_kind kind);

typedef struct cg_video cg_video;

/* Takes over `output`, whose name tells the kind, even if it fails and gives NULL. If ffmpeg is
 * missing, the error ends with `other_way`, which tells the user how to do without it. */
cg_video *cg_video_begin(cg_output *output, const cg_video_format *format, const char *other_way,
                         cg_error *error);
/* Adds a frame of a film that has the video's size, 8 bits a channel and no transparency. */
bool cg_video_render(cg_video *video, cg_film *film, cg_engine *engine, int frame,
                     cg_export_report *report, cg_error *error);
const char *cg_video_path(const cg_video *video); /* final after the commit */
bool cg_video_commit(cg_video *video, cg_error *error);
void cg_video_destroy(cg_video *video); /* accepts NULL */
