/* walker.c for a block of walkers. At each step they are sorted by the map that they have drawn, so
 * that every loop runs one formula, and the compiler turns it into vector code. The build sets
 * CG_KERNEL to the function's name. */
#include "kinds/flame/engines/kernel.h"

#include "base/memory.h"
#include "kinds/flame/engines/space_rules.h"
#include "kinds/flame/variations/all.h"
#include "plan/choice.h"

#ifdef __AVX512F__
#include <immintrin.h>
#endif

enum {
    LANES = 16,
    PREFETCH_DISTANCE = 48,
    MOST_MAPS_TO_COMPRESS = 16 /* beyond it, one pass for each map is slower than scalar code */
};

/* Runs i up to a count that the compiler can see to be whole vectors. */
#define EACH(count) for (int i = 0; i < (((count) + LANES - 1) & -LANES); i++)

typedef struct {
    const cg_walk_map *map;
    const cg_walk_term *variation;
    const uint32_t *seeds;
    int first_draw, count;
    const cg_range *ranges; /* or NULL */
    const float *z;         /* of the points that the map is given; NULL in a flat flame */
} term_job;

/* Declares what a loop over a formula reads, where the compiler can see that it does not change. */
#define BEGIN_TERM(job)                                                                            \
    cg_range ranges[CG_DRAWS_A_TERM];                                                              \
    memcpy(ranges, cg_flame_ranges_of((job)->variation, (job)->ranges), sizeof ranges);            \
    const term shared = cg_flame_term_of((job)->map, (job)->variation, ranges);                    \
    const uint32_t *restrict seeds = (job)->seeds;                                                 \
    const int first_draw = (job)->first_draw;                                                      \
    const int count = (job)->count;                                                                \
    float values[CG_MAX_PARAMETERS];                                                               \
    memcpy(values, (job)->variation->values, sizeof values)

#define DEFINE(name, is_source, parameters, described, arguments)                                  \
    static void add_##name(const term_job *job, const float *restrict x, const float *restrict y,  \
                           const float *restrict z, float *restrict sum_x, float *restrict sum_y)  \
    {                                                                                              \
        BEGIN_TERM(job);                                                                           \
        EACH(count)                                                                                \
        {                                                                                          \
            vec2 image = v_##name(cg_flame_term_at(shared, x[i], y[i], z[i], seeds[i], first_draw) \
                                      CG_UNWRAP arguments);                                        \
            sum_x[i] += image.x * shared.w;                                                        \
            sum_y[i] += image.y * shared.w;                                                        \
        }                                                                                          \
    }
#define NAME(name, ...) add_##name,

CG_EACH_VARIATION(DEFINE)
static void (*const adders[])(const term_job *, const float *, const float *, const float *,
                              float *, float *) = {CG_EACH_VARIATION(NAME)};

#define DEFINE_Z(name, arguments)                                                                  \
    static void add_z_##name(const term_job *job, const float *restrict x,                         \
                             const float *restrict y, const float *restrict z,                     \
                             float *restrict sum)                                                  \
    {                                                                                              \
        BEGIN_TERM(job);                                                                           \
        EACH(count)                                                                                \
        {                                                                                          \
            sum[i] += z_##name(cg_flame_term_at(shared, x[i], y[i], z[i], seeds[i], first_draw)    \
                                   CG_UNWRAP arguments) *                                          \
                      shared.w;                                                                    \
        }                                                                                          \
    }
#define NAME_Z(name, arguments) [CG_VARIATION_##name] = add_z_##name,

CG_EACH_DEPTH(DEFINE_Z)
static void (*const z_adders[CG_VARIATION_COUNT])(const term_job *, const float *, const float *,
                                                  const float *, float *) = {CG_EACH_DEPTH(NAME_Z)};

static void move(cg_transform t, int count, const float *restrict x, const float *restrict y,
                 float *restrict out_x, float *restrict out_y)
{
    EACH(count)
    {
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): no z does not mean no block */
        vec2 at = cg_flame_move(&t, x[i], y[i]);
        out_x[i] = at.x;
        out_y[i] = at.y;
    }
}

