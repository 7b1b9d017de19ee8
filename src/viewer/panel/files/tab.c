/* The Files tab: opening, saving and exporting. */
#include "base/memory.h"
#include "base/text.h"
#include "platform/path.h"
#include "render/export.h"
#include "viewer/panel/data/columns.h"
#include "viewer/panel/files/browser.h"
#include "viewer/panel/files/earlier.h"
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
    bool shows_earlier;
    cg_earlier_list earlier;
    int size, quality, supersample, depth; /* places in their lists */
    int width, height;
    bool transparent, own_quality;
    int product; /* 0 for a picture, and otherwise 1 more than a cg_film_motion */
    cg_film_controls film;
} files_tab;

static void show_earlier(files_tab *self, cg_autosave *autosave)
{
    if (autosave->offer) {
        cg_autosave_dismiss(autosave); /* the list has it */
    }
    cg_earlier_list_free(&self->earlier);
    self->earlier = cg_autosave_list(autosave);
    self->shows_earlier = true;
}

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
    if (cg_ui_button(ui, "Earlier work...", CG_BUTTON_FILL)) {
        show_earlier(self, &space->files->autosave);
    }
    cg_ui_tooltip(ui, "Where you left off before, saved or not");
    const cg_documents *documents = &space->files->documents;
    cg_folder_note(ui, "Folder:", documents->folder.path);
    const char *path = cg_documents_own_path(documents);
    if (path) {
        cg_ui_note(ui, "Save writes to %s.", cg_base_name(path));
    }
    if (documents->reload_error.message[0]) {
        char *text =
            cg_format("The edited file does not load: %s", documents->reload_error.message);
        cg_ui_paragraph(ui, CG_FONT_SMALL, CG_UI_CAUTION, text);
        free(text);
    }
    cg_column_menu_draw(space);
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

static bool is_flame(const cg_workspace *space)
{
    return space->explorer->scene->look.coloring == CG_COLOR_SUMMED;
}

static bool begin_picture(void *state, cg_workspace *space, cg_destination destination)
{
    const files_tab *self = state;
    bool own = is_flame(space) && self->own_quality;
    cg_export_settings settings = {self->width,
                                   self->height,
                                   own ? 0 : points_per_pixel[self->quality],
                                   own ? 0 : self->supersample + 1,
                                   self->depth ? 16 : 8,
                                   self->transparent};
    cg_files_export(space->files, &settings, destination);
    return space->files->job != NULL;
}

static void name_picture(files_tab *self, cg_workspace *space)
{
    char *name = cg_file_stem(space->explorer->scene);
    char *stem = cg_format("%s-%dx%d", name, self->width, self->height);
    cg_browser_show_export(&self->browser, space, stem,
                           (cg_browser_export){".png", begin_picture, self});
    free(stem);
    free(name);
}

static cg_film_settings film_settings(const files_tab *self)
{
    return cg_film_controls_settings(&self->film, (cg_film_motion)(self->product - 1));
}

static bool begin_film(void *state, cg_workspace *space, cg_destination destination)
{
    cg_film_settings settings = film_settings(state);
    cg_files_export_film(space->files, &settings, destination);
    return space->files->job != NULL;
}

static void name_film(files_tab *self, cg_workspace *space)
{
    cg_film_settings settings = film_settings(self);
    const char *video = settings.kind == CG_VIDEO_MP4 ? ".mp4" : ".gif";
    cg_browser_export export = {settings.kind == CG_VIDEO_NONE ? "" : video, begin_film, self};
    char *stem = cg_export_film_stem(space->explorer->scene, &settings);
    cg_browser_show_export(&self->browser, space, stem, export);
    free(stem);
}

static void draw_picture_controls(files_tab *self, cg_workspace *space)
{
    static const char *const supersample_names[] = {"Off", "2×", "3×", "4×"};
    static const char *const depth_names[] = {"8 bit", "16 bit"};
    const cg_ui *ui = space->ui;
    draw_size_controls(self, space);
    if (is_flame(space)) {
        cg_ui_toggle(ui, "The scene's own quality", &self->own_quality);
    }
    if (!is_flame(space) || !self->own_quality) {
        cg_ui_segments(ui, "Quality", &self->quality, quality_names, CG_COUNT(quality_names));
        cg_ui_tooltip(ui, "More points give less grain, and take longer.");
        cg_ui_segments(ui, "Supersample", &self->supersample, supersample_names,
                       CG_COUNT(supersample_names));
        cg_ui_tooltip(ui, "Plots on a finer grid, for smoother edges.");
    }
    cg_ui_segments(ui, "Depth", &self->depth, depth_names, CG_COUNT(depth_names));
    cg_ui_toggle(ui, "Transparent background", &self->transparent);
    int state = space->files->job ? CG_BUTTON_DISABLED : CG_BUTTON_PRIMARY;
    if (cg_ui_button(ui, "Export PNG...", CG_BUTTON_FILL | state)) {
        name_picture(self, space);
    }
    cg_ui_tooltip(ui, "Another shape keeps the view's middle and height, or fits the fractal anew "
                      "if you have not moved it.");
}

static void draw(void *state, cg_workspace *space)
{
    files_tab *self = state;
    if (self->browser.shown) {
        cg_browser_draw(&self->browser, space);
        return;
    }
    if (self->shows_earlier) {
        self->shows_earlier = cg_earlier_draw(&self->earlier, space);
        return;
    }
    draw_scene_controls(self, space);
    cg_ui_separator(space->ui);
    cg_ui_heading(space->ui, "Export");
    cg_ui_segments(space->ui, "##product", &self->product, product_names, CG_COUNT(product_names));
    if (!self->product) {
        draw_picture_controls(self, space);
    } else if (cg_film_controls_draw(&self->film, film_settings(self).motion, space)) {
        name_film(self, space);
    }
    if (space->files->export_outcome.text[0]) {
        cg_ui_note(space->ui, "%s", space->files->export_outcome.text);
    }
}

/* Marks the sides of an export that is narrower than the window. */
static void overlay(void *state, cg_workspace *space)
{
    const files_tab *self = state;
    bool is_elsewhere = self->browser.shown ? !self->browser.export.begin : self->shows_earlier;
    if (is_elsewhere || self->height == 0) {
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
        self->shows_earlier = false;
        cg_browser_show(&self->browser, space, space->files->naming_due);
        space->files->naming_due = false;
    }
    return due;
}

static bool key(void *state, cg_workspace *space, const cg_key_event *event)
{
    (void)space;
    files_tab *self = state;
    bool closes = (self->browser.shown || self->shows_earlier) && event->code == GLFW_KEY_ESCAPE;
    self->shows_earlier &= !closes;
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
    files_tab *self = state;
    self->browser.shown = self->shows_earlier = false;
}

static void destroy(void *state)
{
    files_tab *self = state;
    cg_listing_free(&self->browser.listing);
    cg_earlier_list_free(&self->earlier);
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
