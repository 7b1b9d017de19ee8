#include "render/tiled_render.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/order.h"
#include "base/random.h"

#include <math.h>

enum {
    MOST_DRAWS = 16, /* each is planned again for every tile */
    MOST_REPLAYED_DRAWS = 64
};

struct cg_tiled_render {
    cg_engine *engine;
    const cg_system *system;
    cg_render_options options;
    cg_tiling tiling;
    cg_render_report *report;
    cg_plan *wholes[MOST_REPLAYED_DRAWS];
    int draws;
    /* A running sum over the tiles, and within each over the draws. If every tile replays the same
     * points, over the draws alone. */
    double *shares_before;
    int heaviest; /* tile */
    uint64_t batch;
};

static cg_plan *plan_tile(const cg_tiled_render *tiled, int tile, int draw)
{
    int scale = tiled->options.request.width / tiled->tiling.width;
    cg_pixel_box box = cg_tiling_tile(&tiled->tiling, tile).plotted;
    box = (cg_pixel_box){box.x * scale, box.y * scale, box.width * scale, box.height * scale};
    uint64_t seed = cg_random_stream(tiled->options.request.seed, (uint64_t)tile);
    return cg_plan_tile(tiled->system, tiled->wholes[draw], box, seed, (uint32_t)draw);
}

static void plan_wholes(cg_tiled_render *tiled)
{
    cg_plan_request request = tiled->options.request;
    double start = cg_clock_seconds();
    tiled->draws = 1;
    for (request.draw = 0; request.draw < (uint32_t)tiled->draws; request.draw++) {
        tiled->wholes[request.draw] = cg_planner_plan(tiled->options.planner, &request, NULL);
        uint64_t draw_points = tiled->wholes[0]->draw_points;
        uint64_t wanted = draw_points ? (tiled->options.points - 1) / draw_points + 1 : 1;
        uint64_t most = tiled->system->replays_for_tiles ? MOST_REPLAYED_DRAWS : MOST_DRAWS;
        tiled->draws = (int)CG_MIN(wanted, most);
        if (tiled->system->replays_for_tiles && tiled->options.seconds > 0 &&
            cg_clock_seconds() - start > tiled->options.seconds / 4) {
            tiled->draws = (int)request.draw + 1;
        }
    }
}

static void weigh_tiles(cg_tiled_render *tiled)
{
    int count = cg_tiling_count(&tiled->tiling) * tiled->draws;
    double most = 0;
    for (int i = 0; i < count; i++) {
        cg_plan *plan = plan_tile(tiled, i / tiled->draws, i % tiled->draws);
        double log2_share = plan->log2_mass - tiled->wholes[i % tiled->draws]->log2_mass;
        double share = plan->piece_count ? exp2(log2_share) / tiled->draws : 0;
        tiled->shares_before[i + 1] = tiled->shares_before[i] + share;
        tiled->heaviest = share > most ? i / tiled->draws : tiled->heaviest;
        most = fmax(most, share);
        cg_plan_destroy(plan);
    }
}

static double total_share(const cg_tiled_render *tiled)
{
    return tiled->shares_before[(size_t)cg_tiling_count(&tiled->tiling) * (size_t)tiled->draws];
}

/* Rounding the running sum makes the points add up exactly. An empty view's all go to the end. */
static uint64_t points_before(const cg_tiled_render *tiled, int index)
{
    if (tiled->system->replays_for_tiles) {
        uint64_t each = cg_tiled_render_equivalent_points(tiled);
        double part =
            tiled->shares_before[index % tiled->draws] / tiled->shares_before[tiled->draws];
        return each * (uint64_t)(index / tiled->draws) + (uint64_t)(part * (double)each);
    }
    double part = total_share(tiled) > 0 ? tiled->shares_before[index] / total_share(tiled) : 0;
    double points = part * (double)tiled->options.points;
    bool is_end = index == cg_tiling_count(&tiled->tiling) * tiled->draws;
    return is_end || points >= (double)tiled->options.points ? tiled->options.points
                                                             : (uint64_t)points;
}

/* Tiles need their points before they start, so a time limit becomes points by a short trial. */
static bool time_the_engine(cg_tiled_render *tiled, cg_error *error)
{
    cg_plan *plan = plan_tile(tiled, tiled->heaviest, 0);
    bool ok = cg_engine_start(tiled->engine, tiled->system->walk, plan, error);
    cg_plan_destroy(plan);
    double rate = 0;
    double seconds = 0;
    for (uint64_t points = 1 << 20; ok && seconds < fmin(tiled->options.seconds / 20, 0.1);
         points *= 2) {
        cg_engine_finish(tiled->engine);
        double start = cg_clock_seconds();
        cg_engine_run(tiled->engine, points);
        cg_engine_finish(tiled->engine);
        seconds = cg_clock_seconds() - start;
        rate = (double)points / seconds;
    }
    if (ok && !cg_engine_check(tiled->engine, error)) {
        return cg_engine_fall_back(tiled->engine, error) && time_the_engine(tiled, error);
    }
    double affordable = rate * tiled->options.seconds + 1;
    if (affordable < (double)tiled->options.points) {
        tiled->options.points = (uint64_t)affordable;
    }
    return ok;
}

