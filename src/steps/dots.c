#include "steps/dots.h"

#include "formats/png_file.h"
#include "tone/ramp.h"

#include <float.h>

static const double label_offset = 23;   /* points */
static const double label_margin = 0.05; /* view heights */

cg_lens cg_dots_lens_of(const cg_view *view, int width, int height)
{
    return (cg_lens){{cg_real_to_double(&view->x), cg_real_to_double(&view->y)},
                     fmax(cg_real_to_double(&view->span) / height, 1e-200),
                     width,
                     height,
                     *view};
}

cg_vector cg_lens_place(const cg_lens *lens, cg_vector world)
{
    cg_vector way = cg_view_way_on_screen(
        &lens->view, (cg_vector){world.x - lens->middle.x, world.y - lens->middle.y});
    return (cg_vector){lens->width / 2.0 + way.x / lens->pixel,
                       lens->height / 2.0 - way.y / lens->pixel};
}

bool cg_lens_is_sharp(const cg_lens *lens, const cg_board *board)
{
    cg_vector middle = cg_box_middle(board->box);
    return lens->pixel > 4 * DBL_EPSILON * (hypot(middle.x, middle.y) + cg_box_size(board->box));
}

/* These two boxes are along the axes of the screen. */
static cg_box box_of(const cg_view *view, double aspect)
{
    cg_vector middle = cg_view_way_on_screen(
        view, (cg_vector){cg_real_to_double(&view->x), cg_real_to_double(&view->y)});
    double span = cg_real_to_double(&view->span);
    return (cg_box){middle.x - span * aspect / 2, middle.y - span / 2, middle.x + span * aspect / 2,
                    middle.y + span / 2};
}

static cg_view view_of(const cg_view *view, cg_box box, double span)
{
    cg_view wider = *view;
    cg_vector middle = cg_view_way_in_world(view, cg_box_middle(box));
    cg_real_from_double(&wider.x, middle.x, 15);
    cg_real_from_double(&wider.y, middle.y, 15);
    cg_real_from_double(&wider.span, span, 5);
    return wider;
}

cg_view cg_view_with_pins(const cg_view *view, const cg_board *board, const cg_vector *start,
                          double aspect)
{
    double span = cg_real_to_double(&view->span);
    cg_box old = box_of(view, aspect);
    double margin = 0.8 * label_margin * span; /* a fitted view has a little more */
    cg_box box = start ? cg_box_with(old, cg_view_way_on_screen(view, *start), margin) : old;
    for (int i = 0; board->has_pins && i < board->count; i++) {
        box = cg_box_with(box, cg_view_way_on_screen(view, board->anchors[i]), margin);
    }
    double needed = fmax(box.top - box.bottom, (box.right - box.left) / aspect);
    return needed > span * (1 + 1e-9) ? view_of(view, box, needed * (1 + label_margin)) : *view;
}

/* A map that does not shrink may leave a far point in place, which need not be seen. */
static cg_vector anchor_to_show(const cg_board *board, int map)
{
    cg_vector at = board->anchors[map];
    cg_box box = board->box;
    return board->has_pins ? at
                           : (cg_vector){fmin(fmax(at.x, box.left), box.right),
                                         fmin(fmax(at.y, box.bottom), box.top)};
}

cg_view cg_view_with_room_at_pins(const cg_view *view, const cg_board *board, double aspect,
                                  cg_vector room)
{
    room = (cg_vector){fmin(room.x, aspect / 3), fmin(room.y, 1.0 / 3)};
    double span = cg_real_to_double(&view->span);
    cg_box seen = box_of(view, aspect);
    cg_box all = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    bool has_room = true;
    for (int i = 0; i < board->count; i++) {
        cg_vector pin = cg_view_way_on_screen(view, anchor_to_show(board, i));
        has_room &= fmin(pin.x - seen.left, seen.right - pin.x) >= room.x * span &&
                    fmin(pin.y - seen.bottom, seen.top - pin.y) >= room.y * span;
        all = cg_box_with(all, pin, 0);
    }
    bool within_pins = board->has_pins && board->maps[0].a >= 0; /* no jump overshoots */
    for (int i = 0; i < 4 && !within_pins; i++) {
        cg_box box = board->box;
        cg_vector corner = {i & 1 ? box.left : box.right, i & 2 ? box.top : box.bottom};
        all = cg_box_with(all, cg_view_way_on_screen(view, corner), 0);
    }
    double needed = fmax((all.top - all.bottom) / (1 - 2 * room.y),
                         (all.right - all.left) / (aspect - 2 * room.x));
    /* The little more outlasts the rounding of the span. */
    return has_room ? *view : view_of(view, all, fmax(needed * 1.001, span));
}

static cg_color ramp_color(const cg_ramp *ramp, double place)
{
    uint32_t entry = ramp->entries[(int)(place * (CG_RAMP_SIZE - 1))];
    return (cg_color){(uint8_t)(cg_ramp_channel(entry, 0) / 4),
                      (uint8_t)(cg_ramp_channel(entry, 1) / 4),
                      (uint8_t)(cg_ramp_channel(entry, 2) / 4)};
}

