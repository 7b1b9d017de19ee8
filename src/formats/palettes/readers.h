/* The readers of each format. They take UTF-8 text with '\n' line ends, and add to a list. */
#pragma once

#include "formats/palettes/file.h"

/* Copies the colours and the name. Fails past CG_MOST_FILED_PALETTES. */
bool cg_palette_list_add(cg_palette_list *list, const char *name, const cg_color *colors, int count,
                         cg_error *error);
/* For one that is faulty, so that the rest can still be used. The first cause is kept. */
void cg_palette_list_skip(cg_palette_list *list, const char *name, const cg_error *cause);

/* Ultra Fractal's .ugr, and Apophysis's .gradient. */
bool cg_read_gradients(cg_palette_list *list, const char *text, cg_error *error);
bool cg_read_fractint_map(cg_palette_list *list, const char *text, const char *name,
                          cg_error *error);
bool cg_read_palette_xml(cg_palette_list *list, const char *text, cg_error *error);
