/* Scenes on their way through .chaosgame, .ifs and PNG files. */
#include "base/memory.h"
#include "base/text.h"
#include "program.h"

#define DATA "'" CG_SOURCE_DIR "/tests/data/"
#define QUIRKS DATA "quirks.ifs'"
#define SMALL " --size 48x32 --points 20000 --seed 7 --engine cpu "
#define DEEP "sierpinski --center 0,1 --span 1e-300"

static outcome run_on(const char *command, const char *scene, const char *rest)
{
    char *arguments = cg_format("%s %s %s", command, scene, rest);
    outcome result = run_ok(arguments);
    free(arguments);
    return result;
}

static void assert_same_hits(const char *first, const char *second)
{
    outcome result = run_on("render", first, SMALL "--hits first.npy --json");
    assert_true(json_count(result.out, "points_in_view") > 1000);
    run_on("render", second, SMALL "--hits second.npy");
    assert_true(same_contents("first.npy", "second.npy"));
}

TEST(a_picture_and_a_scene_file_give_the_same_hits_again)
{
    static const char *const scenes[] = {
        "fern", DEEP, QUIRKS " --entry gasket",
        "--polygon 5 --ratio 1/phi --forbid 0 --weights 1,2,3,4,5"};
    for (size_t i = 0; i < CG_COUNT(scenes); i++) {
        run_on("render", scenes[i], SMALL "-o shot.png");
        assert_same_hits(scenes[i], "shot.png");
        run_on("", scenes[i], "-o saved.ChaosGame");
        assert_same_hits(scenes[i], "saved.ChaosGame");
    }
}

TEST(an_ifs_file_gives_the_same_hits_again)
{
    run_ok("render fern -o fern.IFS");
    assert_same_hits("fern", "fern.IFS");
    outcome result = run_ok(QUIRKS " --entry gasket -o gasket.ifs");
    assert_string_equal(result.err, "");
    assert_same_hits(QUIRKS " --entry gasket", "gasket.ifs");
}

TEST(a_picture_keeps_every_digit_of_its_view)
{
    run_ok("render sierpinski --center 1e-301,1-2e-301 --span 1e-300" SMALL "-o shot.png");
    run_ok("shot.png -o shot.chaosgame");
    char nines[301] = {0};
    memset(nines, '9', 300);
    char *view = cg_format("\"center\": [\"1e-301\", \"0.%s8\"], \"span\": \"1e-300\"", nines);
    assert_contains(run_ok("info shot.png --json").out, view);
    assert_contains(run_ok("info shot.chaosgame --json").out, view);
    free(view);
    assert_refused(run("shot.png"), 1, "no display");
}

/* Both show a copy of the whole right gasket, whose quarters get the odds of their pins. */
TEST(files_of_format_1_keep_their_meaning)
{
    static const char *const files[] = {DATA "version-1.chaosgame'", DATA "version-1.png'"};
    static const double shares[] = {5.0 / 8, 0, 1.0 / 8, 2.0 / 8};
    for (size_t i = 0; i < CG_COUNT(files); i++) {
        const char *json = run_on("info", files[i], "--json").out;
        assert_contains(json, "\"name\": \"Right gasket\"");
        assert_contains(json, "\"pins\": [[0, 0], [1, 0], [0, 1]], \"ratio\": 0.5");
        assert_near(strtod(json_value(json, "span") + 1, NULL), ldexp(1, -1000), 0);
        assert_contains(json, "{\"palette\": \"#102040,#ff8000,#ffffff\", \"coloring\": \"map\", "
                              "\"exposure\": \"-0.5\", \"gamma\": \"1.25\", \"background\": "
                              "\"#000010\"");
        run_on("render", files[i], "--size 2x2 --points 400000 --engine reference --hits a.npy");
        size_t size = 0;
        char *bytes = scratch_read("a.npy", &size);
        double hits[CG_COUNT(shares)];
        memcpy(hits, bytes + size - sizeof hits, sizeof hits);
        free(bytes);
        double total = hits[0] + hits[1] + hits[2] + hits[3];
        for (size_t k = 0; k < CG_COUNT(shares); k++) {
            assert_near(hits[k] / total, shares[k], 0.01);
        }
    }
}

