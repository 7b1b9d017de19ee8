#include "formats/scene_file.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/kinds.h"
#include "scene/effort.h"

#include <string.h>
#include <strings.h>

enum {
    FIRST_FORMAT = 1,
    LAST_FORMAT = CG_FORMAT_ENCODED_NAME,
    LONGEST_KEY = 32,
    LONGEST_LINE = (1 << 20) - 1
};

static const char blanks[] = " \t\r\f\v";
static const char byte_order_mark[] = "\xEF\xBB\xBF";

typedef struct reader reader;
typedef bool pair_reader(reader *r, const char *key, const char *value);

struct reader {
    pair_reader *read_pair;
    const char *rest;
    int line;
    const char *section; /* NULL above the first heading */
    bool has_format;
    int *first_lines; /* where each setting was given, or 0 */
    cg_scene *scene;
    cg_effort effort;
    cg_error *error;
};

static bool reject_heading(const char *line, cg_error *error)
{
    cg_text others = {0};
    const char *last = cg_setting_at(0)->section->name;
    for (int i = 1; cg_setting_at(i); i++) {
        if (strcmp(last, cg_setting_at(i)->section->name) != 0) {
            cg_text_append(&others, "%s[%s]", others.chars ? ", " : "", last);
            last = cg_setting_at(i)->section->name;
        }
    }
    cg_fail_value(error, line, "is not a section: use %s or [%s]", others.chars, last);
    free(others.chars);
    return false;
}

static bool read_heading(reader *r, const char *line)
{
    size_t length = strcspn(line + 1, "]");
    for (int i = 0; cg_setting_at(i); i++) {
        const char *name = cg_setting_at(i)->section->name;
        if (length == strlen(name) && line[1 + length] == ']' &&
            strncasecmp(line + 1, name, length) == 0) {
            r->section = name;
            const char *after = line + length + 2;
            after += strspn(after, " \t");
            return *after == '\0' || *after == '#' || *after == ';' ||
                   cg_fail_value(r->error, after, "must be on a line of its own");
        }
    }
    return reject_heading(line, r->error);
}

static bool read_format(reader *r, const char *key, const char *value)
{
    if (r->section || strcasecmp(key, "format") != 0) {
        return cg_fail(r->error, "a scene file starts with 'format = %d'", FIRST_FORMAT);
    }
    char *end = NULL;
    long format = strtol(value, &end, 10);
    if (*end || format < 1) {
        return cg_fail_value(r->error, value, "is not a format number");
    }
    if (format > LAST_FORMAT) {
        return cg_fail(r->error,
                       "format %.20s needs a newer chaosgame; this one reads up to format %d",
                       value, LAST_FORMAT);
    }
    r->has_format = true;
    return true;
}

static bool check_place(reader *r, const cg_setting *setting)
{
    int *first_line = &r->first_lines[cg_setting_index(setting->key)];
    if (!cg_same_text(r->section, setting->section->name)) {
        return cg_fail(r->error, "'%s' belongs under [%s]", setting->key, setting->section->name);
    }
    if (*first_line > 0 && !setting->list_comment) {
        return cg_fail(r->error, "'%s' was already given on line %d", setting->key, *first_line);
    }
    *first_line = r->line;
    return true;
}

static bool is_given(const reader *r, const char *key)
{
    return r->first_lines[cg_setting_index(key)] > 0;
}

static bool check_rivals(const reader *r)
{
    for (int i = 0; cg_setting_at(i); i++) {
        const cg_setting *setting = cg_setting_at(i);
        if (setting->rival && r->first_lines[i] > 0 && is_given(r, setting->rival)) {
            return cg_fail(r->error, "give '%s' or '%s', not both", setting->key, setting->rival);
        }
    }
    return true;
}

static bool read_setting(reader *r, const char *key, const char *value)
{
    if (strcasecmp(key, "format") == 0) {
        return cg_fail(r->error, "'format' was already given");
    }
    const cg_setting *setting = cg_setting_find(key);
    if (setting && !(check_place(r, setting) && check_rivals(r))) {
        return false;
    }
    return cg_scene_set(r->scene, key, value, r->error);
}

/* The game comes before the rest, since a 3D one brings a look and a view of its own. */
static bool is_of_game(const char *key)
{
    const cg_setting *setting = cg_setting_find(key);
    return !setting || setting->section->kind;
}

static bool read_game(reader *r, const char *key, const char *value)
{
    return !is_of_game(key) || read_setting(r, key, value);
}

static bool read_rest(reader *r, const char *key, const char *value)
{
    return is_of_game(key) || read_setting(r, key, value);
}

/* The first pass. It settles the kind too, whose defaults must not undo a line further up. */
static bool survey(reader *r, const char *key, const char *value)
{
    const cg_setting *setting = cg_setting_find(key);
    if (setting) {
        cg_setting_claim(setting, r->scene);
    }
    if (!(setting && setting->is_decimal) && strcasecmp(key, "name") != 0 &&
        strcasecmp(key, "about") != 0) {
        cg_effort_add(&r->effort, value, 1);
    }
    return cg_effort_check(&r->effort, r->error);
}

static char *trim(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && strchr(blanks, text[length - 1])) {
        text[--length] = '\0';
    }
    return text + strspn(text, blanks);
}

