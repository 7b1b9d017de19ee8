/* The maps in doubles are those that the walkers take, on every instruction set. */
#include "kinds/flame/system.h"

#include "base/memory.h"
#include "engines/cpu/cpu_engine.h"
#include "kinds/flame/engines/rules.h"
#include "support/games.h"

static cg_scene *flame_through(const cg_variation *variation)
{
    cg_scene *scene = scene_of(
        "xform = pre_linear=0.9 linear=0.1 post_linear=1.1 coefs=1.4,0.3,-0.4,1.2,0.45,-0.35");
    cg_flame_map *map = cg_flame_of(scene)->maps;
    cg_flame_term *added = &map->terms[map->term_count++];
    *added = (cg_flame_term){.variation = variation, .stage = CG_TERM_SUM, .weight = 0.8};
    for (int i = 0; i < variation->parameter_count; i++) {
        added->parameters[i] = variation->parameters[i].usual + 0.37 + 0.11 * (i % 4);
    }
    if (cg_variation_has_depth(variation) || cg_variation_is_spatial(variation)) {
        cg_flame_give_depth(scene);
        map->depth = (cg_depth_terms){.z_by_x = 0.5, .z_shift = 0.3};
    }
    return scene;
}

/* Only the random numbers that probing found are given, so a missed one shows. */
static int count_agreeing_lanes(const cg_flame_walk *walk, const cg_precise_map *map)
{
    static double chances[2 * CG_DRAWS_A_TERM][CG_LANES];
    cg_lanes start = {0};
    cg_flame_point expected[CG_LANES];
    for (uint32_t lane = 0; lane < CG_LANES; lane++) {
        uint32_t seed = scramble(lane + 1);
        vec2 place = cg_flame_random_place(~seed);
        start.x[lane] = place.x;
        start.y[lane] = place.y;
        expected[lane] = (cg_flame_point){place.x, place.y, 0, 0, 0};
        cg_flame_advance(&expected[lane], walk, seed);
        for (int i = 0; i < 2 * CG_DRAWS_A_TERM; i++) {
            chances[i][lane] = i < map->random_count
                                   ? uniform_of(seed, CG_DRAW_TERMS + map->randoms[i].draw)
                                   : 0.5;
        }
    }
    cg_lanes portable = start;
    cg_precise_kernel_portable(map, &chances[0][0], CG_LANES, &portable);
    for (int set = 0; cg_cpu_instruction_set(set); set++) {
        cg_lanes moved = start;
        cg_precise_kernel *kernel = CG_KERNEL_FOR(cg_precise_kernel, cg_cpu_instruction_set(set));
        kernel(map, &chances[0][0], CG_LANES, &moved);
        for (int lane = 0; lane < CG_LANES; lane++) {
            assert_true(isnan(portable.x[lane]) ? isnan(moved.x[lane])
                                                : moved.x[lane] == portable.x[lane] &&
                                                      moved.y[lane] == portable.y[lane]);
        }
    }
    int agreeing = 0;
    for (int lane = 0; lane < CG_LANES; lane++) {
        agreeing +=
            hypot(portable.x[lane] - expected[lane].x, portable.y[lane] - expected[lane].y) +
                fabs(portable.z[lane] - expected[lane].z) <
            1e-3 * (1 + hypot(portable.x[lane], portable.y[lane]));
    }
    return agreeing;
}

/* Floats may fall on the other side of a seam, or lose their digits at a pole. */
TEST(every_variation_agrees_with_its_floats)
{
    for (int i = 0; i < cg_variation_count; i++) {
        cg_scene *scene = flame_through(&cg_variations[i]);
        cg_flame_walk *walk = cg_flame_walk_create(scene);
        cg_precise_flame precise;
        cg_precise_flame_init(&precise, cg_flame_of(scene), walk);
        int agreeing = count_agreeing_lanes(walk, precise.maps);
        if (agreeing < CG_LANES - 3) {
            fail_msg("%s agrees on only %d lanes", cg_variations[i].name, agreeing);
        }
        cg_precise_flame_free(&precise);
        cg_flame_walk_release(walk);
        cg_scene_destroy(scene);
    }
}

TEST(probing_tells_blurs_from_branches)
{
    cg_system *system = system_of("xform = julian=1 julian_power=5 swirl=1 blur=1");
    const cg_precise_map *map = ((const cg_flame_system *)system)->precise.maps;
    int blurs = 0;
    assert_int_equal(map->random_count, 3);
    for (const cg_map_random *random = map->randoms; random < map->randoms + 3; random++) {
        blurs += random->is_continuous;
        for (int branch = 0; !random->is_continuous && branch < 5; branch++) {
            assert_near(random->branch_cells[branch], CG_BRANCH_CELLS / 5.0, 1);
        }
    }
    assert_int_equal(blurs, 2);
    cg_system_destroy(system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_variation_agrees_with_its_floats),
        cmocka_unit_test(probing_tells_blurs_from_branches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
