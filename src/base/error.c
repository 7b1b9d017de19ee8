#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void cg_make_printable(char *text)
{
    for (unsigned char *at = (unsigned char *)text; *at; at++) {
        /* U+202A to U+202E and U+2066 to U+2069 turn the direction of the text after them. */
        if (at[0] == 0xE2 && ((at[1] == 0x80 && at[2] >= 0xAA && at[2] <= 0xAE) ||
                              (at[1] == 0x81 && at[2] >= 0xA6 && at[2] <= 0xA9))) {
            at[0] = at[1] = at[2] = '?';
        } else if (at[0] == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0) {
            at[0] = at[1] = '?';
        } else if (*at < 0x20 || *at == 0x7F) {
            *at = '?';
        }
    }
}

CG_PRINTF(3, 0) static void set(cg_error *error, bool usage, const char *format, va_list arguments)
{
    error->usage = usage;
    vsnprintf(error->message, sizeof error->message, format, arguments);
    cg_make_printable(error->message);
}

bool cg_fail(cg_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set(error, false, format, arguments);
    va_end(arguments);
    return false;
}

bool cg_fail_usage(cg_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set(error, true, format, arguments);
    va_end(arguments);
    return false;
}

bool cg_fail_within(cg_error *error, const char *format, ...)
{
    cg_error cause = *error;
    cg_error context;
    va_list arguments;
    va_start(arguments, format);
    set(&context, false, format, arguments);
    va_end(arguments);
    cg_fail(error, "%s: %s", context.message, cause.message);
    error->usage = cause.usage;
    return false;
}
