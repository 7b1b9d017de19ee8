#include "kinds/data/readers/layout.h"

#include "base/memory.h"
#include "kinds/data/readers/numeric_header.h"
#include "kinds/data/readers/summaries.h"

#include <string.h>

enum {
    SAMPLED_ROWS = 1000,
    LONGEST_PREAMBLE = 30 /* rows such as "Rate;1000" above a header */
};

static const char *const units[] = {
    "s",  "ms", "us", "µs", "sec", "min", "Hz", "kHz", "1/s", "mV",   "µV",       "uV",   "pA",
    "nA", "mm", "cm", "km", "kg",  "mg",  "ml", "°C",  "%",   "a.u.", "spikes/s", "unit", "units"};

cg_row cg_layout_rows(const cg_layout *layout, cg_row_place place)
{
    return (cg_row){.next = place.start,
                    .next_line = place.line,
                    .delimiter = (char)(place.delimiter ? place.delimiter : layout->delimiter),
                    .marked = layout->marked};
}

static cg_row_place place_of(const cg_row *row)
{
    return (cg_row_place){row->start, row->line, 0};
}

static bool is_text(cg_cell cell)
{
    return cg_cell_classify(cell) >= CG_CELL_WORDS;
}

static bool has_number(const cg_row *row)
{
    for (size_t i = 0; i < row->filled; i++) {
        if (cg_cell_classify(row->cells[i]) == CG_CELL_NUMBER) {
            return true;
        }
    }
    return false;
}

/* Moves to the next row that has a digit, among the first SAMPLED_ROWS such. */
static bool next_sample(cg_row *row, size_t *count)
{
    while (*count < SAMPLED_ROWS && cg_row_next(row)) {
        const char *digit = row->start;
        while (digit < row->next && !strchr("0123456789\xEF", *digit)) { /* EF: full width */
            digit++;
        }
        if (!row->comment && digit < row->next) {
            ++*count;
            return true;
        }
    }
    return false;
}

/* The commonest width among rows with a number. The later wins a tie, since titles come first. */
static void find_width(cg_layout *layout, cg_row_place top)
{
    size_t widths[SAMPLED_ROWS];
    size_t count = 0;
    layout->sampled = layout->regular = 0;
    cg_row row = cg_layout_rows(layout, top);
    while (next_sample(&row, &layout->sampled)) {
        if (!has_number(&row)) {
            continue;
        }
        widths[count++] = row.count;
        size_t alike = 0;
        for (size_t i = 0; i < count; i++) {
            alike += widths[i] == row.count;
        }
        if (alike >= layout->regular) {
            layout->regular = alike;
            layout->width = row.count;
        }
    }
    free(row.cells);
}

static void find_numeric_columns(cg_layout *layout, cg_row_place top)
{
    int *votes = cg_alloc(layout->width, sizeof *votes);
    cg_row row = cg_layout_rows(layout, top);
    for (size_t count = 0; next_sample(&row, &count);) {
        size_t width = row.count == layout->width && has_number(&row) &&
                               (count == 1 || !cg_row_is_summary(&row))
                           ? row.count
                           : 0;
        for (size_t i = 0; i < width; i++) {
            cg_cell_kind kind = cg_cell_classify(row.cells[i]);
            votes[i] += kind == CG_CELL_NUMBER ? 1 : -(kind != CG_CELL_MISSING);
        }
    }
    layout->numeric = cg_alloc(layout->width, sizeof(bool));
    for (size_t i = 0; i < layout->width; i++) {
        layout->numeric[i] = votes[i] > 0;
        layout->numeric_count += layout->numeric[i];
    }
    free(votes);
    free(row.cells);
}

static bool holds_units(const cg_row *row)
{
    for (size_t i = 0; i < row->filled; i++) {
        cg_cell cell = row->cells[i];
        if (cell.length &&
            (strchr("[(-=", *cell.text) || cg_cell_is_among(cell, units, CG_COUNT(units)))) {
            return true;
        }
    }
    return false;
}

typedef enum {
    ROW_BLANK,
    ROW_TITLE,
    ROW_NAMES,
    ROW_DATA
} row_kind;

