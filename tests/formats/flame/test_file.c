#include "base/memory.h"
#include "formats/collection.h"
#include "formats/flame/file.h"
#include "formats/flame/repair.h"
#include "kinds/flame/engines/walker.h"
#include "support/check.h"
#include "support/scratch_folder.h"

#define MAP "<xform weight='1' linear='1'/>"
#define COLORS "<palette>102030405060</palette>"
#define FLAME(header, body) "<flame " header ">" body COLORS "</flame>"
#define WITH_MAP(attributes) FLAME("", "<xform weight='1' " attributes "/>")

static cg_scene *scene;
static cg_flame *flame;
static char remark[1024]; /* the first entry's warning or problem, or the file's */

/* Gives the number of entries, and leaves the first in the variables above. */
static int try_reading(const char *text)
{
    cg_error error = {0};
    cg_flame_file *file = cg_flame_file_parse(text, "a.flame", &error);
    cg_scene_destroy(scene);
    scene = file ? cg_flame_file_load(file, 0, &error) : NULL;
    flame = scene ? cg_flame_of(scene) : NULL;
    const char *warning = scene ? file->entries[0].warning : error.message;
    snprintf(remark, sizeof remark, "%s", warning ? warning : "");
    int count = file ? file->count : 0;
    cg_flame_file_destroy(file);
    return count;
}

static void read_cleanly(const char *text)
{
    try_reading(text);
    assert_string_equal(remark, "");
}

static void assert_warns(const char *text, const char *warning)
{
    try_reading(text);
    assert_contains(remark, warning);
    assert_non_null(scene);
}

static void assert_refuses(const char *text, const char *cause)
{
    try_reading(text);
    assert_contains(remark, cause);
    assert_null(scene);
}

static void assert_color(cg_color color, int rgb)
{
    assert_int_equal(color.r << 16 | color.g << 8 | color.b, rgb);
}

static void assert_term(int index, cg_term_stage stage, const char *name, double weight)
{
    const cg_flame_term *term = &flame->maps[0].terms[index];
    assert_string_equal(term->variation->name, name);
    assert_int_equal(term->stage, stage);
    assert_near(term->weight, weight, 0);
}

static double parameter(int index, const char *name)
{
    const cg_flame_term *term = &flame->maps[0].terms[index];
    for (int i = 0; i < term->variation->parameter_count; i++) {
        if (strcmp(term->variation->parameters[i].name, name) == 0) {
            return term->parameters[i];
        }
    }
    return NAN;
}

static char *repeated(const char *head, const char *part, int times, const char *tail)
{
    cg_text text = {0};
    cg_text_append(&text, "%s", head);
    for (int i = 0; i < times; i++) {
        cg_text_append(&text, "%s", part);
    }
    cg_text_append(&text, "%s", tail);
    return text.chars;
}

TEST(the_header_gives_the_camera_and_the_tone)
{
    read_cleanly(FLAME("name='A' nick='B' size='800 600' center='1 -2' scale='50' zoom='2' "
                       "rotate='30' quality='3' oversample='2' gamma='9000' brightness='7' "
                       "background='0 0.2 1' palette_mode='linear' version='EMBER-1'",
                       MAP));
    assert_string_equal(scene->name, "A");
    assert_string_equal(scene->about, "By B");
    assert_int_equal(flame->width, 800);
    assert_near(flame->span, 600.0 / (50 * 4), 0);
    assert_near(flame->center.y, -2, 0);
    assert_near(flame->rotate, 30, 0);
    assert_near(scene->look.flame.quality, 3 * 16, 0);
    assert_near(scene->look.flame.brightness, 7, 0);
    assert_near(scene->look.gamma, 9000, 0);
    assert_int_equal(scene->look.flame.supersample, 2);
    assert_color(cg_look_background(&scene->look), 0x0033ff);
    assert_true(flame->blends_colors);
    assert_int_equal(flame->dialect, CG_DIALECT_FRACTORIUM);

    read_cleanly(FLAME("enable_de='0' filter_shape='Gaussian' curves='0 0 1 1 1 1'", MAP));
    assert_int_equal(flame->dialect, CG_DIALECT_FLAM3);
    assert_near(scene->look.flame.estimator_radius, 9, 0);
    assert_false(flame->blends_colors);
}

