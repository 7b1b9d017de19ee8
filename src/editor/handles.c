#include "editor/handles.h"

/* In points. */
#define HANDLE_REACH 10.0F
#define EDGE_REACH 5.0F
#define SHORTEST_ARM 20.0F
#define TURN_STALK 26.0F
#define HANDLE_MARGIN 10.0F
#define MIDDLE_MARGIN 72.0F /* room for the handles of the smallest outline */

#define NARROWEST_SINE 0.3F /* of the angle between the arms that carry the handles */

cg_outline cg_outline_of(const cg_affine *map, cg_box frame, const cg_canvas *canvas)
{
    cg_vector middle = cg_box_middle(frame);
    vec2s at = cg_canvas_place(canvas, cg_affine_apply(map, middle));
    vec2s right = cg_canvas_place(canvas, cg_affine_apply(map, (cg_vector){frame.right, middle.y}));
    vec2s top = cg_canvas_place(canvas, cg_affine_apply(map, (cg_vector){middle.x, frame.top}));
    return (cg_outline){at, glms_vec2_sub(right, at), glms_vec2_sub(top, at)};
}

vec2s cg_outline_at(const cg_outline *outline, float x, float y)
{
    return glms_vec2_muladds(outline->up, y, glms_vec2_muladds(outline->right, x, outline->middle));
}

static vec2s lengthened(vec2s arm, vec2s otherwise)
{
    float length = glms_vec2_norm(arm);
    return glms_vec2_scale_as(length > 0.5F ? arm : otherwise, fmaxf(length, SHORTEST_ARM));
}

static cg_outline opened_out(const cg_outline *outline)
{
    vec2s right = lengthened(outline->right, (vec2s){{1, 0}});
    vec2s up = lengthened(outline->up, (vec2s){{right.y, -right.x}});
    vec2s across = glms_vec2_normalize((vec2s){{-up.y, up.x}});
    right = lengthened(outline->right, across);
    float aside = glms_vec2_dot(right, across);
    if (fabsf(aside) < SHORTEST_ARM && fabsf(aside) < NARROWEST_SINE * glms_vec2_norm(right)) {
        right = glms_vec2_muladds(across, copysignf(SHORTEST_ARM, aside) - aside, right);
    }
    return (cg_outline){outline->middle, right, up};
}

vec2s cg_outline_handle(const cg_outline *outline, cg_handle handle)
{
    cg_outline open = opened_out(outline);
    float height = glms_vec2_norm(open.up);
    switch (handle) {
    case CG_HANDLE_TURN: /* inside if there is room, as a tall frame may reach the window's edge */
        return cg_outline_at(&open, 0,
                             1 + (height > 3 * TURN_STALK ? -1 : 1) * TURN_STALK / height);
    case CG_HANDLE_SCALE:
        return cg_outline_at(&open, 1, 1);
    case CG_HANDLE_RIGHT:
        return cg_outline_at(&open, 1, 0);
    case CG_HANDLE_TOP:
        return cg_outline_at(&open, 0, 1);
    default:
        return open.middle;
    }
}

static vec2s within(vec2s place, const cg_canvas *canvas, float margin)
{
    return (vec2s){{glm_clamp(place.x, canvas->covered + margin, canvas->width - margin),
                    glm_clamp(place.y, margin, canvas->height - margin)}};
}

static bool is_in_reach(const cg_outline *outline, const cg_canvas *canvas)
{
    for (cg_handle handle = 0; handle < CG_HANDLE_COUNT; handle++) {
        vec2s place = cg_outline_handle(outline, handle);
        if (!glms_vec2_eqv(place, within(place, canvas, HANDLE_MARGIN))) {
            return false;
        }
    }
    return true;
}

cg_outline cg_outline_in_reach(const cg_outline *outline, const cg_canvas *canvas)
{
    if (is_in_reach(outline, canvas)) {
        return *outline;
    }
    cg_outline held = *outline;
    held.middle = within(outline->middle, canvas, MIDDLE_MARGIN);
    float longest = fmaxf(glms_vec2_norm(held.right), glms_vec2_norm(held.up));
    while (isfinite(longest) && longest > SHORTEST_ARM / 2 && !is_in_reach(&held, canvas)) {
        float factor = fminf(0.98F, (canvas->width + canvas->height) / longest);
        held.right = glms_vec2_scale(held.right, factor);
        held.up = glms_vec2_scale(held.up, factor);
        longest *= factor;
    }
    return held;
}

static float distance_to_segment(vec2s place, vec2s from, vec2s to)
{
    vec2s way = glms_vec2_sub(to, from);
    float length2 = glms_vec2_norm2(way);
    float share = length2 > 0 ? glms_vec2_dot(glms_vec2_sub(place, from), way) / length2 : 0;
    return glms_vec2_distance(place, glms_vec2_muladds(way, glm_clamp_zo(share), from));
}

static bool is_on_edge(const cg_outline *outline, vec2s place)
{
    static const float signs[] = {-1, -1, 1, 1, -1, -1};
    for (int i = 0; i < 4; i++) {
        if (distance_to_segment(place, cg_outline_at(outline, signs[i + 1], signs[i]),
                                cg_outline_at(outline, signs[i + 2], signs[i + 1])) <= EDGE_REACH) {
            return true;
        }
    }
    return false;
}

