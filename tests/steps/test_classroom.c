#include "base/memory.h"
#include "base/random.h"
#include "steps/dots.h"
#include "steps/rolls.h"
#include "steps/words.h"
#include "support/games.h"

#define TRIANGLE "pins = 0,0 1,0 0,1"
#define NO_REPEAT "polygon = 4; forbid = 0"

static void change_game(cg_lesson *lesson, const char *description)
{
    cg_scene *scene = scene_of(description);
    cg_error error;
    assert_true(cg_lesson_set_scene(lesson, scene, &error));
    cg_scene_destroy(scene);
}

/* The start is off the attractor, so no rule limits the first pick. */
static void open_lesson(cg_lesson *lesson, const char *description)
{
    *lesson = (cg_lesson){.seed = 1};
    change_game(lesson, description);
    cg_lesson_start_at(lesson, (cg_vector){8, 16});
}

static void roll(cg_lesson *lesson, const char *list)
{
    cg_error error;
    assert_true(cg_lesson_roll_list(lesson, list, &error));
}

static void assert_walker_at(const cg_lesson *lesson, size_t count, double x, double y)
{
    assert_int_equal(lesson->trail.count, count);
    assert_near(cg_distance(cg_trail_before(&lesson->trail, count), (cg_vector){x, y}), 0, 1e-12);
}

TEST(the_faces_are_dealt_as_a_teacher_would)
{
    static const char *const cases[][2] = {
        {"pins = 0,0 1,0", "AAABBB"},
        {"polygon = 3", "AABBCC"},
        {"polygon = 4", "ABCD--"},
        {"polygon = 5", "ABCDE-"},
        {"polygon = 6", "ABCDEF"},
        {"polygon = 3; weights = 1,2,3", "ABBCCC"},
        {"polygon = 3; weights = 1,1,2", "ABCC--"},
        {"polygon = 4; weights = 1,0,1,1", "AACCDD"},
        {"polygon = 3; weights = 33,33,34", "AABBCC"},
        {"polygon = 3; weights = 2,5,3", "AAAAAABBBBBBBBBBBBBBBCCCCCCCCC------"},
        {"polygon = 7", "AAAAABBBBBCCCCCDDDDDEEEEEFFFFFGGGGG-"},
        {"polygon = 37", ""},
    };
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        cg_lesson lesson;
        open_lesson(&lesson, cases[i][0]);
        char dealt[CG_MOST_OUTCOMES + 1] = "";
        for (int at = 0; lesson.dice.rolls > 0 && at < pow(CG_FACES, lesson.dice.rolls); at++) {
            int pick = lesson.dice.picks[at];
            dealt[at] = (char)(pick == CG_NO_PICK ? '-' : 'A' + pick);
        }
        assert_string_equal(dealt, cases[i][1]);
        cg_lesson_free(&lesson);
    }
}

TEST(any_weights_get_a_face_each_and_the_error_that_is_told)
{
    uint64_t random = 5;
    for (int round = 0; round < 500; round++) {
        int count = 1 + (int)(cg_random_next(&random) % CG_MOST_OUTCOMES);
        double weights[CG_MOST_OUTCOMES];
        double total = 0;
        for (int i = 0; i < count; i++) {
            total += weights[i] = i > 0 && round % 5 == i ? 0 : pow(cg_random_unit(&random), 3);
        }
        for (int i = 0; i < count; i++) {
            weights[i] /= total;
        }
        cg_dice dice = cg_dice_for(weights, count);
        int shares[CG_MOST_OUTCOMES] = {0};
        int used = 0;
        for (; used < CG_MOST_OUTCOMES && dice.picks[used] != CG_NO_PICK; used++) {
            shares[dice.picks[used]]++;
        }
        assert_true(used <= pow(CG_FACES, dice.rolls) && 2 * used > pow(CG_FACES, dice.rolls));
        for (int i = 0; i < count; i++) {
            assert_int_equal(shares[i] > 0, weights[i] > 0);
            assert_near((double)shares[i] / used, weights[i], dice.error + 1e-15);
        }
    }
}

TEST(rolls_jump_to_their_pins_and_go_with_a_new_start)
{
    cg_lesson lesson;
    open_lesson(&lesson, TRIANGLE);
    roll(&lesson, " 3,\t6;\r\n\xC2\xA0"
                  "1 "); /* (4.5, 8), (2.25, 4.5), then halved */
    assert_walker_at(&lesson, 3, 1.125, 2.25);
    cg_lesson_move_start(&lesson, (cg_vector){0, 0});
    assert_walker_at(&lesson, 3, 0.125, 0.25);
    cg_lesson_free(&lesson);
}

