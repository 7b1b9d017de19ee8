#include "kinds/data/dataset.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/data/settings.h"
#include "kinds/data/trace.h"

#include <string.h>

enum {
    STRETCH = 4096, /* symbols in a row, in a sample */
    MOST_STRETCHES = 128
};

cg_dataset *cg_dataset_retain(cg_dataset *data)
{
    if (data) {
        atomic_fetch_add(&data->users, 1);
    }
    return data;
}

void cg_dataset_release(cg_dataset *data)
{
    if (!data || atomic_fetch_sub(&data->users, 1) > 1) {
        return;
    }
    for (int level = 0; level < CG_PYRAMID_LEVELS; level++) {
        free(data->pyramid.points[level]);
    }
    cg_kmer_table_destroy(data->table);
    if (!data->origin || data->sequence.words != data->origin->sequence.words) {
        cg_sequence_free(&data->sequence);
    }
    if (!data->origin) {
        free((void *)data->summary.title);
        free((void *)data->summary.notes);
        free((void *)data->summary.edges);
    }
    cg_dataset_release(data->origin);
    free(data->settings);
    free(data->reading);
    free(data);
}

static void release_content(void *data)
{
    cg_dataset_release(data);
}

static void place_pins(cg_dataset *data, const cg_scene *scene)
{
    data->is_square = cg_scene_is_data_square(scene);
    data->pin_count = cg_game_map_count(scene);
    data->ratio = cg_game_ratio(scene);
    for (int i = 0; i < data->pin_count; i++) {
        cg_game_pin_position(scene, i, &data->pins[i].x, &data->pins[i].y);
        data->start.x += data->pins[i].x / data->pin_count;
        data->start.y += data->pins[i].y / data->pin_count;
    }
}

static bool check_kind(const cg_dataset *data, const cg_scene *scene, cg_data_format kind,
                       cg_error *error)
{
    if (kind == CG_DATA_TABLE) {
        return !cg_data_game_of(scene)->corners ||
               cg_fail_usage(error, "corners orders the bases of a sequence, but '%s' is a table",
                             cg_data_game_of(scene)->file);
    }
    return data->pin_count == 4 ||
           cg_fail_usage(error, "a sequence plays on 4 pins, one for each base, not %d",
                         data->pin_count);
}

static bool read_blocks(cg_dataset *data, cg_data_source *source, const cg_scene *scene,
                        const cg_reading_progress *progress, cg_error *error)
{
    uint8_t pins[CG_DATA_MAX_PINS];
    for (int pin = 0; pin < CG_DATA_MAX_PINS; pin++) {
        pins[pin < 4 ? data->corners.symbol[pin] : pin] = (uint8_t)pin;
    }
    uint64_t symbols = 0;
    cg_data_block block;
    while (cg_data_read(source, &block, error)) {
        if (block.count == 0) {
            return true;
        }
        if (data->table) {
            cg_kmer_table_add(data->table, block);
        } else if (!cg_sequence_add(&data->sequence, block, pins, error)) {
            return cg_fail_within(error, "%s", cg_data_game_of(scene)->file);
        }
        symbols += block.count;
        if (progress && !progress->report(progress->context, symbols)) {
            return cg_fail(error, "cancelled");
        }
    }
    return false;
}

static void keep_summary(cg_dataset *data, const cg_data_summary *summary)
{
    data->summary = *summary;
    data->summary.title = cg_copy_text(summary->title);
    data->summary.notes = cg_copy_text(summary->notes);
    if (summary->edges) {
        data->summary.edges = cg_copy(summary->edges, summary->pins - 1, sizeof(double));
    }
}

static bool read_file(cg_dataset *data, const cg_scene *scene, const cg_reading_progress *progress,
                      cg_error *error)
{
    const cg_data_game *wanted = cg_data_game_of(scene);
    data->corners = CG_CORNERS_DEFAULT;
    data->sequence.bits = data->pin_count <= 4 ? 2 : 8;
    cg_data_options options = {wanted->file, wanted->column, data->pin_count, progress};
    cg_spool *spool = wanted->slot->spool;
    cg_data_source *source =
        spool ? cg_data_open_spool(&options, spool, error) : cg_data_open(&options, error);
    bool ok = source && check_kind(data, scene, cg_data_summarize(source)->kind, error) &&
              (!wanted->corners || cg_corners_parse(wanted->corners, &data->corners, error));
    if (ok && wanted->kmer) {
        data->table = cg_kmer_table_create(wanted->kmer, data->corners, error);
        ok = data->table != NULL;
    }
    ok = ok && read_blocks(data, source, scene, progress, error);
    if (ok) {
        keep_summary(data, cg_data_summarize(source));
        data->points = data->table ? data->table->total : data->sequence.length;
        cg_density_pyramid_build(data);
    }
    cg_data_close(source);
    return ok;
}

static void append_settings(cg_text *text, const cg_scene *scene, const cg_setting *table)
{
    for (const cg_setting *setting = table; setting->key; setting++) {
        setting->get(scene, 0, text);
        cg_text_append(text, "\n");
    }
}

