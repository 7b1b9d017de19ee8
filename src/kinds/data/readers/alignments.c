#include "kinds/data/readers/alignments.h"

#include "base/memory.h"
#include "kinds/data/readers/cells.h"
#include "kinds/data/readers/letters.h"

#include <string.h>

/* Rows of a name and letters, in blocks that each list the same names in the same order. */
typedef struct {
    cg_excerpts *excerpts;
    size_t first_item, first_record;
    cg_cell *names; /* of the first block */
    size_t count, capacity;
    size_t rows;    /* in all blocks */
    bool repeating; /* past the first block */
    bool parted;    /* from the row before, as the first of a block is */
} blocks;

static blocks start_blocks(cg_excerpts *excerpts)
{
    return (blocks){
        .excerpts = excerpts, .first_item = excerpts->count, .first_record = excerpts->records};
}

static cg_cell name_at(const char *line)
{
    line = cg_line_skip_blanks(line);
    size_t length = 0;
    while (strchr("'\"", *line) && *line && line[length] == *line) { /* '' is a quote within */
        size_t inside = strcspn(line + length + 1, (char[]){*line, '\n', '\0'});
        length += 1 + inside + (line[length + 1 + inside] == *line);
    }
    return (cg_cell){line, (int)(length + strcspn(line + length, " \t\n"))};
}

static bool same_name(cg_cell one, cg_cell other)
{
    return one.length == other.length && memcmp(one.text, other.text, (size_t)one.length) == 0;
}

static bool add_row(blocks *in, const char *text, size_t line, cg_error *error)
{
    cg_cell name = name_at(text);
    in->repeating = in->repeating || (in->count && in->parted && same_name(name, in->names[0]));
    in->parted = false;
    if (!in->repeating) {
        in->names = cg_reserve(in->names, &in->capacity, in->count + 1, sizeof name);
        in->names[in->count++] = name;
    }
    size_t index = in->rows++ % in->count;
    text = name.text + name.length;
    cg_excerpt excerpt = {text, cg_line_length(text), in->first_record + index, line};
    if (!cg_excerpts_add(in->excerpts, excerpt)) {
        return cg_excerpts_fail(in->excerpts, line, "this line is not a name and a sequence",
                                error);
    }
    return same_name(name, in->names[index]) ||
           cg_excerpts_fail(in->excerpts, line, "this row's name is not the one in the first block",
                            error);
}

static void end_blocks(blocks *in)
{
    cg_excerpts_sort(in->excerpts, in->first_item);
    free(in->names);
    in->names = NULL;
}

bool cg_clustal_read(cg_excerpts *excerpts, cg_error *error)
{
    const char *start = excerpts->start;
    size_t line = excerpts->line;
    blocks in = start_blocks(excerpts);
    bool read = true;
    for (const char *at = cg_line_next(start); read && *at; at = cg_line_next(at)) {
        line++;
        if (cg_line_is_blank(at + strspn(at, " \t*:."))) { /* the marks of conserved sites */
            in.parted = true;
        } else {
            read = add_row(&in, at, line, error);
        }
    }
    end_blocks(&in);
    return read && cg_excerpts_check_lengths(excerpts, 0, 0, error);
}

bool cg_stockholm_read(cg_excerpts *excerpts, cg_error *error)
{
    const char *start = excerpts->start;
    size_t line = excerpts->line;
    blocks in = start_blocks(excerpts);
    bool read = true;
    bool open = false;
    for (const char *at = start; read && *at; at = cg_line_next(at), line++) {
        at = cg_line_skip_blanks(at);
        in.parted = true; /* its names are unique */
        if (cg_line_starts(at, "//")) {
            end_blocks(&in);
            read = cg_excerpts_check_lengths(excerpts, in.first_item, 0, error);
            in = start_blocks(excerpts);
            at += 2;
            open = false;
        }
        open = open || cg_line_starts(at, "# STOCKHOLM");
        if (read && *at != '#' && !cg_line_is_blank(at)) {
            read = open
                       ? add_row(&in, at, line, error)
                       : cg_excerpts_fail(excerpts, line, "something else follows its '//'", error);
        }
    }
    end_blocks(&in);
    return read &&
           (!open || cg_excerpts_fail(excerpts, line - 1, "it is cut short of '//'", error));
}

bool cg_msf_read(cg_excerpts *excerpts, cg_error *error)
{
    const char *start = excerpts->start;
    size_t line = excerpts->line;
    blocks in = start_blocks(excerpts);
    bool read = true;
    bool open = false;
    for (const char *at = start; read && *at; at = cg_line_next(at), line++) {
        if (!open || cg_line_is_blank(at + strspn(at, " \t0123456789"))) { /* or a ruler */
            open = open || cg_line_starts(cg_line_skip_blanks(at), "//");
            in.parted = true;
        } else {
            read = add_row(&in, at, line, error);
        }
    }
    end_blocks(&in);
    return read && (open || cg_excerpts_fail(excerpts, line - 1, "it has no '//' line", error));
}

