/* The engine holds only what this run has plotted into one tile. The next file is written as tiles
 * are finished, and a save fills in the rest from the last file and replaces that. */
#include "render/resume.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/order.h"
#include "formats/scene_file.h"
#include "platform/file.h"
#include "render/merge.h"
#include "render/tiled_render.h"

#include <inttypes.h>
#include <math.h>

enum {
    BAND_ROWS = 64
};

/* The wait between saves doubles from the first to the longest, but saving never takes more than a
 * small share of the time. */
static const double first_wait = 2;
static const double longest_wait = 60;
static const double saving_share = 0.05;

typedef struct {
    cg_engine *engine;
    const cg_scene *scene;
    const cg_system *system;
    const cg_export_options *options;
    const cg_resume_options *resume;
    cg_error *error;
    cg_planner *planner;
    cg_tiling tiling;
    cg_checkpoint_header header;
    double seconds;

    /* The plan for the present goal. */
    cg_checkpoint_summary summary;
    cg_render_options render; /* supersampled */
    cg_tiled_render *tiled;   /* NULL for a picture of one tile */
    cg_point_range share;     /* this part's, among the points of all the tiles */

    cg_checkpoint *saved;         /* NULL before there is a file */
    cg_file_facts saved_file;     /* as it was when that was opened */
    cg_checkpoint_writer *writer; /* of the next; or NULL */
    size_t written;               /* tiles */
    cg_tile_tally *tallies;       /* of each tile as it was last written */
    double wait, due;
    bool failed, stopped;

    /* The tile in the engine. */
    size_t tile;
    cg_histogram counts_before; /* empty if there are none */
    cg_tile_tally tally_before;
    uint64_t points_before; /* of all the tiles */
    cg_render_report report;
} resume_job;

static uint64_t points_of_tiles(const resume_job *job)
{
    uint64_t points = 0;
    for (size_t tile = 0; tile < job->header.tiles; tile++) {
        points += job->tallies[tile].points;
    }
    return points;
}

/* Brings the next file up to the start of tile `end`. */
static bool copy_tiles(resume_job *job, size_t end)
{
    if (!job->writer) {
        job->writer = cg_checkpoint_begin(job->resume->path, &job->header, job->error);
        job->written = 0;
    }
    bool ok = job->writer != NULL;
    for (; ok && job->written < end; job->written++) {
        cg_checkpoint_put_tally(job->writer, &job->tallies[job->written]);
        ok = job->tallies[job->written].points == 0 ||
             cg_checkpoint_copy_pixels(job->writer, job->saved, job->written, job->error);
    }
    return ok;
}

static void write_pixels(resume_job *job)
{
    const cg_histogram *before = &job->counts_before;
    size_t width = job->header.tile_width;
    size_t sums = job->header.sums;
    uint64_t *hits = cg_alloc(width * BAND_ROWS, sizeof *hits);
    uint64_t *color_sums = cg_alloc(width * BAND_ROWS * sums, sizeof *color_sums);
    for (size_t first = 0; first < job->header.tile_height; first += BAND_ROWS) {
        size_t rows = CG_MIN(job->header.tile_height - first, (size_t)BAND_ROWS);
        cg_engine_read_rows(job->engine, (int)first, (int)rows, hits, color_sums);
        for (size_t i = 0; before->hits && i < rows * width; i++) {
            hits[i] += before->hits[first * width + i];
            cg_checkpoint_combine(&job->header, color_sums + i * sums,
                                  before->color_sums + (first * width + i) * sums);
        }
        cg_checkpoint_put_pixels(job->writer, hits, color_sums, rows * width);
    }
    free(hits);
    free(color_sums);
}

static bool write_tile(resume_job *job)
{
    if (!copy_tiles(job, job->tile)) {
        return false;
    }
    cg_tile_tally *tally = &job->tallies[job->tile];
    tally->points = job->tally_before.points + job->report.points;
    tally->draw_shares = job->tally_before.draw_shares + job->report.draw_shares;
    tally->weighted_shares = job->tally_before.weighted_shares + job->report.weighted_shares;
    job->summary.is_statistical |= cg_engine_is_statistical(job->engine);
    cg_checkpoint_put_tally(job->writer, tally);
    if (tally->points) {
        write_pixels(job);
    }
    job->written++;
    return cg_engine_check(job->engine, job->error);
}

static bool fail_for_rival(const resume_job *job)
{
    return cg_fail(job->error, "another render is writing '%.400s'; each needs a file of its own",
                   job->resume->path);
}

