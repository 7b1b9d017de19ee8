#include "base/memory.h"
#include "base/random.h"
#include "base/text_file.h"
#include "formats/collection.h"
#include "support/check.h"
#include "support/scratch_folder.h"

#include <arpa/inet.h>
#include <unistd.h>
#include <zlib.h>

#define SCENE "format = 1\n[game]\nname = caf\xC3\xA9\npolygon = 7\n"
#define BYTES(literal) literal, sizeof(literal) - 1

static void put_word(FILE *file, size_t word)
{
    fwrite(&(uint32_t){htonl((uint32_t)word)}, 4, 1, file);
}

static void put_chunk(FILE *file, const char *type, const char *head, size_t head_size,
                      const void *body, size_t body_size)
{
    put_word(file, head_size + body_size);
    fwrite(type, 1, 4, file);
    fwrite(head, 1, head_size, file);
    fwrite(body, 1, body_size, file);
    uLong sum = crc32(crc32(0, (const Bytef *)type, 4), (const Bytef *)head, (uInt)head_size);
    put_word(file, crc32(sum, body, (uInt)body_size));
}

static void put_packed(FILE *file, const char *type, const char *head, size_t head_size,
                       const void *text, size_t size)
{
    uLongf packed_size = compressBound(size);
    Bytef *packed = cg_alloc(packed_size, 1);
    assert_int_equal(compress2(packed, &packed_size, text, size, 1), Z_OK);
    put_chunk(file, type, head, head_size, packed, packed_size);
    free(packed);
}

/* 20,000 pixels square, and its pixels could not be inflated. The name gives no hint of a PNG. */
static FILE *begin_picture(void)
{
    FILE *file = fopen("./picture", "wb");
    assert_non_null(file);
    fputs("\x89PNG\r\n\x1A\n", file);
    put_chunk(file, "IHDR", BYTES("\0\0\x4E\x20\0\0\x4E\x20\x08\x02\0\0\0"), "", 0);
    put_chunk(file, "tEXt", BYTES("chaosgames\0"), BYTES("another keyword"));
    static const char pixels[20000];
    put_chunk(file, "IDAT", "", 0, pixels, sizeof pixels);
    return file;
}

static void end_picture(FILE *file)
{
    put_chunk(file, "IEND", "", 0, "", 0);
    assert_int_equal(fclose(file), 0);
}

static size_t write_picture(const char *type, const char *head, size_t head_size, const char *text)
{
    FILE *file = begin_picture();
    put_chunk(file, type, head, head_size, text, strlen(text));
    size_t scene_end = (size_t)ftell(file);
    end_picture(file);
    return scene_end;
}

static void assert_opens(bool with_warning)
{
    cg_error error = {0};
    cg_collection *collection = cg_collection_open("./picture", NULL, &error);
    assert_string_equal(error.message, "");
    const cg_entry *entry = cg_collection_entry(collection, 0);
    assert_string_equal(entry->name, "caf\xC3\xA9");
    assert_int_equal(entry->map_count, 7);
    assert_int_equal(entry->warning != NULL, with_warning);
    cg_collection_destroy(collection);
}

static void assert_fails(const char *cause)
{
    cg_error error;
    assert_null(cg_collection_open("./picture", NULL, &error));
    assert_contains(error.message, "./picture");
    assert_contains(error.message, cause);
    assert_false(error.usage);
}

TEST(every_kind_of_text_chunk_is_found_after_the_pixels)
{
    write_picture("iTXt", BYTES("chaosgame\0\0\0en\0Chaosspiel\0"), SCENE);
    assert_opens(false);
    write_picture("tEXt", BYTES("chaosgame\0"), "format=1\n[game]\nname=caf\xE9\npolygon=7");
    assert_opens(false);
    FILE *file = begin_picture();
    put_packed(file, "zTXt", BYTES("chaosgame\0\0"), BYTES(SCENE));
    end_picture(file);
    assert_opens(false);
    file = begin_picture();
    put_packed(file, "iTXt", BYTES("chaosgame\0\1\0\0\0"), BYTES(SCENE));
    end_picture(file);
    assert_opens(false);
}

TEST(what_is_wrong_is_named)
{
    end_picture(begin_picture());
    assert_fails("carries no scene");
    write_picture("tEXt", BYTES("chaosgame\0"), "format = 99\n[future]\n");
    assert_fails("format 99 needs a newer chaosgame");
    write_picture("zTXt", BYTES("chaosgame\0\0"), SCENE);
    assert_fails("cannot be inflated");
    write_picture("iTXt", BYTES("chaosgame\0\0\0"), SCENE);
    assert_fails("malformed");
    write_picture("t3Xt", BYTES("chaosgame\0"), SCENE);
    assert_fails("no valid length and type");
    scratch_write("picture", "\x89PNG\n\x1A\n and so on");
    assert_fails("text mode");
}

TEST(a_scene_past_the_limit_is_refused_packed_or_not)
{
    char *blanks = cg_alloc(CG_TEXT_FILE_LIMIT + 1, 1);
    FILE *file = begin_picture();
    put_packed(file, "zTXt", BYTES("chaosgame\0\0"), blanks, CG_TEXT_FILE_LIMIT + 1);
    end_picture(file);
    free(blanks);
    assert_fails("larger than 32 MiB");
    file = begin_picture();
    put_word(file, INT32_MAX);
    fwrite("tEXtchaosgame", sizeof "tEXtchaosgame", 1, file);
    end_picture(file);
    assert_fails("larger than 32 MiB");
}

TEST(a_cut_is_a_warning_after_the_scene_and_an_error_before_its_end)
{
    size_t size = write_picture("tEXt", BYTES("chaosgame\0"), SCENE);
    assert_int_equal(truncate("picture", (off_t)size), 0);
    assert_opens(true);
    for (size--; size >= 4; size -= size > 200 && size < 20000 ? 97 : 1) {
        assert_int_equal(truncate("picture", (off_t)size), 0);
        assert_fails("cut short");
    }
}

TEST(no_flipped_bit_changes_the_scene_unnoticed)
{
    uint64_t random = 1;
    for (size_t back = 1; back <= strlen(SCENE) + 4; back++) {
        long place = (long)(write_picture("tEXt", BYTES("chaosgame\0"), SCENE) - back);
        FILE *file = fopen("picture", "r+b");
        fseek(file, place, SEEK_SET);
        int byte = getc(file);
        fseek(file, place, SEEK_SET);
        putc(byte ^ 1 << cg_random_next(&random) % 8, file);
        fclose(file);
        assert_fails("checksum");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(every_kind_of_text_chunk_is_found_after_the_pixels),
        SCRATCH_TEST(what_is_wrong_is_named),
        SCRATCH_TEST(a_scene_past_the_limit_is_refused_packed_or_not),
        SCRATCH_TEST(a_cut_is_a_warning_after_the_scene_and_an_error_before_its_end),
        SCRATCH_TEST(no_flipped_bit_changes_the_scene_unnoticed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