TEST(a_map_is_read_as_flam3_means_it)
{
    read_cleanly(FLAME("", "<xform weight='2' color='0.3 0' symmetry='0.5' coefs='1 2 3 4 5 6' "
                           "post='1 0 0 1 7 8' chaos='0.5' plotmode='off' linear='1'/>" MAP
                           "<finalxform enabled='0'/><finalxform opacity='0.5' linear='1'/>"));
    const cg_flame_map *map = &flame->maps[0];
    cg_vector image = cg_affine_apply(&map->affine, (cg_vector){10, 100});
    assert_near(image.x, 1 * 10 + 3 * 100 + 5, 0);
    assert_near(image.y, 2 * 10 + 4 * 100 + 6, 0);
    assert_near(map->post.f, 8, 0);
    assert_near(map->color, 0.3, 0);
    assert_near(map->color_speed, 0.25, 0);
    assert_near(map->opacity, 0, 0);
    assert_near(map->xaos[0], 0.5, 0);
    assert_near(map->xaos[1], 1, 0);
    assert_near(flame->maps[1].color, 1, 0);
    assert_true(flame->has_final);
    assert_near(flame->final.opacity, 0.5, 0);

    read_cleanly(FLAME("soloxform='1'", MAP MAP));
    assert_near(flame->maps[0].opacity, 0, 0);
    assert_near(flame->maps[1].opacity, 1, 0);
}

TEST(variations_are_known_in_every_spelling)
{
    read_cleanly(WITH_MAP("linear3D='1' pre_blur='2' POST_Curl='3' post_curl_C1='4' Re_B='5' "
                          "Mobius='6' bwraps7='7' bwraps7_space='8' oscilloscope='9' "
                          "oscope_damping='10' flatten='1' pre_zscale='2' swirl='0' nothing='0' "
                          "nothing_x='3' julian_power='2' material='0' linear_fx_priority='0'"));
    assert_int_equal(flame->maps[0].term_count, 6);
    assert_term(0, CG_TERM_SUM, "linear", 1);
    assert_term(1, CG_TERM_PRE, "gaussian_blur", 2);
    assert_term(2, CG_TERM_POST, "curl", 3);
    assert_near(parameter(2, "c1"), 4, 0);
    assert_near(parameter(3, "re_b"), 5, 0);
    assert_term(4, CG_TERM_SUM, "bwraps", 7);
    assert_near(parameter(4, "space"), 8, 0);
    assert_near(parameter(5, "damping"), 10, 0);

    read_cleanly(WITH_MAP("curl='1' curl_c1='2' pre_curl='1' pre_curl_c1='3' pre_disc='4' "
                          "var_order='pre_disc pre_curl'"));
    assert_term(0, CG_TERM_PRE, "disc", 4);
    assert_near(parameter(1, "c1"), 3, 0);
    assert_near(parameter(2, "c1"), 2, 0);
}

TEST(symmetry_adds_a_mirror_and_turns)
{
    read_cleanly(FLAME("", MAP "<symmetry kind='-4'/>"));
    const cg_vector images[] = {{-1, 2}, {-2, 1}, {-1, -2}, {2, -1}};
    const double colors[] = {1, 0, 0.5, 1};
    assert_int_equal(flame->map_count, 5);
    for (int i = 0; i < 4; i++) {
        const cg_flame_map *map = &flame->maps[i + 1];
        assert_near(cg_distance(cg_affine_apply(&map->affine, (cg_vector){1, 2}), images[i]), 0, 0);
        assert_near(map->color, colors[i], 0);
        assert_near(map->color_speed, 0, 0);
        assert_near(map->weight, 1, 0);
    }
    read_cleanly(FLAME("", MAP "<symmetry kind='3'/>"));
    assert_int_equal(flame->map_count, 3);
}

TEST(every_form_of_palette_is_read)
{
    const char *const forms[] = {
        "<palette count='2' format='RGB'>1020\n30 a0B0c0</palette>",
        "<palette format='RGBA'>102030ffa0b0c0ff</palette>",
        "<colors count='2' data='00102030 00a0b0c0'/>",
        "<color index='1' rgb='160 176 192'/><color index='0' rgba='15.6 32 48 255'/>"};
    for (size_t i = 0; i < CG_COUNT(forms); i++) {
        char *text = cg_format("<flame>" MAP "%s</flame>", forms[i]);
        read_cleanly(text);
        assert_int_equal(flame->color_count, i < 3 ? 2 : 256);
        assert_color(flame->colors[0], 0x102030);
        assert_color(flame->colors[1], 0xa0b0c0);
        free(text);
    }
    assert_warns("<flame>" MAP "</flame>", "no palette");
    assert_color(flame->colors[128], 0x808080);
}

