#include "viewer/input/input.h"

#include "base/memory.h"
#include "viewer/explorer/motion.h"
#include "viewer/panel/sections.h"
#include "viewer/ui/input.h"

#include <math.h>
#include <string.h>

#define DRAG_THRESHOLD 4 /* points */

struct cg_event {
    /* True if a frame must come before the next event. */
    bool (*handler)(cg_input *input, const cg_event *event);
    int code, scancode, action, modifiers;
    unsigned letter;
    double x, y;
};

static cg_workspace *space_of(const cg_input *input)
{
    return &input->panel->space;
}

static bool is_over_widgets(const cg_input *input)
{
    return !input->explorer->navigation.cursor_away &&
           cg_ui_covers(space_of(input)->ui, space_of(input)->pointer);
}

static bool offer_pointer(cg_input *input, cg_pointer_action action)
{
    cg_pointer_event event = {
        action, space_of(input)->pointer, input->button == GLFW_MOUSE_BUTTON_RIGHT,
        input->modifiers & GLFW_MOD_SHIFT, input->modifiers & GLFW_MOD_CONTROL};
    input->explorer->needs_drawing |= cg_panel_active(input->panel) != NULL;
    return cg_panel_pointer(input->panel, &event);
}

static void follow_pointer(cg_input *input)
{
    cg_workspace *space = space_of(input);
    bool away = input->explorer->navigation.cursor_away;
    bool loose = input->holder == CG_HELD_BY_NONE;
    bool widgets = loose ? is_over_widgets(input) : input->holder == CG_HELD_BY_WIDGETS;
    bool was_widgets = input->over_widgets;
    input->over_widgets = widgets;
    space->pointing = !widgets && !away;
    cg_ui_feed_pointer(space->ui, widgets ? &space->pointer : NULL);
    input->widgets_changed |= widgets || was_widgets;
    const cg_section *section = cg_panel_active(input->panel);
    input->explorer->needs_drawing |=
        (section && section->overlay) || cg_section_of_kind(input->explorer->scene->kind)->overlay;
}

static bool handle_cursor(cg_input *input, const cg_event *event)
{
    cg_navigation *navigation = &input->explorer->navigation;
    cg_workspace *space = space_of(input);
    double points = space->size.x / (double)navigation->viewport.window_width;
    space->pointer = (cg_ui_point){(float)(event->x * points), (float)(event->y * points)};
    input->dragged |= hypotf(space->pointer.x - input->pressed_at.x,
                             space->pointer.y - input->pressed_at.y) > DRAG_THRESHOLD;
    if (navigation->rolling && !input->dragged) {
        return false; /* a click must not turn the picture */
    }
    cg_navigation_point(navigation, event->x, event->y);
    follow_pointer(input);
    if (input->holder == CG_HELD_BY_SECTION) {
        offer_pointer(input, CG_POINTER_DRAG);
    }
    return input->holder == CG_HELD_BY_WIDGETS;
}

static bool handle_enter(cg_input *input, const cg_event *event)
{
    input->explorer->navigation.cursor_away = !event->action;
    follow_pointer(input);
    return false;
}

static void grab_view(cg_input *input)
{
    cg_explorer *explorer = input->explorer;
    bool is_left = input->button == GLFW_MOUSE_BUTTON_LEFT;
    input->holder = CG_HELD_BY_VIEW;
    bool is_3d = explorer->navigation.view.sight.is_3d;
    if ((input->modifiers & GLFW_MOD_CONTROL) ||
        (input->button == GLFW_MOUSE_BUTTON_RIGHT && !is_3d)) {
        cg_navigation_grab_to_roll(&explorer->navigation, input->modifiers & GLFW_MOD_SHIFT);
    } else if (is_3d) {
        cg_navigation_grab_in_space(&explorer->navigation,
                                    explorer->picture ? cg_picture_landmarks(explorer->picture)
                                                      : NULL,
                                    is_left && !(input->modifiers & GLFW_MOD_SHIFT));
    } else {
        cg_navigation_grab(&explorer->navigation, true);
    }
}

