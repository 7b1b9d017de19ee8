/* The one table of keys. It is a macro so that the help can be made from it as a constant:
 * KEY(label, help, the other members of its cg_key). */
#pragma once

// clang-format off
#define CG_KEY_TABLE(KEY) \
    KEY("Left", "look left", .codes = {GLFW_KEY_LEFT, GLFW_KEY_KP_4}, .motion = CG_MOTION_LEFT) \
    KEY("Right", "look right", .codes = {GLFW_KEY_RIGHT, GLFW_KEY_KP_6}, .motion = CG_MOTION_RIGHT) \
    KEY("Up", "look up", .codes = {GLFW_KEY_UP, GLFW_KEY_KP_8}, .motion = CG_MOTION_UP) \
    KEY("Down", "look down", .codes = {GLFW_KEY_DOWN, GLFW_KEY_KP_2}, .motion = CG_MOTION_DOWN) \
    KEY("+", "zoom in", .characters = "+=", .codes = {GLFW_KEY_KP_ADD}, .motion = CG_MOTION_IN) \
    KEY("-", "zoom out", .characters = "-_", .codes = {GLFW_KEY_KP_SUBTRACT}, \
        .motion = CG_MOTION_OUT) \
    KEY("H", "turn the scene left", .characters = "h", .motion = CG_MOTION_TURN_LEFT) \
    KEY("L", "turn the scene right", .characters = "l", .motion = CG_MOTION_TURN_RIGHT) \
    KEY("K", "turn a 3D scene up", .characters = "k", .motion = CG_MOTION_TURN_UP) \
    KEY("J", "turn a 3D scene down", .characters = "j", .motion = CG_MOTION_TURN_DOWN) \
    KEY("A", "dive on autopilot, or stop", .characters = "a", \
        .action = cg_explorer_toggle_autopilot) \
    KEY("N", "fly to the nearest structure", .characters = "n", \
        .action = cg_explorer_fly_to_nearest) \
    KEY("Home", "reset the view", .codes = {GLFW_KEY_HOME, GLFW_KEY_KP_7}, \
        .action = cg_explorer_go_home) \
    KEY("<", "last view; so does Backspace", .characters = "<,", \
        .codes = {GLFW_KEY_BACKSPACE}, .action = cg_explorer_go_back) \
    KEY(">", "next view", .characters = ">.", .action = cg_explorer_go_forward) \
    KEY("B", "bookmark this view", .characters = "b", .action = bookmark) \
    KEY("Space", "pause, or go on", .codes = {GLFW_KEY_SPACE}, .action = toggle_pause) \
    KEY("PageDown", "next scene", .codes = {GLFW_KEY_PAGE_DOWN, GLFW_KEY_KP_3}, \
        .action = next_entry) \
    KEY("PageUp", "previous scene", .codes = {GLFW_KEY_PAGE_UP, GLFW_KEY_KP_9}, \
        .action = previous_entry) \
    KEY("P", "next palette", .characters = "p", .action = cg_explorer_next_palette) \
    KEY("R", "surprise me", .characters = "r", .action = cg_explorer_surprise) \
    KEY("M", "mutate this scene", .characters = "m", .action = cg_explorer_mutate) \
    KEY("E", "edit the pins or maps", .characters = "e", .action = open_editor) \
    KEY("T", "play the game step by step", .characters = "t", .action = open_steps) \
    KEY("I", "analysis and addresses", .characters = "i", .action = open_analysis) \
    KEY("Ctrl+Z", "undo", .shortcuts = "z", .action = cg_explorer_undo) \
    KEY("Ctrl+Y", "redo; so does Ctrl+Shift+Z", .shortcuts = "yZ", .action = cg_explorer_redo) \
    KEY("Tab", "hide the panel, or show it", .codes = {GLFW_KEY_TAB}, .action = toggle_panel) \
    KEY("?, F1", "list the keys", .characters = "?", .codes = {GLFW_KEY_F1}, \
        .action = toggle_keys) \
    KEY("S", "save the picture", .characters = "s", \
        .action = save_screenshot) \
    KEY("Ctrl+S", "save the scene", .shortcuts = "s", .action = save_scene) \
    KEY("Ctrl+O", "open a file", .shortcuts = "o", .action = open_browser) \
    KEY("F, F11", "full screen, or back", .characters = "f", .codes = {GLFW_KEY_F11}, \
        .action = toggle_fullscreen) \
    KEY("F5", "present the steps; Esc leaves", .codes = {GLFW_KEY_F5}, \
        .action = toggle_presentation) \
    KEY("Ctrl+plus", "larger text", .shortcuts = "+=", \
        .shortcut_codes = {GLFW_KEY_KP_ADD, GLFW_KEY_EQUAL}, .action = cg_text_enlarge) \
    KEY("Ctrl+minus", "smaller text", .shortcuts = "-_", \
        .shortcut_codes = {GLFW_KEY_KP_SUBTRACT, GLFW_KEY_MINUS}, .action = cg_text_shrink) \
    KEY("Ctrl+0", "text of the usual size", .shortcuts = "0", \
        .shortcut_codes = {GLFW_KEY_KP_0, GLFW_KEY_0}, .action = cg_text_reset) \
    KEY("Esc", "leave full screen", .codes = {GLFW_KEY_ESCAPE}, .action = leave_fullscreen) \
    KEY("Q", "quit", .characters = "q", .action = quit)
// clang-format on
