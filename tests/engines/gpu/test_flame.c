/* A flame on the gpu engine, and the statistical check of it. */
#include "engines/gpu/flame_program.h"

#include "base/memory.h"
#include "bench/flame_zoom.h"
#include "engines/gpu/gpu_engine.h"
#include "engines/validation/validate.h"
#include "support/games.h"

/* The first two maps have the same pre_ and post_ terms, in opposite orders. */
#define TANGLED(first_order)                                                                       \
    "xform = color=0 coefs=0.8,0.3,-0.3,0.8,0.5,0 " first_order " linear=0.7 julia=0.3 "           \
    "post_swirl=1.2 post_sinusoidal=1.5 chaos=1,3,0.5;"                                            \
    "xform = color=1 coefs=0.7,0,0,0.7,-0.4,0.6 pre_sinusoidal=1.5 pre_horseshoe=1 julia=0.5 "     \
    "linear=0.4 post_sinusoidal=1.5 post_swirl=1.2 opacity=0.8;"                                   \
    "xform = color=0.4 coefs=0.5,0,0,0.5,0,-0.7 pre_gaussian_blur=0.2 linear=1 chaos=1,0,1;"       \
    "final = color=0.8 color_speed=0.2 coefs=1,0,0,1,0.1,0 pre_eyefish=0.9 linear=1;"              \
    "camera = center=0,0 span=3.5 rotate=20; colors = 0 #ff2000 #20ff40 #0040ff"

static cg_headless *context;
static cg_engine *gpu;

static int open_gpu(void **fixture)
{
    (void)fixture;
    cg_error error;
    context = cg_headless_create(&error);
    gpu = context ? cg_gpu_engine_create(&error) : NULL;
    if (!gpu) {
        print_error("%s\n", error.message);
    }
    return !gpu;
}

static int close_gpu(void **fixture)
{
    (void)fixture;
    cg_engine_destroy(gpu);
    cg_headless_destroy(context);
    return 0;
}

static cg_engine_difference difference_from(const cg_trial *trial)
{
    cg_error error;
    cg_engine_difference difference;
    if (!cg_trial_compare_engine(trial, gpu, &difference, &error)) {
        fail_msg("%s", error.message);
    }
    assert_true(difference.is_statistical);
    return difference;
}

/* Whether the gpu engine passes when it plays `walk` in place of the trial's own. */
static bool passes_with(const cg_trial *trial, cg_flame_walk *own, cg_flame_walk walk)
{
    static uint64_t id = UINT64_MAX;
    cg_flame_walk kept = *own;
    *own = walk;
    own->id = id--;
    cg_engine_difference difference = difference_from(trial);
    *own = kept;
    print_message("%.3f apart, of %.3f allowed\n", difference.distance, difference.allowed);
    return cg_engine_difference_passes(&difference);
}

TEST(a_tangled_flame_passes_and_a_wrong_picture_of_it_fails)
{
    cg_error error;
    cg_system *system = system_of(TANGLED("pre_horseshoe=1 pre_sinusoidal=1.5"));
    cg_system *reordered = system_of(TANGLED("pre_sinusoidal=1.5 pre_horseshoe=1"));
    shorten_fuse(system, 8);
    shorten_fuse(reordered, 8);
    cg_plan_request request = request_of(view_of("0", "0", "3.5"), 53, 47);
    cg_trial *trial = cg_trial_create(system, &request, 400009, &error);
    assert_true(cg_trial_points_in_view(trial) > 200000);
    cg_flame_walk *walk = flame_walk_of(system);
    assert_true(passes_with(trial, walk, *walk));

    cg_flame_walk wrong = *walk;
    for (int i = 0; i < CG_FLAME_RAMP; i++) {
        wrong.ramp[i].b /= 2;
    }
    assert_false(passes_with(trial, walk, wrong));
    wrong = *walk;
    wrong.maps = cg_copy(walk->maps, (size_t)walk->map_count + 1, sizeof *walk->maps);
    wrong.maps[walk->map_count].post.e += 0.1F;
    assert_false(passes_with(trial, walk, wrong));
    free(wrong.maps);
    wrong.maps = flame_walk_of(reordered)->maps;
    assert_false(passes_with(trial, walk, wrong));
    cg_trial_destroy(trial);
    cg_system_destroy(reordered);
    cg_system_destroy(system);
}