static void press(cg_input *input, int button)
{
    input->button = button;
    input->pressed_at = space_of(input)->pointer;
    input->dragged = false;
    input->used = true;
    cg_history_end_step(&input->explorer->history);
    if (is_over_widgets(input)) {
        input->holder = CG_HELD_BY_WIDGETS;
        cg_ui_feed_button(button == GLFW_MOUSE_BUTTON_LEFT);
        return;
    }
    input->widgets_changed |= cg_ui_is_typing();
    cg_ui_dismiss();
    if (input->explorer->shows_keys) {
        input->explorer->shows_keys = false;
        input->widgets_changed = true;
    } else if (button != GLFW_MOUSE_BUTTON_MIDDLE && offer_pointer(input, CG_POINTER_PRESS)) {
        input->holder = CG_HELD_BY_SECTION;
    } else {
        grab_view(input);
    }
}

static bool contains(cg_ui_box box, cg_ui_point at)
{
    return at.x >= box.x && at.x < box.x + box.width && at.y >= box.y && at.y < box.y + box.height;
}

static void release(cg_input *input)
{
    cg_holder holder = input->holder;
    input->holder = CG_HELD_BY_NONE;
    cg_ui_feed_button(false);
    cg_navigation_grab(&input->explorer->navigation, false);
    if (holder == CG_HELD_BY_SECTION) {
        offer_pointer(input, CG_POINTER_RELEASE);
    } else if (holder == CG_HELD_BY_VIEW && !input->dragged &&
               input->button != GLFW_MOUSE_BUTTON_MIDDLE) {
        if (contains(input->fly_button, space_of(input)->pointer)) {
            cg_explorer_fly_to_nearest(input->explorer);
        } else {
            offer_pointer(input, CG_POINTER_CLICK);
        }
    }
}

static bool handle_button(cg_input *input, const cg_event *event)
{
    bool widgets = input->holder == CG_HELD_BY_WIDGETS;
    input->modifiers = event->modifiers;
    cg_ui_feed_modifiers(event->modifiers);
    if (event->action == GLFW_PRESS && input->holder == CG_HELD_BY_NONE) {
        press(input, event->code);
    } else if (event->action == GLFW_RELEASE && event->code == input->button) {
        release(input);
    }
    follow_pointer(input);
    return widgets || input->holder == CG_HELD_BY_WIDGETS;
}

/* The buttons at a mouse's side. */
static bool handle_side_button(cg_input *input, const cg_event *event)
{
    if (input->holder == CG_HELD_BY_NONE) {
        (event->code == GLFW_MOUSE_BUTTON_4 ? cg_explorer_go_back
                                            : cg_explorer_go_forward)(input->explorer);
    }
    return false;
}

static bool handle_scroll(cg_input *input, const cg_event *event)
{
    input->used = true;
    follow_pointer(input);
    if (input->over_widgets) {
        cg_ui_feed_wheel((float)event->y);
    } else {
        cg_navigation_scroll(&input->explorer->navigation, event->y,
                             input->modifiers & GLFW_MOD_CONTROL);
    }
    return false;
}

static bool offer_key(cg_input *input, int code, unsigned character)
{
    cg_key_event event = {code, character, input->repeating, input->modifiers & GLFW_MOD_SHIFT,
                          input->modifiers & GLFW_MOD_CONTROL};
    return cg_panel_key(input->panel, &event);
}

/* X11 reports the modifiers as they were before the event. */
static int modifiers_after(const cg_event *event)
{
    bool shift = event->code == GLFW_KEY_LEFT_SHIFT || event->code == GLFW_KEY_RIGHT_SHIFT;
    bool control = event->code == GLFW_KEY_LEFT_CONTROL || event->code == GLFW_KEY_RIGHT_CONTROL;
    int own = (shift ? GLFW_MOD_SHIFT : 0) | (control ? GLFW_MOD_CONTROL : 0);
    return event->action == GLFW_RELEASE ? event->modifiers & ~own : event->modifiers | own;
}

