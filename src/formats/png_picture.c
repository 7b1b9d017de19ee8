#include "formats/png_picture.h"

#include "base/memory.h"
#include "platform/file.h"

#include <png.h>

uint8_t *cg_png_read_picture(const char *path, int longest_side, int *width, int *height)
{
    FILE *file = cg_file_open(path, 'r');
    if (!file) {
        return NULL;
    }
    png_image image = {.version = PNG_IMAGE_VERSION};
    uint8_t *rgb = NULL;
    if (png_image_begin_read_from_stdio(&image, file) && image.width <= (unsigned)longest_side &&
        image.height <= (unsigned)longest_side) {
        image.format = PNG_FORMAT_RGB;
        *width = (int)image.width;
        *height = (int)image.height;
        rgb = cg_alloc((size_t)image.width * image.height, 3);
        if (!png_image_finish_read(&image, NULL, rgb, 0, NULL)) {
            free(rgb);
            rgb = NULL;
        }
    }
    png_image_free(&image);
    fclose(file);
    return rgb;
}