/* A comment takes a whole line, because a value may hold a ';' or a '#'. */
static bool read_line(reader *r, char *line)
{
    line += strspn(line, blanks);
    if (*line == '\0' || *line == '#' || *line == ';') {
        return true;
    }
    if (*line == '[') {
        return read_heading(r, line);
    }
    char *mark = strpbrk(line, "=:");
    if (!mark) {
        return cg_fail(r->error, "expected 'key = value' or a [section]");
    }
    *mark = '\0';
    return (r->has_format ? r->read_pair : read_format)(r, trim(line), trim(mark + 1));
}

static bool read_next_line(reader *r)
{
    r->line++;
    size_t length = strcspn(r->rest, "\n");
    if (length > LONGEST_LINE) {
        return cg_fail(r->error, "the line is longer than %d characters", LONGEST_LINE);
    }
    char *line = memcpy(cg_alloc(length + 1, 1), r->rest, length);
    r->rest += length + (r->rest[length] == '\n');
    bool ok = read_line(r, line);
    free(line);
    return ok;
}

/* The word before the '=' or ':' of a line, if it is a single short word; or else "". */
static void find_key(const char *line, char key[LONGEST_KEY + 1])
{
    line += strspn(line, " \t");
    size_t length = strcspn(line, " \t=:\n");
    char mark = line[length + strspn(line + length, " \t")];
    length = length <= LONGEST_KEY && (mark == '=' || mark == ':') ? length : 0;
    memcpy(key, line, length);
    key[length] = '\0';
}

/* Steps over a title or mail headers above 'format', but never over a setting or a section. */
static void skip_preface(reader *r)
{
    const char *line = r->rest;
    for (int skipped = 0; *line; skipped++) {
        char key[LONGEST_KEY + 1];
        find_key(line, key);
        if (strcasecmp(key, "format") == 0) {
            r->rest = line;
            r->line = skipped;
            return;
        }
        if (cg_setting_find(key) || line[strspn(line, " \t")] == '[') {
            return;
        }
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
}

/* Takes a copy, so that each pass starts at the top. */
static bool read_pairs(reader r, pair_reader *read_pair, const char *origin)
{
    r.read_pair = read_pair;
    while (*r.rest) {
        if (!read_next_line(&r)) {
            return cg_fail_within(r.error, "%s:%d", origin, r.line);
        }
    }
    return r.has_format ||
           cg_fail(r.error, "%s: a scene file starts with 'format = %d'", origin, FIRST_FORMAT);
}

cg_scene *cg_scene_file_parse(const char *text, const char *origin, cg_error *error)
{
    reader r = {.rest = text,
                .first_lines = cg_alloc(cg_setting_count(), sizeof(int)),
                .scene = cg_scene_create_blank(),
                .error = error};
    skip_preface(&r);
    if (strncmp(r.rest, byte_order_mark, strlen(byte_order_mark)) == 0) {
        r.rest += strlen(byte_order_mark);
    }
    bool ok = read_pairs(r, survey, origin) && read_pairs(r, read_game, origin) &&
              read_pairs(r, read_rest, origin) &&
              (cg_scene_check(r.scene, error) || cg_fail_within(error, "%s", origin));
    free(r.first_lines);
    if (!ok) {
        error->usage = false; /* the file is at fault, not the command line */
        cg_scene_destroy(r.scene);
        return NULL;
    }
    return r.scene;
}

static void append_setting(cg_text *text, const cg_scene *scene, const cg_setting *setting)
{
    cg_text value = {0};
    for (int index = 0; cg_setting_get(setting, scene, index, &value); index++) {
        if (index == 0 && setting->list_comment) {
            cg_text_append(text, "# %s\n",
                           scene->kind->list_comment ? scene->kind->list_comment
                                                     : setting->list_comment);
        }
        cg_text_append(text, "%s = %s\n", setting->key, value.chars);
        value.length = 0;
    }
    free(value.chars);
}

/* The oldest that can hold the scene, so that older programs read all that they can. */
static int format_for(const cg_scene *scene)
{
    int format = CG_MAX(FIRST_FORMAT, scene->kind->format);
    for (int i = 0; cg_setting_at(i); i++) {
        const cg_setting *setting = cg_setting_at(i);
        if (cg_setting_applies(setting, scene) && setting->section->format > format) {
            format = setting->section->format;
        }
        cg_text value = {0};
        if (setting->format > format && cg_setting_get(setting, scene, 0, &value)) {
            format = setting->format;
        }
        free(value.chars);
    }
    return format;
}

char *cg_scene_file_format(const cg_scene *scene)
{
    cg_text text = {0};
    cg_text_append(&text, "format = %d\n", format_for(scene));
    const char *heading = "";
    for (int i = 0; cg_setting_at(i); i++) {
        const cg_setting *setting = cg_setting_at(i);
        if (cg_setting_applies(setting, scene) && strcmp(heading, setting->section->name) != 0) {
            heading = setting->section->name;
            cg_text_append(&text, "\n[%s]\n# %s\n", heading, setting->section->comment);
        }
        append_setting(&text, scene, setting);
    }
    return text.chars;
}

char *cg_scene_file_format_for(const cg_scene *scene, const char *destination)
{
    if (!scene->kind->input) {
        return cg_scene_file_format(scene);
    }
    cg_scene *related = cg_scene_clone(scene);
    scene->kind->input->relate(related, destination);
    char *text = cg_scene_file_format(related);
    cg_scene_destroy(related);
    return text;
}