static void press_global_key(cg_input *input, const cg_event *event)
{
    if (input->holder == CG_HELD_BY_SECTION || input->holder == CG_HELD_BY_WIDGETS) {
        return; /* what is being dragged must not be undone, replaced or hidden */
    }
    if (input->modifiers & GLFW_MOD_CONTROL) {
        cg_keyboard_shortcut(input->explorer, event->code, event->letter, input->modifiers);
        return;
    }
    if ((event->modifiers & GLFW_MOD_ALT) &&
        (event->code == GLFW_KEY_LEFT || event->code == GLFW_KEY_RIGHT)) {
        (event->code == GLFW_KEY_LEFT ? cg_explorer_go_back
                                      : cg_explorer_go_forward)(input->explorer);
        return;
    }
    input->key_claimed = false;
    cg_keyboard_key(&input->keyboard, input->explorer, event->code, event->scancode, event->action);
}

static bool handle_key(cg_input *input, const cg_event *event)
{
    cg_explorer *explorer = input->explorer;
    input->modifiers = modifiers_after(event);
    cg_ui_feed_modifiers(input->modifiers);
    input->key_claimed = false;
    if (event->action == GLFW_RELEASE) {
        cg_keyboard_key(&input->keyboard, explorer, event->code, event->scancode, event->action);
        return false;
    }
    if (cg_ui_is_typing()) {
        cg_ui_feed_key(event->code);
        return true;
    }
    input->used = input->key_claimed = true;
    input->repeating = event->action == GLFW_REPEAT;
    if (!input->repeating && input->holder == CG_HELD_BY_NONE) {
        cg_history_end_step(&explorer->history);
    }
    if (event->code == GLFW_KEY_ESCAPE && (explorer->shows_keys || cg_ui_has_popup())) {
        explorer->shows_keys = false;
        cg_ui_dismiss();
    } else if (!offer_key(input, event->code, 0)) {
        press_global_key(input, event);
    }
    return !input->repeating; /* or slow frames would fall behind a held key */
}

static bool handle_character(cg_input *input, const cg_event *event)
{
    unsigned character = event->letter;
    if (cg_ui_is_typing()) {
        cg_ui_feed_character(character);
    } else if (!input->key_claimed && !offer_key(input, 0, character)) {
        cg_keyboard_character(&input->keyboard, input->explorer, character);
    }
    return cg_ui_is_typing() || !input->repeating;
}

static bool handle_focus(cg_input *input, const cg_event *event)
{
    if (!event->action) {
        cg_keyboard_release_all(&input->keyboard, input->explorer);
        cg_ui_feed_modifiers(input->modifiers = 0);
    }
    return false;
}

bool cg_input_dispatch(cg_input *input)
{
    size_t handled = 0;
    for (bool stop = false; !stop && handled < input->count; handled++) {
        const cg_event *event = &input->events[handled];
        bool typed = event->handler == handle_key && handled + 1 < input->count &&
                     event[1].handler == handle_character;
        stop = event->handler(input, event) && !typed;
        input->widgets_changed |= stop;
    }
    if (handled > 0) {
        input->count -= handled;
        memmove(input->events, input->events + handled, input->count * sizeof *input->events);
    }
    return input->count > 0;
}

static cg_input *input_of(GLFWwindow *handle)
{
    return glfwGetWindowUserPointer(handle);
}

static void queue(GLFWwindow *handle, cg_event event)
{
    cg_input *input = input_of(handle);
    if (event.handler == handle_cursor && input->count > 0 &&
        input->events[input->count - 1].handler == handle_cursor) {
        input->count--; /* only where it went matters */
    }
    input->events = cg_reserve(input->events, &input->capacity, input->count + 1, sizeof event);
    input->events[input->count++] = event;
}

/* What a key types on this layout; for another alphabet, the Latin letter that shares it. */
static unsigned letter_of(int code, int scancode)
{
    const char *name = code != GLFW_KEY_UNKNOWN ? glfwGetKeyName(code, scancode) : NULL;
    if (name && (unsigned char)*name < 0x80) {
        return (unsigned char)*name;
    }
    return code >= GLFW_KEY_A && code <= GLFW_KEY_Z ? (unsigned)code : 0;
}

static void on_key(GLFWwindow *handle, int code, int scancode, int action, int modifiers)
{
    queue(handle, (cg_event){handle_key, code, scancode, action, modifiers,
                             .letter = letter_of(code, scancode)});
}

