#include "base/text.h"

#include "base/memory.h"
#include "base/order.h"
#include "base/utf8.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    LONGEST_COMPARED = 64
};

CG_PRINTF(2, 0) static void append(cg_text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int written = vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t length = written > 0 ? (size_t)written : 0;
    text->chars = cg_reserve(text->chars, &text->capacity, text->length + length + 1, 1);
    vsnprintf(text->chars + text->length, length + 1, format, arguments);
    text->length += length;
}

void cg_text_append(cg_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(text, format, arguments);
    va_end(arguments);
}

char *cg_format(const char *format, ...)
{
    cg_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    append(&text, format, arguments);
    va_end(arguments);
    return text.chars;
}

bool cg_is_among(const char *name, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(name, names[i]) == 0) {
            return true;
        }
    }
    return false;
}

char *cg_cut_at(char *text, char mark)
{
    char *rest = strchr(text, mark);
    if (rest) {
        *rest++ = '\0';
    }
    return rest;
}

static bool starts_in_any_case(const char *text, const char *start)
{
    while (*start) {
        if (!*text || cg_fold_case(cg_utf8_next(&text)) != cg_fold_case(cg_utf8_next(&start))) {
            return false;
        }
    }
    return true;
}

const char *cg_find_any_case(const char *text, const char *part)
{
    for (; !starts_in_any_case(text, part); cg_utf8_next(&text)) {
        if (!*text) {
            return NULL;
        }
    }
    return text;
}

bool cg_path_ends_with(const char *path, const char *ending)
{
    size_t length = strlen(path);
    return length >= strlen(ending) && strcasecmp(path + length - strlen(ending), ending) == 0;
}

/* Levenshtein distance, ignoring letter case. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t columns = strnlen(b, LONGEST_COMPARED);
    size_t row[LONGEST_COMPARED + 1] = {0};
    for (size_t j = 0; j <= columns; j++) {
        row[j] = j;
    }
    for (size_t i = 0; a[i] && i < LONGEST_COMPARED; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= columns; j++) {
            bool same = tolower((unsigned char)a[i]) == tolower((unsigned char)b[j - 1]);
            size_t best = CG_MIN(diagonal + !same, CG_MIN(row[j], row[j - 1]) + 1);
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row[columns];
}

void cg_suggestion_offer(cg_suggestion *suggestion, const char *name)
{
    size_t length = strlen(suggestion->typed);
    size_t distance = edit_distance(suggestion->typed, name);
    bool close =
        distance <= (length + 1) / 2 || (length > 2 && cg_find_any_case(name, suggestion->typed));
    if (close && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = name;
        suggestion->distance = distance;
    }
}

void cg_text_append_count(cg_text *text, uint64_t count)
{
    uint64_t unit = 1;
    while (count / unit >= 1000) {
        unit *= 1000;
    }
    cg_text_append(text, "%u", (unsigned)(count / unit));
    while ((unit /= 1000) > 0) {
        cg_text_append(text, ",%03u", (unsigned)(count / unit % 1000));
    }
}

bool cg_same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

void cg_text_append_field(cg_text *text, const char *label, const char *value)
{
    if (value) {
        cg_text_append(text, "%-19s  %s\n", label, value);
    }
}
