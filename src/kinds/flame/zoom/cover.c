#include "kinds/flame/zoom/cover.h"

#include "base/memory.h"
#include "kinds/flame/zoom/collapse.h"

#include <string.h>

enum {
    AXES = 3,
    PLANES = 6,
    ENOUGH_COPIES = 1024,
    MOST_COPIES = 8192,
    MOST_TRIED = 200000,
    MOST_ROUNDS = 12
};

#define FIRST_SIZE                                                                                 \
    8.0 /* a copy's radius in the region's half heights, which floats still resolve */
#define SHRINKING 0.7

/* By rows, with the shift last. */
typedef struct {
    double at[AXES][AXES + 1];
} matrix;

/* It takes the unit ball, which stands for one round the attractor, to the pieces' units. */
typedef struct {
    matrix map;
    double measure;
    int outer, last_map, depth; /* `outer` is the copy that it is a part of, and has one map less */
} copy;

typedef struct {
    int *at;
    size_t count, capacity;
} copy_list;

typedef struct {
    const cg_descent *descent;
    matrix *maps; /* of the unit ball */
    double middle[AXES], radius;
    double planes[PLANES][AXES + 1]; /* what is in view makes none of them positive */
    int plane_count;
    copy *copies;
    size_t copy_count, capacity, tried;
} cover;

static matrix compose(const matrix *outer, const matrix *inner)
{
    matrix product;
    for (int row = 0; row < AXES; row++) {
        for (int column = 0; column <= AXES; column++) {
            double sum = column == AXES ? outer->at[row][AXES] : 0;
            for (int k = 0; k < AXES; k++) {
                sum += outer->at[row][k] * inner->at[k][column];
            }
            product.at[row][column] = sum;
        }
    }
    return product;
}

static bool matrix_of(const cg_precise_map *map, matrix *out)
{
    const cg_flame_term *term = map->terms;
    if (map->term_count != 1 || term->stage != CG_TERM_SUM ||
        strcmp(term->variation->name, "linear") != 0) {
        return false;
    }
    const cg_affine *m = &map->affine;
    const cg_affine *post = &map->post;
    const cg_depth_terms *z = &map->depth;
    double w = term->weight;
    *out = compose(&(matrix){{{w * post->a, w * post->b, 0, post->e},
                              {w * post->c, w * post->d, 0, post->f},
                              {0, 0, w, 0}}},
                   &(matrix){{{m->a, m->b, z->x_by_z, m->e},
                              {m->c, m->d, z->y_by_z, m->f},
                              {z->z_by_x, z->z_by_y, 1 + z->z_growth, z->z_shift}}});
    return true;
}

static double length_of(const double *row)
{
    return sqrt(row[0] * row[0] + row[1] * row[1] + row[2] * row[2]);
}

/* At least the largest singular value, and under 2% more: the trace of (M M')^32 bounds its 64th
 * power. */
static double stretch_of(const matrix *map)
{
    matrix turned = {0};
    for (int i = 0; i < AXES * AXES; i++) {
        turned.at[i / AXES][i % AXES] = map->at[i % AXES][i / AXES];
    }
    matrix power = compose(map, &turned);
    for (int i = 0; i < 5; i++) {
        power = compose(&power, &power);
    }
    return fmax(pow(power.at[0][0] + power.at[1][1] + power.at[2][2], 1.0 / 64), 1e-4);
}

