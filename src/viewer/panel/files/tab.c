/* The Files tab: opening, saving and exporting. */
#include "base/memory.h"
#include "platform/path.h"
#include "render/export.h"
#include "viewer/panel/files/browser.h"
#include "viewer/panel/files/film_controls.h"
#include "viewer/panel/section/section.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <math.h>

static const struct {
    const char *name;
    int times_window, width, height;
} sizes[] = {
    {"Window", .times_window = 1},
    {"Window × 2", .times_window = 2},
    {"Window × 4", .times_window = 4},
    {"Full HD", 0, 1920, 1080},
    {"4K", 0, 3840, 2160},
    {"8K", 0, 7680, 4320},
    {"Square", 0, 4096, 4096},
    {"A4 at 300 dpi", 0, 2480, 3508},
    {"A1 at 300 dpi", 0, 7016, 9933},
    {.name = "Custom"},
};
enum {
    CUSTOM = CG_COUNT(sizes) - 1
};

static const char *const product_names[] = {"Picture", "Zoom", "Morph", "Loop"};
static const char *const quality_names[] = {"Draft", "Good", "Fine", "Best"};
static const int points_per_pixel[] = {10, 50, 250, 2000};

typedef struct {
    cg_browser browser;
    int size, quality, supersample, depth; /* places in their lists */
    int width, height;
    bool transparent, own_quality;
    int product; /* 0 for a picture, and otherwise 1 more than a cg_film_motion */
    cg_film_controls film;
} files_tab;

static void draw_scene_controls(files_tab *self, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    cg_ui_columns(ui, 3);
    if (cg_ui_button(ui, "Open...", 0)) {
        cg_browser_show(&self->browser, space, false);
    }
    cg_ui_tooltip(
        ui,
        "A scene, an .ifs or .flame file, data or a PNG from chaosgame (Ctrl+O). You can also drop "
        "one on the window.");
    space->explorer->save_due |= cg_ui_button(ui, "Save", 0);
    cg_ui_tooltip(ui, "The game, the view and the look (Ctrl+S)");
    if (cg_ui_button(ui, "Save as...", 0)) {
        cg_browser_show(&self->browser, space, true);
    }
    const char *path = cg_documents_own_path(&space->files->documents);
    if (path) {
        cg_ui_note(ui, "Save writes to %s.", cg_base_name(path));
    } else {
        cg_ui_note(ui, "Save makes a new file in the current folder.");
    }
}

static void side_control(files_tab *self, const cg_ui *ui, const char *id, int *side)
{
    double value = *side;
    if (cg_ui_number(ui, id, &value, 8, "%.0f px")) {
        *side = (int)lround(fmin(fmax(value, 1), CG_MAX_SIDE));
        self->size = CUSTOM;
    }
    cg_ui_tooltip(ui, "Click and type, or drag: up to 65,536");
}

static int within_limit(int side)
{
    return side < CG_MAX_SIDE ? side : CG_MAX_SIDE;
}

static void draw_size_controls(files_tab *self, const cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    const char *names[CG_COUNT(sizes)];
    for (size_t i = 0; i < CG_COUNT(sizes); i++) {
        names[i] = sizes[i].name;
    }
    cg_ui_combo(ui, "Size", &self->size, names, CG_COUNT(names));
    if (self->size != CUSTOM) {
        const cg_viewport *viewport = &space->explorer->navigation.viewport;
        int times = sizes[self->size].times_window;
        self->width = times ? within_limit(times * viewport->width) : sizes[self->size].width;
        self->height = times ? within_limit(times * viewport->height) : sizes[self->size].height;
    }
    cg_ui_columns(ui, 2);
    side_control(self, ui, "Width", &self->width);
    side_control(self, ui, "Height", &self->height);
}

