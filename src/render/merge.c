#include "render/merge.h"

#include "base/memory.h"
#include "base/text.h"
#include "engines/counts_engine.h"
#include "formats/scene_file.h"
#include "render/tiling.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    MOST_NAMED_GAPS = 20
};

/* Machines' mathematical libraries may round differently. */
static const double mass_tolerance = 1e-6;

cg_scene *cg_checkpoint_scene(const cg_checkpoint *checkpoint, cg_error *error)
{
    cg_scene *scene = cg_scene_file_parse(checkpoint->header.scene, "its scene", error);
    if (scene &&
        (!scene->has_center || !scene->has_span || !cg_scene_can(scene, CG_ABILITY_WALKERS))) {
        cg_fail(error, "the checkpoint is damaged: its scene has no view, or no walkers");
        cg_scene_destroy(scene);
        scene = NULL;
    }
    if (!scene) {
        cg_fail_within(error, "cannot use '%.400s'", checkpoint->path);
    }
    return scene;
}

static const char *scene_difference(const cg_scene *own, const cg_scene *other)
{
    if (cg_games_equal(own, other)) {
        return cg_view_equal(&own->view, &other->view) ? NULL : "another view";
    }
    cg_scene recolored = *other;
    recolored.look.palette = own->look.palette;
    return cg_games_equal(own, &recolored)
               ? "another palette, and a flame's counts hold its colours"
               : "another scene";
}

/* For the caller to free; NULL if there is none. */
static char *setting_difference(const cg_checkpoint_header *own, const cg_checkpoint_header *other)
{
    if (own->is_solid != other->is_solid) {
        return cg_format("another style, %s", own->is_solid ? "solid" : "glow");
    }
    if (own->width != other->width || own->height != other->height) {
        return cg_format("another size, %" PRIu64 "x%" PRIu64, own->width, own->height);
    }
    if (own->supersample != other->supersample) {
        return cg_format("another supersampling, %" PRIu64, own->supersample);
    }
    if (own->seed != other->seed) {
        return cg_format("another seed, %" PRIu64, own->seed);
    }
    if (own->sampling != other->sampling) {
        return cg_format("another sampling, %s",
                         own->sampling == CG_SAMPLING_VIEW ? "view" : "plain");
    }
    bool same_tiles = own->tiles == other->tiles && own->tile_width == other->tile_width &&
                      own->tile_height == other->tile_height && own->sums == other->sums;
    return same_tiles ? NULL
                      : cg_copy_text("other tiles, which a flame's filter and estimator decide");
}

bool cg_checkpoint_check_render(const cg_checkpoint *checkpoint, const cg_checkpoint_header *header,
                                const char *other, cg_error *error)
{
    const char *in_scene = NULL;
    if (strcmp(checkpoint->header.scene, header->scene) != 0) {
        cg_scene *own = cg_checkpoint_scene(checkpoint, error);
        cg_scene *wanted = own ? cg_scene_file_parse(header->scene, other, error) : NULL;
        bool parsed = wanted != NULL;
        in_scene = parsed ? scene_difference(own, wanted) : NULL;
        cg_scene_destroy(own);
        cg_scene_destroy(wanted);
        if (!parsed) {
            return false;
        }
    }
    char *in_settings = setting_difference(&checkpoint->header, header);
    /* A fitted view follows the size, which is then the cause to name. */
    bool blames_scene = in_scene && checkpoint->header.is_solid == header->is_solid &&
                        !(in_settings && strcmp(in_scene, "another view") == 0);
    const char *difference = blames_scene ? in_scene : in_settings;
    bool same = !difference || cg_fail(error, "'%.400s' does not belong with %s: it has %s",
                                       checkpoint->path, other, difference);
    free(in_settings);
    return same;
}

bool cg_summaries_agree(const cg_checkpoint_summary *a, const cg_checkpoint_summary *b)
{
    return a->draws == b->draws && a->accuracy == b->accuracy &&
           (a->log2_mass == b->log2_mass || fabs(a->log2_mass - b->log2_mass) <= mass_tolerance);
}

