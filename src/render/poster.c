#include "render/poster.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/random.h"
#include "plan/dataset.h"

#include <math.h>

enum {
    MOST_DRAWS = 16, /* each is planned again for every tile */
    BATCH = 1 << 25
};

struct cg_poster {
    cg_engine *engine;
    const cg_system *system;
    cg_render_options options;
    cg_tiling tiling;
    cg_render_report *report;
    cg_plan *wholes[MOST_DRAWS];
    int draws;
    double *shares_before; /* a running sum over the tiles, and within each over the draws */
    int heaviest;          /* tile */
};

static cg_plan *plan_tile(const cg_poster *poster, int tile, int draw)
{
    int scale = poster->options.request.width / poster->tiling.width;
    cg_pixel_box box = cg_tiling_tile(&poster->tiling, tile).plotted;
    box = (cg_pixel_box){box.x * scale, box.y * scale, box.width * scale, box.height * scale};
    uint64_t seed = cg_random_stream(poster->options.request.seed, (uint64_t)tile);
    return cg_plan_tile(poster->system, poster->wholes[draw], box, seed, (uint32_t)draw);
}

static void plan_wholes(cg_poster *poster)
{
    cg_planner *own = poster->options.planner ? NULL : cg_planner_create(poster->system);
    cg_plan_request request = poster->options.request;
    poster->draws = 1;
    for (request.draw = 0; request.draw < (uint32_t)poster->draws; request.draw++) {
        poster->wholes[request.draw] =
            cg_planner_plan(own ? own : poster->options.planner, &request, NULL);
        uint64_t draw_points = poster->wholes[0]->draw_points;
        uint64_t wanted = draw_points ? (poster->options.points - 1) / draw_points + 1 : 1;
        poster->draws = wanted < MOST_DRAWS ? (int)wanted : MOST_DRAWS;
    }
    cg_planner_destroy(own);
}

static void weigh_tiles(cg_poster *poster)
{
    int count = cg_tiling_count(&poster->tiling) * poster->draws;
    poster->shares_before = cg_alloc((size_t)count + 1, sizeof *poster->shares_before);
    double most = 0;
    for (int i = 0; i < count; i++) {
        cg_plan *plan = plan_tile(poster, i / poster->draws, i % poster->draws);
        double log2_share = plan->log2_mass - poster->wholes[i % poster->draws]->log2_mass;
        double share = plan->piece_count ? exp2(log2_share) / poster->draws : 0;
        poster->shares_before[i + 1] = poster->shares_before[i] + share;
        poster->heaviest = share > most ? i / poster->draws : poster->heaviest;
        most = fmax(most, share);
        cg_plan_destroy(plan);
    }
}

static double total_share(const cg_poster *poster)
{
    return poster->shares_before[(size_t)cg_tiling_count(&poster->tiling) * (size_t)poster->draws];
}

/* Rounding the running sum makes the points add up exactly. An empty view's all go to the end. */
static uint64_t points_before(const cg_poster *poster, int index)
{
    if (cg_system_data(poster->system)) { /* each tile goes through all of it */
        return cg_system_data(poster->system)->points * (uint64_t)index;
    }
    double part = total_share(poster) > 0 ? poster->shares_before[index] / total_share(poster) : 0;
    double points = part * (double)poster->options.points;
    bool is_end = index == cg_tiling_count(&poster->tiling) * poster->draws;
    return is_end || points >= (double)poster->options.points ? poster->options.points
                                                              : (uint64_t)points;
}

/* Tiles need their points before they start, so a time limit becomes points by a short trial. */
static bool time_the_engine(cg_poster *poster, cg_error *error)
{
    cg_plan *plan = plan_tile(poster, poster->heaviest, 0);
    bool ok = cg_engine_start(poster->engine, cg_system_walk(poster->system), plan, error);
    cg_plan_destroy(plan);
    double rate = 0;
    double seconds = 0;
    for (uint64_t points = 1 << 20; ok && seconds < fmin(poster->options.seconds / 20, 0.1);
         points *= 2) {
        cg_engine_finish(poster->engine);
        double start = cg_clock_seconds();
        cg_engine_run(poster->engine, points);
        cg_engine_finish(poster->engine);
        seconds = cg_clock_seconds() - start;
        rate = (double)points / seconds;
    }
    double affordable = rate * poster->options.seconds + 1;
    if (affordable < (double)poster->options.points) {
        poster->options.points = (uint64_t)affordable;
    }
    return ok;
}

cg_poster *cg_poster_create(cg_engine *engine, const cg_system *system,
                            const cg_render_options *options, const cg_tiling *tiling,
                            cg_render_report *report, cg_error *error)
{
    if (options->request.sampling == CG_SAMPLING_PLAIN) {
        cg_fail_usage(error,
                      "a picture this large is made in tiles, which the plain game cannot aim "
                      "at; leave out --sampling plain, or make it smaller");
        return NULL;
    }
    cg_poster *poster = cg_alloc(1, sizeof *poster);
    *poster = (cg_poster){.engine = engine,
                          .system = system,
                          .options = *options,
                          .tiling = *tiling,
                          .report = report};
    plan_wholes(poster);
    *report = cg_render_report_of(poster->wholes[0]);
    if (cg_system_data(system)) {
        poster->options.points = cg_system_data(system)->points * (uint64_t)cg_tiling_count(tiling);
        return poster;
    }
    weigh_tiles(poster);
    report->draws = (uint32_t)poster->draws;
    if (options->seconds > 0 && !time_the_engine(poster, error)) {
        cg_poster_destroy(poster);
        return NULL;
    }
    report->log2_mass += total_share(poster) > 0 ? log2(total_share(poster)) : 0;
    return poster;
}

void cg_poster_destroy(cg_poster *poster)
{
    if (poster) {
        for (int draw = 0; draw < poster->draws; draw++) {
            cg_plan_destroy(poster->wholes[draw]);
        }
        free(poster->shares_before);
        free(poster);
    }
}

uint64_t cg_poster_equivalent_points(const cg_poster *poster)
{
    if (cg_system_data(poster->system)) {
        return cg_system_data(poster->system)->points;
    }
    double share = total_share(poster) > 0 ? total_share(poster) : 1;
    return (uint64_t)fmin((double)poster->options.points / share + 0.5, 1e19);
}

/* Reports at least once, so that even empty tiles can be cancelled. False if it was. */
static bool plot_until(cg_poster *poster, uint64_t end)
{
    cg_render_report *report = poster->report;
    const cg_render_options *options = &poster->options;
    bool wanted = true;
    do {
        uint64_t points = end - report->points < BATCH ? end - report->points : BATCH;
        double start = cg_clock_seconds();
        cg_engine_run(poster->engine, points);
        cg_engine_finish(poster->engine);
        report->seconds += cg_clock_seconds() - start;
        report->points += points;
        wanted = !options->progress ||
                 options->progress(options->progress_context, report->points, options->points);
    } while (wanted && report->points < end);
    return wanted;
}

bool cg_poster_plot(cg_poster *poster, int tile, cg_error *error)
{
    bool ok = true;
    bool wanted = true;
    for (int draw = 0; ok && wanted && draw < poster->draws; draw++) {
        cg_plan *plan = plan_tile(poster, tile, draw);
        if (draw == 0) {
            ok = cg_engine_start(poster->engine, cg_system_walk(poster->system), plan, error);
        } else {
            cg_engine_redraw(poster->engine, plan);
        }
        cg_plan_destroy(plan);
        wanted = ok && plot_until(poster, points_before(poster, tile * poster->draws + draw + 1));
    }
    return ok;
}
