#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "formats/ifs/file.h"
#include "kinds/affine/game.h"
#include "support/check.h"

#define LEFT ".5 0 0 .5 0 0"
#define RIGHT ".5 0 0 .5 1 -2"
#define ROWS LEFT " .25\n" RIGHT " .75\n"

static cg_ifs_file *parse(const char *text, bool normalize)
{
    cg_error error;
    cg_ifs_file *file = cg_ifs_file_parse(text, "in/pair.ifs", normalize, &error);
    assert_non_null(file);
    return file;
}

static void assert_is_rows(const cg_ifs_entry *entry, const char *name)
{
    assert_string_equal(entry->problem ? entry->problem : "", "");
    assert_string_equal(entry->name, name);
    assert_int_equal(entry->map_count, 2);
    assert_string_equal(entry->coefficients[0], ".5");
    assert_string_equal(entry->coefficients[11], "-2");
    assert_near(entry->weights[0], 0.25, 0);
    assert_near(entry->weights[1], 0.75, 0);
}

TEST(every_spelling_gives_the_same_maps)
{
    const char *texts[] = {
        "pair {\n" ROWS "}",
        " pair{ by me, 1991\n; a { in a } comment\n" ROWS "}\n",
        "pair {\n" LEFT " .25 " RIGHT " .75}",
        "pair {\n.5,0,0,.5,0,0,.25,\n.5, 0, 0, .5,\t1, -2, .75 ; }\n}",
        "pair {\n.5 0 0 .5\n0 0 .25\n.5 0 0 .5\n1 -2 .75\n}",
        "pair {\n" LEFT "\n.25 .5 0 0 .5 1\n-2 .75\n}",
        "pair {\n" LEFT " 2.5D-1\n" RIGHT " +3/4\n}",
        "pair\n{\n" ROWS "}",
        "pair { " LEFT " .25 " RIGHT " .75 }",
        "From: me {at} home\nDate: 1 2 93\n\npair {\n" ROWS "}\n-- \n1 2 3 }\n",
        "Comment {\nwrite name { rows } so\n1 2 3\n}\npair {\n" ROWS "}\ncomment { bye }",
        ROWS,
        "pair {\na b c d e f p\n" ROWS "}",
        "My 2 maps\na b c d e f p\n" ROWS "\n",
    };
    for (size_t i = 0; i < CG_COUNT(texts); i++) {
        cg_ifs_file *file = parse(texts[i], false);
        assert_int_equal(file->count, 1);
        assert_is_rows(file->entries, "pair");
        assert_null(file->entries->warning);
        cg_ifs_file_destroy(file);
    }
}

TEST(a_bad_entry_names_its_cause_and_spares_the_others)
{
    const char *cases[][2] = {
        {"bad {\n}", ":1: entry 'bad': it has no maps"},
        {"bad (3d) {\n1 0 0 0 1 0 0 0 1 0 0 0 1\n1 0 0 1 0 0 1\n}",
         ":3: entry 'bad': the line has 7 numbers; every map of a 3D system needs 13"},
        {"bad {\n1 0 0 0 1 0 0 0 1 0 0 0 1\n}", "3D"},
        {"bad {\n" ROWS ".5 O 0 .5 0 0 1\n}", ":4: entry 'bad': 'O' is not a number"},
        {"bad {\nO 0 0 .5 0 0 .5\nO 0 0 .5 1 0 .5\n}", "'O' is not a number"},
        {"bad {\n" LEFT " 25%\n" RIGHT " 75%\n}", "'25%' is not a number"},
        {"bad {\nf1 " LEFT " .5\nf2 " RIGHT "\n}", ":3: entry 'bad': the row has 6 numbers beside"},
        {"bad {\nf1 .5 0 x .5 0 0 .5\nf2 " RIGHT " .5\n}", ":2: entry 'bad': 'x' is not a number"},
        {"bad {\n" ROWS "# " LEFT " .5\n}", ":4: entry 'bad': the row seems to be commented out"},
        {"bad {\n//f1 " LEFT "\nf2 " RIGHT "\n}", ":2: entry 'bad': the row seems to be commented"},
        {"bad {\nw,a,b,c,d,e,f,p\nf1,.5,,0,.5,0,0,.5\nf2,.5,,0,.5,1,0,.5\n}", "the rows have 6"},
        {"bad {\nr s theta phi e f\n" LEFT "\n}", "scales and angles"},
        {"bad {\n.5 0 0 .5-1 0 1\n}", "'.5-1' is not a number"},
        {"bad {\n.5 0 0 nan 1 0 1\n}", "'nan' is not a number"},
        {"bad {\n.5 0 0 1e999 1 0 1\n}", "out of range"},
        {"bad {\n.5 0 0 0/0 1 0 1\n}", "out of range"},
        {"bad {\n" ROWS LEFT "\n}", ":4: entry 'bad': the line has 6 numbers"},
        {"bad {\n" LEFT "\n" LEFT "\n1 2\n}", ":4: entry 'bad': the line has 2 numbers"},
        {"bad {\n0,5 0,0 0,0 0,5 0,0 0,0 1,0\n}", ":2: entry 'bad': '0,5' seems to have a decimal"},
        {"bad {\n0,5,0,0,0,0,0,5,0,0,0,0,1,0\n}", "decimal comma"},
        {"bad {\n.5 0 0 -0,5 0 0\n}", "'-0,5' seems to have a decimal comma"},
        {"bad {\n.5;0;0;.5;0;0;1\n}", ":2: entry 'bad': ';' starts a comment"},
        {"bad {\n" LEFT " 1 {stem}\n}", "braces"},
        {"bad {\n" LEFT " " LEFT " " LEFT " " LEFT " " LEFT " " LEFT " " LEFT "\n}", "6 or of 7"},
    };
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        char *text = cg_format("%s\ngood {\n" ROWS "}", cases[i][0]);
        cg_ifs_file *file = parse(text, false);
        assert_int_equal(file->count, 2);
        cg_error error;
        assert_null(cg_ifs_entry_load(file->entries, &error));
        assert_contains(error.message, "in/pair.ifs:");
        assert_contains(error.message, cases[i][1]);
        assert_is_rows(&file->entries[1], "good");
        cg_ifs_file_destroy(file);
        free(text);
    }
}

