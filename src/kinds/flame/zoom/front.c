/* The copies are visited from the front. A small one plots a few points into a coarse depth buffer,
 * and one that the buffer hides is not split further. */
#include "kinds/flame/zoom/front.h"

#include "base/memory.h"
#include "base/order.h"

enum {
    BUFFER_CELLS = 16384,
    PROBES = 2048,      /* points of the attractor */
    PROBES_A_CELL = 10, /* of a copy's box */
    MOST_COPIES = 16384,
    MOST_TRIED = 400000,
    ATTEMPTS = 4
};

/* A copy's radius on screen, in heights of a square view. */
#define SHOWN_SIZE 0.045
#define HIDDEN_SIZE 0.3
#define COARSENING 1.7 /* of both, after an attempt with too many */

/* A copy needs a point for each of its parts of a pixel's size. This lies between the dimensions of
 * the tetrahedron and the sponge; copies differ too little in size for it to matter much. */
#define NEED_POWER 2.5
#define HIDDEN_SHARE 0.15 /* of the points */

typedef struct {
    float depth;
    int owner; /* its place in the list, from 1; 0 if the cell is empty */
} cell;

/* A copy's box in cells, and its depths and radius in view heights. */
typedef struct {
    int left, top, right, bottom;
    double nearest, radius;
} outline;

typedef struct {
    cg_copy_tree *tree;
    double scale; /* from the pieces' units to view heights */
    double cells_in_height, coarseness;
    int columns, rows;
    cell *cells;
    float probes[3][PROBES]; /* in the unit ball */
    cg_copy_list kept;
} sorting;

static void take_probes(sorting *job)
{
    const cg_copy_tree *tree = job->tree;
    const cg_cloud *cloud = tree->descent->cloud;
    for (uint32_t i = 0; i < PROBES; i++) {
        /* They are sorted by map, and an odd stride mixes them. */
        cg_flame_point point = cloud->steps[cloud->settled[i * 40503 % CG_CLOUD_POINTS]].point;
        const double along[] = {point.x, point.y, point.z};
        for (int axis = 0; axis < 3; axis++) {
            job->probes[axis][i] = cg_tame((along[axis] - tree->middle[axis]) / tree->radius);
        }
    }
}

static double magnification(const cg_lens *lens, double depth)
{
    return 1 / fmax(1 - lens->perspective * depth, CG_LEAST_DIVISOR);
}

static outline outline_of(const sorting *job, const cg_matrix *map)
{
    const cg_lens *lens = job->tree->goal->lens;
    const double shifts[] = {lens->shift_x, lens->shift_y};
    const int counts[] = {job->columns, job->rows};
    double depths[2];
    for (int end = 0; end < 2; end++) {
        double depth = map->at[2][3] + (end ? 1 : -1) * cg_copy_reach(map, 2);
        depths[end] = cg_within(job->scale * depth, -lens->reach, lens->reach);
    }
    const double sizes[] = {magnification(lens, depths[0]), magnification(lens, depths[1])};
    int low[2];
    int high[2];
    for (int axis = 0; axis < 2; axis++) {
        /* The perspective magnifies about the point that the shift names. */
        double middle = job->scale * map->at[axis][3] + shifts[axis];
        double reach = job->scale * cg_copy_reach(map, axis);
        double from = fmin((middle - reach) * sizes[0], (middle - reach) * sizes[1]) - shifts[axis];
        double to = fmax((middle + reach) * sizes[0], (middle + reach) * sizes[1]) - shifts[axis];
        double last = counts[axis] - 1;
        low[axis] = (int)cg_within(from * job->cells_in_height + counts[axis] / 2.0, 0, last);
        high[axis] = (int)cg_within(to * job->cells_in_height + counts[axis] / 2.0, 0, last);
    }
    return (outline){low[0],  low[1],    high[0],
                     high[1], depths[1], job->scale * cg_copy_size(map) * fmax(sizes[0], sizes[1])};
}

static bool is_hidden(const sorting *job, const outline *box)
{
    for (ptrdiff_t y = box->top; y <= box->bottom; y++) {
        const cell *row = job->cells + y * job->columns;
        for (int x = box->left; x <= box->right; x++) {
            if (!row[x].owner || row[x].depth < box->nearest) {
                return false;
            }
        }
    }
    return true;
}