/* Finds a ball that every map takes into itself, and restates the maps for it. */
static bool find_ball(cover *job)
{
    const cg_precise_flame *flame = job->descent->flame;
    const cg_cloud *cloud = job->descent->cloud;
    for (uint32_t i = 0; i < CG_CLOUD_POINTS; i += CG_CLOUD_STEPS / 4) {
        cg_flame_point point = cloud->steps[cloud->settled[i]].point;
        const double along[] = {point.x, point.y, point.z};
        for (int axis = 0; axis < AXES; axis++) {
            job->middle[axis] += along[axis] / (4 * CG_CLOUD_WALKERS);
        }
    }
    const double *c = job->middle;
    job->radius = 1e-9 * length_of(c) + 1e-20;
    for (matrix *map = job->maps; map < job->maps + flame->map_count; map++) {
        if (!matrix_of(&flame->maps[map - job->maps], map) || !(stretch_of(map) < 1)) {
            return false;
        }
        double move[AXES];
        for (int row = 0; row < AXES; row++) {
            double *own = map->at[row];
            move[row] = own[AXES] += own[0] * c[0] + own[1] * c[1] + own[2] * c[2] - c[row];
        }
        job->radius = fmax(job->radius, length_of(move) / (1 - stretch_of(map)));
    }
    for (int i = 0; i < flame->map_count * AXES; i++) {
        job->maps[i / AXES].at[i % AXES][AXES] /= job->radius;
    }
    return true;
}

static void find_planes(cover *job, const cg_cover_goal *goal)
{
    const cg_lens *lens = goal->lens;
    double scale = lens->rows[0][0];
    const double halves[] = {goal->half.x, goal->half.y};
    const double shifts[] = {lens->shift_x, lens->shift_y};
    job->plane_count = goal->region->half_depth > 0 ? PLANES : PLANES - 2;
    for (int i = 0; i < PLANES; i++) {
        int axis = i / 2;
        double sign = i % 2 ? -1 : 1;
        double *plane = job->planes[i];
        plane[axis] = sign * scale;
        plane[AXES] = axis < 2 ? -halves[axis] : -lens->reach;
        plane[2] += axis < 2 ? scale * lens->perspective * (halves[axis] + sign * shifts[axis]) : 0;
    }
}

typedef enum {
    OUTSIDE,
    ACROSS,
    INSIDE
} position;

static position position_of(const cover *job, const matrix *map)
{
    position found = INSIDE;
    for (int i = 0; i < job->plane_count; i++) {
        const double *plane = job->planes[i];
        double row[AXES + 1];
        for (int column = 0; column <= AXES; column++) {
            row[column] = plane[0] * map->at[0][column] + plane[1] * map->at[1][column] +
                          plane[2] * map->at[2][column];
        }
        double height = row[AXES] + plane[AXES];
        if (!(height < length_of(row))) {
            return OUTSIDE;
        }
        found = height > -length_of(row) ? ACROSS : found;
    }
    return found;
}

static double size_of(const matrix *map)
{
    return fmax(fmax(length_of(map->at[0]), length_of(map->at[1])), length_of(map->at[2]));
}

static void list_copy(copy_list *list, int index)
{
    list->at = cg_reserve(list->at, &list->capacity, list->count + 1, sizeof index);
    list->at[list->count++] = index;
}

static int add_copy(cover *job, const copy *made)
{
    job->copies = cg_reserve(job->copies, &job->capacity, job->copy_count + 1, sizeof *made);
    job->copies[job->copy_count] = *made;
    return (int)job->copy_count++;
}

/* Lists the parts that are not out of view. */
static void split(cover *job, int index, copy_list *parts)
{
    const cg_descent *descent = job->descent;
    const copy whole = job->copies[index];
    for (int map = 0; map < descent->flame->map_count; map++) {
        double chance = cg_chance_before(descent, map, whole.last_map);
        copy part = {compose(&whole.map, &job->maps[map]), whole.measure * chance, index, map,
                     whole.depth + 1};
        job->tried++;
        if (part.measure > 0 && position_of(job, &part.map) != OUTSIDE) {
            list_copy(parts, add_copy(job, &part));
        }
    }
}

/* Splits those across the view's edge until they are no larger than `size`. If that makes too many,
 * it is false, and the list is as it was. */
