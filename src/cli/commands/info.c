#include "cli/commands.h"
#include "cli/source.h"
#include "scene/framing.h"

#include <stdlib.h>
#include <string.h>

/* A setting's value for the caller to free; NULL if it is not a flag of `groups`, or has none. */
static char *flag_value(const cg_scene *scene, const cg_setting *setting, unsigned groups)
{
    cg_text value = {0};
    if (setting->help && (cg_setting_group(setting) & groups) &&
        cg_setting_get(setting, scene, 0, &value)) {
        return value.chars;
    }
    free(value.chars);
    return NULL;
}

static void print_text(const cg_source *source)
{
    const cg_scene *scene = source->scene;
    cg_text text = {0};
    cg_text_append_field(&text, "name", cg_source_name(source));
    cg_text_append_field(&text, "about", scene->about);
    for (int i = 0; cg_setting_at(i); i++) {
        char *value = flag_value(scene, cg_setting_at(i), CG_OPTIONS_SCENE);
        cg_text_append_field(&text, cg_setting_at(i)->key, value);
        free(value);
    }
    scene->kind->describe(scene, source->system, &text);
    fputs(text.chars, stdout);
    free(text.chars);
}

static void write_real(cg_json *json, const char *key, const cg_real *real)
{
    char *text = cg_real_format(real, CG_REAL_DIGITS);
    cg_json_string(json, key, text);
    free(text);
}

static void write_look(cg_json *json, const cg_scene *scene)
{
    cg_json_begin_object(json, "look");
    for (int i = 0; cg_setting_at(i); i++) {
        char *value = flag_value(scene, cg_setting_at(i), CG_OPTIONS_LOOK);
        if (value) {
            cg_json_string(json, cg_setting_at(i)->key, value);
        }
        free(value);
    }
    cg_json_end_object(json);
}

static void print_json(const cg_source *source)
{
    const cg_scene *scene = source->scene;
    cg_json json = {.stream = stdout};
    cg_json_begin_object(&json, NULL);
    cg_json_string(&json, "name", cg_source_name(source));
    cg_json_string(&json, "about", scene->about);
    cg_json_string(&json, "file", cg_collection_path(source->collection));
    cg_json_begin_array(&json, "center");
    write_real(&json, NULL, &scene->view.x);
    write_real(&json, NULL, &scene->view.y);
    if (scene->orbit.z.is_given) {
        char *z = cg_number_format_double(scene->orbit.z.value);
        cg_json_string(&json, NULL, z);
        free(z);
    }
    cg_json_end_array(&json);
    write_real(&json, "span", &scene->view.span);
    if (cg_scene_rotation(scene) != 0) {
        cg_json_number(&json, "rotate", cg_scene_rotation(scene));
    }
    if (scene->orbit.yaw.is_given) {
        cg_json_number(&json, "yaw", scene->orbit.yaw.value);
        cg_json_number(&json, "pitch", scene->orbit.pitch.value);
        cg_json_number(&json, "perspective", scene->orbit.perspective.value);
    }
    scene->kind->describe_json(scene, &json);
    cg_source_summarize_json(source, &json);
    write_look(&json, scene);
    cg_json_end_object(&json);
}

static bool run(const cg_request *request, cg_error *error)
{
    cg_source source = {0};
    bool done = cg_request_needs_scene(request, "info", error) &&
                cg_source_open(&source, request, CG_ABILITY_DRAW, error);
    if (done) {
        double aspect = request->width ? (double)request->width / request->height
                                       : (double)CG_DEFAULT_WIDTH / CG_DEFAULT_HEIGHT;
        source.scene->view = cg_system_view(source.system, source.scene, aspect);
        source.scene->has_center = source.scene->has_span = true;
        cg_scene_unfold_view(source.scene);
        (request->json ? print_json : print_text)(&source);
    }
    cg_source_close(&source);
    return done;
}

const cg_command cg_info_command = {
    .name = "info",
    .synopsis = "SCENE",
    .summary = "show a scene's maps, view and look",
    .details = "Shows the scene as render would draw it with the same options. The centre and the "
               "span have all their digits, so --center and --span take them back unchanged.",
    .examples = "chaosgame info fern --json\n"
                "chaosgame info --polygon 7 --ratio optimal\n",
    .groups = CG_OPTIONS_SCENE | CG_OPTIONS_JSON,
    .run = run,
};
