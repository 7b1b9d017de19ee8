#include "analysis/figure.h"
#include "base/json.h"
#include "cli/commands.h"
#include "cli/source.h"
#include "formats/png_file.h"

#include <string.h>
#include <strings.h>

static void print_text(const char *name, const cg_analysis *analysis)
{
    puts(name);
    for (int topic = 0; topic < cg_analysis_topic_count(analysis); topic++) {
        cg_summary summary;
        cg_analysis_summarize(analysis, (cg_topic)topic, &summary);
        printf("\n%s\n", summary.heading);
        for (int i = 0; i < summary.finding_count; i++) {
            printf("  %-12s  %s\n", summary.findings[i].label, summary.findings[i].text);
        }
    }
}

static void write_numbers(cg_json *json, const char *key, const double *values, int count)
{
    cg_json_begin_array(json, key);
    for (int i = 0; i < count; i++) {
        cg_json_number(json, NULL, values[i]);
    }
    cg_json_end_array(json);
}

static void write_similarity(cg_json *json, const cg_similarity *similarity)
{
    bool exists = !isnan(similarity->dimension);
    const char *method = similarity->by_spectral_radius ? "spectral radius" : "Moran";
    cg_json_number(json, "similarity_dimension", similarity->dimension);
    cg_json_string(json, "similarity_method", exists ? method : NULL);
    cg_json_string(json, "similarity_reason", exists ? NULL : similarity->reason);
    cg_json_string(json, "similarity_warning", similarity->overlaps ? CG_OVERLAP_WARNING : NULL);
    cg_json_number(json, "coinciding_share", similarity->overlap);
}

static void write_box_count(cg_json *json, const cg_box_count *box)
{
    cg_json_number(json, "box_dimension", box->dimension);
    cg_json_string(json, "box_reason", isnan(box->dimension) ? box->reason : NULL);
    cg_json_begin_object(json, "box_fit");
    cg_json_string(json, "method", box->zoomed ? "zoom" : "plain");
    cg_json_number(json, "slope", box->dimension);
    cg_json_number(json, "intercept", box->intercept);
    cg_json_number(json, "residual", box->residual);
    cg_json_count(json, "first_fitted", box->first_fitted);
    write_numbers(json, "side", box->side, box->count);
    write_numbers(json, "boxes", box->boxes, box->count);
    cg_json_end_object(json);
}

static void write_invariance(cg_json *json, const cg_invariance *invariance)
{
    cg_json_begin_object(json, "invariance");
    cg_json_number(json, "error", invariance->error);
    cg_json_number(json, "rounding", invariance->rounding);
    cg_json_count(json, "steps", invariance->steps);
    write_numbers(json, "step", invariance->step, invariance->count);
    write_numbers(json, "distance", invariance->distance, invariance->count);
    cg_json_end_object(json);
}

static void write_convergence(cg_json *json, const cg_convergence *c)
{
    cg_json_begin_object(json, "convergence");
    write_numbers(json, "start", (double[]){c->start.x, c->start.y}, 2);
    cg_json_number(json, "start_distance", c->start_distance);
    cg_json_number(json, "contraction", c->contraction);
    cg_json_number(json, "epsilon", c->epsilon);
    cg_json_number(json, "measured_steps", c->measured_steps);
    cg_json_number(json, "predicted_steps", c->predicted_steps);
    write_numbers(json, "step", c->step, c->count);
    write_numbers(json, "distance", c->distance, c->count);
    write_numbers(json, "bound", c->bound, c->count);
    cg_json_end_object(json);
}

static void write_coverage(cg_json *json, const cg_coverage *c)
{
    cg_json_begin_object(json, "coverage");
    cg_json_count(json, "address_length", c->length);
    cg_json_count(json, "addresses", c->addresses);
    cg_json_count(json, "seen", c->seen);
    cg_json_count(json, "points_played", c->points);
    cg_json_number(json, "measured_points", c->measured_points);
    cg_json_number(json, "predicted_points", c->predicted_points);
    write_numbers(json, "points", c->at, c->count);
    write_numbers(json, "measured_share", c->measured, c->count);
    write_numbers(json, "predicted_share", c->predicted, c->count);
    cg_json_end_object(json);
}

static void print_json(const char *name, const cg_analysis *analysis)
{
    cg_json json = {.stream = stdout};
    cg_json_begin_object(&json, NULL);
    cg_json_string(&json, "name", name);
    cg_json_number(&json, "size", analysis->size);
    write_similarity(&json, &analysis->similarity);
    write_box_count(&json, &analysis->box);
    if (!analysis->is_3d) {
        write_invariance(&json, &analysis->invariance);
        write_convergence(&json, &analysis->convergence);
        write_coverage(&json, &analysis->coverage);
    }
    cg_json_end_object(&json);
}

static bool open_figure(const char *path, cg_output **output, cg_error *error)
{
    const char *extension = strrchr(path, '.');
    if (!extension || strcasecmp(extension, ".png") != 0) {
        return cg_fail_usage(error, "analyze draws its plots as FILE.png, not '%.200s'", path);
    }
    *output = cg_output_open(path, error);
    return *output != NULL;
}

static bool write_figure(cg_output *output, const cg_source *source, const cg_analysis *analysis,
                         cg_error *error)
{
    cg_sheet sheet = {0};
    cg_view view = cg_system_view(source->system, source->scene, 1);
    cg_png_header header = {CG_FIGURE_WIDTH, CG_FIGURE_HEIGHT, 8, false, source->scene, &view};
    bool done = cg_figure_draw(&sheet, analysis, cg_source_name(source), error) &&
                cg_png_write(output, &header, sheet.rgb, error) && cg_output_commit(output, error);
    cg_sheet_free(&sheet);
    return done;
}

static bool run(const cg_request *request, cg_error *error)
{
    cg_analysis_options options = {.seed = request->seed,
                                   .epsilon = request->epsilon,
                                   .has_start = request->has_start,
                                   .start = request->start,
                                   .address_length = request->address_length};
    cg_source source = {0};
    cg_output *figure = NULL;
    cg_analysis analysis;
    bool done = cg_request_needs_scene(request, "analyze", error) &&
                cg_source_open(&source, request, CG_ABILITY_ANALYZE, error) &&
                (!request->picture_path || open_figure(request->picture_path, &figure, error)) &&
                cg_analyze(source.scene, &options, &analysis, error) &&
                (!figure || write_figure(figure, &source, &analysis, error));
    if (done) {
        (request->json ? print_json : print_text)(cg_source_name(&source), &analysis);
    }
    cg_output_destroy(figure);
    cg_source_close(&source);
    return done;
}

const cg_command cg_analyze_command = {
    .name = "analyze",
    .synopsis = "SCENE",
    .summary = "measure why the game works",
    .details =
        "Plays the game, and reports the attractor's dimension, how closely a point stays on "
        "it, how fast a far one falls onto it, and how soon every address is visited, each "
        "beside what the theory says. With -o FILE.png it also draws the plots. Of a 3D game it "
        "reports the dimension.",
    .examples = "chaosgame analyze sierpinski -o report.png\n"
                "chaosgame analyze fern --start 100,100 --epsilon 1e-9 --json\n"
                "chaosgame analyze --polygon 5 --forbid 0 --address-length 6\n",
    .groups = CG_OPTIONS_FILE | CG_OPTIONS_GAME | CG_OPTIONS_TARGET | CG_OPTIONS_ANALYSIS |
              CG_OPTIONS_JSON,
    .run = run,
};
