/* Telling what kind of file a SCENE is. */
#pragma once

#include "formats/save.h"
#include "kinds/data/readers/source.h"

/* The extension holds if any line bears it out. Otherwise the content decides. */
cg_file_format cg_format_of_text(const char *path, const char *text);
bool cg_starts_as_picture(const void *head, size_t size);
/* With `expected`, any file is data that is not named as a scene or a picture. */
bool cg_file_holds_data(const char *path, bool expected);
/* The same by a pipe's first bytes. Data of no clear kind counts as a table. */
cg_data_format cg_data_in_pipe(const char *path, const void *head, size_t size, bool expected);
