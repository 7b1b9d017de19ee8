#include "kinds/flame/map_blend.h"

#include "base/memory.h"
#include "base/text.h"
#include "kinds/affine/blend.h"
#include "kinds/flame/parameter_role.h"

/* These add something that their weight does not scale, so they cannot fade out. */
static const char *const unweighted_variations[] = {"circlecrop", "gaussian", "lazysusan",
                                                    "flatten",    "rotate_x", "rotate_y"};

/* One stage of a map. */
typedef struct {
    const cg_flame_term *terms[CG_FLAME_MAX_TERMS];
    const cg_flame_term *partners[CG_FLAME_MAX_TERMS]; /* in the other map; or NULL */
    int count;
    double total; /* of the weights' sizes */
} term_list;

/* The same stage of two maps. */
typedef struct {
    term_list from, to;
    bool is_sum; /* its terms add up, so their order is free; otherwise each replaces the point */
    bool fades;  /* the terms with no partner fade out and in; otherwise the first map's stay */
    bool joins;
} stage_pair;

/* Whether one term can stand for both. A parameter that is not 0 by default is a size or an
 * exponent, and must not pass through 0. */
static bool are_alike(const cg_flame_term *first, const cg_flame_term *second)
{
    const cg_variation *variation = first->variation;
    bool alike = variation == second->variation;
    for (int i = 0; alike && i < variation->parameter_count; i++) {
        double a = first->parameters[i];
        double b = second->parameters[i];
        alike = cg_parameter_role_of(variation, i) != CG_PARAMETER_AMOUNT
                    ? a == b
                    : a * b >= 0 || variation->parameters[i].usual == 0;
    }
    return alike;
}

static term_list list_terms(const cg_flame_map *map, cg_term_stage stage, bool *is_sum)
{
    term_list list = {0};
    for (const cg_flame_term *term = map->terms; term < map->terms + map->term_count; term++) {
        if (term->stage == stage) {
            list.terms[list.count++] = term;
            list.total += fabs(term->weight);
            *is_sum &= stage == CG_TERM_SUM || term->variation->is_source;
        }
    }
    return list;
}

/* Gives the number of pairs. */
static int find_partners(stage_pair *pair)
{
    int found = 0;
    for (int i = 0; i < pair->from.count; i++) {
        for (int k = 0; k < pair->to.count && !pair->from.partners[i]; k++) {
            if (!pair->to.partners[k] && (pair->is_sum || i == k) &&
                are_alike(pair->from.terms[i], pair->to.terms[k])) {
                pair->from.partners[i] = pair->to.terms[k];
                pair->to.partners[k] = pair->from.terms[i];
                found++;
            }
        }
    }
    return found;
}

static bool can_fade(const term_list *list)
{
    for (int i = 0; i < list->count; i++) {
        if (!list->partners[i] &&
            cg_is_among(list->terms[i]->variation->name, unweighted_variations,
                        CG_COUNT(unweighted_variations))) {
            return false;
        }
    }
    return true;
}

/* `room` is for the terms that only `to` has, and is lessened by them. */
static stage_pair pair_stage(const cg_flame_map *from, const cg_flame_map *to, cg_term_stage stage,
                             int *room)
{
    stage_pair pair = {.is_sum = true};
    pair.from = list_terms(from, stage, &pair.is_sum);
    pair.to = list_terms(to, stage, &pair.is_sum);
    int paired = find_partners(&pair);
    int added = pair.to.count - paired;
    pair.fades = pair.is_sum && added <= *room && can_fade(&pair.from) && can_fade(&pair.to);
    *room -= pair.fades ? added : 0;
    pair.joins = pair.fades || (paired == pair.from.count && added == 0);
    for (int i = 0; i < pair.from.count; i++) {
        const cg_flame_term *partner = pair.from.partners[i];
        pair.joins &= !partner || partner->weight * pair.from.terms[i]->weight > 0;
    }
    return pair;
}

