#include "bench/bench.h"
#include "base/json.h"
#include "bench/flame_zoom.h"
#include "bench/reading.h"
#include "cli/commands.h"
#include "cli/message.h"
#include "cli/source.h"
#include "gl/context.h"
#include "gl/devices.h"
#include "kinds/flame/flame.h"
#include "platform/parallel.h"

static const double scene_seconds = 0.9;
static const double noise_seconds = 0.05;
static const double zoom_seconds = 1;
static const char usual_flame[] = "lotus";

/* Each result is printed as soon as it is known: as text, or into `json` if there is one. */

static bool measure_scene(cg_engine *engine, const cg_bench_scene *scene, cg_json *json,
                          cg_error *error)
{
    cg_bench_rate rate;
    if (!cg_bench_plotting(engine, scene, scene_seconds, &rate, error)) {
        return false;
    }
    if (json) {
        cg_json_begin_object(json, scene->name);
        cg_json_number(json, "points_per_second", rate.points_per_second);
        cg_json_number(json, "share_in_view", rate.share_in_view);
        cg_json_end_object(json);
    } else {
        printf("  %-22s %8.1f million points a second, %3.0f%% in view\n", scene->name,
               rate.points_per_second / 1e6, 100 * rate.share_in_view);
        fflush(stdout);
    }
    return true;
}

static bool measure_engine(cg_engine *engine, bool fern_only, cg_json *json, cg_error *error)
{
    if (json) {
        cg_json_begin_object(json, NULL);
        cg_json_string(json, "engine", cg_engine_name(engine));
        cg_json_string(json, "device", cg_engine_device(engine));
        cg_json_begin_object(json, "scenes");
    } else {
        printf("%s on %s\n", cg_engine_name(engine), cg_engine_device(engine));
    }
    bool ok = measure_scene(engine, cg_bench_scenes, json, error);
    for (const cg_bench_scene *scene = cg_bench_scenes + 1; ok && !fern_only && scene->name;
         scene++) {
        ok = measure_scene(engine, scene, json, error);
    }
    if (json) {
        cg_json_end_object(json);
        cg_json_end_object(json);
    }
    return ok;
}

/* The cpu engine comes twice, the second time on one thread, to show how it scales. */
static bool measure_engines(const cg_engine_options *asked, bool has_context, cg_json *json,
                            cg_error *error)
{
    int threads = asked->threads ? asked->threads : cg_parallel_processors();
    const cg_engine_options all[] = {{CG_ENGINE_GPU, .threads = 0},
                                     {CG_ENGINE_CPU, .threads = threads},
                                     {CG_ENGINE_CPU, .threads = 1},
                                     {CG_ENGINE_REFERENCE, .threads = 0}};
    bool ok = true;
    for (int i = 0; ok && i < 4; i++) {
        bool again = i == 2;
        if ((asked->kind != CG_ENGINE_AUTO && asked->kind != all[i].kind) ||
            (again && threads == 1)) {
            continue;
        }
        cg_engine *engine = cg_engine_choose(&all[i], has_context, error);
        if (engine) {
            ok = measure_engine(engine, again, json, error);
        } else {
            cg_say("not measured: %s", error->message);
        }
        cg_engine_destroy(engine);
    }
    return ok;
}

static bool measure_planning(const cg_bench_scene *scene, cg_json *json, cg_error *error)
{
    cg_bench_planning planning;
    if (!cg_bench_frames(scene, &planning, error)) {
        return false;
    }
    if (json) {
        cg_json_begin_object(json, scene->name);
        cg_json_number(json, "median_seconds", planning.median_seconds);
        cg_json_number(json, "p99_seconds", planning.p99_seconds);
        cg_json_number(json, "cold_seconds", planning.cold_seconds);
        cg_json_end_object(json);
    } else {
        printf("  %-22s %8.2f ms median, %.2f ms for the worst 1%%, %.2f ms cold\n", scene->name,
               1e3 * planning.median_seconds, 1e3 * planning.p99_seconds,
               1e3 * planning.cold_seconds);
    }
    return true;
}

static bool measure_noise(cg_engine *engine, const cg_bench_scene *scene, cg_json *json,
                          cg_error *error)
{
    double errors[2];
    if (!cg_bench_noise(engine, scene, noise_seconds, errors, error)) {
        return false;
    }
    if (json) {
        cg_json_begin_object(json, scene->name);
        cg_json_number(json, "view", errors[CG_SAMPLING_VIEW]);
        cg_json_number(json, "plain", errors[CG_SAMPLING_PLAIN]);
        cg_json_end_object(json);
    } else {
        printf("  %-22s %8.2f%%, and %.2f%% for the plain game\n", scene->name,
               100 * errors[CG_SAMPLING_VIEW], 100 * errors[CG_SAMPLING_PLAIN]);
    }
    return true;
}

static bool measure_reading(const cg_bench_read *read, const char *path, cg_json *json,
                            cg_error *error)
{
    double rate = 0;
    if (!cg_bench_reading(read, path, &rate, error)) {
        return false;
    }
    if (json) {
        cg_json_begin_object(json, read->name);
        cg_json_number(json, "bases_per_second", rate);
        cg_json_end_object(json);
    } else {
        printf("  %-22s %8.1f million bases a second\n", read->name, rate / 1e6);
    }
    return true;
}