TEST(column_heads_in_another_order_are_refused)
{
    const char *texts[] = {"A,B,E,C,D,F,P\n" ROWS,
                           "map p a b c d e f\nf1 .5 " LEFT "\nf2 .5 " RIGHT,
                           "a11 a12 b1 a21 a22 b2 p\n" ROWS, "pair {\nw a b e c d f p\n" ROWS "}"};
    for (size_t i = 0; i < CG_COUNT(texts); i++) {
        cg_ifs_file *file = parse(texts[i], false);
        assert_non_null(file->entries->problem);
        assert_contains(file->entries->problem, ": entry 'pair': the columns must be");
        cg_ifs_file_destroy(file);
    }
}

TEST(labels_are_left_out_with_a_warning)
{
    const char *texts[] = {
        "w\ta\tb\tc\td\te\tf\tp\nf1\t" LEFT "\t.25\nf2\t" RIGHT "\t.75\n",
        "w a b c d e f p Portion generated\nƒ1 " LEFT " .25 Stem\nƒ2 " RIGHT " .75 Leaf no. 2\n",
        "Left leaf: " LEFT " .25\nRight: " RIGHT " .75\nTotal 1\n",
        "1 " LEFT " .25\n2 " RIGHT " .75\n",
        "0. " LEFT " .25\n1. " RIGHT " .75\n",
        "#1 " LEFT " .25\n#2 " RIGHT " .75\n",
        "w a11 a12 a21 a22 b1 b2 p\nf1 " LEFT " .25\nf2 " RIGHT " .75\n",
        "1) " LEFT " .25\n2) " RIGHT " .75\n",
        "Map 1 " LEFT " .25\nMap 2 " RIGHT " .75\n",
        "\"\",\"a\",\"b\",\"c\",\"d\",\"e\",\"f\",\"p\"\n\"1\",.5,0,0,.5,0,0,.25\n\"2\",.5,0,0,.5,"
        "1,-2,.75\n",
        "|w|a|b|c|d|e|f|p|\n|-|-|-|-|-|-|-|-|\n|x|.5|0|0|.5|0|0|.25|\n|y|.5|0|0|.5|1|-2|.75|\n",
        "pair {\nw a b c d e f p\nstem " LEFT " .25\nleaf " RIGHT " .75\n}",
    };
    for (size_t i = 0; i < CG_COUNT(texts); i++) {
        cg_ifs_file *file = parse(texts[i], false);
        assert_is_rows(file->entries, "pair");
        assert_contains(file->entries->warning, "labels are left out");
        cg_ifs_file_destroy(file);
    }
}

