/* Passes GLFW's events on to the explorer. */
#pragma once

#include "viewer/keys.h"
#include "viewer/ui.h"
#include "viewer/window.h"

typedef struct {
    cg_explorer *explorer;
    cg_keyboard keyboard;
    cg_ui_box way_out; /* where a click flies to the nearest structure, in window units */
    vec2 pressed_at;
} cg_input;

/* `input` and `explorer` must stay in place while the window handles events. */
void cg_input_connect(cg_input *input, cg_window *window, cg_explorer *explorer);
/* A window that opens or changes size under a resting cursor gets no event for it. */
void cg_input_locate_cursor(cg_window *window);
