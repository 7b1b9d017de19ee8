#include "analysis/measures.h"
#include "base/memory.h"

#include <stdio.h>

/* Four coefficients rounded to three decimals can part the two stretches by 0.002. */
static bool is_similarity(cg_stretch stretch)
{
    return stretch.most - stretch.least <= fmin(0.002, 0.05 * stretch.most);
}

static double moran_sum(const cg_stretch *stretches, int count, double dimension)
{
    double sum = 0;
    for (int i = 0; i < count; i++) {
        double scale = (stretches[i].most + stretches[i].least) / 2;
        sum += scale > 0 ? pow(scale, dimension) : 0;
    }
    return sum;
}

static double solve_moran(const cg_stretch *stretches, int count)
{
    double low = 0;
    double high = 1;
    while (moran_sum(stretches, count, high) > 1) {
        high *= 2;
    }
    for (int i = 0; i < 60; i++) {
        double middle = (low + high) / 2;
        *(moran_sum(stretches, count, middle) > 1 ? &low : &high) = middle;
    }
    return low;
}

/* Of the 0-1 matrix of legal moves, by power iteration. Adding the identity makes that converge for
 * periodic rules too. */
static double spectral_radius(const cg_chain *chain)
{
    uint32_t rows = chain->choice.rows;
    double *vector = cg_copy(chain->stationary, rows, sizeof *vector);
    double *next = cg_alloc(rows, sizeof *next);
    double growth = 0;
    double change = 1;
    for (uint32_t work = 0; work < 100000000 && change > 1e-14;
         work += rows + chain->first_arrival[rows]) {
        growth = change = 0;
        for (uint32_t to = 0; to < rows; to++) {
            next[to] = vector[to];
            for (uint32_t i = chain->first_arrival[to]; i < chain->first_arrival[to + 1]; i++) {
                next[to] += vector[chain->arrivals[i].from];
            }
            growth += next[to];
        }
        for (uint32_t to = 0; to < rows; to++) {
            change = fmax(change, fabs(next[to] / growth - vector[to]));
            vector[to] = next[to] / growth;
        }
    }
    free(vector);
    free(next);
    return fmax(growth - 1, 1);
}

void cg_find_similarity_of(const cg_chain *chain, const cg_stretch *stretches,
                           cg_similarity *similarity)
{
    int count = (int)chain->map_count;
    double contraction = 0;
    *similarity = (cg_similarity){.dimension = NAN};
    for (int i = 0; i < count; i++) {
        cg_stretch stretch = stretches[i];
        contraction = fmax(contraction, stretch.most);
        if (!is_similarity(stretch)) {
            snprintf(similarity->reason, sizeof similarity->reason,
                     "map %d is not a similarity: it scales by %.3g one way and %.3g another", i,
                     stretch.most, stretch.least);
            return;
        }
    }
    if (contraction >= 1) {
        snprintf(similarity->reason, sizeof similarity->reason,
                 "a map does not contract: it scales by %.4g", contraction);
        return;
    }
    /* Only pin games have rules, and all their maps have one scale. */
    similarity->by_spectral_radius = chain->choice.rows > 1;
    similarity->dimension = similarity->by_spectral_radius
                                ? log(spectral_radius(chain)) / -log(contraction)
                                : solve_moran(stretches, count);
}

void cg_find_similarity(const cg_subject *subject, cg_similarity *similarity)
{
    cg_stretch *stretches = cg_alloc((size_t)subject->board.count, sizeof *stretches);
    for (int i = 0; i < subject->board.count; i++) {
        stretches[i] = subject->used[i] ? cg_stretch_of(&subject->board.maps[i]) : (cg_stretch){0};
    }
    cg_find_similarity_of(&subject->board.chain, stretches, similarity);
    free(stretches);
}
