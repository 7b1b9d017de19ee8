#include "formats/ifs/file.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/ifs/odds.h"
#include "formats/ifs/rows.h"
#include "formats/ifs/table.h"
#include "kinds/space/kind.h"
#include "platform/path.h"

#include <limits.h>
#include <string.h>

#define SEMICOLONS "';' starts a comment; separate the numbers with spaces"

enum {
    MOST_ENTRIES = 200000,
    LONGEST_LABEL = 200,    /* bytes of a name or a description */
    LONGEST_COMMENT = 2000, /* bytes that are looked at, by each entry on the line */
    MOST_TITLE_NUMBERS = 3
};

typedef struct {
    const char *path;
    bool normalize;
    cg_ifs_file *file;
    size_t capacity;
    int line;
    int begun;              /* entries, with those named "comment" */
    const char *loose_text; /* the last text between entries, in case '{' has a line of its own */
    cg_ifs_line heads;      /* the last column heads above nameless rows */

    bool inside; /* an entry, which the rest describes */
    int first_line;
    cg_ifs_entry entry;
    cg_ifs_line *lines;
    size_t line_count, line_capacity;
    cg_ifs_rows rows;
} reader;

static char *skip_blanks(const char *text)
{
    return (char *)text + strspn(text, " \t");
}

/* Ends `text` at its first `mark`, and returns what followed; NULL if there is none. */
static char *cut(char *text, char mark)
{
    char *at = strchr(text, mark);
    if (at) {
        *at++ = '\0';
    }
    return at;
}

/* Ends `text` at its comment, and returns the start of that; NULL if there is none. */
static const char *cut_comment(char *text)
{
    char *comment = cut(text, ';');
    if (comment) {
        size_t length = strnlen(comment, LONGEST_COMMENT);
        while (length > 0 && (comment[length] & 0xC0) == 0x80) {
            length--;
        }
        comment[length] = '\0';
    }
    return comment;
}

/* A trimmed, printable copy, or NULL if nothing is left. */
static char *make_label(const char *text, size_t length)
{
    cg_text label = {0};
    for (; length > 0 && (*text == ' ' || *text == '\t'); length--) {
        text++;
    }
    length = length < LONGEST_LABEL ? length : LONGEST_LABEL;
    while (length > 0 && ((text[length] & 0xC0) == 0x80 || strchr(" \t", text[length - 1]))) {
        length--;
    }
    if (length > 0) {
        cg_text_append(&label, "%.*s", (int)length, text);
        for (char *tab = label.chars; (tab = strchr(tab, '\t'));) {
            *tab = ' ';
        }
        cg_make_printable(label.chars);
    }
    return label.chars;
}

static char *locate(const reader *in, int line, const char *message)
{
    char *text = cg_format("%s:%d: entry '%s': %s", in->path, line, in->entry.name, message);
    cg_make_printable(text);
    return text;
}

static void refuse(reader *in, int line, const char *cause)
{
    if (!in->entry.problem) {
        in->entry.problem = locate(in, line, cause);
    }
}

static void warn(reader *in, int line, const char *message)
{
    char *earlier = in->entry.warning;
    in->entry.warning =
        earlier ? cg_format("%s; line %d: %s", earlier, line, message) : locate(in, line, message);
    free(earlier);
}

static void free_entry(cg_ifs_entry *entry)
{
    free(entry->name);
    free(entry->about);
    free(entry->problem);
    free(entry->warning);
    free((void *)entry->coefficients);
    free(entry->weights);
}

static void begin_entry(reader *in, const char *heading, const char *comment)
{
    const char *mark_3d = cg_find_any_case(heading, "(3D)");
    char *name = make_label(heading, mark_3d ? (size_t)(mark_3d - heading) : strlen(heading));
    in->entry =
        (cg_ifs_entry){.name = name ? name : cg_path_title(in->path), .is_3d = mark_3d != NULL};
    if (comment) {
        comment += strspn(comment, "; \t");
        in->entry.about = make_label(comment, strlen(comment));
    }
    in->inside = true;
    in->begun++;
    in->first_line = in->line;
    in->rows.count = in->line_count = 0;
    in->loose_text = "";
}

