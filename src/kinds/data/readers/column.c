#include "kinds/data/readers/column.h"

#include "base/memory.h"
#include "kinds/data/readers/layout.h"
#include "kinds/data/readers/notes.h"
#include "kinds/data/readers/sequence_table.h"
#include "kinds/data/readers/summaries.h"

#include <math.h>
#include <string.h>

enum {
    ROWS_A_REPORT = 1 << 16
};

/* The first cell of some kind; `line` is 0 if there is none. */
typedef struct {
    cg_cell cell;
    size_t line;
} witness;

typedef struct {
    const char *path;
    const cg_reading_progress *progress;
    cg_layout layout;
    size_t index;
    char mark;
    cg_summaries ending;
    cg_sequence_table sequences;
    cg_tally missing, words, blank, comments, summaries, marked;
    witness with_percent, without_percent;
} reader;

static bool goes_on(const reader *in, size_t rows)
{
    return !in->progress || rows % ROWS_A_REPORT != 0 ||
           in->progress->report(in->progress->context, rows);
}

static void note_first(witness *first, cg_cell cell, size_t line)
{
    *first = first->line ? *first : (witness){cell, line};
}

static bool holds(cg_cell cell, char c)
{
    return memchr(cell.text, c, (size_t)cell.length) != NULL;
}

static bool fail_at(const reader *in, witness at, const char *cause, cg_error *error)
{
    char *shown = cg_cell_show(at.cell);
    cg_fail(error, "%s:%zu: '%s' %s", in->path, at.line, shown, cause);
    free(shown);
    return false;
}

static bool fail_at_both(const reader *in, witness one, witness other, const char *what,
                         cg_error *error)
{
    witness early = one.line < other.line ? one : other;
    char *shown = cg_cell_show(early.cell);
    char *cause = cg_format("and '%s' on line %zu differ in %s", shown, early.line, what);
    fail_at(in, one.line < other.line ? other : one, cause, error);
    free(cause);
    free(shown);
    return false;
}

typedef struct {
    witness point, comma;               /* numbers with that decimal mark only */
    witness either_point, either_comma; /* such as 1.234 and 1,234 */
    witness whole;
    size_t rows;
    bool is_cancelled;
} evidence;

static evidence gather_evidence(const reader *in)
{
    evidence seen = {0};
    cg_row row = cg_layout_rows(&in->layout, in->layout.data);
    for (; !seen.is_cancelled && cg_row_next(&row); seen.rows++) {
        seen.is_cancelled = !goes_on(in, seen.rows);
        cg_cell cell = cg_row_cell(&row, in->index);
        bool point = cg_cell_number(cell, '.', NULL);
        bool comma = cg_cell_number(cell, ',', NULL);
        witness *kind = !comma             ? &seen.point
                        : !point           ? &seen.comma
                        : holds(cell, '.') ? &seen.either_point
                        : holds(cell, ',') ? &seen.either_comma
                                           : &seen.whole;
        if (!row.comment && (point || comma)) {
            note_first(kind, cell, row.line);
        }
    }
    free(row.cells);
    return seen;
}

/* Where every number is like 1,234, both readings put them in the same order. */
static bool choose_mark(reader *in, const evidence *seen, cg_text *notes, cg_error *error)
{
    if (seen->point.line && seen->comma.line) {
        return fail_at_both(in, seen->point, seen->comma, "their decimal mark", error);
    }
    bool proven = seen->point.line || seen->comma.line;
    witness doubtful = seen->either_comma.line       ? seen->either_comma
                       : in->layout.delimiter == ';' ? seen->either_point
                                                     : (witness){0};
    bool mixed = seen->whole.line || (seen->either_point.line && seen->either_comma.line);
    if (!proven && doubtful.line && mixed) {
        return fail_at(in, doubtful,
                       "may have decimals or thousands; save the column without thousands "
                       "separators, or with another number of decimals",
                       error);
    }
    in->mark = seen->comma.line || (!proven && seen->either_comma.line) ? ',' : '.';
    if (in->mark == ',' && (!proven || in->layout.delimiter == '\n')) {
        cg_text_append(cg_note(notes), "commas were read as decimal marks");
    }
    return true;
}

