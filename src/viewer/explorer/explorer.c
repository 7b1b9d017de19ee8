#include "viewer/explorer/explorer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void cg_explorer_free(cg_explorer *explorer)
{
    cg_picture_destroy(explorer->picture);
    free(explorer->palette_file_due);
    cg_scene_destroy(explorer->displaced);
    cg_history_free(&explorer->history);
    cg_view_history_clear(&explorer->shelved_views);
    cg_scene_destroy(explorer->shelved_game);
    cg_view_history_clear(&explorer->views);
    cg_scene_destroy(explorer->draft);
    cg_system_destroy(explorer->outgoing);
    cg_system_destroy(explorer->system);
    cg_scene_destroy(explorer->scene);
    cg_collection_destroy(explorer->collection);
}

/* Fits the attractor beside the panel, as near to the window's middle as it can be. */
static cg_view fit_beside_panel(const cg_explorer *explorer, double aspect, const cg_sight *sight,
                                cg_view *centred)
{
    const double sliver = 1e-3; /* at this aspect the width decides the span */
    double room = aspect * (1 - explorer->covered);
    cg_view view = cg_system_fit_as(explorer->system, room, sight);
    cg_view by_width = cg_system_fit_as(explorer->system, sliver, sight);
    double width = fmin(sliver * cg_view_warp_between(&by_width, &view).scale, room);
    double overlap = aspect * explorer->covered - (aspect - width) / 2;
    *centred = view;
    if (explorer->covered > 0 && overlap > 0) {
        cg_view_pan(&view, -overlap, 0);
    }
    return view;
}

static void fit(cg_explorer *explorer, bool go_home)
{
    if (cg_viewport_is_empty(&explorer->navigation.viewport)) {
        explorer->navigation.at_home = true;
        return;
    }
    double aspect = cg_viewport_aspect(&explorer->navigation.viewport);
    cg_view centred;
    cg_view own = cg_system_view(explorer->system, explorer->scene, aspect);
    cg_view fitted = fit_beside_panel(explorer, aspect, &own.sight, &centred);
    explorer->fitted_span_log10 = cg_view_span_log10(&fitted);
    if (go_home) {
        const cg_scene *scene = explorer->scene;
        cg_view home = scene->has_center || scene->has_span ? own : fitted;
        cg_navigation_go_home(&explorer->navigation, &home);
        explorer->views.last = home; /* to be fitted again is no move */
        explorer->shifted = home;
        explorer->centred = scene->has_center || scene->has_span ? home : centred;
    }
}

void cg_explorer_fit_turned(cg_explorer *explorer)
{
    const cg_navigation *navigation = &explorer->navigation;
    explorer->shifted = fit_beside_panel(explorer, cg_viewport_aspect(&navigation->viewport),
                                         &navigation->view.sight, &explorer->centred);
    explorer->fitted_span_log10 = cg_view_span_log10(&explorer->shifted);
}

void cg_explorer_exchange_views(cg_explorer *explorer, const cg_scene *next)
{
    cg_view_history taken = {0};
    if (explorer->shelved_game && cg_games_equal(explorer->shelved_game, next)) {
        taken = explorer->shelved_views;
        explorer->shelved_views = (cg_view_history){0};
    }
    if (explorer->views.count > 0) {
        cg_view_history_record(&explorer->views, &explorer->navigation.view);
        cg_view_history_clear(&explorer->shelved_views);
        cg_scene_destroy(explorer->shelved_game);
        explorer->shelved_views = explorer->views;
        explorer->shelved_game = cg_scene_clone(explorer->scene);
    }
    explorer->views = taken;
    explorer->views.has_last = false;
}

bool cg_explorer_show(cg_explorer *explorer, cg_scene *scene, cg_error *error)
{
    cg_system *system = cg_system_create(scene, error);
    if (!system) {
        cg_scene_destroy(scene);
        return false;
    }
    cg_explorer_show_system(explorer, scene, system);
    return true;
}

