#include "render/merge.h"

#include "cli/commands.h"
#include "cli/commands/still.h"
#include "cli/convert.h"
#include "cli/message.h"
#include "platform/file.h"
#include "scene/effort.h"

typedef struct {
    cg_parts parts;
    cg_scene *scene;
    cg_system *system;
    cg_still still;
} merge_job;

static bool check_request(const cg_request *request, cg_error *error)
{
    if (request->operand_count == 0) {
        return cg_fail_usage(error, "merge needs the checkpoints of a render's parts");
    }
    if (!request->picture_path && !request->hits_path && !request->checkpoint_path) {
        return cg_fail_usage(error,
                             "merge needs -o FILE.png, --hits FILE.npy or --checkpoint FILE");
    }
    if (cg_output_is_scene(request->picture_path)) {
        return cg_fail_usage(error, "merge -o writes FILE.png or FILE.exr, not '%.200s'",
                             request->picture_path);
    }
    for (int i = 0; i < request->operand_count; i++) {
        if (!cg_still_check_spares(request, request->operands[i], "one of the parts", error)) {
            return false;
        }
    }
    return !request->checkpoint_path || !cg_file_at(request->checkpoint_path).exists ||
           cg_fail(error, "'%.400s' exists, and merge --checkpoint replaces no file",
                   request->checkpoint_path);
}

static bool change_look(cg_scene *scene, const cg_request *request, cg_error *error)
{
    cg_scene *plotted = cg_scene_clone(scene);
    cg_effort effort = {0};
    bool ok = true;
    for (int i = 0; ok && i < request->scene_flag_count; i++) {
        const cg_scene_flag *flag = &request->scene_flags[i];
        cg_effort_add(&effort, flag->value, 1);
        ok = (cg_effort_check(&effort, error) &&
              cg_setting_set(flag->setting, scene, flag->value, error) &&
              (cg_games_equal(scene, plotted) ||
               cg_fail_usage(
                   error,
                   "a flame's counts hold its colours, so only a new render can change them"))) ||
             cg_fail_within(error, "--%s", flag->setting->key);
    }
    cg_scene_destroy(plotted);
    return ok;
}

/* The look is the first part's, whatever the order of the files. */
static bool open_scene(merge_job *job, const cg_request *request, cg_error *error)
{
    const cg_checkpoint *first = job->parts.items[0];
    job->still.width = (int)first->header.width;
    job->still.height = (int)first->header.height;
    job->scene = cg_checkpoint_scene(first, error);
    if (job->scene && change_look(job->scene, request, error)) {
        job->system = cg_system_create(job->scene, error);
    }
    return job->system != NULL;
}

static bool make_outputs(merge_job *job, const cg_request *request, cg_error *error)
{
    cg_export_options options = {.bits = request->bits, .transparent = request->transparent};
    cg_export_targets targets = cg_still_targets(&job->still);
    return cg_parts_export(&job->parts, job->scene, job->system, &options, request->engine.threads,
                           &targets, &job->still.report, error) &&
           (!request->checkpoint_path ||
            cg_parts_join(&job->parts, request->checkpoint_path, error)) &&
           cg_still_commit(&job->still, error);
}

static void report(const merge_job *job, const cg_request *request)
{
    const char *notice = cg_accuracy_notice(job->still.report.render.accuracy);
    if (notice) {
        cg_say("note: %s", notice);
    }
    bool is_statistical = false;
    for (size_t i = 0; i < job->parts.count; i++) {
        is_statistical |= job->parts.items[i]->summary.is_statistical != 0;
    }
    if (is_statistical) {
        cg_say("note: a GPU plotted this flame, so its hits match another render's only within "
               "chance");
    }
    if (job->still.report.points_in_view == 0) {
        cg_say("warning: no point landed in view, so the picture is empty");
    }
    if (request->json) {
        cg_json json = {.stream = stdout};
        cg_json_begin_object(&json, NULL);
        cg_json_count(&json, "parts", job->parts.count);
        cg_still_write_json(&job->still, job->parts.items[0]->header.seed, &json);
        cg_json_end_object(&json);
    }
}

static bool run(const cg_request *request, cg_error *error)
{
    merge_job job = {0};
    bool done =
        check_request(request, error) &&
        cg_parts_open(&job.parts, request->operands, (size_t)request->operand_count, error) &&
        open_scene(&job, request, error) && cg_still_open(&job.still, "merge", request, error) &&
        make_outputs(&job, request, error);
    if (done) {
        report(&job, request);
    }
    cg_still_close(&job.still);
    cg_system_destroy(job.system);
    cg_scene_destroy(job.scene);
    cg_parts_free(&job.parts);
    return done;
}

const cg_command cg_merge_command = {
    .name = "merge",
    .synopsis = "FILE... -o FILE.png",
    .summary = "join the parts of a render",
    .details =
        "Adds up the checkpoints that 'render --part K/N' wrote, in any order, to the hits of "
        "the whole render. It names a part that is missing, repeated, unfinished or of another "
        "render. One whole render's checkpoint will do too.",
    .examples = "chaosgame merge part-*.ckpt -o poster.png\n"
                "chaosgame merge poster.ckpt --exposure 1 -o brighter.png\n"
                "chaosgame merge part-*.ckpt --checkpoint poster.ckpt --hits poster.npy\n",
    .groups = CG_OPTIONS_TARGET | CG_OPTIONS_MERGE | CG_OPTIONS_LOOK | CG_OPTIONS_JSON,
    .takes_many = true,
    .run = run,
};
