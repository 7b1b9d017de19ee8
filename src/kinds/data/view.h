/* How data is seen in one view: the camera in doubles, the size of a dot, and the exposure. */
#pragma once

#include "geometry/view.h"

enum {
    CG_MAX_DOT_RADIUS = 64, /* pixels */
    /* The density that a point adds in all. The tone smooths small counts as noise, and data has
     * none. */
    CG_DATA_INK = 256
};

typedef struct cg_dataset cg_dataset;

typedef struct {
    cg_dataset *set; /* borrowed */
    double x, y;     /* the middle of the whole picture */
    cg_affine turn;  /* as cg_view_turn gives it */
    double scale;    /* pixels to a unit of the world */
    int whole_width, whole_height;
    int left, top;              /* of this tile in the whole picture */
    double dot_radius;          /* in pixels; few points are drawn larger */
    double points_in_view;      /* an estimate */
    double log2_low, log2_high; /* as in a cg_metering */
} cg_data_view;

cg_data_view cg_data_view_of(cg_dataset *data, const cg_view *view, int width, int height);

/* A place in the world as pixels from the whole picture's left side, and from its bottom. */
static inline cg_vector cg_data_view_place(const cg_data_view *view, double x, double y)
{
    const cg_affine *turn = &view->turn;
    x -= view->x;
    y -= view->y;
    return (cg_vector){(turn->a * x + turn->b * y) * view->scale + view->whole_width / 2.0,
                       (turn->c * x + turn->d * y) * view->scale + view->whole_height / 2.0};
}
