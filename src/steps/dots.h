/* A trail as a picture of dots. The window and the handouts both draw it here. */
#pragma once

#include "draw/sheet.h"
#include "platform/output.h"
#include "steps/label.h"
#include "steps/trail.h"

/* A view in doubles, on a picture of some size. */
typedef struct {
    cg_vector middle;
    double pixel; /* in world units */
    int width, height;
    cg_view view; /* in full */
} cg_lens;

cg_lens cg_dots_lens_of(const cg_view *view, int width, int height);
/* From the world to pixels, y down. */
cg_vector cg_lens_place(const cg_lens *lens, cg_vector world);
/* False where the view is too deep for doubles to tell its pixels apart. */
bool cg_lens_is_sharp(const cg_lens *lens, const cg_board *board);
/* `view`, widened if it leaves out a pin or `start`, which may be NULL. */
cg_view cg_view_with_pins(const cg_view *view, const cg_board *board, const cg_vector *start,
                          double aspect);
/* The same with no start, and this much room about each anchor, in view heights. */
cg_view cg_view_with_room_at_pins(const cg_view *view, const cg_board *board, double aspect,
                                  cg_vector room);

typedef struct {
    cg_color background;
    cg_color plain; /* black or white, whichever shows */
    cg_color early, barred;
    cg_color picks[CG_MAX_MAPS]; /* a dot has the colour of the map that led to it */
} cg_inks;

void cg_inks_init(cg_inks *inks, const cg_look *look, int map_count);

typedef struct {
    cg_lens lens;
    double radius; /* of a dot, in pixels */
    double unit;   /* pixels to a point, for the sizes of marks */
    cg_inks inks;
    bool lettered; /* the pins are A, B, C */
} cg_dot_style;

/* Whether it may still be a pixel or more from the attractor. */
bool cg_dot_is_early(const cg_dot *dot, const cg_lens *lens);
/* A radius in points that shows a few dots and does not clog with many. It falls in steps. */
double cg_dot_radius_for(size_t count);
/* From a map's anchor to its label, in points, y down: on the side away from the attractor. */
cg_vector cg_label_offset(const cg_board *board, const cg_view *view, int map);

/* Adds the points [first, end), the early ones as rings. Returns how many were early. */
size_t cg_dots_draw(cg_sheet *sheet, const cg_trail *trail, const cg_dot_style *style, size_t first,
                    size_t end);
/* Draws the points, the start if it was given, and the labelled pins. The caller commits
 * `output`. */
bool cg_dots_write_png(cg_output *output, const cg_scene *scene, const cg_trail *trail,
                       const cg_dot_style *style, cg_error *error);
/* Adds each point in view to its pixel in `hits`, unless that is NULL. Returns their number. */
uint64_t cg_dots_count(const cg_trail *trail, const cg_lens *lens, uint64_t *hits);