TEST(a_bad_list_is_refused_whole)
{
    static const char *const cases[][2] = {{"1 2 7 3", "roll 3 of the list is '7'"},
                                           {"10", "roll 2 of the list is '0'"},
                                           {"1.5", "'.'"},
                                           {"1 é", "'é'"},
                                           {" , ", "no rolls"}};
    cg_lesson lesson;
    cg_error error;
    open_lesson(&lesson, TRIANGLE);
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        assert_false(cg_lesson_roll_list(&lesson, cases[i][0], &error));
        assert_contains(error.message, cases[i][1]);
        assert_int_equal(lesson.roll_count + lesson.trail.count, 0);
    }
    cg_lesson_add(&lesson, CG_LESSON_MAX_DOTS - 1);
    assert_false(cg_lesson_roll_list(&lesson, "1 2", &error));
    assert_contains(error.message, "million");
    change_game(&lesson, "polygon = 37");
    assert_false(cg_lesson_roll_list(&lesson, "1", &error));
    assert_contains(error.message, "36 at most");
    cg_lesson_free(&lesson);
}

TEST(the_words_tell_this_jump_from_the_next)
{
    cg_lesson lesson;
    open_lesson(&lesson, NO_REPEAT);
    assert_string_equal(cg_words_for_next(&lesson, false).text, "First jump: to any pin.");
    cg_lesson_jump(&lesson, 1);
    assert_string_equal(cg_words_for_jump(&lesson, false).text,
                        "This jump: 50% of the way to pin 1.");
    assert_string_equal(cg_words_for_next(&lesson, false).text, "Next jump: not to pin 1.");
    roll(&lesson, "2");
    assert_string_equal(cg_words_for_roll(&lesson, true).text,
                        "Rolled 2: pin B is banned. Roll again.");
    roll(&lesson, "5");
    assert_string_equal(cg_words_for_roll(&lesson, true).text, "Rolled 5: no pin. Roll again.");
    assert_int_equal(lesson.trail.count, 1);
    roll(&lesson, "4");
    assert_string_equal(cg_words_for_jump(&lesson, true).text,
                        "Rolled 4: jump 50% of the way to pin D.");
    static const char *const rules[][2] = {
        {"polygon = 6; forbid = 0,1,3", "Next jump: not to pin A, B or D."},
        {"polygon = 5; forbid = 0,1,3", "Next jump: only to pin C or E."},
        {"polygon = 12; forbid = 0,1,2,3,4", "Next jump: not to the 5 marked pins."},
        {"polygon = 4; forbid = 0; weights = 1,1,1,0", "Next jump: not to pin A."},
        {TRIANGLE, ""}};
    for (size_t i = 0; i < CG_COUNT(rules); i++) {
        change_game(&lesson, rules[i][0]);
        cg_lesson_start_at(&lesson, (cg_vector){8, 16});
        cg_lesson_jump(&lesson, 0);
        assert_string_equal(cg_words_for_next(&lesson, true).text, rules[i][1]);
    }
    cg_lesson_free(&lesson);
}

TEST(a_fair_die_gives_a_rules_odds)
{
    cg_lesson lesson;
    open_lesson(&lesson, "polygon = 3; weights = 2,5,3; forbid = 0");
    uint64_t random = 9;
    cg_error error;
    for (int i = 0; i < 100000; i++) {
        uint8_t face = (uint8_t)(1 + cg_random_next(&random) % CG_FACES);
        assert_true(cg_lesson_roll(&lesson, &face, 1, &error));
    }
    double after_first[3] = {0};
    for (size_t i = 1; i < lesson.trail.count; i++) {
        after_first[lesson.trail.dots[i].pick] += lesson.trail.dots[i - 1].pick == 0;
    }
    assert_true(after_first[0] == 0 && after_first[1] > 1000);
    assert_count(after_first[1], (after_first[1] + after_first[2]) * 5 / 8);
    cg_lesson_free(&lesson);
}

static void assert_same_lesson(const cg_lesson *a, const cg_lesson *b)
{
    assert_int_equal(a->trail.count, b->trail.count);
    assert_int_equal(a->roll_count, b->roll_count);
    assert_int_equal(a->trail.state, b->trail.state);
    assert_true(cg_lesson_gap(a, false) == cg_lesson_gap(b, false));
    assert_true(a->twin.steps == b->twin.steps && a->twin.first_gap == b->twin.first_gap);
    for (size_t i = 0; i < a->trail.count; i++) {
        assert_true(cg_distance(a->trail.dots[i].at, b->trail.dots[i].at) == 0);
        assert_true(a->trail.dots[i].bound == b->trail.dots[i].bound);
    }
}

