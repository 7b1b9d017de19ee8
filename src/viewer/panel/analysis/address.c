#include "viewer/panel/analysis/address.h"

#include "base/memory.h"
#include "kinds/affine/game.h"
#include "viewer/explorer/motion.h"
#include "viewer/panel/analysis/overlay.h"
#include "viewer/panel/section/labels.h"
#include "viewer/worker/worker.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#define REACH 2.5   /* points */
#define FINEST 12.0 /* points */
#define BUTTON_WIDTH 50.0F

enum {
    FIELD_SIZE = 5 * CG_MAX_ADDRESS + 1,
    NOTICE_CHARACTERS = 32
};

/* Only the worker's thread uses it. */
typedef struct {
    cg_atlas *atlas;
    unsigned revision;
} atlas_store;

/* A job for the worker: to locate the address `typed` or, if that is NULL, to find the address at
 * `probe`. */
typedef struct {
    atlas_store *store;
    cg_scene *scene;
    unsigned revision;
    char *typed;
    bool lettered;
    double aspect;
    cg_probe probe;

    bool ok;
    cg_error error;
    cg_spot spot;
    cg_view view;
    cg_shape outline;
} query;

struct cg_addresses {
    cg_worker worker;
    atlas_store store;
    unsigned revision;
    cg_probe asked; /* its reach is 0 if nothing is being pointed at */
    bool locating;  /* a typed address is with the worker, and no probe may take its place */
    query *pointed, *located;
    bool wants_keys;
    char field[FIELD_SIZE];
};

static void discard(void *job)
{
    query *asked = job;
    if (asked) {
        cg_scene_destroy(asked->scene);
        free(asked->typed);
        free(asked->spot.address.digits);
        free(asked);
    }
}

static void answer(void *job, const atomic_bool *cancel)
{
    query *asked = job;
    atlas_store *store = asked->store;
    if (!store->atlas || store->revision != asked->revision) {
        cg_atlas_destroy(store->atlas);
        *store = (atlas_store){cg_atlas_create(asked->scene, &asked->error), asked->revision};
    }
    cg_address *address = &asked->spot.address;
    asked->ok =
        store->atlas && (!asked->typed || cg_atlas_parse(store->atlas, asked->typed,
                                                         asked->lettered, address, &asked->error));
    if (asked->ok && asked->typed) {
        asked->view = cg_atlas_view(store->atlas, address, asked->aspect, &asked->outline);
    } else if (asked->ok) {
        cg_atlas_find(store->atlas, &asked->probe, cancel, &asked->spot);
    }
}

static void hold(query **place, query *answered)
{
    discard(*place);
    *place = answered;
}

cg_addresses *cg_addresses_create(const cg_workspace *space)
{
    cg_addresses *addresses = cg_alloc(1, sizeof *addresses);
    cg_worker_options options = {"address", answer, discard, space->wake, .low_priority = true};
    cg_error unused; /* without a thread, jobs run in the frame loop */
    cg_worker_start(&addresses->worker, options, &unused);
    return addresses;
}

void cg_addresses_close(cg_addresses *addresses)
{
    cg_worker_cancel(&addresses->worker);
    hold(&addresses->pointed, NULL);
    hold(&addresses->located, NULL);
    addresses->asked.reach = 0;
    addresses->locating = false;
}

void cg_addresses_destroy(cg_addresses *addresses)
{
    cg_addresses_close(addresses);
    cg_worker_stop(&addresses->worker);
    cg_atlas_destroy(addresses->store.atlas);
    free(addresses);
}

static void ask(cg_addresses *addresses, const cg_workspace *space, const char *typed)
{
    query *asked = cg_alloc(1, sizeof *asked);
    asked->store = &addresses->store;
    asked->scene = cg_scene_clone(space->explorer->scene);
    asked->revision = space->explorer->game_revision;
    asked->typed = cg_copy_text(typed);
    asked->lettered = cg_workspace_is_lettered(space);
    asked->aspect = fmax(space->uncovered.width / space->size.y, 0.1);
    asked->probe = addresses->asked;
    cg_worker_give(&addresses->worker, asked);
}

/* The piece ends up in the middle of the room beside the panel. */
static void fly(const cg_workspace *space, cg_view destination)
{
    cg_explorer *explorer = space->explorer;
    destination.sight = explorer->navigation.view.sight;
    cg_view_pan(&destination, -space->uncovered.x / space->size.y / 2, 0);
    cg_explorer_fly_to(explorer, &destination);
}

static void collect(cg_addresses *addresses, const cg_workspace *space)
{
    query *answered = cg_worker_collect(&addresses->worker);
    if (!answered) {
        return;
    }
    space->explorer->needs_drawing = true;
    hold(answered->typed ? &addresses->located : &addresses->pointed, answered);
    addresses->locating &= !answered->typed;
    if (answered->typed && answered->ok) {
        fly(space, answered->view);
    } else if (answered->typed) {
        cg_notify(&space->explorer->notice, "%s", answered->error.message);
    }
}