static char *settings_of(const cg_scene *scene)
{
    cg_text text = {0};
    append_settings(&text, scene, cg_data_kind.base->settings);
    append_settings(&text, scene, cg_data_settings);
    return text.chars;
}

/* With no symbols yet. Takes `settings`. */
static cg_dataset *create(const cg_scene *scene, char *settings)
{
    cg_dataset *data = cg_alloc(1, sizeof *data);
    atomic_init(&data->users, 1);
    data->settings = settings;
    place_pins(data, scene);
    cg_text reading = {0};
    cg_text_append(&reading, "%d\n", data->pin_count);
    append_settings(&reading, scene, cg_data_settings);
    data->reading = reading.chars;
    return data;
}

/* Takes `sequence`, unless it is the origin's. */
static void derive(cg_dataset *data, cg_dataset *origin, cg_sequence sequence)
{
    data->origin = cg_dataset_retain(origin);
    data->summary = origin->summary;
    data->corners = origin->corners;
    data->sequence = sequence;
    data->points = sequence.length;
    cg_density_pyramid_build(data);
}

/* Takes `settings`. `last` is what the slot holds, or NULL. */
static cg_dataset *load(const cg_scene *scene, char *settings, const cg_dataset *last,
                        const cg_reading_progress *progress, cg_error *error)
{
    cg_dataset *data = create(scene, settings);
    if (last && last->origin && strcmp(last->reading, data->reading) == 0) {
        derive(data, last->origin, last->origin->sequence);
    } else if (!read_file(data, scene, progress, error)) {
        cg_dataset_release(data);
        return NULL;
    }
    return data;
}

cg_dataset *cg_dataset_of(const cg_scene *scene, const cg_reading_progress *progress,
                          cg_error *error)
{
    int pins = cg_game_map_count(scene);
    if (pins < 2 || pins > CG_DATA_MAX_PINS) {
        cg_fail_usage(error, "data plays a game of 2 to %d pins, not %d", CG_DATA_MAX_PINS, pins);
        return NULL;
    }
    cg_data_slot *slot = cg_data_game_of(scene)->slot;
    char *settings = settings_of(scene);
    pthread_mutex_lock(&slot->lock);
    cg_dataset *data = slot->content;
    if (data && cg_same_text(data->settings, settings)) {
        free(settings);
    } else if ((data = load(scene, settings, slot->content, progress, error))) {
        cg_dataset_release(slot->content);
        slot->content = data;
        slot->release = release_content;
    }
    cg_dataset_retain(data);
    pthread_mutex_unlock(&slot->lock);
    return data;
}

cg_dataset *cg_dataset_last_of(const cg_scene *scene)
{
    cg_data_slot *slot = cg_data_game_of(scene)->slot;
    if (pthread_mutex_trylock(&slot->lock) != 0) {
        return NULL;
    }
    cg_dataset *data = cg_dataset_retain(slot->content);
    pthread_mutex_unlock(&slot->lock);
    return data;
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

bool cg_dataset_lend(cg_dataset *whole, cg_scene *scene, cg_error *error)
{
    cg_sequence stretches = {0};
    if (!take_sample(&stretches, &whole->sequence, error)) {
        cg_sequence_free(&stretches);
        return false;
    }
    cg_dataset *sample = create(scene, NULL);
    derive(sample, whole->origin ? whole->origin : whole, stretches);
    /* A slot of its own leaves the lender's data in place, for undo. */
    cg_data_game *game = cg_data_game_of(scene);
    cg_spool *spool = cg_spool_retain(game->slot->spool);
    cg_data_slot_release(game->slot);
    game->slot = cg_data_slot_create();
    game->slot->spool = spool;
    game->slot->content = sample;
    game->slot->release = release_content;
    return true;
}

static void append_amount(cg_text *text, uint64_t count, const char *noun)
{
    cg_text_append_count(text, count);
    cg_text_append(text, " %s%s", noun, count == 1 ? "" : "s");
}

char *cg_dataset_describe(const cg_dataset *data)
{
    const cg_data_summary *summary = &data->summary;
    bool is_table = summary->kind == CG_DATA_TABLE;
    cg_text text = {0};
    append_amount(&text, summary->records, is_table ? "row" : "record");
    cg_text_append(&text, ", ");
    append_amount(&text, summary->symbols, is_table ? "value" : "base");
    if (is_table && summary->title) {
        cg_text_append(&text, " of '%s'", summary->title);
    }
    if (data->table) {
        char noun[16];
        snprintf(noun, sizeof noun, "%d-mer", data->table->k);
        cg_text_append(&text, ", ");
        append_amount(&text, data->table->total, noun);
    }
    if (summary->notes) {
        cg_text_append(&text, "; %s", summary->notes);
    }
    return text.chars;
}

void cg_dataset_pin_name(const cg_dataset *data, int pin, char name[4])
{
    if (data->summary.kind == CG_DATA_TABLE) {
        snprintf(name, 4, "%u", (uint8_t)(pin + 1));
    } else {
        snprintf(name, 4, "%c", "ACGT"[data->corners.symbol[pin]]);
    }
}