/* The same, noting which points escape. */
static void move_survivors(cg_transform t, int count, const float *restrict x,
                           const float *restrict y, float *restrict out_x, float *restrict out_y,
                           uint32_t *restrict lives)
{
    EACH(count)
    {
        vec2 at = cg_flame_move(&t, x[i], y[i]);
        out_x[i] = at.x;
        out_y[i] = at.y;
        lives[i] &= cg_flame_is_near(at);
    }
}

static void move_3d(const cg_walk_map *shared, int count, const float *restrict x,
                    const float *restrict y, const float *restrict z, cg_block_scratch *restrict s)
{
    const cg_walk_map map = {
        shared->affine,
        .x_row_z = shared->x_row_z,
        shared->y_row_z,
        {shared->z_row[0], shared->z_row[1], shared->z_row[2], shared->z_row[3]}};
    EACH(count)
    {
        vec3 at = cg_flame_move_3d(&map, x[i], y[i], z[i]);
        s->x[0][i] = at.x;
        s->y[0][i] = at.y;
        s->z[0][i] = at.z;
    }
}

static void add_z(float weight, int count, const float *restrict z, float *restrict sum)
{
    EACH(count)
    {
        sum[i] += z[i] * weight;
    }
}

static size_t bytes_of(int count)
{
    return (size_t)((count + LANES - 1) & -LANES) * sizeof(float);
}

/* Starts the other of the two buffers as zeros, or as a copy of this one. */
static void begin_sum(cg_block_scratch *s, int from, const term_job *job, bool copies)
{
    size_t bytes = bytes_of(job->count);
    if (job->z && copies) {
        memcpy(s->z[!from], s->z[from], bytes);
    } else if (job->z) {
        memset(s->z[!from], 0, bytes);
    }
    if (copies) {
        memcpy(s->x[!from], s->x[from], bytes);
        memcpy(s->y[!from], s->y[from], bytes);
    } else {
        memset(s->x[!from], 0, bytes);
        memset(s->y[!from], 0, bytes);
    }
}

/* All of a map but its post transform. Returns the buffer of the scratch that has the result. */
static int vary(term_job job, const float *x, const float *y, cg_block_scratch *s)
{
    static const float zeros[CG_BLOCK_ROOM];
    const cg_walk_map *map = job.map;
    int now = 0;
    if (job.z) {
        move_3d(map, job.count, x, y, job.z, s);
    } else {
        move(map->affine, job.count, x, y, s->x[now], s->y[now]);
    }
    job.variation = map->terms;
    for (cg_term_stage stage = CG_TERM_PRE; stage <= CG_TERM_POST; stage++) {
        if (stage == CG_TERM_SUM) {
            begin_sum(s, now, &job, false);
        }
        for (; job.variation < map->terms + map->term_count && job.variation->stage == stage;
             job.variation++, job.first_draw += CG_DRAWS_A_TERM) {
            if (stage != CG_TERM_SUM) {
                begin_sum(s, now, &job, cg_variations[job.variation->variation].is_source);
            }
            const int variation = job.variation->variation;
            adders[variation](&job, s->x[now], s->y[now], job.z ? s->z[now] : zeros, s->x[!now],
                              s->y[!now]);
            if (job.z && z_adders[variation]) {
                z_adders[variation](&job, s->x[now], s->y[now], s->z[now], s->z[!now]);
            } else if (job.z) {
                add_z(job.variation->weight, job.count, s->z[now], s->z[!now]);
            }
            now ^= stage != CG_TERM_SUM;
        }
        now ^= stage == CG_TERM_SUM;
    }
    return now;
}

