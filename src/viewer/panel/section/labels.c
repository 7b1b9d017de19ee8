#include "viewer/panel/section/labels.h"

#include "editor/frames.h"

static bool can_use_letters(const cg_scene *scene)
{
    return cg_can_use_letters(cg_scene_has_pins(scene), scene->kind->map_count(scene));
}

bool cg_scene_is_lettered(const cg_workspace *space, const cg_scene *scene)
{
    return space->explorer->preferences.letters && can_use_letters(scene);
}

bool cg_workspace_is_lettered(const cg_workspace *space)
{
    return cg_scene_is_lettered(space, space->explorer->scene);
}

void cg_labels_control(const cg_workspace *space, const cg_scene *scene)
{
    static const char *const names[] = {"0, 1, 2", "A, B, C"};
    int chosen = space->explorer->preferences.letters;
    if (can_use_letters(scene) && cg_ui_segments(space->ui, "Pin labels", &chosen, names, 2)) {
        space->explorer->preferences.letters = chosen;
    }
}