static bool check_width(const reader *in, const cg_row *row, cg_error *error)
{
    size_t width = in->layout.width;
    bool by_blanks = cg_parts_by_blanks(in->layout.delimiter);
    return row->filled == width || (row->filled < width && !by_blanks) || row->count == width ||
           cg_fail(error, "%s:%zu: this row has %zu cell%s, but the table has %zu columns%s",
                   in->path, row->line, row->filled, row->filled == 1 ? "" : "s", width,
                   in->layout.delimiter == ',' ? "; a number with a comma needs quotes" : "");
}

static bool read_cell(reader *in, const cg_row *row, double *value, cg_error *error)
{
    witness here = {cg_row_cell(row, in->index), row->line};
    if (cg_cell_number(here.cell, in->mark, value)) {
        note_first(holds(here.cell, '%') ? &in->with_percent : &in->without_percent, here.cell,
                   here.line);
        return check_width(in, row, error) &&
               (isfinite(*value) || fail_at(in, here, "is too large", error));
    }
    *value = NAN;
    cg_cell_kind kind = cg_cell_classify(here.cell);
    cg_tally_add(kind == CG_CELL_MISSING ? &in->missing : &in->words, row->line);
    return kind != CG_CELL_GARBLED || fail_at(in, here, "is not a number", error);
}

/* The tally of a row that is no part of the series; NULL for one that is. */
static cg_tally *aside(reader *in, const cg_row *row)
{
    if (row->comment || !row->filled) {
        return row->comment ? &in->comments : &in->blank;
    }
    return row->line >= in->ending.first_line || cg_row_is_summary(row) ? &in->summaries : NULL;
}

static bool read_rows(reader *in, cg_column *column, cg_error *error)
{
    cg_row row = cg_layout_rows(&in->layout, in->layout.data);
    bool read = true;
    while (read && cg_row_next(&row)) {
        cg_tally *tally = aside(in, &row);
        if (tally) {
            cg_tally_add(tally, row.line);
        } else {
            if (in->layout.marked.from && (*row.start == '#' || *row.start == '%')) {
                cg_tally_add(&in->marked, row.line);
            }
            read = read_cell(in, &row, &column->values[column->count++], error) &&
                   (goes_on(in, column->count) || cg_fail(error, "cancelled"));
        }
    }
    free(row.cells);
    if (read && in->with_percent.line && in->without_percent.line) {
        return fail_at_both(in, in->with_percent, in->without_percent, "their unit", error);
    }
    return read;
}

/* The rows above the data that are no header, comment or blank. */
static cg_tally count_titles(const cg_layout *layout)
{
    cg_tally titles = {0};
    cg_row row = cg_layout_rows(layout, layout->top);
    while (row.next < layout->data.start && cg_row_next(&row)) {
        bool names = layout->header_count && row.line >= layout->headers[0].line;
        if (!names && !row.comment && row.filled) {
            cg_tally_add(&titles, row.line);
        }
    }
    free(row.cells);
    return titles;
}

/* Comments between the header and the data may be its first rows. */
static void count_leading_comments(reader *in)
{
    const cg_layout *layout = &in->layout;
    cg_row row = cg_layout_rows(layout, layout->header_count ? layout->headers[0] : layout->data);
    cg_row_next(&row);
    while (row.next < layout->data.start && cg_row_next(&row)) {
        if (row.comment && cg_cell_classify(cg_row_cell(&row, in->index)) == CG_CELL_NUMBER) {
            cg_tally_add(&in->comments, row.line);
        }
    }
    free(row.cells);
}

static void report_doubts(const reader *in, const char *wanted, cg_text *notes)
{
    const cg_layout *layout = &in->layout;
    if (layout->numeric_header) {
        cg_text_append(cg_note(notes), "the numbers on line %zu were taken as the header",
                       layout->headers[0].line);
    }
    if (layout->data_may_name) {
        cg_text_append(cg_note(notes), "line %zu was played, but may be a header",
                       layout->data.line);
    }
    if (in->ending.doubtful_line) {
        cg_text_append(cg_note(notes), "line %zu was played, but may be a summary",
                       in->ending.doubtful_line);
    }
    if (in->marked.count) {
        cg_text_append(cg_note(notes), "line %" PRIu64 " begins like a comment, but was played%s",
                       in->marked.first_line, in->marked.count > 1 ? ", with others like it" : "");
    }
    size_t named = 0;
    if (wanted && cg_layout_find_name(layout, wanted, &named) && named != in->index) {
        cg_text_append(cg_note(notes), "column %zu was played; the one named '%s' is column %zu",
                       in->index + 1, wanted, named + 1);
    }
    if (in->sequences.columns && !wanted) {
        cg_text_append(cg_note(notes), "the numbers were played, not the sequences beside them");
    }
}

