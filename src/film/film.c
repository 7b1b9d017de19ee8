#include "film/film.h"

#include "base/memory.h"
#include "base/order.h"
#include "base/text.h"
#include "film/storyboard.h"
#include "film/track.h"
#include "formats/scene_file.h"

#include <inttypes.h>
#include <math.h>

enum {
    LOW,
    HIGH,
    MASS
};

static const double shutter = 0.5; /* of the time between frames, as in cinema */
static const double keys_a_second = 4;
static const double metering_blur = 1.5;
static const double longest_lag = 2; /* doublings */

struct cg_film {
    cg_storyboard *storyboard;
    cg_export_options picture;
    int frame_count;
    bool loops, may_diverge, adds_points;
    uint64_t fingerprint;
    cg_track *metering;

    /* Kept while the game stays the same, since a used planner is quick. */
    double stage;
    bool is_blurred;
    cg_system *system;
    cg_planner *planner;
};

static double time_of(const cg_film *film, int frame)
{
    return (double)frame / (film->frame_count - !film->loops);
}

static void forget_game(cg_film *film)
{
    cg_planner_destroy(film->planner);
    cg_system_destroy(film->system);
    film->planner = NULL;
    film->system = NULL;
}

/* Sets up the system and the planner. The caller destroys the scene, which has no motion blur even
 * if the system has; NULL on failure. */
static cg_scene *go_to(cg_film *film, double time, bool blurs, cg_error *error)
{
    cg_scene *scene = cg_storyboard_scene(film->storyboard, time);
    bool is_blurred = blurs && cg_storyboard_blurs(film->storyboard, time);
    double stage = cg_storyboard_stage(film->storyboard, time);
    if (!film->system || stage != film->stage || is_blurred != film->is_blurred) {
        forget_game(film);
        film->stage = stage;
        film->is_blurred = is_blurred;
        cg_scene *blurred = is_blurred ? cg_storyboard_blurred(film->storyboard, scene, time,
                                                               shutter * time_of(film, 1))
                                       : NULL;
        film->system = cg_system_create(blurred ? blurred : scene, error);
        film->planner = film->system ? cg_planner_create(film->system) : NULL;
        cg_scene_destroy(blurred);
    }
    if (!film->system) {
        cg_scene_destroy(scene);
        return NULL;
    }
    return scene;
}

/* As a frame's export will plan it. */
static cg_plan *plan_of(const cg_film *film, const cg_plan_request *request)
{
    film->planner->persists = true;
    return cg_planner_plan(film->planner, request, NULL);
}

/* A metering is in shares of the plotted points, and the part of those that is in view jumps as
 * plans change their pieces. So what is smoothed is in shares of the measure in view. */
typedef struct {
    bool lit;
    cg_track_values values; /* LOW and HIGH in those shares, and log2 of that measure */
    cg_metering own;
    double absolute_share; /* as in the plan */
    double log2_in_view;   /* of the plotted points */
} reading;

static reading read_light(cg_film *film, double time, bool blurs)
{
    cg_error unused;
    cg_scene *scene = go_to(film, time, blurs, &unused);
    if (!scene) {
        return (reading){0};
    }
    cg_plan_request request = film->picture.request;
    request.view = scene->view;
    cg_scene_destroy(scene);
    cg_plan *plan = plan_of(film, &request);
    reading light = {.lit = plan->sample_count > 0};
    if (light.lit) {
        light.own = cg_meter(plan);
        light.absolute_share = plan->absolute_share;
        light.log2_in_view = log2((double)plan->sample_count / plan->sample_total);
        light.values = (cg_track_values){{[LOW] = light.own.log2_low - light.log2_in_view,
                                          [HIGH] = light.own.log2_high - light.log2_in_view,
                                          [MASS] = plan->log2_mass + light.log2_in_view}};
    }
    cg_plan_destroy(plan);
    return light;
}

static bool measure_key(void *context, double time, cg_track_values *values)
{
    reading light = read_light(context, time, false);
    *values = light.values;
    return light.lit;
}

/* The measure in view is smoothed too, so that a bright part may leave without the rest flaring up.
 * In a zoom too fast for the keys to follow, that correction fades away. An exposure that does
 * not adapt to the view is steady as it is. */
static cg_metering steady_metering(const cg_track_values *smooth, const reading *light)
{
    double lag = smooth->at[MASS] - light->values.at[MASS];
    double shift = light->log2_in_view + lag / (1 + pow(lag / longest_lag, 4));
    return (cg_metering){
        cg_mix(smooth->at[LOW] + shift, light->own.log2_low, light->absolute_share),
        cg_mix(smooth->at[HIGH] + shift, light->own.log2_high, light->absolute_share)};
}

/* False if the frame had better meter itself. */
static bool meter_steadily(cg_film *film, double time, cg_metering *metering)
{
    reading light = read_light(film, time, true);
    cg_track_values smooth;
    if (!light.lit || light.absolute_share == 1 || !cg_track_at(film->metering, time, &smooth)) {
        return false;
    }
    *metering = steady_metering(&smooth, &light);
    return true;
}