static void take_maps(reader *in, int columns)
{
    cg_ifs_entry *entry = &in->entry;
    entry->map_count = (int)in->rows.count / columns;
    entry->weights = cg_alloc((size_t)entry->map_count, sizeof(double));
    int each = entry->is_3d ? CG_COEFFICIENTS_3D : CG_IFS_COEFFICIENTS;
    entry->coefficients = cg_alloc((size_t)entry->map_count * each, sizeof(char *));
    for (int i = 0; i < entry->map_count * each; i++) {
        entry->coefficients[i] = in->rows.numbers[i / each * columns + i % each].text;
    }
    char *warning = cg_ifs_odds(&in->rows, columns, in->normalize, entry->weights);
    if (warning) {
        warn(in, in->first_line, warning);
        free(warning);
    }
}

static void read_numbers(reader *in)
{
    cg_error error;
    cg_ifs_trimming trimming;
    if (!cg_ifs_table_trim(in->lines, in->line_count, in->entry.is_3d, &trimming, &error)) {
        refuse(in, trimming.fault_line, error.message);
    }
    if (trimming.label_line) {
        warn(in, trimming.label_line, "the rows' labels are left out");
    }
    if (trimming.words_line) {
        warn(in, trimming.words_line, "the text below the rows is left out");
    }
    for (size_t i = 0; i < in->line_count && !in->entry.problem; i++) {
        if (!cg_ifs_rows_add(&in->rows, in->lines[i].text, in->lines[i].number, &error)) {
            refuse(in, in->lines[i].number, error.message);
        }
    }
}

static void divide_rows(reader *in)
{
    cg_ifs_layout layout;
    cg_error error;
    if (in->rows.count == 0) {
        refuse(in, in->first_line, "it has no maps");
    } else if (!(in->entry.is_3d ? cg_ifs_rows_layout_3d : cg_ifs_rows_layout)(&in->rows, &layout,
                                                                               &error)) {
        refuse(in, layout.odd_line, error.message);
    } else if (in->rows.count > (size_t)layout.columns * CG_MAX_MAPS) {
        cg_fail(&error, "there are more than %d maps", CG_MAX_MAPS);
        refuse(in, in->first_line, error.message);
    } else {
        if (layout.odd_line) {
            warn(in, layout.odd_line,
                 "the line does not hold whole maps; the numbers are read in sevens regardless");
        }
        take_maps(in, layout.columns);
    }
}

static void end_entry(reader *in, bool closed)
{
    if (!in->inside) {
        return;
    }
    in->inside = false;
    if (strcasecmp(in->entry.name, "comment") == 0) {
        free_entry(&in->entry);
        return;
    }
    if (!closed) {
        warn(in, in->first_line, "it has no closing '}', so it may be cut short");
    }
    if (!in->entry.problem && in->line_count) {
        read_numbers(in);
    }
    if (!in->entry.problem) {
        divide_rows(in);
    }
    if (in->entry.problem) {
        free(in->entry.warning);
        in->entry.warning = NULL;
    }
    cg_ifs_file *file = in->file;
    file->entries =
        cg_reserve(file->entries, &in->capacity, (size_t)file->count + 1, sizeof in->entry);
    file->entries[file->count++] = in->entry;
}

/* A spreadsheet's "0.5;0;0;0.5;0;0;0.33" would pass for one number and a comment. */
static bool has_semicolon_columns(const char *text, const char *comment)
{
    int columns = 1;
    for (; columns < CG_IFS_COEFFICIENTS && comment && cg_ifs_starts_with_number(comment);
         columns++) {
        comment = strchr(comment, ';');
        comment = comment ? comment + 1 : NULL;
    }
    return columns >= CG_IFS_COEFFICIENTS && cg_ifs_starts_with_number(text);
}

