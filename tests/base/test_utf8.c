#include "base/memory.h"
#include "base/random.h"
#include "base/utf8.h"
#include "support/check.h"

TEST(characters_are_decoded_and_what_is_not_utf8_is_stray)
{
    const char *text = "aЯ蕨🌿\xE9 \xC0\xAF\xED\xA0\x80\xE8\x95";
    const uint32_t stray = CG_STRAY_BYTE;
    /* Then Latin-1, an overlong slash, a surrogate, and a character that was cut short. */
    const uint32_t codes[] = {'a',          0x42F,        0x8568,       0x1F33F,      stray + 0xE9,
                              ' ',          stray + 0xC0, stray + 0xAF, stray + 0xED, stray + 0xA0,
                              stray + 0x80, stray + 0xE8, stray + 0x95};
    for (size_t i = 0; i < CG_COUNT(codes); i++) {
        assert_int_equal(cg_utf8_next(&text), codes[i]);
    }
    assert_string_equal(text, "");
}

TEST(any_bytes_survive_decoding_and_encoding)
{
    uint64_t random = 1;
    for (int trial = 0; trial < 2000; trial++) {
        char bytes[24] = {0};
        for (size_t i = 0; i + 1 < sizeof bytes; i++) {
            bytes[i] = (char)(0x70 + (int)(0x90 * cg_random_unit(&random)));
        }
        cg_text again = {0};
        for (const char *at = bytes; *at;) {
            cg_utf8_append(&again, cg_utf8_next(&at));
        }
        assert_string_equal(again.chars, bytes);
        free(again.chars);
    }
}

TEST(a_prefix_ends_between_characters)
{
    const int lengths[] = {0, 1, 1, 3, 3, 3, 6, 6, 6, 6, 10, 10};
    for (size_t most = 0; most < CG_COUNT(lengths); most++) {
        assert_int_equal(cg_utf8_prefix("aЯ蕨🌿", most), lengths[most]);
    }
}

TEST(a_search_ignores_case_in_three_alphabets_and_matches_whole_characters)
{
    assert_string_equal(cg_find_any_case("мой ПАПОРОТНИК Ёж", "папоротник ёЖ"), "ПАПОРОТНИК Ёж");
    assert_non_null(cg_find_any_case("ΦΤΈΡΗΣ", "φτέρης"));
    assert_non_null(cg_find_any_case("ŁÓDŹ ĂŸ DƯƠNG XỈ", "łódź ăÿ dương xỉ"));
    assert_string_equal(cg_find_any_case("巴恩斯利", "斯"), "斯利");
    assert_null(cg_find_any_case("ā", "Ă"));
    assert_null(cg_find_any_case("×", "÷"));
    assert_null(cg_find_any_case("蕨", "\x95"));
    assert_null(cg_find_any_case("fer", "fern"));
    assert_non_null(cg_find_any_case("", ""));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(characters_are_decoded_and_what_is_not_utf8_is_stray),
        cmocka_unit_test(any_bytes_survive_decoding_and_encoding),
        cmocka_unit_test(a_prefix_ends_between_characters),
        cmocka_unit_test(a_search_ignores_case_in_three_alphabets_and_matches_whole_characters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
