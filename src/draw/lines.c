#include "draw/lines.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "draw/glyph.h"

#include <string.h>

#ifdef CG_HAS_FRIBIDI
#include <fribidi.h>
#endif

/* Chinese and Japanese have no spaces, and break between any two characters. */
static bool is_ideographic(uint32_t code)
{
    return (code >= 0x2E80 && code <= 0x9FFF) || (code >= 0xF900 && code <= 0xFAFF) ||
           (code >= 0xFF00 && code <= 0xFF9F) || (code >= 0x1F300 && code <= 0x3FFFF);
}

static bool is_one_of(uint32_t code, const char *characters)
{
    while (*characters) {
        if (cg_utf8_next(&characters) == code) {
            return true;
        }
    }
    return false;
}

static bool may_break_between(uint32_t before, uint32_t after)
{
    if (before == ' ') {
        return true;
    }
    return (before == '/' || before == '\\' || is_ideographic(before) || is_ideographic(after)) &&
           !is_one_of(before, "(['\"“‘「『（【《〈") &&
           !is_one_of(after, ")]'\".,:;!?”’、。，．：；！？」』）】》〉・ー々");
}

/* How many of the characters go on the first line: at least one, unless that ends the line. */
static size_t line_length(const uint32_t *codes, size_t count, double height, double wrap)
{
    double width = 0;
    size_t at_break = 0;
    size_t length = 0;
    for (; length < count && codes[length] != '\n'; length++) {
        double advance = wrap > 0 ? cg_glyph_advance(codes[length], height) : 0;
        width += advance;
        /* An accent, which has no width, stays with its letter, and spaces may overhang. */
        if (length == 0 || advance == 0 || codes[length] == ' ') {
            continue;
        }
        at_break = may_break_between(codes[length - 1], codes[length]) ? length : at_break;
        if (width > wrap) {
            return at_break ? at_break : length;
        }
    }
    return length;
}

static void put_in_visual_order(uint32_t *codes, size_t count)
{
#ifdef CG_HAS_FRIBIDI
    FriBidiParType direction = FRIBIDI_PAR_LTR; /* that of the sentences around a name */
    FriBidiChar *visual = cg_alloc(count + 1, sizeof *visual);
    if (fribidi_log2vis(codes, (FriBidiStrIndex)count, &direction, visual, NULL, NULL, NULL)) {
        memcpy(codes, visual, count * sizeof *codes);
    }
    free(visual);
#else
    (void)codes;
    (void)count;
#endif
}

/* Returns the count. */
static size_t decode(const char *text, uint32_t *codes)
{
    size_t count = 0;
    while (*text) {
        uint32_t code = cg_utf8_next(&text);
        /* With these, a file's name could turn the text after it round. */
        bool turns = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
        if (!turns && code != '\r') {
            codes[count++] = code >= CG_STRAY_BYTE ? CG_REPLACEMENT_MARK
                             : code == '\t'        ? ' '
                                                   : code;
        }
    }
    return count;
}

char *cg_lines_arrange(const char *text, double height, double wrap)
{
    uint32_t *codes = cg_alloc(strlen(text) + 1, sizeof *codes);
    size_t count = decode(text, codes);
    cg_text lines = {0};
    for (size_t start = 0; start < count;) {
        uint32_t *line = codes + start;
        size_t length = line_length(line, count - start, height, wrap);
        bool goes_on = start + length < count;
        start += length + (line[length] == '\n');
        while (goes_on && length > 0 && line[length - 1] == ' ') {
            length--;
        }
        put_in_visual_order(line, length);
        for (size_t i = 0; i < length; i++) {
            cg_utf8_append(&lines, line[i]);
        }
        if (goes_on) {
            cg_utf8_append(&lines, '\n');
        }
    }
    free(codes);
    return lines.chars ? lines.chars : cg_copy_text("");
}
