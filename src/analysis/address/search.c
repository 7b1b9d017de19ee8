/* Finds the piece at a place, depth first from the outside in. No map is ever inverted, so singular
 * ones need no care. A piece far larger than the view looks the same from anywhere in it, so only
 * the last few dozen digits are worked out again as the probe moves. */
#include "analysis/address/address_impl.h"

#include "base/memory.h"
#include "base/order.h"
#include "base/random.h"

enum {
    GUARD_BITS = 192,
    EXACT_EVERY = 8,     /* digits */
    MOST_VISITS = 80000, /* in a search, and again in that for a rival */
    MARKS = 1 << 18,
    RIVAL_VISITS = 4000, /* and a few a digit */
    ROAMING_BITS = 8,    /* an epoch's probes stay within 2^8 view heights */
    STEADY_BITS = 44,    /* a piece larger than that view by 2^44 does not notice */
    MOST_TURNS = 24      /* digits in a row that do not shrink */
};

/* A shape may fall this far short of its piece, in radii of the attractor. */
static const double slack = 0.01;
static const double rounding = 1e-9;
static const double nearly_all = 1 - 1e-4, flat = 1e-5;
static const double largest_outline = 30; /* view heights */
static const double outline_step = 0.75;

typedef struct {
    uint32_t parent;
    int digit;
    double rank; /* the lowest is tried first */
} lead;

/* Lengths are binary logarithms, in the world. */
typedef struct {
    cg_atlas *atlas;
    const atomic_bool *cancel;
    mpfr_t x, y;
    double reach, finest;
    long least_unit;

    lead *leads;
    size_t lead_count, lead_capacity;
    size_t visits_left, worked_out;
    bool gave_up;
    uint64_t *marks, round; /* a table of the hashes of the pieces opened in each round */
    uint32_t around;        /* the smallest piece so far whose shape holds the probe */
    double around_size;

    cg_exact_affine map, spare;
    uint32_t mapped; /* the piece whose map that is */
} search;

static void copy_map(cg_exact_affine *to, const cg_exact_affine *from)
{
    for (int i = 0; i < 6; i++) {
        mpfr_set(to->at[i], from->at[i], MPFR_RNDN);
    }
}

static const cg_exact_affine *exact_map(search *hunt, uint32_t index)
{
    cg_known_piece *pieces = hunt->atlas->pieces;
    int digits[EXACT_EVERY];
    int count = 0;
    uint32_t known = index;
    for (; known != hunt->mapped && known != 0 && !pieces[known].exact;
         known = pieces[known].parent) {
        digits[count++] = pieces[known].digit;
    }
    if (known == 0) {
        cg_atlas_root(hunt->atlas, &hunt->map);
    } else if (known != hunt->mapped) {
        copy_map(&hunt->map, pieces[known].exact);
    }
    while (count > 0) {
        cg_atlas_descend(hunt->atlas, &hunt->map, &hunt->spare, digits[--count]);
    }
    hunt->mapped = index;
    if (pieces[index].length % EXACT_EVERY == 0 && !pieces[index].exact) {
        pieces[index].exact = cg_alloc(1, sizeof(cg_exact_affine));
        cg_exact_affine_init(pieces[index].exact, hunt->atlas->bits);
        copy_map(pieces[index].exact, &hunt->map);
    }
    return &hunt->map;
}

static void look_at(search *hunt, uint32_t index)
{
    cg_atlas *atlas = hunt->atlas;
    cg_known_piece *piece = &atlas->pieces[index];
    if (piece->epoch == atlas->epoch) {
        return;
    }
    const cg_exact_affine *map = exact_map(hunt, index);
    long length = cg_exact_affine_exponent(map);
    MPFR_DECL_INIT(value, 64);
    mpfr_fmms(value, map->at[0], map->at[3], map->at[1], map->at[2], MPFR_RNDN);
    piece->unit_y = mpfr_zero_p(value) ? hunt->least_unit
                                       : CG_MAX(mpfr_get_exp(value) - length, hunt->least_unit);
    piece->unit_x = CG_MAX(length, piece->unit_y);
    mpfr_set_ui_2exp(value, 1, piece->unit_y, MPFR_RNDN);
    long squeeze = piece->unit_x - piece->unit_y;
    piece->seen = squeeze > 0 ? cg_exact_affine_seen_along(map, hunt->x, hunt->y, value, squeeze)
                              : cg_exact_affine_seen_from(map, hunt->x, hunt->y, value);
    bool steady = piece->unit_y > atlas->anchor.span.exponent + STEADY_BITS;
    piece->epoch = steady ? atlas->epoch : 0;
    hunt->worked_out++;
}

