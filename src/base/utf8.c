#include "base/utf8.h"

#include "base/memory.h"

uint32_t cg_utf8_next(const char **text)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *at = (const unsigned char *)(*text)++;
    if (*at < 0x80) {
        return *at;
    }
    int more = (*at >= 0xC0) + (*at >= 0xE0) + (*at >= 0xF0);
    bool valid = more > 0 && *at < 0xF8;
    uint32_t code = *at & 0x3FU >> more;
    for (int i = 1; valid && i <= more; i++) {
        valid = (at[i] & 0xC0) == 0x80;
        code = code << 6 | (at[i] & 0x3FU);
    }
    if (!valid || code < least[more] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) {
        return CG_STRAY_BYTE + *at;
    }
    *text += more;
    return code;
}

void cg_utf8_append(cg_text *text, uint32_t code)
{
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    int more = code >= CG_STRAY_BYTE ? 0 : (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text->chars = cg_reserve(text->chars, &text->capacity, text->length + more + 2, 1);
    text->chars[text->length++] = (char)((leads[more] | code >> 6 * more) & 0xFF);
    while (more-- > 0) {
        text->chars[text->length++] = (char)(0x80 | (code >> 6 * more & 0x3F));
    }
    text->chars[text->length] = '\0';
}

int cg_utf8_prefix(const char *text, size_t most)
{
    const char *end = text;
    for (const char *next = text; *next; end = next) {
        cg_utf8_next(&next);
        if ((size_t)(next - text) > most) {
            break;
        }
    }
    return (int)(end - text);
}

uint32_t cg_fold_case(uint32_t code)
{
    /* Where the small letter is the next character, capitals and small letters take turns. */
    static const struct {
        uint16_t first, last;
        int16_t to_small;
    } capitals[] = {
        {'A', 'Z', 32},     {0xC0, 0xD6, 32},    {0xD8, 0xDE, 32},    {0x100, 0x12E, 1},
        {0x132, 0x136, 1},  {0x139, 0x147, 1},   {0x14A, 0x176, 1},   {0x178, 0x178, -121},
        {0x179, 0x17D, 1},  {0x1A0, 0x1A4, 1},   {0x1AF, 0x1AF, 1},   {0x1CD, 0x1DB, 1},
        {0x1F8, 0x21E, 1},  {0x386, 0x386, 38},  {0x388, 0x38A, 37},  {0x38C, 0x38C, 64},
        {0x38E, 0x38F, 63}, {0x391, 0x3AB, 32},  {0x3C2, 0x3C2, 1},   {0x400, 0x40F, 80},
        {0x410, 0x42F, 32}, {0x460, 0x480, 1},   {0x48A, 0x4BE, 1},   {0x4C1, 0x4CD, 1},
        {0x4D0, 0x52E, 1},  {0x1E00, 0x1E94, 1}, {0x1EA0, 0x1EFE, 1},
    };
    for (size_t i = 0; i < CG_COUNT(capitals) && code >= capitals[i].first; i++) {
        bool is_small = capitals[i].to_small == 1 && (code - capitals[i].first) % 2 == 1;
        if (code <= capitals[i].last && !is_small) {
            return code + capitals[i].to_small;
        }
    }
    return code;
}