static void plot_probes(sorting *job, const cg_matrix *map, const outline *box)
{
    const cg_lens *lens = job->tree->goal->lens;
    double side = 2 * box->radius * job->cells_in_height;
    int count = (int)cg_within(PROBES_A_CELL * side * side, PROBES_A_CELL, PROBES);
    float places[3][PROBES];
    for (int axis = 0; axis < 3; axis++) {
        float row[4];
        for (int k = 0; k < 4; k++) {
            row[k] = cg_tame(job->scale * map->at[axis][k]);
        }
        for (int i = 0; i < count; i++) {
            places[axis][i] = row[0] * job->probes[0][i] + row[1] * job->probes[1][i] +
                              row[2] * job->probes[2][i] + row[3];
        }
    }
    const float cells = (float)job->cells_in_height;
    const float columns = (float)job->columns;
    const float rows = (float)job->rows;
    for (int i = 0; i < count; i++) {
        float depth = places[2][i];
        float nearness = lens->perspective * depth;
        float size = cells / cg_greater(1 - nearness, CG_LEAST_DIVISOR);
        float x = (places[0][i] + lens->shift_x * nearness) * size + columns / 2;
        float y = (places[1][i] + lens->shift_y * nearness) * size + rows / 2;
        if (fabsf(depth) <= lens->reach && 1 - nearness >= CG_LEAST_DIVISOR && x >= 0 &&
            x < columns && y >= 0 && y < rows) {
            cell *own = &job->cells[(int)y * job->columns + (int)x];
            *own = !own->owner || depth > own->depth ? (cell){depth, (int)job->kept.count} : *own;
        }
    }
}

/* So that the nearest of those from `first` on is taken next. */
static void sort_by_depth(const cg_copy_tree *tree, cg_copy_list *due, size_t first)
{
    for (size_t i = first + 1; i < due->count; i++) {
        int moving = due->at[i];
        size_t place = i;
        for (; place > first &&
               tree->copies[due->at[place - 1]].map.at[2][3] > tree->copies[moving].map.at[2][3];
             place--) {
            due->at[place] = due->at[place - 1];
        }
        due->at[place] = moving;
    }
}

static bool visit_from_front(sorting *job, const cg_copy_list *list)
{
    cg_copy_tree *tree = job->tree;
    cg_copy_list due = {cg_copy(list->at, list->count, sizeof(int)), list->count, list->count};
    sort_by_depth(tree, &due, 0);
    size_t last_try = tree->tried + MOST_TRIED;
    while (due.count > 0 && job->kept.count < MOST_COPIES && tree->tried < last_try) {
        int index = due.at[--due.count];
        const cg_matrix *map = &tree->copies[index].map;
        outline box = outline_of(job, map);
        bool hidden = is_hidden(job, &box);
        if (box.radius > job->coarseness * (hidden ? HIDDEN_SIZE : SHOWN_SIZE)) {
            size_t first = due.count;
            cg_copy_split(tree, index, &due);
            sort_by_depth(tree, &due, first);
            continue;
        }
        cg_copy_list_add(&job->kept, index);
        if (!hidden) {
            plot_probes(job, map, &box);
        }
    }
    free(due.at);
    return due.count == 0;
}

static void share_points(const sorting *job)
{
    bool *shows = cg_alloc(job->kept.count + 1, sizeof *shows);
    for (int i = 0; i < job->columns * job->rows; i++) {
        shows[job->cells[i].owner] = true;
    }
    double measure = 0;
    double needs[2] = {0}; /* of the hidden, and of those that show */
    for (size_t i = 0; i < job->kept.count; i++) {
        cg_affine_copy *own = &job->tree->copies[job->kept.at[i]];
        measure += own->measure;
        own->measure = pow(fmax(outline_of(job, &own->map).radius, 1e-3), NEED_POWER);
        needs[shows[i + 1]] += own->measure;
    }
    /* A hidden copy never gets more than it would if it showed. */
    double hidden_gain = needs[0] > 0 && needs[1] > 0
                             ? fmin(HIDDEN_SHARE / (1 - HIDDEN_SHARE) * needs[1] / needs[0], 1)
                             : 1;
    for (size_t i = 0; i < job->kept.count; i++) {
        job->tree->copies[job->kept.at[i]].measure *=
            (shows[i + 1] ? 1 : hidden_gain) * measure / (needs[1] + hidden_gain * needs[0]);
    }
    free(shows);
}

bool cg_favour_front(cg_copy_tree *tree, cg_copy_list *list)
{
    cg_vector half = tree->goal->half;
    double side = 2 * sqrt(half.x * half.y);
    sorting *job = cg_alloc(1, sizeof *job);
    job->tree = tree;
    job->scale = tree->goal->lens->rows[0][0];
    job->cells_in_height = sqrt(BUFFER_CELLS) / side;
    job->columns = (int)ceil(2 * half.x * job->cells_in_height);
    job->rows = (int)ceil(2 * half.y * job->cells_in_height);
    take_probes(job);
    size_t copy_count = tree->copy_count;
    size_t tried = tree->tried;
    bool finished = false;
    for (int attempt = 0; attempt < ATTEMPTS && !finished; attempt++) {
        job->coarseness = side * pow(COARSENING, attempt);
        job->cells = cg_alloc((size_t)job->columns * (size_t)job->rows, sizeof *job->cells);
        job->kept.count = 0;
        finished = visit_from_front(job, list);
        if (finished) {
            share_points(job);
        } else {
            tree->copy_count = copy_count;
            tree->tried = tried;
        }
        free(job->cells);
    }
    free(finished ? list->at : job->kept.at);
    *list = finished ? job->kept : *list;
    free(job);
    return finished;
}
