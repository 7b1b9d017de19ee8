#include "kinds/data/readers/summaries.h"

#include "base/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

enum {
    LAST_ROWS = 24,
    MOST_COLUMNS = 4,    /* whose arithmetic is checked */
    SMALL_TABLE = 10000, /* rows, beyond which one column is proof enough */
    FEWEST_ROWS = 3,     /* that arithmetic alone can tell a summary of */
    FINE_STEPS = 20      /* in a column's range; with fewer, any value matches some statistic */
};

/* The odds that a row of data matches a sum or a mean by chance, below which it is a summary... */
static const double odds_alone = 1.0 / 200;
static const double odds_if_apart = 1.0 / 3;   /* ...if its label or a blank row sets it apart, */
static const double odds_for_doubt = 1.0 / 20; /* or is worth a note. */

/* clang-format off */
static const char *const sure_labels[] = {
    "total", "totals", "grand total", "subtotal", "sub-total", "sum", "mean", "average", "median",
    "avg", "std dev", "stdev", "stddev", "standard deviation", "summe", "gesamt", "insgesamt",
    "gesamtergebnis", "zwischensumme", "mittelwert", "durchschnitt", "moyenne", "médiane",
    "total général", "total general", "promedio", "totale", "totaal", "gemiddelde", "totalt",
    "yhteensä", "keskiarvo", "razem", "średnia", "celkem", "összesen", "toplam", "ortalama",
    "Итого", "итого", "ИТОГО", "Всего", "всего", "Среднее", "среднее", "Сумма", "Σύνολο", "合計",
    "合计", "总计", "總計", "総計", "小計", "小计", "平均", "平均值", "平均値", "합계", "평균",
    "المجموع"};
/* These may also be a name, or the first word of one. */
static const char *const likely_labels[] = {
    "n", "count", "all", "overall", "min", "max", "minimum", "maximum", "range", "sd", "s.d", "se",
    "s.e", "sem", "std", "st", "standard", "var", "variance", "cv", "iqr", "mode", "q1", "q3",
    "grand", "summary", "tot", "ave", "av", "anzahl", "mittel", "standardabweichung", "somme",
    "écart-type", "suma", "soma", "somma", "summa", "som", "media", "média", "mediana", "medel",
    "skewness", "kurtosis", "percentile", "quartile", "Σ", "∑", "Ø", "⌀", "μ", "µ", "σ"};
/* These go on with numbered rows: chromosomes, a histogram's last class, a dose of none. */
static const char *const data_labels[] = {
    "X", "Y", "Z", "W", "M", "MT", "Un", "mito", "other", "others", "more", "over", "older", "rest",
    "unknown", "control", "blank", "baseline", "placebo", "vehicle", "sham", "untreated"};
/* clang-format on */

static cg_cell without_colon(cg_cell label)
{
    while (label.length > 1 && strchr(":. ", label.text[label.length - 1])) {
        label.length--;
    }
    return label;
}

bool cg_row_is_summary(const cg_row *row)
{
    size_t first = 0;
    while (first + 1 < row->filled && !row->cells[first].length) {
        first++;
    }
    cg_cell label = without_colon(row->cells[first]);
    return label.length && (unsigned char)*label.text > '9' &&
           cg_cell_is_among(label, sure_labels, CG_COUNT(sure_labels));
}

static bool has_summary_word(const cg_row *row)
{
    for (size_t i = 0; i < row->filled; i++) {
        cg_cell cell = row->cells[i];
        for (int start = 0, end = 0; start < cell.length; start = ++end) {
            while (end < cell.length && !strchr(" _=(/", cell.text[end])) {
                end++;
            }
            cg_cell word = without_colon((cg_cell){cell.text + start, end - start});
            if (cg_cell_is_among(word, sure_labels, CG_COUNT(sure_labels)) ||
                (!start && cg_cell_is_among(word, likely_labels, CG_COUNT(likely_labels)))) {
                return true;
            }
        }
    }
    return false;
}

typedef struct {
    size_t index;
    double count, sum, squares, least, most, last;
    bool last_was_sum; /* as in 1, 1, 2, 4 */
} column_sums;

