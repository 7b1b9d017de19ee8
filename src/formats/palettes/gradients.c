/* NAME { gradient: title="..." index=I color=C ... opacity: ... }. The indices lie on a ring of
 * 400, and a colour is red + 256 green + 65536 blue. */
#include "base/memory.h"
#include "formats/palettes/readers.h"
#include "kinds/flame/colors.h"
#include "scene/values.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

enum {
    RING = 400,
    COLORS = 256
};

static const char blanks[] = " \t\n";

typedef struct {
    char *name;
    bool is_set[RING];
    cg_color points[RING];
    int index; /* that awaits its colour, or -1 */
    bool in_gradient, has_point;
} gradient;

static bool read_whole(long long *out, const char *text, cg_error *error)
{
    char *end = NULL;
    errno = 0;
    *out = strtoll(text, &end, 10);
    return (*text && !*end && !errno) || cg_fail_value(error, text, "is not a whole number");
}

static bool read_pair(gradient *own, const char *key, const char *value, cg_error *error)
{
    bool is_index = strcasecmp(key, "index") == 0;
    long long number = 0;
    if (strcasecmp(key, "title") == 0 && *value) {
        free(own->name);
        own->name = cg_copy_text(value);
    }
    if (!is_index && strcasecmp(key, "color") != 0) {
        return true;
    }
    if (!read_whole(&number, value, error)) {
        return cg_fail_within(error, "%s", key);
    }
    if (is_index != (own->index < 0)) {
        return cg_fail(error, is_index ? "an index has no color" : "a color has no index");
    }
    if (is_index) {
        own->index = (int)((number % RING + RING) % RING);
        return true;
    }
    uint32_t bgr = (uint32_t)number;
    own->points[own->index] = (cg_color){(uint8_t)bgr, (uint8_t)(bgr >> 8), (uint8_t)(bgr >> 16)};
    own->has_point = own->is_set[own->index] = true;
    own->index = -1;
    return true;
}

/* Moves past one word, which may hold a quoted part. For the caller to free. */
static char *take_word(const char **at)
{
    size_t length = strcspn(*at, " \t\n\"};{");
    const char *quoted = (*at)[length] == '"' ? *at + length + 1 : *at + length;
    size_t more = quoted > *at + length ? strcspn(quoted, "\"\n") : 0;
    char *word = cg_format("%.*s%.*s", (int)length, *at, (int)more, quoted);
    *at = quoted + more + (quoted > *at + length && quoted[more] == '"');
    return word;
}

static const char *skip_comments(const char *at)
{
    while (*(at += strspn(at, blanks)) == ';') {
        at += strcspn(at, "\n");
    }
    return at;
}

/* From after its opening brace to the next brace, even after a fault. */
static bool read_body(gradient *own, const char **at, cg_error *error)
{
    bool ok = true;
    while (*(*at = skip_comments(*at)) && **at != '}' && **at != '{') {
        char *word = take_word(at);
        const char *value = cg_cut_at(word, '=');
        if (!value && strchr(word, ':')) {
            own->in_gradient = strcasecmp(word, "gradient:") == 0;
        }
        ok = ok && (!value || !own->in_gradient || read_pair(own, word, value, error));
        free(word);
    }
    return ok && (**at == '}' || cg_fail(error, "it has no closing brace")) &&
           (own->index < 0 || cg_fail(error, "an index has no color")) &&
           (own->has_point || cg_fail(error, "it has no color"));
}

static cg_color color_at(const gradient *own, double place)
{
    int before = (int)place + RING;
    int after = before + 1;
    while (!own->is_set[before % RING]) {
        before--;
    }
    while (!own->is_set[after % RING]) {
        after++;
    }
    return cg_color_mix(own->points[before % RING], own->points[after % RING],
                        (place + RING - before) / (after - before));
}

/* The last line before the brace that is not blank. */
static char *name_before(const char *text, const char *brace)
{
    while (brace > text && strchr(blanks, brace[-1])) {
        brace--;
    }
    const char *start = brace;
    while (start > text && !strchr("\n}", start[-1])) {
        start--;
    }
    return cg_format("%.*s", (int)(brace - start), start);
}

bool cg_read_gradients(cg_palette_list *list, const char *text, cg_error *error)
{
    bool ok = true;
    int faulty = 0;
    for (const char *at = text; ok && *(at = skip_comments(at));) {
        if (*at != '{') {
            at += strcspn(at, "{\n");
            continue;
        }
        gradient own = {.name = name_before(text, at++), .index = -1, .in_gradient = true};
        text = at;
        cg_error cause;
        if (read_body(&own, &at, &cause)) {
            cg_color colors[COLORS];
            for (int i = 0; i < COLORS; i++) {
                colors[i] = color_at(&own, i * (RING - 1.0) / (COLORS - 1));
            }
            ok = cg_palette_list_add(list, own.name, colors, COLORS, error);
        } else {
            cg_palette_list_skip(list, own.name, &cause);
            ok = ++faulty < CG_MOST_FILED_PALETTES || cg_fail(error, "%s", list->warning);
        }
        free(own.name);
    }
    return ok;
}
