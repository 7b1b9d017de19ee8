#include "kinds/flame/invent/recipe.h"

#include "base/chance.h"
#include "base/memory.h"
#include "base/text.h"
#include "kinds/affine/invent/recipe.h"
#include "kinds/flame/map_text.h"

#include <string.h>

enum {
    MOST_WORDS = 32,
    DIGITS = 4
};

static const char *const placings[] = {"turn",      "scale",      "x",      "y",
                                       "then_turn", "then_scale", "then_x", "then_y"};

double cg_round_to_digits(double value, int digits)
{
    double power = pow(10, digits - 1 - floor(log10(fabs(value))));
    return fabs(value) > 1e-12 ? round(value * power) / power : 0;
}

cg_affine cg_affine_adjusted(const cg_affine *map, double degrees, double scale, cg_vector move)
{
    double c = scale * cos(degrees * M_PI / 180);
    double s = scale * sin(degrees * M_PI / 180);
    cg_affine turned = cg_affine_compose(map, &(cg_affine){c, -s, s, c, 0, 0});
    return (cg_affine){
        cg_round_to_digits(turned.a, DIGITS),        cg_round_to_digits(turned.b, DIGITS),
        cg_round_to_digits(turned.c, DIGITS),        cg_round_to_digits(turned.d, DIGITS),
        cg_round_to_digits(map->e + move.x, DIGITS), cg_round_to_digits(map->f + move.y, DIGITS)};
}

void cg_flame_set_frame(cg_flame *flame, cg_flame_frame frame)
{
    flame->center.x = cg_round_to_digits(frame.center.x, DIGITS + 2);
    flame->center.y = cg_round_to_digits(frame.center.y, DIGITS + 2);
    flame->span = cg_round_to_digits(frame.span, DIGITS);
    flame->rotate = frame.rotate;
}

/* One of the parts between `mark`s. It cuts `text` up. */
static char *pick(char *text, char mark, uint64_t *random)
{
    int count = 1;
    for (const char *at = text; *at; at++) {
        count += *at == mark;
    }
    for (int skipped = cg_random_below(random, count); skipped > 0; skipped--) {
        text = cg_cut_at(text, mark);
    }
    cg_cut_at(text, mark);
    return text;
}

static double draw_number(char *choices, uint64_t *random)
{
    char *range = pick(choices, '|', random);
    char *tilde = strchr(range, '~');
    if (tilde) {
        *tilde = ' ';
    }
    double ends[2] = {0};
    cg_error unused;
    cg_flame_numbers(ends, 1, 2, range, &unused);
    return tilde ? cg_round_to_digits(cg_random_between(random, ends[0], ends[1]), 3) : ends[0];
}

static size_t placing_named(const char *name)
{
    size_t index = 0;
    while (index < CG_COUNT(placings) && strcmp(placings[index], name) != 0) {
        index++;
    }
    return index;
}

static void draw_words(cg_flame_map *map, char *words, uint64_t *random)
{
    double placed[CG_COUNT(placings)] = {0, 1, 0, 0, 0, 1, 0, 0};
    char *attributes[2 * MOST_WORDS + 1] = {0};
    size_t used = 0;
    double number = 0;
    for (char *name = words, *rest; name && used + 1 < CG_COUNT(attributes); name = rest) {
        rest = cg_cut_at(name, ' ');
        char *value = cg_cut_at(name, '=');
        if (!value) {
            continue;
        }
        number = *value == '^' ? number : draw_number(value, random);
        if (placing_named(name) < CG_COUNT(placings)) {
            placed[placing_named(name)] = number;
        } else {
            attributes[used++] = name;
            attributes[used++] = cg_short_decimal(number, 6);
        }
    }
    cg_text notes = {0};
    cg_error unused;
    if (!cg_flame_map_read(map, (const char *const *)attributes, &notes, &unused) || notes.chars) {
        map->term_count = 0;
    }
    cg_affine *const affines[] = {&map->affine, &map->post};
    for (size_t i = 0; i < CG_COUNT(affines); i++) {
        const double *at = placed + 4 * i;
        *affines[i] = cg_affine_adjusted(&CG_IDENTITY, at[0], at[1], (cg_vector){at[2], at[3]});
    }
    for (size_t i = 1; i < used; i += 2) {
        free(attributes[i]);
    }
    free(notes.chars);
}

bool cg_flame_map_invent(cg_flame_map *map, const char *recipe, uint64_t *random)
{
    char *text = cg_copy_text(recipe);
    char *after_shared = cg_cut_at(text, ':');
    const char *chosen = pick(after_shared ? after_shared : text, '/', random);
    bool is_map = strchr(chosen, '=') != NULL;
    if (is_map) {
        char *words = cg_format("%s %s", after_shared ? text : "", chosen);
        *map = cg_flame_map_default();
        draw_words(map, words, random);
        free(words);
    }
    free(text);
    return is_map;
}
