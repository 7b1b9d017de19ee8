/* A walker's random numbers can be jumped ahead, and its place depends only on its last steps: two
 * walkers that make the same choices soon have the same floats, and then never part. So a run-up
 * from anywhere on the attractor ends where the whole walk would.
 *
 * How soon is checked, not assumed. Each walker's run-up is begun from two places, and all 32,768
 * pairs must have met within its first quarter. The chance that a pair is still apart falls
 * geometrically, so after four quarters it is about (1/32,768)^4. */
#include "engines/seek.h"

#include "base/memory.h"
#include "engines/cpu/cpu_engine.h"

enum {
    GENERATOR_BITS = 64,
    QUARTERS = 4,
    LEAST_SAVING = 4, /* a run-up is tried if the whole walk is so many times as long */
    MOST_STATES = 2 * CG_MAX_RULE_PINS
};

/* The generator is linear over GF(2). This matrix has the image of each bit of its state. */
typedef struct {
    uint64_t images[GENERATOR_BITS];
} jump;

static uint64_t generator_of(const cg_walker *walker)
{
    return (uint64_t)walker->random[1] << 32 | walker->random[0];
}

static cg_walker walker_of(cg_point point, uint64_t generator)
{
    return (cg_walker){point, {(uint32_t)generator, (uint32_t)(generator >> 32)}};
}

static uint64_t apply(const jump *matrix, uint64_t generator)
{
    uint64_t image = 0;
    for (int bit = 0; bit < GENERATOR_BITS; bit++) {
        image ^= matrix->images[bit] & (0 - (generator >> bit & 1));
    }
    return image;
}

static jump compose(jump first, const jump *second)
{
    for (int bit = 0; bit < GENERATOR_BITS; bit++) {
        first.images[bit] = apply(second, first.images[bit]);
    }
    return first;
}

static jump jump_of(uint64_t steps)
{
    jump total;
    jump power;
    for (int bit = 0; bit < GENERATOR_BITS; bit++) {
        total.images[bit] = (uint64_t)1 << bit;
        cg_walker walker = walker_of((cg_point){0}, total.images[bit]);
        cg_walker_random(&walker);
        power.images[bit] = generator_of(&walker);
    }
    for (; steps > 0; steps /= 2) {
        total = steps % 2 ? compose(total, &power) : total;
        power = compose(power, &power);
    }
    return total;
}

/* Gives `label` to all the unlabelled states of the rule that `state` can lead to. */
static void label_states(const cg_choice *choice, uint32_t state, uint32_t label, uint32_t *labels)
{
    uint32_t row = state & (choice->rows - 1);
    if (labels[row]) {
        return;
    }
    labels[row] = label;
    uint32_t alias_mask = (1U << choice->bits) - 1;
    for (uint32_t slot = 0; slot <= alias_mask; slot++) {
        uint32_t entry = choice->slots[row << choice->bits | slot];
        uint32_t alias = entry & alias_mask;
        label_states(choice, cg_state_after(state, alias, choice->bits), label, labels);
        if (entry != alias) {
            label_states(choice, cg_state_after(state, slot, choice->bits), label, labels);
        }
    }
}

/* Gives each walker the place of another. A rule may split the states into classes that never meet,
 * so that is one of its own class: the last before it. */
static void borrow_places(cg_walker *walkers, const cg_choice *choice)
{
    uint32_t labels[MOST_STATES] = {0};
    cg_point last[MOST_STATES + 1] = {0};
    for (uint32_t i = 0; i < CG_WALKERS; i++) {
        cg_point own = walkers[i].point;
        uint32_t row = own.state & (choice->rows - 1);
        if (labels[row]) {
            walkers[i].point = last[labels[row]];
        } else {
            label_states(choice, own.state, row + 1, labels);
        }
        last[labels[row]] = own;
    }
}

static bool have_met(const cg_walker *first, const cg_walker *second, const cg_choice *choice)
{
    bool met = true;
    for (uint32_t i = 0; met && i < CG_WALKERS; i++) {
        cg_point a = first[i].point;
        cg_point b = second[i].point;
        met = a.x == b.x && a.y == b.y && a.color_index == b.color_index &&
              ((a.state ^ b.state) & (choice->rows - 1)) == 0;
    }
    return met;
}

/* Leaves the walkers as they were if the run-up is too short. */
static bool run_up(cg_walker *walkers, const cg_walk *walk, uint64_t steps, uint64_t quarter,
                   int threads)
{
    jump ahead = jump_of(steps - QUARTERS * quarter);
    cg_walker *first = cg_alloc(CG_WALKERS, sizeof *first);
    for (uint32_t i = 0; i < CG_WALKERS; i++) {
        first[i] = walker_of(walkers[i].point, apply(&ahead, generator_of(&walkers[i])));
    }
    cg_walker *second = cg_copy(first, CG_WALKERS, sizeof *second);
    borrow_places(second, &walk->choice);
    cg_cpu_walk(first, walk, quarter, threads);
    cg_cpu_walk(second, walk, quarter, threads);
    bool met = have_met(first, second, &walk->choice);
    if (met) {
        cg_cpu_walk(first, walk, (QUARTERS - 1) * quarter, threads);
        memcpy(walkers, first, CG_WALKERS * sizeof *first);
    }
    free(first);
    free(second);
    return met;
}

bool cg_walkers_advance(cg_walker *walkers, const cg_walk *walk, uint64_t steps, int threads)
{
    /* Fresh walkers all stand at home, and must first spread over the attractor. */
    uint64_t spreading = steps < walk->warm_up ? steps : walk->warm_up;
    cg_cpu_walk(walkers, walk, spreading, threads);
    steps -= spreading;
    for (uint64_t quarter = 2 * (uint64_t)walk->warm_up + 1;
         quarter <= steps / QUARTERS / LEAST_SAVING; quarter *= 2) {
        if (run_up(walkers, walk, steps, quarter, threads)) {
            return true;
        }
    }
    cg_cpu_walk(walkers, walk, steps, threads);
    return false;
}
