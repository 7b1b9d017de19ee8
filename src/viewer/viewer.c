/* The frame loop. */
#include "viewer/viewer.h"

#include "base/clock.h"
#include "base/memory.h"
#include "gl/devices.h"
#include "viewer/explorer/motion.h"
#include "viewer/files/screenshot.h"
#include "viewer/input/input.h"
#include "viewer/live/slice_timer.h"
#include "viewer/panel/files/cards.h"
#include "viewer/preferences/text_size.h"
#include "viewer/status/guide.h"
#include "viewer/status/overlay.h"
#include "viewer/status/title.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define LONGEST_STEP_SECONDS 0.1    /* after a stall the camera goes on; it does not leap */
#define TITLE_SECONDS 0.1           /* each new title costs the window manager a repaint */
#define SCREENSHOT_WAIT_SECONDS 0.5 /* for the picture to catch up with a moving camera */
/* Mesa resizes its buffers only after a swap, and the first two frames may be cut off. */
#define FRAMES_AFTER_RESIZE 3
#define FRAMES_AFTER_INPUT 3 /* a menu or a tooltip takes one to find its size */

typedef struct {
    cg_explorer explorer;
    cg_files files;
    cg_window window;
    cg_input input;
    cg_engine *engine;
    unsigned paced_game; /* the revision of the finite game that the pacing has learnt from, or 0 */
    cg_display *display;
    cg_ui *ui;
    cg_panel panel;
    cg_captions captions;
    cg_throughput throughput;
    bool hint_due;
    cg_preferences known_preferences; /* as last loaded or saved */
    float scale;                      /* pixels to a point */
    cg_pacing pacing;
    cg_slice_timer timer;
    bool moving;     /* during the last slice */
    bool holds_tone; /* in this iteration */
    double toning_since;
    cg_viewport viewport; /* empty while the window is hidden */
    int frames_due;       /* since a resize, or input to the widgets */
    cg_frame frame;
    cg_picture_status status;
    bool was_moving;          /* the camera, by itself */
    double iteration_seconds; /* the last iteration's, without its rest */
    double titled_at, screenshot_waited;
    bool logs_frames; /* for scripts/bench */
} viewer_state;

static void follow_window(viewer_state *viewer)
{
    cg_window_set_fullscreen(&viewer->window, viewer->explorer.fullscreen);
    cg_viewport viewport = cg_window_viewport(&viewer->window);
    if (memcmp(&viewport, &viewer->viewport, sizeof viewport) == 0) {
        return;
    }
    viewer->viewport = viewport;
    if (!cg_viewport_is_empty(&viewport)) {
        cg_explorer_resize(&viewer->explorer, &viewport);
        cg_input_locate_cursor(&viewer->window);
        viewer->explorer.needs_drawing = true;
        viewer->frames_due = FRAMES_AFTER_RESIZE;
        viewer->pacing.frame_seconds = cg_window_frame_seconds(&viewer->window);
    }
}

static void arrange_panel(viewer_state *viewer)
{
    cg_explorer *explorer = &viewer->explorer;
    cg_panel_follow_wishes(&viewer->panel);
    explorer->screen_scale = cg_window_scale(&viewer->window);
    float scale = cg_text_scale(explorer);
    if (scale != viewer->scale) {
        viewer->scale = scale;
        viewer->frames_due = FRAMES_AFTER_INPUT;
        cg_input_locate_cursor(&viewer->window); /* its place in points has changed */
    }
    cg_panel_arrange(&viewer->panel, scale);
}