/* Replaces indices by the choice's entries. A small table fits in two registers. */
static void look_up(const cg_choice *choice, uint32_t *restrict items)
{
    const uint32_t *restrict slots = choice->slots;
#ifdef __AVX512F__
    uint32_t table[2 * LANES] = {0};
    if (cg_choice_size(choice) <= CG_COUNT(table)) {
        memcpy(table, slots, cg_choice_size(choice) * sizeof *table);
        __m512i low = _mm512_loadu_si512(table);
        __m512i high = _mm512_loadu_si512(table + LANES);
        for (int i = 0; i < CG_BLOCK; i += LANES) {
            _mm512_storeu_si512(
                items + i, _mm512_permutex2var_epi32(low, _mm512_loadu_si512(items + i), high));
        }
        return;
    }
#endif
    for (int i = 0; i < CG_BLOCK; i++) {
        items[i] = slots[items[i]];
    }
}

static void draw_maps(const cg_choice *choice, const cg_block *block, uint32_t key,
                      uint32_t *restrict seeds, uint32_t *restrict maps)
{
    const uint32_t bits = choice->bits;
    const uint32_t alias_mask = (1U << bits) - 1;
    const uint32_t row_mask = choice->rows - 1;
    for (int i = 0; i < CG_BLOCK; i++) {
        seeds[i] = cg_flame_seed(block->number[i], key);
        maps[i] = (block->state[i] & row_mask) << bits | seeds[i] >> (32 - bits);
    }
    look_up(choice, maps);
    for (int i = 0; i < CG_BLOCK; i++) {
        maps[i] = seeds[i] << bits < (maps[i] & ~alias_mask) ? seeds[i] >> (32 - bits)
                                                             : maps[i] & alias_mask;
    }
}

/* Lists the walkers map by map. */
static void order_by_map(int map_count, cg_block_scratch *s, int *counts)
{
    int place = 0;
#ifdef __AVX512F__
    for (int map = 0; map < map_count && map_count <= MOST_MAPS_TO_COMPRESS; map++) {
        int first = place;
        __m512i indices = _mm512_set_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
        for (int i = 0; i < CG_BLOCK; i += LANES) {
            __mmask16 takes =
                _mm512_cmpeq_epi32_mask(_mm512_loadu_si512(s->maps + i), _mm512_set1_epi32(map));
            _mm512_storeu_si512(s->order + place,
                                _mm512_mask_compress_epi32(indices, takes, indices));
            place += __builtin_popcount(takes);
            indices = _mm512_add_epi32(indices, _mm512_set1_epi32(LANES));
        }
        counts[map] = place - first;
    }
    if (place > 0) {
        return;
    }
#endif
    memset(counts, 0, (size_t)map_count * sizeof *counts);
    for (int i = 0; i < CG_BLOCK; i++) {
        s->takers[s->maps[i]][counts[s->maps[i]]++] = (uint16_t)i;
    }
    for (int map = 0; map < map_count; place += counts[map++]) {
        EACH(counts[map])
        {
            s->order[place + i] = s->takers[map][i];
        }
    }
}

/* With its fields side by side, a walker moves in one instruction. */
static void sort(const cg_block *restrict block, cg_block_scratch *restrict s)
{
    for (int i = 0; i < CG_BLOCK; i++) {
        s->packed[i][0] = block->x[i];
        s->packed[i][1] = block->y[i];
        s->packed[i][2] = block->color_index[i];
        s->packed[i][3] = (float)(int32_t)block->number[i];
    }
#pragma GCC unroll 4
    for (int i = 0; i < CG_BLOCK; i++) {
        memcpy(s->reordered[i], s->packed[s->order[i]], sizeof s->packed[i]);
    }
    for (int i = 0; i < CG_BLOCK; i++) {
        s->sorted.x[i] = s->reordered[i][0];
        s->sorted.y[i] = s->reordered[i][1];
        s->sorted.color_index[i] = s->reordered[i][2];
        s->sorted.number[i] = (uint32_t)(int32_t)s->reordered[i][3];
    }
}

