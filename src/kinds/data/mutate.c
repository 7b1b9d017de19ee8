#include "kinds/data/mutate.h"

#include "base/chance.h"
#include "base/memory.h"
#include "base/order.h"
#include "kinds/affine/invent/recipe.h"
#include "kinds/data/dataset.h"
#include "kinds/data/settings.h"

/* The number of pins stays, since it decides how the data is read. */
static void change_pins(cg_scene *child, const cg_dataset *data, double strength, uint64_t *random)
{
    int count = data->pin_count;
    cg_vector *pins = cg_copy(data->pins, count, sizeof *pins);
    if (cg_random_unit(random) < strength) {
        int first = cg_random_below(random, count);
        int second = (first + 1 + cg_random_below(random, count - 1)) % count;
        pins[first] = data->pins[second];
        pins[second] = data->pins[first];
    }
    double size = data->pyramid.side;
    double reach = size * (0.04 + 0.5 * strength) / sqrt(count);
    cg_game *game = cg_game_of(child);
    cg_game_clear_pins(game);
    game->pins = cg_alloc(count, sizeof *game->pins);
    game->pin_count = count;
    for (int i = 0; i < count; i++) {
        pins[i].x += cg_random_between(random, -reach, reach);
        pins[i].y += cg_random_between(random, -reach, reach);
        game->pins[i].x = cg_short_decimal(pins[i].x, cg_places_for_size(size));
        game->pins[i].y = cg_short_decimal(pins[i].y, cg_places_for_size(size));
    }
    free(pins);
}

static void change_ratio(cg_scene *child, double ratio, double strength, uint64_t *random)
{
    double shrinking =
        (1 - ratio) * exp((0.04 + 0.3 * strength) * cg_random_between(random, -1, 1));
    free(cg_game_of(child)->ratio);
    cg_game_of(child)->ratio = cg_short_decimal(1 - cg_within(shrinking, -0.9, 0.9), 3);
}

cg_scene *cg_data_mutate(const cg_scene *parent, double strength, uint64_t seed, cg_error *error)
{
    cg_dataset *data = cg_scene_require(parent, CG_ABILITY_MUTATE, "mutation", error)
                           ? cg_dataset_of(parent, NULL, error)
                           : NULL;
    if (!data) {
        return NULL;
    }
    uint64_t random = cg_random_stream(seed, 1);
    cg_scene *child = cg_scene_clone(parent);
    child->has_center = child->has_span = false;
    change_pins(child, data, strength, &random);
    change_ratio(child, data->ratio, strength, &random);
    if (!cg_scene_check(child, error) || !cg_dataset_lend(data, child, error)) {
        cg_scene_destroy(child);
        child = NULL;
    }
    cg_dataset_release(data);
    return child;
}
