#include "support/data_files.h"

#include "base/memory.h"
#include "support/check.h"

#include <zlib.h>

played play_file(const cg_data_options *options)
{
    played result = {0};
    cg_data_source *source = cg_data_open(options, &result.error);
    char *symbols = NULL;
    size_t count = 0;
    for (cg_data_block block; source && cg_data_read(source, &block, &result.error);) {
        symbols = cg_resize(symbols, count + block.count + 1, 1);
        for (size_t i = 0; i < block.count; i++) {
            symbols[count++] =
                block.symbols[i] == CG_DATA_BREAK ? '/' : (char)('0' + block.symbols[i]);
        }
        symbols[count] = '\0';
        if (!block.count) {
            const cg_data_summary *summary = cg_data_summarize(source);
            result.symbols = cg_copy_text(symbols);
            result.records = summary->records;
            result.skipped = summary->skipped;
            snprintf(result.title, sizeof result.title, "%s", summary->title ? summary->title : "");
            snprintf(result.notes, sizeof result.notes, "%s", summary->notes ? summary->notes : "");
            break;
        }
    }
    free(symbols);
    cg_data_close(source);
    return result;
}

void write_gzip(const char *path, const char *mode, const void *bytes, size_t size)
{
    gzFile file = gzopen(path, mode);
    assert_int_equal(gzwrite(file, bytes, (unsigned)size), size);
    assert_int_equal(gzclose(file), Z_OK);
}

void write_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    fclose(file);
}

void write_wide(const char *path, const char *text, size_t unit_size, bool big_endian, bool marked)
{
    size_t count = strlen(text) + marked;
    uint8_t *bytes = cg_alloc(count, unit_size);
    for (size_t i = 0; i < count * unit_size; i++) {
        uint32_t unit = marked && i < unit_size ? 0xFEFF : (uint8_t)text[i / unit_size - marked];
        bytes[i] =
            (uint8_t)(unit >> 8 * (big_endian ? unit_size - 1 - i % unit_size : i % unit_size));
    }
    write_bytes(path, bytes, count * unit_size);
    free(bytes);
}
