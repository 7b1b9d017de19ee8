#include "kinds/flame/pairing.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/flame/map_blend.h"

/* Beside 1 for maps with no variation in common. */
static const double unjoined_cost = 1.5;
static const double renumbering_cost = 0.25;
static const double reuse_cost = 0.5;

/* A flame's maps that have weight. */
typedef struct {
    const cg_flame *flame;
    int count;
    int maps[CG_FLAME_MAX_MAPS], uses[CG_FLAME_MAX_MAPS];
    double odds[CG_FLAME_MAX_MAPS];
} side;

static side side_of(const cg_flame *flame)
{
    side self = {.flame = flame};
    double total = 0;
    for (int i = 0; i < flame->map_count; i++) {
        total += flame->maps[i].weight;
    }
    for (int i = 0; i < flame->map_count; i++) {
        if (flame->maps[i].weight / total > 0) {
            self.maps[self.count] = i;
            self.odds[self.count++] = flame->maps[i].weight / total;
        }
    }
    return self;
}

static const cg_flame_map *map_at(const side *self, int place)
{
    return &self->flame->maps[self->maps[place]];
}

static double cost_of(const side sides[2], int i, int k)
{
    const cg_flame_map *first = map_at(&sides[0], i);
    const cg_flame_map *second = map_at(&sides[1], k);
    return cg_flame_maps_difference(first, second) +
           unjoined_cost * !cg_flame_maps_join(first, second) +
           renumbering_cost * ((sides[0].maps[i] != sides[1].maps[k]) +
                               fabs(sides[0].odds[i] - sides[1].odds[k]) / 2);
}

/* The cheapest pair of places, of which at least `unused` are in no pair yet. */
static void take_cheapest(side sides[2], const double *costs, int unused, int places[2])
{
    double least = INFINITY;
    for (int i = 0; i < sides[0].count; i++) {
        for (int k = 0; k < sides[1].count; k++) {
            int uses[2] = {sides[0].uses[i], sides[1].uses[k]};
            double cost = costs[i * sides[1].count + k] + reuse_cost * (uses[0] + uses[1]);
            if (!uses[0] + !uses[1] >= unused && cost < least) {
                least = cost;
                places[0] = i;
                places[1] = k;
            }
        }
    }
    sides[0].uses[places[0]]++;
    sides[1].uses[places[1]]++;
}

int cg_flame_pair_maps(const cg_flame *first, const cg_flame *second,
                       cg_map_pair pairs[CG_FLAME_MAX_MAPS])
{
    side sides[2] = {side_of(first), side_of(second)};
    int cells = sides[0].count * sides[1].count;
    double *costs = cg_alloc((size_t)cells, sizeof *costs);
    for (int i = 0; i < cells; i++) {
        costs[i] = cost_of(sides, i / sides[1].count, i % sides[1].count);
    }
    int count = CG_MAX(sides[0].count, sides[1].count);
    int places[CG_FLAME_MAX_MAPS][2] = {0};
    double partners_odds[2][CG_FLAME_MAX_MAPS] = {0};
    for (int i = 0; i < count; i++) {
        take_cheapest(sides, costs, i < CG_MIN(sides[0].count, sides[1].count) ? 2 : 1, places[i]);
        for (int end = 0; end < 2; end++) {
            partners_odds[end][places[i][end]] += sides[!end].odds[places[i][!end]];
        }
    }
    free(costs);
    for (int i = 0; i < count; i++) {
        const int *place = places[i];
        pairs[i].joins =
            cg_flame_maps_join(map_at(&sides[0], place[0]), map_at(&sides[1], place[1]));
        for (int end = 0; end < 2; end++) {
            pairs[i].maps[end] = sides[end].maps[place[end]];
            pairs[i].odds[end] = sides[end].odds[place[end]] *
                                 (sides[!end].odds[place[!end]] / partners_odds[end][place[end]]);
        }
    }
    return count;
}
