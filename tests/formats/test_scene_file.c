#include "base/memory.h"
#include "base/random.h"
#include "formats/scene_file.h"
#include "kinds/affine/kind.h"
#include "kinds/kinds.h"
#include "support/check.h"

#define GAME "format = 1\n[game]\n"

static cg_scene *parsed(const char *text)
{
    cg_error error;
    cg_scene *scene = cg_scene_file_parse(text, "a.chaosgame", &error);
    if (!scene) {
        fail_msg("%s", error.message);
        abort();
    }
    return scene;
}

static void assert_refused(const char *text, const char *message)
{
    cg_error error;
    assert_null(cg_scene_file_parse(text, "a", &error));
    assert_contains(error.message, message);
    assert_false(error.usage);
}

TEST(comments_indents_and_colours_are_told_apart)
{
    cg_scene *scene = parsed("# a note\n" GAME "  name = a ; b # c\n  polygon=4\n; another\n"
                             "[look] # last\npalette = #ffffff #102030\nbackground = #0a0B0c");
    assert_string_equal(scene->name, "a ; b # c");
    assert_int_equal(cg_game_of(scene)->polygon, 4);
    assert_int_equal(scene->look.palette.stop_count, 2);
    assert_memory_equal(&scene->look.palette.stops[1], "\x10\x20\x30", 3);
    assert_memory_equal(&scene->look.palette.background, "\xff\xff\xff", 3);
    assert_memory_equal(&scene->look.background, "\x0a\x0b\x0c", 3);
    cg_scene_destroy(scene);
}

TEST(blanks_colons_and_a_byte_order_mark_are_accepted)
{
    cg_scene *scene = parsed("\xEF\xBB\xBF" GAME " \t\n\tname\t: a = b: c \t\n\fpolygon = 5\r\n");
    assert_string_equal(scene->name, "a = b: c");
    assert_int_equal(cg_game_of(scene)->polygon, 5);
    cg_scene_destroy(scene);
}

TEST(a_preface_letter_case_and_commas_change_nothing)
{
    cg_scene *clean = parsed(GAME "map = 0.5 0 0 0.5 1 -2 1\n");
    cg_scene *typed =
        parsed("Subject: my map\n\nHave a look\nFormat = 1\n[Game]\nMAP = 0.5, 0,0,\t0.5,1,-2,1\n");
    char *expected = cg_scene_file_format(clean);
    char *text = cg_scene_file_format(typed);
    assert_string_equal(text, expected);
    free(text);
    free(expected);
    cg_scene_destroy(typed);
    cg_scene_destroy(clean);
}

TEST(mistakes_are_reported_with_their_line)
{
    static const char *const cases[][2] = {
        {"", "a: a scene file starts with 'format = 1'"},
        {"[game]\npolygon = 3\n", "a:2: a scene file starts with"},
        {"format = 5\n[future]\n", "a:1: format 5 needs a newer chaosgame"},
        {"format = 1.5\n", "a:1: '1.5' is not a format"},
        {"format = 1\nformat = 1\n", "a:2: 'format' was already given"},
        {GAME, "a: there is no game"},
        {GAME "\npolgon = 3\n", "a:4: 'polgon' is not a setting; did you mean 'polygon'?"},
        {GAME "polygon = 3\npolygon = 4\n", "a:4: 'polygon' was already given on line 3"},
        {GAME "polygon = 3\npins = 0,0\n", "a:4: give 'polygon' or 'pins', not both"},
        {GAME "map = 0 0 0 0 0 0 1\nweights = 2\n", "a:4: give 'map' or 'weights'"},
        {GAME "polygon 3\nratio = 9\n", "a:3: expected 'key = value'"},
        {GAME "span = 3\n", "a:3: 'span' belongs under [view]"},
        {GAME "[veiw]\n", "a:3: '[veiw]' is not a section"},
        {GAME "[view\n", "a:3: '[view' is not a section"},
        {GAME "[view] span = 3\n", "a:3: 'span = 3' must be on a line of its own"},
        {"A title\n\n" GAME "polygon = 2\n", "a:5: polygon"},
        {"ratio = 0.4\n" GAME "polygon = 3\n", "a:1: a scene file starts with"},
        {GAME "map = 0,5 -0,5 -0,5 -0,5 -0,5 -0,5 -1\n", "a:3: map: '0,5' is not a number"},
        {GAME "map = 0,5,0,0,0,5,0,0,1\n", "write decimals with a point"},
        {GAME "ratio = 0,5\n", "a:3: ratio: '0,5' is not a number"},
        {GAME "polygon = 3\nweights = 0,2,0,3,0,5\n", "each of the 3 pins, not 6"},
        {GAME "pins = 0,0 1,0\nratio = optimal\n", "needs a polygon"},
        {GAME "polygon = 129\nforbid = 0\n", "at most 128 pins"},
        {GAME "map = 0 0 0 0 0 0 0\n", "every weight is 0"},
    };
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        assert_refused(cases[i][0], cases[i][1]);
    }
}

