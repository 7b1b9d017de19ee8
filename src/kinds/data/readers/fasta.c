#include "kinds/data/readers/fasta.h"

#include "base/memory.h"
#include "base/text_file.h"
#include "kinds/data/readers/format.h"
#include "kinds/data/readers/letters.h"
#include "kinds/data/readers/notes.h"
#include "kinds/data/readers/outline.h"
#include "kinds/data/readers/records.h"

#include <string.h>

enum {
    LONGEST_TITLE = 200,
    LONGEST_PREAMBLE = 30, /* lines above bases that have no header */
    SHORTEST_BARE = 8, /* bases that make a file without a header or a telling name a sequence */
    GATHER_LIMIT = 256 << 20 /* bytes of a file that must be seen whole */
};

struct cg_fasta {
    const char *path;
    size_t unit_size, low_byte; /* of UTF-16 and UTF-32 */
    cg_records *records;
    const cg_sequence_format *format; /* or NULL */
    size_t count_column;              /* of a list of k-mers, from 1; or 0 */
    bool ended;
    cg_text notes;
    char *gathered; /* the bytes so far of a file that has a `format` */
    size_t size, capacity;
};

static cg_letter_counts count_letters(const char *line)
{
    cg_letter_counts all = {0};
    for (; *line; line = cg_line_next(line)) {
        line = cg_line_skip_blanks(line);
        cg_letter_counts seen = cg_letters_count(line, *line == '#' ? 0 : strcspn(line, "\n>;"));
        all.bases += seen.bases;
        all.foreign += seen.ambiguous + seen.foreign;
        all.digits += seen.digits;
        all.other += seen.other;
        all.sites += seen.sites;
    }
    return all;
}

static bool is_mostly_bases(const char *text)
{
    cg_letter_counts seen = count_letters(text);
    return seen.bases >= SHORTEST_BARE && seen.bases > 2 * seen.digits &&
           seen.bases >= 4 * (seen.foreign + seen.other);
}

bool cg_fasta_recognize(const char *text, bool bare)
{
    cg_outline outline = cg_outline_find(text, false);
    if (outline.table.delimiter) {
        return !outline.table.has_numbers ||
               (bare && (outline.table.count_column || is_mostly_bases(text)));
    }
    if (outline.certain) {
        return bare || !(outline.titled || (outline.format && !outline.format->read));
    }
    if (outline.headed) {
        cg_letter_counts seen = count_letters(outline.start);
        return *outline.start == '>' && seen.sites >= seen.digits + 4 * seen.other &&
               (!outline.titled || (bare && seen.bases > 4 * seen.foreign));
    }
    bool bases = outline.line <= LONGEST_PREAMBLE && is_mostly_bases(outline.start);
    return bare ? bases || is_mostly_bases(text) : bases && !count_letters(outline.start).digits;
}

char *cg_fasta_title(const char *text)
{
    cg_outline outline = cg_outline_find(text, false);
    const char *line = outline.start;
    bool marked = *line == '>' || *line == '@';
    const char *definition = marked ? NULL : strstr(line, "\nDEFINITION");
    if (!outline.headed || (!definition && !marked)) {
        return NULL;
    }
    line = definition ? definition + strlen("\nDEFINITION") : line + 1;
    line += strspn(line, " \t");
    size_t length = strcspn(line, "\n");
    length = length < LONGEST_TITLE ? length : LONGEST_TITLE;
    while (length && ((line[length] & 0xC0) == 0x80 || strchr(" \t", line[length - 1]))) {
        length--;
    }
    char *title = length ? cg_format("%.*s", (int)length, line) : NULL;
    if (title) {
        cg_make_printable(title);
    }
    return title;
}

static uint32_t unit_at(const cg_fasta *fasta, const uint8_t *bytes)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < fasta->unit_size; i++) {
        unit = unit << 8 | bytes[fasta->low_byte ? i : fasta->unit_size - 1 - i];
    }
    return unit;
}

/* A sequence file starts with a byte-order mark or with ASCII. */
static void find_encoding(cg_fasta *fasta, cg_chunk first)
{
    for (size_t size = 4; size > 1; size /= 2) {
        for (size_t low = 0; low < size && first.size >= size; low += size - 1) {
            fasta->unit_size = size;
            fasta->low_byte = low;
            uint32_t unit = unit_at(fasta, first.bytes);
            if (unit == 0xFEFF || unit < 0x80) {
                return;
            }
        }
    }
    fasta->unit_size = 1;
}

cg_fasta *cg_fasta_create(const char *path, cg_chunk first, const char *text)
{
    cg_outline outline = cg_outline_find(text, first.size < CG_DATA_HEAD_SIZE);
    cg_fasta *fasta = cg_alloc(1, sizeof *fasta);
    fasta->path = path;
    bool in_rows = cg_data_format_of_name(path) == CG_DATA_TABLE;
    fasta->records = cg_records_create(path, in_rows ? SIZE_MAX : outline.wrap);
    fasta->format = outline.format;
    fasta->count_column = outline.table.count_column;
    if (outline.headed && cg_outline_has_counts(&outline)) {
        cg_text_append(&fasta->notes, "the headers look like counts of k-mers, but each k-mer "
                                      "was played once");
    }
    find_encoding(fasta, first);
    return fasta;
}

