#include "kinds/data/readers/phylip.h"

#include "base/memory.h"
#include "kinds/data/readers/letters.h"

#include <stdio.h>
#include <string.h>

enum {
    STRICT_NAME = 10, /* characters */
    MOST_DIGITS = 9,
    SAMPLED_BYTES = 2000
};

/* The file does not say which of these it uses, so each is tried, in both layouts. */
typedef enum {
    NAME_IS_A_WORD,
    NAME_IS_STRICT,
    NAME_ENDS_AT_TWO_BLANKS, /* PAML's */
    NAMINGS
} naming;

typedef struct {
    size_t sequences, sites;
} shape;

typedef struct {
    const char *at;
    size_t line;
} cursor;

static bool read_header(const char *line, shape *size)
{
    size_t *numbers[] = {&size->sequences, &size->sites};
    for (size_t i = 0; i < CG_COUNT(numbers); i++) {
        line = cg_line_skip_blanks(line);
        size_t digits = strspn(line, "0123456789");
        *numbers[i] = digits && digits <= MOST_DIGITS ? strtoul(line, NULL, 10) : 0;
        line += digits;
    }
    return size->sequences && size->sites && cg_line_is_blank(line + strspn(line, "ISis \t"));
}

bool cg_phylip_is_header(const char *line)
{
    return read_header(line, &(shape){0});
}

static bool skip_blank_lines(cursor *in)
{
    while (*in->at && cg_line_is_blank(in->at)) {
        *in = (cursor){cg_line_next(in->at), in->line + 1};
    }
    return *in->at != '\0';
}

bool cg_phylip_starts(const char *line)
{
    shape size;
    if (!read_header(line, &size)) {
        return false;
    }
    cursor in = {cg_line_next(line), 0};
    if (!skip_blank_lines(&in) || strchr(">@#;", *in.at)) {
        return false;
    }
    const char *end = in.at + cg_line_length(in.at);
    const char *last_word = end;
    while (last_word > in.at && strchr("0123456789.,- \t", last_word[-1])) {
        last_word--;
    }
    size_t tail = (size_t)(end - last_word);
    size_t digits = strchr(" \t", *last_word) ? cg_letters_count(last_word, tail).digits : 0;
    if (digits == size.sites && digits >= STRICT_NAME) {
        return true; /* of characters such as 0 and 1, to be refused by name */
    }
    if (digits && cg_letters_count(in.at, (size_t)(last_word - in.at)).bases < STRICT_NAME) {
        return false; /* a row of a table */
    }
    cg_letter_counts seen = cg_letters_count(in.at, strnlen(in.at, SAMPLED_BYTES));
    size_t width = cg_letters_count(in.at, (size_t)(end - in.at)).sites;
    /* A ruler's numbers stand far apart, over the bases that they count. */
    bool ruler = cg_line_is_bases(in.at) && 2 * cg_line_length(line) > width;
    return !ruler && seen.sites - seen.gaps > seen.digits + 4 * seen.other;
}

static const char *skip_name(const char *line, naming names)
{
    const char *end = line + cg_line_length(line);
    if (names == NAME_IS_STRICT) {
        for (int count = 0; count < STRICT_NAME && line < end; count += (*line & 0xC0) != 0x80) {
            line++;
        }
        return line;
    }
    line = cg_line_skip_blanks(line);
    while (line < end && *line != '\t' &&
           (*line != ' ' || (names == NAME_ENDS_AT_TWO_BLANKS && line[1] != ' '))) {
        line++;
    }
    return line;
}

/* One way to read an alignment. */
typedef struct {
    cg_excerpts *excerpts;
    shape size;
    naming names;
    size_t first_record;
    cursor in;
} attempt;

static size_t take_line(attempt *way, size_t sequence, bool named)
{
    const char *text = named ? skip_name(way->in.at, way->names) : way->in.at;
    cg_excerpt excerpt = {text, cg_line_length(text), way->first_record + sequence, way->in.line};
    way->in = (cursor){cg_line_next(text), way->in.line + 1};
    return cg_excerpts_add(way->excerpts, excerpt);
}

