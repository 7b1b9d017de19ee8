#include "viewer/panel/files/film_controls.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "film/storyboard.h"

static const struct {
    const char *name;
    int width, height;
} sizes[] = {{"640 × 360", 640, 360},        {"1280 × 720", 1280, 720},
             {"Full HD", 1920, 1080},        {"4K", 3840, 2160},
             {"Small square", 480, 480},     {"Square", 1080, 1080},
             {"Upright Full HD", 1080, 1920}};

static const char *const quality_names[] = {"Draft", "Good", "Fine"};
static const int points_per_pixel[] = {10, 50, 250};
static const char *const length_names[] = {"Automatic",  "2 seconds",  "5 seconds",
                                           "10 seconds", "20 seconds", "1 minute"};
static const double lengths[] = {0, 2, 5, 10, 20, 60};
static const char *const format_names[] = {"MP4", "GIF", "PNG"};
static const cg_video_kind formats[] = {CG_VIDEO_MP4, CG_VIDEO_GIF, CG_VIDEO_NONE};

cg_film_controls cg_film_controls_defaults(void)
{
    return (cg_film_controls){.size = 1, .quality = 1};
}

cg_film_settings cg_film_controls_settings(const cg_film_controls *controls, cg_film_motion motion)
{
    return (cg_film_settings){motion,
                              controls->start,
                              sizes[controls->size].width,
                              sizes[controls->size].height,
                              points_per_pixel[controls->quality],
                              lengths[controls->length],
                              formats[controls->format]};
}

static void draw_refusal(const cg_ui *ui, const cg_error *error)
{
    cg_ui_note(ui, "Not with this scene: %s.", error->message);
}

/* These say what the film would show, and give whether it can be made. */

static bool draw_zoom(const cg_workspace *space)
{
    cg_ui_note(
        space->ui, "%s",
        cg_export_zoom_has_target(space->explorer)
            ? "From the whole fractal down to your view."
            : "A million times into a spot of its own choice. Zoom in first to pick the spot.");
    return true;
}

static bool draw_morph(cg_film_controls *controls, const cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    cg_error error;
    if (cg_ui_button(ui, "Start from this scene", CG_BUTTON_FILL)) {
        cg_scene_destroy(controls->start);
        controls->start = cg_export_film_scene(space->explorer);
    }
    if (!controls->start) {
        cg_ui_note(ui, "Then open another, or change this one. The morph ends on what you see.");
        return false;
    }
    if (!cg_storyboard_can_morph(controls->start, space->explorer->scene, &error)) {
        draw_refusal(ui, &error);
        return false;
    }
    cg_ui_note(ui, "From %.*s to what you see. Open another scene, or change this one.",
               cg_utf8_prefix(controls->start->name ? controls->start->name : "that scene", 40),
               controls->start->name ? controls->start->name : "that scene");
    return true;
}

static bool draw_loop(const cg_workspace *space)
{
    const cg_scene *scene = space->explorer->scene;
    cg_error error;
    if (space->explorer->navigation.view.sight.is_3d) {
        cg_ui_note(space->ui,
                   "The camera goes once round the middle, so the film repeats with no seam.");
        return true;
    }
    if (!scene->kind->blend->check_loop(scene, &error)) {
        draw_refusal(space->ui, &error);
        return false;
    }
    cg_ui_note(space->ui,
               "The maps turn once and end where they began, so the film repeats with no seam.");
    return true;
}

static void draw_choices(cg_film_controls *controls, const cg_ui *ui)
{
    const char *names[CG_COUNT(sizes)];
    for (size_t i = 0; i < CG_COUNT(sizes); i++) {
        names[i] = sizes[i].name;
    }
    cg_ui_combo(ui, "Size", &controls->size, names, CG_COUNT(names));
    cg_ui_combo(ui, "Length", &controls->length, length_names, CG_COUNT(length_names));
    cg_ui_segments(ui, "Quality", &controls->quality, quality_names, CG_COUNT(quality_names));
    cg_ui_tooltip(ui, "More points give less grain, and take longer.");
    cg_ui_segments(ui, "Format", &controls->format, format_names, CG_COUNT(format_names));
    cg_ui_tooltip(ui, "MP4 and GIF need the ffmpeg program. PNG makes a folder of frames.");
}

bool cg_film_controls_draw(cg_film_controls *controls, cg_film_motion motion, cg_workspace *space)
{
    static const char *const buttons[] = {"Export zoom...", "Export morph...", "Export loop..."};
    const cg_ui *ui = space->ui;
    cg_error error;
    if (!cg_scene_require(space->explorer->scene, CG_ABILITY_ANIMATE, "a film", &error)) {
        draw_refusal(ui, &error);
        return false;
    }
    bool ready = motion == CG_FILM_ZOOM    ? draw_zoom(space)
                 : motion == CG_FILM_MORPH ? draw_morph(controls, space)
                                           : draw_loop(space);
    draw_choices(controls, ui);
    int state = ready && !space->files->job ? CG_BUTTON_PRIMARY : CG_BUTTON_DISABLED;
    return cg_ui_button(ui, buttons[motion], CG_BUTTON_FILL | state);
}