static row_kind classify(const cg_layout *layout, const cg_row *row)
{
    size_t seen[CG_CELL_GARBLED + 1] = {0};
    size_t named = 0;
    for (size_t i = 0; i < row->filled; i++) {
        named += row->cells[i].length > 0;
        seen[cg_cell_classify(row->cells[i])] += i < layout->width && layout->numeric[i];
    }
    if (!named) {
        return ROW_BLANK;
    }
    bool by_blanks = cg_parts_by_blanks(layout->delimiter);
    bool fits = row->count == layout->width ||
                (!by_blanks && cg_cell_classify(row->cells[0]) == CG_CELL_NUMBER);
    bool numbers = seen[CG_CELL_NUMBER] || !seen[CG_CELL_GARBLED] ||
                   (layout->header_count && !holds_units(row));
    bool ragged = by_blanks && seen[CG_CELL_NUMBER] == row->count;
    if (!row->comment && !seen[CG_CELL_WORDS] && numbers && (fits || ragged)) {
        return ROW_DATA;
    }
    bool heads_numbers = is_text(row->cells[0]) && (layout->numeric[0] || !layout->header_count);
    if (!row->comment && fits && seen[CG_CELL_NUMBER] && !heads_numbers) {
        return ROW_DATA; /* with a stray word in it */
    }
    bool full = 2 * named >= layout->numeric_count && (named > 1 || layout->width <= 2) &&
                row->count + 1 >= layout->width && (!by_blanks || row->count <= layout->width);
    bool lone = row->filled == 1 && layout->width == 2 && layout->numeric[1] && !by_blanks;
    bool narrow = layout->delimiter == ',' && !row->comment && named > 1 && !has_number(row);
    return (full && !lone) || narrow ? ROW_NAMES : ROW_TITLE;
}

/* The way to part a line into as many names as there are columns, if its words are more; or 0. */
static char find_spaced_names(const cg_layout *layout, const cg_row *words)
{
    static const char ways[] = {CG_WIDE_GAPS, CG_GAPS_BUT_UNITS};
    char found = 0;
    bool crowded = layout->delimiter == ' ' && layout->width > 1 && words->count > layout->width;
    for (size_t i = 0; crowded && !found && i < CG_COUNT(ways); i++) {
        cg_row row = cg_layout_rows(layout, (cg_row_place){words->start, words->line, ways[i]});
        cg_row_next(&row);
        found = (char)(row.count == layout->width && !has_number(&row) ? ways[i] : 0);
        free(row.cells);
    }
    return found;
}

/* Whether the next row is a summary, so that this one heads summaries and not the data. */
static bool heads_summaries(const cg_layout *layout, const cg_row *header)
{
    cg_row row = cg_layout_rows(layout, (cg_row_place){header->next, header->next_line, 0});
    bool heads = false;
    for (int i = 0; i < CG_HEADER_ROWS && !heads && cg_row_next(&row); i++) {
        heads = cg_row_is_summary(&row);
    }
    free(row.cells);
    return heads;
}

static void add_header(cg_layout *layout, cg_row_place place, bool of_units)
{
    size_t at = layout->header_count && of_units ? 1 : 0;
    layout->header_count += layout->header_count < CG_HEADER_ROWS;
    memmove(layout->headers + at + 1, layout->headers + at,
            (layout->header_count - at - 1) * sizeof layout->headers[0]);
    layout->headers[at] = place;
}

cg_row cg_layout_first_numbers(const cg_layout *layout)
{
    cg_row row = cg_layout_rows(layout, layout->data);
    for (int count = 0; cg_row_next(&row) && count < LONGEST_PREAMBLE; count++) {
        if (!row.comment && has_number(&row)) {
            break;
        }
    }
    return row;
}

void cg_layout_raise_header(cg_layout *layout)
{
    cg_row row = cg_layout_first_numbers(layout);
    add_header(layout, place_of(&row), false);
    layout->data = (cg_row_place){row.next, row.next_line, 0};
    layout->numeric_header = true;
    layout->data_may_name = false;
    layout->unnamed = 0;
    free(row.cells);
}

