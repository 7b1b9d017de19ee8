#include "kinds/flame/attributes.h"

#include "base/memory.h"

#include <stdarg.h>
#include <string.h>
#include <strings.h>

enum {
    EXACT_DIGITS = 15, /* a double holds any whole number of that many */
    LONGEST_SHOWN = 80,
    LONGEST_NOTE = 400,
    LONGEST_NOTES = 600
};

static const char separators[] = " ,\t\r\n";

const cg_tone_number cg_tone_numbers[] = {
    {"brightness", offsetof(cg_flame_tone, brightness), 0, 1e12},
    {"gamma_threshold", offsetof(cg_flame_tone, gamma_threshold), 0, 1000},
    {"vibrancy", offsetof(cg_flame_tone, vibrancy), 0, 100},
    {"highlight_power", offsetof(cg_flame_tone, highlight_power), -100, 100},
    {"filter", offsetof(cg_flame_tone, filter), 0, 10},
    {"estimator_radius", offsetof(cg_flame_tone, estimator_radius), 0, 50},
    {"estimator_minimum", offsetof(cg_flame_tone, estimator_minimum), 0, 50},
    {"estimator_curve", offsetof(cg_flame_tone, estimator_curve), 0.01, 100},
    {"quality", offsetof(cg_flame_tone, quality), 0.001, 1e7},
    {0},
};

const char *cg_attribute_find(const char *const *attributes, const char *name)
{
    for (; *attributes; attributes += 2) {
        if (strcasecmp(attributes[0], name) == 0) {
            return attributes[1];
        }
    }
    return NULL;
}

bool cg_attribute_is_among(const char *name, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(name, names[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* No formula passes, so the time that a flame takes to read is bounded by its size. */
static bool is_decimal(const char *word)
{
    for (const char *at = word; *at; at++) {
        bool signs = at == word || at[-1] == 'e' || at[-1] == 'E';
        if (!strchr(signs ? "0123456789.+-" : "0123456789.eE", *at)) {
            return false;
        }
    }
    return true;
}

/* Most of a pack is such numbers, and one division of two exact doubles rounds them correctly. */
static bool read_short_decimal(double *out, const char *text, size_t length)
{
    double whole = 0;
    double divisor = 1;
    int digits = 0;
    bool in_fraction = false;
    for (size_t i = *text == '-'; i < length; i++) {
        if (text[i] == '.' && !in_fraction) {
            in_fraction = true;
        } else if (text[i] < '0' || text[i] > '9' || ++digits > EXACT_DIGITS) {
            return false;
        } else {
            whole = 10 * whole + (text[i] - '0');
            divisor *= in_fraction ? 10 : 1;
        }
    }
    if (digits > 0) {
        *out = (*text == '-' ? 0 - whole : whole) / divisor;
    }
    return digits > 0;
}

static bool read_decimal(double *out, const char *text, size_t length, cg_error *error)
{
    if (read_short_decimal(out, text, length)) {
        return true;
    }
    char *word = memcpy(cg_alloc(length + 1, 1), text, length);
    bool ok = is_decimal(word) ? cg_number_parse_double(out, word, error)
                               : cg_fail_value(error, word, "is not a number");
    free(word);
    return ok;
}

bool cg_flame_numbers(double *out, int least, int most, const char *text, cg_error *error)
{
    int count = 0;
    const char *at = text + strspn(text, separators);
    for (; *at && count < most; at += strspn(at, separators)) {
        size_t length = strcspn(at, separators);
        if (!read_decimal(&out[count++], at, length, error)) {
            return false;
        }
        at += length;
    }
    if (*at) {
        return most == 1 ? cg_fail_value(error, text, "is not a number")
                         : cg_fail_value(error, text, "has more than %d numbers", most);
    }
    return count >= least ||
           (least == 1 ? cg_fail_value(error, text, "is not a number")
                       : cg_fail_value(error, text, "has fewer than %d numbers", least));
}

bool cg_attribute_is(const char *value, const char *other)
{
    double x = 0;
    double y = 0;
    cg_error unused;
    return strcasecmp(value, other) == 0 || (cg_flame_numbers(&x, 1, 1, value, &unused) &&
                                             cg_flame_numbers(&y, 1, 1, other, &unused) && x == y);
}

double cg_to_digits(double value, int digits)
{
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL);
}

int cg_attribute_shown(const char *text)
{
    int length = (int)strnlen(text, LONGEST_SHOWN);
    while (length > 0 && (text[length] & 0xC0) == 0x80) {
        length--;
    }
    return length;
}

void cg_flame_note(cg_text *notes, const char *format, ...)
{
    char note[LONGEST_NOTE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    const char *added = notes->length < LONGEST_NOTES ? note : "and more";
    if (!notes->chars || !strstr(notes->chars, added)) {
        cg_text_append(notes, "%s%s", notes->chars ? "; " : "", added);
    }
}
