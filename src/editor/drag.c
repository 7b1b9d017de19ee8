#include "editor/drag.h"

#include "editor/affine/pins.h"

#define CLICK_SLACK 3.0F  /* points */
#define DEEPEST_LOG10 3.0 /* a float still places the frame's corners to within a point */

bool cg_drag_reaches_maps(cg_box frame, const cg_canvas *canvas)
{
    return log10(cg_box_size(frame)) - cg_view_span_log10(&canvas->view) < DEEPEST_LOG10;
}

cg_grip cg_drag_target(const cg_scene *scene, int selected, cg_framing framing, const cg_canvas *canvas,
                       vec2s place)
{
    if (cg_scene_has_pins(scene)) {
        return (cg_grip){cg_pins_hit(scene, canvas, place), CG_HANDLE_MOVE};
    }
    return cg_drag_reaches_maps(framing.box, canvas)
               ? cg_handles_hit(scene, selected, framing, canvas, place)
               : (cg_grip){-1, CG_HANDLE_MOVE};
}

void cg_drag_begin(cg_drag *drag, const cg_scene *scene, cg_grip grip, cg_framing framing,
                   const cg_canvas *canvas, vec2s place)
{
    cg_drag_end(drag);
    *drag = (cg_drag){.origin = cg_scene_clone(scene),
                      .framing = framing,
                      .grip = grip,
                      .pressed = place,
                      .from = cg_canvas_world(canvas, place)};
    if (cg_scene_has_pins(scene)) {
        drag->pin_from_pointer = glms_vec2_sub(cg_pins_place(scene, grip.map, canvas), place);
    }
}

cg_scene *cg_drag_to(cg_drag *drag, const cg_canvas *canvas, vec2s place)
{
    drag->moved |= glms_vec2_distance(place, drag->pressed) > CLICK_SLACK;
    if (!drag->moved) {
        return NULL;
    }
    int held = drag->grip.map;
    if (cg_scene_has_pins(drag->origin)) {
        return cg_pins_move(drag->origin, held, canvas,
                            glms_vec2_add(place, drag->pin_from_pointer));
    }
    if (!cg_drag_reaches_maps(drag->framing.box, canvas)) {
        return NULL;
    }
    cg_affine map = cg_frames_get(drag->origin, held, drag->framing);
    map = cg_handles_drag(&map, drag->framing.box, drag->grip.handle, drag->from,
                          cg_canvas_world(canvas, place));
    return cg_frames_set(drag->origin, held, drag->framing, &map, cg_canvas_step_log10(canvas));
}

void cg_drag_end(cg_drag *drag)
{
    cg_scene_destroy(drag->origin);
    *drag = (cg_drag){0};
}
