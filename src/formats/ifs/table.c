#include "formats/ifs/table.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/ifs/odds.h"
#include "formats/ifs/rows.h"
#include "kinds/space/kind.h"
#include "platform/process.h"

#include <ctype.h>
#include <string.h>

#define SEPARATORS " \t,|&\"" /* with those of Markdown, LaTeX and CSV */

enum {
    MOST_HEADS = 24
};

static const char *const polar_heads[] = {"theta", "phi", "angle", "rot", "scale", "θ", "φ"};

static const char *next_field(const char *field)
{
    field += strcspn(field, SEPARATORS);
    return field + strspn(field, SEPARATORS);
}

static bool is_number_field(const char *field)
{
    return cg_ifs_is_number(field, strcspn(field, SEPARATORS));
}

/* A letter for each head of one letter, such as "a" or "a_i", and '?' for any other. */
static size_t spell_heads(const char *text, char heads[MOST_HEADS + 1])
{
    size_t count = 0;
    for (text += strspn(text, SEPARATORS); *text && count < MOST_HEADS; text = next_field(text)) {
        if (is_number_field(text)) {
            return 0;
        }
        bool letter = strcspn(text, SEPARATORS "_") == 1;
        heads[count++] = (char)(letter ? tolower((unsigned char)*text) : '?');
    }
    heads[count] = '\0';
    return count;
}

bool cg_ifs_is_heads(const char *text)
{
    char heads[MOST_HEADS + 1];
    return spell_heads(text, heads) >= CG_IFS_COEFFICIENTS && strpbrk(text, "abcdefprABCDEFPR");
}

/* Whether heads that name a matrix's entries have them in another order than a b c d. */
static bool has_shuffled_matrix(const char *text)
{
    static const char *const entries[] = {"a11", "a12", "a21", "a22"};
    const char *field = cg_find_any_case(text, entries[0]);
    for (size_t i = 0; field && i < CG_COUNT(entries); i++, field = next_field(field)) {
        if (strncasecmp(field, entries[i], strlen(entries[i])) != 0) {
            return true;
        }
    }
    return false;
}

/* Tables in books also come as "a b e c d f", or with scales and angles. */
static bool check_heads(const char *text, bool is_3d, bool *labelled, cg_error *error)
{
    char heads[MOST_HEADS + 1];
    size_t count = spell_heads(text, heads);
    const char *run = strstr(heads, "abcdef");
    const char *odds = strchr(heads, 'p');
    *labelled = run && run > heads;
    bool shuffled =
        strspn("abcdef", heads) == CG_IFS_COEFFICIENTS && (!run || (odds && odds < run));
    if (!is_3d && (shuffled || has_shuffled_matrix(text))) {
        return cg_fail(error, "the columns must be in the order a b c d e f p");
    }
    for (size_t i = 0; !run && count <= CG_IFS_COLUMNS + 1 && i < CG_COUNT(polar_heads); i++) {
        if (cg_find_any_case(text, polar_heads[i]) && strchr(heads, 'e') && strchr(heads, 'f')) {
            return cg_fail(error, "the columns are scales and angles, but must be a b c d e f p");
        }
    }
    return true;
}

/* A line's longest run of numbers, and what stands around it. */
typedef struct {
    const char *start, *end;
    int count;
    bool before, after; /* there are other fields */
    bool slip;          /* a neighbour of the run looks like a mistyped number */
} number_run;

static bool looks_mistyped(const char *field)
{
    size_t length = strcspn(field, SEPARATORS);
    bool ordinal =
        length > 1 && strspn(field, "0123456789") == length - 1 && strchr(":)", field[length - 1]);
    return (strchr("0123456789+-.", *field) && !ordinal) ||
           (length == 1 && strchr("OolI", *field)) ||
           strncasecmp(field, "nan", length > 3 ? length : 3) == 0;
}

static number_run find_run(const char *text)
{
    number_run best = {.start = text, .end = text};
    const char *last = NULL;
    for (const char *at = text + strspn(text, SEPARATORS); *at;) {
        number_run run = {.start = at, .before = last != NULL};
        for (; *at && is_number_field(at); at = next_field(at)) {
            run.count++;
            run.end = at + strcspn(at, SEPARATORS);
        }
        run.after = *at != '\0';
        run.slip =
            (run.after && looks_mistyped(at)) || (last && looks_mistyped(last) && *last != 'I');
        best = run.count > best.count ? run : best;
        last = at;
        at = next_field(at);
    }
    return best;
}

bool cg_ifs_is_table_row(const char *text)
{
    return find_run(text).count >= CG_IFS_COEFFICIENTS;
}

static bool is_ruled_or_blank(const char *text)
{
    return !text[strspn(text, SEPARATORS "-=:+_")] || strstr(text, "\\hline") == text;
}

typedef struct {
    int rows, width;         /* of the first row */
    int labelled;            /* rows with words or rules beside their numbers */
    int preceded;            /* rows with words before their numbers */
    int marked, marked_line; /* rows that begin like a comment of another language, and the first */
    int odd_line, odd_width;
    bool irregular;         /* some line is no row, nor words below them all */
    bool counted;           /* the first numbers are 1, 2, 3... or start at 0 */
    double first, last_sum; /* of the first row's first number, and of the rows' last */
} table_shape;