static void draw_picture_controls(files_tab *self, cg_workspace *space)
{
    static const char *const supersample_names[] = {"Off", "2×", "3×", "4×"};
    static const char *const depth_names[] = {"8 bit", "16 bit"};
    const cg_ui *ui = space->ui;
    draw_size_controls(self, space);
    bool is_flame = space->explorer->scene->look.coloring == CG_COLOR_SUMMED;
    if (is_flame) {
        cg_ui_toggle(ui, "The scene's own quality", &self->own_quality);
    }
    bool own = is_flame && self->own_quality;
    if (!own) {
        cg_ui_segments(ui, "Quality", &self->quality, quality_names, CG_COUNT(quality_names));
        cg_ui_tooltip(ui, "More points give less grain, and take longer.");
        cg_ui_segments(ui, "Supersample", &self->supersample, supersample_names,
                       CG_COUNT(supersample_names));
        cg_ui_tooltip(ui, "Plots on a finer grid, for smoother edges.");
    }
    cg_ui_segments(ui, "Depth", &self->depth, depth_names, CG_COUNT(depth_names));
    cg_ui_toggle(ui, "Transparent background", &self->transparent);
    int state = space->files->job ? CG_BUTTON_DISABLED : CG_BUTTON_PRIMARY;
    if (cg_ui_button(ui, "Export PNG", CG_BUTTON_FILL | state)) {
        cg_export_settings settings = {self->width,
                                       self->height,
                                       own ? 0 : points_per_pixel[self->quality],
                                       own ? 0 : self->supersample + 1,
                                       self->depth ? 16 : 8,
                                       self->transparent};
        cg_files_export(space->files, &settings);
    }
    cg_ui_note(ui, "It goes to the current folder. Another shape keeps the view's middle and "
                   "height, or fits the fractal anew if you have not moved it.");
}

static void draw(void *state, cg_workspace *space)
{
    files_tab *self = state;
    if (self->browser.shown) {
        cg_browser_draw(&self->browser, space);
        return;
    }
    draw_scene_controls(self, space);
    cg_ui_separator(space->ui);
    cg_ui_heading(space->ui, "Export");
    cg_ui_segments(space->ui, "##product", &self->product, product_names, CG_COUNT(product_names));
    if (self->product) {
        cg_film_controls_draw(&self->film, (cg_film_motion)(self->product - 1), space);
    } else {
        draw_picture_controls(self, space);
    }
}

/* Marks the sides of an export that is narrower than the window. */
static void overlay(void *state, cg_workspace *space)
{
    const files_tab *self = state;
    if (self->browser.shown || self->height == 0) {
        return;
    }
    cg_film_settings film = cg_film_controls_settings(&self->film, CG_FILM_ZOOM);
    int width = self->product ? film.width : self->width;
    int height = self->product ? film.height : self->height;
    cg_view view = cg_export_view(space->explorer, width, height);
    cg_view_warp warp = cg_view_warp_between(&view, &space->explorer->navigation.view);
    float middle = space->size.x / 2 + (float)warp.x * space->size.y;
    float half = (float)(warp.scale * width / height) * space->size.y / 2;
    for (int side = -1; side <= 1 && 2 * half < 0.99F * space->size.x; side += 2) {
        float x = middle + (float)side * half;
        cg_ui_dashed_line(space->ui, (cg_ui_point){x, 0}, (cg_ui_point){x, space->size.y}, 1, 6,
                          CG_UI_DIM);
    }
}

static bool update(void *state, cg_workspace *space)
{
    files_tab *self = state;
    bool due = space->explorer->browser_due;
    if (due) {
        space->explorer->browser_due = false;
        cg_browser_show(&self->browser, space, false);
    }
    return due;
}

static bool key(void *state, cg_workspace *space, const cg_key_event *event)
{
    (void)space;
    files_tab *self = state;
    bool closes = self->browser.shown && event->code == GLFW_KEY_ESCAPE;
    self->browser.shown &= !closes;
    return closes;
}

static void *create(cg_workspace *space)
{
    (void)space;
    files_tab *self = cg_alloc(1, sizeof *self);
    self->size = 1;
    self->quality = 1;
    self->own_quality = true;
    self->film = cg_film_controls_defaults();
    return self;
}

static void close_browser(void *state, cg_workspace *space)
{
    (void)space;
    ((files_tab *)state)->browser.shown = false;
}

static void destroy(void *state)
{
    files_tab *self = state;
    cg_listing_free(&self->browser.listing);
    cg_scene_destroy(self->film.start);
    free(self);
}

const cg_section cg_files_section = {.title = "Files",
                                     .create = create,
                                     .destroy = destroy,
                                     .close = close_browser,
                                     .update = update,
                                     .draw = draw,
                                     .overlay = overlay,
                                     .key = key};
