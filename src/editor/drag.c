#include "editor/drag.h"

#include "editor/affine/pins.h"

#define CLICK_SLACK 3.0F  /* points */
#define DEEPEST_LOG10 3.0 /* a float still places the frame's corners to within a point */

bool cg_drag_reaches_maps(cg_box frame, const cg_canvas *canvas)
{
    return log10(cg_box_size(frame)) - cg_view_span_log10(&canvas->view) < DEEPEST_LOG10;
}

cg_grip cg_drag_target(const cg_scene *scene, int selected, cg_framing framing,
                       const cg_canvas *canvas, vec2s place)
{
    if (cg_scene_has_pins(scene)) {
        return (cg_grip){cg_pins_hit(scene, canvas, place), CG_HANDLE_MOVE};
    }
    return cg_drag_reaches_maps(framing.box, canvas)
               ? cg_handles_hit(scene, selected, framing, canvas, place)
               : (cg_grip){-1, CG_HANDLE_MOVE};
}

static cg_affine copy_to_frame(const cg_affine *map, cg_box frame, const cg_canvas *canvas)
{
    cg_outline whole = cg_outline_of(map, frame, canvas);
    cg_outline copy = cg_outline_in_reach(&whole, canvas);
    double size = glms_vec2_norm(copy.right) + glms_vec2_norm(copy.up);
    double growth = size > 0 ? (glms_vec2_norm(whole.right) + glms_vec2_norm(whole.up)) / size : 1;
    cg_vector from = cg_canvas_world(canvas, copy.middle);
    cg_vector to = cg_canvas_world(canvas, whole.middle);
    return (cg_affine){growth, 0, 0, growth, to.x - growth * from.x, to.y - growth * from.y};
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
    } else {
        cg_affine map = cg_frames_get(scene, grip.map, framing);
        drag->to_frame =
            grip.handle == CG_HANDLE_MOVE ? CG_IDENTITY : copy_to_frame(&map, framing.box, canvas);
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
    map = cg_handles_drag(&map, drag->framing.box, drag->grip.handle,
                          cg_affine_apply(&drag->to_frame, drag->from),
                          cg_affine_apply(&drag->to_frame, cg_canvas_world(canvas, place)));
    return cg_frames_set(drag->origin, held, drag->framing, &map, cg_canvas_step_log10(canvas));
}

void cg_drag_end(cg_drag *drag)
{
    cg_scene_destroy(drag->origin);
    *drag = (cg_drag){0};
}