static bool take_sequential(attempt *way)
{
    for (size_t i = 0; i < way->size.sequences; i++) {
        size_t sites = 0;
        for (bool named = true; sites < way->size.sites; named = false) {
            if (!skip_blank_lines(&way->in)) {
                return false;
            }
            sites += take_line(way, i, named);
        }
    }
    return true;
}

static bool take_interleaved(attempt *way)
{
    const char *first_name = NULL;
    size_t sites = 0;
    while (sites < way->size.sites && skip_blank_lines(&way->in)) {
        first_name = first_name ? first_name : way->in.at;
        size_t length = (size_t)(skip_name(first_name, way->names) - first_name);
        bool named = strncmp(first_name, way->in.at, length) == 0; /* some repeat the names */
        size_t width = take_line(way, 0, named);
        for (size_t i = 1; i < way->size.sequences; i++) {
            if (!skip_blank_lines(&way->in) || take_line(way, i, named) != width) {
                return false;
            }
        }
        sites += width;
    }
    return sites == way->size.sites;
}

/* Leaves its excerpts after item `first`, in place of any that were there. */
static bool try_way(attempt *way, size_t first, int number)
{
    way->excerpts->count = first;
    way->excerpts->records = way->first_record;
    way->names = (naming)(number % NAMINGS);
    bool taken = number < NAMINGS ? take_sequential(way) : take_interleaved(way);
    cg_excerpts_sort(way->excerpts, first);
    return taken &&
           cg_excerpts_check_lengths(way->excerpts, first, way->size.sites, &(cg_error){0}) &&
           (!skip_blank_lines(&way->in) || cg_phylip_is_header(way->in.at));
}

typedef struct {
    uint64_t hash; /* of the letters */
    size_t oddities;
} outcome;

static outcome judge(const cg_excerpts *excerpts, size_t first)
{
    outcome result = {0};
    for (const cg_excerpt *excerpt = excerpts->items + first;
         excerpt < excerpts->items + excerpts->count; excerpt++) {
        cg_letter_counts seen = cg_letters_count(excerpt->text, excerpt->length);
        result.oddities += seen.foreign + seen.other;
        for (size_t i = 0; i < excerpt->length; i++) {
            uint8_t letter = (uint8_t)excerpt->text[i];
            if (cg_letter_kind(letter) <= CG_LETTER_GAP) {
                result.hash = (result.hash ^ letter) * 0x100000001B3U; /* FNV-1a's step */
            }
        }
    }
    return result;
}

static bool read_alignment(cg_excerpts *excerpts, cursor *in, cg_error *error)
{
    attempt start = {.excerpts = excerpts,
                     .first_record = excerpts->records,
                     .in = {cg_line_next(in->at), in->line + 1}};
    read_header(in->at, &start.size);
    size_t first = excerpts->count;
    int chosen = -1;
    bool doubt = false;
    outcome best = {0};
    for (int number = 0; number < 2 * NAMINGS; number++) {
        attempt way = start;
        if (!try_way(&way, first, number)) {
            continue;
        }
        outcome result = judge(excerpts, first);
        if (chosen < 0 || result.oddities < best.oddities) {
            chosen = number;
            best = result;
            doubt = false;
        }
        doubt = doubt || (result.oddities == best.oddities && result.hash != best.hash);
    }
    if (chosen < 0 || doubt) {
        char cause[120];
        snprintf(cause, sizeof cause,
                 "what follows is not %zu named sequences of %zu letters and gaps each",
                 start.size.sequences, start.size.sites);
        return cg_excerpts_fail(
            excerpts, in->line,
            doubt ? "its names cannot be told from its bases; save it as FASTA" : cause, error);
    }
    try_way(&start, first, chosen);
    cg_excerpts_copy_matches(excerpts, first, '.');
    *in = start.in;
    return true;
}

bool cg_phylip_read(cg_excerpts *excerpts, cg_error *error)
{
    const char *start = excerpts->start;
    size_t line = excerpts->line;
    for (cursor in = {start, line}; *in.at;) { /* bootstrap samples follow one another */
        if (!read_alignment(excerpts, &in, error)) {
            return false;
        }
    }
    return true;
}