TEST(limits_are_errors_and_never_cuts)
{
    char *text = cg_format(GAME "polygon = %1000000d\n", 5);
    cg_scene *scene = parsed(text);
    assert_int_equal(cg_game_of(scene)->polygon, 5);
    cg_scene_destroy(scene);
    free(text);
    text = cg_format(GAME "polygon = 3%1100000d\n", 5);
    assert_refused(text, "a:3: the line is longer");
    free(text);
    cg_text maps = {0};
    cg_text_append(&maps, GAME);
    for (int i = 0; i <= CG_MAX_MAPS; i++) {
        cg_text_append(&maps, "map = 0 0 0 0 %d 0 1\n", i);
    }
    assert_refused(maps.chars, "a:1027: map: a scene can have at most 1024 maps");
    free(maps.chars);
}

/* Sets `key` to a list of `count` copies of `pattern`, in which each '?' becomes a random digit. */
static void set_random(cg_scene *scene, const char *key, const char *pattern, int count,
                       uint64_t *random)
{
    cg_text value = {0};
    cg_text_append(&value, "%s", pattern);
    for (int i = 1; i < count; i++) {
        cg_text_append(&value, "%s%s", strchr(pattern, ',') ? " " : ",", pattern);
    }
    for (char *at = value.chars; (at = strchr(at, '?'));) {
        *at = (char)('1' + cg_random_next(random) % 9);
    }
    cg_error error;
    if (!cg_scene_set(scene, key, value.chars, &error)) {
        fail_msg("%s", error.message);
    }
    free(value.chars);
}

static cg_scene *random_scene(uint64_t *random)
{
    static const struct {
        const char *key, *pattern;
        int count;
        bool needs_pins;
    } extras[] = {{"name", "[é?] = ; #?", 1, false},
                  {"about", "#? x:y", 1, false},
                  {"ratio", "? / 1?", 1, true},
                  {"forbid", "-?", 2, true},
                  {"forbid-after-repeat", "??", 3, true},
                  {"center", "-?/7?,sqrt(?)", 1, false},
                  {"span", "?/7*1e-???", 1, false},
                  {"palette", "#?a?b?c", 5, false},
                  {"coloring", "density", 1, false},
                  {"exposure", "-?/7", 1, false},
                  {"gamma", "?/3", 1, false},
                  {"background", "#??????", 1, false}};
    cg_scene *scene = cg_scene_create(&cg_affine_kind);
    uint64_t kind = cg_random_next(random) % 3;
    int count = 1 + (int)(cg_random_next(random) % 9);
    if (kind == 0) {
        set_random(scene, "polygon", "1?", 1, random);
    } else if (kind == 1) {
        set_random(scene, "pins", "(? - 0.?) , −?e-?", count, random);
    }
    for (int i = 0; kind == 2 && i < count; i++) {
        set_random(scene, "map", "0.? -?/9 cos( ? ) 0 ?e? (1 + ?) ?/7", 1, random);
    }
    if (cg_random_next(random) % 2) {
        set_random(scene, "weights", "?/7e??", cg_game_map_count(scene), random);
    }
    for (size_t i = 0; i < CG_COUNT(extras); i++) {
        if (cg_random_next(random) % 2 && !(extras[i].needs_pins && kind == 2)) {
            set_random(scene, extras[i].key, extras[i].pattern, extras[i].count, random);
        }
    }
    return scene;
}