static void add_term(cg_flame_map *map, cg_flame_term term, double weight)
{
    term.weight = weight;
    if (weight != 0) {
        map->terms[map->term_count++] = term;
    }
}

/* A sum's total weight changes by equal factors, as the matrices' scales do. So does the product of
 * them all, and a map that shrinks the plane at both ends does not blow it up between them. */
static void mix_stage(cg_flame_map *map, const stage_pair *pair, double share)
{
    double total = cg_mix_by_factors(pair->from.total, pair->to.total, share);
    bool rescales = pair->is_sum && pair->from.total > 0 && pair->to.total > 0;
    double from_scale = rescales ? total / pair->from.total : 1;
    double to_scale = rescales ? total / pair->to.total : 1;
    for (int i = 0; i < pair->from.count; i++) {
        cg_flame_term term = *pair->from.terms[i];
        const cg_flame_term *partner = pair->from.partners[i];
        double first = from_scale * term.weight;
        double last = pair->fades ? 0 : first;
        if (partner) {
            last = copysign(to_scale * partner->weight, first);
            for (int k = 0; k < term.variation->parameter_count; k++) {
                term.parameters[k] = cg_mix(term.parameters[k], partner->parameters[k], share);
            }
        }
        add_term(map, term,
                 pair->is_sum ? cg_mix(first, last, share) : cg_mix_by_factors(first, last, share));
    }
    for (int i = 0; pair->fades && i < pair->to.count; i++) {
        if (!pair->to.partners[i]) {
            add_term(map, *pair->to.terms[i], share * to_scale * pair->to.terms[i]->weight);
        }
    }
}

bool cg_flame_maps_join(const cg_flame_map *from, const cg_flame_map *to)
{
    bool joins = cg_affine_same_hand(&from->affine, &to->affine) &&
                 cg_affine_same_hand(&from->post, &to->post);
    int room = CG_FLAME_MAX_TERMS - from->term_count;
    for (cg_term_stage stage = CG_TERM_PRE; joins && stage <= CG_TERM_POST; stage++) {
        joins = pair_stage(from, to, stage, &room).joins;
    }
    return joins;
}

static cg_depth_terms mix_depths(const cg_depth_terms *a, const cg_depth_terms *b, double share)
{
    return (cg_depth_terms){
        cg_mix(a->x_by_z, b->x_by_z, share),     cg_mix(a->y_by_z, b->y_by_z, share),
        cg_mix(a->z_by_x, b->z_by_x, share),     cg_mix(a->z_by_y, b->z_by_y, share),
        cg_mix(a->z_growth, b->z_growth, share), cg_mix(a->z_shift, b->z_shift, share)};
}

cg_flame_map cg_flame_map_mix(const cg_flame_map *from, const cg_flame_map *to, double share)
{
    cg_flame_map map = *from;
    map.color = cg_mix(from->color, to->color, share);
    map.color_speed = cg_mix(from->color_speed, to->color_speed, share);
    map.opacity = cg_mix(from->opacity, to->opacity, share);
    map.affine = cg_affine_mix(&from->affine, &to->affine, share);
    map.post = cg_affine_mix(&from->post, &to->post, share);
    map.depth = mix_depths(&from->depth, &to->depth, share);
    map.term_count = 0;
    int room = CG_FLAME_MAX_TERMS - from->term_count;
    for (cg_term_stage stage = CG_TERM_PRE; stage <= CG_TERM_POST; stage++) {
        stage_pair pair = pair_stage(from, to, stage, &room);
        mix_stage(&map, &pair, share);
    }
    return map;
}

double cg_flame_maps_difference(const cg_flame_map *first, const cg_flame_map *second)
{
    stage_pair pair = pair_stage(first, second, CG_TERM_SUM, &(int){0});
    double common = 0;
    for (int i = 0; i < pair.from.count; i++) {
        if (pair.from.partners[i]) {
            common += fmin(fabs(pair.from.terms[i]->weight) / pair.from.total,
                           fabs(pair.from.partners[i]->weight) / pair.to.total);
        }
    }
    return 1 - common;
}
