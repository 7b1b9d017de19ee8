#include "formats/png_file.h"

#include <png.h>
#include <zlib.h>

typedef struct {
    cg_output *output;
    cg_error *error;
} destination;

static void on_error(png_structp png, png_const_charp message)
{
    const destination *to = png_get_error_ptr(png);
    cg_fail(to->error, "cannot write '%s': %s", cg_output_path(to->output), message);
    png_longjmp(png, 1);
}

/* libpng would print these, and a warning that matters is followed by an error. */
static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void on_bytes(png_structp png, png_bytep bytes, size_t size)
{
    const destination *to = png_get_io_ptr(png);
    if (!cg_output_write(to->output, bytes, size, to->error)) {
        png_longjmp(png, 1);
    }
}

/* The commit flushes. */
static void on_flush(png_structp png)
{
    (void)png;
}

static bool encode(png_structp png, png_infop info, const uint8_t *rgb, int width, int height)
{
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(png, info, (png_uint_32)width, (png_uint_32)height, 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB_gAMA_and_cHRM(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    /* A picture is flat background and fine grain: searching for matches gains no space. */
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_strategy(png, Z_RLE);
    png_write_info(png, info);
    for (int y = 0; y < height; y++) {
        png_write_row(png, rgb + (size_t)y * (size_t)width * 3);
    }
    png_write_end(png, NULL);
    return true;
}

bool cg_png_write(cg_output *output, const uint8_t *rgb, int width, int height, cg_error *error)
{
    destination to = {output, error};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &to, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &to, on_bytes, on_flush);
    bool written = info
                       ? encode(png, info, rgb, width, height)
                       : cg_fail(error, "cannot write '%s': out of memory", cg_output_path(output));
    png_destroy_write_struct(&png, &info);
    return written;
}