static bool check_fellow(const cg_checkpoint *part, const cg_checkpoint *model, cg_error *error)
{
    char *name = cg_format("'%.400s'", model->path);
    bool ok = cg_checkpoint_check_render(part, &model->header, name, error);
    char *difference = NULL;
    if (part->header.parts != model->header.parts) {
        difference = cg_format("its render was shared out by %" PRIu64 ", not by %" PRIu64,
                               part->header.parts, model->header.parts);
    } else if (part->summary.goal != model->summary.goal) {
        difference = cg_format("its render has %" PRIu64 " points, not %" PRIu64,
                               part->summary.goal, model->summary.goal);
    } else if (!cg_summaries_agree(&part->summary, &model->summary)) {
        difference = cg_copy_text("another version of chaosgame planned its view");
    }
    ok = ok && (!difference || cg_fail(error, "'%.400s' does not belong with %s: %s", part->path,
                                       name, difference));
    free(difference);
    free(name);
    return ok;
}

static bool check_finished(const cg_checkpoint *part, cg_error *error)
{
    return part->points == part->summary.due_points ||
           cg_fail(error,
                   "'%.400s', part %" PRIu64 " of %" PRIu64 ", is unfinished, with %" PRIu64
                   " of its %" PRIu64 " points; run its render again",
                   part->path, part->header.part, part->header.parts, part->points,
                   part->summary.due_points);
}

/* Takes the part, even if it fails. */
static bool admit(cg_parts *parts, cg_checkpoint *part, const cg_checkpoint *model, cg_error *error)
{
    if (part != model && !check_fellow(part, model, error)) {
        cg_checkpoint_destroy(part);
        return false;
    }
    cg_checkpoint **place = &parts->items[part->header.part - 1];
    if (*place) {
        cg_fail(error, "part %" PRIu64 " of %zu is repeated: '%.400s' and '%.400s'",
                part->header.part, parts->count, (*place)->path, part->path);
        cg_checkpoint_destroy(part);
        return false;
    }
    *place = part;
    if (part != model && part != parts->items[0]) {
        free(part->header.scene); /* so that thousands of parts take little memory */
        part->header.scene = NULL;
    }
    return true;
}

static bool check_complete(const cg_parts *parts, cg_error *error)
{
    cg_text list = {0};
    size_t missing = 0;
    for (size_t i = 0; i < parts->count; i++) {
        if (!parts->items[i] && missing++ < MOST_NAMED_GAPS) {
            cg_text_append(&list, "%s%zu", list.length ? ", " : "", i + 1);
        }
    }
    if (missing > MOST_NAMED_GAPS) {
        cg_text_append(&list, " and %zu more", missing - MOST_NAMED_GAPS);
    }
    bool ok =
        missing == 0 || cg_fail(error, "%s %s of %zu %s missing", missing > 1 ? "parts" : "part",
                                list.chars, parts->count, missing > 1 ? "are" : "is");
    free(list.chars);
    for (size_t i = 0; ok && i < parts->count; i++) {
        ok = check_finished(parts->items[i], error);
    }
    return ok;
}

bool cg_parts_open(cg_parts *parts, const char *const *paths, size_t count, cg_error *error)
{
    *parts = (cg_parts){0};
    cg_checkpoint *model = cg_checkpoint_open_input(paths[0], error);
    if (!model) {
        return false;
    }
    parts->count = model->header.parts;
    parts->items = cg_alloc(parts->count, sizeof(cg_checkpoint *));
    bool ok = admit(parts, model, model, error);
    for (size_t i = 1; ok && i < count; i++) {
        cg_checkpoint *part = cg_checkpoint_open_input(paths[i], error);
        ok = part && admit(parts, part, model, error);
    }
    return ok && check_complete(parts, error);
}

void cg_parts_free(cg_parts *parts)
{
    for (size_t i = 0; i < parts->count; i++) {
        cg_checkpoint_destroy(parts->items[i]);
    }
    free(parts->items);
    *parts = (cg_parts){0};
}

typedef struct {
    const cg_parts *parts;
    cg_histogram histogram;
} tile_sum;

static bool add_up_tile(void *context, int tile, cg_error *error)
{
    tile_sum *sum = context;
    const cg_checkpoint_header *header = &sum->parts->items[0]->header;
    cg_histogram_free(&sum->histogram);
    bool ok = cg_histogram_allocate(&sum->histogram, (int)header->tile_width,
                                    (int)header->tile_height, (int)header->sums, error);
    for (size_t i = 0; ok && i < sum->parts->count; i++) {
        ok = cg_checkpoint_add_tile(sum->parts->items[i], (size_t)tile, &sum->histogram, error);
    }
    return ok;
}

