#include "support/games.h"

#include "base/memory.h"
#include "formats/collection.h"
#include "formats/presets.h"
#include "kinds/affine/kind.h"
#include "kinds/flame/flame.h"
#include "kinds/flame/system.h"
#include "kinds/kinds.h"

static cg_scene *preset_named(const char *name)
{
    cg_error error;
    cg_collection *presets = cg_collection_open(name, &(cg_collection_options){0}, &error);
    assert_non_null(presets);
    cg_scene *scene = cg_collection_load(presets, cg_collection_start(presets), &error);
    cg_collection_destroy(presets);
    return scene;
}

static cg_scene *blank_scene_for(const char *settings)
{
    if (!strstr(settings, "xform = ")) {
        return cg_scene_create(&cg_affine_kind);
    }
    cg_scene *scene = cg_scene_create(&cg_flame_kind);
    cg_flame_set_defaults(scene);
    return scene;
}

bool is_flame_preset(int index)
{
    cg_scene *scene = preset_named(cg_preset_name(index));
    assert_non_null(scene);
    bool is_flame = scene->look.coloring == CG_COLOR_SUMMED;
    cg_scene_destroy(scene);
    return is_flame;
}

cg_scene *scene_of(const char *description)
{
    char *copy = cg_copy_text(description);
    char *rest = copy;
    bool has_name = strcspn(copy, ";") <= strcspn(copy, "=");
    cg_scene *scene = has_name ? preset_named(strsep(&rest, ";")) : blank_scene_for(description);
    for (char *setting; (setting = strsep(&rest, ";"));) {
        char *value = strchr(setting, '=') + 2;
        setting += strspn(setting, " ");
        setting[strcspn(setting, " ")] = '\0';
        cg_error error;
        if (!cg_scene_set(scene, setting, value, &error)) {
            fail_msg("%s", error.message);
        }
    }
    free(copy);
    return scene;
}

cg_system *system_of(const char *description)
{
    cg_error error;
    cg_scene *scene = scene_of(description);
    cg_system *system = cg_system_create(scene, &error);
    cg_scene_destroy(scene);
    if (!system) {
        fail_msg("%s", error.message);
    }
    return system;
}

static void parse_real(cg_real *real, const char *text)
{
    cg_error error;
    MPFR_DECL_INIT(value, CG_REAL_BITS);
    assert_true(cg_number_parse(value, text, &error));
    cg_real_store(real, value);
}

cg_view view_of(const char *x, const char *y, const char *span)
{
    cg_view view = {0};
    parse_real(&view.x, x);
    parse_real(&view.y, y);
    parse_real(&view.span, span);
    return view;
}

cg_plan_request request_of(cg_view view, int width, int height)
{
    return (cg_plan_request){
        .view = view, .width = width, .height = height, .seed = CG_DEFAULT_SEED};
}

cg_plan_request request_for(const char *description, const cg_system *system, int width, int height)
{
    cg_scene *scene = scene_of(description);
    cg_view view = cg_system_view(system, scene, (double)width / height);
    cg_scene_destroy(scene);
    return request_of(view, width, height);
}

cg_plan *plan_of(const cg_system *system, const cg_plan_request *request)
{
    cg_planner *planner = cg_planner_create(system);
    cg_plan *plan = cg_planner_plan(planner, request, NULL);
    cg_planner_destroy(planner);
    return plan;
}

cg_flame_walk *flame_walk_of(const cg_system *flame)
{
    return ((const cg_flame_system *)flame)->walk;
}

void shorten_fuse(const cg_system *flame, uint32_t steps)
{
    flame_walk_of(flame)->fuse_steps = steps;
}

cg_histogram play(cg_engine *engine, const cg_system *system, const cg_plan_request *request,
                  uint64_t points, cg_render_report *report)
{
    cg_error error;
    cg_render_report unread;
    cg_histogram histogram;
    cg_render_options options = {.request = *request, .points = points};
    assert_true(cg_render(engine, system, &options, report ? report : &unread, &error));
    assert_true(cg_histogram_init(&histogram, engine, request->width, request->height, &error));
    cg_engine_read(engine, &histogram);
    return histogram;
}

cg_histogram play_scene(cg_engine *engine, const char *description, int width, int height,
                        uint64_t points)
{
    cg_system *system = system_of(description);
    cg_plan_request request = request_for(description, system, width, height);
    cg_histogram histogram = play(engine, system, &request, points, NULL);
    cg_system_destroy(system);
    return histogram;
}

void assert_same_histogram(const cg_histogram *first, const cg_histogram *second)
{
    size_t bytes = (size_t)first->width * (size_t)first->height * sizeof(uint64_t);
    assert_int_equal(first->width, second->width);
    assert_int_equal(first->height, second->height);
    assert_true(memcmp(first->hits, second->hits, bytes) == 0);
    assert_int_equal(first->sums, second->sums);
    assert_true(memcmp(first->color_sums, second->color_sums, bytes * first->sums) == 0);
}
