#include "properties.h"

#include "base/memory.h"
#include "formats/checkpoint.h"
#include "platform/file.h"

#include <zlib.h>

enum {
    CHECKSUM_BYTES = 4
};

/* What opens must give each tile again, with no more hits than it has points. */
static void read_tiles(const cg_checkpoint *checkpoint)
{
    const cg_checkpoint_header *header = &checkpoint->header;
    for (size_t tile = 0; tile < header->tiles; tile++) {
        uint64_t points = checkpoint->tiles[tile].tally.points;
        cg_error error;
        cg_histogram counts;
        if (points > 0) {
            REQUIRE(cg_histogram_allocate(&counts, (int)header->tile_width,
                                          (int)header->tile_height, (int)header->sums, &error));
            REQUIRE(cg_checkpoint_add_tile(checkpoint, tile, &counts, &error));
            REQUIRE(cg_histogram_total(&counts) <= points);
            cg_histogram_free(&counts);
        }
    }
}

static void read_checkpoint(const uint8_t *bytes, size_t size)
{
    char path[256];
    FILE *file = cg_file_open_scratch(path, sizeof path);
    REQUIRE(file && fwrite(bytes, 1, size, file) == size && fflush(file) == 0);
    cg_error error = {0};
    cg_checkpoint *checkpoint = cg_checkpoint_open(path, &error);
    REQUIRE(checkpoint || error.message[0]);
    if (checkpoint) {
        read_tiles(checkpoint);
    }
    cg_checkpoint_destroy(checkpoint);
    fclose(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    read_checkpoint(data, size);
    if (size > CHECKSUM_BYTES) { /* or hardly any change would get past the checksum */
        uint8_t *repaired = cg_copy(data, size, 1);
        uLong sum = crc32(0, data, (uInt)(size - CHECKSUM_BYTES));
        for (int i = 0; i < CHECKSUM_BYTES; i++) {
            repaired[size - CHECKSUM_BYTES + i] = (uint8_t)(sum >> 8 * i);
        }
        read_checkpoint(repaired, size);
        free(repaired);
    }
    return 0;
}