static uint32_t add_piece(cg_atlas *atlas, cg_known_piece piece)
{
    atlas->pieces =
        cg_reserve(atlas->pieces, &atlas->piece_capacity, atlas->piece_count + 1, sizeof piece);
    atlas->pieces[atlas->piece_count] = piece;
    return (uint32_t)atlas->piece_count++;
}

static uint32_t child_of(cg_atlas *atlas, uint32_t index, int digit)
{
    cg_known_piece parent = atlas->pieces[index];
    uint32_t child = parent.first_child;
    while (child && atlas->pieces[child].digit != digit) {
        child = atlas->pieces[child].sibling;
    }
    if (!child) {
        child = add_piece(atlas,
                          (cg_known_piece){.parent = index,
                                           .sibling = parent.first_child,
                                           .length = parent.length + 1,
                                           .digit = digit,
                                           .form = cg_atlas_next_form(atlas, parent.form, digit)});
        atlas->pieces[index].first_child = child;
    }
    return child;
}

/* How far a shape is from the probe under `seen`, which is in the units of `piece`. Up to 1 is
 * within reach. */
static double remoteness(const search *hunt, const cg_known_piece *piece, const cg_affine *seen,
                         int form)
{
    cg_vector size = {fabs(seen->a) + fabs(seen->b), fabs(seen->c) + fabs(seen->d)};
    double x = exp2(fmax(hunt->reach - (double)piece->unit_x, -99)) + slack * size.x + rounding;
    double y = exp2(fmax(hunt->reach - (double)piece->unit_y, -99)) + slack * size.y + rounding;
    double radius = hunt->atlas->radius;
    if (!(fabs(seen->e) <= x + radius * size.x && fabs(seen->f) <= y + radius * size.y)) {
        return INFINITY;
    }
    const cg_affine scaled = {seen->a / x, seen->b / x, seen->c / y,
                              seen->d / y, seen->e / x, seen->f / y};
    cg_shape image = cg_shape_mapped(&hunt->atlas->shapes[form], &scaled);
    return cg_shape_distance(&image);
}

static double size_of(const cg_atlas *atlas, const cg_known_piece *piece)
{
    cg_affine linear = piece->seen;
    linear.e = linear.f = 0;
    cg_shape image = cg_shape_mapped(&atlas->shapes[piece->form], &linear);
    cg_box box = cg_shape_box(&image);
    return fmax(log2(box.right - box.left) + (double)piece->unit_x,
                log2(box.top - box.bottom) + (double)piece->unit_y);
}

static double area_of(const cg_affine *map)
{
    return fabs(map->a * map->d - map->b * map->c);
}

/* Whether its larger singular value is about 1, or more. */
static bool keeps_length(const cg_affine *map)
{
    double mean = pow(cg_affine_scale(map), 2);
    return mean + sqrt(fmax(mean * mean - pow(area_of(map), 2), 0)) > nearly_all;
}

static double difference(const cg_affine *p, const cg_affine *q)
{
    return fabs(p->a - q->a) + fabs(p->b - q->b) + fabs(p->c - q->c) + fabs(p->d - q->d) +
           fabs(p->e - q->e) + fabs(p->f - q->f);
}

/* Maps that only turn, mirror or flatten the attractor would lead on for ever. This tells whether a
 * run of them comes back to a piece that it has passed. */
static bool goes_in_circles(const cg_atlas *atlas, uint32_t index, int digit)
{
    int run[MOST_TURNS];
    int count = 0;
    for (bool more = true; more && count < MOST_TURNS && keeps_length(&atlas->maps[digit]);) {
        run[count++] = digit;
        more = index != 0;
        digit = atlas->pieces[index].digit;
        index = atlas->pieces[index].parent;
    }
    cg_affine passed[MOST_TURNS + 1];
    passed[0] = CG_IDENTITY;
    for (int i = 0; i < count; i++) {
        passed[i + 1] = cg_affine_compose(&passed[i], &atlas->maps[run[count - 1 - i]]);
    }
    const cg_affine *last = &passed[count];
    for (int i = 0; i < count; i++) {
        bool turned = area_of(last) > nearly_all * area_of(&passed[i]);
        if (difference(last, &passed[i]) < (turned ? slack : flat) * cg_affine_scale(last)) {
            return true;
        }
    }
    return count == MOST_TURNS && fabs(area_of(last) - 1) < slack;
}