static bool measure_sequences(cg_json *json, cg_error *error)
{
    if (json) {
        cg_json_begin_object(json, "fasta");
    } else {
        printf("a FASTA file of %d million bases, on one thread\n", CG_BENCH_BASES / 1000000);
    }
    cg_bench_genome genome;
    bool made = cg_bench_genome_create(&genome, error);
    bool ok = true;
    for (const cg_bench_read *read = cg_bench_reads; made && ok && read->name; read++) {
        ok = measure_reading(read, genome.path, json, error);
    }
    if (made) {
        fclose(genome.file);
    } else {
        cg_say("not measured: %s", error->message);
    }
    if (json) {
        cg_json_end_object(json);
    }
    return ok;
}

/* Of the request's flame, or else of the usual one, in less detail. */
static bool measure_flame_zoom(const cg_request *request, cg_engine *engine, cg_json *json,
                               cg_error *error)
{
    cg_request named = *request;
    named.operand = request->operand ? request->operand : usual_flame;
    cg_source source;
    cg_bench_zoom rates = {0};
    bool ok = cg_source_open(&source, &named, CG_ABILITY_DRAW, error) &&
              (source.scene->kind == &cg_flame_kind ||
               cg_fail_usage(
                   error, "bench has scenes of its own, and takes only a flame, which '%s' is not",
                   named.operand)) &&
              cg_bench_flame_zoom(engine, source.system, request->operand ? 3 : 1, zoom_seconds,
                                  &rates, error);
    cg_source_close(&source);
    if (ok && json) {
        cg_json_begin_object(json, request->operand ? NULL : "flame_zoom");
        cg_json_string(json, "engine", cg_engine_name(engine));
        cg_json_string(json, "device", cg_engine_device(engine));
        cg_json_number(json, "unzoomed", rates.unzoomed);
        cg_json_number(json, "plain_at_1e2", rates.plain_at_1e2);
        cg_json_number(json, "at_1e2", rates.at_1e2);
        cg_json_number(json, "plain_at_1e3", rates.plain_at_1e3);
        cg_json_number(json, "at_1e3", rates.at_1e3);
        cg_json_number(json, "at_1e6", rates.at_1e6);
        cg_json_end_object(json);
    } else if (ok) {
        printf("zooming into %s with %s on %s\n", named.operand, cg_engine_name(engine),
               cg_engine_device(engine));
        printf("  %-22s %8.1f million points in view a second\n", "unzoomed", rates.unzoomed / 1e6);
        printf("  %-22s %8.1f million, and %.0f for the plain game\n", "100x", rates.at_1e2 / 1e6,
               rates.plain_at_1e2);
        printf("  %-22s %8.1f million, and %.0f for the plain game\n", "1,000x", rates.at_1e3 / 1e6,
               rates.plain_at_1e3);
        printf("  %-22s %8.1f million\n", "1,000,000x", rates.at_1e6 / 1e6);
    }
    return ok;
}

static bool measure_all(const cg_request *request, bool has_context, cg_engine *chosen,
                        cg_json *json, cg_error *error)
{
    if (json) {
        cg_json_begin_object(json, NULL);
        cg_json_count(json, "width", CG_BENCH_WIDTH);
        cg_json_count(json, "height", CG_BENCH_HEIGHT);
        cg_json_begin_array(json, "engines");
    }
    bool ok = measure_engines(&request->engine, has_context, json, error);
    if (json) {
        cg_json_end_array(json);
        cg_json_begin_object(json, "planning");
    } else {
        printf("planning a frame\n");
    }
    for (const cg_bench_scene *scene = cg_bench_dives; ok && scene->name; scene++) {
        ok = measure_planning(scene, json, error);
    }
    if (json) {
        cg_json_end_object(json);
        cg_json_string(json, "noise_engine", cg_engine_name(chosen));
        cg_json_begin_object(json, "noise");
    } else {
        printf("error after %g ms on %s\n", 1e3 * noise_seconds, cg_engine_name(chosen));
    }
    for (const cg_bench_scene *scene = cg_bench_noise_scenes; ok && scene->name; scene++) {
        ok = measure_noise(chosen, scene, json, error);
    }
    if (json) {
        cg_json_end_object(json);
    }
    ok = ok && measure_flame_zoom(request, chosen, json, error) && measure_sequences(json, error);
    if (json) {
        cg_json_end_object(json);
    }
    return ok;
}

static bool run(const cg_request *request, cg_error *error)
{
    bool wants_gpu =
        request->engine.kind == CG_ENGINE_AUTO || request->engine.kind == CG_ENGINE_GPU;
    int device = 0;
    if (!cg_device_find(request->engine.device, &device, error)) {
        return false;
    }
    cg_headless *context = wants_gpu ? cg_headless_create_on(device, error) : NULL;
    cg_engine *chosen = cg_engine_choose(&request->engine, context != NULL, error);
    cg_json json = {.stream = stdout};
    cg_json *out = request->json ? &json : NULL;
    bool ok =
        chosen && (request->operand ? measure_flame_zoom(request, chosen, out, error)
                                    : measure_all(request, context != NULL, chosen, out, error));
    cg_engine_destroy(chosen);
    cg_headless_destroy(context);
    return ok;
}

const cg_command cg_bench_command = {
    .name = "bench",
    .synopsis = "[FLAME]",
    .summary = "measure this machine's engines",
    .details =
        "Prints points a second for each engine on fixed scenes at 1920x1080, the time to plan "
        "a frame of a deep zoom, the noise at equal time beside the plain game, the speed of a "
        "zoom into a flame, and the bases a "
        "second read from a FASTA file. It takes "
        "about 45 seconds. Given a flame, it measures only the zoom into that.",
    .examples = "chaosgame bench\n"
                "chaosgame bench --engine gpu --json\n",
    .groups = CG_OPTIONS_ENGINE | CG_OPTIONS_JSON,
    .run = run,
};