/* The shallow view keeps the final map and the blur in floats, and the deep one has smears. */
TEST(pieces_pass_and_pieces_with_a_wrong_inner_map_fail)
{
    cg_system *system = system_of(
        "xform = color=0 coefs=0.6,0.2,-0.2,0.6,0.5,0 linear=0.7 spherical=0.2 chaos=1,3,0.5;"
        "xform = color=1 coefs=0.9,0,0,0.9,-0.4,0.6 gaussian_blur=0.01 julia=0.8;"
        "xform = color=0.4 coefs=0.5,0,0,0.5,0,-0.7 julia=0.3 sinusoidal=1 chaos=1,0,1;"
        "final = color=0.8 color_speed=0.2 eyefish=0.9; colors = 0 #ff2000 #20ff40 #0040ff");
    shorten_fuse(system, 24);
    cg_flame_walk *walk = flame_walk_of(system);
    for (int powers = 2; powers <= 8; powers += 6) {
        cg_error error;
        cg_plan_request request =
            request_of(cg_flame_typical_view(system, pow(10, powers), 1), 53, 47);
        cg_trial *trial = cg_trial_create(system, &request, 400009, &error);
        assert_true(cg_trial_points_in_view(trial) > 30000);
        assert_true(passes_with(trial, walk, *walk));
        if (powers == 2) {
            cg_flame_walk wrong = *walk;
            wrong.maps = cg_copy(walk->maps, (size_t)walk->map_count + 1, sizeof *walk->maps);
            wrong.maps[1].post.e += 0.1F;
            assert_false(passes_with(trial, walk, wrong));
            free(wrong.maps);
        }
        cg_trial_destroy(trial);
    }
    cg_system_destroy(system);
}

static cg_system *system_in_3d(bool is_solid)
{
    cg_error error;
    cg_scene *scene = scene_of(
        "xform = color=0 coefs=0.6,0.2,-0.2,0.6,0.5,0 z_coefs=0.2,0,0,0.1,-0.4,0.3 linear=1;"
        "xform = color=1 coefs=0.9,0,0,0.9,-0.4,0.6 bubble=0.8 post_rotate_x=0.4;"
        "xform = color=0.5 julia3d=0.7; final = linear=1 zcone=0.2; colors = 0 #ff2000 #0040ff;"
        "camera = span=3; camera-3d = center=0,0,0.3 yaw=20 pitch=50 perspective=0.3 shift=0.1,0");
    scene->look.flame.is_solid = is_solid;
    scene->look.flame.depth_cue = 0.8;
    scene->look.flame.depth_of_field = 2;
    cg_system *system = cg_system_create(scene, &error);
    cg_scene_destroy(scene);
    shorten_fuse(system, 12);
    return system;
}

static void assert_folds_as_it_reads(int width, int height)
{
    size_t count = 4 * (size_t)width * height;
    float *read = cg_alloc(2 * count, sizeof *read);
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA32F, width, height);
    cg_engine_fold(gpu, texture);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, read + count);
    glDeleteTextures(1, &texture);
    cg_engine_read_density(gpu, read);
    assert_memory_equal(read, read + count, count * sizeof *read);
    free(read);
}

/* The wrong picture is moved along the line of sight, so only its depths and their cue differ. */
TEST(a_glow_and_a_solid_pass_and_fail_at_a_wrong_depth)
{
    for (int is_solid = 0; is_solid < 2; is_solid++) {
        cg_error error;
        cg_system *system = system_in_3d(is_solid);
        cg_plan_request request = request_of(cg_system_fit(system, 1), 101, 97);
        request.view.sight.pitch = request.view.sight.perspective = 0;
        for (int is_tilted = 0; is_tilted < 2; is_tilted++) {
            cg_trial *trial = cg_trial_create(system, &request, 300007, &error);
            assert_true(cg_trial_points_in_view(trial) > 200000);
            cg_flame_walk *walk = flame_walk_of(system);
            assert_true(passes_with(trial, walk, *walk));
            assert_folds_as_it_reads(request.width, request.height);
            if (!is_tilted) {
                cg_flame_walk wrong = *walk;
                wrong.maps = cg_copy(walk->maps, (size_t)walk->map_count + 1, sizeof *walk->maps);
                wrong.maps[walk->map_count].z_row[3] -= is_solid ? 0.1F : 1.5F;
                assert_false(passes_with(trial, walk, wrong));
                free(wrong.maps);
            }
            cg_trial_destroy(trial);
            request.view = cg_system_fit(system, 1);
        }
        cg_system_destroy(system);
    }
}

/* These share a shader. `validate` tries them all. */
TEST(the_first_variations_pass_their_trials)
{
    for (int i = 0; i < 16; i++) {
        cg_error error;
        cg_trial *trial = cg_trial_create_variation(i, false, &error);
        assert_true(cg_trial_points_in_view(trial) > cg_trial_points(trial) / 10);
        cg_engine_difference difference = difference_from(trial);
        assert_between(difference.distance, 0, 0.005);
        assert_true(cg_engine_difference_passes(&difference));
        cg_trial_destroy(trial);
    }
}

