#include "render/export.h"

#include "base/memory.h"
#include "base/order.h"
#include "engines/engine_impl.h"
#include "formats/npy.h"
#include "formats/png_file.h"
#include "platform/memory.h"
#include "platform/parallel.h"
#include "render/tiled_render.h"
#include "tone/finish.h"
#include "tone/solid/need.h"

#include <math.h>
#include <string.h>

enum {
    POINTS_PER_PIXEL = 50,
    SOLID_POINTS_PER_PIXEL = 200, /* most of them are hidden */
    SOLID_HITS = 500,             /* a covered pixel */
    MOST_SOLID_RAISE = 8,         /* times the usual points, for those hits */
    SOLID_SUPERSAMPLE = 2,
    FEWEST_DEFAULT_POINTS = 1000000,
    FEWEST_DEFAULT_HITS = 16, /* a pixel */
    FEWEST_DEFAULT_DRAWS = 8,
    MOST_OWN_QUALITY = 2000,
    MOST_OWN_PIXELS = 1 << 22 /* that a flame's own supersampling may plot */
};

typedef struct {
    cg_engine *engine;
    const cg_export_options *options;
    const cg_export_targets *targets;
    cg_export_report *report;
    cg_error *error;
    int supersample;
    cg_finish finish; /* with no supersampling for a glow, whose tone filters before gamma */
    cg_png_header header;
    cg_tiling tiling;
    cg_tone tone;
    cg_metering finished_metering; /* with no supersampling, if there is any */
    cg_png_writer *writer;
    bool cancelled;

    /* Of the tile in the engine, supersampled. Only what the targets need is there. */
    cg_tile tile;
    int width, height;
    float *density;
    uint8_t *rgb;           /* where the tone's own bytes are the file's */
    cg_exact_color *colors; /* otherwise */

    /* A row of tiles, finished. */
    uint8_t *pixel_strip;
    uint64_t *hit_strip;
} export_job;

uint64_t cg_export_default_points(int width, int height)
{
    uint64_t points = (uint64_t)width * (uint64_t)height * POINTS_PER_PIXEL;
    return points > FEWEST_DEFAULT_POINTS ? points : FEWEST_DEFAULT_POINTS;
}

/* More for a flame whose quality asks for it. */
static uint64_t points_for(const cg_look *look, int width, int height)
{
    double quality = look->coloring == CG_COLOR_SUMMED ? look->flame.quality : 0;
    quality = cg_look_is_solid(look) ? fmax(quality, SOLID_POINTS_PER_PIXEL) : quality;
    uint64_t own = (uint64_t)(fmin(fmax(quality, 0), MOST_OWN_QUALITY) * width * height);
    uint64_t usual = cg_export_default_points(width, height);
    return own > usual ? own : usual;
}

int cg_export_supersample(const cg_look *look, const cg_export_options *options)
{
    if (options->supersample) {
        return options->supersample;
    }
    int own = look->coloring == CG_COLOR_SUMMED ? look->flame.supersample : 1;
    own = cg_look_is_solid(look) ? CG_MAX(own, SOLID_SUPERSAMPLE) : own;
    double fitting =
        sqrt(MOST_OWN_PIXELS / ((double)options->request.width * options->request.height));
    return (int)fmax(fmin(fmin(own, CG_MAX_SUPERSAMPLE), fitting), 1);
}

static bool pass_progress_on(void *context, uint64_t done, uint64_t total)
{
    export_job *job = context;
    const cg_export_options *options = job->options;
    job->cancelled |=
        options->progress && !options->progress(options->progress_context, done, total);
    return !job->cancelled;
}

static size_t row_bytes(const export_job *job)
{
    return (size_t)job->tiling.width * cg_png_pixel_bytes(&job->header);
}

static size_t toned_width(const export_job *job)
{
    return (size_t)job->tiling.plotted_width * (size_t)job->finish.supersample;
}

