/* Branch and bound over the attractor's pieces. Where too many stay in play, as they do where
 * copies overlap, it keeps the most promising. */
#include "analysis/measures.h"
#include "base/memory.h"

#include <float.h>

typedef struct {
    cg_piece piece;
    uint32_t outermost; /* the state of a walker in this piece */
    double radius;
    double least; /* no point of it is nearer */
} candidate;

typedef struct {
    candidate *items;
    size_t count, capacity;
} candidates;

typedef struct {
    const cg_subject *subject;
    cg_vector to;
    double tolerance;
    cg_neighbor best;
    candidates now, next;
} search;

/* How far `offset` sticks out of the piece's ellipse along `direction`. */
static double clearance(const cg_affine *m, double radius, cg_vector offset, cg_vector direction)
{
    double length = sqrt(direction.x * direction.x + direction.y * direction.y);
    double u = m->a * direction.x + m->c * direction.y;
    double v = m->b * direction.x + m->d * direction.y;
    double along = fabs(offset.x * direction.x + offset.y * direction.y);
    return length > 0 ? (along - radius * sqrt(u * u + v * v)) / length : 0;
}

static bool is_in_play(const search *s, const candidate *c)
{
    return c->least < s->best.distance * (1 - s->tolerance) &&
           c->radius > DBL_EPSILON / 4 * s->subject->magnitude;
}

static void keep(search *s, const candidate *c)
{
    if (is_in_play(s, c)) {
        s->next.items = cg_reserve(s->next.items, &s->next.capacity, s->next.count + 1, sizeof *c);
        s->next.items[s->next.count++] = *c;
    }
}

static void consider(search *s, cg_piece piece, uint32_t outermost)
{
    const cg_part *part = &s->subject->parts[piece.state];
    const cg_affine *m = &piece.map;
    cg_vector at = cg_affine_apply(m, part->points[0]);
    double distance = cg_distance(at, s->to);
    if (distance < s->best.distance) {
        s->best = (cg_neighbor){at, outermost, distance};
    }
    cg_vector middle = cg_affine_apply(m, part->middle);
    cg_vector offset = {s->to.x - middle.x, s->to.y - middle.y};
    bool first_longer = fabs(m->a) + fabs(m->c) > fabs(m->b) + fabs(m->d);
    cg_vector across = first_longer ? (cg_vector){-m->c, m->a} : (cg_vector){-m->d, m->b};
    double least = fmax(clearance(m, part->radius, offset, offset),
                        clearance(m, part->radius, offset, across));
    keep(s, &(candidate){piece, outermost, cg_piece_radius(s->subject, &piece), least});
}

static int compare_candidates(const void *first, const void *second)
{
    double a = ((const candidate *)first)->least;
    double b = ((const candidate *)second)->least;
    return (a > b) - (a < b);
}

/* Opens the larger pieces, and returns the work. */
static size_t open_round(search *s, size_t width)
{
    const uint32_t *first = s->subject->board.chain.first_arrival;
    candidates spare = s->now;
    s->now = s->next;
    s->next = (candidates){spare.items, 0, spare.capacity};
    size_t work = s->now.count;
    if (s->now.count > width) {
        qsort(s->now.items, s->now.count, sizeof(candidate), compare_candidates);
        s->now.count = width;
    }
    double largest = 0;
    for (size_t k = 0; k < s->now.count; k++) {
        largest = fmax(largest, s->now.items[k].radius);
    }
    for (size_t k = 0; k < s->now.count; k++) {
        const candidate *c = &s->now.items[k];
        if (c->radius < largest / 2 || !is_in_play(s, c)) {
            keep(s, c);
            continue;
        }
        for (uint32_t i = first[c->piece.state]; i < first[c->piece.state + 1]; i++, work++) {
            consider(s, cg_piece_within(s->subject, &c->piece, i), c->outermost);
        }
    }
    return work;
}

cg_neighbor cg_find_neighbor(const cg_subject *subject, cg_vector to, double tolerance)
{
    search s = {.subject = subject, .to = to, .tolerance = tolerance, .best.distance = INFINITY};
    const cg_chain *chain = &subject->board.chain;
    for (uint32_t state = 0; state < chain->choice.rows; state++) {
        if (cg_subject_recurs(subject, state)) {
            consider(&s, (cg_piece){CG_IDENTITY, state}, state);
        }
    }
    size_t budget = cg_by_effort(subject, 60000, 12000);
    size_t width = 2 + budget / 100 / (chain->map_count + 2);
    for (size_t work = 0; work < budget && s.next.count > 0 && !cg_subject_cancelled(subject);) {
        work += open_round(&s, width);
    }
    free(s.now.items);
    free(s.next.items);
    return s.best;
}