static void assert_same_game(const cg_scene *a, const cg_scene *b)
{
    int count = cg_game_map_count(a);
    assert_int_equal(count, cg_game_map_count(b));
    mpfr_t numbers[12];
    for (int k = 0; k < 12; k++) {
        mpfr_init2(numbers[k], 256);
    }
    for (int i = 0; i < count; i++) {
        assert_near(cg_game_map_weight(a, i), cg_game_map_weight(b, i), 0);
        assert_int_equal(cg_game_allows(a, 0, false, i), cg_game_allows(b, 0, false, i));
        assert_int_equal(cg_game_allows(a, 0, true, i), cg_game_allows(b, 0, true, i));
        cg_game_map_exact(a, i, numbers);
        cg_game_map_exact(b, i, numbers + 6);
        for (int k = 0; k < 6; k++) {
            assert_true(mpfr_equal_p(numbers[k], numbers[6 + k]));
        }
    }
    for (int k = 0; k < 12; k++) {
        mpfr_clear(numbers[k]);
    }
}

static void assert_same_look(const cg_look *a, const cg_look *b)
{
    assert_ptr_equal(a->palette.name, b->palette.name);
    assert_int_equal(a->palette.stop_count, b->palette.stop_count);
    assert_memory_equal(a->palette.stops, b->palette.stops, sizeof a->palette.stops);
    assert_true(a->coloring == b->coloring && a->exposure == b->exposure && a->gamma == b->gamma);
    cg_color backgrounds[] = {cg_look_background(a), cg_look_background(b)};
    assert_memory_equal(&backgrounds[0], &backgrounds[1], sizeof(cg_color));
}

TEST(a_written_scene_reads_back_the_same)
{
    uint64_t random = 1;
    for (int round = 0; round < 200; round++) {
        cg_scene *original = random_scene(&random);
        char *text = cg_scene_file_format(original);
        cg_scene *scene = cg_scene_clone(original);
        cg_scene_destroy(original);
        cg_scene *read = parsed(text);
        assert_same_game(scene, read);
        assert_same_look(&scene->look, &read->look);
        assert_true(scene->has_center == read->has_center && scene->has_span == read->has_span);
        assert_true(cg_view_equal(&scene->view, &read->view));
        assert_string_equal(scene->name ? scene->name : "", read->name ? read->name : "");
        assert_string_equal(scene->about ? scene->about : "", read->about ? read->about : "");
        free(text);
        cg_scene_destroy(scene);
        cg_scene_destroy(read);
    }
}

TEST(a_damaged_file_gives_a_checked_scene_or_a_placed_error)
{
    static const char damage[] = "\n =[]#;,()-e09";
    uint64_t random = 2;
    int refused = 0;
    for (int round = 0; round < 500; round++) {
        cg_scene *scene = random_scene(&random);
        char *text = cg_scene_file_format(scene);
        cg_scene_destroy(scene);
        size_t place = cg_random_next(&random) % strlen(text);
        text[place] = damage[cg_random_next(&random) % sizeof damage];
        cg_error error;
        scene = cg_scene_file_parse(text, "origin", &error);
        if (scene) {
            assert_true(cg_scene_check(scene, &error));
        } else {
            assert_contains(error.message, "origin:");
            refused++;
        }
        cg_scene_destroy(scene);
        free(text);
    }
    assert_between(refused, 100, 450);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(comments_indents_and_colours_are_told_apart),
        cmocka_unit_test(blanks_colons_and_a_byte_order_mark_are_accepted),
        cmocka_unit_test(a_preface_letter_case_and_commas_change_nothing),
        cmocka_unit_test(mistakes_are_reported_with_their_line),
        cmocka_unit_test(limits_are_errors_and_never_cuts),
        cmocka_unit_test(a_written_scene_reads_back_the_same),
        cmocka_unit_test(a_damaged_file_gives_a_checked_scene_or_a_placed_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
