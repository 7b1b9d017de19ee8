#include "kinds/flame/zoom/copies.h"

#include "base/memory.h"
#include "kinds/flame/zoom/collapse.h"

#include <string.h>

enum {
    AXES = 3,
    PLANES = 6
};

static cg_matrix compose(const cg_matrix *outer, const cg_matrix *inner)
{
    cg_matrix product;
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

static bool matrix_of(const cg_precise_map *map, cg_matrix *out)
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
    *out = compose(&(cg_matrix){{{w * post->a, w * post->b, 0, post->e},
                                 {w * post->c, w * post->d, 0, post->f},
                                 {0, 0, w, 0}}},
                   &(cg_matrix){{{m->a, m->b, z->x_by_z, m->e},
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
static double stretch_of(const cg_matrix *map)
{
    cg_matrix turned = {0};
    for (int i = 0; i < AXES * AXES; i++) {
        turned.at[i / AXES][i % AXES] = map->at[i % AXES][i / AXES];
    }
    cg_matrix power = compose(map, &turned);
    for (int i = 0; i < 5; i++) {
        power = compose(&power, &power);
    }
    return fmax(pow(power.at[0][0] + power.at[1][1] + power.at[2][2], 1.0 / 64), 1e-4);
}

/* Finds a ball that every map takes into itself, and restates the maps for it. */
static bool find_ball(cg_copy_tree *tree)
{
    const cg_precise_flame *flame = tree->descent->flame;
    const cg_cloud *cloud = tree->descent->cloud;
    for (uint32_t i = 0; i < CG_CLOUD_POINTS; i += CG_CLOUD_STEPS / 4) {
        cg_flame_point point = cloud->steps[cloud->settled[i]].point;
        const double along[] = {point.x, point.y, point.z};
        for (int axis = 0; axis < AXES; axis++) {
            tree->middle[axis] += along[axis] / (4 * CG_CLOUD_WALKERS);
        }
    }
    const double *c = tree->middle;
    tree->radius = 1e-9 * length_of(c) + 1e-20;
    for (cg_matrix *map = tree->maps; map < tree->maps + flame->map_count; map++) {
        if (!matrix_of(&flame->maps[map - tree->maps], map) || !(stretch_of(map) < 1)) {
            return false;
        }
        double move[AXES];
        for (int row = 0; row < AXES; row++) {
            double *own = map->at[row];
            move[row] = own[AXES] += own[0] * c[0] + own[1] * c[1] + own[2] * c[2] - c[row];
        }
        tree->radius = fmax(tree->radius, length_of(move) / (1 - stretch_of(map)));
    }
    for (int i = 0; i < flame->map_count * AXES; i++) {
        tree->maps[i / AXES].at[i % AXES][AXES] /= tree->radius;
    }
    return true;
}

static void find_planes(cg_copy_tree *tree, const cg_cover_goal *goal)
{
    const cg_lens *lens = goal->lens;
    double scale = lens->rows[0][0];
    const double halves[] = {goal->half.x, goal->half.y};
    const double shifts[] = {lens->shift_x, lens->shift_y};
    double scatter = fabsf(lens->blur * lens->reach);
    tree->plane_count = goal->region->half_depth > 0 ? PLANES : PLANES - 2;
    for (int i = 0; i < PLANES; i++) {
        int axis = i / 2;
        double sign = i % 2 ? -1 : 1;
        double *plane = tree->planes[i];
        plane[axis] = sign * scale;
        plane[AXES] = axis < 2 ? -halves[axis] - scatter : -lens->reach;
        plane[2] += axis < 2 ? scale * lens->perspective * (halves[axis] + sign * shifts[axis]) : 0;
    }
}

cg_copy_position cg_copy_position_of(const cg_copy_tree *tree, const cg_matrix *map)
{
    cg_copy_position found = CG_COPY_INSIDE;
    for (int i = 0; i < tree->plane_count; i++) {
        const double *plane = tree->planes[i];
        double row[AXES + 1];
        for (int column = 0; column <= AXES; column++) {
            row[column] = plane[0] * map->at[0][column] + plane[1] * map->at[1][column] +
                          plane[2] * map->at[2][column];
        }
        double height = row[AXES] + plane[AXES];
        if (!(height < length_of(row))) {
            return CG_COPY_OUTSIDE;
        }
        found = height > -length_of(row) ? CG_COPY_ACROSS : found;
    }
    return found;
}

double cg_copy_reach(const cg_matrix *map, int axis)
{
    return length_of(map->at[axis]);
}

double cg_copy_size(const cg_matrix *map)
{
    return fmax(fmax(length_of(map->at[0]), length_of(map->at[1])), length_of(map->at[2]));
}

void cg_copy_list_add(cg_copy_list *list, int index)
{
    list->at = cg_reserve(list->at, &list->capacity, list->count + 1, sizeof index);
    list->at[list->count++] = index;
}

static int add_copy(cg_copy_tree *tree, const cg_affine_copy *made)
{
    tree->copies = cg_reserve(tree->copies, &tree->capacity, tree->copy_count + 1, sizeof *made);
    tree->copies[tree->copy_count] = *made;
    return (int)tree->copy_count++;
}

void cg_copy_split(cg_copy_tree *tree, int index, cg_copy_list *parts)
{
    const cg_descent *descent = tree->descent;
    const cg_affine_copy whole = tree->copies[index];
    for (int map = 0; map < descent->flame->map_count; map++) {
        double chance = cg_chance_before(descent, map, whole.last_map);
        cg_affine_copy part = {compose(&whole.map, &tree->maps[map]), whole.measure * chance, index,
                               map, whole.depth + 1};
        tree->tried++;
        if (part.measure > 0 && cg_copy_position_of(tree, &part.map) != CG_COPY_OUTSIDE) {
            cg_copy_list_add(parts, add_copy(tree, &part));
        }
    }
}

static cg_path path_of(const cg_copy_tree *tree, const cg_affine_copy *own, double pixels)
{
    cg_collapsed made = {.outer_steps = own->depth, .hits = CG_LANES};
    cg_flame_piece *piece = &made.piece;
    const double reach = 1.01; /* beyond the ball, for the walkers' rounding */
    float *const middles[] = {&piece->middle[0], &piece->middle[1], &piece->in_3d.middle_z};
    piece->scale[0] = piece->scale[1] = piece->in_3d.scale_z = (float)(1 / (reach * tree->radius));
    for (int row = 0; row < AXES; row++) {
        *middles[row] = (float)tree->middle[row];
        double shift = own->map.at[row][AXES];
        for (int k = 0; k < AXES; k++) {
            piece->in_3d.quadratic[1 + k][row] = cg_tame(own->map.at[row][k] * reach);
            shift +=
                own->map.at[row][k] * ((float)tree->middle[k] - tree->middle[k]) / tree->radius;
        }
        piece->in_3d.quadratic[0][row] = cg_tame(shift);
    }
    made.distortion = cg_distortion_3d(piece, pixels);
    cg_path path = {cg_alloc((size_t)own->depth, sizeof *path.maps), .depth = own->depth,
                    .exact_measure = own->measure, .collapsed = cg_copy(&made, 1, sizeof made)};
    for (; own->depth > 0; own = &tree->copies[own->outer]) {
        path.maps[own->depth - 1] = (uint16_t)own->last_map;
    }
    return path;
}

static cg_affine_copy whole_attractor(const cg_copy_tree *tree, const cg_region *region)
{
    const cg_precise_flame *flame = tree->descent->flame;
    const cg_vector3 ways[] = {flame->right, flame->down, flame->near};
    const double starts[] = {region->middle.x, region->middle.y, region->depth};
    const double *c = tree->middle;
    cg_affine_copy whole = {.measure = 1, .last_map = -1};
    for (int row = 0; row < AXES; row++) {
        cg_vector3 way = ways[row];
        const double entries[] = {way.x * tree->radius, way.y * tree->radius, way.z * tree->radius,
                                  way.x * c[0] + way.y * c[1] + way.z * c[2] - starts[row]};
        for (int column = 0; column <= AXES; column++) {
            whole.map.at[row][column] = entries[column] / region->half.y;
        }
    }
    return whole;
}

bool cg_copy_tree_init(cg_copy_tree *tree, const cg_descent *descent, const cg_cover_goal *goal)
{
    *tree = (cg_copy_tree){descent, goal,
                           .maps = cg_alloc((size_t)descent->flame->map_count, sizeof(cg_matrix))};
    if (!find_ball(tree)) {
        return false;
    }
    find_planes(tree, goal);
    cg_affine_copy whole = whole_attractor(tree, goal->region);
    add_copy(tree, &whole);
    return true;
}

void cg_copy_tree_free(cg_copy_tree *tree)
{
    free(tree->copies);
    free(tree->maps);
}

cg_packed_pieces cg_copies_pack(const cg_copy_tree *tree, const cg_copy_list *list)
{
    if (list->count == 0) {
        return (cg_packed_pieces){0};
    }
    cg_level level = {.paths = cg_alloc(list->count, sizeof(cg_path)), .count = list->count};
    for (size_t i = 0; i < list->count; i++) {
        level.paths[i] = path_of(tree, &tree->copies[list->at[i]], tree->goal->pixels);
    }
    cg_packed_pieces packed = cg_pieces_pack(tree->descent, &level);
    cg_level_free(&level);
    return packed;
}
