/* Queues GLFW's events, and dispatches them to the widgets, the open section or the explorer. */
#pragma once

#include "viewer/input/keys.h"
#include "viewer/panel/panel.h"
#include "viewer/window/window.h"

typedef struct cg_event cg_event;

/* Who has the pointer, from a press to its release. */
typedef enum {
    CG_HELD_BY_NONE,
    CG_HELD_BY_WIDGETS,
    CG_HELD_BY_SECTION,
    CG_HELD_BY_VIEW
} cg_holder;

typedef struct {
    cg_explorer *explorer;
    cg_panel *panel;
    cg_keyboard keyboard;
    cg_ui_box fly_button; /* where a click flies to the nearest structure, in points */
    bool used;            /* there has been a press or a scroll */
    bool widgets_changed; /* the widgets got input, and need a few frames; the loop clears it */

    cg_event *events;
    size_t count, capacity;
    cg_holder holder;
    int button, modifiers;
    cg_ui_point pressed_at;
    bool over_widgets;
    bool dragged;     /* since the press, too far for a click */
    bool key_claimed; /* so the character that it types is ignored */
    bool repeating;
} cg_input;

/* `input` and `panel` must stay in place while the window handles events. */
void cg_input_connect(cg_input *input, cg_window *window, cg_panel *panel);
/* So that no event comes for an input that is freed, while the window closes. */
void cg_input_disconnect(cg_window *window);
void cg_input_free(cg_input *input); /* accepts {0} */
/* Stops at an event that needs a frame before the next, so that no click is lost however slow the
 * frames are. True if some are left. */
bool cg_input_dispatch(cg_input *input);
/* A window that opens or changes size under a resting cursor gets no event for it. */
void cg_input_locate_cursor(cg_window *window);
