#include "viewer/files/reload.h"

#include "base/memory.h"
#include "scene/framing.h"
#include "viewer/explorer/editing.h"

#include <string.h>

static void set_text(char **text, const char *value)
{
    free(*text);
    *text = cg_copy_text(value);
}

static cg_scene *merge(const cg_scene *shown, const cg_scene *before, const cg_scene *after)
{
    /* Equal games may differ in what does not show, such as a flame's author. */
    bool keeps_edits = before && cg_games_equal(before, after) && !cg_games_equal(before, shown);
    cg_scene *merged = cg_scene_clone(keeps_edits ? shown : after);
    merged->look =
        before && cg_looks_equal(&before->look, &after->look) ? shown->look : after->look;
    cg_scene_copy_view(merged, after);
    set_text(&merged->name, after->name);
    set_text(&merged->about, after->about);
    return merged;
}

bool cg_reload_scene(cg_explorer *explorer, const cg_scene *before, const cg_collection *collection,
                     int entry, cg_error *error)
{
    cg_scene *after = cg_collection_load(collection, entry, error);
    if (!after) {
        return false;
    }
    bool moved = !before || !cg_scene_views_equal(before, after);
    cg_scene *merged = merge(explorer->scene, before, after);
    cg_scene_destroy(after);
    cg_system *trial = cg_system_create(merged, error);
    if (!trial) {
        cg_scene_destroy(merged);
        return cg_fail_within(error, "%s", cg_collection_path(collection));
    }
    cg_system_destroy(trial);
    if (!moved) {
        return cg_explorer_edit(explorer, merged, false);
    }
    unsigned revision = explorer->scene_revision;
    bool shown = cg_explorer_replace(explorer, merged, explorer->entry, error);
    explorer->scene_revision = revision; /* it is still the same file's scene */
    return shown;
}

/* Where an entry is now: by its name, or by its place if it seems to be renamed. Otherwise -1. */
static int find_again(const cg_collection *before, int entry, const cg_collection *after)
{
    const char *name = cg_collection_entry(before, entry)->name;
    int count = cg_collection_count(after);
    for (int step = 0; step < count; step++) {
        int index = (entry + step) % count;
        if (strcmp(name, cg_collection_entry(after, index)->name) == 0) {
            return index;
        }
    }
    return count == cg_collection_count(before) ? entry : -1;
}

static bool reload_entry(cg_explorer *explorer, const cg_collection *collection, int entry,
                         cg_error *error)
{
    if (entry < 0) {
        return cg_fail(error, "%s no longer has the entry '%s'; open it again to see the others",
                       cg_collection_path(collection),
                       cg_collection_entry(explorer->collection, explorer->entry)->name);
    }
    cg_scene *before = cg_collection_load(explorer->collection, explorer->entry, error);
    bool ok = cg_reload_scene(explorer, before, collection, entry, error);
    cg_scene_destroy(before);
    return ok;
}

bool cg_reload_collection(cg_explorer *explorer, cg_collection *collection, bool show,
                          cg_error *error)
{
    int entry = -1;
    if (show && explorer->entry >= 0) {
        entry = find_again(explorer->collection, explorer->entry, collection);
        if (!reload_entry(explorer, collection, entry, error)) {
            cg_collection_destroy(collection);
            return false;
        }
    }
    cg_explorer_set_collection(explorer, collection, entry);
    return true;
}
