/* A film as numbered PNG files. */
#pragma once

#include "film/film.h"

typedef struct {
    char *folder;          /* empty, or ending with a separator */
    char *prefix, *suffix; /* around the number */
    int digits;
} cg_frame_files;

/* `path` is a folder, or a PNG's name with %d or %0Nd for the number and %% for a '%'. Folders are
 * taken as they are. The caller frees `files`, even after a failure. */
bool cg_frame_files_parse(cg_frame_files *files, const char *path, cg_error *error);
void cg_frame_files_free(cg_frame_files *files);
char *cg_frame_files_path(const cg_frame_files *files, int frame); /* the caller frees it */
bool cg_frame_files_make_folder(const cg_frame_files *files, cg_error *error);
bool cg_frame_files_render(const cg_frame_files *files, cg_film *film, cg_engine *engine, int frame,
                           cg_export_report *report, cg_error *error);
/* Fails if the frame's name is taken by anything but that frame of this film. */
bool cg_frame_files_inspect(const cg_frame_files *files, const cg_film *film, int frame,
                            bool *finished, cg_error *error);