/* Rows such as "Rate;1000" pass for data until a header follows them. */
static void find_header(cg_layout *layout, cg_row_place top)
{
    cg_row row = cg_layout_rows(layout, top);
    size_t labelled = 0;
    bool after_blank = false;
    bool numbers = false;
    while (labelled <= LONGEST_PREAMBLE && cg_row_next(&row)) {
        row_kind kind = classify(layout, &row);
        cg_row_place place = place_of(&row);
        if (kind == ROW_TITLE && (place.delimiter = find_spaced_names(layout, &row))) {
            kind = ROW_NAMES;
        }
        if (kind == ROW_NAMES && labelled && !after_blank && !row.comment &&
            row.count == layout->width && has_number(&row)) {
            kind = ROW_DATA; /* with a stray word in it, perhaps below a header of numbers */
        }
        if (kind == ROW_NAMES && labelled > 1 && heads_summaries(layout, &row)) {
            break;
        }
        bool may_head = !labelled || (!row.comment && (after_blank || !layout->header_count));
        if (kind == ROW_NAMES && may_head &&
            (!row.comment || place.delimiter || !has_number(&row))) {
            add_header(layout, place, !place.delimiter && holds_units(&row));
            layout->passed_over = numbers;
            layout->data.start = NULL;
            labelled = 0;
        } else if (kind == ROW_DATA) {
            numbers = numbers || has_number(&row);
            layout->data = labelled++ ? layout->data : place_of(&row);
            if (cg_cell_classify(row.cells[0]) != CG_CELL_WORDS) {
                break;
            }
        }
        after_blank = kind == ROW_BLANK;
    }
    free(row.cells);
}

/* Whether the first column counts up by one, as an index does. */
static bool counts_rows(const cg_layout *layout, cg_row_place from)
{
    cg_row row = cg_layout_rows(layout, from);
    double last = 0;
    double value = 0;
    size_t count = 0;
    bool counting = true;
    while (counting && next_sample(&row, &count)) {
        counting = cg_cell_number(row.cells[0], '.', &value) && (count == 1 || value == last + 1);
        last = value;
    }
    free(row.cells);
    return counting && count > 2;
}

/* R names no column of row names, and pandas heads unnamed columns ",0,1". */
static void fit_header(cg_layout *layout)
{
    cg_row row = cg_layout_rows(layout, layout->header_count ? layout->headers[0] : layout->data);
    cg_row_next(&row);
    cg_row_place second = {row.next, row.next_line, 0};
    if (!layout->header_count) {
        if (!row.cells[0].length && cg_cell_is(cg_row_cell(&row, 1), "0") &&
            counts_rows(layout, second)) {
            cg_layout_raise_header(layout);
            layout->numeric_header = false; /* beyond doubt */
        }
    } else if (row.count + 1 == layout->width && layout->delimiter != ',' &&
               (!layout->numeric[0] || counts_rows(layout, layout->data))) {
        cg_row_next(&row);
        layout->unnamed = row.filled == layout->width;
    } else if (cg_parts_by_blanks(layout->delimiter) && row.count < layout->width) {
        layout->header_count = 0; /* nothing shows which column has which name */
    } else if (row.filled > layout->width || (layout->delimiter == ',' && row.count > 1)) {
        layout->numeric = cg_resize(layout->numeric, row.count, sizeof(bool));
        for (size_t i = layout->width; i < row.count; i++) {
            layout->numeric[i] = false;
        }
        layout->width = row.count;
    }
    free(row.cells);
}

/* Below the first row that has no mark, and in a column of labels, '#' may begin a label. */
static cg_marked_labels find_marked_labels(const cg_layout *layout)
{
    cg_marked_labels marked = {.width = layout->regular ? layout->width : 0, .label = {"", 0}};
    cg_row row = cg_layout_rows(layout, layout->top);
    for (size_t count = 0; count < SAMPLED_ROWS && cg_row_next(&row); count++) {
        if (!row.comment && row.filled) {
            marked.from = marked.from ? marked.from : row.start;
            marked.label =
                row.count == layout->width && has_number(&row) ? row.cells[0] : marked.label;
        }
    }
    free(row.cells);
    return marked;
}

static cg_layout lay_out(cg_row_place top, char delimiter)
{
    cg_layout layout = {.delimiter = delimiter, .top = top};
    find_width(&layout, top);
    find_numeric_columns(&layout, top);
    bool labelled = layout.width > 1 && !layout.numeric[0];
    if (labelled || (layout.sampled <= 1 && !layout.regular && delimiter != '\n')) {
        layout.marked = find_marked_labels(&layout);
        cg_layout_free(&layout);
        layout.numeric_count = 0;
        find_width(&layout, top);
        find_numeric_columns(&layout, top);
    }
    if (layout.numeric_count) {
        find_header(&layout, top);
    }
    if (layout.data.start) {
        fit_header(&layout);
    }
    return layout;
}

