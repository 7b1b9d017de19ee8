#include "kinds/data/kind.h"

#include "base/memory.h"
#include "kinds/affine/kind.h"
#include "kinds/affine/methods.h"
#include "kinds/data/engine.h"
#include "kinds/data/mutate.h"
#include "kinds/data/scene.h"
#include "kinds/data/settings.h"
#include "kinds/data/system.h"

static const char *path(const cg_scene *scene)
{
    return cg_data_game_of(scene)->file;
}

static bool is_read(const cg_scene *scene)
{
    cg_dataset *data = cg_dataset_last_of(scene);
    bool read = data != NULL;
    cg_dataset_release(data);
    return read;
}

static bool require(const cg_scene *scene, cg_ability ability, const char *what, cg_error *error)
{
    if (ability == CG_ABILITY_MUTATE) {
        return cg_data_game_of(scene)->kmer == 0 ||
               cg_fail_usage(error, "mutation moves the pins, and a table of k-mers needs the "
                                    "usual square");
    }
    if (ability == CG_ABILITY_WALKERS || ability == CG_ABILITY_DOTS) {
        return cg_fail_usage(
            error,
            "%s does not go with data, each of whose points is plotted once, on the processor",
            what ? what : "this command");
    }
    if (ability == CG_ABILITY_SAVE_AS_IFS) {
        return cg_fail(error,
                       "an .ifs file cannot hold a game that data plays; save it as .chaosgame");
    }
    return what ? cg_fail_usage(error, "%s is for games of chance; data plays this one", what)
                : cg_fail_usage(error,
                                "this command needs a game of chance, but this one is played by "
                                "the data in '%s'",
                                path(scene));
}

static void describe(const cg_scene *scene, const cg_system *system, cg_text *text)
{
    char *file = cg_copy_text(path(scene));
    cg_make_printable(file);
    cg_text_append_field(text, "data", file);
    cg_text_append_field(text, "title", cg_data_system_dataset(system)->summary.title);
    cg_text_append_field(text, "holds", system->summary);
    free(file);
}

static void summarize_json(const cg_scene *scene, const cg_system *system, cg_json *json)
{
    const cg_dataset *data = cg_data_system_dataset(system);
    const cg_data_summary *summary = &data->summary;
    bool is_table = summary->kind == CG_DATA_TABLE;
    char corners[5];
    cg_corners_name(data->corners, corners);
    cg_json_begin_object(json, "data");
    cg_json_string(json, "file", path(scene));
    cg_json_string(json, "kind", is_table ? "table" : "sequence");
    cg_json_string(json, "title", summary->title);
    cg_json_count(json, "records", summary->records);
    cg_json_count(json, is_table ? "values" : "bases", summary->symbols);
    cg_json_count(json, "skipped", summary->skipped);
    cg_json_string(json, "notes", summary->notes);
    if (is_table) {
        cg_json_begin_array(json, "edges");
        for (int i = 0; i < summary->pins - 1; i++) {
            cg_json_number(json, NULL, summary->edges[i]);
        }
        cg_json_end_array(json);
    } else {
        cg_json_string(json, "corners", corners);
    }
    if (data->table) {
        cg_json_count(json, "kmer", (uint64_t)data->table->k);
        cg_json_count(json, "kmers", data->table->total);
    }
    cg_json_end_object(json);
}

static cg_engine *create_engine(const cg_engine_build *build)
{
    return cg_data_engine_create(build->threads);
}

const cg_kind cg_data_kind = {
    .name = "data",
    .base = &cg_affine_kind,
    .content_size = sizeof(cg_data_game),
    .settings = cg_data_settings,
    .deepen = cg_data_game_deepen,
    .clear = cg_data_game_clear,
    .equal = cg_data_game_equal,
    .check = cg_data_game_check,
    .map_count = cg_game_map_count,
    .require = require,
    .input = &(const cg_kind_input){path, cg_data_scene_locate, cg_data_scene_relate, is_read,
                                    cg_data_game_is_piped},
    .prepare = cg_data_system_create,
    .destroy_system = cg_data_system_destroy,
    .fit = cg_data_system_fit,
    .plan = cg_data_plan,
    .plan_tile = cg_data_plan_tile,
    .destroy_detail = free,
    .meter = cg_data_meter,
    .points_for_hits = cg_data_points_for_hits,
    .create_engine = create_engine,
    .plot_thumbnail = cg_data_plot_thumbnail,
    .mutate = cg_data_mutate,
    .describe = describe,
    .describe_json = cg_game_describe_json,
    .summarize_json = summarize_json,
};