static bool check_file_unchanged(const resume_job *job)
{
    cg_file_facts now = cg_file_at(job->resume->path);
    const cg_file_facts *then = &job->saved_file;
    return !now.exists ||
           (then->exists && now.size == then->size && now.written.tv_sec == then->written.tv_sec &&
            now.written.tv_nsec == then->written.tv_nsec) ||
           fail_for_rival(job);
}

static bool save(resume_job *job)
{
    cg_checkpoint_summary summary = job->summary;
    if (job->options->seconds > 0 && !job->options->points) { /* its goal is wherever it gets to */
        uint64_t unreached = job->saved ? job->saved->summary.goal : 0;
        summary.goal = summary.due_points = CG_MAX(points_of_tiles(job), unreached);
    }
    bool ok = copy_tiles(job, job->header.tiles) && check_file_unchanged(job) &&
              cg_checkpoint_commit(job->writer, &summary, job->error);
    cg_checkpoint_writer_destroy(job->writer);
    job->writer = NULL;
    cg_checkpoint_destroy(job->saved);
    job->saved_file = cg_file_at(job->resume->path);
    job->saved = ok ? cg_checkpoint_open(job->resume->path, job->error) : NULL;
    return job->saved &&
           ((job->saved->points == points_of_tiles(job) &&
             job->saved->header.part == job->header.part) ||
            fail_for_rival(job)) &&
           cg_checkpoint_check_render(job->saved, &job->header, "this render", job->error);
}

static bool save_when_due(void *context, uint64_t done, uint64_t total)
{
    resume_job *job = context;
    const cg_export_options *options = job->options;
    total = job->tiled ? job->summary.due_points : job->points_before + total;
    job->stopped = options->progress &&
                   !options->progress(options->progress_context, job->points_before + done, total);
    double start = cg_clock_seconds();
    if (!job->stopped && start >= job->due) {
        job->failed = !write_tile(job) || !save(job);
        double now = cg_clock_seconds();
        job->wait = fmin(2 * job->wait, longest_wait);
        job->due = now + fmax(job->wait, (now - start) / saving_share);
    }
    return !job->stopped && !job->failed;
}

/* This part's points in the tile. */
static cg_point_range range_of(const resume_job *job, size_t tile)
{
    cg_point_range own = job->tiled ? cg_tiled_render_range(job->tiled, (int)tile) : job->share;
    uint64_t first = CG_MAX(own.first, job->share.first);
    return (cg_point_range){first, CG_MAX(CG_MIN(own.end, job->share.end), first)};
}

static bool plot_tile(resume_job *job, size_t tile)
{
    const cg_checkpoint_header *header = &job->header;
    cg_tile_tally before = job->tallies[tile];
    cg_point_range range = range_of(job, tile);
    range.first += before.points - before.earlier_points;
    if (range.first >= range.end) {
        return true;
    }
    job->tile = tile;
    job->tally_before = before;
    job->points_before = points_of_tiles(job);
    job->report = (cg_render_report){0};
    job->render.first_point = range.first;
    job->render.points = range.end;
    bool ok = before.points == 0 ||
              (cg_histogram_allocate(&job->counts_before, (int)header->tile_width,
                                     (int)header->tile_height, (int)header->sums, job->error) &&
               cg_checkpoint_add_tile(job->saved, tile, &job->counts_before, job->error));
    ok = ok &&
         (job->tiled ? cg_tiled_render_plot(job->tiled, (int)tile, range, before.earlier_points,
                                            job->error)
                     : cg_render(job->engine, job->system, &job->render, &job->report, job->error));
    job->seconds += job->report.seconds;
    ok = ok && !job->failed && write_tile(job);
    cg_histogram_free(&job->counts_before);
    return ok;
}

/* The file is opened first, so that one that cannot be written fails before the work. */
static bool plot_tiles(resume_job *job)
{
    bool ok = copy_tiles(job, 0);
    job->due = cg_clock_seconds() + job->wait;
    for (size_t tile = 0; ok && !job->stopped && tile < job->header.tiles; tile++) {
        ok = plot_tile(job, tile);
    }
    return ok && save(job);
}

static uint64_t start_of_part(uint64_t points, uint64_t index, uint64_t parts)
{
    return points / parts * index + points % parts * index / parts;
}

