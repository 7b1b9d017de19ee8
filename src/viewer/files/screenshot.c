#include "viewer/files/screenshot.h"

#include "base/memory.h"
#include "formats/png_file.h"
#include "platform/path.h"
#include "platform/process.h"
#include "scene/scene.h"
#include "viewer/files/autosave.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    MARGIN_COLUMNS = 8
};

static cg_output *open_output(const char *folder, cg_error *error)
{
    struct tm local = cg_local_time(time(NULL));
    char stem[64];
    strftime(stem, sizeof stem, "chaosgame-%Y%m%d-%H%M%S", &local);
    char *path = cg_path_join(folder, stem);
    cg_output *output = cg_output_open_new(path, ".png", error);
    free(path);
    return output;
}

static bool has_blank_right_margin(const uint8_t *rgb, int width, int height, cg_color background)
{
    bool blank = width > MARGIN_COLUMNS;
    for (size_t row = 1; blank && row <= (size_t)height; row++) {
        for (size_t back = 1; back <= MARGIN_COLUMNS; back++) {
            blank &= memcmp(rgb + 3 * (row * width - back), &background, 3) == 0;
        }
    }
    return blank;
}

/* Takes back the room that was made for the panel, in whole pixels, so that nothing is plotted
 * again. Not if an edit has grown the fractal past the edge. Returns the view that is then shown.
 */
static cg_view centre(uint8_t *rgb, const cg_frame *frame, const cg_explorer *explorer)
{
    int width = explorer->navigation.viewport.width;
    int height = explorer->navigation.viewport.height;
    cg_color background = cg_look_background(&frame->tone.look);
    cg_view view = frame->view;
    if (!cg_view_equal(&view, &explorer->shifted)) {
        return view;
    }
    long shift = lround(cg_view_warp_between(&explorer->centred, &view).x * height);
    if (shift <= 0 || shift >= width ||
        !(explorer->navigation.at_home || has_blank_right_margin(rgb, width, height, background))) {
        return view;
    }
    for (size_t row = 0; row < (size_t)height; row++) {
        uint8_t *line = rgb + 3 * row * width;
        memmove(line, line + 3 * shift, 3 * (size_t)(width - shift));
        for (long x = width - shift; x < width; x++) {
            memcpy(line + 3 * x, &background, 3);
        }
    }
    cg_view_pan(&view, (double)shift / height, 0);
    return view;
}

static bool write_picture(cg_output *output, cg_display *display, const cg_frame *frame,
                          const cg_explorer *explorer, cg_error *error)
{
    int width = explorer->navigation.viewport.width;
    int height = explorer->navigation.viewport.height;
    uint8_t *rgb = calloc((size_t)width * height, 3);
    if (!rgb) {
        return cg_fail(error, "not enough memory for %dx%d pixels", width, height);
    }
    cg_display_read(display, &frame->tone, rgb);
    cg_view view = centre(rgb, frame, explorer);
    cg_png_header header = {width, height, 8, false, explorer->scene, &view};
    bool ok = cg_png_write(output, &header, rgb, error) && cg_output_commit(output, error);
    free(rgb);
    return ok;
}

void cg_screenshot_save(cg_display *display, const cg_frame *frame, cg_explorer *explorer)
{
    cg_error error;
    cg_output *output = open_output(explorer->folder, &error);
    if (output && write_picture(output, display, frame, explorer, &error)) {
        cg_notify_saved(&explorer->notice, cg_output_path(output),
                        cg_scene_pipe_note(explorer->scene));
        cg_autosave_note_kept(explorer); /* the picture carries its scene */
    } else {
        cg_notify(&explorer->notice, "not saved: %s", error.message);
    }
    cg_output_destroy(output);
}

void cg_screenshot_bookmark(cg_display *display, const cg_frame *frame, cg_explorer *explorer,
                            cg_bookmarks *bookmarks)
{
    const cg_viewport *viewport = &explorer->navigation.viewport;
    uint8_t *rgb = cg_alloc((size_t)viewport->width * viewport->height, 3);
    cg_display_read(display, &frame->tone, rgb);
    cg_bookmarks_add(bookmarks, explorer, &frame->view, rgb);
    free(rgb);
}
