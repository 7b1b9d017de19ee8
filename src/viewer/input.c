#include "viewer/input.h"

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

static void on_button(GLFWwindow *handle, int button, int action, int modifiers)
{
    (void)modifiers;
    if (button == GLFW_MOUSE_BUTTON_LEFT) {
        cg_navigation_grab(navigation_of(handle), action == GLFW_PRESS);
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
    glfwSetMouseButtonCallback(handle, on_button);
    glfwSetScrollCallback(handle, on_scroll);
    glfwSetWindowRefreshCallback(handle, on_damage);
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
