#include "formats/ifs/rows.h"

#include "base/memory.h"
#include "formats/ifs/odds.h"
#include "kinds/affine/game.h"
#include "platform/process.h"
#include "scene/values.h"

#include <math.h>
#include <string.h>

#define BLANKS " \t"
#define SEPARATORS " \t,"
#define DIGITS "0123456789"

enum {
    LONGEST_NUMBER =
        5000, /* with the limit on exponents, it keeps within cg_number_parse's range */
    LONGEST_QUOTED = 40
};

static const char *skip_sign(const char *text)
{
    return text + (*text == '-' || *text == '+');
}

/* The end of the decimal at `text`, or `text` if there is none. */
static const char *skip_decimal(const char *text)
{
    const char *at = skip_sign(text);
    size_t whole = strspn(at, DIGITS);
    at += whole;
    size_t fraction = *at == '.' ? strspn(++at, DIGITS) : 0;
    at += fraction;
    if (whole + fraction == 0) {
        return text;
    }
    if (*at && strchr("eEdD", *at)) {
        const char *exponent = skip_sign(at + 1);
        size_t digits = strspn(exponent, DIGITS);
        return digits > 0 ? exponent + digits : at;
    }
    return at;
}

bool cg_ifs_is_number(const char *field, size_t length)
{
    const char *end = skip_decimal(field);
    if (end > field && *end == '/' && skip_decimal(end + 1) > end + 1) {
        end = skip_decimal(end + 1);
    }
    return length > 0 && end == field + length;
}

int cg_ifs_count_numbers(const char *text)
{
    int count = 0;
    for (size_t length = 1; length > 0; text += length) {
        text += strspn(text, SEPARATORS);
        length = strcspn(text, SEPARATORS "}\n");
        count += cg_ifs_is_number(text, length);
    }
    return count;
}

bool cg_ifs_starts_with_number(const char *text)
{
    text += strspn(text, SEPARATORS);
    return cg_ifs_is_number(text, strcspn(text, SEPARATORS ";}\n"));
}

/* Whether a word is like "-0,25". */
static bool is_comma_pair(const char *word)
{
    const char *comma = skip_sign(word) + strspn(skip_sign(word), DIGITS);
    if (comma == skip_sign(word) || *comma != ',' || strspn(comma + 1, DIGITS) == 0) {
        return false;
    }
    const char *end = comma + 1 + strspn(comma + 1, DIGITS "eE+-");
    end += *end == ',';
    return strcspn(end, BLANKS) == 0;
}

/* Commas separate, so "0,5" would pass for two numbers. Returns the word to blame, or NULL. */
static const char *find_decimal_comma(const char *text)
{
    if (!strchr(text, ',')) {
        return NULL;
    }
    const char *pair = NULL;
    int words = 0;
    bool separating_commas = false;
    text += strspn(text, BLANKS);
    for (const char *at = text; *at; words++) {
        size_t length = strcspn(at, BLANKS);
        if (is_comma_pair(at)) {
            pair = pair ? pair : at;
        } else if (memchr(at, ',', length)) {
            separating_commas = true;
        }
        at += length + strspn(at + length, BLANKS);
    }
    if (strpbrk(text, "./")) {
        bool row_without_them = words == CG_IFS_COEFFICIENTS || words == CG_IFS_COLUMNS;
        return row_without_them && !separating_commas ? pair : NULL;
    }
    return !pair && cg_ifs_count_numbers(text) > CG_IFS_COLUMNS ? text : pair;
}

/* The length of the word at `text`, cut to fit a message but never within a character. */
static int quoted_length(const char *text)
{
    size_t length = strcspn(text, BLANKS);
    length = length < LONGEST_QUOTED ? length : LONGEST_QUOTED;
    while ((text[length] & 0xC0) == 0x80) {
        length--;
    }
    return (int)length;
}

/* Respells a Fortran exponent (1.5D-3) with an e. NaN if a part is out of range. */
static double evaluate(char *number)
{
    for (char *at = number; (at = strpbrk(at, "dDeE")); at++) {
        *at = *at == 'E' ? 'E' : 'e';
        long exponent = strtol(at + 1, NULL, 10);
        if (exponent < -CG_IFS_MAX_EXPONENT || exponent > CG_IFS_MAX_EXPONENT) {
            return NAN;
        }
    }
    char *end = NULL;
    double value = cg_plain_strtod(number, &end);
    if (*end == '/') {
        double divisor = cg_plain_strtod(end + 1, NULL);
        value = isnormal(divisor) ? value / divisor : NAN;
    }
    return value;
}

bool cg_ifs_holds(double value)
{
    return fabs(value) < pow(10, CG_MAX_MAGNITUDE_LOG10);
}