cg_tiled_render *cg_tiled_render_create(cg_engine *engine, const cg_system *system,
                                        const cg_render_options *options, const cg_tiling *tiling,
                                        cg_render_report *report, cg_error *error)
{
    if (options->request.sampling == CG_SAMPLING_PLAIN && !system->replays_for_tiles) {
        cg_fail_usage(error,
                      "a picture this large is made in tiles, which the plain game cannot aim "
                      "at; leave out --sampling plain, or make it smaller");
        return NULL;
    }
    cg_tiled_render *tiled = cg_alloc(1, sizeof *tiled);
    *tiled = (cg_tiled_render){.engine = engine,
                               .system = system,
                               .options = *options,
                               .tiling = *tiling,
                               .report = report,
                               .batch = cg_render_next_batch(0, 0, 0)};
    plan_wholes(tiled);
    *report = cg_render_report_of(tiled->wholes[0]);
    tiled->shares_before =
        cg_alloc((size_t)cg_tiling_count(tiling) * tiled->draws + 1, sizeof(double));
    if (system->replays_for_tiles) {
        uint64_t tiles = (uint64_t)cg_tiling_count(tiling);
        tiled->options.points =
            CG_MIN(system->is_finite ? system->points : options->points, UINT64_MAX / tiles) *
            tiles;
        for (int draw = 0; draw < tiled->draws; draw++) {
            tiled->shares_before[draw + 1] =
                tiled->shares_before[draw] + tiled->wholes[draw]->draw_weight;
        }
        cg_render_report_weigh(report, tiled->shares_before[tiled->draws] / tiled->draws);
    } else {
        weigh_tiles(tiled);
    }
    report->draws = (uint32_t)tiled->draws;
    if (options->seconds > 0 && !time_the_engine(tiled, error)) {
        cg_tiled_render_destroy(tiled);
        return NULL;
    }
    report->log2_mass +=
        !system->replays_for_tiles && total_share(tiled) > 0 ? log2(total_share(tiled)) : 0;
    return tiled;
}

void cg_tiled_render_destroy(cg_tiled_render *tiled)
{
    if (tiled) {
        for (int draw = 0; draw < tiled->draws; draw++) {
            cg_plan_destroy(tiled->wholes[draw]);
        }
        free(tiled->shares_before);
        free(tiled);
    }
}

uint64_t cg_tiled_render_equivalent_points(const cg_tiled_render *tiled)
{
    if (tiled->system->replays_for_tiles) {
        return tiled->options.points / (uint64_t)cg_tiling_count(&tiled->tiling);
    }
    double share = total_share(tiled) > 0 ? total_share(tiled) : 1;
    return (uint64_t)fmin((double)tiled->options.points / share + 0.5, 1e19);
}

cg_point_range cg_tiled_render_range(const cg_tiled_render *tiled, int tile)
{
    return (cg_point_range){points_before(tiled, tile * tiled->draws),
                            points_before(tiled, (tile + 1) * tiled->draws)};
}

/* Reports at least once, so that even empty tiles can be cancelled. False if it was. */
static bool plot_points(cg_tiled_render *tiled, uint64_t left)
{
    cg_render_report *report = tiled->report;
    const cg_render_options *options = &tiled->options;
    bool wanted = true;
    do {
        uint64_t points = CG_MIN(left, tiled->batch);
        double start = cg_clock_seconds();
        cg_engine_run(tiled->engine, points);
        cg_engine_finish(tiled->engine);
        double seconds = cg_clock_seconds() - start;
        if (points == tiled->batch) {
            tiled->batch = cg_render_next_batch(points, (double)points / seconds, INFINITY);
        }
        report->seconds += seconds;
        report->points += points;
        left -= points;
        wanted = !options->progress ||
                 options->progress(options->progress_context, report->points, options->points);
    } while (wanted && left > 0 && !cg_engine_is_lost(tiled->engine));
    return wanted;
}

bool cg_tiled_render_plot(cg_tiled_render *tiled, int tile, cg_point_range range,
                          uint64_t earlier_points, cg_error *error)
{
    const cg_walk *walk = tiled->system->walk;
    uint64_t passed = range.first - cg_tiled_render_range(tiled, tile).first;
    cg_plan *plan = plan_tile(tiled, tile, 0);
    bool ok = cg_engine_start(tiled->engine, walk, plan, error) &&
              cg_engine_seek(tiled->engine, walk, earlier_points + passed, error);
    cg_plan_destroy(plan);
    bool wanted = ok;
    for (int draw = 0; wanted && draw < tiled->draws; draw++) {
        uint64_t end = CG_MIN(points_before(tiled, tile * tiled->draws + draw + 1), range.end);
        uint64_t points = end > range.first ? end - range.first : 0;
        if (draw > 0 && points > 0) {
            plan = plan_tile(tiled, tile, draw);
            cg_engine_redraw(tiled->engine, plan);
            cg_plan_destroy(plan);
        }
        wanted = plot_points(tiled, points);
        range.first += points;
    }
    return ok;
}