/* Shares out the points from `earlier_goal` to `goal`. */
static bool plan(resume_job *job, uint64_t earlier_goal, uint64_t goal)
{
    uint64_t points = job->render.points = goal - earlier_goal;
    uint64_t tone_points = goal;
    cg_tiled_render_destroy(job->tiled);
    job->tiled = NULL;
    if (job->header.tiles == 1) {
        cg_plan *first = cg_planner_plan(job->planner, &job->render.request, NULL);
        job->report = cg_render_report_of(first);
        cg_plan_destroy(first);
    } else {
        job->tiled = cg_tiled_render_create(job->engine, job->system, &job->render, &job->tiling,
                                            &job->report, job->error);
        if (!job->tiled) {
            return false;
        }
        tone_points = cg_tiled_render_equivalent_points(job->tiled);
        tone_points += (uint64_t)((double)tone_points / (double)points * (double)earlier_goal);
        points = cg_tiled_render_range(job->tiled, (int)job->header.tiles - 1).end;
    }
    job->share = (cg_point_range){start_of_part(points, job->header.part - 1, job->header.parts),
                                  start_of_part(points, job->header.part, job->header.parts)};
    job->summary =
        (cg_checkpoint_summary){.goal = goal,
                                .earlier_goal = earlier_goal,
                                .due_points = job->share.end - job->share.first,
                                .tone_points = tone_points,
                                .draws = job->report.draws,
                                .accuracy = job->report.accuracy,
                                .is_statistical = job->saved && job->saved->summary.is_statistical,
                                .metering = job->report.metering,
                                .log2_mass = job->report.log2_mass,
                                .absolute_share = job->report.absolute_share};
    for (size_t tile = 0; tile < job->header.tiles; tile++) {
        job->summary.due_points += job->tallies[tile].earlier_points;
    }
    return true;
}

static bool go_on(resume_job *job)
{
    if (job->resume->tell_resumed) {
        job->resume->tell_resumed(job->saved);
    }
    return plot_tiles(job);
}

static bool check_plan(const resume_job *job)
{
    return cg_summaries_agree(&job->saved->summary, &job->summary) ||
           cg_fail(job->error,
                   "'%.400s' cannot be continued: another version of chaosgame planned its view",
                   job->resume->path);
}

static bool reach_saved_goal(resume_job *job)
{
    const cg_checkpoint_summary *saved = &job->saved->summary;
    return job->saved->points == saved->due_points ||
           (plan(job, saved->earlier_goal, saved->goal) && check_plan(job) && go_on(job));
}

/* Whether every tile's saved points are the first of those that the present plan gives it. */
static bool plan_extends_saved(const resume_job *job)
{
    bool extends = job->summary.draws == 1;
    for (size_t tile = 0; extends && tile < job->header.tiles; tile++) {
        cg_point_range range = range_of(job, tile);
        extends = job->tallies[tile].points <= range.end - range.first;
    }
    return extends;
}

/* Of slightly more points, rounding may give a tile one fewer. It is then plotted again. */
static void forget_overfull_tiles(resume_job *job)
{
    for (size_t tile = 0; tile < job->header.tiles; tile++) {
        cg_point_range range = range_of(job, tile);
        if (job->tallies[tile].points > range.end - range.first) {
            job->tallies[tile] = (cg_tile_tally){0};
        }
    }
}

/* Where a tile's points are shared out among draws, the shares depend on the goal. So the saved
 * goal is reached first, and the further points are then shared out by themselves. */
static bool reach_another_goal(resume_job *job, uint64_t goal)
{
    const cg_checkpoint_summary saved = job->saved->summary;
    if (job->header.parts > 1) {
        return cg_fail(job->error,
                       "'%.400s' is a part of a render of %" PRIu64 " points, not %" PRIu64
                       "; to add points, first join the parts with 'merge --checkpoint'",
                       job->resume->path, saved.goal, goal);
    }
    if (saved.draws == 1 && saved.earlier_goal == 0) {
        if (!plan(job, 0, goal)) {
            return false;
        }
        if (goal > saved.goal && job->summary.draws == 1) {
            forget_overfull_tiles(job);
        }
        if (plan_extends_saved(job)) {
            return check_plan(job) && go_on(job);
        }
    }
    if (goal < saved.goal || job->header.tiles == 1) {
        return cg_fail(job->error,
                       "%s'%.400s' has more points already than a render of %" PRIu64
                       " gives it; it was begun for %" PRIu64,
                       job->header.tiles > 1 ? "a tile of " : "", job->resume->path, goal,
                       saved.goal);
    }
    bool ok = reach_saved_goal(job);
    if (!ok || job->stopped) {
        return ok;
    }
    for (size_t tile = 0; tile < job->header.tiles; tile++) {
        job->tallies[tile].earlier_points = job->tallies[tile].points;
    }
    return plan(job, saved.goal, goal) && go_on(job);
}

