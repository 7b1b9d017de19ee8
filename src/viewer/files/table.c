#include "viewer/files/table.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/text_file.h"
#include "kinds/data/readers/bytes.h"
#include "kinds/data/readers/layout.h"
#include "kinds/data/settings.h"
#include "kinds/kinds.h"
#include "plan/system.h"
#include "platform/file.h"

#include <string.h>

enum {
    HEAD_CHUNKS = 8,
    SAMPLE_ROWS = 3,
    MOST_GUESSES = 8 /* each reads the whole table */
};

/* The file's first whole lines, decoded, for the caller to free; or NULL. */
static char *read_head(const char *path, cg_spool *spool)
{
    cg_error unused;
    FILE *file =
        spool ? cg_spool_replay(spool, CG_DATA_TABLE_LIMIT, &unused) : cg_file_open(path, 'r');
    cg_bytes *bytes = file ? cg_bytes_open(file, NULL, 0, &unused) : NULL;
    char *head = cg_alloc(HEAD_CHUNKS, CG_DATA_HEAD_SIZE);
    size_t size = 0;
    cg_chunk chunk = {0};
    for (int i = 0; bytes && i < HEAD_CHUNKS && cg_bytes_next(bytes, &chunk, &unused) && chunk.size;
         i++) {
        memcpy(head + size, chunk.bytes, chunk.size);
        size += chunk.size;
    }
    char *text = cg_text_file_decode(head, size, &unused);
    if (text && chunk.size && strrchr(text, '\n')) {
        *strrchr(text, '\n') = '\0';
    }
    free(head);
    cg_bytes_close(bytes);
    if (file) {
        fclose(file);
    }
    return text;
}

static bool chooses(const cg_layout *layout, const char *setting, size_t column)
{
    cg_error unused;
    size_t found = 0;
    return setting && cg_layout_choose(layout, setting, &found, &unused) && found == column;
}

static char *sample_of(const cg_layout *layout, size_t column)
{
    cg_text sample = {0};
    cg_row row = cg_layout_rows(layout, layout->data);
    for (int i = 0; i < SAMPLE_ROWS && cg_row_next(&row); i++) {
        char *cell = cg_cell_show(cg_row_cell(&row, column));
        cg_text_append(&sample, "%s   ", cell);
        free(cell);
    }
    free(row.cells);
    cg_text_append(&sample, "...");
    return sample.chars;
}

/* By name where that is clear, so that a saved scene outlasts a change in the columns' order. */
static cg_table_column describe(const cg_layout *layout, size_t column)
{
    char *name = cg_layout_name(layout, column);
    char *setting =
        chooses(layout, name, column) ? cg_copy_text(name) : cg_format("%zu", column + 1);
    return (cg_table_column){name ? name : cg_format("Column %zu", column + 1), setting,
                             sample_of(layout, column)};
}

static void list_columns(cg_table *table, const char *text)
{
    cg_layout layout = cg_layout_find(text);
    if (layout.data.start && layout.numeric_count > 1) {
        table->columns = cg_alloc(layout.numeric_count, sizeof *table->columns);
        for (size_t i = 0; i < layout.width && table->count < CG_MOST_TABLE_COLUMNS; i++) {
            if (layout.numeric[i]) {
                table->chosen = chooses(&layout, table->setting, i) ? table->count : table->chosen;
                table->columns[table->count++] = describe(&layout, i);
            }
        }
    }
    cg_layout_free(&layout);
}

void cg_table_follow(cg_table *table, const cg_scene *scene)
{
    const cg_data_game *game = scene->kind == &cg_data_kind ? cg_data_game_of(scene) : NULL;
    const char *path = game ? game->file : NULL;
    const char *setting = game ? game->column : NULL;
    if (cg_same_text(path, table->path) && cg_same_text(setting, table->setting)) {
        return;
    }
    cg_table_free(table);
    *table = (cg_table){cg_copy_text(path), cg_copy_text(setting), .chosen = -1};
    cg_spool *spool = path ? game->slot->spool : NULL;
    size_t size = 0;
    const uint8_t *head = spool ? cg_spool_head(spool, &size) : NULL;
    bool may_be_table = (spool || (path && cg_file_at(path).is_regular)) &&
                        (setting || (spool ? cg_data_format_of(path, head, size)
                                           : cg_data_format_of_file(path)) != CG_DATA_FASTA);
    char *text = may_be_table ? read_head(path, spool) : NULL;
    if (text) {
        list_columns(table, text);
    }
    free(text);
}

void cg_table_free(cg_table *table)
{
    for (int i = 0; i < table->count; i++) {
        free(table->columns[i].label);
        free(table->columns[i].setting);
        free(table->columns[i].sample);
    }
    free(table->columns);
    free(table->path);
    free(table->setting);
    *table = (cg_table){0};
}

cg_system *cg_table_guess_column(cg_scene *scene, const cg_reading_progress *progress,
                                 cg_error *error)
{
    if (!error->usage || scene->kind != &cg_data_kind || cg_data_game_of(scene)->column) {
        return NULL;
    }
    cg_table table = {0};
    cg_table_follow(&table, scene);
    cg_system *system = NULL;
    for (int tries = 0; !system && tries < table.count && tries < MOST_GUESSES; tries++) {
        cg_error later;
        cg_error *cause = tries == 0 ? error : &later;
        if (cg_scene_set(scene, "column", table.columns[table.count - 1 - tries].setting, cause)) {
            system = cg_system_create_with_progress(scene, progress, cause);
        }
        if (!system && progress && !progress->report(progress->context, 0)) {
            break;
        }
    }
    cg_table_free(&table);
    return system;
}
