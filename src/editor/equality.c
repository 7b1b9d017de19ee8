#include "editor/equality.h"

#include <string.h>

static bool same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool same_rule(const cg_rule *a, const cg_rule *b)
{
    return a->count == b->count &&
           (a->count == 0 || memcmp(a->offsets, b->offsets, a->count * sizeof(int)) == 0);
}

static bool same_map(const cg_scene_map *a, const cg_scene_map *b)
{
    bool same = a->weight == b->weight;
    for (int k = 0; same && k < 6; k++) {
        same = same_text(a->coefficients[k], b->coefficients[k]);
    }
    return same;
}

static bool same_data(const cg_scene_data *a, const cg_scene_data *b)
{
    return same_text(a->file, b->file) && same_text(a->column, b->column) &&
           same_text(a->corners, b->corners) && a->kmer == b->kmer;
}

bool cg_games_equal(const cg_scene *a, const cg_scene *b)
{
    bool same = a->polygon == b->polygon && a->pin_count == b->pin_count &&
                a->map_count == b->map_count && a->weight_count == b->weight_count &&
                same_text(a->ratio, b->ratio) && same_rule(&a->forbid, &b->forbid) &&
                same_rule(&a->forbid_after_repeat, &b->forbid_after_repeat) &&
                same_data(&a->data, &b->data);
    for (int i = 0; same && i < a->pin_count; i++) {
        same = same_text(a->pins[i].x, b->pins[i].x) && same_text(a->pins[i].y, b->pins[i].y);
    }
    for (int i = 0; same && i < a->weight_count; i++) {
        same = a->weights[i] == b->weights[i];
    }
    for (int i = 0; same && i < a->map_count; i++) {
        same = same_map(&a->maps[i], &b->maps[i]);
    }
    return same;
}

static bool same_colors(const cg_color *a, const cg_color *b, int count)
{
    return memcmp(a, b, count * sizeof *a) == 0;
}

bool cg_looks_equal(const cg_look *a, const cg_look *b)
{
    return a->coloring == b->coloring && a->exposure == b->exposure && a->gamma == b->gamma &&
           a->has_background == b->has_background &&
           (!a->has_background || same_colors(&a->background, &b->background, 1)) &&
           same_text(a->palette.name, b->palette.name) &&
           same_colors(&a->palette.background, &b->palette.background, 1) &&
           a->palette.stop_count == b->palette.stop_count &&
           same_colors(a->palette.stops, b->palette.stops, a->palette.stop_count);
}
