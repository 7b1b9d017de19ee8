#include "viewer/files/film_export.h"

#include "base/memory.h"
#include "base/text.h"
#include "engines/cpu/cpu_engine.h"
#include "film/frame_files.h"
#include "platform/file.h"

enum {
    STEPS_A_FRAME = 1000 /* of the progress */
};

typedef struct {
    const cg_film_options *options;
    cg_film *film;
    int frame, frame_count;
    cg_video *video; /* or NULL, and then: */
    cg_frame_files files;
} film_job;

static bool pass_progress_on(void *context, uint64_t done, uint64_t total)
{
    const film_job *job = context;
    const cg_export_options *picture = &job->options->picture;
    double frames = job->frame + (total ? (double)done / (double)total : 0);
    return picture->progress(picture->progress_context, (uint64_t)(frames * STEPS_A_FRAME),
                             (uint64_t)job->frame_count * STEPS_A_FRAME);
}

static bool open_video(film_job *job, cg_video_kind kind, const char *stem, cg_error *error)
{
    const cg_plan_request *size = &job->options->picture.request;
    cg_video_format format = {size->width, size->height, job->frame_count, job->options->fps};
    cg_output *output = cg_output_open_new(stem, kind == CG_VIDEO_MP4 ? ".mp4" : ".gif", error);
    job->video =
        output ? cg_video_begin(output, &format, "install it, or choose PNG frames", error) : NULL;
    return job->video != NULL;
}

static bool open_folder(film_job *job, const char *stem, cg_error *error)
{
    char *name = cg_copy_text(stem);
    for (int number = 2; cg_name_exists(name); number++) {
        free(name);
        name = cg_format("%s-%d", stem, number);
    }
    bool made = cg_frame_files_parse(&job->files, name, error) &&
                cg_frame_files_make_folder(&job->files, error);
    free(name);
    return made;
}

/* One at a time, so that a cancel is heard between them. */
static bool check_frames(film_job *job, cg_error *error)
{
    bool ok = true;
    for (int frame = 0; ok && frame < job->frame_count; frame++) {
        ok = cg_film_check(job->film, frame, frame, error) &&
             (pass_progress_on(job, 0, 1) || cg_fail(error, "cancelled"));
    }
    return ok;
}

static bool render_frames(film_job *job, int threads, cg_error *error)
{
    cg_engine *engine = cg_cpu_engine_create(threads, 0);
    bool ok = true;
    for (; ok && job->frame < job->frame_count; job->frame += ok) {
        cg_export_report report;
        ok = job->video ? cg_video_render(job->video, job->film, engine, job->frame, &report, error)
                        : cg_frame_files_render(&job->files, job->film, engine, job->frame, &report,
                                                error);
    }
    cg_engine_destroy(engine);
    return ok && (!job->video || cg_video_commit(job->video, error));
}

bool cg_film_export(const cg_film_options *options, cg_video_kind kind, const char *stem,
                    int threads, char **path, cg_error *error)
{
    film_job job = {.options = options};
    cg_film_options own = *options;
    own.picture.progress = pass_progress_on;
    own.picture.progress_context = &job;
    job.film = cg_film_create(&own, error);
    job.frame_count = job.film ? cg_film_frame_count(job.film) : 0;
    bool done = job.film && check_frames(&job, error) &&
                (kind == CG_VIDEO_NONE ? open_folder(&job, stem, error)
                                       : open_video(&job, kind, stem, error)) &&
                render_frames(&job, threads, error);
    if (job.video && done) {
        *path = cg_copy_text(cg_video_path(job.video));
    } else if (job.files.folder && cg_name_exists(job.files.folder)) {
        *path = cg_copy_text(job.files.folder);
    }
    cg_video_destroy(job.video);
    cg_frame_files_free(&job.files);
    cg_film_destroy(job.film);
    return done;
}
