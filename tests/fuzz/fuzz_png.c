#include "properties.h"

#include "base/memory.h"
#include "formats/png_scene.h"

#include <arpa/inet.h>
#include <string.h>
#include <zlib.h>

enum {
    SIGNATURE = 8,
    WORD = 4,
    FRAME = 3 * WORD /* a chunk's length, type and checksum */
};

/* Or hardly any change to a scene's chunk would get past its checksum. */
static void repair_checksums(uint8_t *png, size_t size)
{
    for (size_t at = SIGNATURE; at + FRAME <= size;) {
        uint32_t length = 0;
        memcpy(&length, png + at, WORD);
        length = ntohl(length);
        if (length > size - at - FRAME) {
            return;
        }
        uint32_t sum = htonl((uint32_t)crc32(0, png + at + WORD, length + WORD));
        at += length + FRAME;
        memcpy(png + at - WORD, &sum, WORD);
    }
}

static void read_scene(uint8_t *png, size_t size)
{
    FILE *file = fmemopen(png + CG_PNG_MAGIC_SIZE, size - CG_PNG_MAGIC_SIZE, "rb");
    REQUIRE(file != NULL);
    cg_error error = {0};
    char *text = cg_png_scene_read(file, &error);
    REQUIRE(text || error.message[0]);
    cg_png_is_cut_short(file);
    fclose(file);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size > CG_PNG_MAGIC_SIZE) {
        uint8_t *png = cg_copy(data, size, 1);
        read_scene(png, size);
        repair_checksums(png, size);
        read_scene(png, size);
        free(png);
    }
    return 0;
}