/* True if there is more to do without further input. */
static bool follow_user(viewer_state *viewer, double seconds)
{
    arrange_panel(viewer);
    bool more = cg_input_dispatch(&viewer->input);
    arrange_panel(viewer);
    if (viewer->input.widgets_changed) {
        viewer->input.widgets_changed = false;
        viewer->frames_due = FRAMES_AFTER_INPUT;
    }
    if (viewer->hint_due && viewer->input.used && viewer->panel.shown) {
        cg_hint_remember();
        viewer->hint_due = false;
        viewer->explorer.needs_drawing = true;
    }
    cg_error error;
    if (!cg_preferences_save(&viewer->explorer.preferences, &viewer->known_preferences, &error)) {
        cg_notify(&viewer->explorer.notice, "this choice will not be remembered: %s",
                  error.message);
    }
    bool is_moving = cg_explorer_is_moving(&viewer->explorer);
    if (is_moving && !viewer->was_moving) { /* the user is watching the picture */
        cg_ui_hush_tooltips(viewer->ui);
    }
    viewer->was_moving = is_moving;
    cg_explorer_advance(&viewer->explorer, seconds);
    bool animated = cg_panel_update(&viewer->panel, seconds);
    viewer->explorer.needs_drawing |= animated || viewer->frames_due > 0;
    return more || animated || viewer->explorer.outgoing;
}

static bool open_window(viewer_state *viewer, const cg_viewer_options *options, cg_error *error)
{
    int device = 0;
    if (!cg_device_find(options->engine.device, &device, error)) {
        return false;
    }
    /* Only the gpu engine is worth waking a laptop's discrete GPU for. */
    bool may_use_gpu =
        options->engine.kind == CG_ENGINE_AUTO || options->engine.kind == CG_ENGINE_GPU;
    bool requested =
        (may_use_gpu || device != CG_ANY_DEVICE) && cg_device_request_for_windows(device);
    cg_window *window = &viewer->window;
    if (cg_window_open(window, options->width, options->height, options->fullscreen, error)) {
        return true;
    }
    if (!requested || device != CG_ANY_DEVICE) {
        return false;
    }
    cg_notify(&viewer->explorer.notice, "the discrete GPU is left unused: %s", error->message);
    cg_device_withdraw_request();
    cg_window_close(window);
    *window = (cg_window){0};
    return cg_window_open(window, options->width, options->height, options->fullscreen, error);
}

/* All that goes with the window's context, but the engine. */
static bool open_graphics(viewer_state *viewer, cg_error *error)
{
    viewer->display = cg_display_create(error);
    viewer->ui = viewer->display ? cg_ui_create(error) : NULL;
    if (!viewer->ui) {
        return false;
    }
    cg_slice_timer_init(&viewer->timer, cg_engine_can_fold(viewer->engine));
    cg_panel_init(&viewer->panel, &viewer->files, viewer->ui, glfwPostEmptyEvent);
    cg_input_connect(&viewer->input, &viewer->window, &viewer->panel);
    viewer->viewport = (cg_viewport){0};
    follow_window(viewer);
    return true;
}

static void close_graphics(viewer_state *viewer)
{
    cg_panel_free(&viewer->panel);
    cg_input_free(&viewer->input);
    cg_ui_destroy(viewer->ui);
    cg_display_destroy(viewer->display);
    viewer->panel = (cg_panel){0};
    viewer->input = (cg_input){0};
    viewer->ui = NULL;
    viewer->display = NULL;
}

/* After the failure in `error`. False if the gpu engine was asked for by name, or was not in use.
 */
static bool fall_back(viewer_state *viewer, const cg_error *error)
{
    cg_picture_cut(viewer->explorer.picture);
    return cg_engine_can_fold(viewer->engine) && cg_engine_fall_back(viewer->engine, error);
}

/* A driver that resets the GPU takes the window's context with it. */
static bool survive_gpu_failure(viewer_state *viewer, cg_error *error)
{
    bool lost = cg_gl_is_lost(); /* first, so that the engine's check sees the same */
    if (!cg_engine_check(viewer->engine, error) && !fall_back(viewer, error)) {
        return false;
    }
    if (!lost) {
        return viewer->display || open_graphics(viewer, error);
    }
    cg_picture_cut(viewer->explorer.picture);
    close_graphics(viewer);
    return cg_window_reopen(&viewer->window, error) && open_graphics(viewer, error);
}