static void add_line(reader *in, cg_ifs_line line)
{
    if (*skip_blanks(line.text)) {
        in->lines = cg_reserve(in->lines, &in->line_capacity, in->line_count + 1, sizeof line);
        in->lines[in->line_count++] = line;
    }
}

static void add_numbers(reader *in, char *text, const char *comment)
{
    if (has_semicolon_columns(text, comment)) {
        refuse(in, in->line, SEMICOLONS);
    }
    add_line(in, (cg_ifs_line){text, in->line});
}

static bool numbers_come_next(const char *text)
{
    text += strspn(text, " \t\n");
    while (*text == ';') {
        text += strcspn(text, "\n");
        text += strspn(text, " \t\n");
    }
    return cg_ifs_starts_with_number(text);
}

/* Handles "heading { rest", and returns what is still to be read of the line, or NULL. */
static char *read_heading(reader *in, const char *heading, char *rest, const char *comment,
                          const char *following)
{
    bool closes = strchr(rest, '}') != NULL;
    bool whole_entry = closes && (cg_ifs_starts_with_number(rest) || *skip_blanks(rest) == '}');
    if (closes && !whole_entry && (in->inside || !numbers_come_next(following))) {
        if (in->inside) {
            refuse(in, in->line, "there are braces among the numbers; ';' starts a comment");
        }
        return NULL; /* prose with braces in it */
    }
    end_entry(in, false);
    begin_entry(in, *skip_blanks(heading) ? heading : in->loose_text, comment);
    if (whole_entry) {
        return rest;
    }
    if (cg_ifs_count_numbers(rest) >= CG_IFS_COEFFICIENTS) {
        warn(in, in->line, "the numbers after '{' are ignored, as in Fractint; move them down");
    }
    return NULL;
}

static void read_line(reader *in, char *text, const char *following)
{
    const char *comment = cut_comment(text);
    while (text && in->begun <= MOST_ENTRIES) {
        char *brace = text + strcspn(text, "{}");
        char mark = *brace;
        char *rest = mark ? brace + 1 : NULL;
        *brace = '\0';
        if (mark == '{') {
            rest = read_heading(in, text, rest, comment, following);
        } else if (in->inside) {
            add_numbers(in, text, comment);
            if (mark == '}') {
                end_entry(in, true);
            }
        } else if (*skip_blanks(text)) {
            in->loose_text = text;
        }
        text = rest;
    }
}

/* The oldest files are rows alone. A title or column heads may stand above them. */
static void read_bare_line(reader *in, char *text, const char *following)
{
    (void)following;
    const char *comment = cut_comment(text);
    int numbers = cg_ifs_count_numbers(text);
    bool row = numbers > MOST_TITLE_NUMBERS ||
               (numbers > 0 && !text[strspn(text, "0123456789+-.,/eEdD \t")]);
    bool semicolons = *skip_blanks(text) && has_semicolon_columns("0", comment); /* after a label */
    if (!in->inside && (row || semicolons || cg_ifs_is_table_row(text))) {
        begin_entry(in, "", NULL);
        if (in->heads.text) {
            add_line(in, in->heads);
        }
        if (semicolons) {
            refuse(in, in->line, SEMICOLONS);
        }
    } else if (!in->inside && cg_ifs_is_heads(text)) {
        in->heads = (cg_ifs_line){text, in->line};
    }
    if (in->inside) {
        add_numbers(in, text, comment);
    }
}

static void read_lines(reader *in, char *text, void (*read)(reader *, char *, const char *))
{
    for (in->line = 1; text && in->begun <= MOST_ENTRIES; in->line++) {
        char *following = cut(text, '\n');
        read(in, text, following ? following : "");
        text = following;
    }
}

