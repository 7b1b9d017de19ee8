/* Densities beside flam3-render's. With gamma 1, white points and no filter, its pixel is
 * brightness * 268/256 * ln(1 + density), which 16 bits hold well enough to invert. */
#include "base/memory.h"
#include "base/text.h"
#include "formats/collection.h"
#include "kinds/flame/engines/rules.h"
#include "kinds/flame/engines/walker.h"
#include "support/games.h"
#include "support/scratch_folder.h"

#include <png.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    SIDE = 12,
    CELLS = SIDE * SIDE,
    SCALE = 3, /* pixels a unit */
    QUALITY = 800,
    POINTS = QUALITY * CELLS,
    WALKERS = 16
};

static const double brightness = 0.25;

/* The 99th is pre_blur. */
static const char flam3_variations[] =
    "linear sinusoidal spherical swirl horseshoe polar handkerchief heart disc spiral hyperbolic "
    "diamond ex julia bent waves fisheye popcorn exponential power cosine rings fan blob pdj fan2 "
    "rings2 eyefish bubble cylinder perspective noise julian juliascope blur gaussian_blur "
    "radial_blur pie ngon curl rectangles arch tangent square rays blade secant2 twintrian cross "
    "disc2 super_shape flower conic parabola bent2 bipolar boarders butterfly cell cpow curve "
    "edisc elliptic escher foci lazysusan loonie modulus oscilloscope polar2 popcorn2 scry "
    "separation split splits stripes wedge wedge_julia wedge_sph whorl waves2 exp log sin cos tan "
    "sec csc cot sinh cosh tanh sech csch coth auger flux mobius";

static void begin_flame(FILE *file, const char *name, const char *camera)
{
    fprintf(file,
            "<flame name='%s' size='%d %d' scale='%d' %s quality='%d' brightness='%g' gamma='1' "
            "gamma_threshold='0' filter='0' estimator_radius='0' temporal_samples='1'>\n",
            name, SIDE, SIDE, SCALE, camera, QUALITY, brightness);
    for (int i = 0; i < 256; i++) {
        fprintf(file, "<color index='%d' rgb='255 255 255'/>", i);
    }
}