static bool refine(cover *job, copy_list *list, double size)
{
    copy_list due = {cg_copy(list->at, list->count, sizeof(int)), list->count, list->count};
    copy_list kept = {0};
    while (due.count > 0 && kept.count < MOST_COPIES && job->tried < MOST_TRIED) {
        int index = due.at[--due.count];
        const copy *own = &job->copies[index];
        if (own->depth == 0 ||
            (size_of(&own->map) > size && position_of(job, &own->map) == ACROSS)) {
            split(job, index, &due);
        } else {
            list_copy(&kept, index);
        }
    }
    bool finished = due.count == 0;
    free(due.at);
    free(finished ? list->at : kept.at);
    *list = finished ? kept : *list;
    return finished;
}

static cg_path path_of(const cover *job, const copy *own, double pixels)
{
    cg_collapsed made = {.outer_steps = own->depth, .hits = CG_LANES};
    cg_flame_piece *piece = &made.piece;
    const double reach = 1.01; /* beyond the ball, for the walkers' rounding */
    float *const middles[] = {&piece->middle[0], &piece->middle[1], &piece->in_3d.middle_z};
    piece->scale[0] = piece->scale[1] = piece->in_3d.scale_z = (float)(1 / (reach * job->radius));
    for (int row = 0; row < AXES; row++) {
        *middles[row] = (float)job->middle[row];
        double shift = own->map.at[row][AXES];
        for (int k = 0; k < AXES; k++) {
            piece->in_3d.quadratic[1 + k][row] = cg_tame(own->map.at[row][k] * reach);
            shift += own->map.at[row][k] * ((float)job->middle[k] - job->middle[k]) / job->radius;
        }
        piece->in_3d.quadratic[0][row] = cg_tame(shift);
    }
    made.distortion = cg_distortion_3d(piece, pixels);
    cg_path path = {cg_alloc((size_t)own->depth, sizeof *path.maps), .depth = own->depth,
                    .exact_measure = own->measure, .collapsed = cg_copy(&made, 1, sizeof made)};
    for (; own->depth > 0; own = &job->copies[own->outer]) {
        path.maps[own->depth - 1] = (uint16_t)own->last_map;
    }
    return path;
}

static copy whole_attractor(const cover *job, const cg_region *region)
{
    const cg_precise_flame *flame = job->descent->flame;
    const cg_vector3 ways[] = {flame->right, flame->down, flame->near};
    const double starts[] = {region->middle.x, region->middle.y, region->depth};
    const double *c = job->middle;
    copy whole = {.measure = 1, .last_map = -1};
    for (int row = 0; row < AXES; row++) {
        cg_vector3 way = ways[row];
        const double entries[] = {way.x * job->radius, way.y * job->radius, way.z * job->radius,
                                  way.x * c[0] + way.y * c[1] + way.z * c[2] - starts[row]};
        for (int column = 0; column <= AXES; column++) {
            whole.map.at[row][column] = entries[column] / region->half.y;
        }
    }
    return whole;
}

bool cg_cover_3d(const cg_descent *descent, const cg_cover_goal *goal, cg_packed_pieces *packed)
{
    cover job = {descent, cg_alloc((size_t)descent->flame->map_count, sizeof(matrix)),
                 .copies = NULL};
    copy_list list = {0};
    bool covered = !descent->walk->has_final && goal->lens->blur == 0 && find_ball(&job);
    if (covered) {
        find_planes(&job, goal);
        copy whole = whole_attractor(&job, goal->region);
        list_copy(&list, add_copy(&job, &whole));
        covered = refine(&job, &list, FIRST_SIZE);
    }
    for (int round = 1;
         covered && round <= MOST_ROUNDS && list.count > 0 && list.count < ENOUGH_COPIES &&
         refine(&job, &list, FIRST_SIZE * pow(SHRINKING, round));
         round++) {
    }
    *packed = (cg_packed_pieces){0};
    if (covered && list.count > 0) {
        cg_level level = {.paths = cg_alloc(list.count, sizeof(cg_path)), .count = list.count};
        for (size_t i = 0; i < list.count; i++) {
            level.paths[i] = path_of(&job, &job.copies[list.at[i]], goal->pixels);
        }
        *packed = cg_pieces_pack(descent, &level);
        cg_level_free(&level);
    }
    free(list.at);
    free(job.copies);
    free(job.maps);
    return covered;
}
