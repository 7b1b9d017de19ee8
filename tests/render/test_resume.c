#include "base/memory.h"
#include "engines/cpu/cpu_engine.h"
#include "render/merge.h"
#include "render/resume.h"
#include "support/games.h"
#include "support/scratch_folder.h"

#include <stdio.h>

enum {
    WIDTH = 90,
    HEIGHT = 40,
    TILE_PIXELS = 3000
};

#define OVERLAPPING "polygon = 5; ratio = 0.38; center = 0.1,0.1; span = 1e-3"
#define DEEP_FLAME                                                                                 \
    "xform = weight=1 color=0 coefs=0.5,0,0,0.5,0,0 linear=1; "                                    \
    "xform = weight=1 color=1 coefs=0.5,0,0,0.5,0.5,0 linear=1; "                                  \
    "xform = weight=1 color=1 coefs=0.5,0,0,0.5,0,0.5 linear=1; "                                  \
    "colors = 0 #ff8020 #20c0ff; center = 0,0; span = 1e-3"

typedef struct {
    cg_scene *scene;
    cg_system *system;
    cg_engine *engine;
    cg_export_options options;
} subject;

typedef struct {
    uint8_t pixels[3 * WIDTH * HEIGHT];
    char *hits;
    size_t hits_size;
    cg_export_report report;
} picture;

static subject subject_of(const char *description, cg_export_options options)
{
    subject made = {scene_of(description), system_of(description), NULL, options};
    if (!made.system->walk) {
        shorten_fuse(made.system, 4);
    }
    made.engine = cg_cpu_engine_for(made.system, 2);
    made.options.request = request_for(description, made.system, WIDTH, HEIGHT);
    made.options.planner = cg_planner_create(made.system);
    return made;
}

static void subject_free(subject *it)
{
    cg_planner_destroy(it->options.planner);
    cg_engine_destroy(it->engine);
    cg_system_destroy(it->system);
    cg_scene_destroy(it->scene);
}

/* Of those checkpoints, or with none, of an ordinary render. */
static picture develop(const subject *it, const char *const *paths, size_t count)
{
    cg_error error = {0};
    picture made;
    cg_parts parts = {0};
    cg_export_targets targets = {.hits = cg_output_open("hits.npy", &error), .pixels = made.pixels};
    bool ok = count ? cg_parts_open(&parts, paths, count, &error) &&
                          cg_parts_export(&parts, it->scene, it->system, &it->options, 2, &targets,
                                          &made.report, &error)
                    : cg_export(it->engine, it->scene, it->system, &it->options, &targets,
                                &made.report, &error);
    if (!ok || !cg_output_commit(targets.hits, &error)) {
        fail_msg("%s", error.message);
    }
    cg_output_destroy(targets.hits);
    cg_parts_free(&parts);
    made.hits = scratch_read("hits.npy", &made.hits_size);
    return made;
}

static void assert_develops_to(const subject *it, const char *const *paths, size_t count,
                               const picture *whole)
{
    picture made = develop(it, paths, count);
    assert_int_equal(made.hits_size, whole->hits_size);
    assert_memory_equal(made.hits, whole->hits, made.hits_size);
    assert_memory_equal(made.pixels, whole->pixels, sizeof made.pixels);
    assert_int_equal(made.report.render.points, whole->report.render.points);
    assert_near(made.report.render.log2_mass, whole->report.render.log2_mass, 0);
    free(made.hits);
}

static bool stop_past(void *limit, uint64_t done, uint64_t total)
{
    return (double)done < *(double *)limit * (double)total;
}

/* Stops once it is past that share of the way. True if it is finished. */
static bool plot(const subject *it, cg_resume_options resume, uint64_t points, double share)
{
    cg_error error;
    double seconds = 0;
    cg_export_options options = it->options;
    options.points = points;
    options.progress = share < 1 ? stop_past : NULL;
    options.progress_context = &share;
    cg_checkpoint *saved =
        cg_resume(it->engine, it->scene, it->system, &options, &resume, &seconds, &error);
    if (!saved) {
        fail_msg("%s", error.message);
    }
    bool finished = saved && saved->points == saved->summary.due_points;
    cg_checkpoint_destroy(saved);
    return finished;
}

static const char *const whole_path[] = {"whole"};

/* The render goes as two parts, and as one that is stopped on the way. Gives its report. */
static cg_export_report check(const subject *it, bool extends_exactly)
{
    static const char *const paths[] = {"second", "first"};
    uint64_t points = it->options.points;
    picture whole = develop(it, NULL, 0);
    assert_true(whole.report.points_in_view > 0);
    assert_true(plot(it, (cg_resume_options){.path = "first", 1, 2}, points, 1));
    assert_true(plot(it, (cg_resume_options){.path = "second", 2, 2}, points, 1));
    assert_develops_to(it, paths, 2, &whole);

    cg_resume_options resume = {.path = "whole"};
    if (extends_exactly) {
        assert_true(plot(it, resume, points / 7, 1));
    }
    assert_false(plot(it, resume, points, 0.01));
    assert_true(plot(it, resume, points, 1));
    assert_develops_to(it, whole_path, 1, &whole);
    free(whole.hits);
    return whole.report;
}

static uint64_t draw_points(const subject *it)
{
    cg_plan *plan = cg_planner_plan(it->options.planner, &it->options.request, NULL);
    uint64_t points = plan->draw_points;
    cg_plan_destroy(plan);
    assert_true(points > 0);
    return points;
}

