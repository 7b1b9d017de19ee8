#include "viewer/explorer/editing.h"

#include "editor/flame/maps.h"
#include "tone/ramp.h"
#include "viewer/explorer/reason.h"

#define LONGEST_OUTGOING_SECONDS 0.5

const cg_scene *cg_explorer_edited(const cg_explorer *explorer)
{
    return explorer->draft ? explorer->draft : explorer->scene;
}

static cg_snapshot snapshot_of(const cg_explorer *explorer, bool replaced)
{
    return (cg_snapshot){.scene = cg_scene_clone(cg_explorer_edited(explorer)),
                         .entry = explorer->entry,
                         .replaced = replaced,
                         .is_edited = explorer->is_edited,
                         .at_home = explorer->navigation.at_home,
                         .view = explorer->navigation.view};
}

static void take_system(cg_explorer *explorer, cg_system *system)
{
    if (explorer->picture && !explorer->outgoing) {
        explorer->outgoing = explorer->system;
        explorer->outgoing_seconds = 0;
    } else {
        cg_system_destroy(explorer->system);
    }
    explorer->system = system;
    explorer->game_revision++;
    cg_navigation_leave_home(&explorer->navigation); /* the fitted view has changed */
    explorer->navigation.handled = true;             /* which ends a flight or the autopilot */
    explorer->navigation.glide.has_target = false;   /* it was a point of the last attractor */
}

void cg_explorer_follow_edits(cg_explorer *explorer, double seconds)
{
    explorer->outgoing_seconds += seconds;
    if (explorer->outgoing && (cg_picture_get_status(explorer->picture).fits ||
                               explorer->outgoing_seconds > LONGEST_OUTGOING_SECONDS)) {
        cg_picture_set_system(explorer->picture, explorer->system);
        cg_system_destroy(explorer->outgoing);
        explorer->outgoing = NULL;
    }
}

static cg_system *system_for(const cg_explorer *explorer, const cg_scene *scene, cg_error *error)
{
    if (!explorer->solo || scene->kind != &cg_flame_kind) {
        return cg_system_create(scene, error);
    }
    cg_scene *alone = cg_scene_clone(scene);
    cg_flame_solo(alone, explorer->solo - 1);
    cg_system *system = cg_system_create(alone, error);
    cg_scene_destroy(alone);
    return system;
}

void cg_explorer_set_solo(cg_explorer *explorer, int solo)
{
    if (solo != explorer->solo) {
        cg_error unused;
        explorer->solo = solo;
        explorer->needs_drawing = true;
        cg_system *system = system_for(explorer, explorer->scene, &unused);
        if (system) {
            take_system(explorer, system);
        }
    }
}

/* The last good picture takes the draft's look, as far as that needs no new system. */
static void keep_as_draft(cg_explorer *explorer, cg_scene *draft)
{
    cg_look *look = &explorer->scene->look;
    if (draft->kind == explorer->scene->kind) {
        const cg_look plotted = *look;
        *look = draft->look;
        look->palette = look->coloring == CG_COLOR_SUMMED ? plotted.palette : look->palette;
        look->flame.is_solid = plotted.flame.is_solid;
        look->flame.depth_cue = plotted.flame.depth_cue;
        look->flame.depth_of_field = plotted.flame.depth_of_field;
    }
    explorer->draft = draft;
}

static bool apply(cg_explorer *explorer, cg_scene *scene)
{
    cg_scene_destroy(explorer->draft);
    explorer->draft = NULL;
    explorer->needs_drawing = true;
    explorer->change_count++;
    bool is_same_kind = scene->kind == explorer->scene->kind;
    if (!cg_looks_equal(&scene->look, &explorer->scene->look)) {
        explorer->own_look = scene->look;
        explorer->palette_step = 0;
    }
    if (!cg_games_equal(scene, explorer->scene)) {
        cg_system *system = system_for(explorer, scene, &explorer->problem);
        if (!system) {
            keep_as_draft(explorer, scene);
            return false;
        }
        take_system(explorer, system);
        explorer->is_edited = true;
    }
    cg_scene_destroy(explorer->scene);
    explorer->scene = scene;
    bool view_suits = explorer->navigation.view.sight.is_3d == cg_system_is_3d(explorer->system);
    if (!is_same_kind || !view_suits) { /* the last picture cannot be toned with this look */
        cg_explorer_follow_edits(explorer, 2 * LONGEST_OUTGOING_SECONDS);
    }
    if (!view_suits) {
        cg_view_history_clear(&explorer->views);
        cg_explorer_go_home(explorer);
    }
    return true;
}

