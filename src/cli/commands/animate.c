#include "base/clock.h"
#include "base/json.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/message.h"
#include "cli/progress.h"
#include "cli/source.h"
#include "film/frame_files.h"
#include "film/video.h"
#include "gl/context.h"

enum {
    MOST_GIF_FPS = 50,
    GIF_WIDTH = 640,
    GIF_HEIGHT = 360,
    STEPS_A_FRAME = 1000 /* of the progress bar */
};

typedef struct {
    const cg_request *request;
    cg_video_kind kind;
    cg_video_format format; /* its frames are those asked for */
    int first;
    cg_source from, to;
    cg_film *film;
    cg_frame_files files;
    bool *finished; /* from the first on */
    cg_video *video;
    cg_headless *context;
    cg_engine *engine;
    cg_progress_bar bar;
    int rendered, skipped, empty;
    const char *notice;
} film_job;

static bool choose_format(film_job *job, cg_error *error)
{
    const cg_request *request = job->request;
    if (!request->picture_path) {
        return request->dry_run ||
               cg_fail_usage(error, "animate needs -o FILE.mp4, -o FILE.gif or -o FOLDER/");
    }
    job->kind = cg_video_kind_of(request->picture_path);
    if (job->kind == CG_VIDEO_NONE) {
        return cg_frame_files_parse(&job->files, request->picture_path, error);
    }
    if (request->transparent || request->bits > 8) {
        return cg_fail_usage(error, "--transparent and --depth 16 need PNG frames: -o FOLDER/");
    }
    return job->kind != CG_VIDEO_GIF || request->fps <= MOST_GIF_FPS ||
           cg_fail_usage(error, "--fps: a GIF plays at most %d frames a second", MOST_GIF_FPS);
}

static cg_video_format format_for(const cg_request *request, cg_video_kind kind)
{
    cg_video_format format = kind == CG_VIDEO_GIF
                                 ? (cg_video_format){GIF_WIDTH, GIF_HEIGHT, 0, 0}
                                 : (cg_video_format){CG_DEFAULT_WIDTH, CG_DEFAULT_HEIGHT, 0, 0};
    format.width = request->width ? request->width : format.width;
    format.height = request->height ? request->height : format.height;
    format.fps = request->fps > 0 ? request->fps : cg_video_usual_fps(kind);
    if (kind == CG_VIDEO_MP4 && (format.width % 2 || format.height % 2)) {
        format.width += format.width % 2;
        format.height += format.height % 2;
        cg_say("note: an MP4's sides are even, so it is %dx%d", format.width, format.height);
    }
    return format;
}

/* The options of the view and the look apply to both scenes, those of the game to the first. */
static bool open_second_scene(film_job *job, cg_error *error)
{
    const cg_request *request = job->request;
    if (!request->to && !request->to_entry) {
        return true;
    }
    if (request->loops) {
        return cg_fail_usage(error,
                             "a film is a --loop of one scene or a morph --to another, not both");
    }
    cg_request second = *request;
    second.operand = request->to ? request->to : request->operand;
    second.collection.entry = request->to_entry;
    second.scene_flags = cg_alloc(request->scene_flag_count + 1, sizeof(cg_scene_flag));
    second.scene_flag_count = 0;
    for (int i = 0; i < request->scene_flag_count; i++) {
        if (cg_setting_group(request->scene_flags[i].setting) != CG_OPTIONS_GAME) {
            second.scene_flags[second.scene_flag_count++] = request->scene_flags[i];
        }
    }
    bool opened = cg_source_open(&job->to, &second, CG_ABILITY_ANIMATE, error) ||
                  cg_fail_within(error, "--to");
    free(second.scene_flags);
    return opened;
}

static bool show_progress(void *context, uint64_t done, uint64_t total)
{
    film_job *job = context;
    double frames = job->rendered + (double)done / (double)total;
    return cg_progress_bar_update(&job->bar, (uint64_t)(frames * STEPS_A_FRAME),
                                  (uint64_t)(job->format.frames - job->skipped) * STEPS_A_FRAME);
}

static bool open_film(film_job *job, cg_error *error)
{
    const cg_request *request = job->request;
    job->format = format_for(request, job->kind);
    int width = job->format.width;
    int height = job->format.height;
    cg_film_options options = {
        .from = job->from.scene,
        .to = job->to.scene,
        .loops = request->loops,
        .seconds = request->duration,
        .fps = job->format.fps,
        .adds_points = !request->points,
        .picture = {.request = {.width = width,
                                .height = height,
                                .sampling = request->sampling,
                                .favours_front = true,
                                .seed = request->seed},
                    .points =
                        request->points ? request->points : cg_export_default_points(width, height),
                    .supersample = request->supersample ? request->supersample : 1,
                    .bits = request->bits ? request->bits : 8,
                    .transparent = request->transparent,
                    .progress = show_progress,
                    .progress_context = job}};
    job->film = cg_film_create(&options, error);
    if (!job->film) {
        return false;
    }
    int count = cg_film_frame_count(job->film);
    int end = request->frames_end && request->frames_end < count ? request->frames_end : count;
    job->first = request->first_frame;
    job->format.frames = end > job->first ? end - job->first : 0;
    job->finished = cg_alloc((size_t)job->format.frames + 1, sizeof *job->finished);
    if (job->format.frames == 0 && job->kind != CG_VIDEO_NONE) {
        return cg_fail_usage(error, "--frames: the film's last frame is %d", count - 1);
    }
    return cg_film_check(job->film, job->first, end - 1, error);
}

