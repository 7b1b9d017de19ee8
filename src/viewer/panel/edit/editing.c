#include "viewer/panel/edit/editing.h"

#include "base/memory.h"
#include "editor/affine/maps.h"
#include "editor/affine/pins.h"
#include "editor/flame/maps.h"
#include "viewer/explorer/editing.h"

cg_canvas cg_editing_canvas(const cg_workspace *space)
{
    return (cg_canvas){space->explorer->navigation.view, space->size.x, space->size.y,
                       space->uncovered.x};
}

cg_framing cg_editing_framing(const cg_editing *editing, const cg_workspace *space)
{
    const cg_explorer *explorer = space->explorer;
    return editing->drag.origin
               ? editing->drag.framing
               : (cg_framing){cg_frames_box(explorer->scene, explorer->system), editing->is_post};
}

bool cg_editing_apply(cg_editing *editing, cg_workspace *space, cg_scene *scene, bool merge,
                      const cg_error *error)
{
    if (!scene) {
        cg_notify(&space->explorer->notice, "%s", error->message);
        return false;
    }
    if (scene->kind == space->explorer->scene->kind) {
        scene->look = space->explorer->scene->look; /* it may have changed during a drag */
    }
    cg_explorer_edit(space->explorer, scene, merge);
    editing->revision = space->explorer->game_revision;
    return true;
}

static cg_scene *without(const cg_scene *scene, int index, cg_error *error)
{
    if (!cg_scene_is_flame(scene)) {
        return (cg_game_has_pins(scene) ? cg_pins_remove : cg_maps_remove)(scene, index, error);
    }
    cg_scene *edited = cg_scene_clone(scene);
    if (!cg_flame_remove_map(edited, index, error)) {
        cg_scene_destroy(edited);
        return NULL;
    }
    return edited;
}

void cg_editing_remove(cg_editing *editing, cg_workspace *space, int index)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    cg_error error;
    cg_scene *edited = without(scene, index, &error);
    if (cg_editing_apply(editing, space, edited, false, &error)) {
        cg_drag_end(&editing->drag);
        editing->selected = -1;
    }
}

cg_ui_color cg_editing_color(int index)
{
    static const cg_ui_color colors[] = {0xFFC857FFU, 0x6CC5FFFFU, 0xFF8AB5FFU, 0xB9A0FFFFU,
                                         0x5FE3C8FFU, 0xFF9466FFU, 0xC5E86CFFU, 0xE8D5C0FFU};
    return colors[(size_t)index % CG_COUNT(colors)];
}

cg_label cg_editing_label(const cg_workspace *space, int index)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    return index < scene->kind->map_count(scene)
               ? cg_map_label(index, cg_scene_is_lettered(space, scene))
               : (cg_label){"F"};
}
