/* Font files that stand in for one another, read by FreeType: a character comes from the first that
 * has it. A file is opened when its turn first comes, and one that is broken is passed over. */
#pragma once

#include "draw/glyph.h"
#include "platform/fonts.h"

typedef struct cg_font_set cg_font_set;

cg_font_set *cg_font_set_create(cg_font_list files); /* takes the list over */
void cg_font_set_destroy(cg_font_set *set);          /* accepts NULL */

/* Both are false if no font can draw the character. */
bool cg_font_set_advance(cg_font_set *set, uint32_t code, double *ems);
/* `em`, in pixels, takes the place of the style's height. */
bool cg_font_set_draw(cg_font_set *set, uint32_t code, double em, cg_glyph_style style,
                      cg_glyph *glyph);