static bool find_finished_frames(film_job *job, cg_error *error)
{
    for (int i = 0; i < job->format.frames; i++) {
        if (!cg_frame_files_inspect(&job->files, job->film, job->first + i, &job->finished[i],
                                    error)) {
            return false;
        }
        job->skipped += job->finished[i];
    }
    /* The rest of a longer film would be joined on to this one. */
    bool unused = false;
    return cg_frame_files_inspect(&job->files, job->film, cg_film_frame_count(job->film), &unused,
                                  error);
}

static bool open_output(film_job *job, cg_error *error)
{
    if (job->kind == CG_VIDEO_NONE) {
        return cg_frame_files_make_folder(&job->files, error);
    }
    cg_output *output = cg_output_open(job->request->picture_path, error);
    job->video =
        output ? cg_video_begin(output, &job->format, "or write PNGs: -o FOLDER/", error) : NULL;
    return job->video != NULL;
}

static bool open_engine(film_job *job, cg_error *error)
{
    job->engine = cg_engine_choose_headless(&job->request->engine, &job->context, error);
    return job->engine != NULL;
}

static bool make_frame(film_job *job, int frame, cg_error *error)
{
    cg_export_report report;
    bool done =
        job->video
            ? cg_video_render(job->video, job->film, job->engine, frame, &report, error)
            : cg_frame_files_render(&job->files, job->film, job->engine, frame, &report, error);
    if (done) {
        job->rendered++;
        job->empty += report.points_in_view == 0;
        job->notice = job->notice ? job->notice : cg_accuracy_notice(report.render.accuracy);
    }
    return done;
}

static void announce(const film_job *job)
{
    int count = cg_film_frame_count(job->film);
    if (job->to.scene && job->to.scene->look.coloring != job->from.scene->look.coloring) {
        cg_say("note: the scenes' colorings differ, and the first is kept; --coloring chooses");
    }
    cg_say("the film has frames 0 to %d, %.1f s at %g a second: %d to render%s%s, %d finished",
           count - 1, count / job->format.fps, job->format.fps, job->format.frames - job->skipped,
           job->engine ? " on " : "", job->engine ? cg_engine_device(job->engine) : "",
           job->skipped);
}

static bool make_frames(film_job *job, cg_error *error)
{
    if (job->files.prefix && !find_finished_frames(job, error)) {
        return false;
    }
    bool works = !job->request->dry_run && job->skipped < job->format.frames;
    bool done = !works || (open_engine(job, error) && open_output(job, error));
    if (done) {
        announce(job);
    }
    job->bar = cg_progress_bar_begin();
    for (int i = 0; works && done && i < job->format.frames; i++) {
        done = job->finished[i] || make_frame(job, job->first + i, error);
    }
    done = done && (!job->video || cg_video_commit(job->video, error));
    cg_progress_bar_end(&job->bar);
    return done;
}

static void report(const film_job *job, double seconds)
{
    if (job->notice) {
        cg_say("note: in some frames, %s", job->notice);
    }
    if (job->empty) {
        cg_say("warning: no point landed in view in %d of the frames", job->empty);
    }
    if (!job->request->json) {
        return;
    }
    cg_json json = {.stream = stdout};
    cg_json_begin_object(&json, NULL);
    cg_json_count(&json, "frames", cg_film_frame_count(job->film));
    cg_json_number(&json, "fps", job->format.fps);
    cg_json_count(&json, "width", job->format.width);
    cg_json_count(&json, "height", job->format.height);
    cg_json_count(&json, "rendered", job->rendered);
    cg_json_count(&json, "skipped", job->skipped);
    cg_json_count(&json, "empty", job->empty);
    cg_json_number(&json, "seconds", seconds);
    cg_json_string(&json, "engine", job->engine ? cg_engine_name(job->engine) : NULL);
    cg_json_string(&json, "notice", job->notice);
    cg_json_end_object(&json);
}

static bool run(const cg_request *request, cg_error *error)
{
    double start = cg_clock_seconds();
    film_job job = {.request = request};
    bool done = cg_request_needs_scene(request, "animate", error) && choose_format(&job, error) &&
                cg_source_open(&job.from, request, CG_ABILITY_ANIMATE, error) &&
                open_second_scene(&job, error) && open_film(&job, error) &&
                make_frames(&job, error);
    if (done) {
        report(&job, cg_clock_seconds() - start);
    }
    cg_video_destroy(job.video);
    cg_engine_destroy(job.engine);
    cg_headless_destroy(job.context);
    cg_film_destroy(job.film);
    cg_frame_files_free(&job.files);
    cg_source_close(&job.to);
    cg_source_close(&job.from);
    free(job.finished);
    return done;
}

const cg_command cg_animate_command = {
    .name = "animate",
    .synopsis = "SCENE -o OUT",
    .summary = "make a zoom, a morph or a loop as a video",
    .details = "Zooms from the whole attractor down to the scene's view, or with none, a million "
               "times into a point of its own choice. With --to it morphs, and with --loop it "
               "turns the maps once, or goes round a 3D scene. OUT is FILE.mp4 or "
               "FILE.gif, which need ffmpeg; or a FOLDER/ or NAME-%04d.png for numbered pictures, "
               "of which the finished ones are skipped.",
    .examples = "chaosgame animate shot.png -o zoom.mp4\n"
                "chaosgame animate dragon --to levy -o morph.gif\n"
                "chaosgame animate lotus --loop -o loop.mp4\n"
                "chaosgame animate spiral --span 1e-30 --frames 0:99 -o frames/\n",
    .groups = CG_OPTIONS_TARGET | CG_OPTIONS_FILM | CG_OPTIONS_PICTURE | CG_OPTIONS_CHANCE_SCENE |
              CG_OPTIONS_PLOTTING | CG_OPTIONS_JSON,
    .run = run,
};
