#include "viewer/input.h"

#include <cglm/vec2.h>

#define CLICK_SLIP 4 /* window units */

static cg_input *input_of(GLFWwindow *handle)
{
    return glfwGetWindowUserPointer(handle);
}

static cg_navigation *navigation_of(GLFWwindow *handle)
{
    return &input_of(handle)->explorer->navigation;
}

static void on_key(GLFWwindow *handle, int code, int scancode, int action, int modifiers)
{
    (void)modifiers;
    cg_input *input = input_of(handle);
    cg_keyboard_key(&input->keyboard, input->explorer, code, scancode, action);
}

static void on_character(GLFWwindow *handle, unsigned character)
{
    cg_input *input = input_of(handle);
    cg_keyboard_character(&input->keyboard, input->explorer, character);
}

static void on_focus(GLFWwindow *handle, int focused)
{
    cg_input *input = input_of(handle);
    if (!focused) {
        cg_keyboard_release_all(&input->keyboard, input->explorer);
    }
}

static void on_cursor(GLFWwindow *handle, double x, double y)
{
    cg_navigation_point(navigation_of(handle), x, y);
}

static void on_enter(GLFWwindow *handle, int entered)
{
    navigation_of(handle)->cursor_away = !entered;
}

static bool contains(cg_ui_box box, const vec2 point)
{
    return point[0] >= box.x && point[0] < box.x + box.width && point[1] >= box.y &&
           point[1] < box.y + box.height;
}

static void on_button(GLFWwindow *handle, int button, int action, int modifiers)
{
    (void)modifiers;
    if (button != GLFW_MOUSE_BUTTON_LEFT) {
        return;
    }
    cg_input *input = input_of(handle);
    cg_navigation *navigation = navigation_of(handle);
    /* A drag may start on the message too: it is a click if it ends where it began. */
    bool pressed = action == GLFW_PRESS;
    bool clicked = !pressed && navigation->dragging &&
                   glm_vec2_distance(input->pressed_at, navigation->cursor) <= CLICK_SLIP;
    glm_vec2_copy(navigation->cursor, input->pressed_at);
    cg_navigation_grab(navigation, pressed);
    if (clicked && contains(input->way_out, navigation->cursor)) {
        cg_explorer_fly_to_nearest(input->explorer);
    }
}

static void on_scroll(GLFWwindow *handle, double sideways, double notches)
{
    (void)sideways;
    cg_navigation_scroll(navigation_of(handle), notches);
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

static void on_close(GLFWwindow *handle)
{
    input_of(handle)->explorer->quitting = true;
}

void cg_input_connect(cg_input *input, cg_window *window, cg_explorer *explorer)
{
    *input = (cg_input){.explorer = explorer};
    GLFWwindow *handle = window->handle;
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
    glfwSetWindowCloseCallback(handle, on_close);
}

void cg_input_locate_cursor(cg_window *window)
{
    double x = 0;
    double y = 0;
    glfwGetCursorPos(window->handle, &x, &y);
    if (!navigation_of(window->handle)->dragging) {
        on_cursor(window->handle, x, y);
    }
}
