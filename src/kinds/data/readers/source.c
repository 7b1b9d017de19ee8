#include "kinds/data/readers/source.h"

#include "base/memory.h"
#include "base/text_file.h"
#include "kinds/data/readers/fasta.h"
#include "kinds/data/readers/format.h"
#include "kinds/data/readers/quantiles.h"
#include "platform/file.h"

#include <math.h>
#include <string.h>

struct cg_data_source {
    char *path, *title;
    FILE *own_file;
    cg_bytes *bytes;
    cg_chunk chunk; /* read, and not yet used */
    cg_data_summary summary;
    cg_text notes;
    bool ended;

    cg_fasta *fasta;  /* a sequence, */
    uint8_t *symbols; /* or else all of a table's */
    size_t count;
    double edges[CG_DATA_MAX_PINS];
};

static bool fail_to_read(const char *path, cg_error *error)
{
    return cg_fail_within(error, "cannot read '%s'", path);
}

static bool advance(cg_data_source *source, cg_error *error)
{
    return cg_bytes_next(source->bytes, &source->chunk, error);
}

/* All that is left, decoded, for the caller to free; or NULL. */
static char *read_text(cg_data_source *source, cg_error *error)
{
    char *all = NULL;
    size_t size = 0;
    bool read = true;
    for (size_t capacity = 0; read && source->chunk.size;) {
        if (size + source->chunk.size > capacity) {
            capacity = capacity ? 2 * capacity : CG_DATA_HEAD_SIZE;
            char *larger = capacity <= CG_DATA_TABLE_LIMIT ? realloc(all, capacity) : NULL;
            if (!larger) {
                read = cg_fail(error, "a table must fit in memory, and in %d MiB",
                               CG_DATA_TABLE_LIMIT >> 20);
                break;
            }
            all = larger;
        }
        memcpy(all + size, source->chunk.bytes, source->chunk.size);
        size += source->chunk.size;
        read = advance(source, error);
    }
    char *text = read ? cg_text_file_decode(all, size, error) : NULL;
    free(all);
    return text;
}

static bool bin(cg_data_source *source, const cg_column *column, cg_error *error)
{
    cg_data_summary *summary = &source->summary;
    if (!cg_quantiles_find(column, summary->pins, source->edges, &source->notes, error)) {
        return false;
    }
    source->symbols = malloc(column->count);
    if (!source->symbols) {
        return cg_fail(error, "out of memory");
    }
    for (size_t i = 0; i < column->count; i++) {
        if (isnan(column->values[i])) {
            summary->skipped++;
            continue;
        }
        if (source->count && isnan(column->values[i - 1])) {
            source->symbols[source->count++] = CG_DATA_BREAK;
        }
        source->symbols[source->count++] =
            cg_quantiles_pin(source->edges, summary->pins, column->values[i]);
    }
    summary->records = column->count;
    summary->symbols = column->count - summary->skipped;
    summary->edges = source->edges;
    return true;
}

static bool start_table(cg_data_source *source, const cg_data_options *options, cg_error *error)
{
    int pins = options->pins ? options->pins : 4;
    if (pins < 2 || pins > CG_DATA_MAX_PINS) {
        return cg_fail_usage(error, "%s: a column plays on 2 to %d pins, not %d", source->path,
                             CG_DATA_MAX_PINS, pins);
    }
    source->summary = (cg_data_summary){.kind = CG_DATA_TABLE, .pins = pins};
    char *text = read_text(source, error);
    if (!text) {
        return fail_to_read(source->path, error);
    }
    cg_column column;
    bool read = cg_column_read(text, options, &column, &source->notes, error);
    free(text);
    read = read && (bin(source, &column, error) || cg_fail_within(error, "%s", source->path));
    source->title = column.name;
    free(column.values);
    return read;
}

static bool start_kind(cg_data_source *source, const cg_data_options *options, const char *head,
                       cg_error *error)
{
    if (source->chunk.size < CG_DATA_HEAD_SIZE && !head[strspn(head, " \t\n")]) {
        return cg_fail(error, "%s: the file is empty", source->path);
    }
    cg_data_format named = cg_data_format_of_name(source->path);
    bool sequence = cg_fasta_recognize(head, !options->column && named != CG_DATA_TABLE);
    if (sequence && options->column) {
        return cg_fail_usage(error, "%s: --column needs a table, but this is a sequence",
                             source->path);
    }
    if (!sequence && (options->column || named != CG_DATA_FASTA)) {
        return start_table(source, options, error);
    }
    source->summary = (cg_data_summary){.kind = CG_DATA_FASTA, .pins = 4};
    source->title = cg_fasta_title(head);
    source->fasta = cg_fasta_create(source->path, source->chunk, head);
    return true;
}

cg_data_source *cg_data_open_stream(const cg_data_options *options, FILE *file, const void *head,
                                    size_t size, cg_error *error)
{
    cg_data_source *source = cg_alloc(1, sizeof *source);
    source->path = cg_copy_text(options->path);
    source->bytes = cg_bytes_open(file, head, size, error);
    char *text = source->bytes && advance(source, error)
                     ? cg_text_file_decode(source->chunk.bytes, source->chunk.size, error)
                     : NULL;
    bool started =
        text ? start_kind(source, options, text, error) : fail_to_read(source->path, error);
    free(text);
    if (!started) {
        cg_data_close(source);
        return NULL;
    }
    source->summary.title = source->title;
    source->summary.notes = source->notes.chars;
    return source;
}

/* Takes `file`, which is NULL after the failure in `error`. */
static cg_data_source *open_own(const cg_data_options *options, FILE *file, const void *head,
                                size_t size, cg_error *error)
{
    if (!file) {
        fail_to_read(options->path, error);
        return NULL;
    }
    cg_data_source *source = cg_data_open_stream(options, file, head, size, error);
    if (source) {
        source->own_file = file;
    } else {
        fclose(file);
    }
    return source;
}

cg_data_source *cg_data_open_spool(const cg_data_options *options, cg_spool *spool, cg_error *error)
{
    size_t size = 0;
    const uint8_t *head = cg_spool_head(spool, &size);
    return open_own(options, cg_spool_rest(spool, error), head, size, error);
}

cg_data_source *cg_data_open(const cg_data_options *options, cg_error *error)
{
    cg_spool *spool = cg_spool_shared(options->path);
    return spool ? cg_data_open_spool(options, spool, error)
                 : open_own(options, cg_input_open(options->path, error), NULL, 0, error);
}

void cg_data_close(cg_data_source *source)
{
    if (!source) {
        return;
    }
    if (source->own_file) {
        fclose(source->own_file);
    }
    cg_fasta_destroy(source->fasta);
    cg_bytes_close(source->bytes);
    free(source->symbols);
    free(source->notes.chars);
    free(source->title);
    free(source->path);
    free(source);
}

bool cg_data_read(cg_data_source *source, cg_data_block *block, cg_error *error)
{
    *block = (cg_data_block){source->symbols, source->count};
    source->count = 0;
    while (source->fasta && !source->ended && !block->count) {
        if (!source->chunk.size) {
            source->ended = true;
            bool whole = cg_fasta_feed(source->fasta, source->chunk, block, error) &&
                         cg_fasta_finish(source->fasta, &source->summary, &source->notes, error);
            source->summary.notes = source->notes.chars;
            return whole;
        }
        if (!cg_fasta_feed(source->fasta, source->chunk, block, error)) {
            return false;
        }
        if (!advance(source, error)) {
            return fail_to_read(source->path, error);
        }
    }
    return true;
}

const cg_data_summary *cg_data_summarize(const cg_data_source *source)
{
    return &source->summary;
}
