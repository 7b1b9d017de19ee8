/* The cpu engine gives the reference's hits and colour sums. */
#include "engines/cpu/cpu_engine.h"

#include "base/memory.h"
#include "bench/flame_zoom.h"
#include "kinds/flame/engines/kernel.h"
#include "kinds/flame/engines/rules.h"
#include "support/games.h"

enum {
    WIDTH = 61,
    HEIGHT = 47,
    FUSE = 2,
    IN_3D = 1 << 16
};

static uint64_t state = 1;
static int terms_made; /* the variations are taken in turn */

static double between(double low, double high)
{
    return low + (high - low) * cg_random_unit(&state);
}

static bool one_in(int count)
{
    return cg_random_next(&state) % (uint64_t)count == 0;
}

static cg_affine any_affine(void)
{
    double n[6];
    for (size_t i = 0; i < CG_COUNT(n); i++) {
        n[i] = between(-1, 1);
    }
    return (cg_affine){n[0], n[1], n[2], n[3], n[4], n[5]};
}

static cg_flame_term next_term(cg_term_stage stage, bool is_3d)
{
    while (!is_3d && cg_variation_is_spatial(&cg_variations[terms_made % cg_variation_count])) {
        terms_made++;
    }
    cg_flame_term made = {.variation = &cg_variations[terms_made++ % cg_variation_count],
                          .stage = stage,
                          .weight = between(0.2, 1)};
    for (int i = 0; i < made.variation->parameter_count; i++) {
        made.parameters[i] = made.variation->parameters[i].usual + between(-0.5, 1.5);
    }
    return made;
}

static cg_flame_map any_map(bool has_xaos, bool is_3d)
{
    cg_flame_map map = cg_flame_map_default();
    map.weight = between(0.1, 1);
    map.color = between(0, 1);
    map.color_speed = between(-0.1, 1.1);
    map.opacity = one_in(3) ? between(0, 1) : 1;
    map.affine = any_affine();
    map.post = one_in(2) ? any_affine() : map.post;
    for (int i = 1; has_xaos && i < CG_FLAME_MAX_MAPS; i++) {
        map.xaos[i] = one_in(4) ? 0 : between(0, 2);
    }
    map.terms[map.term_count++] = next_term(CG_TERM_SUM, is_3d);
    while (map.term_count < 5 && !one_in(3)) {
        map.terms[map.term_count++] = next_term((cg_term_stage)(cg_random_next(&state) % 3), is_3d);
    }
    return map;
}

/* The bits of `features` give it xaos, a final map, Fractorium's dialect, and depth. */
static cg_system *any_flame(int map_count, unsigned features)
{
    cg_error error;
    cg_scene *scene = cg_scene_create(&cg_flame_kind);
    cg_flame_set_defaults(scene);
    cg_flame *flame = cg_flame_of(scene);
    for (int i = 0; i < map_count; i++) {
        cg_flame_map map = any_map(features & 1, features & IN_3D);
        assert_true(cg_flame_add_map(flame, &map, &error));
    }
    flame->has_final = features & 2;
    flame->final = flame->has_final ? any_map(false, features & IN_3D) : flame->final;
    flame->dialect = features & 4 ? CG_DIALECT_FRACTORIUM : CG_DIALECT_FLAM3;
    flame->rotate = between(0, 360);
    if (features & IN_3D) {
        cg_flame_give_depth(scene);
        flame->sight.pitch = between(20, 70);
        flame->sight.perspective = between(0, 0.3);
        flame->maps[0].depth = (cg_depth_terms){0.2, -0.3, 0.4, 0.1, -0.5, 0.25};
        scene->look.flame.is_solid = one_in(2);
        scene->look.flame.depth_cue = between(0, 1);
        scene->look.flame.depth_of_field = between(0, 1);
    }
    for (int i = 0; i < flame->color_count; i++) {
        uint64_t bits = cg_random_next(&state);
        flame->colors[i] = (cg_color){(uint8_t)bits, (uint8_t)(bits >> 8), (uint8_t)(bits >> 16)};
    }
    cg_system *system = cg_system_create(scene, &error);
    assert_non_null(system);
    cg_scene_destroy(scene);
    shorten_fuse(system, FUSE);
    return system;
}