/* What the commands before a NEXUS matrix have said. */
typedef struct {
    size_t sequences, sites;
    bool interleaved;
    char match;
    const char *obstacle; /* or NULL */
} nexus_format;

static void blank_comments(char *text)
{
    for (size_t depth = 0; *text; text++) {
        depth += *text == '[';
        bool inside = depth > 0;
        depth -= inside && *text == ']';
        *text = (char)(inside && *text != '\n' ? ' ' : *text);
    }
}

/* What follows "key =", or follows the key if it stands alone; NULL if it is absent. */
static const char *value_of(const char *command, const char *key)
{
    const char *at = cg_find_any_case(command, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), " \t\n=\"'") : NULL;
}

static void read_command(nexus_format *format, const char *command)
{
    const char *value = NULL;
    if (cg_line_starts(command, "dimensions")) {
        value = value_of(command, "ntax");
        format->sequences = value ? strtoul(value, NULL, 10) : format->sequences;
        value = value_of(command, "nchar");
        format->sites = value ? strtoul(value, NULL, 10) : 0;
    } else if (cg_line_starts(command, "format")) {
        value = value_of(command, "interleave");
        format->interleaved = value && !cg_line_starts(value, "no");
        value = value_of(command, "matchchar");
        format->match = (char)(value ? *value : '\0');
        value = value_of(command, "datatype");
        bool bases = value && (cg_line_starts(value, "dna") || cg_line_starts(value, "rna") ||
                               cg_line_starts(value, "nucleotide"));
        bool plain = !value_of(command, "transpose") && !value_of(command, "nolabels");
        format->obstacle = value && cg_line_starts(value, "protein")
                               ? "it is of protein, and only DNA and RNA can play"
                           : !bases ? "its datatype is not DNA or RNA"
                           : !plain ? "its rows are not named sequences; save it as FASTA"
                                    : NULL;
    }
}

/* "{AG}" and "(AG)" are one site. */
static void merge_choices(char *text)
{
    while ((text = strpbrk(text, "{("))) {
        size_t length = 1 + strspn(text + 1, "ACGTUacgtu, ");
        if (text[length] == '}' || text[length] == ')') {
            memset(text, ' ', length);
            text[length] = 'N';
        }
        text += length;
    }
}

static bool read_matrix(cg_excerpts *excerpts, const nexus_format *format, char *text, size_t line,
                        cg_error *error)
{
    if (format->obstacle) {
        return cg_excerpts_fail(excerpts, line, format->obstacle, error);
    }
    merge_choices(text);
    blocks in = start_blocks(excerpts);
    size_t due = 0; /* sites of a sequence that runs over several lines */
    bool read = true;
    for (const char *at = text; read && *at; at = cg_line_next(at), line++) {
        if (cg_line_is_blank(at)) {
            continue;
        }
        if (format->interleaved) {
            in.parted = true;
            read = add_row(&in, at, line, error);
            continue;
        }
        size_t record = excerpts->records - (due > 0);
        if (!due) {
            cg_cell name = name_at(at);
            at = name.text + name.length;
            due = format->sites;
        }
        size_t sites =
            cg_excerpts_add(excerpts, (cg_excerpt){at, cg_line_length(at), record, line});
        due -= sites < due ? sites : due;
    }
    end_blocks(&in);
    if (!read || !cg_excerpts_check_lengths(excerpts, in.first_item, format->sites, error)) {
        return false;
    }
    cg_excerpts_copy_matches(excerpts, in.first_item, format->match);
    return excerpts->records - in.first_record <= format->sequences || !format->sequences ||
           cg_excerpts_fail(excerpts, line - 1, "it has more sequences than its ntax", error);
}

static size_t count_lines(const char *text, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        count += text[i] == '\n';
    }
    return count;
}

bool cg_nexus_read(cg_excerpts *excerpts, cg_error *error)
{
    char *start = excerpts->start;
    size_t line = excerpts->line;
    blank_comments(start);
    nexus_format format = {.obstacle = "it does not give DNA or RNA as its datatype"};
    bool characters = false;
    size_t top = line;
    for (char *command = start + strlen("#NEXUS"), *next = NULL; command; command = next) {
        next = cg_cut_at(command, ';');
        size_t padding = strspn(command, " \t\n");
        line += count_lines(command, padding);
        command += padding;
        if (!next && *command) {
            return cg_excerpts_fail(excerpts, line, "what starts here does not end with ';'",
                                    error);
        }
        if (cg_line_starts(command, "begin")) {
            characters = value_of(command, "data") || value_of(command, "characters");
        }
        read_command(&format, command);
        if (characters && cg_line_starts(command, "matrix") &&
            !read_matrix(excerpts, &format, command + strlen("matrix"), line, error)) {
            return false;
        }
        line += count_lines(command, strlen(command));
    }
    return excerpts->count ||
           cg_excerpts_fail(excerpts, top, "it has no matrix of sequences", error);
}