/* Every word wraps and every field carries many times. */
TEST(overflowing_counters_are_exact_when_read_and_when_folded)
{
    const uint64_t points = 1000003;
    const uint64_t expected[] = {points, 255 * points, 254 * points, 131 * points};
    cg_histogram histogram = play_scene(
        gpu, "xform = linear=1 coefs=0,0,0,0,0.5,0; colors = 0 #fffe83 #fffe83", 2, 1, points);
    float folded[2][4];
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA32F, 2, 1);
    cg_engine_fold(gpu, texture);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, folded);
    glDeleteTextures(1, &texture);
    for (int i = 0; i < 4; i++) {
        assert_int_equal(i ? histogram.color_sums[2 + i] : histogram.hits[1], expected[i]);
        assert_int_equal(i ? histogram.color_sums[i - 1] : histogram.hits[0], 0);
        assert_near(folded[1][i], (float)expected[i], 0);
        assert_near(folded[0][i], 0, 0);
    }
    assert_int_equal(glGetError(), GL_NO_ERROR);
    cg_histogram_free(&histogram);
}

static bool share_a_shader(const char *first, const char *second)
{
    cg_flame_program programs[2];
    for (int i = 0; i < 2; i++) {
        cg_error error;
        cg_system *system = system_of(i ? second : first);
        assert_true(cg_flame_program_write(
            &programs[i], &(cg_flame_view){.walk = flame_walk_of(system)}, &error));
        cg_system_destroy(system);
    }
    bool same = strcmp(programs[0].appendix, programs[1].appendix) == 0;
    cg_flame_program_free(&programs[0]);
    cg_flame_program_free(&programs[1]);
    return same;
}

TEST(only_the_structure_is_compiled)
{
    const char *flame = "xform = linear=0.5; xform = julian=1 julian_power=3";
    assert_true(share_a_shader(flame, "xform = linear=0.2 julian=2 julian_power=5 opacity=0.5;"
                                      "xform = julian=1 coefs=1,2,3,4,5,6 chaos=2,1,0;"
                                      "xform = linear=1 weight=3; dialect = fractorium"));
    assert_false(share_a_shader(flame, "xform = linear=0.5; xform = juliascope=1"));
    assert_false(share_a_shader(flame, "xform = linear=0.5 pre_julian=1"));
    assert_false(share_a_shader(flame, "xform = linear=0.5 julian=1; final = linear=1"));
}

/* Map n has one term, which no other map has. */
static cg_system *flame_with_slots(int count)
{
    cg_error error;
    cg_scene *scene = scene_of("xform = post_linear=1");
    for (int i = 0; i < count - 1; i++) {
        cg_flame_map map = cg_flame_map_default();
        map.terms[map.term_count++] = (cg_flame_term){.variation = &cg_variations[i / 2],
                                                      .stage = i % 2 ? CG_TERM_PRE : CG_TERM_SUM,
                                                      .weight = 1};
        assert_true(cg_flame_add_map(cg_flame_of(scene), &map, &error));
    }
    cg_system *system = cg_system_create(scene, &error);
    assert_non_null(system);
    cg_scene_destroy(scene);
    return system;
}

TEST(too_many_slots_are_refused_and_the_engine_goes_on)
{
    cg_error error;
    cg_flame_program program;
    cg_system *system = flame_with_slots(CG_FLAME_MOST_SLOTS);
    assert_true(
        cg_flame_program_write(&program, &(cg_flame_view){.walk = flame_walk_of(system)}, &error));
    cg_flame_program_free(&program);
    cg_system_destroy(system);

    system = flame_with_slots(CG_FLAME_MOST_SLOTS + 1);
    cg_plan_request request = request_of(view_of("0", "0", "1"), 1, 1);
    cg_plan *plan = plan_of(system, &request);
    assert_false(cg_engine_start(gpu, NULL, plan, &error));
    assert_contains(error.message, "more than 160 different variations");
    cg_plan_destroy(plan);
    cg_system_destroy(system);

    cg_histogram histogram = play_scene(gpu, "xform = linear=0.1", 1, 1, 1000);
    assert_int_equal(histogram.hits[0], 1000);
    cg_histogram_free(&histogram);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tangled_flame_passes_and_a_wrong_picture_of_it_fails),
        cmocka_unit_test(pieces_pass_and_pieces_with_a_wrong_inner_map_fail),
        cmocka_unit_test(a_glow_and_a_solid_pass_and_fail_at_a_wrong_depth),
        cmocka_unit_test(the_first_variations_pass_their_trials),
        cmocka_unit_test(overflowing_counters_are_exact_when_read_and_when_folded),
        cmocka_unit_test(too_many_slots_are_refused_and_the_engine_goes_on),
        cmocka_unit_test(only_the_structure_is_compiled),
    };
    return cmocka_run_group_tests(tests, open_gpu, close_gpu);
}