static void follow_pointer(cg_addresses *addresses, const cg_workspace *space)
{
    const cg_explorer *explorer = space->explorer;
    double height = space->size.y;
    cg_probe probe = {
        explorer->navigation.view,
        {(space->pointer.x - space->size.x / 2.0) / height, 0.5 - space->pointer.y / height},
        REACH / height,
        FINEST / height};
    const cg_probe *last = &addresses->asked;
    if (!space->pointing || explorer->flight.under_way || addresses->locating) {
        addresses->asked.reach = 0;
        hold(&addresses->pointed, NULL);
    } else if (probe.reach != last->reach || probe.at.x != last->at.x || probe.at.y != last->at.y ||
               !cg_view_equal(&probe.view, &last->view)) {
        addresses->asked = probe;
        ask(addresses, space, NULL);
    }
}

void cg_addresses_update(cg_addresses *addresses, cg_workspace *space)
{
    if (addresses->revision != space->explorer->game_revision) {
        addresses->revision = space->explorer->game_revision;
        cg_addresses_close(addresses);
    }
    collect(addresses, space);
    follow_pointer(addresses, space);
}

/* NULL if the cursor is on no piece. */
static const cg_address *pointed_address(const cg_addresses *addresses)
{
    const query *pointed = addresses->pointed;
    return pointed && pointed->spot.address.length > 0 ? &pointed->spot.address : NULL;
}

static char *pointed_text(const cg_addresses *addresses, const cg_workspace *space)
{
    const cg_address *address = pointed_address(addresses);
    return address ? cg_address_format(address->digits, address->length,
                                       cg_game_map_count(addresses->pointed->scene),
                                       cg_scene_is_lettered(space, addresses->pointed->scene))
                   : NULL;
}

void cg_addresses_keep(cg_addresses *addresses, const cg_workspace *space)
{
    char *text = pointed_text(addresses, space);
    if (text) {
        snprintf(addresses->field, sizeof addresses->field, "%s", text);
        hold(&addresses->located, NULL);
    }
    free(text);
}

void cg_addresses_copy(const cg_addresses *addresses, const cg_workspace *space)
{
    char *text = pointed_text(addresses, space);
    if (!text) {
        cg_notify(&space->explorer->notice, "point at a piece to copy its address");
        return;
    }
    const cg_address *address = pointed_address(addresses);
    char *brief = cg_address_abridge(address, cg_game_map_count(addresses->pointed->scene),
                                     cg_scene_is_lettered(space, addresses->pointed->scene),
                                     NOTICE_CHARACTERS);
    glfwSetClipboardString(NULL, text);
    cg_notify(&space->explorer->notice, "copied the address %s", brief);
    free(brief);
    free(text);
}

void cg_addresses_start_typing(cg_addresses *addresses)
{
    addresses->wants_keys = true;
}

void cg_addresses_draw(cg_addresses *addresses, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    if (addresses->wants_keys) {
        addresses->wants_keys = false;
        cg_ui_focus_next(ui);
    }
    cg_ui_next_width(ui, cg_ui_room(ui).width - BUTTON_WIDTH - CG_UI_GAP);
    if (cg_ui_text_input(ui, "##address", "Address, outermost digit first", addresses->field,
                         sizeof addresses->field)) {
        hold(&addresses->located, NULL);
    }
    bool entered = cg_ui_entered(ui);
    cg_ui_same_line(ui);
    cg_ui_next_width(ui, BUTTON_WIDTH);
    if (cg_ui_button(ui, "Fly", CG_BUTTON_PRIMARY) || entered) {
        cg_addresses_close(addresses);
        addresses->locating = true;
        ask(addresses, space, addresses->field);
    }
    if (addresses->located && !addresses->located->ok) {
        cg_ui_paragraph(ui, CG_FONT_SMALL, CG_UI_CAUTION, addresses->located->error.message);
    } else {
        cg_ui_note(ui, "Point at the picture to read addresses. A click puts one here, and C "
                       "copies it.");
    }
}

void cg_addresses_overlay(const cg_addresses *addresses, const cg_workspace *space)
{
    const query *pointed = addresses->pointed;
    if (pointed && pointed->ok) {
        cg_spot_outline(space, &pointed->probe.view, &pointed->spot);
    }
    const query *located = addresses->located;
    if (located && located->ok) {
        cg_outline_draw(space, &located->view, &located->outline, 2, CG_UI_CAUTION);
    }
    if (pointed && pointed->ok) {
        cg_spot_label(space, &pointed->spot);
    }
}