typedef struct {
    const char *name;
    int index;
} sorted_name;

static int by_name(const void *a, const void *b)
{
    return strcmp(((const sorted_name *)a)->name, ((const sorted_name *)b)->name);
}

static int by_name_and_place(const void *a, const void *b)
{
    int order = by_name(a, b);
    return order ? order : ((const sorted_name *)a)->index - ((const sorted_name *)b)->index;
}

/* The second "fern" becomes "fern#2", or the next number that the file does not use itself. */
static void number_duplicates(cg_ifs_file *file)
{
    size_t count = (size_t)file->count;
    sorted_name *names = cg_alloc(count, sizeof *names);
    for (int i = 0; i < file->count; i++) {
        names[i] = (sorted_name){file->entries[i].name, i};
    }
    qsort(names, count, sizeof *names, by_name_and_place);
    int number = 1;
    for (size_t i = 1; i < count; i++) {
        if (by_name(&names[i - 1], &names[i]) != 0) {
            number = 1;
            continue;
        }
        char name[CG_LONGEST_TITLE + 16];
        do {
            snprintf(name, sizeof name, "%s#%d", names[i].name, ++number);
        } while (bsearch(&(sorted_name){name, 0}, names, count, sizeof *names, by_name));
        names[i].name = names[i - 1].name;
        free(file->entries[names[i].index].name);
        file->entries[names[i].index].name = cg_copy_text(name);
    }
    free(names);
}

cg_ifs_file *cg_ifs_file_parse(const char *text, const char *path, bool normalize, cg_error *error)
{
    cg_ifs_file *file = cg_alloc(1, sizeof *file);
    reader in = {.path = path, .normalize = normalize, .file = file, .loose_text = ""};
    file->text = cg_copy_text(text);
    read_lines(&in, file->text, read_line);
    end_entry(&in, false);
    if (file->count == 0) {
        memcpy(file->text, text, strlen(text) + 1);
        read_lines(&in, file->text, read_bare_line);
        end_entry(&in, true);
    }
    free(in.rows.numbers);
    free(in.lines);
    if (file->count > 0 && in.begun <= MOST_ENTRIES) {
        number_duplicates(file);
        return file;
    }
    if (in.begun > MOST_ENTRIES) {
        cg_fail(error, "%s: there are more than %d entries", path, MOST_ENTRIES);
    } else {
        cg_fail(error, "%s: found no entry ('name { a b c d e f p ... }') and no scene", path);
    }
    cg_ifs_file_destroy(file);
    return NULL;
}

void cg_ifs_file_destroy(cg_ifs_file *file)
{
    if (!file) {
        return;
    }
    for (int i = 0; i < file->count; i++) {
        free_entry(&file->entries[i]);
    }
    free(file->entries);
    free(file->text);
    free(file);
}

cg_scene *cg_ifs_entry_load(const cg_ifs_entry *entry, cg_error *error)
{
    if (entry->problem) {
        cg_fail(error, "%s", entry->problem);
        return NULL;
    }
    cg_scene *scene = cg_scene_create(&cg_affine_kind);
    scene->name = cg_copy_text(entry->name);
    scene->about = cg_copy_text(entry->about);
    bool built = true;
    for (size_t i = 0; built && i < (size_t)entry->map_count; i++) {
        built = entry->is_3d
                    ? cg_game_add_map_3d(scene, entry->coefficients + i * CG_COEFFICIENTS_3D,
                                         entry->weights[i], error)
                    : cg_game_add_map(scene, entry->coefficients + i * CG_IFS_COEFFICIENTS,
                                      entry->weights[i], error);
    }
    cg_scene_match_dimensions(scene);
    if (built && cg_scene_check(scene, error)) {
        return scene;
    }
    cg_fail_within(error, "entry '%s'", entry->name);
    error->usage = false;
    cg_scene_destroy(scene);
    return NULL;
}