static cg_plan *plan_for(const cg_system *system)
{
    cg_plan_request request = request_of(view_of("0", "0", "5"), WIDTH, HEIGHT);
    request.sampling = CG_SAMPLING_PLAIN;
    request.seed = cg_random_next(&state);
    return plan_of(system, &request);
}

/* A step, then `skipped` steps left out, and then `points`, if need be in runs that begin and end
 * within a block and on its edges. */
static cg_histogram draw(cg_engine *engine, const cg_plan *plan, uint64_t skipped, uint64_t points,
                         bool unevenly)
{
    static const uint64_t runs[] = {1, CG_BLOCK - 1, CG_BLOCK + 7, CG_WALKERS - 2 * CG_BLOCK, 5000};
    cg_error error;
    cg_histogram histogram;
    assert_true(cg_engine_start(engine, NULL, plan, &error));
    cg_engine_run(engine, CG_WALKERS);
    cg_engine_skip(engine, skipped * CG_WALKERS);
    for (size_t i = 0; unevenly && i < CG_COUNT(runs); i++) {
        cg_engine_run(engine, runs[i]);
        points -= runs[i];
    }
    cg_engine_run(engine, points);
    assert_true(cg_histogram_init(&histogram, engine, plan->width, plan->height, &error));
    cg_engine_read(engine, &histogram);
    return histogram;
}

/* Takes the system and the plan, and returns the hits. */
static uint64_t compare_in(cg_system *system, cg_plan *plan, uint64_t skipped, uint64_t points)
{
    cg_engine *reference = cg_reference_engine_create();
    cg_histogram expected = draw(reference, plan, skipped, points, false);
    for (int set = 0; cg_cpu_instruction_set(set); set++) {
        for (int threads = 1; threads <= 3; threads += 2) {
            cg_engine *engine = cg_cpu_engine_create(threads, set);
            cg_histogram actual = draw(engine, plan, skipped, points, (threads / 2 + set) % 2);
            assert_same_histogram(&actual, &expected);
            cg_histogram_free(&actual);
            cg_engine_destroy(engine);
        }
    }
    uint64_t hits = cg_histogram_total(&expected);
    cg_histogram_free(&expected);
    cg_engine_destroy(reference);
    cg_plan_destroy(plan);
    cg_system_destroy(system);
    return hits;
}

static uint64_t compare_engines(cg_system *system, uint64_t skipped, uint64_t points)
{
    return compare_in(system, plan_for(system), skipped, points);
}

TEST(random_flames_through_pieces)
{
    int through_pieces = 0;
    for (unsigned i = 0; i < 8; i++) {
        cg_system *system = any_flame(2 + (int)i % 3, i);
        cg_plan_request request = request_of(cg_flame_typical_view(system, 1e4, i), WIDTH, HEIGHT);
        cg_plan *plan = plan_of(system, &request);
        bool has_pieces = plan->draw_points > 0;
        through_pieces += compare_in(system, plan, 0, CG_WALKERS + 7000) > 1000 && has_pieces;
    }
    assert_true(through_pieces >= 4);
}

TEST(random_flames_with_every_variation)
{
    static const int map_counts[] = {1, 2, 3, 4, 5, 7, 8, 16, 24, 25, 40};
    terms_made = 0;
    for (unsigned i = 0; i < CG_COUNT(map_counts) || terms_made < 3 * cg_variation_count; i++) {
        cg_system *system = any_flame(map_counts[i % CG_COUNT(map_counts)], i);
        assert_true(compare_engines(system, 0, 2 * CG_WALKERS + 77) > 1000);
    }
}

TEST(random_3d_flames_with_every_variation_of_depth)
{
    terms_made = (int)(cg_variation_find("bubble") - cg_variations);
    for (unsigned i = 0; i < 2 || terms_made < cg_variation_count; i++) {
        cg_system *system = any_flame(12, IN_3D | i);
        cg_plan_request request = request_of(cg_system_fit(system, 1), WIDTH, HEIGHT);
        request.sampling = CG_SAMPLING_PLAIN;
        assert_true(compare_in(system, plan_of(system, &request), 0, CG_WALKERS + 7000) > 1000);
    }
}