static void run_flam3(void)
{
    char *const arguments[] = {"env",        "in=a.flam3",   "prefix=",      "bpc=16", "verbose=0",
                               "nthreads=1", "isaac_seed=a", "flam3-render", NULL};
    pid_t child = 0;
    int status = 0;
    assert_int_equal(posix_spawnp(&child, "env", NULL, NULL, arguments, environ), 0);
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static void read_their_shares(int index, double *shares)
{
    char *path = cg_format("%05d.png", index);
    png_image image = {.version = PNG_IMAGE_VERSION};
    uint16_t rgb[CELLS][3];
    assert_true(png_image_begin_read_from_file(&image, path));
    image.format = PNG_FORMAT_LINEAR_RGB;
    assert_int_equal(PNG_IMAGE_SIZE(image), sizeof rgb);
    assert_true(png_image_finish_read(&image, NULL, rgb, 0, NULL));
    for (int i = 0; i < CELLS; i++) {
        shares[i] = expm1(rgb[i][0] / 65535.0 / (brightness * 268 / 256)) / (SCALE * SCALE);
    }
    free(path);
}

/* By a few walkers, as the fuses of an engine's many would take far longer than the points. */
static void play_our_shares(const cg_scene *scene, double *shares)
{
    cg_error error;
    cg_system *system = cg_system_create(scene, &error);
    assert_non_null(system);
    cg_plan_request request = request_of(cg_system_view(system, scene, 1), SIDE, SIDE);
    cg_plan *plan = plan_of(system, &request);
    const cg_flame_view *view = plan->detail;
    for (uint32_t number = 0; number < WALKERS; number++) {
        cg_flame_walker walker = {.number = number};
        cg_flame_walker_start(&walker, view->walk, 1, 0);
        for (uint64_t step = 0; step < POINTS / WALKERS; step++) {
            cg_flame_hit hit;
            if (cg_flame_walker_plot(&walker, view, cg_flame_keys_at(1, step), &hit)) {
                shares[hit.pixel] += 1.0 / POINTS;
            }
        }
    }
    cg_plan_destroy(plan);
    cg_system_destroy(system);
}

/* Chance leaves two runs at most 0.56 sqrt(CELLS / POINTS) = 0.02 apart on average, with a
 * deviation of 0.0013. */
static void compare_flames(FILE *file, int count)
{
    fputs("</flames>\n", file);
    assert_int_equal(fclose(file), 0);
    run_flam3();
    cg_error error;
    cg_collection *flames = cg_collection_open("a.flam3", &(cg_collection_options){0}, &error);
    assert_non_null(flames);
    int wrong = 0;
    for (int i = 0; i < count; i++) {
        cg_scene *scene = cg_collection_load(flames, i, &error);
        assert_non_null(scene);
        double ours[CELLS] = {0};
        double theirs[CELLS];
        play_our_shares(scene, ours);
        read_their_shares(i, theirs);
        double distance = 0;
        double in_view = 0;
        for (int cell = 0; cell < CELLS; cell++) {
            distance += fabs(ours[cell] - theirs[cell]) / 2;
            in_view += theirs[cell];
        }
        if (!(distance <= 0.025 && in_view > 0.25)) {
            print_error("%s is off by %.3f, with %.2f in view\n", scene->name, distance, in_view);
            wrong++;
        }
        cg_scene_destroy(scene);
    }
    cg_collection_destroy(flames);
    assert_int_equal(wrong, 0);
}

static FILE *begin_file(void)
{
    FILE *file = fopen("a.flam3", "w");
    assert_non_null(file);
    fputs("<flames>\n", file);
    return file;
}

/* Each is the final map of a flame that fills a square, so that no other variation blurs it. */
TEST(each_of_flam3s_variations)
{
    FILE *file = begin_file();
    char *names = cg_copy_text(flam3_variations);
    int count = 0;
    for (char *rest = names, *name; (name = strsep(&rest, " ")); count++) {
        const cg_variation *variation = cg_variation_find(name);
        assert_non_null(variation);
        begin_flame(file, name, "center='0.05 0.02'");
        fprintf(file,
                "<xform weight='1' square='2' coefs='1 0 0 1 0 0'/>\n"
                "<finalxform coefs='0.9 -0.4 0.3 0.8 0.45 -0.35' %s='0.8'",
                name);
        for (int i = 0; i < variation->parameter_count; i++) {
            fprintf(file, " %s_%s='%g'", name, variation->parameters[i].name,
                    variation->parameters[i].usual + 0.37 + 0.29 * (i * i % 5));
        }
        fputs("/></flame>\n", file);
    }
    free(names);
    assert_int_equal(count, 98);
    compare_flames(file, count);
}

#define TWO_MAPS(first, second)                                                                    \
    "<xform weight='1' linear='0.3' spherical='0.4' coefs='0.6 0.4 -0.4 0.6 0.5 0' " first "/>"    \
    "<xform weight='2' julia='0.9' coefs='0.8 -0.2 0.2 0.8 -0.3 0.4' " second "/>"

TEST(each_part_of_a_flame)
{
    static const struct {
        const char *name, *camera, *maps;
    } flames[] = {
        {"pre_blur", "", TWO_MAPS("pre_blur='0.9'", "")},
        {"post", "", TWO_MAPS("post='0.5 0.7 -0.2 0.9 0.3 -0.6'", "")},
        {"xaos", "", TWO_MAPS("chaos='3 0.5'", "chaos='1 0'")},
        {"opacity", "", TWO_MAPS("", "opacity='0.7'")},
        {"symmetry", "", TWO_MAPS("", "") "<symmetry kind='-3'/>"},
        {"camera", "center='0.4 -0.3' rotate='50'", TWO_MAPS("", "")},
        {"final", "",
         TWO_MAPS("", "") "<finalxform bubble='1' opacity='0.6' coefs='1 0 0 1 0.7 0'/>"}};
    FILE *file = begin_file();
    for (size_t i = 0; i < CG_COUNT(flames); i++) {
        begin_flame(file, flames[i].name, flames[i].camera);
        fprintf(file, "%s</flame>\n", flames[i].maps);
    }
    compare_flames(file, CG_COUNT(flames));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(each_of_flam3s_variations),
        SCRATCH_TEST(each_part_of_a_flame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
