/* Points fill the volume, so the nearest of a few may lie far behind the surface. Such pits are
 * filled by a closing: the nearest of each neighbourhood, and then the farthest of those. That
 * leaves slopes and outlines where they are. */
#include "tone/solid/surface.h"

#include "base/memory.h"
#include "base/order.h"
#include "platform/parallel.h"

/* Hits in three cells by three. With the first many, an empty cell is a true hole; with the second,
 * a cell's own point is believed. */
static const float HOLE_HITS = 54;
static const float SURE_HITS = 1200;

typedef struct {
    int cell;
    const float *density;
    int width, height; /* of the density */
    cg_plane hits;
    cg_surface own, nearest, filled;
} filling;

static cg_plane create_plane(int width, int height, int margin)
{
    size_t count = (size_t)(width + 2 * margin + CG_SOLID_RUN) * (size_t)height;
    return (cg_plane){cg_resize(NULL, count, sizeof(float)), width, height, margin};
}

static void fill_margins(const cg_plane *plane, int y)
{
    float *row = cg_plane_row(plane, y);
    for (int x = -plane->margin; x < 0; x++) {
        row[x] = row[0];
    }
    for (int x = plane->width; x < plane->width + plane->margin + CG_SOLID_RUN; x++) {
        row[x] = row[plane->width - 1];
    }
}

static void gather_row(void *context, size_t index, int worker)
{
    (void)worker;
    const filling *job = context;
    int y = (int)index;
    float *hits = cg_plane_row(&job->hits, y);
    float *nearness = cg_plane_row(&job->own.nearness, y);
    float *color = cg_plane_row(&job->own.color, y);
    int rows = CG_MIN(job->cell, job->height - y * job->cell);
    for (int x = 0; x < job->hits.width; x++) {
        const float *first = job->density + 4 * (index * (size_t)job->width + x) * job->cell;
        int columns = CG_MIN(job->cell, job->width - x * job->cell);
        /* Two whole numbers under 2^24, which compare without a branch. */
        int64_t best = 0;
        float sum = 0;
        for (ptrdiff_t down = 0; down < rows; down++) {
            const float *pixel = first + 4 * down * job->width;
            for (int i = 0; i < columns; i++, pixel += 4) {
                int64_t key = (int64_t)pixel[1] << 24 | (int64_t)pixel[2];
                best = CG_MAX(best, key);
                sum += pixel[0];
            }
        }
        hits[x] = sum;
        nearness[x] = (float)(best >> 24);
        color[x] = (float)(best & 0xFFFFFF);
    }
    fill_margins(&job->hits, y);
    fill_margins(&job->own.nearness, y);
    fill_margins(&job->own.color, y);
}

static void take_nearer(float *restrict nearness, float *restrict color, const float *rivals,
                        const float *their_colors, int width)
{
    for (int x = 0; x < width; x++) {
        float theirs = their_colors[x];
        float ours = color[x];
        color[x] = rivals[x] > nearness[x] ? theirs : ours;
        nearness[x] = cg_greater(rivals[x], nearness[x]);
    }
}

static void dilate_row(void *context, size_t index, int worker)
{
    (void)worker;
    const filling *job = context;
    int y = (int)index;
    float *nearness = cg_plane_row(&job->nearest.nearness, y);
    float *color = cg_plane_row(&job->nearest.color, y);
    for (int x = 0; x < job->hits.width; x++) {
        nearness[x] = color[x] = 0;
    }
    for (int i = 0; i < 9; i++) {
        take_nearer(nearness, color, cg_plane_row(&job->own.nearness, y + i / 3 - 1) + i % 3 - 1,
                    cg_plane_row(&job->own.color, y + i / 3 - 1) + i % 3 - 1, job->hits.width);
    }
    fill_margins(&job->nearest.nearness, y);
    fill_margins(&job->nearest.color, y);
}

static void fill_run(const filling *job, int x, int y, float *restrict nearness,
                     float *restrict color)
{
    float closed[CG_SOLID_RUN];
    float hits[CG_SOLID_RUN];
    for (int i = 0; i < CG_SOLID_RUN; i++) {
        closed[i] = INFINITY;
        hits[i] = 0;
    }
    for (int down = -1; down <= 1; down++) {
        const float *nearest = cg_plane_row(&job->nearest.nearness, y + down) + x;
        const float *counts = cg_plane_row(&job->hits, y + down) + x;
        for (int i = 0; i < CG_SOLID_RUN; i++) {
            closed[i] = cg_lesser(cg_lesser(closed[i], nearest[i - 1]),
                                  cg_lesser(nearest[i], nearest[i + 1]));
            hits[i] += counts[i - 1] + counts[i] + counts[i + 1];
        }
    }
    const float *own = cg_plane_row(&job->own.nearness, y) + x;
    const float *own_colors = cg_plane_row(&job->own.color, y) + x;
    const float *nearest_colors = cg_plane_row(&job->nearest.color, y) + x;
    for (int i = 0; i < CG_SOLID_RUN; i++) {
        float if_empty = hits[i] < HOLE_HITS ? 1.0F : 0.0F;
        float if_hit = 1 - cg_lesser(hits[i] * (1 / SURE_HITS), 1);
        float doubt = own[i] > 0 ? if_hit : if_empty;
        float rise = (closed[i] - own[i]) * doubt;
        float ours = own_colors[i];
        float theirs = nearest_colors[i];
        nearness[i] = own[i] + rise;
        color[i] = (rise > 0) & (doubt > 0.5F) ? theirs : ours;
    }
}

static void fill_row(void *context, size_t index, int worker)
{
    (void)worker;
    const filling *job = context;
    int y = (int)index;
    for (int x = 0; x < job->hits.width; x += CG_SOLID_RUN) {
        fill_run(job, x, y, cg_plane_row(&job->filled.nearness, y) + x,
                 cg_plane_row(&job->filled.color, y) + x);
    }
    fill_margins(&job->filled.nearness, y);
    fill_margins(&job->filled.color, y);
}

cg_surface cg_surface_of(const cg_solid_recipe *recipe, const float *density, int width, int height,
                         int threads)
{
    int columns = (width + recipe->cell - 1) / recipe->cell;
    int rows = (height + recipe->cell - 1) / recipe->cell;
    filling job = {
        .cell = recipe->cell,
        .density = density,
        .width = width,
        .height = height,
        .hits = create_plane(columns, rows, 1),
        .own = {create_plane(columns, rows, 1), create_plane(columns, rows, 1)},
        .nearest = {create_plane(columns, rows, 1), create_plane(columns, rows, 1)},
        .filled = {create_plane(columns, rows, recipe->reach), create_plane(columns, rows, 0)}};
    cg_parallel_for(threads, (size_t)rows, gather_row, &job);
    cg_parallel_for(threads, (size_t)rows, dilate_row, &job);
    cg_parallel_for(threads, (size_t)rows, fill_row, &job);
    free(job.hits.values);
    cg_surface_free(&job.own);
    cg_surface_free(&job.nearest);
    return job.filled;
}

void cg_surface_free(cg_surface *surface)
{
    free(surface->nearness.values);
    free(surface->color.values);
}
