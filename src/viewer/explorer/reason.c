#include "viewer/explorer/reason.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/path.h"

#include <string.h>

static const char *after(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0 ? text + strlen(start) : NULL;
}

/* What follows the file's name at the start of `text`, however its folder is spelt; or NULL. */
static const char *after_file(const char *text, const char *path)
{
    if (after(text, path)) {
        return after(text, path);
    }
    char *lead = cg_copy_text(text);
    const char *rest = NULL;
    size_t length = strstr(text, ": ") ? (size_t)(strstr(text, ": ") - text) : 0;
    for (size_t end = length; end > 0 && !rest; end--) {
        lead[end] = '\0';
        rest = strcmp(cg_base_name(lead), cg_base_name(path)) == 0 ? text + end : NULL;
    }
    free(lead);
    return rest;
}

/* Moves a leading "entry 'x': " to the place. Returns the rest. */
static const char *take_entry(const char *cause, const char *known, cg_text *place)
{
    const char *name = after(cause, "entry '");
    const char *end = name && known ? after(name, known) : NULL;
    if (end && after(end, "': ")) {
        return after(end, "': ");
    }
    end = name ? strstr(name, "': ") : NULL;
    if (!end) {
        return cause;
    }
    cg_text_append(place, "%sentry '%.*s'", place->length ? ", " : "", (int)(end - name), name);
    return after(end, "': ");
}

cg_error cg_reason_first(const char *message, const char *path, const char *known_entry)
{
    char *printable = cg_copy_text(path ? path : "");
    cg_make_printable(printable);
    const char *name = cg_base_name(printable);
    const char *quoted = after(message, "cannot read '");
    const char *rest = *name ? after_file(quoted ? quoted : message, printable) : NULL;
    rest = rest && quoted ? after(rest, "'") : rest;
    size_t line = rest && rest[0] == ':' ? strspn(rest + 1, "0123456789") : 0;
    line += line > 0;
    const char *cause = rest ? after(rest + line, ": ") : NULL;

    cg_text place = {0};
    if (cause) {
        cg_text_append(&place, "%s%.*s", name, (int)line, rest);
    }
    cause = take_entry(cause ? cause : message, known_entry, &place);
    cg_error result;
    if (place.length) {
        cg_fail(&result, "%s (%s)", cause, place.chars);
    } else if (rest && *rest == ' ') { /* the file is the subject of a sentence */
        cg_fail(&result, "%s%s", name, rest);
    } else {
        cg_fail(&result, "%s", cause);
    }
    free(place.chars);
    free(printable);
    return result;
}