TEST(a_flame_with_the_most_maps)
{
    assert_true(compare_engines(any_flame(CG_FLAME_MAX_MAPS, 1), 0, 2ULL * CG_WALKERS) > 1000);
}

/* The uneven runs end within the first step of the new life. */
TEST(across_the_end_of_a_life)
{
    assert_true(compare_engines(any_flame(5, 3), CG_FLAME_LIFE_STEPS - 2, 3ULL * CG_WALKERS) >
                1000);
}

TEST(when_every_point_hits_one_pixel)
{
    cg_system *system = system_of("xform = linear=1 coefs=0,0,0,0,1,1 color=0;"
                                  "xform = linear=1 coefs=0,0,0,0,1,1 color=1;"
                                  "colors = 0 #ffffff #ff01fe");
    shorten_fuse(system, FUSE);
    assert_int_equal(compare_engines(system, 0, 300001), 300001 + CG_WALKERS);
}

TEST(a_used_engine_draws_as_a_new_one)
{
    cg_system *systems[] = {any_flame(3, 3), system_of("xform = linear=1 coefs=0,0,0,0,1,1")};
    shorten_fuse(systems[1], FUSE);
    cg_engine *used = cg_cpu_engine_create(2, 0);
    for (int i = 0; i < 5; i++) { /* another seed each time, and another flame every other */
        cg_plan *plan = plan_for(systems[i / 2 % 2]);
        cg_engine *fresh = cg_cpu_engine_create(1, 0);
        cg_histogram expected = draw(fresh, plan, 0, 1000, false);
        for (int again = 0; again < 2; again++) {
            cg_histogram actual = draw(used, plan, 0, 1000, false);
            assert_same_histogram(&actual, &expected);
            cg_histogram_free(&actual);
        }
        cg_histogram_free(&expected);
        cg_engine_destroy(fresh);
        cg_plan_destroy(plan);
    }
    cg_engine_destroy(used);
    cg_system_destroy(systems[0]);
    cg_system_destroy(systems[1]);
}

TEST(tiles_equal_the_whole)
{
    static const cg_pixel_box boxes[] = {{0, 0, 30, 20}, {30, 0, 31, 20}, {17, 19, 29, 28}};
    cg_system *system =
        system_of("xform = gaussian_blur=1.5 color=0; xform = julia=1 color=1;"
                  "final = linear=1 swirl=0.2; camera = center=0,0 span=5 rotate=30");
    shorten_fuse(system, FUSE);
    cg_plan *plan = plan_for(system);
    cg_engine *engines[] = {cg_reference_engine_create(), cg_cpu_engine_create(3, 0)};
    cg_histogram whole = draw(engines[0], plan, 0, 50000, false);
    for (size_t i = 0; i < 2 * CG_COUNT(boxes); i++) {
        const cg_pixel_box *box = &boxes[i / 2];
        cg_plan *part = cg_flame_kind.plan_tile(system, plan, box, plan->seed + i, 0);
        cg_histogram tile = draw(engines[i % 2], part, 0, 50000, true);
        assert_true(cg_histogram_total(&tile) > 100);
        for (size_t row = 0; row < (size_t)box->height; row++) {
            size_t ours = row * box->width;
            size_t theirs = (box->y + row) * WIDTH + box->x;
            size_t bytes = box->width * sizeof(uint64_t);
            assert_memory_equal(tile.hits + ours, whole.hits + theirs, bytes);
            assert_memory_equal(tile.color_sums + 3 * ours, whole.color_sums + 3 * theirs,
                                3 * bytes);
        }
        cg_histogram_free(&tile);
        cg_plan_destroy(part);
    }
    cg_histogram_free(&whole);
    cg_engine_destroy(engines[0]);
    cg_engine_destroy(engines[1]);
    cg_plan_destroy(plan);
    cg_system_destroy(system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_flames_with_every_variation),
        cmocka_unit_test(random_flames_through_pieces),
        cmocka_unit_test(random_3d_flames_with_every_variation_of_depth),
        cmocka_unit_test(a_flame_with_the_most_maps),
        cmocka_unit_test(across_the_end_of_a_life),
        cmocka_unit_test(when_every_point_hits_one_pixel),
        cmocka_unit_test(a_used_engine_draws_as_a_new_one),
        cmocka_unit_test(tiles_equal_the_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
