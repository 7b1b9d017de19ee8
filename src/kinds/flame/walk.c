#include "kinds/flame/walk.h"

#include "base/memory.h"
#include "kinds/flame/colors.h"
#include "plan/choice.h"

static cg_transform rounded(const cg_affine *m)
{
    return (cg_transform){(float)m->a, (float)m->b, (float)m->c, (float)m->d,
                          (float)m->e, (float)m->f, 1,           0};
}

static cg_walk_map map_of(const cg_flame_map *map, cg_flame_dialect dialect)
{
    cg_walk_map made = {.affine = rounded(&map->affine),
                        .post = rounded(&map->post),
                        .x_row_z = (float)map->depth.x_by_z,
                        .y_row_z = (float)map->depth.y_by_z,
                        .z_row = {(float)map->depth.z_by_x, (float)map->depth.z_by_y,
                                  (float)(1 + map->depth.z_growth), (float)map->depth.z_shift},
                        .visibility = (float)map->opacity,
                        .is_fractorium = dialect == CG_DIALECT_FRACTORIUM};
    made.affine.color_scale = (float)(1 - map->color_speed);
    made.affine.color_offset = (float)(map->color * map->color_speed);
    cg_flame_term terms[CG_FLAME_MAX_TERMS];
    cg_flame_map_played_terms(map, terms);
    for (const cg_flame_term *term = terms; term < terms + map->term_count; term++) {
        cg_walk_term *out = &made.terms[made.term_count++];
        *out = (cg_walk_term){(int)(term->variation - cg_variations), term->stage,
                              .weight = (float)term->weight};
        for (int i = 0; i < term->variation->parameter_count; i++) {
            out->values[i] = (float)term->parameters[i];
        }
    }
    return made;
}

static bool has_xaos(const cg_flame *flame)
{
    for (int i = 0; i < flame->map_count * flame->map_count; i++) {
        if (flame->maps[i / flame->map_count].xaos[i % flame->map_count] != 1) {
            return true;
        }
    }
    return false;
}

static cg_choice choice_of(const cg_flame *flame)
{
    uint32_t bits = cg_choice_bits((size_t)flame->map_count);
    uint32_t rows = has_xaos(flame) ? 1U << cg_choice_bits((size_t)flame->map_count + 1) : 1;
    double *odds = cg_alloc((size_t)rows << bits, sizeof *odds);
    for (int row = 0; row < (int)rows && row <= flame->map_count; row++) {
        for (int next = 0; next < flame->map_count; next++) {
            odds[((size_t)row << bits) + next] =
                flame->maps[next].weight * (row > 0 ? flame->maps[row - 1].xaos[next] : 1);
        }
    }
    cg_choice choice = cg_choice_create(odds, rows, bits);
    free(odds);
    return choice;
}

cg_flame_walk *cg_flame_walk_create(const cg_scene *scene)
{
    static atomic_uint_fast64_t walks_made;
    const cg_flame *flame = cg_flame_of(scene);
    cg_flame_walk *walk = cg_alloc(1, sizeof *walk);
    atomic_init(&walk->users, 1);
    walk->id = atomic_fetch_add(&walks_made, 1) + 1;
    walk->choice = choice_of(flame);
    walk->map_count = flame->map_count;
    walk->maps = cg_alloc((size_t)flame->map_count + 1, sizeof *walk->maps);
    for (int i = 0; i < flame->map_count; i++) {
        walk->maps[i] = map_of(&flame->maps[i], flame->dialect);
        if (flame->dialect == CG_DIALECT_FLAM3 && flame->maps[i].opacity > 0) {
            walk->maps[i].visibility = (float)pow(10, log2(flame->maps[i].opacity));
        }
    }
    walk->has_final = flame->has_final;
    walk->is_3d = flame->sight.is_3d;
    if (flame->has_final) {
        walk->maps[flame->map_count] = map_of(&flame->final, flame->dialect);
    }
    for (int i = 0; i < CG_FLAME_RAMP; i++) {
        walk->ramp[i] = cg_flame_color_at(scene, (double)i / CG_FLAME_RAMP);
    }
    return walk;
}

cg_flame_walk *cg_flame_walk_retain(cg_flame_walk *walk)
{
    atomic_fetch_add(&walk->users, 1);
    return walk;
}

void cg_flame_walk_release(cg_flame_walk *walk)
{
    if (walk && atomic_fetch_sub(&walk->users, 1) == 1) {
        cg_choice_free(&walk->choice);
        free(walk->maps);
        free(walk);
    }
}