static bool allocate(export_job *job)
{
    job->width = job->tiling.plotted_width * job->supersample;
    job->height = job->tiling.plotted_height * job->supersample;
    size_t pixels = (size_t)job->width * (size_t)job->height;
    size_t toned = toned_width(job) * (size_t)job->tiling.plotted_height * job->finish.supersample;
    size_t strip_rows = (size_t)job->tiling.kept_height;
    bool ok = true;
    if (job->targets->picture || job->targets->pixels || job->targets->light) {
        if (!job->targets->light && job->finish.supersample == 1 && job->finish.bits == 8 &&
            !job->finish.transparent) {
            job->rgb = cg_alloc_picture(toned, 3);
        } else {
            job->colors = cg_alloc_picture(toned, sizeof *job->colors);
        }
        job->density =
            cg_alloc_picture(pixels, cg_look_channels(&job->tone.look) * sizeof *job->density);
        job->pixel_strip = cg_alloc_picture(strip_rows, row_bytes(job));
        ok = job->density && job->pixel_strip && (job->rgb || job->colors);
    }
    if (ok && job->targets->hits) {
        job->hit_strip = cg_alloc_picture(strip_rows * (size_t)job->tiling.width, sizeof(uint64_t));
        ok = job->hit_strip != NULL;
    }
    return ok || cg_fail_picture_memory(job->error, job->tiling.width, job->tiling.height);
}

/* Where a kept row starts among the tile's toned pixels. */
static size_t start_of_kept_row(const export_job *job, size_t row)
{
    const cg_tile *tile = &job->tile;
    size_t y = (size_t)(tile->kept.y - tile->plotted.y) + row;
    size_t x = (size_t)(tile->kept.x - tile->plotted.x);
    return (y * toned_width(job) + x) * (size_t)job->finish.supersample;
}

static void keep_pixel_row(void *context, size_t row, int worker)
{
    (void)worker;
    const export_job *job = context;
    cg_pixel_box kept = job->tile.kept;
    size_t start = start_of_kept_row(job, row);
    uint8_t *out =
        job->pixel_strip + row * row_bytes(job) + (size_t)kept.x * cg_png_pixel_bytes(&job->header);
    if (job->rgb) {
        memcpy(out, job->rgb + 3 * start, 3 * (size_t)kept.width);
    } else if (job->targets->light) {
        size_t width = (size_t)job->tiling.width;
        cg_finish_linear_row(&job->finish, &job->tone.look, job->colors + start, toned_width(job),
                             kept.width, job->targets->light + (kept.y + row) * width + kept.x,
                             width * job->tiling.height);
    } else {
        cg_finish_row(&job->finish, &job->tone.look, job->colors + start, toned_width(job),
                      kept.width, kept.y + (int)row, out);
    }
}

static void keep_pixels(export_job *job)
{
    job->tone.left = job->tile.plotted.x * job->supersample;
    job->tone.top = job->tile.plotted.y * job->supersample;
    if (job->rgb) {
        cg_tone_map(&job->tone, job->density, job->width, job->height, job->rgb);
    } else {
        cg_tone_map_exact(&job->tone, job->density, job->width, job->height, job->colors);
    }
    cg_parallel_for(job->tone.threads, (size_t)job->tile.kept.height, keep_pixel_row, job);
}

/* Counts the hits in one supersampled row of the tile, and adds them into the finished pixels. */
static void keep_hits(void *context, int row, const uint64_t *hits, int width)
{
    (void)width;
    export_job *job = context;
    cg_pixel_box kept = job->tile.kept;
    int side = job->supersample;
    row -= (kept.y - job->tile.plotted.y) * side;
    if (row < 0 || row >= kept.height * side) {
        return;
    }
    hits += (ptrdiff_t)(kept.x - job->tile.plotted.x) * side;
    size_t start = (size_t)(row / side) * (size_t)job->tiling.width + (size_t)kept.x;
    uint64_t total = 0;
    for (int x = 0; x < kept.width * side; x++) {
        total += hits[x];
    }
    job->report->points_in_view += total;
    for (size_t x = start; job->hit_strip && x < start + (size_t)kept.width; x++) {
        uint64_t sum = row % side ? job->hit_strip[x] : 0;
        for (int i = 0; i < side; i++) {
            sum += *hits++;
        }
        job->hit_strip[x] = sum;
    }
}

static bool write_strip(export_job *job)
{
    const cg_export_targets *targets = job->targets;
    size_t rows = (size_t)job->tile.kept.height;
    if (targets->pixels && job->pixel_strip) {
        memcpy(targets->pixels + (size_t)job->tile.kept.y * row_bytes(job), job->pixel_strip,
               rows * row_bytes(job));
    }
    return (!job->writer ||
            cg_png_add_rows(job->writer, job->pixel_strip, (int)rows, job->tone.threads)) &&
           (!targets->hits || cg_npy_add(targets->hits, job->hit_strip,
                                         rows * (size_t)job->tiling.width, job->error));
}

