/* Where the system keeps its fonts. */
#pragma once

#include <stddef.h>

typedef struct {
    char *path;
    int index; /* among the file's fonts, as FreeType counts them */
} cg_font_file;

/* Starts as {0}. Its files may be missing or broken. */
typedef struct {
    cg_font_file *at;
    size_t count, capacity;
} cg_font_list;

/* The best for plain text in the user's language come first. */
cg_font_list cg_system_fonts(void);

void cg_font_list_add(cg_font_list *list, const char *path, int index);
/* The font files in and below a folder, in the order of their paths. */
void cg_font_list_add_folder(cg_font_list *list, const char *folder);
void cg_font_list_free(cg_font_list *list);
