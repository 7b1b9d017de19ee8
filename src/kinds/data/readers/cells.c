#include "kinds/data/readers/cells.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/process.h"

#include <string.h>

enum {
    LONGEST_NUMBER = 400,
    LONGEST_SHOWN = 60
};

static const char *const missing_words[] = {
    "",        "NA",      "N/A",     "N.A.",  "<NA>",     "NaN",       "-NaN", "null",
    "none",    "nil",     "missing", "-",     "--",       ".",         "?",    "–",
    "—",       "inf",     "+inf",    "-inf",  "infinity", "-infinity", "#N/A", "#NV",
    "#DIV/0!", "#VALUE!", "#NUM!",   "#REF!", "#NAME?",   "#NULL!"};
static const char *const currencies[] = {"$", "€", "£", "¥"};
static const char *const group_marks[] = {".", ",", " ", "'", "’"};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static cg_cell trimmed(const char *start, const char *end)
{
    while (start < end && is_blank(*start)) {
        start++;
    }
    while (end > start && is_blank(end[-1])) {
        end--;
    }
    return (cg_cell){start, (int)(end - start)};
}

static bool ends_cell(const char *at, char delimiter)
{
    if (!is_blank(*at) || !cg_parts_by_blanks(delimiter)) {
        return !*at || *at == '\n' || *at == delimiter;
    }
    if (delimiter == CG_GAPS_BUT_UNITS) {
        return *at == '\t' || (at[1] != '(' && at[1] != '[');
    }
    return delimiter == ' ' || *at == '\t' || is_blank(at[1]);
}

static const char *skip_padding(const char *at, char delimiter)
{
    while (is_blank(*at) && (*at != delimiter || delimiter == ' ')) {
        at++;
    }
    return at;
}

/* The quote that closes a cell; NULL if the one at `open` is just a character. */
static const char *closing_quote(const char *open, char delimiter)
{
    const char *quote = *open == '"' ? strchr(open + 1, '"') : NULL;
    while (quote && quote[1] == '"') {
        quote = strchr(quote + 2, '"');
    }
    return quote && (ends_cell(quote + 1, delimiter) ||
                     ends_cell(skip_padding(quote + 1, delimiter), delimiter))
               ? quote
               : NULL;
}

static const char *take_cell(cg_row *row, const char *at)
{
    char delimiter = row->count + 1 < CG_MAX_COLUMNS ? row->delimiter : '\n';
    const char *quote = row->comment ? NULL : closing_quote(at, delimiter);
    const char *end = quote ? quote : at;
    while (!ends_cell(end, delimiter)) {
        end++;
    }
    cg_cell cell = quote ? trimmed(at + 1, quote) : trimmed(at, end);
    for (; quote && at < quote; at++) {
        row->next_line += *at == '\n';
    }
    row->cells = cg_reserve(row->cells, &row->capacity, row->count + 1, sizeof cell);
    row->cells[row->count++] = cell;
    row->filled = cell.length ? row->count : row->filled;
    return end;
}

static void take_cells(cg_row *row, const char *at)
{
    bool by_blanks = cg_parts_by_blanks(row->delimiter);
    row->next_line = row->line + 1;
    row->count = row->filled = 0;
    for (bool more = true; more;) {
        at = take_cell(row, skip_padding(at, row->delimiter));
        at = by_blanks ? skip_padding(at, ' ') : at;
        more = *at && *at != '\n';
        at += more && !by_blanks;
    }
    row->next = at + (*at == '\n');
}

/* Whether a row that was cut with its mark has a label such as "#1", "#ff0000" or "% cover". */
static bool has_marked_label(const cg_row *row)
{
    const cg_marked_labels *marked = &row->marked;
    cg_cell label = row->cells[0];
    cg_cell rest = trimmed(label.text + 1, label.text + label.length);
    bool spaced = rest.text > label.text + 1 || !rest.length;
    bool phrase = *label.text == '%' || (rest.length > 3 && strncmp(rest.text, "of ", 3) == 0);
    if (marked->width && (row->count != marked->width || (spaced && !phrase) ||
                          cg_cells_are_alike(rest, marked->label))) {
        return false;
    }
    for (size_t i = 1; i < row->filled; i++) {
        if (cg_cell_classify(row->cells[i]) == CG_CELL_NUMBER) {
            return rest.length > 0;
        }
    }
    return false;
}

bool cg_row_next(cg_row *row)
{
    if (!*row->next) {
        return false;
    }
    row->start = row->next;
    row->line = row->next_line;
    const char *at = skip_padding(row->start, row->delimiter);
    bool marked = (*at == '#' || *at == '%') &&
                  cg_cell_classify(trimmed(at, at + strcspn(at, ",;| \t\n"))) != CG_CELL_MISSING;
    if (marked && row->marked.from && at >= row->marked.from) {
        row->comment = false;
        take_cells(row, at);
        if (has_marked_label(row)) {
            return true;
        }
    }
    row->comment = marked;
    take_cells(row, at + marked);
    return true;
}

cg_cell cg_row_cell(const cg_row *row, size_t column)
{
    return column < row->count ? row->cells[column] : (cg_cell){"", 0};
}

/* Folds ASCII and Latin-1 letters, whatever the locale, and a line end into a space. */
static int folded(const char *text, int index)
{
    int c = text[index] == '\n' ? ' ' : (unsigned char)text[index];
    bool accented = index && (unsigned char)text[index - 1] == 0xC3 && c >= 0x80 && c <= 0x9E;
    return (c >= 'A' && c <= 'Z') || accented ? c + 0x20 : c;
}