TEST(a_supersampled_game_in_tiles_comes_out_whole)
{
    subject it = subject_of(
        "square-no-repeat",
        (cg_export_options){.points = 300007, .supersample = 2, .tile_pixels = 4ULL * TILE_PIXELS});
    assert_true(check(&it, true).tiles > 1);
    subject_free(&it);
}

TEST(one_more_point_at_a_time_stays_exact_in_tiles)
{
    subject it = subject_of("fern", (cg_export_options){.tile_pixels = TILE_PIXELS / 2});
    for (it.options.points = 1000; it.options.points < 1012; it.options.points++) {
        assert_true(plot(&it, (cg_resume_options){.path = "whole"}, it.options.points, 1));
    }
    it.options.points--;
    picture whole = develop(&it, NULL, 0);
    assert_true(whole.report.tiles > 2);
    assert_develops_to(&it, whole_path, 1, &whole);
    free(whole.hits);
    subject_free(&it);
}

static bool write_as_a_rival(void *context, uint64_t done, uint64_t total)
{
    (void)context, (void)done, (void)total;
    scratch_write("whole", "another's");
    return true;
}

TEST(a_file_that_another_wrote_meanwhile_is_left_and_a_timed_run_keeps_the_goal)
{
    subject it =
        subject_of("fern", (cg_export_options){.points = 1000, .progress = write_as_a_rival});
    cg_error error;
    double seconds = 0;
    cg_resume_options resume = {.path = "whole"};
    assert_null(cg_resume(it.engine, it.scene, it.system, &it.options, &resume, &seconds, &error));
    assert_contains(error.message, "another render");
    char *text = scratch_read("whole", NULL);
    assert_string_equal(text, "another's");
    free(text);

    resume.path = "timed";
    assert_false(plot(&it, resume, UINT64_C(1) << 50, 0));
    it.options.seconds = 0.01;
    assert_false(plot(&it, resume, 0, 1));
    subject_free(&it);
}

TEST(a_flame_in_tiles_comes_out_whole)
{
    subject it = subject_of(
        "julia; estimator-radius = 0",
        (cg_export_options){.points = 200003, .supersample = 1, .tile_pixels = TILE_PIXELS});
    assert_true(check(&it, true).tiles > 1);
    subject_free(&it);
}

TEST(a_solid_keeps_its_nearest_points_and_its_tiles_have_no_seam)
{
    subject it = subject_of("sponge; style = solid", (cg_export_options){.points = 200003});
    picture whole = develop(&it, NULL, 0);
    it.options.tile_pixels = TILE_PIXELS;
    assert_true(check(&it, true).tiles > 2);
    picture tiled = develop(&it, whole_path, 1);
    for (size_t i = 0; i < sizeof whole.pixels; i++) {
        assert_near(tiled.pixels[i], whole.pixels[i], 1); /* each tile starts the dither afresh */
    }
    free(whole.hits);
    free(tiled.hits);

    cg_error error;
    double seconds = 0;
    subject glow = subject_of("sponge; style = glow", it.options);
    assert_null(cg_resume(glow.engine, glow.scene, glow.system, &glow.options,
                          &(cg_resume_options){.path = "whole"}, &seconds, &error));
    assert_contains(error.message, "another style, solid");
    subject_free(&glow);
    subject_free(&it);
}

TEST(a_thinned_view_comes_out_whole)
{
    subject it = subject_of(OVERLAPPING, (cg_export_options){0});
    it.options.points = draw_points(&it) * 9 / 4;
    assert_int_equal(check(&it, true).render.draws, 3);
    subject_free(&it);
}

TEST(a_deep_flame_comes_out_whole)
{
    subject it = subject_of(DEEP_FLAME, (cg_export_options){.supersample = 1});
    it.options.points = draw_points(&it) * 9 / 4;
    assert_true(check(&it, true).render.draws > 1);
    subject_free(&it);
}

TEST(a_thinned_view_in_tiles_comes_out_whole_and_takes_more_points)
{
    subject it = subject_of(OVERLAPPING, (cg_export_options){.tile_pixels = TILE_PIXELS});
    uint64_t points = it.options.points = draw_points(&it) + 5;
    cg_export_report whole = check(&it, false);
    assert_true(whole.tiles > 1 && whole.render.draws == 2);

    cg_resume_options resume = {.path = "whole"};
    assert_false(plot(&it, resume, points + points / 4, 0.01));
    assert_true(plot(&it, resume, points + points / 4, 1));
    picture more = develop(&it, whole_path, 1);
    assert_int_equal(more.report.render.points, points + points / 4);
    /* The draws are random, and so is the share of each that lies in the aprons. */
    assert_near((double)more.report.points_in_view / (double)whole.points_in_view, 1.25, 0.05);
    free(more.hits);
    subject_free(&it);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_supersampled_game_in_tiles_comes_out_whole),
        SCRATCH_TEST(one_more_point_at_a_time_stays_exact_in_tiles),
        SCRATCH_TEST(a_file_that_another_wrote_meanwhile_is_left_and_a_timed_run_keeps_the_goal),
        SCRATCH_TEST(a_flame_in_tiles_comes_out_whole),
        SCRATCH_TEST(a_solid_keeps_its_nearest_points_and_its_tiles_have_no_seam),
        SCRATCH_TEST(a_thinned_view_comes_out_whole),
        SCRATCH_TEST(a_deep_flame_comes_out_whole),
        SCRATCH_TEST(a_thinned_view_in_tiles_comes_out_whole_and_takes_more_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