void cg_fasta_destroy(cg_fasta *fasta)
{
    if (fasta) {
        cg_records_destroy(fasta->records);
        free(fasta->gathered);
        free(fasta->notes.chars);
        free(fasta);
    }
}

/* Wide characters matter only in headers, which are not read from here. */
static size_t narrow(const cg_fasta *fasta, cg_chunk chunk)
{
    size_t size = 0;
    for (size_t at = 0; at + fasta->unit_size <= chunk.size; at += fasta->unit_size) {
        uint32_t unit = unit_at(fasta, chunk.bytes + at);
        if (unit != 0xFEFF && unit != 0x200B) {
            chunk.bytes[size++] = unit < 0x80 || unit == 0xA0 ? (uint8_t)unit : 0xFF;
        }
    }
    return size;
}

static bool check_format(const cg_fasta *fasta, cg_error *error)
{
    if (fasta->count_column) {
        return cg_fail(error,
                       "%s: this is a list of k-mers and their counts, not a sequence; give the "
                       "sequence that was counted, or --column %zu to play the counts as numbers",
                       fasta->path, fasta->count_column);
    }
    return fasta->format->read ||
           cg_fail(error, "%s: this is %s, which cannot be played; save its sequences as FASTA",
                   fasta->path, fasta->format->name);
}

static bool gather(cg_fasta *fasta, cg_chunk chunk, cg_error *error)
{
    if (!fasta->gathered || fasta->size + chunk.size > fasta->capacity) {
        fasta->capacity = fasta->capacity ? 2 * fasta->capacity : CG_DATA_HEAD_SIZE;
        char *larger = fasta->capacity <= GATHER_LIMIT
                           ? cg_try_resize(fasta->gathered, fasta->capacity, 1)
                           : NULL;
        if (!larger) {
            return cg_fail(error, "%s: %s must fit in memory, and in %d MiB; FASTA has no limit",
                           fasta->path, fasta->format->name, GATHER_LIMIT >> 20);
        }
        fasta->gathered = larger;
    }
    memcpy(fasta->gathered + fasta->size, chunk.bytes, chunk.size);
    fasta->size += chunk.size;
    return true;
}

/* Of the lines above `start`, those that are neither blank nor comments. */
static cg_tally count_titles(const char *text, const char *start)
{
    cg_tally titles = {0};
    for (size_t line = 1; (text = cg_line_skip_blanks(text)) < start; line++) {
        if (!strchr("#;\n", *text)) {
            cg_tally_add(&titles, line);
        }
        text = cg_line_next(text);
    }
    return titles;
}

static bool read_gathered(cg_fasta *fasta, cg_data_block *block, cg_error *error)
{
    char *text = cg_text_file_decode(fasta->gathered, fasta->size, error);
    if (!text) {
        return cg_fail_within(error, "cannot read '%s'", fasta->path);
    }
    cg_outline outline = cg_outline_find(text, true);
    cg_excerpts excerpts = {.path = fasta->path,
                            .format = fasta->format->name,
                            .start = text + (outline.start - text),
                            .line = outline.line,
                            .notes = &fasta->notes};
    cg_note_skipped(&fasta->notes, count_titles(text, outline.start), "text line");
    bool read =
        outline.format == fasta->format
            ? fasta->format->read(&excerpts, error)
            : cg_excerpts_fail(&excerpts, outline.line, "it goes on as something else", error);
    if (read && !outline.table.delimiter) {
        cg_text_append(cg_note(&fasta->notes), "read as %s", excerpts.format);
    }
    read = read && cg_records_feed_excerpts(fasta->records, &excerpts, block, error);
    free(excerpts.items);
    free(text);
    return read;
}

bool cg_fasta_feed(cg_fasta *fasta, cg_chunk chunk, cg_data_block *block, cg_error *error)
{
    *block = (cg_data_block){0};
    if (fasta->ended) {
        return true;
    }
    if (chunk.size % fasta->unit_size) {
        return cg_fail(error, "%s: the file ends in the middle of a character", fasta->path);
    }
    fasta->ended = chunk.size < CG_DATA_HEAD_SIZE;
    if (fasta->format) {
        return check_format(fasta, error) && gather(fasta, chunk, error) &&
               (!fasta->ended || read_gathered(fasta, block, error));
    }
    size_t size = fasta->unit_size > 1 ? narrow(fasta, chunk) : chunk.size;
    return cg_records_feed(fasta->records, chunk.bytes, size, fasta->ended, block, error);
}

bool cg_fasta_finish(cg_fasta *fasta, cg_data_summary *summary, cg_text *notes, cg_error *error)
{
    if (fasta->notes.length) {
        cg_text_append(cg_note(notes), "%s", fasta->notes.chars);
    }
    return cg_records_finish(fasta->records, summary, notes, error);
}