static bool is_delimited(const cg_layout *layout)
{
    return layout->data.start && layout->width > 1 && 3 * layout->regular >= layout->sampled;
}

typedef enum {
    COMMAS_DELIMIT,
    COMMAS_IN_DOUBT,
    COMMAS_IN_NUMBERS
} comma_role;

/* "1,5" is one number or two. Only one has a zero as in "1,05", or stands beside others. */
static comma_role judge_commas(const cg_layout *by_commas)
{
    cg_row row = cg_layout_rows(by_commas, by_commas->data);
    row.delimiter = ' ';
    comma_role role = COMMAS_IN_DOUBT;
    for (size_t count = 0; role != COMMAS_DELIMIT && next_sample(&row, &count);) {
        for (size_t i = 0; i < row.count && role != COMMAS_DELIMIT; i++) {
            cg_cell cell = row.cells[i];
            const char *comma = memchr(cell.text, ',', (size_t)cell.length);
            if (comma && (cg_cell_classify(cell) != CG_CELL_NUMBER || comma == cell.text ||
                          comma + 1 == cell.text + cell.length)) {
                role = COMMAS_DELIMIT;
            } else if (comma && ((i && !is_text(row.cells[0])) ||
                                 (comma[1] == '0' && comma[2] >= '0' && comma[2] <= '9'))) {
                role = COMMAS_IN_NUMBERS;
            }
        }
    }
    free(row.cells);
    return role;
}

static cg_layout lay_out_by_blanks(cg_row_place top)
{
    cg_layout layout = lay_out(top, ' ');
    cg_layout aligned = lay_out(top, CG_WIDE_GAPS); /* labels of one word or more */
    bool better = is_delimited(&aligned) && aligned.regular > layout.regular &&
                  !aligned.numeric[0] && aligned.numeric_count >= layout.numeric_count;
    cg_layout_free(better ? &layout : &aligned);
    layout = better ? aligned : layout;
    cg_layout whole = lay_out(top, '\n');
    bool single = layout.width <= 1 ||
                  (!layout.header_count && whole.header_count && whole.regular > layout.regular);
    cg_layout_free(single ? &layout : &whole);
    return single ? whole : layout;
}

static cg_layout lay_out_by_commas_or_blanks(cg_row_place top)
{
    cg_layout commas = lay_out(top, ',');
    cg_layout blanks = lay_out_by_blanks(top);
    bool delimit = is_delimited(&commas);
    if (delimit && !commas.header_count) {
        comma_role role = judge_commas(&commas);
        if (role == COMMAS_IN_DOUBT && !blanks.header_count) {
            commas.doubt = counts_rows(&commas, commas.data) ? commas.doubt : commas.data;
        } else {
            delimit = role == COMMAS_DELIMIT;
        }
    }
    cg_layout_free(delimit ? &blanks : &commas);
    return delimit ? commas : blanks;
}

static cg_layout choose_delimiter(const char *text)
{
    if (strncmp(text, "sep=", 4) == 0 && text[4] && strchr(",;|\t", text[4]) && text[5] == '\n') {
        return lay_out((cg_row_place){text + 6, 2, 0}, text[4]); /* Excel's hint */
    }
    cg_row_place top = {text, 1, 0};
    for (const char *delimiter = "\t;|"; *delimiter; delimiter++) {
        cg_layout layout = lay_out(top, *delimiter);
        if (is_delimited(&layout)) {
            return layout;
        }
        cg_layout_free(&layout);
    }
    return lay_out_by_commas_or_blanks(top);
}

cg_layout cg_layout_find(const char *text)
{
    cg_layout layout = choose_delimiter(text);
    cg_first_row first = layout.data.start ? cg_first_row_judge(&layout) : CG_FIRST_ROW_IS_DATA;
    layout.data_may_name = first == CG_FIRST_ROW_IN_DOUBT;
    if (first == CG_FIRST_ROW_NAMES) {
        cg_layout_raise_header(&layout);
        layout.doubt.start = NULL;
    }
    return layout;
}

void cg_layout_free(cg_layout *layout)
{
    free(layout->numeric);
    layout->numeric = NULL;
}