TEST(a_numbered_palette_comes_from_flam3s_file)
{
    setenv("flam3_palettes", "palettes.xml", 1);
    assert_refuses("<flame palette='1'>" MAP "</flame>", "$flam3_palettes");
    assert_warns(FLAME("palette='1'", MAP), "own colours are used");
    assert_color(flame->colors[0], 0x102030);
    scratch_write("palettes.xml", "<palettes><palette number=\"11\" data=\"00ffffff\"/>"
                                  "<palette number=\"1\" data=\"00c08040 002060a0 0010f030\"/>");
    read_cleanly(FLAME("palette='1'", MAP));
    assert_color(flame->colors[0], 0xc08040);
    /* A third of a turn takes red to green, green to blue and blue to red. */
    read_cleanly(FLAME("palette='1' hue='0.3333333'", MAP));
    assert_color(flame->colors[0], 0x40c080);
    assert_color(flame->colors[1], 0xa02060);
    assert_color(flame->colors[2], 0x3010f0);
    assert_refuses(FLAME("palette='2'", MAP), "no palette 2");
}

TEST(what_is_ignored_and_would_show_is_named)
{
    assert_warns(FLAME("curves='0 0 1 0.5 0.7 1'", MAP), "curves");
    assert_warns(FLAME("filter_shape='mitchell'", MAP), "mitchell");
    assert_warns(FLAME("filter='1000'", MAP), "filter of 1000");
    assert_warns(FLAME("", "<xform weight='1'><motion/></xform>"), "<motion>");
    assert_warns(WITH_MAP("opacity='2'"), "opacity");
    assert_near(flame->maps[0].opacity, 1, 0);
    assert_warns(WITH_MAP("falloff2='1' falloff2_mul_c='1'"), "falloff2_mul_c");
    assert_warns(WITH_MAP("julian='1' julian_extra='1'"), "julian_extra");
    char *wide = repeated("<flame filter_shape='a", "\xC3\xA9", 100, "'>" MAP "</flame>");
    assert_warns(wide, "\xC3\xA9\" is ignored"); /* cut between characters */
    free(wide);
    assert_warns(FLAME("cam_dof='0.1'", MAP), "cam_dof is ignored");
    assert_warns(WITH_MAP("mod_hue='0.5'"), "mod_hue");
    assert_warns("<flame>" MAP "<palette count='3'>102030</palette></flame>", "not the 3");
}

TEST(what_cannot_be_drawn_is_refused_with_its_cause)
{
    const char *const cases[][2] = {
        {WITH_MAP("odd_x='2' odd='1'"), "a.flame:1: entry 'a': xform 1: chaosgame lacks the "
                                        "variation 'odd'"},
        {WITH_MAP("blur='1' blur_odd='1'"), "'blur_odd'"},
        {WITH_MAP("falloff2='1' falloff2_type='1'"), "falloff2 of type 1"},
        {FLAME("cam_persp='2' cam_zpos='-0.5'", MAP), "at the flame's origin"},
        {WITH_MAP("linear='nan'"), "'nan' is not a number"},
        {WITH_MAP("linear='1-1'"), "'1-1' is not a number"},
        {WITH_MAP("linear='-.'"), "'-.'"},
        {WITH_MAP("linear='1.2.3'"), "'1.2.3'"},
        {WITH_MAP("linear='1e31'"), "beyond 1e30"},
        {WITH_MAP("coefs='1 0 0 1'"), "fewer than 6"},
        {WITH_MAP("coefs='1 0 0 1 0 0 0'"), "more than 6"},
        {WITH_MAP("chaos='0'"), "xform 1 is a dead end"},
        {WITH_MAP("chaos='-1'"), "xaos is negative"},
        {FLAME("", ""), "no xform"},
        {FLAME("", "<xform linear='1'/>"), "weight of 0"},
        {FLAME("", MAP "<xform weight='-1'/>"), "xform 2: its weight is negative"},
        {FLAME("", MAP "<finalxform/><finalxform/>"), "more than one final"},
        {FLAME("", "<layer>" MAP "</layer><layer/>"), "layers"},
        {FLAME("scale='0'", MAP), "scale"},
        {FLAME("size='0 5'", MAP), "size"},
        {FLAME("zoom='5000'", MAP), "span"},
        {FLAME("", MAP "<color index='1024' rgb='0 0 0'/>"), "below 1024"},
        {FLAME("", MAP "<palette>10203</palette>"), "5 digits"},
        {FLAME("", MAP "<palette>10203g</palette>"), "hexadecimal"},
        {"<flame>" MAP, "ends before the flame does"},
        {"<flames/>", "no <flame>"},
    };
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        assert_refuses(cases[i][0], cases[i][1]);
    }
    read_cleanly(FLAME("", MAP "<xform weight='0' chaos='0 0'/>")); /* no walker gets there */
}

