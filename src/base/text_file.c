#include "base/text_file.h"

#include "base/memory.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum {
    CTRL_Z = 0x1A,
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT = 0xFFFD,
    END = 0x110000, /* past all characters */
    SAMPLED_UNITS = 256,
    SHORTEST_DOS_TEXT = 12 /* an earlier Ctrl-Z is part of a signature, as in PNG */
};

typedef struct {
    const uint8_t *at, *end;
    int unit_size;
    bool big_endian;
} decoder;

static uint32_t take_unit(decoder *in)
{
    if (in->end - in->at < in->unit_size) {
        return END;
    }
    uint32_t unit = 0;
    for (int i = 0; i < in->unit_size; i++) {
        unit = unit << 8 | in->at[in->big_endian ? i : in->unit_size - 1 - i];
    }
    in->at += in->unit_size;
    return unit;
}

/* By its mark, or because most of it is ASCII when read so. */
static bool reads_as_text(decoder in)
{
    int units = 0;
    int ascii = 0;
    for (uint32_t unit; units < SAMPLED_UNITS && (unit = take_unit(&in)) != END; units++) {
        if (units == 0 && unit == BYTE_ORDER_MARK) {
            return true;
        }
        ascii += unit >= '\t' && unit < 0x7F;
    }
    return 2 * ascii > units;
}

static decoder choose_decoder(const uint8_t *bytes, size_t size)
{
    for (int unit_size = 4; unit_size > 1; unit_size /= 2) {
        for (int order = 0; order < 2; order++) {
            decoder wide = {bytes, bytes + size, unit_size, order == 1};
            if (reads_as_text(wide)) {
                return wide;
            }
        }
    }
    return (decoder){bytes, bytes + size, 1, false};
}

static bool is_character(uint32_t code)
{
    return code < 0xD800 || (code > 0xDFFF && code < END);
}

static uint32_t from_windows_1252(uint32_t byte)
{
    static const uint16_t unlike_latin_1[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? unlike_latin_1[byte - 0x80] : byte;
}

/* Decided a character at a time, since collections are pasted together from many sources. */
static uint32_t finish_utf8(decoder *in, uint32_t lead)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    int more = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    bool valid = more > 0 && lead < 0xF8 && in->end - in->at >= more;
    uint32_t code = lead & (0x3FU >> more);
    for (int i = 0; valid && i < more; i++) {
        valid = (in->at[i] & 0xC0) == 0x80;
        code = code << 6 | (in->at[i] & 0x3FU);
    }
    if (!valid || code < least[more] || !is_character(code)) {
        return from_windows_1252(lead);
    }
    in->at += more;
    return code;
}

static uint32_t take_character(decoder *in)
{
    uint32_t unit = take_unit(in);
    if (unit < 0x80 || unit == END) {
        return unit;
    }
    if (in->unit_size == 1) {
        return finish_utf8(in, unit);
    }
    decoder ahead = *in;
    uint32_t low = take_unit(&ahead);
    if (unit >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10) {
        *in = ahead;
        return 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF));
    }
    return is_character(unit) ? unit : REPLACEMENT;
}

/* Among them are the marks that turn the direction of text, with which a name could disguise
 * itself or the message around it. */
static bool is_invisible(uint32_t code)
{
    return code == BYTE_ORDER_MARK || code == 0x061C || code == 0x200B || code == 0x200E ||
           code == 0x200F || (code >= 0x202A && code <= 0x202E) || code == 0x2060 ||
           (code >= 0x2066 && code <= 0x2069);
}

static uint32_t take_visible(decoder *in)
{
    uint32_t code = take_character(in);
    while (is_invisible(code)) {
        code = take_character(in);
    }
    return code;
}

/* What a typeset character stands for, or 0 if it is to be dropped. */
static uint32_t plain(uint32_t code, uint32_t next)
{
    bool before_number = (next >= '0' && next <= '9') || next == '.';
    if (code == '\r') {
        return next == '\n' ? 0 : '\n';
    }
    if (code == 0x85 || code == 0x2028 || code == 0x2029) {
        return '\n';
    }
    if (code == 0x2212 || (code >= 0x2010 && code <= 0x2013 && before_number)) {
        return '-';
    }
    if (code == '\f' || code == '\v' || code == 0xA0 || (code >= 0x2000 && code <= 0x200A) ||
        code == 0x202F || code == 0x205F || code == 0x3000) {
        return ' ';
    }
    return code;
}

static char *put_utf8(char *out, uint32_t code)
{
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[more] | code >> 6 * more);
    while (more-- > 0) {
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    }
    return out;
}

static bool only_padding_left(decoder in)
{
    uint32_t unit = 0;
    while (unit == 0 || unit == CTRL_Z) {
        unit = take_unit(&in);
    }
    return unit == END;
}

/* False for binary data. A few control characters pass: DOS drew pictures with them. */
static bool convert(decoder in, char *out)
{
    size_t count = 0;
    size_t controls = 0;
    uint32_t code = take_visible(&in);
    for (; code != END && code != CTRL_Z && code != 0; count++) {
        uint32_t next = take_visible(&in);
        uint32_t kept = plain(code, next);
        if (kept) {
            controls += kept < ' ' && kept != '\n' && kept != '\t';
            out = put_utf8(out, kept);
        }
        code = next;
    }
    *out = '\0';
    bool ends_well =
        (code == CTRL_Z && count >= SHORTEST_DOS_TEXT) || code == END || only_padding_left(in);
    return ends_well && controls * 10 <= count;
}

char *cg_text_file_decode(const void *bytes, size_t size, cg_error *error)
{
    char *text = calloc(size + 1, 3); /* a Windows-1252 byte may take three */
    if (!text) {
        cg_fail(error, "out of memory");
    } else if (!convert(choose_decoder(bytes, size), text)) {
        cg_fail(error, "it holds binary data, not text");
        free(text);
        text = NULL;
    }
    return text;
}

/* A pipe has no size to ask for. Pages of the buffer that are not reached cost nothing. */
char *cg_text_file_bytes(FILE *file, const void *head, size_t *size, cg_error *error)
{
    char *bytes = malloc(CG_TEXT_FILE_LIMIT + 1);
    if (bytes) {
        memcpy(bytes, head, *size);
        *size += fread(bytes + *size, 1, CG_TEXT_FILE_LIMIT + 1 - *size, file);
    }
    if (!bytes || ferror(file)) {
        cg_fail(error, "%s", strerror(errno));
    } else if (*size > CG_TEXT_FILE_LIMIT) {
        cg_fail(error, "it is larger than %d MiB", CG_TEXT_FILE_LIMIT >> 20);
    } else {
        bytes[*size] = '\0';
        return bytes;
    }
    free(bytes);
    return NULL;
}

char *cg_text_file_finish(FILE *file, const void *head, size_t size, cg_error *error)
{
    char *bytes = cg_text_file_bytes(file, head, &size, error);
    char *text = bytes ? cg_text_file_decode(bytes, size, error) : NULL;
    free(bytes);
    return text;
}