static void notify(void *explorer, const char *line)
{
    cg_notify(&((cg_explorer *)explorer)->notice, "%s", line);
}

static bool start(viewer_state *viewer, const cg_viewer_options *options, cg_error *error)
{
    cg_explorer *explorer = &viewer->explorer;
    explorer->collection = options->collection;
    explorer->entry = options->entry;
    explorer->fullscreen = options->fullscreen;
    cg_explorer_show_system(explorer, options->scene, options->system);
    cg_engine_options engine = options->engine;
    engine.tell = notify;
    engine.tell_context = explorer;
    viewer->engine =
        open_window(viewer, options, error) ? cg_engine_choose(&engine, true, error) : NULL;
    if (!viewer->engine) {
        return false;
    }
    if (engine.device && !isdigit((unsigned char)*engine.device) &&
        !cg_find_any_case(cg_gl_device(), engine.device)) {
        cg_notify(&explorer->notice, "the drivers put the window on %s instead", cg_gl_device());
    }
    if (options->engine.kind == CG_ENGINE_AUTO &&
        cg_scene_can(explorer->scene, CG_ABILITY_WALKERS)) {
        fprintf(stderr, "chaosgame: using the %s engine on %s\n", cg_engine_name(viewer->engine),
                cg_engine_device(viewer->engine));
    }
    viewer->throughput.engine = cg_engine_name(viewer->engine);
    viewer->hint_due = cg_hint_is_due();
    explorer->preferences = viewer->known_preferences = cg_preferences_load();
    viewer->logs_frames = getenv("CHAOSGAME_LOG_FRAMES") != NULL;
    cg_picture_options picture_options = {viewer->engine, options->sampling, options->seed,
                                          options->points, glfwPostEmptyEvent};
    cg_picture *picture = cg_picture_create(&picture_options, error);
    if (!picture) {
        return false;
    }
    cg_explorer_attach(explorer, picture);
    cg_explorer_resize(explorer, &(cg_viewport){1, 1, 1, 1}); /* in case it opens minimised */
    viewer->files.plotting =
        (cg_plan_request){.sampling = options->sampling, .seed = options->seed};
    viewer->files.threads = options->engine.threads;
    cg_documents_init(&viewer->files.documents, explorer, options->normalize, glfwPostEmptyEvent);
    cg_autosave_init(&viewer->files.autosave, explorer);
    return survive_gpu_failure(viewer, error); /* which opens the graphics */
}

static void stop(viewer_state *viewer)
{
    if (viewer->window.handle) { /* a file that is being read may take a while to let go */
        cg_input_disconnect(&viewer->window);
        glfwHideWindow(viewer->window.handle);
    }
    cg_files_free(&viewer->files);
    close_graphics(viewer);
    cg_explorer_free(&viewer->explorer);
    cg_engine_destroy(viewer->engine);
    cg_window_close(&viewer->window);
}

/* One engine's speed says nothing of another's. */
static void follow_engine(viewer_state *viewer)
{
    unsigned game = viewer->explorer.system->is_finite ? viewer->explorer.game_revision : 0;
    const char *name = cg_engine_name(cg_picture_engine(viewer->explorer.picture));
    if (game != viewer->paced_game || name != viewer->throughput.engine) {
        viewer->paced_game = game;
        viewer->pacing = (cg_pacing){.frame_seconds = viewer->pacing.frame_seconds};
        viewer->throughput = (cg_throughput){.engine = name};
        memset(viewer->timer.slices, 0, sizeof viewer->timer.slices);
        viewer->timer.on_cpu = strcmp(name, "gpu") != 0 || cg_gl_is_software();
    }
}