/* `tiled` is NULL for a picture of one tile. */
static bool plot(export_job *job, const cg_system *system, const cg_render_options *render,
                 cg_tiled_render *tiled, int index)
{
    const cg_export_counts *counts = job->options->counts;
    if (counts) {
        job->report->render = counts->report;
        return counts->load(counts->context, index, job->error);
    }
    return tiled ? cg_tiled_render_plot(tiled, index, cg_tiled_render_range(tiled, index), 0,
                                        job->error)
                 : cg_render(job->engine, system, render, &job->report->render, job->error);
}

/* If the engine loses the tile, it is plotted again. */
static bool plot_and_read(export_job *job, const cg_system *system, const cg_render_options *render,
                          cg_tiled_render *tiled, int index)
{
    const cg_export_report before = *job->report;
    job->tile = cg_tiling_tile(&job->tiling, index);
    do {
        *job->report = before;
        if (!plot(job, system, render, tiled, index)) {
            return false;
        }
        if (job->cancelled) {
            return cg_fail(job->error, "cancelled");
        }
        cg_engine_scan(job->engine, keep_hits, job, job->density);
        if (cg_engine_check(job->engine, job->error)) {
            return true;
        }
    } while (cg_engine_fall_back(job->engine, job->error));
    return false;
}

static bool develop(export_job *job, int index)
{
    if (job->pixel_strip) {
        keep_pixels(job);
    }
    return (index + 1) % job->tiling.columns != 0 || write_strip(job);
}

/* How the metering moves from the finished size to the supersampled one tells both how to move a
 * metering that is given, and how much less of the finer grid is covered. */
static void expose(export_job *job)
{
    const cg_export_options *options = job->options;
    if (cg_look_is_solid(&job->tone.look)) {
        job->tone.solid = (cg_solid_view){.picture_height = job->tiling.height * job->supersample,
                                          .perspective = options->request.view.sight.perspective,
                                          .is_supersampled = job->supersample > 1};
        return;
    }
    cg_metering own = job->report->render.metering;
    cg_metering finished = job->supersample > 1 ? job->finished_metering : own;
    cg_metering shift = {own.log2_low - finished.log2_low, own.log2_high - finished.log2_high};
    job->tone.metering = options->metering
                             ? (cg_metering){options->metering->log2_low + shift.log2_low,
                                             options->metering->log2_high + shift.log2_high}
                             : own;
    double samples = job->finish.supersample * job->finish.supersample;
    job->finish.gain = (float)fmax(samples * exp2((shift.log2_low + shift.log2_high) / 2), 1);
}

uint64_t cg_export_points_for(const cg_system *system, const cg_plan *plan, double hits,
                              uint64_t draws)
{
    uint64_t points = plan->seen ? system->kind->points_for_hits(plan, hits) : 0;
    return CG_MAX(points, draws * plan->draw_points);
}

/* Where few of the points land in view, or each costs much, their number follows the view. */
uint64_t cg_export_usual_points(const cg_look *look, const cg_plan_request *request,
                                cg_planner *planner)
{
    uint64_t usual = points_for(look, request->width, request->height);
    const cg_system *system = planner->system;
    if (!system->kind->points_for_hits || system->is_finite ||
        request->sampling == CG_SAMPLING_PLAIN) {
        return usual;
    }
    cg_plan *plan = cg_planner_plan(planner, request, NULL);
    uint64_t enough = cg_export_points_for(system, plan, FEWEST_DEFAULT_HITS, FEWEST_DEFAULT_DRAWS);
    double gain = cg_look_is_solid(look) ? cg_surface_hits_per_point(plan) : 0;
    double raise = gain > 0 ? cg_within(SOLID_HITS / gain / (double)usual, 1, MOST_SOLID_RAISE) : 1;
    usual = (uint64_t)((double)usual * raise / plan->point_cost);
    cg_plan_destroy(plan);
    return CG_MAX(usual, enough);
}