static float quarter_area(const cg_outline *outline)
{
    return fabsf(glms_vec2_cross(outline->right, outline->up));
}

static bool is_inside(const cg_outline *outline, vec2s place)
{
    vec2s way = glms_vec2_sub(place, outline->middle);
    return fabsf(glms_vec2_cross(way, outline->up)) < quarter_area(outline) &&
           fabsf(glms_vec2_cross(way, outline->right)) < quarter_area(outline);
}

static cg_handle nearest_handle(const cg_outline *outline, vec2s place)
{
    cg_handle nearest = CG_HANDLE_COUNT;
    float least = HANDLE_REACH;
    for (cg_handle handle = 0; handle < CG_HANDLE_COUNT; handle++) {
        float distance = glms_vec2_distance(cg_outline_handle(outline, handle), place);
        if (distance < least) {
            least = distance;
            nearest = handle;
        }
    }
    return nearest;
}

cg_grip cg_handles_hit(const cg_scene *scene, int selected, cg_framing framing,
                       const cg_canvas *canvas, vec2s place)
{
    int by_middle = -1;
    int by_body = -1;
    float least_distance = HANDLE_REACH;
    float least_area = INFINITY;
    for (int i = 0; i < cg_frames_count(scene); i++) {
        cg_affine map = cg_frames_get(scene, i, framing);
        cg_outline outline = cg_outline_of(&map, framing.box, canvas);
        cg_outline held = cg_outline_in_reach(&outline, canvas);
        cg_handle handle = i == selected ? nearest_handle(&held, place) : CG_HANDLE_COUNT;
        if (handle != CG_HANDLE_COUNT) {
            return (cg_grip){i, handle};
        }
        float distance = glms_vec2_distance(held.middle, place);
        if (distance < least_distance) {
            least_distance = distance;
            by_middle = i;
        }
        /* Of maps with one outline, the selected one stays in hand. */
        float area = quarter_area(&outline) * (i == selected ? 0.99F : 1);
        bool has_body = 4 * area < canvas->width * canvas->height;
        if (area < least_area &&
            (is_on_edge(&outline, place) || (has_body && is_inside(&outline, place)))) {
            least_area = area;
            by_body = i;
        }
    }
    return (cg_grip){by_middle >= 0 ? by_middle : by_body, CG_HANDLE_MOVE};
}

static cg_vector between(cg_vector from, cg_vector to)
{
    return (cg_vector){to.x - from.x, to.y - from.y};
}

/* Follows the map by the similarity z -> pivot + (real + i imaginary) (z - pivot). */
static cg_affine about(const cg_affine *map, cg_vector pivot, double real, double imaginary)
{
    cg_affine similarity = {.a = real, .b = -imaginary, .c = imaginary, .d = real};
    cg_vector shift = between(cg_affine_apply(&similarity, pivot), pivot);
    similarity.e = shift.x;
    similarity.f = shift.y;
    return cg_affine_compose(&similarity, map);
}

static cg_affine turned(const cg_affine *map, cg_box frame, cg_vector from, cg_vector to)
{
    cg_vector pivot = cg_affine_apply(map, cg_box_middle(frame));
    cg_vector u = between(pivot, from);
    cg_vector v = between(pivot, to);
    double angle = atan2(u.x * v.y - u.y * v.x, u.x * v.x + u.y * v.y);
    return about(map, pivot, cos(angle), sin(angle));
}

static cg_affine scaled(const cg_affine *map, cg_box frame, cg_vector from, cg_vector to)
{
    cg_vector pivot = cg_affine_apply(map, (cg_vector){frame.left, frame.bottom});
    cg_vector u = between(pivot, from);
    cg_vector v = between(pivot, to);
    double length2 = u.x * u.x + u.y * u.y;
    return length2 > 0 ? about(map, pivot, (u.x * v.x + u.y * v.y) / length2, 0) : *map;
}

cg_affine cg_handles_drag(const cg_affine *map, cg_box frame, cg_handle handle, cg_vector from,
                          cg_vector to)
{
    if (handle == CG_HANDLE_TURN) {
        return turned(map, frame, from, to);
    }
    if (handle == CG_HANDLE_SCALE) {
        return scaled(map, frame, from, to);
    }
    /* The image of (x, y) follows the drag by the share per_x x + per_y y + base. */
    double per_x = handle == CG_HANDLE_RIGHT ? 1 / (frame.right - frame.left) : 0;
    double per_y = handle == CG_HANDLE_TOP ? 1 / (frame.top - frame.bottom) : 0;
    double base = handle == CG_HANDLE_MOVE ? 1 : -per_x * frame.left - per_y * frame.bottom;
    cg_vector way = between(from, to);
    return (cg_affine){map->a + way.x * per_x, map->b + way.x * per_y, map->c + way.y * per_x,
                       map->d + way.y * per_y, map->e + way.x * base,  map->f + way.y * base};
}