TEST(row_numbers_are_told_from_a_first_coefficient)
{
    const char *cases[][2] = {
        {"map a b c d e f\n1 " LEFT "\n2 " RIGHT, ".5"},
        {"id a b c d e f\n10 " LEFT "\n20 " RIGHT, ".5"},
        {"1 " LEFT "\n2 " RIGHT "\n3 " LEFT, ".5"},
        {"0 .5 .5 0 0 0 .5\n1 0 0 .5 1 0 .5", "0"},
        {"a b c d e f p\n1 0 0 .5 0 0 9\n2 0 0 .5 1 0 1", "1"},
    };
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        cg_ifs_file *file = parse(cases[i][0], false);
        assert_null(file->entries->problem);
        assert_string_equal(file->entries->coefficients[0], cases[i][1]);
        cg_ifs_file_destroy(file);
    }
}

TEST(a_doubtful_entry_loads_with_a_warning)
{
    const char *cases[][2] = {
        {"a {\n" ROWS, "no closing '}'"},
        {"a {\n" ROWS "b {\n" ROWS "}", "no closing '}'"},
        {"a { " LEFT " .5\n" ROWS "}", "after '{' are ignored"},
        {"a {\n" LEFT " .25 .5\n0 0 .5 1 -2 .9\n}", ":2: entry 'a': the line does not hold whole"},
    };
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        cg_ifs_file *file = parse(cases[i][0], false);
        assert_is_rows(file->entries, "a");
        assert_contains(file->entries->warning, cases[i][1]);
        cg_ifs_file_destroy(file);
    }
}

static cg_ifs_file *parse_repeated(const char *row, int count)
{
    cg_text text = {0};
    for (int i = 0; i < count; i++) {
        cg_text_append(&text, "%s\n", row);
    }
    cg_ifs_file *file = parse(text.chars, false);
    free(text.chars);
    return file;
}

TEST(lines_tell_rows_of_six_from_rows_of_seven)
{
    const struct {
        const char *row;
        int count, maps;
    } cases[] = {{LEFT, 7, 7},
                 {LEFT " .1", 6, 6},
                 {LEFT " .1", CG_MAX_MAPS, CG_MAX_MAPS},
                 {LEFT " .1", CG_MAX_MAPS + 1, 0},
                 {LEFT, CG_MAX_MAPS + 1, 0}};
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        cg_ifs_file *file = parse_repeated(cases[i].row, cases[i].count);
        assert_int_equal(file->entries->map_count, cases[i].maps);
        assert_int_equal(file->entries->problem != NULL, cases[i].maps == 0);
        cg_ifs_file_destroy(file);
    }
}

TEST(without_p_maps_are_weighed_by_area)
{
    cg_ifs_file *file = parse(".5 0 0 .5 0 0\n0 .25 .25 0 1 1\n0 0 0 .5 0 0\n", false);
    const double *weights = file->entries->weights;
    assert_near(weights[0] / weights[1], 4, 1e-12);
    assert_between(weights[2], 0.005, 0.02);
    cg_ifs_file_destroy(file);
    file = parse_repeated("0 0 0 .5 0 0", 2);
    assert_near(file->entries->weights[0], 0.5, 1e-12);
    cg_ifs_file_destroy(file);
}

TEST(normalize_scales_p)
{
    cg_ifs_file *file = parse("a {\n" LEFT " 1\n" RIGHT " 3\n}\nb {\n" LEFT " -1\n" ROWS
                              "}\nc {\n" LEFT " 0\n" RIGHT " 0\n}",
                              true);
    assert_is_rows(&file->entries[0], "a");
    assert_null(file->entries[0].warning);
    assert_near(file->entries[1].weights[0], 0, 0);
    assert_near(file->entries[1].weights[1], 0.25, 0);
    assert_contains(file->entries[1].warning, "negative");
    assert_near(file->entries[2].weights[0], 0.5, 1e-12);
    assert_contains(file->entries[2].warning, "area");
    cg_ifs_file_destroy(file);
}

/* Plays Fractint's rule once in each hundredth of [0, 1), with p in whole hundredths. */
static int count_wins(const int *percents, int count, int map)
{
    int wins = 0;
    for (int draw = 0; draw < 100; draw++) {
        int chosen = 0;
        for (int sum = percents[0]; sum < draw + 0.5 && chosen < count - 1;) {
            sum += percents[++chosen];
        }
        wins += chosen == map;
    }
    return wins;
}