/* The pacing counts in points of the whole attractor, so a dear view does not stall a frame. */
static uint64_t paced_points(const viewer_state *viewer, uint64_t points)
{
    return (uint64_t)((double)points * cg_picture_point_cost(viewer->explorer.picture));
}

/* Returns the points plotted. */
static uint64_t plot(viewer_state *viewer)
{
    cg_picture *picture = viewer->explorer.picture;
    bool moving = viewer->moving = viewer->explorer.navigation.dragging ||
                                   cg_explorer_is_moving(&viewer->explorer) ||
                                   !cg_picture_get_status(picture).current;
    cg_engine_prepare(cg_picture_engine(picture), viewer->pacing.frame_seconds);
    follow_engine(viewer);
    cg_pacing_record(&viewer->pacing, cg_slice_timer_begin(&viewer->timer));
    double steps = (double)cg_pacing_points(&viewer->pacing, moving) / CG_WALKERS /
                   cg_picture_point_cost(picture);
    uint64_t points = cg_picture_plot(picture, (uint64_t)fmax(round(steps), 1) * CG_WALKERS);
    cg_slice_timer_end(&viewer->timer, paced_points(viewer, points), viewer->pacing.frame_seconds);
    return viewer->explorer.system->table ? 0 : points; /* a table has no speed */
}

/* Step mode's pins may lie at the bottom of the picture, where a long status would cover them. */
static float pill_edge(const viewer_state *viewer)
{
    const cg_panel *panel = &viewer->panel;
    if (viewer->explorer.presenting) {
        return 0;
    }
    return panel->shown && cg_panel_hides_picture(panel) ? panel->space.uncovered.x + CG_UI_GAP
                                                         : panel->space.size.x;
}

static void draw_interface(viewer_state *viewer)
{
    const cg_workspace *space = &viewer->panel.space;
    cg_ui_begin(viewer->ui, viewer->viewport.width, viewer->viewport.height, viewer->scale);
    cg_panel_draw(&viewer->panel);
    if (!viewer->explorer.presenting || viewer->explorer.quitting) {
        cg_cards_draw(space);
    }
    if (viewer->hint_due && viewer->panel.shown &&
        cg_scene_can(viewer->explorer.scene, CG_ABILITY_STEER)) {
        cg_hint_draw(space);
    }
    viewer->input.fly_button =
        cg_overlay_draw(viewer->ui, &viewer->captions, space->uncovered, pill_edge(viewer));
    if (viewer->explorer.shows_keys) {
        cg_key_list_draw(space, cg_panel_active(&viewer->panel));
    }
    cg_ui_end();
}

static void draw(viewer_state *viewer)
{
    viewer->explorer.needs_drawing = false; /* a widget may ask again */
    if (viewer->status.visible && !cg_panel_hides_picture(&viewer->panel)) {
        cg_display_draw(viewer->display, &viewer->frame.tone, viewer->frame.warp,
                        viewer->viewport.width, viewer->viewport.height);
        if (!viewer->holds_tone && cg_gl_is_software()) {
            double now = cg_clock_seconds();
            cg_pacing_record_tone(&viewer->pacing, now, now - viewer->toning_since);
        }
    } else {
        cg_color color = cg_look_background(&viewer->explorer.scene->look);
        glClearColor((float)color.r / 255, (float)color.g / 255, (float)color.b / 255, 1);
        glClear(GL_COLOR_BUFFER_BIT);
    }
    draw_interface(viewer);
    glfwSwapBuffers(viewer->window.handle);
    if (viewer->logs_frames && viewer->status.visible) {
        printf("%.6f %llu\n", cg_clock_seconds(), (unsigned long long)viewer->frame.tone.points);
        fflush(stdout);
    }
    if (viewer->status.visible && !viewer->explorer.has_shown_picture) {
        viewer->explorer.has_shown_picture = true;
        viewer->explorer.needs_drawing |= viewer->panel.shown; /* to ask for thumbnails */
    }
    viewer->frames_due -= viewer->frames_due > 0;
    viewer->explorer.needs_drawing |= viewer->frames_due > 0;
}

