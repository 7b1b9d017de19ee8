#include "viewer/status/overlay.h"

#include <math.h>

/* Light text on a dark plate with a faint rim reads on any picture. */
#define PLATE 0x15171DF0U

#define MARGIN 12.0F
#define PADDING 13.0F
#define PILL_HEIGHT 24.0F
#define PILL_MARGIN 6.0F /* it stays below a fitted picture */
#define WIDEST_TOAST 560.0F

/* Where a line of text goes on. With `measuring` it advances, but draws nothing. */
typedef struct {
    const cg_ui *ui;
    cg_ui_point at;
    bool measuring;
} pen;

typedef void line_writer(pen *line, const cg_captions *captions);

static void write_text(pen *line, cg_font font, cg_ui_color color, const char *text)
{
    if (!line->measuring) {
        cg_ui_text(line->ui, font, line->at, color, text, 0);
    }
    line->at.x += cg_ui_measure(line->ui, font, text, 0).x;
}

static void write_figure(pen *line, cg_ui_color color, const cg_figure *figure)
{
    const float rise = 3;
    write_text(line, CG_FONT_BODY, color, figure->base);
    line->at.y -= rise;
    write_text(line, CG_FONT_SMALL, color, figure->exponent);
    line->at.y += rise;
}

static void write_remark(pen *line, cg_ui_color color, const char *text)
{
    if (*text) {
        write_text(line, CG_FONT_BODY, CG_UI_MUTED, " · ");
        write_text(line, CG_FONT_BODY, color, text);
    }
}

static void write_zoom(pen *line, const cg_captions *captions)
{
    float start = line->at.x;
    write_figure(line, CG_UI_BRIGHT, &captions->zoom);
    if (!*captions->zoom.exponent) {
        write_text(line, CG_FONT_BODY, CG_UI_BRIGHT, "×");
        return;
    }
    /* Digits differ in width, and the pill must not tremble during a dive. */
    cg_figure widest = captions->zoom;
    snprintf(widest.base, sizeof widest.base, "0.0×10");
    pen ruler = {line->ui, {start, 0}, true};
    write_figure(&ruler, CG_UI_BRIGHT, &widest);
    line->at.x = ruler.at.x;
}

static void write_depth(pen *line, const cg_captions *captions)
{
    write_zoom(line, captions);
    write_remark(line, CG_UI_ACCENT, captions->activity);
    write_remark(line, CG_UI_CAUTION, captions->caveat);
}

static void write_status(pen *line, const cg_captions *captions)
{
    write_text(line, CG_FONT_BODY, CG_UI_MUTED, captions->name);
    write_text(line, CG_FONT_BODY, CG_UI_MUTED, " · ");
    write_depth(line, captions);
}

static void write_full_status(pen *line, const cg_captions *captions)
{
    write_status(line, captions);
    line->at.x += PADDING;
    line->at.y += 1;
    write_text(line, CG_FONT_SMALL, 0x9AA2B1FFU, captions->work);
}

static void write_heading(pen *line, const cg_captions *captions)
{
    write_text(line, CG_FONT_HEADING, CG_UI_BRIGHT, captions->lost);
}

static void write_distance(pen *line, const cg_captions *captions)
{
    write_text(line, CG_FONT_BODY, CG_UI_MUTED, "Nearest structure: ");
    write_figure(line, CG_UI_BRIGHT, &captions->distance);
    write_text(line, CG_FONT_BODY, CG_UI_MUTED, " screens away");
}

static void write_advice(pen *line, const cg_captions *captions)
{
    write_text(line, CG_FONT_BODY, CG_UI_ACCENT,
               captions->has_direction ? "Press N or click to fly there" : "Home resets the view");
}

static float width_of(const cg_ui *ui, line_writer *writer, const cg_captions *captions)
{
    pen ruler = {.ui = ui, .measuring = true};
    writer(&ruler, captions);
    return ruler.at.x;
}

static void draw_pill(const cg_ui *ui, const cg_captions *captions, cg_ui_point size)
{
    float room = size.x - 2 * (MARGIN + PADDING);
    line_writer *writer = write_full_status;
    if (width_of(ui, writer, captions) > room) {
        writer = width_of(ui, write_status, captions) <= room ? write_status : write_depth;
    }
    cg_ui_box box = {MARGIN, size.y - PILL_MARGIN - PILL_HEIGHT,
                     width_of(ui, writer, captions) + 2 * PADDING, PILL_HEIGHT};
    cg_ui_rectangle(ui, box, PILL_HEIGHT / 2, PLATE, CG_UI_RIM);
    float text_height = cg_ui_measure(ui, CG_FONT_BODY, "0", 0).y;
    writer(&(pen){ui, {box.x + PADDING, box.y + (PILL_HEIGHT - text_height) / 2}, false}, captions);
}