/* What the rows of data so far have in common. */
typedef struct {
    const cg_layout *layout;
    char mark;
    column_sums columns[MOST_COLUMNS];
    size_t column_count;
    size_t rows;
    cg_cell label;                                                   /* the last row's first cell */
    size_t unlabelled, worded, unlike, falling, uneven, after_blank; /* rows */
    double step;                                                     /* between numeric labels */
} body;

/* Where blanks part the cells, a label of more or fewer words shifts them. */
static cg_cell cell_of(const body *data, const cg_row *row, size_t column)
{
    bool shifted = cg_parts_by_blanks(row->delimiter) && row->count + column >= data->layout->width;
    return cg_row_cell(row, shifted ? row->count + column - data->layout->width : column);
}

/* Such as "2024-01" or "3 May 2024": digits first, and again after something else. */
static bool is_date(cg_cell label)
{
    int runs = 0;
    for (int i = 0; i < label.length; i++) {
        runs += isdigit((unsigned char)label.text[i]) &&
                !(i && isdigit((unsigned char)label.text[i - 1]));
    }
    return runs > 1 && isdigit((unsigned char)*label.text);
}

static void add_row(body *data, const cg_row *row)
{
    for (column_sums *sums = data->columns; sums < data->columns + data->column_count; sums++) {
        double value = 0;
        if (cg_cell_number(cell_of(data, row, sums->index), data->mark, &value)) {
            sums->least = sums->count ? fmin(sums->least, value) : value;
            sums->most = sums->count ? fmax(sums->most, value) : value;
            sums->last_was_sum = value == sums->sum;
            sums->last = value;
            sums->count++;
            sums->sum += value;
            sums->squares += value * value;
        }
    }
    cg_cell label = row->cells[0];
    double before = 0;
    double now = 0;
    if (data->layout->width > 1 && cg_cell_number(label, data->mark, &now)) {
        if (data->rows && cg_cell_number(data->label, data->mark, &before)) {
            data->falling += now < before;
            data->uneven += data->rows > 1 && fabs(now - before - data->step) > 1e-6 * data->step;
            data->step = now - before;
        }
    } else if (data->layout->width > 1) {
        data->worded += !is_date(label);
        data->unlabelled += !label.length;
    }
    data->unlike += data->rows++ && !cg_cells_are_alike(label, data->label);
    data->label = label;
}

/* The worth of a number's last digit. */
static double last_place(cg_cell cell, char mark)
{
    double unit = 1;
    bool decimals = false;
    for (const char *at = cell.text; at < cell.text + cell.length; at++) {
        if (strchr("eEdD", *at)) {
            return unit * pow(10, (double)strtol(at + 1, NULL, 10));
        }
        unit /= decimals && isdigit((unsigned char)*at) ? 10 : 1;
        decimals = decimals || *at == mark;
    }
    return unit;
}

static bool rounds_to(double exact, double shown, double unit)
{
    return fabs(exact - shown) <= 0.5001 * unit + 1e-9 * fabs(exact);
}

static double variance_of(const column_sums *sums)
{
    return fmax(0, sums->squares - sums->sum * sums->sum / sums->count) / (sums->count - 1);
}

static bool is_statistic(const column_sums *sums, cg_cell label, double value, double unit)
{
    double n = sums->count;
    double variance = variance_of(sums);
    const struct {
        const char *label; /* that may also be a name, and so must fit; or NULL */
        double value;
    } statistics[] = {{"n", n},
                      {"min", sums->least},
                      {"max", sums->most},
                      {NULL, sums->sum},
                      {NULL, sums->sum / n},
                      {NULL, sums->most - sums->least},
                      {NULL, variance},
                      {NULL, sqrt(variance)},
                      {NULL, sqrt(variance * (n - 1) / n)},
                      {NULL, sqrt(variance / n)}};
    bool found = false;
    for (size_t i = 0; i < CG_COUNT(statistics); i++) {
        bool fits = rounds_to(statistics[i].value, value, unit);
        if (statistics[i].label && cg_cell_is(label, statistics[i].label)) {
            return fits;
        }
        found = found || fits;
    }
    return found;
}

