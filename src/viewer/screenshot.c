#include "viewer/screenshot.h"

#include "formats/png_file.h"

#include <stdlib.h>
#include <time.h>

static cg_output *open_output(cg_error *error)
{
    time_t now = time(NULL);
    struct tm local = {0};
    localtime_r(&now, &local);
    char stem[64];
    strftime(stem, sizeof stem, "chaosgame-%Y%m%d-%H%M%S", &local);
    return cg_output_open_new(stem, ".png", error);
}

static bool write_picture(cg_output *output, cg_display *display, const cg_tone *tone,
                          const cg_png_header *header, cg_error *error)
{
    int width = header->width;
    int height = header->height;
    uint8_t *rgb = calloc((size_t)width * height, 3);
    if (!rgb) {
        return cg_fail(error, "not enough memory for %dx%d pixels", width, height);
    }
    cg_display_read(display, tone, rgb);
    bool ok = cg_png_write(output, header, rgb, error) && cg_output_commit(output, error);
    free(rgb);
    return ok;
}

void cg_screenshot_save(cg_display *display, const cg_tone *tone, const cg_png_header *header,
                        cg_notice *notice)
{
    cg_error error;
    cg_output *output = open_output(&error);
    if (output && write_picture(output, display, tone, header, &error)) {
        cg_notify(notice, "saved %s", cg_output_path(output));
    } else {
        cg_notify(notice, "not saved: %s", error.message);
    }
    cg_output_destroy(output);
}