void cg_explorer_show_system(cg_explorer *explorer, cg_scene *scene, cg_system *system)
{
    cg_explorer_exchange_views(explorer, scene);
    if (explorer->is_edited) {
        cg_scene_destroy(explorer->displaced);
        explorer->displaced = cg_explorer_framed_scene(explorer);
        explorer->is_edited = false;
    }
    if (explorer->picture) {
        cg_picture_set_system(explorer->picture, system);
    }
    cg_system_destroy(explorer->system);
    cg_system_destroy(explorer->outgoing);
    cg_scene_destroy(explorer->scene);
    cg_scene_destroy(explorer->draft);
    explorer->outgoing = NULL;
    explorer->draft = NULL;
    explorer->solo = 0;
    explorer->game_revision++;
    explorer->scene_revision++;
    explorer->change_count++;
    explorer->needs_drawing = true;
    explorer->system = system;
    explorer->scene = scene;
    explorer->own_look = scene->look;
    explorer->palette_step = 0;
    explorer->accuracies_told = 0;
    fit(explorer, true);
}

void cg_explorer_attach(cg_explorer *explorer, cg_picture *picture)
{
    explorer->picture = picture;
    cg_picture_set_system(picture, explorer->system);
}

void cg_explorer_resize(cg_explorer *explorer, const cg_viewport *viewport)
{
    cg_navigation *navigation = &explorer->navigation;
    if (cg_viewport_is_empty(viewport) ||
        memcmp(viewport, &navigation->viewport, sizeof *viewport) == 0) {
        return;
    }
    navigation->viewport = *viewport;
    fit(explorer, navigation->at_home && !cg_navigation_is_gliding(navigation));
    explorer->needs_drawing = true;
}

void cg_explorer_set_covered(cg_explorer *explorer, double share)
{
    if (share != explorer->covered) {
        explorer->covered = share;
        fit(explorer,
            explorer->navigation.at_home && !cg_navigation_is_gliding(&explorer->navigation));
    }
}

cg_view cg_explorer_framing(const cg_explorer *explorer)
{
    const cg_view *view = &explorer->navigation.view;
    return cg_view_equal(view, &explorer->shifted) ? explorer->centred : *view;
}

cg_scene *cg_explorer_framed_scene(const cg_explorer *explorer)
{
    cg_scene *scene = cg_scene_clone(explorer->scene);
    scene->view = cg_explorer_framing(explorer);
    scene->has_center = scene->has_span = true;
    return scene;
}

void cg_explorer_set_collection(cg_explorer *explorer, cg_collection *collection, int entry)
{
    const char *before = cg_collection_path(explorer->collection);
    const char *after = cg_collection_path(collection);
    bool same = explorer->entry >= 0 && before && after && strcmp(before, after) == 0;
    for (int i = 0; i < explorer->history.count; i++) {
        cg_snapshot *step = &explorer->history.steps[i];
        step->entry = same && step->entry == explorer->entry ? entry : -1;
    }
    cg_collection_destroy(explorer->collection);
    explorer->collection = collection;
    explorer->entry = entry;
    explorer->collection_revision++;
    explorer->needs_drawing = true;
}

void cg_explorer_go_home(cg_explorer *explorer)
{
    if (explorer->picture && !explorer->navigation.at_home) {
        cg_picture_cut(explorer->picture);
    }
    if (!explorer->navigation.at_home && explorer->views.has_last) {
        cg_view_history_record(&explorer->views, &explorer->navigation.view);
    }
    fit(explorer, true);
    if (explorer->views.count > 0) {
        cg_view_history_record(&explorer->views, &explorer->navigation.view);
    }
}

void cg_explorer_tell_accuracy(cg_explorer *explorer, cg_accuracy accuracy)
{
    const char *text = cg_accuracy_notice(accuracy);
    if (text && !(explorer->accuracies_told & 1U << accuracy)) {
        explorer->accuracies_told |= 1U << accuracy;
        cg_notify(&explorer->notice, "%s", text);
    }
}

double cg_explorer_zoom_log10(const cg_explorer *explorer)
{
    return explorer->fitted_span_log10 - cg_view_span_log10(&explorer->navigation.view);
}

bool cg_explorer_require(cg_explorer *explorer, cg_ability ability, const char *what)
{
    cg_error reason;
    bool can = cg_scene_require(explorer->scene, ability, what, &reason);
    if (!can) {
        cg_notify(&explorer->notice, "%s", reason.message);
    }
    return can;
}
