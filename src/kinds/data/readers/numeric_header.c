#include "kinds/data/readers/numeric_header.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum {
    SAMPLED_ROWS = 50,
    FIRST_YEAR = 1800,
    LAST_YEAR = 2100,
    NEAR_YEARS = 300, /* a value this near to a year may be of its kind */
    FAR_FACTOR = 4
};

/* What heads a column of labels, and is no label itself. */
static const char *const corners[] = {
    "id",       "name",      "label", "site",  "station", "sample", "subject", "gene",
    "country",  "region",    "city",  "state", "group",   "item",   "product", "category",
    "species",  "year",      "month", "date",  "day",     "time",   "dose",    "trial",
    "location", "treatment", "row",   "index", "variable"};

typedef struct {
    size_t numbers, whole, years;
    size_t rises, falls, even_steps;
    double first, last, step;
} row_numbers;

static bool number_in(cg_cell cell, double *value)
{
    return cg_cell_number(cell, '.', value) || cg_cell_number(cell, ',', value);
}

static row_numbers look_at(const cg_layout *layout, const cg_row *row)
{
    row_numbers seen = {0};
    for (size_t i = 0; i < row->filled && i < layout->width; i++) {
        cg_cell cell = row->cells[i];
        double value = 0;
        if (!layout->numeric[i] || !number_in(cell, &value)) {
            continue;
        }
        bool whole = true;
        for (int at = 0; at < cell.length; at++) {
            whole = whole && cell.text[at] >= '0' && cell.text[at] <= '9';
        }
        seen.whole += whole;
        seen.years += whole && value >= FIRST_YEAR && value <= LAST_YEAR;
        if (seen.numbers++) {
            seen.rises += value > seen.last;
            seen.falls += value < seen.last;
            seen.even_steps += seen.numbers == 2 || value - seen.last == seen.step;
            seen.step = value - seen.last;
        } else {
            seen.first = value;
        }
        seen.last = value;
    }
    return seen;
}

static bool is_ordered(row_numbers seen)
{
    return seen.rises + 1 == seen.numbers || seen.falls + 1 == seen.numbers;
}

/* The rows below the first. */
typedef struct {
    size_t rows, numbers, whole, even;
    size_t unlabelled, dated, namesakes; /* by their first cell */
    size_t near, far; /* by whether their first number could be of a kind with the year */
    size_t close;     /* rows whose numbers lie as close together as years do */
} rows_below;

static rows_below look_below(const cg_layout *layout, cg_row *row, double year)
{
    cg_cell corner = row->cells[0];
    rows_below below = {0};
    for (size_t count = 0; count < SAMPLED_ROWS && cg_row_next(row); count++) {
        row_numbers seen = look_at(layout, row);
        if (row->comment || !seen.numbers) {
            continue;
        }
        below.rows++;
        below.numbers += seen.numbers;
        below.whole += seen.whole;
        below.even += is_ordered(seen) && seen.even_steps + 1 == seen.numbers;
        below.unlabelled += !row->cells[0].length;
        below.dated += cg_cell_classify(row->cells[0]) == CG_CELL_GARBLED;
        below.namesakes += row->cells[0].length == corner.length &&
                           memcmp(row->cells[0].text, corner.text, (size_t)corner.length) == 0;
        below.near += fabs(seen.first - year) < NEAR_YEARS;
        below.far += seen.first < year / FAR_FACTOR || seen.first > year * FAR_FACTOR;
        below.close += seen.years == seen.numbers && fabs(seen.step) == 1;
    }
    return below;
}

static bool are_years(const cg_layout *layout, row_numbers first, rows_below below)
{
    if (first.years < first.numbers || !is_ordered(first)) {
        return false;
    }
    if (first.numbers == 1) { /* a total may follow, of any size */
        return !layout->header_count && !below.near && below.far + 1 >= below.rows;
    }
    bool consecutive = fabs(first.step) == 1 && first.even_steps + 1 == first.numbers;
    return layout->header_count ? consecutive && !below.near
                                : !below.near || (consecutive && !below.close);
}

cg_first_row cg_first_row_judge(const cg_layout *layout)
{
    cg_row row = cg_layout_first_numbers(layout);
    cg_cell corner = row.cells[0];
    row_numbers first = look_at(layout, &row);
    rows_below below = look_below(layout, &row, first.first);
    free(row.cells);
    if (!first.numbers || below.rows < 2) {
        return CG_FIRST_ROW_IS_DATA;
    }
    if (are_years(layout, first, below)) {
        return CG_FIRST_ROW_NAMES;
    }
    if (layout->header_count || layout->width < 2) {
        return CG_FIRST_ROW_IS_DATA;
    }
    bool labelled = !layout->numeric[0];
    bool steps = first.numbers > 1 && is_ordered(first);
    bool even = steps && first.numbers > 2 && first.even_steps + 1 == first.numbers && !below.even;
    bool rounder = first.whole == first.numbers && 2 * below.whole < below.numbers;
    /* "Day" may also be a label, above "Night", so the numbers must look like names too. */
    bool cornered = !below.namesakes && cg_cell_is_among(corner, corners, CG_COUNT(corners));
    bool like_names = steps || rounder || (first.numbers > 1 && first.whole == first.numbers);
    bool heads_labels = !corner.length
                            ? !below.unlabelled && (labelled || (steps && rounder))
                            : cg_cell_classify(corner) == CG_CELL_WORDS &&
                                  (below.dated == below.rows || (cornered && like_names));
    bool counts_columns = first.numbers > 3 && first.first <= 1 && first.step == 1;
    if (heads_labels || ((labelled || counts_columns) && even && rounder)) {
        return CG_FIRST_ROW_NAMES;
    }
    bool years = steps && first.years == first.numbers && !below.near;
    return years || cornered || (steps && (labelled ? even || rounder : even && rounder))
               ? CG_FIRST_ROW_IN_DOUBT
               : CG_FIRST_ROW_IS_DATA;
}