TEST(a_conversion_says_what_it_loses_and_refuses_what_it_cannot_do)
{
    assert_refused(run("--polygon 4 --forbid 0 -o a.ifs"), 1, "cannot hold a choice rule");
    assert_refused(run("fern -o a.ifs --hits a.npy"), 2, "plots nothing");
    assert_refused(run("-o a.ifs"), 2, "needs a SCENE");
    assert_refused(run("fern -o missing/a.ifs"), 1, "missing/a.ifs");
    assert_int_equal(scratch_file_count(), 0);
    outcome result = run_ok(DEEP " -o a.ifs --json");
    assert_contains(result.err, "note: an .ifs file does not keep the view");
    assert_contains(result.out, "{\"file\": \"a.ifs\", \"notice\": \"an .ifs file");
    assert_refused(run("a.ifs -o ./a.ifs"), 2, "own file");
}

TEST(a_bad_first_entry_blocks_nothing)
{
    scratch_write("b.ifs", "solid (3D) {\n.5 0 0 .5 0 0 1\n}\ngasket {\n.5 0 0 .5 0 0\n}\n");
    assert_refused(run("render b.ifs -o a.png"), 1, "3D system");
    assert_refused(run("render b.ifs -o a.png"), 1, "--entry 'gasket'");
    assert_refused(run("b.ifs --entry solid"), 1, "3D system");
    scratch_write("a.ifs", "bad {\nx\n}\nwild {\n2 0 0 2 1 1 .5\n2 0 0 2 0 1 .5\n}\n"
                           "good {\n.5 0 0 .5 0 0\n.5 0 0 .5 1 0\n}\n");
    outcome result = run("a.ifs");
    assert_contains(result.err, "a.ifs:2: entry 'bad': 'x' is not a number; showing 'good'");
    assert_contains(result.err, "no display");
}

TEST(names_stay_text)
{
    /* An escape sequence, its one-character form, and a right-to-left override. */
    static const char odd[] = {'\x1B', '[', '2', 'J', '\xC2', '\x9B', '\xE2', '\x80', '\xAE', 0};
    char *entry = cg_format("%%n\"\\%s$(x) {\n.5 0 0 .5 0 0 .2\n.5 0 0 .5 1 0 .2\n}\n", odd);
    char *scene = cg_format("format = 1\n[game]\npolygon = 3\nname = %%n\"\\%s$(x)\n", odd);
    scratch_write("a.ifs", entry);
    scratch_write("a.chaosgame", scene);
    free(entry);
    free(scene);
    run_ok("render a.chaosgame" SMALL "-o a.png");
    assert_contains(run_ok("info a.ifs").err, "entry '%n\"\\?[2J??$(x)'");
    static const char *const files[] = {"a.ifs", "a.chaosgame", "a.png"};
    for (size_t i = 0; i < CG_COUNT(files); i++) {
        assert_contains(run_on("list", files[i], "").out, "%n\"\\?[2J??$(x) ");
        assert_contains(run_on("info", files[i], "--json").out, "\"%n\\\"\\\\?[2J??$(x)\"");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_picture_and_a_scene_file_give_the_same_hits_again),
        SCRATCH_TEST(an_ifs_file_gives_the_same_hits_again),
        SCRATCH_TEST(a_picture_keeps_every_digit_of_its_view),
        SCRATCH_TEST(files_of_format_1_keep_their_meaning),
        SCRATCH_TEST(a_conversion_says_what_it_loses_and_refuses_what_it_cannot_do),
        SCRATCH_TEST(a_bad_first_entry_blocks_nothing),
        SCRATCH_TEST(names_stay_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