TEST(ill_formed_files_are_repaired_with_a_warning)
{
    read_cleanly(FLAME("name='a &amp; b' center='1 2'", MAP));
    cg_scene *sound = cg_scene_clone(scene);
    const char *const texts[] = {
        FLAME("name='a & b' center='1 2'", MAP),
        FLAME("name=a &#38; b center=1 2", "<xform weight=1 linear=1/>"),
        FLAME("name='x' name='a &amp; b'center = \"1 2\" my note='<1>'", MAP),
        "Title\n<!-- <flame> -->" FLAME("name='a & b' center='1 2'",
                                        "<xform weight='1' linear='1'>"),
        "<pack><flame name='a & b' center='1 2'>" MAP "</xform>" COLORS "</flam>",
        "<flame name='a & b' center='1 2'>" MAP COLORS FLAME("", MAP),
    };
    for (size_t i = 0; i < CG_COUNT(texts); i++) {
        assert_warns(texts[i], "was repaired");
        assert_string_equal(scene->name, "a & b");
        assert_true(cg_games_equal(scene, sound));
    }
    cg_scene_destroy(sound);
    assert_int_equal(try_reading(FLAME("", MAP) FLAME("", MAP)), 2);
    assert_refuses("<a b=c\n>\n<flame>\n<xform odd='1'/></flame>", "a.flame:4:");
}

TEST(no_entity_is_loaded_or_expanded)
{
    scratch_write("outside.txt", "outside");
    assert_warns("<!DOCTYPE flame [<!ENTITY a 'x><flame>'><!ENTITY b SYSTEM 'outside.txt'>]>"
                 "<flame name='&a;&b;'>" MAP COLORS "</flame>",
                 "DOCTYPE");
    assert_string_equal(scene->name, "&a;&b;");
}

TEST(limits_hold_exactly)
{
    const struct {
        const char *head, *part, *tail;
        int most;
        const char *cause;
    } limits[] = {
        {"<flame>", MAP, "</flame>", CG_FLAME_MAX_MAPS, "more than 256 maps"},
        {"<flame>" MAP "<palette>", "102030", "</palette></flame>", CG_FLAME_MAX_COLORS,
         "more than 1024 colours"},
        {"<a>", FLAME("", MAP), "</a>", CG_FLAME_MAX_ENTRIES, "more than 10000 flames"},
        {"<flame>" MAP, "<edit>", "</flame>", CG_XML_MAX_DEPTH - 2, "more than 1000 deep"},
    };
    for (size_t i = 0; i < CG_COUNT(limits); i++) {
        char *most = repeated(limits[i].head, limits[i].part, limits[i].most, limits[i].tail);
        char *more = repeated(limits[i].head, limits[i].part, limits[i].most + 1, limits[i].tail);
        try_reading(most);
        assert_non_null(scene);
        assert_refuses(more, limits[i].cause);
        free(most);
        free(more);
    }
    assert_refuses(FLAME("", MAP "<symmetry kind='1e20'/>"), "more than 256 maps");
}

TEST(a_pack_is_a_collection_whatever_its_name)
{
    char *text = scratch_read(CG_SOURCE_DIR "/tests/data/quirks.flame", NULL);
    scratch_write("pack.txt", text);
    free(text);
    cg_error error = {0};
    cg_collection *pack =
        cg_collection_open("pack.txt", &(cg_collection_options){.entry = "#2"}, &error);
    assert_string_equal(error.message, "");
    assert_int_equal(cg_collection_count(pack), 3);
    assert_int_equal(cg_collection_start(pack), 1);
    assert_int_equal(cg_collection_entry(pack, 0)->map_count, 4);
    assert_string_equal(cg_collection_entry(pack, 1)->name, "pack-2");
    assert_contains(cg_collection_entry(pack, 2)->problem, "'unheard_of'");
    cg_scene *second = cg_collection_load(pack, 1, &error);
    assert_int_equal(cg_flame_of(second)->dialect, CG_DIALECT_FRACTORIUM);
    cg_scene_destroy(second);
    cg_collection_destroy(pack);
    assert_null(cg_collection_open("pack.txt", &(cg_collection_options){.entry = "#4"}, &error));
    assert_contains(error.message, "#1 to #3");
    assert_null(cg_collection_open("pack.txt", &(cg_collection_options){.entry = "#0"}, &error));
    assert_null(cg_collection_open("pack.txt", &(cg_collection_options){.entry = "3"}, &error));
    assert_contains(error.message, "did you mean '#3'?");
}