static table_shape measure(const cg_ifs_line *lines, size_t count)
{
    table_shape shape = {.counted = true};
    bool ended = false;
    for (const cg_ifs_line *line = lines; line < lines + count; line++) {
        number_run run = find_run(line->text);
        if (run.count < CG_IFS_COEFFICIENTS - 1) {
            bool words = !is_ruled_or_blank(line->text);
            shape.irregular =
                shape.irregular || (words && ((run.count && !run.before) || run.count > 2));
            ended = ended || words;
            continue;
        }
        double first = cg_plain_strtod(run.start, NULL);
        shape.first = shape.rows ? shape.first : first;
        shape.width = shape.rows ? shape.width : run.count;
        shape.counted = shape.counted && first == shape.first + shape.rows &&
                        (shape.first == 0 || shape.first == 1);
        shape.rows++;
        shape.labelled += run.before || run.after || strpbrk(line->text, "|&\"");
        shape.preceded += run.before;
        if (strchr("#%/", line->text[strspn(line->text, SEPARATORS)]) && !shape.marked++) {
            shape.marked_line = line->number;
        }
        shape.irregular = shape.irregular || ended || run.slip;
        const char *last = run.end;
        while (last > run.start && !strchr(SEPARATORS, last[-1])) {
            last--;
        }
        shape.last_sum += cg_plain_strtod(last, NULL);
        if (run.count != shape.width && !shape.odd_line) {
            shape.odd_line = line->number;
            shape.odd_width = run.count;
        }
    }
    return shape;
}

/* Seven numbers are a map and p, or a row's number and a map. */
static bool is_numbered(table_shape shape, int coefficients, bool labelled_head, bool lettered)
{
    if (shape.odd_line || !shape.counted) {
        return false;
    }
    bool expands = shape.first + shape.rows > 2 && !cg_ifs_sum_is_one(shape.last_sum);
    return shape.width == coefficients + 2 ||
           (shape.width == coefficients + 1 && (lettered ? labelled_head : expands));
}

static void trim_line(cg_ifs_line *line, bool numbered, cg_ifs_trimming *trimming)
{
    number_run run = find_run(line->text);
    if (run.count < CG_IFS_COEFFICIENTS - 1) {
        if (!trimming->words_line && !is_ruled_or_blank(line->text)) {
            trimming->words_line = line->number;
        }
        *line->text = '\0';
        return;
    }
    if (!trimming->label_line && (numbered || run.before || run.after)) {
        trimming->label_line = line->number;
    }
    line->text[run.end - line->text] = '\0';
    line->text += (numbered ? next_field(run.start) : run.start) - line->text;
    for (char *at = line->text; (at = strpbrk(at, "|&\""));) {
        *at = ' ';
    }
}

/* Where rows are faulty, cutting off a label that each has lets the fault take the blame. */
static void cut_first_words(cg_ifs_line *lines, size_t count, cg_ifs_trimming *trimming)
{
    for (size_t i = 0; i < count; i++) {
        const char *first = lines[i].text + strspn(lines[i].text, SEPARATORS);
        if (count < 2 || looks_mistyped(first) || !*next_field(first)) {
            return;
        }
    }
    for (size_t i = 0; i < count; i++) {
        char *text = lines[i].text;
        lines[i].text += next_field(text + strspn(text, SEPARATORS)) - text;
        trimming->label_line = lines->number;
    }
}

bool cg_ifs_table_trim(cg_ifs_line *lines, size_t count, bool is_3d, cg_ifs_trimming *trimming,
                       cg_error *error)
{
    *trimming = (cg_ifs_trimming){0};
    bool labelled_head = false;
    bool with_odds = false;
    bool names_p = false;
    bool lettered = false;
    if (count > 1 && cg_ifs_is_heads(lines->text)) {
        trimming->fault_line = lines->number;
        if (!check_heads(lines->text, is_3d, &labelled_head, error)) {
            return false;
        }
        char heads[MOST_HEADS + 1];
        size_t named = spell_heads(lines->text, heads);
        lettered = !is_3d && strstr(heads, "abcdef");
        with_odds = lettered && strstr(heads, "abcdef") + CG_IFS_COEFFICIENTS < heads + named;
        names_p = lettered && strstr(heads, "abcdefp");
        for (*lines->text = '\0'; count && is_ruled_or_blank(lines->text); count--) {
            *lines++->text = '\0';
        }
    }
    table_shape shape = measure(lines, count);
    if (shape.marked && shape.marked < shape.rows) {
        trimming->fault_line = shape.marked_line;
        return cg_fail(error, "the row seems to be commented out, but only ';' starts a comment");
    }
    if (names_p && shape.labelled && !shape.irregular && !shape.odd_line &&
        shape.width == CG_IFS_COEFFICIENTS) {
        return cg_fail(error,
                       "there are heads for 7 numbers, but the rows have 6; fill every cell");
    }
    int coefficients = is_3d ? CG_COEFFICIENTS_3D : CG_IFS_COEFFICIENTS;
    /* Under a head of their own, the rows' numbers need not count. */
    shape.counted = shape.counted || (labelled_head && !shape.preceded);
    bool numbered = is_numbered(shape, coefficients, labelled_head && !with_odds, lettered) &&
                    (shape.rows > 1 || labelled_head);
    bool alone = shape.rows == 1 && !lettered && shape.width != coefficients + 1;
    if (shape.irregular || (!numbered && (!shape.labelled || alone))) {
        cut_first_words(lines, count, trimming);
        return true;
    }
    if (shape.odd_line) {
        trimming->fault_line = shape.odd_line;
        return shape.labelled < shape.rows ||
               cg_fail(error, "the row has %d numbers beside its label, but the first has %d",
                       shape.odd_width, shape.width);
    }
    for (size_t i = 0; i < count; i++) {
        trim_line(&lines[i], numbered, trimming);
    }
    return true;
}
