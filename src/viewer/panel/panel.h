/* The card with the tabs, and the life of its sections. */
#pragma once

#include "viewer/panel/section/section.h"

typedef struct {
    void *state;
    bool created;
    float height; /* of its widgets, when last drawn */
} cg_tab;

/* Must stay in place. Its functions need the OpenGL context. */
typedef struct {
    cg_workspace space;
    cg_tab *tabs;
    int open; /* -1 until a section is first needed */
    bool shown;
    bool running; /* the open section suits the scene, and has been told that it is open */
    const cg_section *kind_section; /* see cg_section_of_kind */
    void *kind_state;
} cg_panel;

void cg_panel_init(cg_panel *panel, cg_files *files, const cg_ui *ui, cg_wake *wake);
void cg_panel_free(cg_panel *panel); /* accepts {0} */

/* Opens the section that is due, and ends a presentation that cannot go on. */
void cg_panel_follow_wishes(cg_panel *panel);
/* After that: follows the window's size, at `scale` pixels to a point. */
void cg_panel_arrange(cg_panel *panel, float scale);
/* True if the open section wants a frame, and another iteration. */
bool cg_panel_update(cg_panel *panel, double seconds);
/* Between cg_ui_begin and cg_ui_end. */
void cg_panel_draw(cg_panel *panel);

/* The section that has the overlay and the input; or NULL. */
const cg_section *cg_panel_active(const cg_panel *panel);
/* True if that section claims the event. */
bool cg_panel_pointer(cg_panel *panel, const cg_pointer_event *event);
bool cg_panel_key(cg_panel *panel, const cg_key_event *event);
bool cg_panel_hides_picture(const cg_panel *panel);
uint64_t cg_panel_points(const cg_panel *panel); /* while it hides the picture */