bool cg_explorer_edit(cg_explorer *explorer, cg_scene *scene, bool merge)
{
    const cg_scene *last = cg_explorer_edited(explorer);
    if (!cg_games_equal(scene, last) || !cg_looks_equal(&scene->look, &last->look)) {
        cg_snapshot before = snapshot_of(explorer, false);
        cg_history_record(&explorer->history, &before, merge);
    }
    return apply(explorer, scene);
}

void cg_explorer_edit_and_fit(cg_explorer *explorer, cg_scene *scene)
{
    cg_snapshot before = snapshot_of(explorer, false);
    before.refitted = true;
    cg_history_record(&explorer->history, &before, true);
    apply(explorer, scene);
    cg_explorer_go_home(explorer);
}

void cg_explorer_edit_look(cg_explorer *explorer, const cg_look *look, bool merge)
{
    cg_scene *scene = cg_scene_clone(cg_explorer_edited(explorer));
    scene->look = *look;
    cg_explorer_edit(explorer, scene, merge);
}

bool cg_explorer_replace(cg_explorer *explorer, cg_scene *scene, int entry, cg_error *error)
{
    cg_snapshot before = snapshot_of(explorer, true);
    if (!cg_explorer_show(explorer, scene, error)) {
        cg_scene_destroy(before.scene);
        return false;
    }
    cg_history_record(&explorer->history, &before, false);
    explorer->entry = entry;
    return true;
}

static void restore(cg_explorer *explorer, const cg_snapshot *snapshot)
{
    /* They wait, since a change between flat and 3D would clear them. */
    cg_view_history views = {0};
    if (snapshot->replaced) {
        cg_explorer_exchange_views(explorer, snapshot->scene);
        views = explorer->views;
        explorer->views = (cg_view_history){0};
    }
    apply(explorer, snapshot->scene);
    explorer->is_edited = snapshot->is_edited;
    explorer->entry = snapshot->entry;
    explorer->scene_revision += snapshot->replaced;
    if (snapshot->replaced || snapshot->refitted) {
        cg_explorer_follow_edits(explorer, 2 * LONGEST_OUTGOING_SECONDS); /* at once */
        cg_view_history_clear(&explorer->views);
        cg_explorer_go_home(explorer);
        explorer->views = views;
        if (!snapshot->at_home) {
            explorer->navigation.view = snapshot->view;
            cg_navigation_leave_home(&explorer->navigation);
        }
    }
}

static void step_through_history(cg_explorer *explorer, bool (*step)(cg_history *, cg_snapshot *),
                                 const char *verb)
{
    cg_snapshot present = snapshot_of(explorer, false);
    if (step(&explorer->history, &present)) {
        restore(explorer, &present);
    } else {
        cg_scene_destroy(present.scene);
        cg_notify(&explorer->notice, "there is nothing to %s", verb);
    }
}

void cg_explorer_undo(cg_explorer *explorer)
{
    step_through_history(explorer, cg_history_undo, "undo");
}

void cg_explorer_redo(cg_explorer *explorer)
{
    step_through_history(explorer, cg_history_redo, "redo");
}

bool cg_explorer_open_scene(cg_explorer *explorer, cg_scene *scene, cg_error *error)
{
    bool opened = scene && cg_explorer_replace(explorer, scene, -1, error);
    if (!opened) {
        cg_notify(&explorer->notice, "%s", error->message);
    }
    return opened;
}