static bool update_display(viewer_state *viewer, cg_error *error)
{
    cg_explorer *explorer = &viewer->explorer;
    int width = 0;
    int height = 0;
    bool held = viewer->holds_tone;
    viewer->toning_since = cg_clock_seconds();
    viewer->holds_tone = !cg_picture_is_turned(explorer->picture) &&
                         !cg_pacing_may_tone(&viewer->pacing, viewer->toning_since, viewer->moving);
    if (!viewer->holds_tone && cg_picture_publish(explorer->picture, &width, &height) &&
        !cg_display_update(viewer->display, cg_picture_engine(explorer->picture), width, height,
                           error) &&
        !cg_gl_is_lost() && !fall_back(viewer, error)) {
        return false;
    }
    cg_metering shown = viewer->frame.tone.metering;
    explorer->needs_drawing |=
        cg_picture_frame(explorer->picture, &explorer->scene->look, &viewer->frame);
    if (viewer->holds_tone) {
        viewer->frame.tone.metering = shown;
    } else if (held) {
        explorer->needs_drawing |= shown.log2_low != viewer->frame.tone.metering.log2_low ||
                                   shown.log2_high != viewer->frame.tone.metering.log2_high;
    }
    viewer->status = cg_picture_get_status(explorer->picture);
    return true;
}

static void present(viewer_state *viewer, double now)
{
    cg_explorer *explorer = &viewer->explorer;
    cg_explorer_tell_accuracy(explorer, viewer->status.accuracy);
    cg_throughput throughput = viewer->throughput;
    if (cg_panel_hides_picture(&viewer->panel)) {
        throughput = (cg_throughput){.points = cg_panel_points(&viewer->panel)};
    }
    if (cg_captions_update(&viewer->captions, explorer, &viewer->status, &throughput, now) ||
        explorer->needs_drawing) {
        draw(viewer);
    }
}

static void save_screenshots(viewer_state *viewer, double seconds)
{
    cg_explorer *explorer = &viewer->explorer;
    viewer->screenshot_waited = explorer->screenshots_due || explorer->bookmark_due
                                    ? viewer->screenshot_waited + seconds
                                    : 0;
    /* A moving camera's picture is never current. */
    bool may_lag = cg_explorer_is_moving(explorer) || explorer->quitting || !viewer->status.waiting;
    bool ready = viewer->status.current || (may_lag && viewer->status.fits &&
                                            viewer->screenshot_waited > SCREENSHOT_WAIT_SECONDS);
    ready &= !explorer->outgoing; /* the pixels are still of the game before an edit */
    for (; ready && explorer->screenshots_due > 0; explorer->screenshots_due--) {
        cg_screenshot_save(viewer->display, &viewer->frame, explorer);
    }
    if (ready && explorer->bookmark_due) {
        explorer->bookmark_due = false;
        cg_screenshot_bookmark(viewer->display, &viewer->frame, explorer, &viewer->files.bookmarks);
    }
}

/* Updates the title. Returns how long the loop may then sleep, given no input. */
static double report(viewer_state *viewer, bool busy, double next_iteration)
{
    cg_explorer *explorer = &viewer->explorer;
    double now = cg_clock_seconds();
    explorer->stepping = cg_panel_hides_picture(&viewer->panel);
    explorer->steps = cg_panel_points(&viewer->panel);
    if (!busy || now >= viewer->titled_at + TITLE_SECONDS) {
        cg_window_set_title(&viewer->window, cg_title(explorer, &viewer->status, now));
        viewer->titled_at = now;
    }
    if (busy) {
        return next_iteration - now;
    }
    return *viewer->captions.notice ? explorer->notice.expiry - now : INFINITY;
}

