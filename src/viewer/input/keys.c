#include "viewer/input/keys.h"

#include "base/memory.h"
#include "viewer/explorer/editing.h"
#include "viewer/explorer/invent.h"
#include "viewer/explorer/motion.h"
#include "viewer/input/key_table.h"
#include "viewer/preferences/text_size.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <ctype.h>
#include <string.h>

static void toggle_pause(cg_explorer *explorer)
{
    explorer->paused = !explorer->paused;
}

static void next_entry(cg_explorer *explorer)
{
    cg_explorer_step_entry(explorer, 1);
}

static void previous_entry(cg_explorer *explorer)
{
    cg_explorer_step_entry(explorer, -1);
}

static void open_steps(cg_explorer *explorer)
{
    explorer->section_due = "Steps";
}

static void open_analysis(cg_explorer *explorer)
{
    explorer->section_due = "Analysis";
}

static void save_screenshot(cg_explorer *explorer)
{
    explorer->screenshots_due++;
}

static void bookmark(cg_explorer *explorer)
{
    explorer->bookmark_due = true;
}

static void save_scene(cg_explorer *explorer)
{
    explorer->save_due = true;
}

static void open_browser(cg_explorer *explorer)
{
    explorer->section_due = "Files";
    explorer->browser_due = true;
}

static void toggle_fullscreen(cg_explorer *explorer)
{
    explorer->fullscreen = !explorer->fullscreen;
}

static void toggle_presentation(cg_explorer *explorer)
{
    explorer->presenting = !explorer->presenting;
    if (explorer->presenting) {
        open_steps(explorer);
    }
}

static void leave_fullscreen(cg_explorer *explorer)
{
    explorer->fullscreen &= explorer->presenting; /* which is left first */
    explorer->presenting = false;
}

static void toggle_panel(cg_explorer *explorer)
{
    explorer->panel_toggled ^= !explorer->presenting;
    explorer->presenting = false;
}

static void open_editor(cg_explorer *explorer)
{
    explorer->section_due = "Edit";
}

static void toggle_keys(cg_explorer *explorer)
{
    explorer->shows_keys = !explorer->shows_keys;
}

static void quit(cg_explorer *explorer)
{
    explorer->quitting = explorer->needs_drawing = true;
}

#define AS_KEY(name, purpose, ...) {.label = (name), .help = (purpose), __VA_ARGS__},
const cg_key cg_keys[] = {CG_KEY_TABLE(AS_KEY)};
const int cg_key_count = (int)CG_COUNT(cg_keys);

static const cg_key *find_code(int code)
{
    for (int i = 0; i < cg_key_count && code > 0; i++) {
        if (cg_keys[i].codes[0] == code || cg_keys[i].codes[1] == code) {
            return &cg_keys[i];
        }
    }
    return NULL;
}

static const cg_key *find_character(int character)
{
    for (int i = 0; i < cg_key_count && character > 0; i++) {
        if (cg_keys[i].characters && strchr(cg_keys[i].characters, tolower(character))) {
            return &cg_keys[i];
        }
    }
    return NULL;
}

static void press(cg_keyboard *keyboard, cg_explorer *explorer, const cg_key *key)
{
    if (!key) {
        return;
    }
    keyboard->handled = keyboard->down;
    if (key->action) {
        key->action(explorer);
        return;
    }
    keyboard->held_by[key->motion] = keyboard->scancode;
    cg_navigation_hold(&explorer->navigation, key->motion, true);
    /* An input method may deliver a character after its key is up again. */
    cg_navigation_hold(&explorer->navigation, key->motion, keyboard->down);
}

static void release(cg_keyboard *keyboard, cg_explorer *explorer, int scancode)
{
    for (cg_motion motion = 0; motion < CG_MOTION_COUNT; motion++) {
        if (keyboard->held_by[motion] == scancode) {
            cg_navigation_hold(&explorer->navigation, motion, false);
        }
    }
    if (scancode == keyboard->scancode) {
        keyboard->down = keyboard->handled = false;
    }
}

void cg_keyboard_key(cg_keyboard *keyboard, cg_explorer *explorer, int code, int scancode,
                     int action)
{
    if (action == GLFW_RELEASE) {
        release(keyboard, explorer, scancode);
        return;
    }
    keyboard->code = code;
    keyboard->scancode = scancode;
    keyboard->down = true;
    keyboard->handled = action == GLFW_REPEAT;
    if (action == GLFW_PRESS) {
        press(keyboard, explorer, find_code(code));
    }
}

void cg_keyboard_character(cg_keyboard *keyboard, cg_explorer *explorer, unsigned character)
{
    if (keyboard->handled) {
        return;
    }
    if (character < 0x80) {
        press(keyboard, explorer, find_character((int)character));
    } else if (keyboard->code >= GLFW_KEY_A && keyboard->code <= GLFW_KEY_Z) {
        /* A layout with another alphabet: go by the Latin letter that shares the key. */
        press(keyboard, explorer, find_character(keyboard->code));
    }
}

static const cg_key *find_shortcut(int code, int letter)
{
    for (int i = 0; i < cg_key_count && letter > 0; i++) {
        if (cg_keys[i].shortcuts && strchr(cg_keys[i].shortcuts, letter)) {
            return &cg_keys[i];
        }
    }
    for (int i = 0; i < cg_key_count && code > 0; i++) {
        if (cg_keys[i].shortcut_codes[0] == code || cg_keys[i].shortcut_codes[1] == code) {
            return &cg_keys[i];
        }
    }
    return NULL;
}

void cg_keyboard_shortcut(cg_explorer *explorer, int code, unsigned letter, int modifiers)
{
    const cg_key *key = find_shortcut(code, modifiers & GLFW_MOD_SHIFT ? toupper((int)letter)
                                                                       : tolower((int)letter));
    if (key && !(modifiers & GLFW_MOD_ALT)) { /* on Windows, AltGr comes as Ctrl and Alt */
        key->action(explorer);
    }
}

void cg_keyboard_release_all(cg_keyboard *keyboard, cg_explorer *explorer)
{
    for (cg_motion motion = 0; motion < CG_MOTION_COUNT; motion++) {
        cg_navigation_hold(&explorer->navigation, motion, false);
    }
    *keyboard = (cg_keyboard){0};
}