typedef struct {
    bool statistic; /* the chosen column holds one of the rows above */
    bool fine;      /* and has digits enough for that to be no accident */
    double odds;    /* that data would match the sums, or the means, as well; 1 for no match */
} arithmetic;

static arithmetic check_arithmetic(const body *data, const cg_row *row, bool below_gap)
{
    arithmetic result = {0};
    double sum_odds = 1;
    double mean_odds = 1;
    for (size_t i = 0; i < data->column_count; i++) {
        const column_sums *sums = &data->columns[i];
        cg_cell cell = cell_of(data, row, sums->index);
        double value = 0;
        if (sums->count < 2 || !cg_cell_number(cell, data->mark, &value)) {
            continue;
        }
        double unit = last_place(cell, data->mark);
        double mean = sums->sum / sums->count;
        if (!i) {
            result.statistic = is_statistic(sums, row->cells[0], value, unit);
            result.fine = result.statistic && sums->most - sums->least >= FINE_STEPS * unit;
        }
        /* A sum lies beyond all values, where data seldom comes, and may be of unrounded ones. */
        bool beyond =
            fabs(value) > fmax(fabs(sums->least), fabs(sums->most)) && !sums->last_was_sum;
        bool is_sum = rounds_to(sums->sum, value, unit < 1 ? 3 * unit : unit);
        sum_odds *= !is_sum ? INFINITY : beyond ? unit / fabs(value) / sums->count : 1;
        bool telling = value != sums->last && value != 0;
        mean_odds *= !rounds_to(mean, value, unit) ? INFINITY
                     : telling ? fmin(1, unit / sqrt(2 * M_PI * variance_of(sums)))
                               : 1;
    }
    /* Unlabelled numbers meet their mean whenever they settle. */
    mean_odds = data->layout->numeric[0] && row->cells[0].length && !below_gap ? 1 : mean_odds;
    result.odds = data->rows < FEWEST_ROWS ? 1 : fmin(1, fmin(sum_odds, mean_odds));
    return result;
}

/* Whether the row lacks the date, the number or the label that all rows above begin with. */
static bool breaks_key(const body *data, const cg_row *row)
{
    const cg_layout *layout = data->layout;
    cg_cell label = row->cells[0];
    if (layout->width < 2 || data->rows < 2 || data->unlabelled) {
        return false;
    }
    if (!label.length ||
        (cg_parts_by_blanks(row->delimiter) && !layout->numeric[0] && row->count < layout->width &&
         cg_cell_classify(label) == CG_CELL_NUMBER)) {
        return !layout->numeric[0] || (!data->uneven && data->step > 0);
    }
    return !data->worded && !data->falling && cg_cell_classify(label) == CG_CELL_WORDS &&
           !cg_cell_is_among(label, data_labels, CG_COUNT(data_labels));
}

typedef enum {
    IN_SERIES, /* its label goes on as those above do */
    DATA,
    POSSIBLE, /* below a summary, it is another */
    APART,    /* the same, and a last row is worth a note */
    LIKELY,
    UNKEYED, /* only its first cell tells: one such row is a summary, but several are data */
    SURE
} verdict;

static bool is_percentage(cg_cell label)
{
    return label.length && label.text[label.length - 1] == '%';
}

static verdict judge(const body *data, const cg_row *row, bool after_blank)
{
    cg_cell label = row->cells[0];
    bool counts_rows = *label.text == '(' && label.length > 5 && /* a database's "(5 rows)" */
                       memcmp(label.text + label.length - 5, "rows)", 5) == 0;
    if (cg_row_is_summary(row) || counts_rows) {
        return SURE;
    }
    bool below_gap = after_blank && !data->after_blank;
    arithmetic match = check_arithmetic(data, row, below_gap);
    bool worded = has_summary_word(row);
    bool number = cg_cell_number(cell_of(data, row, data->columns[0].index), data->mark, NULL);
    if (breaks_key(data, row)) {
        return worded || below_gap || !number || match.fine || match.odds < 1 ? SURE : UNKEYED;
    }
    bool patterned = !data->layout->numeric[0] && !data->unlike && data->rows >= 2;
    if (patterned && cg_cells_are_alike(label, data->label) &&
        !(cg_cell_is(label, "n") && *data->label.text != *label.text - 1)) {
        return IN_SERIES;
    }
    bool apart = patterned || below_gap ||
                 (cg_parts_by_blanks(row->delimiter) && row->count != data->layout->width);
    bool named_data = cg_cell_is_among(label, data_labels, CG_COUNT(data_labels));
    if ((worded && (apart || match.statistic)) ||
        (patterned && data->rows > FEWEST_ROWS && match.fine && !named_data) ||
        match.odds <= (apart ? odds_if_apart : odds_alone)) {
        return SURE;
    }
    if (cg_cell_classify(label) == CG_CELL_NUMBER) {
        bool percentile = is_percentage(label) && !is_percentage(data->label);
        return match.odds <= odds_for_doubt ? LIKELY : percentile ? POSSIBLE : IN_SERIES;
    }
    if (worded || match.odds <= odds_for_doubt || (below_gap && (match.statistic || !number))) {
        return LIKELY;
    }
    return apart && !named_data ? APART : match.statistic || !number ? POSSIBLE : DATA;
}