/* Returns its lower edge. */
static float draw_toast(const cg_ui *ui, const char *text, cg_ui_color color, cg_ui_box room)
{
    float wrap = fmaxf(fminf(room.width - 2 * (MARGIN + PADDING), WIDEST_TOAST), PILL_HEIGHT);
    cg_ui_point extent = cg_ui_measure(ui, CG_FONT_BODY, text, wrap);
    cg_ui_box box = {room.x + (room.width - extent.x) / 2 - PADDING, room.y + MARGIN,
                     extent.x + 2 * PADDING, extent.y + 16};
    cg_ui_rectangle(ui, box, 10, PLATE, CG_UI_RIM);
    cg_ui_text(ui, CG_FONT_BODY, (cg_ui_point){box.x + PADDING, box.y + 8}, color, text, wrap);
    return box.y + box.height;
}

/* `ahead` of `middle` in the arrow's direction, and `aside` to its right. */
static cg_ui_point along_arrow(const cg_captions *captions, cg_ui_point middle, float ahead,
                               float aside)
{
    return (cg_ui_point){middle.x + ahead * captions->direction_x + aside * captions->direction_y,
                         middle.y - ahead * captions->direction_y + aside * captions->direction_x};
}

static void draw_arrow(const cg_ui *ui, const cg_captions *captions, cg_ui_point middle)
{
    cg_ui_circle(ui, middle, 27, (CG_UI_ACCENT & ~0xFFU) | 0x24);
    cg_ui_line(ui, along_arrow(captions, middle, -16, 0), along_arrow(captions, middle, 5, 0), 3.5F,
               CG_UI_ACCENT);
    const cg_ui_point head[] = {along_arrow(captions, middle, 18, 0),
                                along_arrow(captions, middle, 3, 9),
                                along_arrow(captions, middle, 3, -9)};
    cg_ui_polygon(ui, head, 3, CG_UI_ACCENT);
}

static void draw_centred(const cg_ui *ui, line_writer *writer, const cg_captions *captions,
                         cg_ui_point top)
{
    writer(&(pen){ui, {top.x - width_of(ui, writer, captions) / 2, top.y}, false}, captions);
}

static cg_ui_box draw_message(const cg_ui *ui, const cg_captions *captions, cg_ui_box room)
{
    bool way = captions->has_direction;
    float width = fmaxf(width_of(ui, write_heading, captions),
                        width_of(ui, way ? write_distance : write_advice, captions));
    width = fmaxf(width + 3 * PADDING, 290);
    float height = way ? 172 : 82;
    float middle = room.x + room.width / 2;
    cg_ui_box box = {middle - width / 2, (room.height - height) / 2, width, height};
    float bottom = box.y + height;
    cg_ui_rectangle(ui, box, 16, PLATE, CG_UI_RIM);
    if (way) {
        draw_arrow(ui, captions, (cg_ui_point){middle, box.y + 45});
        draw_centred(ui, write_distance, captions, (cg_ui_point){middle, bottom - 60});
    }
    draw_centred(ui, write_heading, captions, (cg_ui_point){middle, box.y + (way ? 83 : 16)});
    draw_centred(ui, write_advice, captions, (cg_ui_point){middle, bottom - 36});
    return box;
}

cg_ui_box cg_overlay_draw(const cg_ui *ui, const cg_captions *captions, cg_ui_box uncovered,
                          float pill_edge)
{
    cg_ui_box box = *captions->lost ? draw_message(ui, captions, uncovered) : (cg_ui_box){0};
    if (pill_edge > 0) {
        draw_pill(ui, captions, (cg_ui_point){pill_edge, uncovered.height});
    }
    if (*captions->problem) {
        uncovered.y = draw_toast(ui, captions->problem, CG_UI_CAUTION, uncovered);
    }
    if (*captions->notice) {
        draw_toast(ui, captions->notice, CG_UI_BRIGHT, uncovered);
    }
    return captions->has_direction ? box : (cg_ui_box){0};
}