/* One iteration of the loop, begun at `now`, `seconds` after the last. */
static bool iterate(viewer_state *viewer, double now, double seconds, double *rest, cg_error *error)
{
    cg_explorer *explorer = &viewer->explorer;
    bool busy = follow_user(viewer, seconds);
    bool hidden = cg_panel_hides_picture(&viewer->panel);
    cg_picture_goal goal = {explorer->navigation.view, viewer->viewport.width,
                            viewer->viewport.height, explorer->paused};
    if (!cg_picture_aim(explorer->picture, &goal, seconds, error)) {
        return false;
    }
    uint64_t points = hidden ? 0 : plot(viewer);
    if (!update_display(viewer, error)) {
        return false;
    }
    if (hidden) {
        viewer->status = (cg_picture_status){0};
    }
    if (hidden && explorer->bookmark_due) {
        explorer->bookmark_due = false;
        cg_notify(&explorer->notice, "only the full picture can be bookmarked");
    }
    save_screenshots(viewer, seconds);
    cg_throughput_add(&viewer->throughput, points, viewer->iteration_seconds,
                      viewer->frame.tone.points);
    if (!viewer->status.busy) {
        viewer->throughput.points = viewer->frame.tone.points;
    }
    present(viewer, now);
    viewer->iteration_seconds = cg_clock_seconds() - now;
    if (!viewer->timer.on_cpu) {
        cg_pacing_record_frame(&viewer->pacing,
                               (cg_slice){paced_points(viewer, points), viewer->iteration_seconds},
                               viewer->moving);
    }
    busy |= viewer->holds_tone || viewer->status.busy || explorer->needs_drawing ||
            cg_explorer_is_moving(explorer) ||
            viewer->status.waiting != viewer->status.planning; /* until the caption says so */
    /* With nothing to plot and no vsync, an animation would spin. */
    *rest = report(viewer, busy,
                   points > 0 || viewer->input.count > 0 ? now
                                                         : now + viewer->pacing.frame_seconds / 2);
    return true;
}

/* Also while the window is minimised. Returns how long the loop may then sleep. */
static double follow_files(viewer_state *viewer)
{
    cg_explorer *explorer = &viewer->explorer;
    double expiry = explorer->notice.expiry;
    bool was_due = explorer->needs_drawing;
    double rest = cg_files_update(&viewer->files, cg_clock_seconds());
    bool changed = explorer->notice.expiry != expiry || explorer->needs_drawing != was_due;
    return changed ? 0 : rest;
}

static bool has_quit(const viewer_state *viewer)
{
    bool can_save = (viewer->explorer.screenshots_due || viewer->explorer.bookmark_due) &&
                    !cg_viewport_is_empty(&viewer->viewport);
    return viewer->explorer.quitting && !can_save && !viewer->files.job;
}

static bool loop(viewer_state *viewer, cg_error *error)
{
    double last_iteration = cg_clock_seconds();
    double rest = 0;
    while (!has_quit(viewer)) {
        cg_window_wait(cg_gl_is_lost() ? 0 : rest);
        if (!survive_gpu_failure(viewer, error)) {
            return false;
        }
        follow_window(viewer);
        double now = cg_clock_seconds();
        bool slept = rest > viewer->pacing.frame_seconds;
        double longest = slept ? viewer->pacing.frame_seconds : LONGEST_STEP_SECONDS;
        double seconds = fmin(now - last_iteration, longest);
        last_iteration = now;
        if (cg_viewport_is_empty(&viewer->viewport)) {
            rest = INFINITY;
        } else if (!iterate(viewer, now, seconds, &rest, error)) {
            return false;
        }
        rest = fmin(rest, follow_files(viewer));
    }
    return true;
}

bool cg_viewer_run(const cg_viewer_options *options, cg_error *error)
{
    viewer_state *viewer = cg_alloc(1, sizeof *viewer);
    bool ok = start(viewer, options, error) && loop(viewer, error);
    stop(viewer);
    free(viewer);
    return ok;
}