static void take_palette(cg_look *look, const cg_look *from)
{
    if (look->coloring == CG_COLOR_SUMMED) {
        cg_look_recolor_flame(look, &from->palette);
    } else {
        look->palette = from->palette;
        look->background = from->background;
        look->has_background = from->has_background;
    }
}

/* Whatever way it was chosen, it is a palette that the open entry does not load with. */
static void remember_chosen_palette(cg_explorer *explorer)
{
    cg_error unused;
    cg_scene *loaded = explorer->entry < 0
                           ? NULL
                           : cg_collection_load(explorer->collection, explorer->entry, &unused);
    if (!loaded) {
        return;
    }
    cg_look recolored = loaded->look;
    recolored.palette = explorer->scene->look.palette;
    if (!cg_looks_equal(&recolored, &loaded->look)) {
        explorer->chosen_look = explorer->scene->look;
    } else if (cg_collection_entry(explorer->collection, explorer->entry)->lacks_palette) {
        explorer->chosen_look = (cg_look){0};
    }
    cg_scene_destroy(loaded);
}

bool cg_explorer_open_entry(cg_explorer *explorer, int index)
{
    const cg_entry *entry = cg_collection_entry(explorer->collection, index);
    const char *path = cg_collection_path(explorer->collection);
    cg_error error;
    cg_scene *scene = cg_collection_load(explorer->collection, index, &error);
    remember_chosen_palette(explorer);
    if (scene && entry->lacks_palette && explorer->chosen_look.palette.stop_count > 0) {
        take_palette(&scene->look, &explorer->chosen_look);
    }
    if (!scene || !cg_explorer_replace(explorer, scene, index, &error)) {
        cg_notify(&explorer->notice, "skipped %s: %s", entry->name,
                  cg_reason_first(error.message, path, entry->name).message);
        return false;
    }
    const char *warning = entry->warning ? entry->warning : explorer->system->warning;
    if (warning) {
        cg_notify(&explorer->notice, "%s", cg_reason_first(warning, path, entry->name).message);
    }
    return true;
}

void cg_explorer_step_entry(cg_explorer *explorer, int direction)
{
    int count = cg_collection_count(explorer->collection);
    int others = explorer->entry < 0 ? count : count - 1;
    int index = explorer->entry < 0 && direction < 0 ? 0 : explorer->entry;
    explorer->notice.expiry = 0; /* it was about the last scene */
    if (others == 0) {
        cg_notify(&explorer->notice, "there is no other entry");
    }
    for (int tried = 0; tried < others; tried++) {
        index = (index + direction + count) % count;
        if (cg_explorer_open_entry(explorer, index)) {
            return;
        }
    }
}

/* A flame's own colours come after the last palette. */
static void next_flame_palette(cg_explorer *explorer)
{
    cg_look look = cg_explorer_edited(explorer)->look;
    const cg_palette *listed = look.palette.name ? cg_palette_find(look.palette.name) : NULL;
    int next = listed ? (int)(listed - cg_palettes) + 1 : 0;
    cg_look_recolor_flame(&look, next < cg_palette_count ? &cg_palettes[next] : &(cg_palette){0});
    cg_explorer_edit_look(explorer, &look, false);
}

void cg_explorer_next_palette(cg_explorer *explorer)
{
    if (cg_explorer_edited(explorer)->look.coloring == CG_COLOR_SUMMED) {
        next_flame_palette(explorer);
        return;
    }
    cg_look own = explorer->own_look;
    const cg_palette *listed = own.palette.name ? cg_palette_find(own.palette.name) : NULL;
    int first = listed ? (int)(listed - cg_palettes) : -1;
    int step = (explorer->palette_step + 1) % (cg_palette_count + !listed);

    cg_look look = cg_explorer_edited(explorer)->look;
    look.palette = step == 0 ? own.palette : cg_palettes[(first + step) % cg_palette_count];
    /* A background that was chosen for one palette may hide another. */
    look.has_background = step == 0 && own.has_background;
    cg_explorer_edit_look(explorer, &look, false);
    explorer->own_look = own;
    explorer->palette_step = step;
}
