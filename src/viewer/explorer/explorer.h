/* What the user is looking at and has asked for. Input changes it and the frame loop carries it
 * out, so it needs no window. */
#pragma once

#include "editor/history.h"
#include "formats/collection.h"
#include "viewer/camera/autopilot.h"
#include "viewer/camera/flight.h"
#include "viewer/camera/navigation.h"
#include "viewer/camera/view_history.h"
#include "viewer/explorer/notice.h"
#include "viewer/live/picture.h"
#include "viewer/preferences/preferences.h"

/* Starts as {0} with a collection and an entry; then cg_explorer_show gives it a scene. It owns all
 * that it points to. */
typedef struct {
    cg_collection *collection;
    int entry; /* -1 for a scene that is not of the collection */
    cg_scene *scene;
    cg_system *system;
    cg_picture *picture;     /* NULL until cg_explorer_attach */
    unsigned game_revision;  /* goes up whenever `system` is replaced */
    unsigned scene_revision; /* whenever the scene is replaced, as opposed to edited */
    unsigned collection_revision;
    unsigned change_count; /* of any kind to the scene */

    cg_scene *draft;  /* the last edit, if it cannot be played; otherwise NULL */
    cg_error problem; /* why not */
    cg_history history;
    bool is_edited; /* the game, since it was opened or saved */
    cg_scene
        *displaced; /* such a scene, with its view, that another has replaced; for the autosave */
    int solo;       /* see cg_explorer_set_solo */
    cg_system *outgoing; /* an earlier system that the picture still plots; or NULL */
    double outgoing_seconds;

    cg_navigation navigation;
    cg_autopilot autopilot;
    cg_flight flight;
    cg_view_history views;
    /* Those of the last game that was explored and left, in case it comes back. */
    cg_view_history shelved_views;
    cg_scene *shelved_game;
    bool flight_due; /* as soon as the nearest structure is known */
    bool has_flown;  /* since the autopilot was switched on */
    double fitted_span_log10;
    cg_view shifted, centred; /* the home view, shifted clear of the panel and not */
    cg_look own_look;         /* the scene's, before any change of palette */
    cg_look chosen_look; /* whose palette, if it has stops, entries with none of their own get */
    int palette_step;    /* how many times P has been pressed since */

    cg_notice notice;
    unsigned accuracies_told; /* a bit for each cg_accuracy that this scene has given notice of */
    bool paused, fullscreen, quitting;
    bool panel_toggled; /* the opposite of the default for the window's size */
    bool shows_keys;
    bool presenting; /* step mode's explanation stands, large, in place of the panel */
    cg_preferences preferences;
    float screen_scale;      /* pixels to a point, for text of the usual size */
    bool stepping;           /* dots are shown in place of the picture */
    uint64_t steps;          /* their number */
    const char *section_due; /* the title of a section to open; or NULL */
    char *palette_file_due;  /* for the Look section to open; or NULL */
    double covered;          /* the share of the window's width that the panel takes, on the left */
    int screenshots_due;
    bool bookmark_due;
    bool save_due, browser_due;
    const char *folder;  /* where new files go; the documents own it */
    unsigned kept_count; /* goes up whenever the scene is found to be as a file has it */
    bool mutants_due;    /* the grid of them is to be shown, or filled again */
    bool has_shown_picture;
    bool needs_drawing; /* for a reason that the picture does not know of */
} cg_explorer;

void cg_explorer_free(cg_explorer *explorer);

/* Takes over the scene, even when it fails; the last scene then stays. */
bool cg_explorer_show(cg_explorer *explorer, cg_scene *scene, cg_error *error);
/* The same for a scene whose system is made already. Takes over both. */
void cg_explorer_show_system(cg_explorer *explorer, cg_scene *scene, cg_system *system);
/* Takes over the picture. Needs a scene. */
void cg_explorer_attach(cg_explorer *explorer, cg_picture *picture);
/* Ignores an empty viewport. A view that the user has not moved is fitted again. */
void cg_explorer_resize(cg_explorer *explorer, const cg_viewport *viewport);

/* The panel covers this share of the width. A fitted view moves out from under it. */
void cg_explorer_set_covered(cg_explorer *explorer, double share);

/* The camera's view, but centred again if it is the fitted one that made room for the panel. */
cg_view cg_explorer_framing(const cg_explorer *explorer);
/* The scene with that view, for the caller to destroy. */
cg_scene *cg_explorer_framed_scene(const cg_explorer *explorer);
/* Takes over another collection, in which the scene is `entry`, or -1. Scenes that undo brings back
 * are of no collection, unless this is the same file again and they are the same entry. */
void cg_explorer_set_collection(cg_explorer *explorer, cg_collection *collection, int entry);

/* Makes `shifted` and `centred` the views that fit at the camera's present angles. */
void cg_explorer_fit_turned(cg_explorer *explorer);
void cg_explorer_go_home(cg_explorer *explorer);
/* Before another scene is shown: puts the present one's views by, and takes up any of `next`. */
void cg_explorer_exchange_views(cg_explorer *explorer, const cg_scene *next);
/* Gives notice of a picture that is not exact, once for each scene. */
void cg_explorer_tell_accuracy(cg_explorer *explorer, cg_accuracy accuracy);

/* cg_scene_require, giving notice of the reason. */
bool cg_explorer_require(cg_explorer *explorer, cg_ability ability, const char *what);

/* Relative to the view that frames the attractor. */
double cg_explorer_zoom_log10(const cg_explorer *explorer);