static bool plot_and_develop(export_job *job, const cg_system *system)
{
    const cg_export_options *options = job->options;
    cg_render_report *report = &job->report->render;
    cg_planner *own = options->planner ? NULL : cg_planner_create(system);
    cg_render_options render = {.request = options->request,
                                .points = options->points,
                                .seconds = options->seconds,
                                .planner = options->planner ? options->planner : own,
                                .progress = pass_progress_on,
                                .progress_context = job};
    render.planner->threads = cg_engine_threads(job->engine);
    render.planner->persists = true;
    if (!render.points && !options->counts) {
        render.points =
            options->seconds > 0
                ? UINT64_MAX
                : cg_export_usual_points(&job->tone.look, &options->request, render.planner);
    }
    if (job->supersample > 1) {
        cg_plan *plan = cg_planner_plan(render.planner, &options->request, NULL);
        job->finished_metering = cg_meter(plan);
        cg_plan_destroy(plan);
    }
    render.request.width *= job->supersample;
    render.request.height *= job->supersample;
    bool has_tiles = cg_tiling_count(&job->tiling) > 1 && !options->counts;
    cg_tiled_render *tiled = has_tiles ? cg_tiled_render_create(job->engine, system, &render,
                                                                &job->tiling, report, job->error)
                                       : NULL;
    bool ok = !has_tiles || tiled;
    for (int tile = 0; ok && tile < cg_tiling_count(&job->tiling); tile++) {
        ok = plot_and_read(job, system, &render, tiled, tile);
        if (ok && tile == 0) {
            expose(job);
            job->tone.points = options->counts ? options->counts->tone_points
                               : tiled         ? cg_tiled_render_equivalent_points(tiled)
                                               : report->points;
        }
        ok = ok && develop(job, tile);
    }
    cg_planner_destroy(own);
    if (system->replays_for_tiles && !options->counts) {
        report->points = job->tone.points; /* the same points, whatever the tiles */
    }
    cg_tiled_render_destroy(tiled);
    return ok;
}

static bool begin_files(export_job *job)
{
    const cg_export_targets *targets = job->targets;
    job->writer =
        targets->picture ? cg_png_begin(targets->picture, &job->header, job->error) : NULL;
    return (job->writer || !targets->picture) &&
           (!targets->hits ||
            cg_npy_begin(targets->hits, job->tiling.width, job->tiling.height, job->error));
}

bool cg_export_check(const cg_system *system, const cg_plan_request *request, cg_error *error)
{
    int width = request->width;
    int height = request->height;
    if (width < 1 || height < 1 || width > CG_MAX_SIDE || height > CG_MAX_SIDE) {
        return cg_fail_usage(error, "a picture has 1 to %d pixels a side, not %dx%d", CG_MAX_SIDE,
                             width, height);
    }
    return cg_system_check_view(system, &request->view, error);
}

bool cg_export(cg_engine *engine, const cg_scene *scene, const cg_system *system,
               const cg_export_options *options, const cg_export_targets *targets,
               cg_export_report *report, cg_error *error)
{
    int width = options->request.width;
    int height = options->request.height;
    if (!cg_export_check(system, &options->request, error)) {
        return false;
    }
    const cg_look *look = &scene->look;
    int side = cg_export_supersample(look, options);
    cg_finish finish = {look->coloring == CG_COLOR_SUMMED && !cg_look_is_solid(look) ? 1 : side,
                        options->bits ? options->bits : 8, options->transparent, 1};
    export_job job = {
        .engine = engine,
        .options = options,
        .targets = targets,
        .report = report,
        .error = error,
        .supersample = side,
        .finish = finish,
        .header = {width, height, finish.bits, finish.transparent, scene, &options->request.view},
        .tiling = cg_tiling_for(look, width, height, side, options->tile_pixels),
        .tone = {.look = *look,
                 .threads = cg_engine_threads(engine),
                 .keeps_highlights = targets->light != NULL,
                 .supersample = side / finish.supersample}};
    *report = (cg_export_report){.tiles = (uint32_t)cg_tiling_count(&job.tiling)};
    bool ok = allocate(&job) && begin_files(&job) && plot_and_develop(&job, system);
    cg_png_destroy(job.writer);
    free(job.density);
    free(job.rgb);
    free(job.colors);
    free(job.pixel_strip);
    free(job.hit_strip);
    return ok;
}