static void add_leads(search *hunt, uint32_t index)
{
    const cg_atlas *atlas = hunt->atlas;
    const cg_known_piece *piece = &atlas->pieces[index];
    size_t first = hunt->lead_count;
    for (int digit = 0; digit < atlas->map_count; digit++) {
        const cg_affine *map = &atlas->maps[digit];
        int form = cg_atlas_next_form(atlas, piece->form, digit);
        cg_affine seen = cg_affine_compose(&piece->seen, map);
        double rank = form == CG_ILLEGAL ? INFINITY : remoteness(hunt, piece, &seen, form);
        if (!(rank <= 1) || goes_in_circles(atlas, index, digit)) {
            continue;
        }
        /* Among equals, the map that shrinks most gives the shortest address. */
        rank += keeps_length(map) ? 2 + area_of(map) : rounding * cg_affine_scale(map);
        hunt->leads =
            cg_reserve(hunt->leads, &hunt->lead_capacity, hunt->lead_count + 1, sizeof(lead));
        size_t place = hunt->lead_count++;
        for (; place > first && hunt->leads[place - 1].rank <= rank; place--) {
            hunt->leads[place] = hunt->leads[place - 1];
        }
        hunt->leads[place] = (lead){index, digit, rank};
    }
}

/* Where copies coincide, a piece has exponentially many addresses. One of them is enough. */
static bool is_new(search *hunt, const cg_known_piece *piece)
{
    const cg_affine *m = &piece->seen;
    const double parts[] = {m->a, m->b, m->c, m->d, m->e, m->f};
    uint64_t hash = cg_random_stream(cg_random_stream(hunt->round, piece->form), piece->unit_x);
    hash = cg_random_stream(hash, piece->unit_y);
    for (size_t i = 0; i < CG_COUNT(parts); i++) {
        hash = cg_random_stream(hash, llround(parts[i] * 0x1p24));
    }
    size_t slot = hash % MARKS;
    while (hunt->marks[slot] && hunt->marks[slot] != hash) {
        slot = (slot + 1) % MARKS;
    }
    bool fresh = !hunt->marks[slot];
    hunt->marks[slot] = hash;
    return fresh;
}

/* True if the search ends at this piece. */
static bool visit(search *hunt, uint32_t index)
{
    look_at(hunt, index);
    const cg_known_piece *piece = &hunt->atlas->pieces[index];
    double distance = remoteness(hunt, piece, &piece->seen, piece->form);
    if (!(distance <= 1) || !is_new(hunt, piece)) {
        return false;
    }
    double size = size_of(hunt->atlas, piece);
    if (size < hunt->finest) {
        return true;
    }
    if (distance == 0 && size < hunt->around_size - slack) {
        hunt->around = index;
        hunt->around_size = size;
    }
    add_leads(hunt, index);
    return false;
}

static bool follow_leads(search *hunt, uint32_t *found)
{
    while (hunt->lead_count > 0 && !hunt->gave_up) {
        lead next = hunt->leads[--hunt->lead_count];
        *found = child_of(hunt->atlas, next.parent, next.digit);
        if (visit(hunt, *found)) {
            return true;
        }
        hunt->gave_up = --hunt->visits_left == 0 ||
                        hunt->atlas->pieces[*found].length == CG_MAX_ADDRESS ||
                        (hunt->cancel && atomic_load(hunt->cancel));
    }
    return false;
}

/* Goes on with the leads that are left, more strictly, so that a mere neighbour does not count. */
static bool has_rival(search *hunt, uint32_t found)
{
    const cg_atlas *atlas = hunt->atlas;
    while (hunt->lead_count > 0 &&
           size_of(atlas, &atlas->pieces[hunt->leads[hunt->lead_count - 1].parent]) <
               hunt->finest + 2) {
        hunt->lead_count--;
    }
    hunt->finest -= 3;
    hunt->reach = hunt->finest - 3;
    hunt->visits_left = (size_t)fmin(RIVAL_VISITS + 4 * atlas->pieces[found].length, MOST_VISITS);
    hunt->round++;
    return follow_leads(hunt, &found);
}

