/* Over a picture of data, whichever tab is open: the pins' names, and the k-mer at the pointer. */
#include "base/memory.h"
#include "kinds/data/system.h"
#include "viewer/panel/data/columns.h"
#include "viewer/panel/data/word_probe.h"
#include "viewer/panel/section/section.h"

#include <stdlib.h>

#define BADGE_RADIUS 12.0F
#define BADGE_DISTANCE 19.0F
#define PADDING 8.0F
#define POINTER_GAP 18.0F
#define SHADOW 0x000000C0U
enum {
    MOST_NAMED_PINS = 32
};

typedef struct {
    cg_word_probe probe;
    bool awaits_count; /* it was drawn without one */
} data_overlay;

static void *create(cg_workspace *space)
{
    return cg_copy(&(data_overlay){.probe.wake = space->wake}, 1, sizeof(data_overlay));
}

static void destroy(void *state)
{
    cg_word_probe_free(&((data_overlay *)state)->probe);
    free(state);
}

static void draw_pin_names(const cg_workspace *space, const cg_dataset *data)
{
    const cg_ui *ui = space->ui;
    for (int pin = 0; pin < data->pin_count && data->pin_count <= MOST_NAMED_PINS; pin++) {
        cg_vector place = data->pins[pin];
        cg_vector way =
            cg_view_way_on_screen(&space->explorer->navigation.view,
                                  (cg_vector){place.x - data->start.x, place.y - data->start.y});
        double outward = atan2(way.y, way.x);
        cg_ui_point at = cg_workspace_to_screen(space, place.x, place.y);
        at.x += BADGE_DISTANCE * (float)cos(outward);
        at.y -= BADGE_DISTANCE * (float)sin(outward);
        char name[4];
        cg_dataset_pin_name(data, pin, name);
        cg_ui_circle(ui, at, BADGE_RADIUS, CG_UI_PLATE);
        cg_ui_ring(ui, at, BADGE_RADIUS, 1, CG_UI_DIM);
        cg_ui_centred_text(ui, CG_FONT_BODY, at, CG_UI_BRIGHT, name);
    }
}

static void outline_cell(const cg_workspace *space, const cg_word_probe *probe)
{
    double side = ldexp(1, -probe->k);
    double left = probe->cell.column * side;
    double top = 1 - probe->cell.row * side;
    const cg_ui_point corners[] = {cg_workspace_to_screen(space, left, top),
                                   cg_workspace_to_screen(space, left + side, top),
                                   cg_workspace_to_screen(space, left + side, top - side),
                                   cg_workspace_to_screen(space, left, top - side)};
    cg_ui_outline(space->ui, corners, 4, 3.5F, SHADOW);
    cg_ui_outline(space->ui, corners, 4, 1.5F, CG_UI_BRIGHT);
}

/* Beside the pointer, on whichever side has room. */
static void draw_label(const cg_workspace *space, const char *name, const char *count)
{
    const cg_ui *ui = space->ui;
    cg_ui_point upper = cg_ui_measure(ui, CG_FONT_BODY, name, 0);
    cg_ui_point lower = cg_ui_measure(ui, CG_FONT_SMALL, count, 0);
    cg_ui_box box = {space->pointer.x + POINTER_GAP, space->pointer.y + POINTER_GAP,
                     fmaxf(upper.x, lower.x) + 2 * PADDING, upper.y + lower.y + 2 * PADDING};
    if (box.x + box.width > space->size.x) {
        box.x = fmaxf(space->pointer.x - POINTER_GAP - box.width, 0);
    }
    if (box.y + box.height > space->size.y) {
        box.y = space->pointer.y - POINTER_GAP - box.height;
    }
    cg_ui_rectangle(ui, box, CG_UI_RADIUS, CG_UI_PLATE, CG_UI_RIM);
    cg_ui_point at = {box.x + PADDING, box.y + PADDING};
    cg_ui_text(ui, CG_FONT_BODY, at, CG_UI_BRIGHT, name, 0);
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){at.x, at.y + upper.y}, CG_UI_MUTED, count, 0);
}

static void draw_overlay(void *state, cg_workspace *space)
{
    data_overlay *overlay = state;
    cg_dataset *data = cg_data_system_dataset(space->explorer->system);
    cg_word_probe *probe = &overlay->probe;
    overlay->awaits_count = false;
    draw_pin_names(space, data);
    double x = 0;
    double y = 0;
    cg_workspace_to_world(space, space->pointer, &x, &y);
    int k = cg_word_length_for(data, 1 / cg_workspace_point_length(space));
    if (!space->pointing || !cg_word_probe_aim(probe, data, k, x, y)) {
        return;
    }
    overlay->awaits_count = !probe->counted;
    cg_text count = {0};
    if (overlay->awaits_count) {
        cg_text_append(&count, "counting");
    } else {
        cg_text_append_count(&count, probe->count);
        cg_text_append(&count, probe->count == 1 ? " time" : " times");
    }
    outline_cell(space, probe);
    draw_label(space, probe->name, count.chars);
    free(count.chars);
}

static bool has_news(void *state, cg_workspace *space)
{
    (void)space;
    const data_overlay *overlay = state;
    return overlay->awaits_count && overlay->probe.counted;
}

static void draw_stand_in(void *state, cg_workspace *space)
{
    (void)state;
    cg_ui_paragraph(space->ui, CG_FONT_BODY, CG_UI_BRIGHT, "Data plays this game");
    cg_ui_paragraph(space->ui, CG_FONT_SMALL, CG_UI_MUTED, space->explorer->system->summary);
    cg_column_menu_draw(space);
    cg_ui_note(space->ui, "This tab is for games of chance; the Gallery has some.");
}

const cg_section cg_data_section = {.create = create,
                                    .destroy = destroy,
                                    .update = has_news,
                                    .draw = draw_stand_in,
                                    .overlay = draw_overlay};