void cg_inks_init(cg_inks *inks, const cg_look *look, int map_count)
{
    bool on_paper = cg_look_is_on_paper(look);
    *inks = (cg_inks){
        .background = cg_look_background(look),
        .plain = on_paper ? (cg_color){0, 0, 0} : (cg_color){255, 255, 255},
        .barred = on_paper ? (cg_color){165, 165, 170} : (cg_color){108, 110, 118},
    };
    cg_ramp ramp;
    cg_ramp_build(&ramp, look);
    /* A lone dot needs more contrast than a palette's faint end has. */
    double faintest = on_paper ? 0.5 : 0.4;
    if (look->coloring == CG_COLOR_BY_DENSITY) {
        faintest = on_paper ? 1 : 0.6;
    }
    for (int i = 0; i < map_count; i++) {
        double share = map_count > 1 ? (double)i / (map_count - 1) : 1;
        inks->picks[i] = ramp_color(&ramp, fmin(faintest + share * (1 - faintest), 1));
    }
    /* Early points are warm among cool dots, and cool among warm ones. */
    cg_color usual = ramp_color(&ramp, 0.7);
    if (usual.r > usual.g + 20) {
        inks->early = on_paper ? (cg_color){20, 90, 210} : (cg_color){110, 205, 255};
    } else {
        inks->early = on_paper ? (cg_color){200, 30, 30} : (cg_color){255, 130, 120};
    }
}

bool cg_dot_is_early(const cg_dot *dot, const cg_lens *lens)
{
    return dot->bound >= lens->pixel;
}

double cg_dot_radius_for(size_t count)
{
    double doublings = floor(log2(fmax((double)count / 64, 1)));
    return fmax(5 * pow(0.8, doublings), 0.5);
}

cg_vector cg_label_offset(const cg_board *board, const cg_view *view, int map)
{
    cg_vector anchor = board->anchors[map];
    cg_vector middle = cg_box_middle(board->box);
    cg_vector away =
        cg_view_way_on_screen(view, (cg_vector){anchor.x - middle.x, anchor.y - middle.y});
    away.y *= -0.15; /* mostly sideways, since a screen has the least room above and below */
    if (fabs(away.x) <= 0.05 * cg_box_size(board->box)) {
        away = (cg_vector){1, 0};
    }
    away.y = copysign(fmin(fabs(away.y), 0.4 * fabs(away.x)), away.y);
    double scale = label_offset / hypot(away.x, away.y);
    return (cg_vector){away.x * scale, away.y * scale};
}

size_t cg_dots_draw(cg_sheet *sheet, const cg_trail *trail, const cg_dot_style *style, size_t first,
                    size_t end)
{
    const cg_inks *inks = &style->inks;
    double ring = fmax(1.15 * style->radius, 3.5 * style->unit);
    size_t early = 0;
    for (size_t i = first; i < end; i++) {
        const cg_dot *dot = &trail->dots[i];
        cg_vector place = cg_lens_place(&style->lens, dot->at);
        if (cg_dot_is_early(dot, &style->lens)) {
            cg_sheet_ring(sheet, place, ring, 0.38 * ring, inks->early, inks->background);
            early++;
        } else {
            cg_sheet_disc(sheet, place, style->radius, inks->picks[dot->pick]);
        }
    }
    return early;
}

static void draw_label(const cg_pen *pen, cg_vector middle, int pin, bool lettered)
{
    const double capital_height = 0.6; /* of the font's */
    if (!lettered) {
        cg_pen_number(pen, middle, pin);
    } else if (fabs(middle.x) + fabs(middle.y) < 2.0 * (pen->sheet->width + pen->sheet->height)) {
        cg_vector baseline = {round(middle.x), round(middle.y + capital_height * pen->size / 2)};
        cg_pen_text(pen, baseline, 0.5, cg_map_label(pin, true).text);
    }
}

static void draw_marks(cg_sheet *sheet, const cg_trail *trail, const cg_dot_style *style)
{
    const cg_board *board = trail->board;
    const cg_inks *inks = &style->inks;
    double unit = style->unit;
    if (trail->start_given) {
        cg_vector place = cg_lens_place(&style->lens, trail->start);
        cg_sheet_ring(sheet, place, 8 * unit, 1.5 * unit, inks->early, inks->background);
        cg_sheet_disc(sheet, place, 3 * unit, inks->early);
    }
    for (int i = 0; board->has_pins && i < board->count; i++) {
        cg_vector place = cg_lens_place(&style->lens, board->anchors[i]);
        cg_sheet_ring(sheet, place, 7 * unit, 2 * unit, inks->plain, inks->background);
        cg_sheet_disc(sheet, place, 3 * unit, inks->picks[i]);
        cg_vector offset = cg_label_offset(board, &style->lens.view, i);
        cg_vector label = {place.x + offset.x * unit, place.y + offset.y * unit};
        draw_label(&(cg_pen){sheet, inks->plain, 22 * unit, false}, label, i, style->lettered);
    }
}

bool cg_dots_write_png(cg_output *output, const cg_scene *scene, const cg_trail *trail,
                       const cg_dot_style *style, cg_error *error)
{
    cg_sheet sheet = {0};
    if (!cg_sheet_clear(&sheet, style->lens.width, style->lens.height, style->inks.background,
                        error)) {
        return false;
    }
    cg_dots_draw(&sheet, trail, style, 0, trail->count);
    draw_marks(&sheet, trail, style);
    cg_png_header header = {sheet.width, sheet.height, 8, false, scene, &style->lens.view};
    bool done = cg_png_write(output, &header, sheet.rgb, error);
    cg_sheet_free(&sheet);
    return done;
}

uint64_t cg_dots_count(const cg_trail *trail, const cg_lens *lens, uint64_t *hits)
{
    uint64_t in_view = 0;
    for (size_t i = 0; i < trail->count; i++) {
        cg_vector place = cg_lens_place(lens, trail->dots[i].at);
        if (place.x >= 0 && place.x < lens->width && place.y >= 0 && place.y < lens->height) {
            in_view++;
            if (hits) {
                hits[(size_t)place.y * lens->width + (size_t)place.x]++;
            }
        }
    }
    return in_view;
}