static bool open_saved(resume_job *job)
{
    const char *path = job->resume->path;
    job->saved_file = cg_file_at(path);
    if (!job->saved_file.exists) {
        return true;
    }
    job->saved = cg_checkpoint_open(path, job->error);
    if (!job->saved ||
        !cg_checkpoint_check_render(job->saved, &job->header, "this render", job->error)) {
        return false;
    }
    const cg_checkpoint_header *found = &job->saved->header;
    if (found->part != job->header.part || found->parts != job->header.parts) {
        return cg_fail(job->error,
                       "'%.400s' holds part %" PRIu64 "/%" PRIu64 " of this render, not %" PRIu64
                       "/%" PRIu64,
                       path, found->part, found->parts, job->header.part, job->header.parts);
    }
    for (size_t tile = 0; tile < job->header.tiles; tile++) {
        job->tallies[tile] = job->saved->tiles[tile].tally;
    }
    return true;
}

static uint64_t goal_of(const resume_job *job)
{
    const cg_export_options *options = job->options;
    if (options->points || options->seconds > 0) {
        return options->points ? options->points : UINT64_MAX;
    }
    uint64_t usual = cg_export_usual_points(&job->scene->look, &options->request, job->planner);
    return CG_MAX(usual, job->saved ? job->saved->summary.goal : 0);
}

/* From the file as it stands. Of `start`, it changes only the seconds. */
static cg_checkpoint *attempt(resume_job *start)
{
    resume_job job = *start;
    job.render.progress_context = &job;
    job.tallies = cg_alloc(job.header.tiles, sizeof *job.tallies);
    bool ok = open_saved(&job);
    uint64_t goal = ok ? goal_of(&job) : 0;
    ok = ok && (!job.saved                        ? plan(&job, 0, goal) && plot_tiles(&job)
                : goal == job.saved->summary.goal ? reach_saved_goal(&job)
                                                  : reach_another_goal(&job, goal));
    start->seconds = job.seconds;
    cg_checkpoint_writer_destroy(job.writer);
    cg_tiled_render_destroy(job.tiled);
    free(job.tallies);
    if (!ok) {
        cg_checkpoint_destroy(job.saved);
    }
    return ok ? job.saved : NULL;
}

static cg_checkpoint_header header_of(const resume_job *job, int side)
{
    const cg_plan_request *request = &job->options->request;
    cg_scene shown = *job->scene;
    shown.view = request->view;
    shown.has_center = shown.has_span = true;
    return (cg_checkpoint_header){.width = (uint64_t)request->width,
                                  .height = (uint64_t)request->height,
                                  .supersample = (uint64_t)side,
                                  .seed = request->seed,
                                  .sampling = request->sampling,
                                  .tiles = (uint64_t)cg_tiling_count(&job->tiling),
                                  .tile_width = (uint64_t)job->tiling.plotted_width * side,
                                  .tile_height = (uint64_t)job->tiling.plotted_height * side,
                                  .sums = (uint64_t)cg_look_channels(&shown.look) - 1,
                                  .part = (uint64_t)CG_MAX(job->resume->part, 1),
                                  .parts = (uint64_t)CG_MAX(job->resume->parts, 1),
                                  .is_solid = cg_look_is_solid(&shown.look),
                                  .scene = cg_scene_file_format(&shown)};
}

cg_checkpoint *cg_resume(cg_engine *engine, const cg_scene *scene, const cg_system *system,
                         const cg_export_options *options, const cg_resume_options *resume,
                         double *seconds, cg_error *error)
{
    const cg_plan_request *request = &options->request;
    if (!cg_export_check(system, request, error)) {
        return NULL;
    }
    int side = cg_export_supersample(&scene->look, options);
    cg_tiling tiling =
        cg_tiling_for(&scene->look, request->width, request->height, side, options->tile_pixels);
    if (options->seconds > 0 && (resume->parts > 1 || cg_tiling_count(&tiling) > 1)) {
        cg_fail_usage(error, "%s must know its points beforehand; give --points in place of --time",
                      resume->parts > 1 ? "a part" : "a checkpoint of a picture in tiles");
        return NULL;
    }
    cg_planner *own = options->planner ? NULL : cg_planner_create(system);
    resume_job job = {
        .engine = engine,
        .scene = scene,
        .system = system,
        .options = options,
        .resume = resume,
        .error = error,
        .planner = options->planner ? options->planner : own,
        .tiling = tiling,
        .render = {.request = *request, .seconds = options->seconds, .progress = save_when_due},
        .wait = first_wait};
    job.header = header_of(&job, side);
    job.planner->threads = cg_engine_threads(engine);
    job.planner->persists = true;
    job.render.planner = job.planner;
    job.render.request.width *= side;
    job.render.request.height *= side;
    cg_checkpoint *saved = NULL;
    do { /* if the engine is lost, another takes over from the last save */
        saved = attempt(&job);
    } while (!saved && cg_engine_is_lost(engine) && cg_engine_fall_back(engine, error));
    *seconds = job.seconds;
    free(job.header.scene);
    cg_planner_destroy(own);
    return saved;
}