TEST(weights_are_the_odds_under_fractints_rule)
{
    uint64_t seed = 4;
    for (int round = 0; round < 2000; round++) {
        int percents[6] = {0};
        int count = 1 + round % 6;
        int sum = 0;
        bool negative = false;
        cg_text text = {0};
        for (int i = 0; i < count; i++) {
            percents[i] = (int)(cg_random_next(&seed) % 70) - 12;
            sum += percents[i];
            negative |= percents[i] < 0;
            cg_text_append(&text, LEFT " %de-2\n", percents[i]);
        }
        cg_ifs_file *file = parse(text.chars, false);
        for (int i = 0; i < count; i++) {
            int wins = count_wins(percents, count, i);
            assert_near(file->entries->weights[i], wins / 100.0, wins ? 1e-12 : 0);
        }
        assert_int_equal(file->entries->warning != NULL, negative || abs(sum - 100) > 1);
        cg_ifs_file_destroy(file);
        free(text.chars);
    }
}

TEST(names_are_kept_and_made_unique)
{
    const char *names[][2] = {{"a", "a"},   {"a", "a#3"},
                              {"A", "A"},   {"a#2", "a#2"},
                              {"a", "a#4"}, {"\t2 Tom's\ttrees ", "2 Tom's trees"},
                              {"", "pair"}, {"b\033", "b?"}};
    cg_text text = {0};
    for (size_t i = 0; i < CG_COUNT(names); i++) {
        cg_text_append(&text, "%s{ ; by me \n" ROWS "}\n", names[i][0]);
    }
    cg_ifs_file *file = parse(text.chars, false);
    assert_int_equal(file->count, CG_COUNT(names));
    for (size_t i = 0; i < CG_COUNT(names); i++) {
        assert_is_rows(&file->entries[i], names[i][1]);
        assert_string_equal(file->entries[i].about, "by me");
    }
    cg_ifs_file_destroy(file);
    free(text.chars);
}

TEST(coefficients_reach_the_scene_exactly)
{
    cg_ifs_file *file = parse("+.85 5. 1d-1 -1/3 0 0.1000000000000000000000000000001 1", false);
    cg_error error;
    cg_scene *scene = cg_ifs_entry_load(file->entries, &error);
    assert_non_null(scene);
    const double expected[] = {0.85, 5, 0.1, -1.0 / 3, 0, 0.1};
    for (int i = 0; i < 6; i++) {
        double value = NAN;
        assert_true(
            cg_number_parse_double(&value, cg_game_of(scene)->maps->coefficients[i], &error));
        assert_near(value, expected[i], 1e-16);
    }
    assert_string_equal(cg_game_of(scene)->maps->coefficients[5],
                        "0.1000000000000000000000000000001");
    cg_scene_destroy(scene);
    cg_ifs_file_destroy(file);
}

TEST(damage_stays_within_its_entry)
{
    static const char marks[] = "{};,\n -.e/0(x";
    uint64_t seed = 5;
    for (int round = 0; round < 3000; round++) {
        char damaged[] = "a {\n" ROWS "}";
        for (int i = 0; i <= round % 4; i++) {
            char mark = marks[cg_random_next(&seed) % strlen(marks)];
            damaged[cg_random_next(&seed) % strlen(damaged)] = mark;
        }
        char *text = cg_format("%s\ngood {\n" ROWS "}", damaged);
        cg_ifs_file *file = parse(text, round % 3 == 0);
        assert_is_rows(&file->entries[file->count - 1], "good");
        cg_error error;
        cg_scene *scene = cg_ifs_entry_load(file->entries, &error);
        assert_int_equal(scene == NULL, file->entries->problem != NULL);
        cg_scene_destroy(scene);
        cg_ifs_file_destroy(file);
        free(text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_maps),
        cmocka_unit_test(a_bad_entry_names_its_cause_and_spares_the_others),
        cmocka_unit_test(column_heads_in_another_order_are_refused),
        cmocka_unit_test(labels_are_left_out_with_a_warning),
        cmocka_unit_test(row_numbers_are_told_from_a_first_coefficient),
        cmocka_unit_test(a_doubtful_entry_loads_with_a_warning),
        cmocka_unit_test(lines_tell_rows_of_six_from_rows_of_seven),
        cmocka_unit_test(without_p_maps_are_weighed_by_area),
        cmocka_unit_test(normalize_scales_p),
        cmocka_unit_test(weights_are_the_odds_under_fractints_rule),
        cmocka_unit_test(names_are_kept_and_made_unique),
        cmocka_unit_test(coefficients_reach_the_scene_exactly),
        cmocka_unit_test(damage_stays_within_its_entry),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