static void report(const reader *in, cg_text *notes)
{
    if (!in->layout.passed_over) {
        cg_note_skipped(notes, count_titles(&in->layout), "title line");
    }
    cg_note_skipped(notes, in->missing, "missing value");
    cg_note_skipped(notes, in->words, "text cell");
    cg_note_skipped(notes, in->summaries, "summary row");
    cg_note_skipped(notes, in->comments, "comment");
    cg_note_skipped(notes, in->blank, "blank row");
    const cg_row_place *headers = in->layout.headers;
    if (in->layout.header_count > 1 && !in->layout.numeric_header &&
        headers[1].line + 1 == headers[0].line) {
        /* It may be a first row of data, with words for its numbers. */
        cg_text_append(cg_note(notes), "line %zu was taken as the header", headers[0].line);
    }
    if (in->layout.passed_over) {
        cg_text_append(cg_note(notes), "numbers above the header on line %zu were left out",
                       in->layout.headers[0].line);
    }
}

/* A name that only the first row of data has shows that row to be the header. */
static bool choose_column(reader *in, const char *wanted, cg_error *error)
{
    if (cg_layout_choose(&in->layout, wanted, &in->index, error)) {
        return true;
    }
    cg_layout raised = in->layout;
    cg_layout_raise_header(&raised);
    /* A small number is more likely a column that the table lacks. */
    bool plausible = wanted && *wanted &&
                     (in->layout.data_may_name || (!in->layout.header_count && strlen(wanted) > 1));
    if (!plausible || !cg_layout_find_name(&raised, wanted, &in->index)) {
        return false;
    }
    in->layout = raised;
    return true;
}

static bool find_column(reader *in, const char *wanted, cg_error *error)
{
    const cg_layout *layout = &in->layout;
    if (!layout->data.start) {
        return cg_fail(error, "%s: it holds neither a sequence nor a column of numbers", in->path);
    }
    if (layout->doubt.start && (!wanted || strcmp(wanted, "1") == 0)) {
        cg_cell line = {layout->doubt.start, (int)strcspn(layout->doubt.start, "\n")};
        return fail_at(in, (witness){line, layout->doubt.line},
                       "may be one number or several; add a line that names the columns", error);
    }
    return choose_column(in, wanted, error) || cg_fail_within(error, "%s", in->path);
}

static bool read_column(reader *in, cg_column *column, cg_text *notes, cg_error *error)
{
    evidence seen = gather_evidence(in);
    if (seen.is_cancelled) {
        return cg_fail(error, "cancelled");
    }
    column->name = cg_layout_name(&in->layout, in->index);
    column->values = calloc(seen.rows + 1, sizeof(double));
    if (!column->values) {
        return cg_fail(error, "%s: out of memory", in->path);
    }
    if (!choose_mark(in, &seen, notes, error)) {
        return false;
    }
    in->ending = cg_summaries_find(&in->layout, seen.rows, in->index, in->mark);
    count_leading_comments(in);
    if (!read_rows(in, column, error)) {
        return false;
    }
    report(in, notes);
    bool bases = in->index < CG_SEQUENCE_COLUMNS && (in->sequences.columns >> in->index & 1);
    return column->count > in->missing.count + in->words.count ||
           cg_fail(error, "%s: column %zu holds no numbers%s", in->path, in->index + 1,
                   bases ? " but sequences; save them as FASTA, or in a table with no numbers"
                         : "");
}

bool cg_column_read(const char *text, const cg_data_options *options, cg_column *column,
                    cg_text *notes, cg_error *error)
{
    reader in = {.path = options->path,
                 .progress = options->progress,
                 .layout = cg_layout_find(text),
                 .sequences = cg_sequence_table_find(text)};
    *column = (cg_column){0};
    bool read = find_column(&in, options->column, error) && read_column(&in, column, notes, error);
    if (read) {
        report_doubts(&in, options->column, notes);
    }
    cg_layout_free(&in.layout);
    return read;
}
