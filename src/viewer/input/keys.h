/* From key events to the actions in key_table.h. */
#pragma once

#include "viewer/explorer/explorer.h"

typedef struct {
    /* What the key types, so that it is found on any layout; or NULL. Letters in lower case. */
    const char *characters;
    const char *shortcuts; /* letters with Ctrl, in upper case with Shift too; or NULL */
    int codes[2];          /* GLFW's names for keys that are the same on every layout; or 0 */
    int shortcut_codes[2]; /* keys with Ctrl, where what they type is no shortcut; or 0 */
    const char *label, *help;
    void (*action)(cg_explorer *explorer); /* once a press; NULL for a motion */
    cg_motion motion;
} cg_key;

extern const cg_key cg_keys[];
extern const int cg_key_count;

/* Pairs each key event with the character that follows it. Starts as {0}. */
typedef struct {
    int code, scancode; /* of the last press */
    bool handled;       /* the press had its effect, so its character and repeats are ignored */
    bool down;
    int held_by[CG_MOTION_COUNT]; /* scancodes */
} cg_keyboard;

/* `action` is GLFW_PRESS, GLFW_REPEAT or GLFW_RELEASE. */
void cg_keyboard_key(cg_keyboard *keyboard, cg_explorer *explorer, int code, int scancode,
                     int action);
void cg_keyboard_character(cg_keyboard *keyboard, cg_explorer *explorer, unsigned character);
/* A key pressed with Ctrl, and the ASCII character on it, in either case, or 0. */
void cg_keyboard_shortcut(cg_explorer *explorer, int code, unsigned letter, int modifiers);
/* For when the window loses the focus, and with it the releases. */
void cg_keyboard_release_all(cg_keyboard *keyboard, cg_explorer *explorer);