static cg_tile_tally tally_of(const cg_parts *parts, size_t tile)
{
    cg_tile_tally total = {0};
    for (size_t i = 0; i < parts->count; i++) {
        const cg_tile_tally *tally = &parts->items[i]->tiles[tile].tally;
        total.points += tally->points;
        total.earlier_points += tally->earlier_points;
        total.draw_shares += tally->draw_shares;
        total.weighted_shares += tally->weighted_shares;
    }
    return total;
}

bool cg_parts_join(const cg_parts *parts, const char *path, cg_error *error)
{
    cg_checkpoint_header header = parts->items[0]->header;
    cg_checkpoint_summary summary = parts->items[0]->summary;
    header.part = header.parts = 1;
    for (size_t i = 1; i < parts->count; i++) {
        summary.due_points += parts->items[i]->summary.due_points;
        summary.is_statistical |= parts->items[i]->summary.is_statistical;
    }
    cg_checkpoint_writer *writer = cg_checkpoint_begin(path, &header, error);
    tile_sum sum = {.parts = parts};
    bool ok = writer != NULL;
    for (size_t tile = 0; ok && tile < header.tiles; tile++) {
        cg_tile_tally tally = tally_of(parts, tile);
        cg_checkpoint_put_tally(writer, &tally);
        ok = add_up_tile(&sum, (int)tile, error);
        if (ok && tally.points) {
            cg_checkpoint_put_pixels(writer, sum.histogram.hits, sum.histogram.color_sums,
                                     header.tile_width * header.tile_height);
        }
    }
    ok = ok && cg_checkpoint_commit(writer, &summary, error);
    cg_histogram_free(&sum.histogram);
    cg_checkpoint_writer_destroy(writer);
    return ok;
}

/* What the render itself would report. */
static cg_export_counts counts_of(const cg_parts *parts, const cg_system *system)
{
    const cg_checkpoint_summary *summary = &parts->items[0]->summary;
    uint64_t tiles = parts->items[0]->header.tiles;
    cg_tile_tally first = tally_of(parts, 0);
    cg_render_report report = {.metering = summary->metering,
                               .accuracy = (cg_accuracy)summary->accuracy,
                               .log2_mass = summary->log2_mass,
                               .absolute_share = summary->absolute_share,
                               .draws = (uint32_t)summary->draws,
                               .draw_shares = first.draw_shares,
                               .weighted_shares = first.weighted_shares};
    cg_render_report_weigh(&report, cg_render_mean_weight(&report));
    for (size_t i = 0; i < parts->count; i++) {
        report.points += parts->items[i]->points;
    }
    report.points /= system->replays_for_tiles ? tiles : 1;
    return (cg_export_counts){.report = report,
                              .tone_points = tiles > 1 ? summary->tone_points : report.points,
                              .load = add_up_tile};
}

bool cg_parts_export(const cg_parts *parts, const cg_scene *scene, const cg_system *system,
                     const cg_export_options *options, int threads,
                     const cg_export_targets *targets, cg_export_report *report, cg_error *error)
{
    const cg_checkpoint_header *header = &parts->items[0]->header;
    int width = (int)header->width;
    int height = (int)header->height;
    int side = (int)header->supersample;
    cg_tiling tiling = cg_tiling_for(&scene->look, width, height, side, options->tile_pixels);
    tile_sum sum = {.parts = parts,
                    .histogram = {.width = tiling.plotted_width * side,
                                  .height = tiling.plotted_height * side,
                                  .sums = cg_look_channels(&scene->look) - 1}};
    if (header->tiles != (uint64_t)cg_tiling_count(&tiling) ||
        header->tile_width != (uint64_t)sum.histogram.width ||
        header->tile_height != (uint64_t)sum.histogram.height ||
        header->sums != (uint64_t)sum.histogram.sums ||
        header->is_solid != cg_look_is_solid(&scene->look)) {
        return cg_fail(error, "cannot use '%.400s': its tiles do not fit its picture",
                       parts->items[0]->path);
    }
    cg_export_counts counts = counts_of(parts, system);
    counts.context = &sum;
    cg_export_options own = *options;
    own.request = (cg_plan_request){.view = cg_system_view(system, scene, (double)width / height),
                                    .width = width,
                                    .height = height,
                                    .sampling = (cg_sampling)header->sampling,
                                    .seed = header->seed};
    own.supersample = side;
    own.counts = &counts;
    cg_engine *engine = cg_counts_engine_create(&sum.histogram, threads);
    bool ok = cg_export(engine, scene, system, &own, targets, report, error);
    cg_engine_destroy(engine);
    cg_histogram_free(&sum.histogram);
    return ok;
}