/* It writes past the map's walkers, onto those of later maps, which are written afterwards. */
static void apply_map(const cg_flame_walk *walk, uint32_t state, int first, int count,
                      cg_block *restrict block, cg_block_scratch *restrict s)
{
    const cg_walk_map *map = &walk->maps[state - 1];
    int now = vary((term_job){.map = map,
                              .seeds = s->seeds + first,
                              .first_draw = CG_DRAW_TERMS,
                              .count = count,
                              .z = walk->is_3d ? s->sorted.z + first : NULL},
                   s->sorted.x + first, s->sorted.y + first, s);
    move(map->post, count, s->x[now], s->y[now], block->x + first, block->y + first);
    if (walk->is_3d) {
        memcpy(block->z + first, s->z[now], bytes_of(count));
    }
    const cg_transform affine = map->affine;
    EACH(count)
    {
        block->color_index[first + i] =
            affine.color_scale * s->sorted.color_index[first + i] + affine.color_offset;
        block->state[first + i] = state;
    }
    const float visibility = map->visibility;
    if (visibility >= 1) {
        EACH(count)
        {
            s->visible[first + i] = 1;
        }
    } else {
        EACH(count)
        {
            s->visible[first + i] = uniform_of(s->seeds[first + i], CG_DRAW_VISIBLE) < visibility;
        }
    }
}

static void put_back_strays(cg_block *restrict block, cg_block_scratch *restrict s)
{
    int staying = 0;
    for (int i = 0; i < CG_BLOCK; i++) {
        staying += cg_flame_is_near(v2(block->x[i], block->y[i]));
    }
    if (staying == CG_BLOCK) {
        return;
    }
    for (int i = 0; i < CG_BLOCK; i++) {
        bool stays = cg_flame_is_near(v2(block->x[i], block->y[i]));
        vec2 place = cg_flame_random_place(s->seeds[i]);
        block->x[i] = stays ? block->x[i] : place.x;
        block->y[i] = stays ? block->y[i] : place.y;
        s->visible[i] &= stays;
    }
}

static void put_back_strays_3d(cg_block *restrict block, cg_block_scratch *restrict s)
{
    for (int i = 0; i < CG_BLOCK; i++) {
        bool stays = cg_flame_is_near_3d(block->x[i], block->y[i], block->z[i]);
        block->x[i] = stays ? block->x[i] : CG_FLAME_ESCAPE;
        block->z[i] = stays ? block->z[i] : 0;
    }
    put_back_strays(block, s);
}

/* Leaves the points to plot in the scratch's sorted block. */
static void apply_final(const cg_flame_walk *walk, const cg_block *restrict block,
                        cg_block_scratch *restrict s)
{
    const cg_walk_map *final = cg_flame_final(walk);
    int now = vary((term_job){.map = final,
                              .seeds = s->seeds,
                              .first_draw = CG_DRAW_FINAL_TERMS,
                              .count = CG_BLOCK,
                              .z = walk->is_3d ? block->z : NULL},
                   block->x, block->y, s);
    cg_block *out = &s->sorted;
    move(final->post, CG_BLOCK, s->x[now], s->y[now], out->x, out->y);
    if (walk->is_3d) {
        memcpy(out->z, s->z[now], bytes_of(CG_BLOCK));
    }
    const cg_transform affine = final->affine;
    const float visibility = final->visibility;
    for (int i = 0; i < CG_BLOCK; i++) {
        out->color_index[i] = affine.color_scale * block->color_index[i] + affine.color_offset;
    }
    for (int i = 0; visibility < 1 && i < CG_BLOCK; i++) {
        if (!(uniform_of(s->seeds[i], CG_DRAW_FINAL) < visibility)) {
            out->x[i] = block->x[i];
            out->y[i] = block->y[i];
            out->z[i] = block->z[i];
            out->color_index[i] = block->color_index[i];
        }
    }
}

/* The ends of cg_flame_through_piece for `count` walkers of the scratch's sorted block, from
 * `first` on. */
