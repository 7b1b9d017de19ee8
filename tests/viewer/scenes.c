#include "viewer/scenes.h"

#include "support/check.h"

cg_view view_at(double x, double y, double span)
{
    cg_view view = {0};
    cg_real_from_double(&view.x, x, 15);
    cg_real_from_double(&view.y, y, 15);
    cg_real_from_double(&view.span, span, 12);
    return view;
}

cg_explorer open_explorer(const char *source)
{
    cg_error error;
    cg_explorer explorer = {.collection =
                                cg_collection_open(source, &(cg_collection_options){0}, &error)};
    assert_non_null(explorer.collection);
    explorer.entry = cg_collection_start(explorer.collection);
    cg_scene *scene = cg_collection_load(explorer.collection, explorer.entry, &error);
    assert_non_null(scene);
    assert_true(cg_explorer_show(&explorer, scene, &error));
    cg_explorer_resize(&explorer, &(cg_viewport){400, 300, 400, 300});
    return explorer;
}

cg_scene *load_scene(const char *source)
{
    cg_explorer explorer = open_explorer(source);
    cg_scene *scene = cg_scene_clone(explorer.scene);
    cg_explorer_free(&explorer);
    return scene;
}
