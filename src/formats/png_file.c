#include "formats/png_file.h"

#include "base/memory.h"
#include "formats/png_pixels.h"
#include "formats/scene_file.h"

#include <png.h>

struct cg_png_writer {
    cg_output *output;
    cg_error *error;
    png_structp png;
    png_infop info;
    cg_png_pixels pixels;
};

static void on_error(png_structp png, png_const_charp message)
{
    const cg_png_writer *to = png_get_error_ptr(png);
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
    const cg_png_writer *to = png_get_io_ptr(png);
    if (!cg_output_write(to->output, bytes, size, to->error)) {
        png_longjmp(png, 1);
    }
}

/* The commit flushes. */
static void on_flush(png_structp png)
{
    (void)png;
}

static bool write_header(cg_png_writer *writer, const cg_png_header *header, png_text *texts)
{
    png_structp png = writer->png;
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    png_set_write_fn(png, writer, on_bytes, on_flush);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(png, writer->info, (png_uint_32)header->width, (png_uint_32)header->height,
                 header->bits, header->has_alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB_gAMA_and_cHRM(png, writer->info, PNG_sRGB_INTENT_PERCEPTUAL);
    png_set_text(png, writer->info, texts, 1);
    png_write_info(png, writer->info);
    return true;
}

cg_png_writer *cg_png_begin(cg_output *output, const cg_png_header *header, cg_error *error)
{
    cg_png_writer *writer = cg_alloc(1, sizeof *writer);
    *writer =
        (cg_png_writer){.output = output,
                        .error = error,
                        .pixels = {.row_bytes = (size_t)header->width * cg_png_pixel_bytes(header),
                                   .rows_left = header->height}};
    writer->png = png_create_write_struct(PNG_LIBPNG_VER_STRING, writer, on_error, on_warning);
    writer->info = png_create_info_struct(writer->png);
    cg_scene shown = *header->scene;
    shown.view = *header->view;
    shown.has_center = shown.has_span = true;
    png_text scene = {.compression = PNG_ITXT_COMPRESSION_NONE,
                      .key = CG_PNG_SCENE_KEYWORD,
                      .text = cg_scene_file_format_for(&shown, cg_output_path(output))};
    bool begun = writer->info
                     ? write_header(writer, header, &scene)
                     : cg_fail(error, "cannot write '%s': out of memory", cg_output_path(output));
    free(scene.text);
    if (!begun) {
        cg_png_destroy(writer);
        return NULL;
    }
    return writer;
}

static bool write_chunk(cg_png_writer *writer, const char *type, const uint8_t *bytes, size_t size)
{
    if (setjmp(png_jmpbuf(writer->png))) {
        return false;
    }
    png_write_chunk(writer->png, (png_const_bytep)type, bytes, size);
    return true;
}

static bool write_pixel_chunk(void *writer, const uint8_t *bytes, size_t size)
{
    return write_chunk(writer, "IDAT", bytes, size);
}

bool cg_png_add_rows(cg_png_writer *writer, const uint8_t *rows, int count, int threads)
{
    return cg_png_pixels_add(&writer->pixels, rows, count, threads, write_pixel_chunk, writer) &&
           (writer->pixels.rows_left > 0 || write_chunk(writer, "IEND", NULL, 0));
}

void cg_png_destroy(cg_png_writer *writer)
{
    if (writer) {
        png_destroy_write_struct(&writer->png, &writer->info);
        free(writer->pixels.last_row);
        free(writer);
    }
}

bool cg_png_write(cg_output *output, const cg_png_header *header, const uint8_t *rows,
                  cg_error *error)
{
    cg_png_writer *writer = cg_png_begin(output, header, error);
    bool written = writer && cg_png_add_rows(writer, rows, header->height, 1);
    cg_png_destroy(writer);
    return written;
}