static void end_piece(const cg_flame_piece *shared, int first, int count,
                      cg_block_scratch *restrict s)
{
    const cg_flame_piece piece = *shared;
    EACH(count)
    {
        vec2 place = cg_flame_piece_place(&piece, s->sorted.x[first + i], s->sorted.y[first + i]);
        vec2 pixel = cg_flame_piece_pixel(&piece, place);
        s->visible[first + i] &= cg_flame_is_in_box(place);
        s->sorted.x[first + i] = pixel.x;
        s->sorted.y[first + i] = pixel.y;
    }
}

static void end_piece_3d(const cg_flame_piece *shared, int first, int count,
                         cg_block_scratch *restrict s)
{
    const cg_flame_piece piece = *shared;
    cg_block *at = &s->sorted;
    EACH(count)
    {
        vec3 place =
            cg_flame_piece_place_3d(&piece, at->x[first + i], at->y[first + i], at->z[first + i]);
        s->visible[first + i] &= cg_flame_is_in_box_3d(place);
        at->x[first + i] = cg_flame_quadratic(&piece, 0, place);
        at->y[first + i] = cg_flame_quadratic(&piece, 1, place);
        at->z[first + i] = cg_flame_quadratic(&piece, 2, place);
    }
}

static void apply_piece(const cg_flame_view *view, const cg_flame_piece *shared, int first,
                        int count, cg_block_scratch *restrict s)
{
    const cg_flame_piece piece = *shared;
    const cg_flame_pieces *pieces = view->pieces;
    float *x = s->sorted.x + first;
    float *y = s->sorted.y + first;
    float *z = view->walk->is_3d ? s->sorted.z + first : NULL;
    for (uint32_t number = 0; number < piece.step_count; number++) {
        cg_piece_step step = pieces->steps[piece.first_step + number];
        term_job job = {.map = &view->walk->maps[step.map],
                        .seeds = s->group_seeds + first,
                        .first_draw = (int)(CG_DRAW_PIECE + number * CG_DRAWS_A_STEP),
                        .count = count,
                        .ranges = pieces->ranges + step.first_range,
                        .z = z};
        int now = vary(job, x, y, s);
        move_survivors(job.map->post, count, s->x[now], s->y[now], x, y, s->visible + first);
        EACH(view->walk->is_3d ? count : 0)
        {
            s->sorted.z[first + i] = s->z[now][i];
            s->visible[first + i] &= r_abs(s->z[now][i]) < CG_FLAME_ESCAPE;
        }
    }
    (view->walk->is_3d ? end_piece_3d : end_piece)(shared, first, count, s);
    EACH(count)
    {
        s->sorted.color_index[first + i] =
            piece.color_scale * s->sorted.color_index[first + i] + piece.color_offset;
    }
    for (uint32_t number = 0; number < piece.smear_count; number++) {
        const cg_smear smear = pieces->smears[piece.first_smear + number];
        EACH(count)
        {
            real share = cg_flame_smear_share(&piece, number, s->group_seeds[first + i]);
            s->sorted.x[first + i] += smear.x * share;
            s->sorted.y[first + i] += smear.y * share;
            s->sorted.z[first + i] += smear.z * share;
        }
    }
}

/* Gathers the walkers that each group's piece admits, and leaves their pixels in the scratch's
 * sorted block. */
static void apply_pieces(const cg_flame_view *view, const cg_block *restrict block,
                         uint32_t first_quantile, cg_block_scratch *restrict s)
{
    enum {
        GROUPS = CG_BLOCK / CG_PIECE_GROUP
    };
    const cg_flame_piece *chosen[GROUPS];
    int ends[GROUPS];
    for (int group = 0; group < GROUPS; group++) {
        ends[group] = group * CG_PIECE_GROUP;
        chosen[group] = cg_flame_piece_for(view->pieces, first_quantile,
                                           (block->number[0] & -CG_BLOCK) + ends[group]);
    }
    const bool has_xaos = view->walk->choice.rows > 1;
    memset(s->visible, 0, sizeof s->visible);
    for (int i = 0; i < CG_BLOCK; i++) {
        uint32_t group = block->number[i] / CG_PIECE_GROUP % GROUPS;
        int place = ends[group];
        bool admitted = !has_xaos || cg_flame_piece_admits(view->pieces, chosen[group],
                                                           block->state[i], s->seeds[i]);
        s->sorted.x[place] = block->x[i];
        s->sorted.y[place] = block->y[i];
        s->sorted.z[place] = block->z[i];
        s->sorted.color_index[place] = block->color_index[i];
        s->group_seeds[place] = s->seeds[i];
        s->visible[place] = admitted;
        ends[group] += admitted;
    }
    for (int group = 0, first = 0; group < GROUPS; group++, first += CG_PIECE_GROUP) {
        apply_piece(view, chosen[group], first, ends[group] - first, s);
    }
}