bool cg_cell_is(cg_cell cell, const char *word)
{
    int i = 0;
    while (i < cell.length && folded(cell.text, i) == folded(word, i)) {
        i++;
    }
    return i == cell.length && !word[i];
}

bool cg_cell_is_among(cg_cell cell, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (cg_cell_is(cell, words[i])) {
            return true;
        }
    }
    return false;
}

bool cg_cells_are_alike(cg_cell one, cg_cell other)
{
    if (one.length == 1 && other.length == 1) {
        return is_digit(*one.text) == is_digit(*other.text);
    }
    bool numbered = false;
    int i = 0;
    int j = 0;
    for (; i < one.length && j < other.length; i++, j++) {
        if (is_digit(one.text[i]) && is_digit(other.text[j])) {
            numbered = true;
            while (i + 1 < one.length && is_digit(one.text[i + 1])) {
                i++;
            }
            while (j + 1 < other.length && is_digit(other.text[j + 1])) {
                j++;
            }
        } else if (one.text[i] != other.text[j]) {
            return false;
        }
    }
    return numbered && i == one.length && j == other.length;
}

char *cg_cell_show(cg_cell cell)
{
    int length = cell.length < LONGEST_SHOWN ? cell.length : LONGEST_SHOWN;
    while (length < cell.length && (cell.text[length] & 0xC0) == 0x80) {
        length++;
    }
    char *text = cg_format("%.*s%s", length, cell.text, length < cell.length ? "..." : "");
    for (char *at = text; (at = strpbrk(at, "\n\t"));) {
        *at = ' ';
    }
    cg_make_printable(text);
    return text;
}

cg_cell_kind cg_cell_classify(cg_cell cell)
{
    if (cg_cell_number(cell, '.', NULL) || cg_cell_number(cell, ',', NULL)) {
        return CG_CELL_NUMBER;
    }
    if (cg_cell_is_among(cell, missing_words, CG_COUNT(missing_words))) {
        return CG_CELL_MISSING;
    }
    int first = folded(cell.text, 0);
    for (int i = 0; i < cell.length && (first < 'a' || first > 'z'); i++) {
        if (is_digit(cell.text[i])) {
            return CG_CELL_GARBLED;
        }
    }
    return CG_CELL_WORDS;
}

/* Copies a number, as it is taken, into the form that strtod reads. */
typedef struct {
    const char *at, *end;
    char *out;
} scanner;

static bool skip(scanner *in, const char *word)
{
    if (in->at == in->end || *in->at != *word) {
        return false;
    }
    size_t length = strlen(word);
    bool found = (size_t)(in->end - in->at) >= length && memcmp(in->at, word, length) == 0;
    in->at += found ? length : 0;
    return found;
}

static bool skip_currency(scanner *in)
{
    for (size_t i = 0; i < CG_COUNT(currencies); i++) {
        if (skip(in, currencies[i])) {
            skip(in, " ");
            return true;
        }
    }
    return false;
}

/* Also in the full-width form of East Asian keyboards, U+FF01 on. */
static bool take_one(scanner *in, const char *choices, char written)
{
    bool wide = in->end - in->at >= 3 && in->at[0] == '\xEF' && in->at[1] == '\xBC';
    int c = wide ? (unsigned char)in->at[2] - 0x60 : in->at < in->end ? (unsigned char)*in->at : 0;
    bool found = c && strchr(choices, c);
    if (found) {
        *in->out++ = written ? written : (char)c;
        in->at += wide ? 3 : 1;
    }
    return found;
}

static int take_digits(scanner *in)
{
    int count = 0;
    while (take_one(in, "0123456789", 0)) {
        count++;
    }
    return count;
}

static void take_thousands(scanner *in, char mark)
{
    const char *before = in->at;
    for (size_t i = 0; i < CG_COUNT(group_marks) && in->at == before; i++) {
        scanner ahead = *in;
        while (*group_marks[i] != mark && skip(&ahead, group_marks[i]) &&
               take_digits(&ahead) == 3) {
            *in = ahead;
        }
    }
}

bool cg_cell_number(cg_cell cell, char mark, double *value)
{
    if (cell.length >= LONGEST_NUMBER) {
        return false;
    }
    char plain[LONGEST_NUMBER];
    scanner in = {cell.text, cell.text + cell.length, plain};
    bool has_sign = take_one(&in, "+-", 0);
    if (skip_currency(&in) && !has_sign) {
        take_one(&in, "+-", 0);
    }
    int digits = take_digits(&in);
    if (digits >= 1 && digits <= 3 && in.out[-digits] != '0') {
        take_thousands(&in, mark);
    }
    digits += take_one(&in, mark == ',' ? "," : ".", '.') ? take_digits(&in) : 0;
    if (take_one(&in, "eEdD", 'e')) {
        take_one(&in, "+-", 0);
        digits = take_digits(&in) ? digits : 0;
    }
    skip(&in, " ");
    if (!skip(&in, "%")) {
        skip_currency(&in);
    }
    if (!digits || in.at != in.end) {
        return false;
    }
    if (value) {
        *in.out = '\0';
        *value = cg_plain_strtod(plain, NULL);
    }
    return true;
}