static void damage_to_one_flame_hides_no_other(void **state)
{
    (void)state;
    assert_int_equal(try_reading(FLAME("", MAP) "<flame ><xform coefs=\"1 0 " FLAME(
                         "name=\"c\"", MAP) FLAME("", MAP)),
                     4);
    assert_non_null(scene);
    assert_int_equal(try_reading(FLAME("name='a\xEF\xBF\xBF'", MAP) FLAME("", MAP)), 2);
    assert_string_equal(scene->name, "a");
    assert_warns(WITH_MAP("linear='1' curl='0' curl_sp='1'"), "curl_sp");
}

/* Where the flame plots a walker, all of whose maps lead to one point. */
static cg_vector plotted_point(void)
{
    cg_flame_walk *walk = cg_flame_walk_create(scene);
    cg_flame_point point = {0};
    assert_int_equal(cg_flame_advance(&point, walk, 1), CG_MOVE_VISIBLE);
    point = cg_flame_through_final(point, walk, 1);
    cg_flame_walk_release(walk);
    return (cg_vector){point.x, point.y};
}

TEST(a_3d_camera_shows_a_flat_flame_in_perspective)
{
    const struct {
        double pitch, yaw, perspective, height;
        const char *final;
        double zoom; /* by the final map */
    } cases[] = {
        {0.6, 0.3, 0.4, 0.5, "", 1},
        {-2, 0, -0.2, 0, "", 1},
        {0, 1, 0.5, 2, "", 1},
        {0.9, -0.4, 0, 0.7, "<finalxform Spherical3D='2' post='3 0 0 3 0 0'/>", 6 / 1.25},
    };
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        double pitch = cases[i].pitch;
        char *text = cg_format(
            FLAME("cam_pitch='%g' cam_yaw='%g' cam_perspective='%g' cam_zpos='%g'",
                  "<xform weight='1' linear='1' zscale='2' bubble='0' coefs='0 0 0 0 1 0.5'/>%s"),
            pitch, cases[i].yaw, cases[i].perspective, cases[i].height, cases[i].final);
        read_cleanly(text);
        free(text);
        double angle = atan2(0.5, 1) - cases[i].yaw;
        double x = cases[i].zoom * hypot(1, 0.5) * cos(angle);
        double y = cases[i].zoom * hypot(1, 0.5) * sin(angle);
        double z = -cases[i].height;
        double divisor = 1 - cases[i].perspective * (y * sin(pitch) + z * cos(pitch));
        assert_near(plotted_point().x, x / divisor, 1e-5);
        assert_near(plotted_point().y, (y * cos(pitch) - z * sin(pitch)) / divisor, 1e-5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_header_gives_the_camera_and_the_tone),
        cmocka_unit_test(a_map_is_read_as_flam3_means_it),
        cmocka_unit_test(variations_are_known_in_every_spelling),
        cmocka_unit_test(symmetry_adds_a_mirror_and_turns),
        cmocka_unit_test(every_form_of_palette_is_read),
        SCRATCH_TEST(a_numbered_palette_comes_from_flam3s_file),
        cmocka_unit_test(what_is_ignored_and_would_show_is_named),
        cmocka_unit_test(what_cannot_be_drawn_is_refused_with_its_cause),
        cmocka_unit_test(ill_formed_files_are_repaired_with_a_warning),
        SCRATCH_TEST(no_entity_is_loaded_or_expanded),
        cmocka_unit_test(damage_to_one_flame_hides_no_other),
        cmocka_unit_test(limits_hold_exactly),
        SCRATCH_TEST(a_pack_is_a_collection_whatever_its_name),
        cmocka_unit_test(a_3d_camera_shows_a_flat_flame_in_perspective),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
