#include "cli/values.h"

#include "base/memory.h"
#include "base/text.h"
#include "render/export.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_SIDE = CG_MAX_SIDE,
    LARGEST_EXPONENT = 1 << 24 /* more than an argument has digits */
};

static const char DIGITS[] = "0123456789";

/* Reads all that follows a number's digits: nothing, or a power of ten. */
static bool read_exponent(const char *text, long *exponent)
{
    *exponent = 0;
    if (*text != 'e' && *text != 'E') {
        return *text == '\0';
    }
    const char *digits = text + 1 + (text[1] == '+' || text[1] == '-');
    if (!*digits || digits[strspn(digits, DIGITS)]) {
        return false;
    }
    long size = strtol(digits, NULL, 10);
    size = size < LARGEST_EXPONENT ? size : LARGEST_EXPONENT;
    *exponent = text[1] == '-' ? -size : size;
    return true;
}

static bool push_digit(uint64_t *value, int digit)
{
    return !__builtin_mul_overflow(*value, 10U, value) &&
           !__builtin_add_overflow(*value, (unsigned)digit, value);
}

/* Digit by digit, because a double holds only 53 bits. */
static bool read_count(const char *text, uint64_t *value)
{
    size_t whole = strspn(text, DIGITS);
    bool has_point = text[whole] == '.';
    size_t fraction = has_point ? strspn(text + whole + 1, DIGITS) : 0;
    const char *end = text + whole + has_point + fraction;
    long exponent = 0;
    if (whole + fraction == 0 || !read_exponent(end, &exponent)) {
        return false;
    }
    long places = (long)whole + exponent; /* digits still to come before the point */
    *value = 0;
    for (const char *at = text; at < end; at++) {
        if (*at != '.' && (places-- > 0 ? !push_digit(value, *at - '0') : *at != '0')) {
            return false;
        }
    }
    for (; places > 0 && *value; places--) {
        if (!push_digit(value, 0)) {
            return false;
        }
    }
    return true;
}

bool cg_parse_count(const char *text, uint64_t least, uint64_t most, uint64_t *count,
                    cg_error *error)
{
    uint64_t value = 0;
    if (!read_count(text, &value) || value < least || value > most) {
        return cg_fail_usage(error, "'%.80s' is not a whole number from %" PRIu64 " to %" PRIu64,
                             text, least, most);
    }
    *count = value;
    return true;
}

static bool read_side(const char *text, const char *end, int *side)
{
    long value = text + strspn(text, DIGITS) == end ? strtol(text, NULL, 10) : 0;
    if (value < 1 || value > LONGEST_SIDE) {
        return false;
    }
    *side = (int)value;
    return true;
}

bool cg_parse_size(const char *text, int *width, int *height, cg_error *error)
{
    const char *cross = strpbrk(text, "xX");
    if (cross && read_side(text, cross, width) &&
        read_side(cross + 1, text + strlen(text), height)) {
        return true;
    }
    return cg_fail_usage(error, "'%.80s' is not a size like 1920x1080, with sides from 1 to %d",
                         text, LONGEST_SIDE);
}

bool cg_parse_choice(const char *text, const char *const *names, int *index, cg_error *error)
{
    for (int i = 0; names[i]; i++) {
        if (strcasecmp(text, names[i]) == 0) {
            *index = i;
            return true;
        }
    }
    cg_suggestion nearest = {.typed = text};
    cg_text message = {0};
    cg_text_append(&message, "'%.80s' is not one of", text);
    for (int i = 0; names[i]; i++) {
        cg_suggestion_offer(&nearest, names[i]);
        cg_text_append(&message, "%s %s", i ? "," : "", names[i]);
    }
    if (nearest.best) {
        cg_text_append(&message, "; did you mean '%s'?", nearest.best);
    }
    cg_fail_usage(error, "%s", message.chars);
    free(message.chars);
    return false;
}