/* cg_flame_through_lens, into the scratch's first buffer. */
static void apply_lens(const cg_lens *shared, const cg_block *points, const uint32_t *seeds,
                       cg_block_scratch *s)
{
    const cg_lens lens = *shared;
    float *restrict x = s->x[0];
    float *restrict y = s->y[0];
    float *restrict z = s->z[0];
    for (int i = 0; i < CG_BLOCK; i++) {
        vec3 place = cg_lens_place(&lens, points->x[i], points->y[i], points->z[i]);
        x[i] = place.x;
        y[i] = place.y;
        z[i] = place.z;
    }
    EACH(lens.blur != 0 ? CG_BLOCK : 0)
    {
        vec2 move = cg_lens_scatter(&lens, z[i], seeds[i]);
        x[i] += move.x;
        y[i] += move.y;
    }
    for (int i = 0; i < CG_BLOCK; i++) {
        vec2 seen = cg_lens_project(&lens, x[i], y[i], z[i]);
        x[i] = seen.x;
        y[i] = seen.y;
        s->visible[i] &= cg_lens_shows(&lens, z[i]);
    }
}

/* Puts above each ramp index a solid's nearness, or a glow's light. */
static void add_depths(const cg_lens *shared, cg_block_scratch *s)
{
    const cg_lens lens = *shared;
    EACH(lens.is_solid ? CG_BLOCK : 0)
    {
        s->ramp_indices[i] = cg_solid_key(s->z[0][i], (int32_t)s->ramp_indices[i]);
    }
    if (lens.is_solid) {
        return;
    }
    for (int i = 0; i < CG_BLOCK; i++) { /* apart, as the clamp would keep the next loop scalar */
        s->z[1][i] = cg_lens_closeness(&lens, s->z[0][i]);
    }
    for (int i = 0; i < CG_BLOCK; i++) {
        s->ramp_indices[i] |= cg_lens_light(&lens, s->z[1][i]) << CG_RAMP_BITS;
    }
}

static void find_pixels(const cg_flame_view *view, const float *x, const float *y,
                        const float *color_indices, cg_block_scratch *s)
{
    const cg_transform camera = view->camera;
    const int width = view->box.width;
    const uint32_t origin = (uint32_t)view->box.y * (uint32_t)width + (uint32_t)view->box.x;
    const float left = (float)view->box.x;
    const float top = (float)view->box.y;
    const float right = (float)(view->box.x + width);
    const float bottom = (float)(view->box.y + view->box.height);
    for (int i = 0; i < CG_BLOCK; i++) {
        vec2 at = cg_flame_move(&camera, x[i], y[i]);
        s->visible[i] &= (at.x >= left) & (at.x < right) & (at.y >= top) & (at.y < bottom);
        int32_t column = (int32_t)r_min(r_max(at.x, left), right);
        int32_t row = (int32_t)r_min(r_max(at.y, top), bottom);
        s->pixels[i] = (uint32_t)row * (uint32_t)width + (uint32_t)column - origin;
        s->ramp_indices[i] = (uint32_t)cg_flame_ramp_index(color_indices[i]);
    }
}

