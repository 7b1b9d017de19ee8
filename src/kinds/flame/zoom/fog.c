#include "kinds/flame/zoom/fog.h"

#include "base/memory.h"
#include "kinds/flame/zoom/collapse.h"

enum {
    MOST_FOG_PATHS = 256
};

void cg_fog_add(cg_level *level, cg_path *path)
{
    free(path->ranges);
    level->fog = cg_reserve(level->fog, &level->fog_capacity, level->fog_count + 1, sizeof *path);
    level->fog[level->fog_count++] =
        (cg_path){.maps = path->maps, .depth = path->depth, .weight = path->weight, .is_fog = true};
    level->fog_mass += path->weight;
}

void cg_fog_inherit(cg_level *level, const cg_level *above, uint64_t random)
{
    for (size_t i = 0; i < above->fog_count; i++) {
        const cg_path *path = &above->fog[i];
        double share = level->region.half.x / above->region.half.x * level->region.half.y /
                       above->region.half.y;
        cg_fog_add(level,
                   &(cg_path){.maps = cg_copy(path->maps, (size_t)path->depth, sizeof *path->maps),
                              .depth = path->depth,
                              .weight = path->weight * share});
    }
    /* Systematic resampling, which keeps the total. */
    double unit = level->fog_mass / MOST_FOG_PATHS;
    double reached = cg_random_unit(&random);
    size_t kept = 0;
    for (size_t i = 0; i < level->fog_count; i++) {
        double before = floor(reached);
        reached += level->fog[i].weight / unit;
        level->fog[i].weight = (floor(reached) - before) * unit;
        if (level->fog[i].weight > 0) {
            level->fog[kept++] = level->fog[i];
        } else {
            cg_path_free(&level->fog[i]);
        }
    }
    level->fog_count = kept;
}

void cg_fog_collapse(cg_level *level, cg_vector pixels)
{
    cg_collapsed even = {.piece.smear_count = 2,
                         .smears = {{.x = (float)pixels.x}, {.y = (float)pixels.y}},
                         .hits = CG_LANES};
    even.piece.polynomial[CG_PIECE_ORDER - 1][CG_PIECE_ORDER - 1][0] = (float)(pixels.x / 2);
    even.piece.polynomial[CG_PIECE_ORDER - 1][CG_PIECE_ORDER - 1][1] = (float)(pixels.y / 2);
    level->paths = cg_reserve(level->paths, &level->capacity, level->count + level->fog_count,
                              sizeof *level->paths);
    for (size_t i = 0; i < level->fog_count; i++) {
        even.outer_steps = level->fog[i].depth;
        level->fog[i].collapsed = cg_copy(&even, 1, sizeof even);
        level->paths[level->count++] = level->fog[i];
    }
    level->mass += level->fog_mass;
    level->fog_count = 0;
}