bool cg_ifs_rows_add(cg_ifs_rows *rows, char *text, int line, cg_error *error)
{
    const char *comma = find_decimal_comma(text);
    if (comma) {
        return cg_fail(error, "'%.*s' seems to have a decimal comma; write decimals with a point",
                       quoted_length(comma), comma);
    }
    char *rest = NULL;
    for (char *field = strtok_r(text, SEPARATORS, &rest); field;
         field = strtok_r(NULL, SEPARATORS, &rest)) {
        if (!cg_ifs_is_number(field, strlen(field))) {
            return cg_fail(error, "'%.*s' is not a number", quoted_length(field), field);
        }
        if (strlen(field) > LONGEST_NUMBER) {
            return cg_fail(error, "a number is longer than %d characters", LONGEST_NUMBER);
        }
        double value = evaluate(field);
        if (!cg_ifs_holds(value)) {
            return cg_fail(error, "'%.*s' is out of range", quoted_length(field), field);
        }
        if (rows->count == (size_t)CG_MAX_MAPS * CG_IFS_COLUMNS) {
            return cg_fail(error, "there are more than %d maps", CG_MAX_MAPS);
        }
        rows->numbers =
            cg_reserve(rows->numbers, &rows->capacity, rows->count + 1, sizeof *rows->numbers);
        rows->numbers[rows->count++] = (cg_ifs_number){field, value, line};
    }
    return true;
}

/* The count of numbers from `start` to the end of its line. */
static size_t line_length(const cg_ifs_rows *rows, size_t start)
{
    size_t end = start;
    while (end < rows->count && rows->numbers[end].line == rows->numbers[start].line) {
        end++;
    }
    return end - start;
}

/* Whether every line holds whole rows, or lies within one. */
static bool lines_fit(const cg_ifs_rows *rows, size_t columns)
{
    for (size_t start = 0, length = 0; start < rows->count; start += length) {
        length = line_length(rows, start);
        bool whole = start % columns == 0 && length % columns == 0;
        if (!whole && start % columns + length > columns) {
            return false;
        }
    }
    return rows->count % columns == 0;
}

static bool mostly_lines_of(const cg_ifs_rows *rows, size_t columns)
{
    int lead = 0;
    for (size_t start = 0, length = 0; start < rows->count; start += length) {
        length = line_length(rows, start);
        lead += length == columns ? 1 : -1;
    }
    return lead > 0;
}

/* The start of the first line that does not hold whole rows, or else of the first line. */
static size_t find_odd_line(const cg_ifs_rows *rows, size_t columns)
{
    for (size_t start = 0, length = 0; start < rows->count; start += length) {
        length = line_length(rows, start);
        if (length % columns != 0) {
            return start;
        }
    }
    return 0;
}

/* A zero tells against it: coefficients such as .5, 0, 0, .5 sum to 1 by chance. */
static bool every_seventh_is_a_probability(const cg_ifs_rows *rows)
{
    double sum = 0;
    for (size_t i = CG_IFS_COEFFICIENTS; i < rows->count; i += CG_IFS_COLUMNS) {
        if (rows->numbers[i].value <= 0) {
            return false;
        }
        sum += rows->numbers[i].value;
    }
    return rows->count % CG_IFS_COLUMNS == 0 && cg_ifs_sum_is_one(sum);
}

bool cg_ifs_rows_layout(const cg_ifs_rows *rows, cg_ifs_layout *layout, cg_error *error)
{
    bool six = lines_fit(rows, CG_IFS_COEFFICIENTS);
    bool seven = lines_fit(rows, CG_IFS_COLUMNS);
    *layout = (cg_ifs_layout){.columns = six && !seven ? CG_IFS_COEFFICIENTS : CG_IFS_COLUMNS};
    if (six != seven || every_seventh_is_a_probability(rows)) {
        return true;
    }
    bool mostly_six = mostly_lines_of(rows, CG_IFS_COEFFICIENTS);
    size_t odd = find_odd_line(rows, mostly_six ? CG_IFS_COEFFICIENTS : CG_IFS_COLUMNS);
    layout->odd_line = rows->numbers[odd].line;
    if (mostly_lines_of(rows, CG_IFS_COLUMNS_3D)) {
        return cg_fail(error, "rows of 13 numbers make a 3D system; write (3D) after its name");
    }
    if (rows->count % CG_IFS_COLUMNS != 0 || mostly_six) {
        size_t length = line_length(rows, odd);
        return cg_fail(error,
                       "the line has %zu number%s; every map needs 7 (a b c d e f p), or every "
                       "map 6 (no p)",
                       length, length == 1 ? "" : "s");
    }
    if (rows->count % CG_IFS_COEFFICIENTS == 0) {
        return cg_fail(error, "the %zu numbers could be rows of 6 or of 7; put one map on a line",
                       rows->count);
    }
    return true;
}

bool cg_ifs_rows_layout_3d(const cg_ifs_rows *rows, cg_ifs_layout *layout, cg_error *error)
{
    bool has_odds = lines_fit(rows, CG_IFS_COLUMNS_3D);
    *layout = (cg_ifs_layout){.columns = has_odds ? CG_IFS_COLUMNS_3D : CG_COEFFICIENTS_3D};
    if (has_odds || lines_fit(rows, CG_COEFFICIENTS_3D)) {
        return true;
    }
    bool mostly_twelve = mostly_lines_of(rows, CG_COEFFICIENTS_3D);
    size_t odd = find_odd_line(rows, mostly_twelve ? CG_COEFFICIENTS_3D : CG_IFS_COLUMNS_3D);
    size_t length = line_length(rows, odd);
    layout->odd_line = rows->numbers[odd].line;
    return cg_fail(error,
                   "the line has %zu number%s; every map of a 3D system needs 13 (a 3x3 matrix by "
                   "rows, a translation and p), or every map 12 (no p)",
                   length, length == 1 ? "" : "s");
}