/* FNV-1a of all that decides the frames. Engines and threads do not. */
static uint64_t fingerprint(const cg_film *film, const cg_film_options *options)
{
    const cg_export_options *picture = &options->picture;
    const cg_plan_request *request = &picture->request;
    char *from = cg_scene_file_format(options->from);
    char *to = options->to ? cg_scene_file_format(options->to) : NULL;
    char *text = cg_format(
        "%s %s %s %a %d %d %d %d %" PRIu64 " %" PRIu64 " %d %d %d", CG_VERSION, from,
        to ? to : (film->loops ? "loop" : ""), cg_storyboard_seconds(film->storyboard),
        film->frame_count, request->width, request->height, (int)request->sampling, request->seed,
        picture->points, picture->supersample, picture->bits, picture->transparent);
    uint64_t hash = 0xCBF29CE484222325;
    for (const char *at = text; *at; at++) {
        hash = (hash ^ (uint8_t)*at) * 0x100000001B3;
    }
    free(from);
    free(to);
    free(text);
    return hash;
}

cg_film *cg_film_create(const cg_film_options *options, cg_error *error)
{
    const cg_plan_request *size = &options->picture.request;
    double aspect = (double)size->width / size->height;
    cg_storyboard *storyboard =
        options->loops
            ? cg_storyboard_create_loop(options->from, aspect, options->seconds, error)
            : cg_storyboard_create(options->from, options->to, aspect, options->seconds, error);
    if (!storyboard) {
        return NULL;
    }
    double seconds = cg_storyboard_seconds(storyboard);
    double frames = fmax(round(seconds * options->fps), 2);
    if (frames > CG_MAX_FRAMES) {
        cg_fail_usage(error, "a film has at most %d frames, not %.0f; lower --duration or --fps",
                      CG_MAX_FRAMES, frames);
        cg_storyboard_destroy(storyboard);
        return NULL;
    }
    cg_film *film = cg_alloc(1, sizeof *film);
    *film = (cg_film){.storyboard = storyboard,
                      .picture = options->picture,
                      .frame_count = (int)frames,
                      .loops = options->loops,
                      .adds_points = options->adds_points,
                      .may_diverge = options->from->kind->blend->may_diverge};
    film->fingerprint = fingerprint(film, options);
    int intervals = (int)fmin(fmax(seconds * keys_a_second, 8), frames - 1);
    film->metering = film->loops
                         ? cg_track_create_closed(intervals, metering_blur, measure_key, film)
                         : cg_track_create(intervals, metering_blur, measure_key, film);
    return film;
}

void cg_film_destroy(cg_film *film)
{
    if (film) {
        forget_game(film);
        cg_track_destroy(film->metering);
        cg_storyboard_destroy(film->storyboard);
        free(film);
    }
}

int cg_film_frame_count(const cg_film *film)
{
    return film->frame_count;
}

bool cg_film_check(cg_film *film, int first, int last, cg_error *error)
{
    for (int frame = first; film->may_diverge && frame <= last; frame++) {
        double stage = cg_storyboard_stage(film->storyboard, time_of(film, frame));
        if (stage > 0 && stage < 1) {
            cg_scene *scene = go_to(film, time_of(film, frame), false, error);
            if (!scene) {
                return cg_fail_within(error, "frame %d of the %s", frame,
                                      film->loops ? "loop" : "morph");
            }
            cg_scene_destroy(scene);
        }
    }
    return true;
}

char *cg_film_label(const cg_film *film, int frame)
{
    return cg_format("frame %d of film %016" PRIx64, frame, film->fingerprint);
}

/* With a fixed number, a zoom would fade to dots before sampling takes over. */
static uint64_t points_of_frame(const cg_film *film, const cg_plan_request *request)
{
    enum {
        FEWEST_HITS = 8, /* a pixel */
        FEWEST_DRAWS = 3
    };
    if (!film->adds_points || !film->system->has_sampled_zoom ||
        request->sampling == CG_SAMPLING_PLAIN) {
        return film->picture.points;
    }
    cg_plan *plan = plan_of(film, request);
    uint64_t enough = cg_export_points_for(film->system, plan, FEWEST_HITS, FEWEST_DRAWS);
    cg_plan_destroy(plan);
    return CG_MAX(film->picture.points, enough);
}

bool cg_film_render(cg_film *film, cg_engine *engine, int frame, const cg_export_targets *targets,
                    cg_export_report *report, cg_error *error)
{
    double time = time_of(film, frame);
    /* The ends meter themselves, and are then the very pictures of their scenes. */
    bool is_end = !film->loops && (frame == 0 || frame == film->frame_count - 1);
    cg_metering metering;
    bool steadied = !is_end && meter_steadily(film, time, &metering);
    cg_scene *scene = go_to(film, time, true, error);
    if (!scene) {
        return cg_fail_within(error, "frame %d", frame);
    }
    free(scene->about);
    scene->about = cg_film_label(film, frame);
    cg_export_options options = film->picture;
    options.request.view = scene->view;
    options.metering = steadied ? &metering : NULL;
    options.planner = film->planner;
    options.points = points_of_frame(film, &options.request);
    bool done = cg_export(engine, scene, film->system, &options, targets, report, error);
    cg_scene_destroy(scene);
    return done;
}