TEST(what_is_taken_back_leaves_no_trace)
{
    static const char *const games[] = {TRIANGLE, NO_REPEAT, "pentagon-star", "fern"};
    static const char *const entries[] = {"1", "2", "3", "4", "5", "6", "2 2 6", "1354"};
    uint64_t random = 2;
    for (size_t game = 0; game < CG_COUNT(games); game++) {
        cg_lesson careful;
        cg_lesson careless;
        open_lesson(&careful, games[game]);
        open_lesson(&careless, games[game]);
        for (int i = 0; i < 30; i++) {
            if (i == 4) {
                cg_lesson_place_twin(&careful, &(cg_vector){3, 3});
                cg_lesson_place_twin(&careless, &(cg_vector){3, 3});
            }
            size_t slip = cg_random_next(&random) % (CG_COUNT(entries) + 2);
            if (slip < CG_COUNT(entries)) {
                roll(&careless, entries[slip]);
            } else {
                cg_lesson_add(&careless, 50);
            }
            cg_lesson_take_back(&careless);
            const char *entry = entries[cg_random_next(&random) % CG_COUNT(entries)];
            roll(&careful, entry);
            roll(&careless, entry);
            assert_same_lesson(&careful, &careless);
        }
        cg_lesson_free(&careful);
        cg_lesson_free(&careless);
    }
}

TEST(cleared_rolls_can_be_restored)
{
    cg_lesson lesson;
    open_lesson(&lesson, TRIANGLE);
    assert_false(cg_lesson_can_take_back(&lesson));
    roll(&lesson, "3 6");
    roll(&lesson, "1");
    cg_lesson_restart(&lesson);
    cg_lesson_restart(&lesson);
    assert_int_equal(lesson.trail.count, 0);
    cg_lesson_take_back(&lesson);
    assert_walker_at(&lesson, 3, 1.125, 2.25);
    change_game(&lesson, "fern");
    change_game(&lesson, TRIANGLE);
    cg_lesson_take_back(&lesson);
    cg_lesson_move_start(&lesson, (cg_vector){8, 16});
    cg_lesson_take_back(&lesson);
    assert_walker_at(&lesson, 2, 2.25, 4.5);
    cg_lesson_take_back(&lesson);
    assert_walker_at(&lesson, 0, 8, 16);
    assert_false(cg_lesson_can_take_back(&lesson));
    cg_lesson_free(&lesson);
}

TEST(a_view_makes_room_at_the_pins_once)
{
    uint64_t random = 3;
    cg_lesson lesson;
    open_lesson(&lesson, "polygon = 5; ratio = 0.4");
    for (int round = 0; round < 200; round++) {
        double aspect = 0.5 + 2 * cg_random_unit(&random);
        cg_vector room = {0.15 * cg_random_unit(&random), 0.1 * cg_random_unit(&random)};
        cg_view view = view_of("0.7", "-0.2", round % 2 ? "1" : "2.5");
        view = cg_view_with_room_at_pins(&view, &lesson.board, aspect, room);
        for (int pin = 0; pin < 5; pin++) {
            double span = cg_real_to_double(&view.span);
            cg_vector at = lesson.board.anchors[pin];
            assert_near((at.x - cg_real_to_double(&view.x)) / span, 0, aspect / 2 - room.x);
            assert_near((at.y - cg_real_to_double(&view.y)) / span, 0, 0.5 - room.y);
        }
        cg_view again = cg_view_with_room_at_pins(&view, &lesson.board, aspect, room);
        assert_true(cg_view_equal(&again, &view));
    }
    cg_lesson_free(&lesson);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_faces_are_dealt_as_a_teacher_would),
        cmocka_unit_test(any_weights_get_a_face_each_and_the_error_that_is_told),
        cmocka_unit_test(rolls_jump_to_their_pins_and_go_with_a_new_start),
        cmocka_unit_test(a_bad_list_is_refused_whole),
        cmocka_unit_test(the_words_tell_this_jump_from_the_next),
        cmocka_unit_test(a_fair_die_gives_a_rules_odds),
        cmocka_unit_test(what_is_taken_back_leaves_no_trace),
        cmocka_unit_test(cleared_rolls_can_be_restored),
        cmocka_unit_test(a_view_makes_room_at_the_pins_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