/* Closes up the visible points, and counts them. */
static int keep_visible(cg_block_scratch *s)
{
    int kept = 0;
#ifdef __AVX512F__
    for (int i = 0; i < CG_BLOCK; i += LANES) {
        __mmask16 keeps =
            _mm512_test_epi32_mask(_mm512_loadu_si512(s->visible + i), _mm512_set1_epi32(1));
#define KEEP(field)                                                                                \
    _mm512_storeu_si512(s->field + kept,                                                           \
                        _mm512_maskz_compress_epi32(keeps, _mm512_loadu_si512(s->field + i)))
        KEEP(pixels);
        KEEP(ramp_indices);
        kept += __builtin_popcount(keeps);
    }
#else
    for (int i = 0; i < CG_BLOCK; i++) {
        s->pixels[kept] = s->pixels[i];
        s->ramp_indices[kept] = s->ramp_indices[i];
        kept += (int)s->visible[i];
    }
#endif
    return kept;
}

static void plot(const cg_flame_job *job, const cg_color_layer *layer, cg_block_scratch *s)
{
    uint64_t *cells = layer->cells;
    int count = keep_visible(s);
    memset(s->pixels + count, 0, PREFETCH_DISTANCE * sizeof *s->pixels);
    for (int i = 0; i < count; i++) {
        __builtin_prefetch(&cells[s->pixels[i + PREFETCH_DISTANCE]], 0, 2);
        cg_color_layer_add(layer, cells, s->pixels[i], job->ramp[s->ramp_indices[i]]);
    }
}

static void plot_3d(const cg_flame_job *job, const cg_color_layer *layer, cg_block_scratch *s)
{
    const uint64_t levels =
        cg_cell_of_color((cg_color){255, 255, 255}) ^ cg_cell_of_color((cg_color){0});
    const bool is_solid = job->view.lens.is_solid;
    uint64_t *cells = layer->cells;
    int count = keep_visible(s);
    memset(s->pixels + count, 0, PREFETCH_DISTANCE * sizeof *s->pixels);
    for (int i = 0; is_solid && i < count; i++) {
        __builtin_prefetch(&cells[s->pixels[i + PREFETCH_DISTANCE]], 0, 2);
        cg_color_layer_keep(layer, cells, s->pixels[i], s->ramp_indices[i]);
    }
    for (int i = 0; !is_solid && i < count; i++) {
        __builtin_prefetch(&cells[s->pixels[i + PREFETCH_DISTANCE]], 0, 2);
        uint64_t hit = job->ramp[s->ramp_indices[i] % CG_FLAME_RAMP];
        uint64_t lit = (hit & levels) * (s->ramp_indices[i] >> CG_RAMP_BITS) / CG_FULL_LIGHT;
        cg_color_layer_add(layer, cells, s->pixels[i], (hit & ~levels) | (lit & levels));
    }
}

static void sort_and_apply_maps(const cg_flame_walk *walk, cg_flame_keys keys, cg_block *block,
                                cg_block_scratch *scratch)
{
    int counts[CG_FLAME_MAX_MAPS];
    order_by_map(walk->map_count, scratch, counts);
    sort(block, scratch);
    for (int i = 0; walk->is_3d && i < CG_BLOCK; i++) {
        scratch->sorted.z[i] = block->z[scratch->order[i]];
    }
    memcpy(block->number, scratch->sorted.number, sizeof block->number);
    for (int i = 0; i < CG_BLOCK; i++) {
        scratch->seeds[i] = cg_flame_seed(scratch->sorted.number[i], keys.walkers);
    }
    for (int map = 0, first = 0; map < walk->map_count; first += counts[map++]) {
        if (counts[map] > 0) {
            apply_map(walk, (uint32_t)map + 1, first, counts[map], block, scratch);
        }
    }
}

static bool is_small_affine_game(const cg_flame_walk *walk)
{
    bool is_affine = walk->is_3d && walk->map_count <= 2 * LANES;
    for (const cg_walk_map *map = walk->maps; is_affine && map < walk->maps + walk->map_count;
         map++) {
        const cg_transform *post = &map->post;
        is_affine = map->term_count == 1 && adders[map->terms->variation] == add_linear &&
                    map->terms->stage == CG_TERM_SUM && map->terms->weight == 1 &&
                    map->visibility >= 1 && post->a == 1 && post->b == 0 && post->c == 0 &&
                    post->d == 1 && post->e == 0 && post->f == 0;
    }
    return is_affine;
}

