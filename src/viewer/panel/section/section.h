/* A tab of the panel. To add one, define a cg_section in a file of its own and list it in
 * sections.c. Only the open section is drawn and gets input. */
#pragma once

#include "viewer/panel/section/workspace.h"

typedef enum {
    /* Claim it to get the drags and the release that follow; otherwise they move the view. */
    CG_POINTER_PRESS,
    CG_POINTER_DRAG,
    CG_POINTER_RELEASE,
    CG_POINTER_CLICK /* an unclaimed press was released where it began */
} cg_pointer_action;

typedef struct {
    cg_pointer_action action;
    cg_ui_point at;
    bool secondary; /* the right button */
    bool shift, control;
} cg_pointer_event;

/* A key comes as its code and then, if that is not claimed, as the character that it types. */
typedef struct {
    int code;           /* GLFW_KEY_..., or 0 */
    unsigned character; /* or 0 */
    bool repeat, shift, control;
} cg_key_event;

typedef struct {
    const char *label, *help;
} cg_key_help;

/* Any function but `draw` may be NULL. The OpenGL context is current in all. */
typedef struct {
    const char *title;
    /* Called when it is first opened. */
    void *(*create)(cg_workspace *space);
    void (*destroy)(void *state);
    void (*open)(void *state, cg_workspace *space);
    void (*close)(void *state, cg_workspace *space);

    /* Called each iteration of the loop, before any drawing. True asks for a frame and another
     * iteration. */
    bool (*update)(void *state, cg_workspace *space);
    void (*draw)(void *state, cg_workspace *space);    /* widgets; not while the panel is hidden */
    void (*present)(void *state, cg_workspace *space); /* the widgets of a presentation */
    /* Shapes over the picture and under the panel. While the panel is hidden, only a section that
     * presents or hides the picture has an overlay and input. */
    void (*overlay)(void *state, cg_workspace *space);

    /* True claims the event. A frame follows each. */
    bool (*pointer)(void *state, cg_workspace *space, const cg_pointer_event *event);
    bool (*key)(void *state, cg_workspace *space, const cg_key_event *event);
    const cg_key_help *keys; /* for the list of keys; ends with {0} */

    /* True leaves only the look's background under the overlay, and stops the plotting. */
    bool (*hides_picture)(const void *state);
    /* The count for the status line while the picture is hidden. */
    uint64_t (*points)(const void *state);

    cg_ability needs;  /* for a scene that lacks it, the kind's own section stands in */
    bool fills_height; /* the panel is as tall as the window, not as its widgets */
} cg_section;