static void on_character(GLFWwindow *handle, unsigned character)
{
    queue(handle, (cg_event){handle_character, .letter = character});
}

static void on_focus(GLFWwindow *handle, int focused)
{
    queue(handle, (cg_event){handle_focus, .action = focused});
}

static void on_cursor(GLFWwindow *handle, double x, double y)
{
    queue(handle, (cg_event){handle_cursor, .x = x, .y = y});
}

static void on_enter(GLFWwindow *handle, int entered)
{
    queue(handle, (cg_event){handle_enter, .action = entered});
}

static void on_button(GLFWwindow *handle, int button, int action, int modifiers)
{
    if (button == GLFW_MOUSE_BUTTON_LEFT || button == GLFW_MOUSE_BUTTON_RIGHT ||
        button == GLFW_MOUSE_BUTTON_MIDDLE) {
        queue(handle, (cg_event){handle_button, button, .action = action, .modifiers = modifiers});
    } else if ((button == GLFW_MOUSE_BUTTON_4 || button == GLFW_MOUSE_BUTTON_5) &&
               action == GLFW_PRESS) {
        queue(handle, (cg_event){handle_side_button, .code = button});
    }
}

static void on_scroll(GLFWwindow *handle, double sideways, double notches)
{
    queue(handle, (cg_event){handle_scroll, .x = sideways, .y = notches});
}

static void on_damage(GLFWwindow *handle)
{
    input_of(handle)->explorer->needs_drawing = true;
}

static void on_scale(GLFWwindow *handle, float x, float y)
{
    (void)x;
    (void)y;
    on_damage(handle);
}

static void on_drop(GLFWwindow *handle, int count, const char **paths)
{
    cg_documents_drop(&space_of(input_of(handle))->files->documents, count, paths);
}

static void on_close(GLFWwindow *handle)
{
    on_damage(handle);
    input_of(handle)->explorer->quitting = true;
}

void cg_input_connect(cg_input *input, cg_window *window, cg_panel *panel)
{
    GLFWwindow *handle = window->handle;
    *input = (cg_input){.explorer = panel->space.explorer, .panel = panel};
    glfwSetWindowUserPointer(handle, input);
    glfwSetKeyCallback(handle, on_key);
    glfwSetCharCallback(handle, on_character);
    glfwSetWindowFocusCallback(handle, on_focus);
    glfwSetCursorPosCallback(handle, on_cursor);
    glfwSetCursorEnterCallback(handle, on_enter);
    glfwSetMouseButtonCallback(handle, on_button);
    glfwSetScrollCallback(handle, on_scroll);
    glfwSetWindowRefreshCallback(handle, on_damage);
    glfwSetWindowContentScaleCallback(handle, on_scale);
    glfwSetDropCallback(handle, on_drop);
    glfwSetWindowCloseCallback(handle, on_close);
}

void cg_input_disconnect(cg_window *window)
{
    GLFWwindow *handle = window->handle;
    glfwSetKeyCallback(handle, NULL);
    glfwSetCharCallback(handle, NULL);
    glfwSetWindowFocusCallback(handle, NULL);
    glfwSetCursorPosCallback(handle, NULL);
    glfwSetCursorEnterCallback(handle, NULL);
    glfwSetMouseButtonCallback(handle, NULL);
    glfwSetScrollCallback(handle, NULL);
    glfwSetWindowRefreshCallback(handle, NULL);
    glfwSetWindowContentScaleCallback(handle, NULL);
    glfwSetDropCallback(handle, NULL);
    glfwSetWindowCloseCallback(handle, NULL);
}

void cg_input_free(cg_input *input)
{
    if (input->explorer) { /* a window that replaces this one will not hear the releases */
        cg_keyboard_release_all(&input->keyboard, input->explorer);
    }
    free(input->events);
}

void cg_input_locate_cursor(cg_window *window)
{
    double x = 0;
    double y = 0;
    glfwGetCursorPos(window->handle, &x, &y);
    if (input_of(window->handle)->holder == CG_HELD_BY_NONE) {
        on_cursor(window->handle, x, y);
    }
}