/* Gives each of a vector's walkers its map's entry. */
FORMULA void pick(const float table[2 * LANES], const uint32_t *maps, float *out)
{
#ifdef __AVX512F__
    _mm512_storeu_ps(out, _mm512_permutex2var_ps(_mm512_loadu_ps(table), _mm512_loadu_si512(maps),
                                                 _mm512_loadu_ps(table + LANES)));
#else
    for (int i = 0; i < LANES; i++) {
        out[i] = table[maps[i]];
    }
#endif
}

/* All such maps share one formula, so the walkers need no sorting. The sums are in the order of
 * cg_flame_move_3d. */
static void apply_matrices(const cg_flame_walk *walk, cg_block *restrict block,
                           cg_block_scratch *restrict s)
{
    enum {
        ENTRIES = 14
    };
    float tables[ENTRIES][2 * LANES] = {0};
    for (int index = 0; index < walk->map_count; index++) {
        const cg_walk_map *map = &walk->maps[index];
        const cg_transform *t = &map->affine;
        const float entries[ENTRIES] = {
            t->a,          t->b,          t->e,           map->x_row_z,   t->c,
            t->d,          t->f,          map->y_row_z,   map->z_row[0],  map->z_row[1],
            map->z_row[2], map->z_row[3], t->color_scale, t->color_offset};
        for (int k = 0; k < ENTRIES; k++) {
            tables[k][index] = entries[k];
        }
    }
    for (int first = 0; first < CG_BLOCK; first += LANES) {
        float m[ENTRIES][LANES];
        for (int k = 0; k < ENTRIES; k++) {
            pick(tables[k], s->maps + first, m[k]);
        }
#pragma GCC unroll 1
        for (int i = 0; i < LANES; i++) {
            float x = block->x[first + i];
            float y = block->y[first + i];
            float z = block->z[first + i];
            block->x[first + i] = m[0][i] * x + m[1][i] * y + m[2][i] + m[3][i] * z;
            block->y[first + i] = m[4][i] * x + m[5][i] * y + m[6][i] + m[7][i] * z;
            block->z[first + i] = m[8][i] * x + m[9][i] * y + m[10][i] * z + m[11][i];
            block->color_index[first + i] = m[12][i] * block->color_index[first + i] + m[13][i];
            block->state[first + i] = s->maps[first + i] + 1;
            s->visible[first + i] = 1;
        }
    }
}

void CG_KERNEL(const cg_flame_job *job, cg_block *block, cg_flame_keys keys,
               cg_block_scratch *scratch, const cg_color_layer *layer)
{
    const cg_flame_walk *walk = job->view.walk;
    draw_maps(&walk->choice, block, keys.walkers, scratch->seeds, scratch->maps);
    if (is_small_affine_game(walk)) {
        apply_matrices(walk, block, scratch);
    } else {
        sort_and_apply_maps(walk, keys, block, scratch);
    }
    (walk->is_3d ? put_back_strays_3d : put_back_strays)(block, scratch);
    if (!layer) {
        return;
    }
    if (job->view.pieces) {
        apply_pieces(&job->view, block, keys.first_quantile, scratch);
    } else if (walk->has_final) {
        apply_final(walk, block, scratch);
    }
    const cg_block *points = job->view.pieces || walk->has_final ? &scratch->sorted : block;
    if (walk->is_3d) {
        apply_lens(&job->view.lens, points,
                   job->view.pieces ? scratch->group_seeds : scratch->seeds, scratch);
        find_pixels(&job->view, scratch->x[0], scratch->y[0], points->color_index, scratch);
        add_depths(&job->view.lens, scratch);
        plot_3d(job, layer, scratch);
    } else {
        find_pixels(&job->view, points->x, points->y, points->color_index, scratch);
        plot(job, layer, scratch);
    }
}