static bool is_aside(const cg_row *row)
{
    return row->comment || !row->filled;
}

/* Whether all rows from one judged `first` to the end are summaries. */
static bool ends_table(const body *data, const cg_row *from, verdict first, bool after_blank)
{
    size_t seen[SURE + 1] = {0};
    seen[first]++;
    bool below_label = data->layout->width == 1 && has_summary_word(from);
    bool subtotal = false; /* data follows, and then its own summary */
    cg_row row = cg_layout_rows(data->layout, (cg_row_place){from->next, from->next_line, 0});
    char *label = cg_cell_show(from->cells[0]);
    while (cg_row_next(&row)) {
        if (!is_aside(&row)) {
            bool again = cg_cell_is(row.cells[0], label) && seen[DATA] + seen[POSSIBLE];
            subtotal = subtotal || again || (seen[DATA] && cg_row_is_summary(&row));
            /* In a single column, a label stands above its number. */
            verdict kind = below_label ? SURE : judge(data, &row, after_blank);
            below_label = data->layout->width == 1 && has_summary_word(&row);
            seen[kind == APART ? POSSIBLE : kind]++;
        }
    }
    free(label);
    free(row.cells);
    size_t likely = seen[LIKELY] + seen[UNKEYED] + seen[SURE];
    if (subtotal || seen[IN_SERIES] || seen[UNKEYED] > seen[SURE] + 1) {
        return false;
    }
    if (first >= UNKEYED) {
        return seen[DATA] < likely && (seen[POSSIBLE] <= likely || after_blank);
    }
    return likely > 1 && !seen[DATA] && !seen[POSSIBLE] &&
           (has_summary_word(from) || (after_blank && seen[SURE] + 1 == likely));
}

cg_summaries cg_summaries_find(const cg_layout *layout, size_t rows, size_t column, char mark)
{
    body data = {.layout = layout, .mark = mark, .columns = {{.index = column}}, .column_count = 1};
    for (size_t i = 0; rows <= SMALL_TABLE && i < layout->width; i++) {
        if (layout->numeric[i] && i != column && data.column_count < MOST_COLUMNS) {
            data.columns[data.column_count++].index = i;
        }
    }
    cg_summaries found = {.first_line = SIZE_MAX};
    cg_row row = cg_layout_rows(layout, layout->data);
    bool after_blank = false;
    for (size_t left = rows; found.first_line == SIZE_MAX && cg_row_next(&row); left--) {
        if (is_aside(&row)) {
            after_blank = after_blank || !row.filled;
            continue;
        }
        verdict kind = left <= LAST_ROWS && data.rows ? judge(&data, &row, after_blank) : DATA;
        if (kind >= LIKELY && ends_table(&data, &row, kind, after_blank)) {
            found.first_line = row.line;
        } else if (!cg_row_is_summary(&row)) {
            bool number = cg_cell_number(cell_of(&data, &row, column), mark, NULL);
            found.doubtful_line = number && kind >= APART && (left == 1 || kind >= UNKEYED)
                                      ? row.line
                                      : found.doubtful_line;
            data.after_blank += after_blank;
            add_row(&data, &row);
        }
        after_blank = false;
    }
    free(row.cells);
    return found;
}