static void read_address(search *hunt, uint32_t index, const cg_view *view, cg_spot *spot)
{
    const cg_atlas *atlas = hunt->atlas;
    size_t length = atlas->pieces[index].length;
    spot->address = (cg_address){cg_alloc(length + 1, sizeof(uint16_t)), length};
    uint32_t *path = cg_alloc(length + 1, sizeof *path);
    for (; index != 0; index = atlas->pieces[index].parent) {
        path[atlas->pieces[index].length] = index;
        spot->address.digits[atlas->pieces[index].length - 1] =
            (uint16_t)atlas->pieces[index].digit;
    }
    double largest = cg_view_span_log10(view) * log2(10) + log2(largest_outline);
    for (size_t i = length > 0; i <= length && spot->outline_count < CG_MAX_OUTLINES; i++) {
        const cg_known_piece *piece = &atlas->pieces[path[i]];
        double size = size_of(atlas, piece);
        if (size < largest || (i == length && spot->outline_count > 0)) {
            spot->outlines[spot->outline_count].shape =
                cg_atlas_outline(atlas, exact_map(hunt, path[i]), piece->form, view);
            spot->outlines[spot->outline_count++].length = i;
            largest = size + log2(outline_step);
        }
    }
    free(path);
}

/* Keeps what is remembered, as far as it still holds for a probe at (x, y). */
static void prepare(cg_atlas *atlas, const cg_view *view, const cg_real *x, const cg_real *y)
{
    long extent = ilogb(atlas->unit + fabs(atlas->origin.x) + fabs(atlas->origin.y));
    cg_atlas_sharpen(atlas, CG_MAX(extent - view->span.exponent, 0) + GUARD_BITS);
    if (atlas->piece_count > MOST_VISITS) {
        cg_atlas_forget(atlas);
    }
    cg_vector offset = {INFINITY, INFINITY};
    if (atlas->piece_count == 0) {
        add_piece(atlas, (cg_known_piece){0});
    } else {
        cg_view_offset_of(&atlas->anchor, x, y, &offset.x, &offset.y);
    }
    if (!(hypot(offset.x, offset.y) < 1 << ROAMING_BITS) ||
        labs(view->span.exponent - atlas->anchor.span.exponent) > ROAMING_BITS) {
        atlas->anchor = (cg_view){*x, *y, .span = view->span};
        atlas->epoch++;
    }
}

void cg_atlas_find(cg_atlas *atlas, const cg_probe *probe, const atomic_bool *cancel, cg_spot *spot)
{
    cg_real x;
    cg_real y;
    cg_view_point_at(&probe->view, probe->at.x, probe->at.y, &x, &y);
    prepare(atlas, &probe->view, &x, &y);
    double span = cg_view_span_log10(&probe->view) * log2(10);
    search hunt = {.atlas = atlas,
                   .cancel = cancel,
                   .reach = span + log2(probe->reach),
                   .finest = span + log2(probe->finest),
                   .least_unit = lround(span + log2(probe->finest)) - 6,
                   .visits_left = MOST_VISITS,
                   .marks = cg_alloc(MARKS, sizeof(uint64_t)),
                   .around_size = INFINITY};
    mpfr_inits2(CG_REAL_BITS, hunt.x, hunt.y, (mpfr_ptr)NULL);
    cg_real_load(hunt.x, &x);
    cg_real_load(hunt.y, &y);
    cg_exact_affine_init(&hunt.map, atlas->bits);
    cg_exact_affine_init(&hunt.spare, atlas->bits);

    *spot = (cg_spot){.kind = CG_SPOT_OUTSIDE};
    uint32_t found = 0;
    if (visit(&hunt, 0) || follow_leads(&hunt, &found)) {
        spot->kind = CG_SPOT_PIECE;
        read_address(&hunt, found, &probe->view, spot);
        spot->shared = has_rival(&hunt, found);
    } else if (hunt.gave_up) {
        spot->kind = CG_SPOT_UNKNOWN;
    } else if (hunt.around_size < INFINITY) {
        spot->kind = CG_SPOT_GAP;
        read_address(&hunt, hunt.around, &probe->view, spot);
    }
    spot->worked_out = hunt.worked_out;

    cg_exact_affine_clear(&hunt.map);
    cg_exact_affine_clear(&hunt.spare);
    mpfr_clears(hunt.x, hunt.y, (mpfr_ptr)NULL);
    free(hunt.leads);
    free(hunt.marks);
}
