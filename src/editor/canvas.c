#include "editor/canvas.h"

#define FARTHEST 1e12 /* view heights */

static vec2s place_of_offset(const cg_canvas *canvas, double x, double y)
{
    x = fmax(-FARTHEST, fmin(x, FARTHEST));
    y = fmax(-FARTHEST, fmin(y, FARTHEST));
    return (vec2s){
        {(float)(canvas->width / 2 + x * canvas->height), (float)((0.5 - y) * canvas->height)}};
}

static cg_vector offset_of_place(const cg_canvas *canvas, vec2s place)
{
    double height = canvas->height;
    return (cg_vector){(place.x - canvas->width / 2.0) / height, 0.5 - place.y / height};
}

vec2s cg_canvas_place_of_real(const cg_canvas *canvas, const cg_real *x, const cg_real *y)
{
    cg_vector offset;
    cg_view_offset_of(&canvas->view, x, y, &offset.x, &offset.y);
    return place_of_offset(canvas, offset.x, offset.y);
}

void cg_canvas_real_at(const cg_canvas *canvas, vec2s place, cg_real *x, cg_real *y)
{
    cg_vector offset = offset_of_place(canvas, place);
    cg_view_point_at(&canvas->view, offset.x, offset.y, x, y);
}

vec2s cg_canvas_place(const cg_canvas *canvas, cg_vector world)
{
    double span = cg_real_to_double(&canvas->view.span);
    cg_vector offset = cg_view_way_on_screen(
        &canvas->view, (cg_vector){(world.x - cg_real_to_double(&canvas->view.x)) / span,
                                   (world.y - cg_real_to_double(&canvas->view.y)) / span});
    return place_of_offset(canvas, offset.x, offset.y);
}

cg_vector cg_canvas_world(const cg_canvas *canvas, vec2s place)
{
    double span = cg_real_to_double(&canvas->view.span);
    cg_vector offset = cg_view_way_in_world(&canvas->view, offset_of_place(canvas, place));
    return (cg_vector){cg_real_to_double(&canvas->view.x) + offset.x * span,
                       cg_real_to_double(&canvas->view.y) + offset.y * span};
}

double cg_canvas_step_log10(const cg_canvas *canvas)
{
    return cg_view_span_log10(&canvas->view) - log10((double)canvas->height);
}
