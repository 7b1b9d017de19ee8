/* A line for each colour: red, green and blue from 0 to 255, and then any remark. */
#include "formats/palettes/readers.h"
#include "kinds/flame/flame.h"

#include <stdlib.h>
#include <string.h>

static bool read_color(cg_color *color, const char *at)
{
    uint8_t levels[3];
    for (int i = 0; i < 3; i++) {
        at += strspn(at, " \t,");
        size_t digits = strspn(at, "0123456789");
        long level = digits ? strtol(at, NULL, 10) : -1;
        if (level < 0 || level > UINT8_MAX || at[digits] == '.') {
            return false;
        }
        levels[i] = (uint8_t)level;
        at += digits;
    }
    *color = (cg_color){levels[0], levels[1], levels[2]};
    return true;
}

bool cg_read_fractint_map(cg_palette_list *list, const char *text, const char *name,
                          cg_error *error)
{
    cg_color colors[CG_FLAME_MAX_COLORS];
    int count = 0;
    for (int line = 1; *text; line++) {
        text += strspn(text, " \t");
        bool has_words = !strchr("\n", text[strspn(text, "0123456789.,- \t")]);
        bool is_title = count == 0 && has_words && !read_color(colors, text);
        if (!is_title && !strchr(";#\n", *text)) {
            if (count == CG_FLAME_MAX_COLORS) {
                return cg_fail(error, "it has more than %d colours", CG_FLAME_MAX_COLORS);
            }
            if (!read_color(&colors[count++], text)) {
                return cg_fail(error, "line %d is not red, green and blue from 0 to 255", line);
            }
        }
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
    return count == 0 || cg_palette_list_add(list, name, colors, count, error);
}
