#include "viewer/files/film_export.h"

#include "base/memory.h"
#include "base/text.h"
#include "engines/cpu/cpu_engine.h"
#include "film/frame_files.h"
#include "platform/file.h"
#include "platform/path.h"

enum {
    STEPS_A_FRAME = 1000 /* of the progress */
};

typedef struct {
    const cg_film_options *options;
    cg_film *film;
    int frame, frame_count;
    cg_video *video; /* or NULL, and then: */
    cg_frame_files files;
    char *folder;
} film_job;

static bool pass_progress_on(void *context, uint64_t done, uint64_t total)
{
    const film_job *job = context;
    const cg_export_options *picture = &job->options->picture;
    double frames = job->frame + (total ? (double)done / (double)total : 0);
    return picture->progress(picture->progress_context, (uint64_t)(frames * STEPS_A_FRAME),
                             (uint64_t)job->frame_count * STEPS_A_FRAME);
}

static bool open_video(film_job *job, cg_destination destination, cg_error *error)
{
    const cg_plan_request *size = &job->options->picture.request;
    cg_video_format format = {size->width, size->height, job->frame_count, job->options->fps};
    cg_output *output = cg_destination_open(destination, error);
    job->video =
        output ? cg_video_begin(output, &format, "install it, or choose PNG frames", error) : NULL;
    return job->video != NULL;
}

static bool open_folder(film_job *job, const char *wanted, cg_error *error)
{
    char *path = cg_path_full(wanted);
    char *parent = cg_format("%.*s", (int)(cg_base_name(path) - path), path);
    char *name = cg_free_name(parent, cg_base_name(path), "");
    job->folder = cg_path_join(parent, name);
    char *inside = cg_path_join(job->folder, ""); /* or a name with a dot would be a file's */
    bool made = cg_frame_files_parse(&job->files, inside, error) &&
                cg_frame_files_make_folder(&job->files, error);
    free(inside);
    free(name);
    free(parent);
    free(path);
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

bool cg_film_export(const cg_film_options *options, cg_video_kind kind, cg_destination destination,
                    int threads, char **path, cg_error *error)
{
    film_job job = {.options = options};
    cg_film_options own = *options;
    own.picture.progress = pass_progress_on;
    own.picture.progress_context = &job;
    own.adds_points = true;
    job.film = cg_film_create(&own, error);
    job.frame_count = job.film ? cg_film_frame_count(job.film) : 0;
    bool done = job.film && check_frames(&job, error) &&
                (kind == CG_VIDEO_NONE ? open_folder(&job, destination.path, error)
                                       : open_video(&job, destination, error)) &&
                render_frames(&job, threads, error);
    if (job.video && done) {
        *path = cg_copy_text(cg_video_path(job.video));
    } else if (job.folder && cg_name_exists(job.folder)) {
        *path = cg_copy_text(job.folder);
    }
    cg_video_destroy(job.video);
    cg_frame_files_free(&job.files);
    cg_film_destroy(job.film);
    free(job.folder);
    return done;
}
