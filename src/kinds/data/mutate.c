#include "kinds/data/mutate.h"

#include "base/chance.h"
#include "base/memory.h"
#include "base/order.h"
#include "kinds/affine/invent/recipe.h"
#include "kinds/data/settings.h"
#include "kinds/data/trace.h"

enum {
    STRETCH = 4096, /* symbols in a row */
    MOST_STRETCHES = 128
};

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

/* Stretches from all over the sequence, or all of a short one. */
static bool take_sample(cg_sequence *sample, const cg_sequence *whole, cg_error *error)
{
    uint8_t same_pins[UINT8_MAX + 1];
    for (size_t i = 0; i < CG_COUNT(same_pins); i++) {
        same_pins[i] = (uint8_t)i;
    }
    sample->bits = whole->bits;
    uint64_t stride = CG_MAX(STRETCH, whole->length / MOST_STRETCHES);
    bool ok = true;
    for (uint64_t first = 0; ok && first < whole->length; first += stride) {
        uint8_t symbols[STRETCH];
        size_t count = CG_MIN(STRETCH, whole->length - first);
        for (size_t i = 0; i < count; i++) {
            symbols[i] = (uint8_t)cg_sequence_at(whole, first + i);
        }
        ok = cg_sequence_add(sample, (cg_data_block){symbols, count}, same_pins, error);
    }
    return ok;
}

static void release_sample(void *sample)
{
    cg_dataset_release(sample);
}

/* In a slot of its own, so that its reading leaves the parent's data for undo. */
static bool give_sample(cg_scene *child, const cg_dataset *whole, cg_error *error)
{
    cg_dataset *sample = cg_alloc(1, sizeof *sample);
    atomic_init(&sample->users, 1);
    sample->settings = cg_copy_text(""); /* which are no scene's, so it never stands for the file */
    cg_data_game *game = cg_data_game_of(child);
    cg_data_slot_release(game->slot);
    game->slot = cg_data_slot_create();
    game->slot->content = sample;
    game->slot->release = release_sample;
    if (!take_sample(&sample->sequence, &whole->sequence, error)) {
        return false;
    }
    sample->points = sample->sequence.length;
    sample->pin_count = whole->pin_count;
    sample->ratio = cg_game_ratio(child);
    for (int i = 0; i < sample->pin_count; i++) {
        cg_game_pin_position(child, i, &sample->pins[i].x, &sample->pins[i].y);
        sample->start.x += sample->pins[i].x / sample->pin_count;
        sample->start.y += sample->pins[i].y / sample->pin_count;
    }
    cg_density_pyramid_build(sample);
    return true;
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
    if (!cg_scene_check(child, error) || !give_sample(child, data, error)) {
        cg_scene_destroy(child);
        child = NULL;
    }
    cg_dataset_release(data);
    return child;
}
