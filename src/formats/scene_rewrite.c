/* It compares three texts: the user's, what chaosgame would write for that, and what it would write
 * now. Where the last two agree, the user's line stays. */
#include "formats/scene_rewrite.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/text_file.h"
#include "formats/scene_file.h"
#include "kinds/kinds.h"
#include "scene/values.h"

#include <string.h>
#include <strings.h>

typedef enum {
    LINE_BLANK,
    LINE_COMMENT, /* or of the preface */
    LINE_HEADING,
    LINE_FORMAT,
    LINE_SETTING
} line_kind;

typedef struct {
    line_kind kind;
    const char *text;    /* with no line end */
    const char *value;   /* within `text` */
    const char *section; /* that it is in; NULL above the first */
    const cg_setting *setting;

    /* What becomes of one of the user's lines. */
    bool is_dropped;
    const char *new_value;
    cg_text added; /* whole lines, to follow it */
} line;

typedef struct {
    char *storage;
    line *at;
    size_t count;
} line_list;

/* A setting that is left out may stand for another default than before, and a few depend on their
 * order. So each of these is tried, until the result reads as it should. */
typedef enum {
    CHANGE_DIFFERENCES,
    ALSO_ADD_DEFAULTS,
    REPLACE_SETTINGS
} thoroughness;

typedef struct {
    line_list user, before, after;
    const char *title;
    thoroughness level;
    cg_text new_sections;
} rewriting;

static const char *section_named(const char *heading)
{
    for (int i = 0; cg_setting_at(i); i++) {
        const char *name = cg_setting_at(i)->section->name;
        if (strncasecmp(heading, name, strlen(name)) == 0 && heading[strlen(name)] == ']') {
            return name;
        }
    }
    return NULL;
}

static line classify(const char *text, const char *section, bool has_format)
{
    const char *start = text + strspn(text, " \t");
    line result = {.kind = *start ? LINE_COMMENT : LINE_BLANK, .text = text, .section = section};
    const char *mark = strpbrk(start, "=:");
    if (*start == '[') {
        result.kind = LINE_HEADING;
        result.section = section_named(start + 1);
    } else if (mark && *start != '#' && *start != ';') {
        char *padded = cg_format("%.*s", (int)(mark - start), start);
        char *key = cg_copy_trimmed(padded);
        result.value = mark + 1 + strspn(mark + 1, " \t");
        result.setting = has_format ? cg_setting_find(key) : NULL;
        result.kind = result.setting                   ? LINE_SETTING
                      : strcasecmp(key, "format") == 0 ? LINE_FORMAT
                                                       : LINE_COMMENT;
        free(key);
        free(padded);
    }
    return result;
}

/* Of a text that parses. */
static line_list split(const char *text)
{
    line_list lines = {.storage = cg_copy_text(text)};
    size_t capacity = 0;
    const char *section = NULL;
    bool has_format = false;
    for (char *at = lines.storage, *rest; at && *at; at = rest) {
        rest = cg_cut_at(at, '\n');
        line next = classify(at, section, has_format);
        section = next.section;
        has_format |= next.kind == LINE_FORMAT;
        lines.at = cg_reserve(lines.at, &capacity, lines.count + 1, sizeof next);
        lines.at[lines.count++] = next;
    }
    return lines;
}

static void free_lines(line_list *lines)
{
    for (size_t i = 0; i < lines->count; i++) {
        free(lines->at[i].added.chars);
    }
    free(lines->at);
    free(lines->storage);
}

static bool has_comment(const line_list *lines, const char *text)
{
    for (size_t i = 0; i < lines->count; i++) {
        if (lines->at[i].kind == LINE_COMMENT && strcmp(lines->at[i].text, text) == 0) {
            return true;
        }
    }
    return false;
}

typedef struct {
    line **at;
    size_t count;
} selection;

static selection lines_of(const line_list *lines, const cg_setting *setting)
{
    selection found = {cg_alloc(lines->count + 1, sizeof(line *)), 0};
    for (size_t i = 0; i < lines->count; i++) {
        if (lines->at[i].setting == setting) {
            found.at[found.count++] = &lines->at[i];
        }
    }
    return found;
}

/* One of our lines, below the comment that we write above it, unless the user has that already. */
static void add_line(const rewriting *job, const line *ours, cg_text *text)
{
    const line *above = ours - 1;
    if (above->kind == LINE_COMMENT && ours->setting->list_comment &&
        above[-1].kind != LINE_HEADING && !has_comment(&job->user, above->text)) {
        cg_text_append(text, "%s\n", above->text);
    }
    cg_text_append(text, "%s\n", ours->text);
}

/* Where a setting goes that the user has no line for: last in its section, or in a new one. */
static cg_text *place_for(rewriting *job, const cg_setting *setting)
{
    const char *section = setting->section->name;
    for (size_t i = job->user.count; job->level != REPLACE_SETTINGS && i-- > 0;) {
        line *at = &job->user.at[i];
        if ((at->kind == LINE_SETTING || at->kind == LINE_HEADING) &&
            cg_same_text(at->section, section)) {
            return &at->added;
        }
    }
    char *heading = cg_format("\n[%s]\n", section);
    if (!job->new_sections.chars || !strstr(job->new_sections.chars, heading)) {
        cg_text_append(&job->new_sections, "%s", heading);
    }
    free(heading);
    return &job->new_sections;
}

/* How many values two lists share at their starts, or at their ends. */
static size_t count_alike(selection a, selection b, size_t most, bool at_end)
{
    size_t n = 0;
    while (n < most && strcmp(a.at[at_end ? a.count - 1 - n : n]->value,
                              b.at[at_end ? b.count - 1 - n : n]->value) == 0) {
        n++;
    }
    return n;
}

/* Lines keep their places, and so their comments, when others come or go before or after them. */
static void change_lines(const rewriting *job, selection user, selection before, selection after)
{
    bool are_paired = user.count == before.count;
    size_t shorter = user.count < after.count ? user.count : after.count;
    size_t head = are_paired ? count_alike(before, after, shorter, false) : 0;
    size_t tail = are_paired ? count_alike(before, after, shorter - head, true) : 0;
    for (size_t i = head; i < user.count - tail; i++) {
        if (i >= after.count - tail) {
            user.at[i]->is_dropped = true;
        } else if (!are_paired || strcmp(before.at[i]->value, after.at[i]->value) != 0) {
            user.at[i]->new_value = after.at[i]->value;
        }
    }
    size_t first_new = user.count - tail;
    line *anchor = first_new > 0 ? user.at[first_new - 1] : user.at[0] - 1;
    while (anchor->kind == LINE_COMMENT && !has_comment(&job->before, anchor->text)) {
        anchor--;
    }
    for (size_t i = first_new; i < after.count - tail; i++) {
        cg_text_append(&anchor->added, "%s\n", after.at[i]->text);
    }
}

static void update_setting(rewriting *job, const cg_setting *setting)
{
    selection user = lines_of(&job->user, setting);
    selection before = lines_of(&job->before, setting);
    selection after = lines_of(&job->after, setting);
    bool is_same = before.count == after.count &&
                   count_alike(before, after, after.count, false) == after.count;
    bool is_title = strcmp(setting->key, "name") == 0 && after.count == 1 &&
                    strcmp(after.at[0]->value, job->title) == 0;
    if (user.count > 0 && job->level != REPLACE_SETTINGS) {
        if (!is_same) {
            change_lines(job, user, before, after);
        }
    } else if (!is_title && (!is_same || job->level != CHANGE_DIFFERENCES)) {
        for (size_t i = 0; i < after.count; i++) {
            add_line(job, after.at[i], place_for(job, setting));
        }
    }
    free((void *)user.at);
    free((void *)before.at);
    free((void *)after.at);
}

static void update_lines(rewriting *job)
{
    const char *format = job->after.at[0].value;
    for (size_t i = 0; i < job->user.count; i++) {
        line *at = &job->user.at[i];
        if (at->kind == LINE_FORMAT) {
            bool holds = strcmp(format, job->before.at[0].value) == 0 &&
                         strtol(at->value, NULL, 10) >= strtol(format, NULL, 10);
            at->new_value = holds ? NULL : format;
        } else if (at->kind == LINE_COMMENT) { /* our own go with what they explained */
            at->is_dropped =
                has_comment(&job->before, at->text) && !has_comment(&job->after, at->text);
        } else if (at->kind == LINE_SETTING) {
            at->is_dropped = job->level == REPLACE_SETTINGS;
        }
    }
    for (int i = 0; cg_setting_at(i); i++) {
        update_setting(job, cg_setting_at(i));
    }
}

static void append_lines(cg_text *out, const char *lines, const char *ending)
{
    for (const char *at = lines; at && *at; at += strcspn(at, "\n") + 1) {
        cg_text_append(out, "%.*s%s", (int)strcspn(at, "\n"), at, ending);
    }
}

static char *join(const rewriting *job, const char *bytes)
{
    const char *ending = strstr(bytes, "\r\n") ? "\r\n" : "\n";
    cg_text out = {0};
    for (size_t i = 0; i < job->user.count; i++) {
        const line *at = &job->user.at[i];
        if (at->new_value) {
            cg_text_append(&out, "%.*s%s%s", (int)(at->value - at->text), at->text, at->new_value,
                           ending);
        } else if (!at->is_dropped) {
            cg_text_append(&out, "%.*s%s", (int)strcspn(bytes, "\r\n"), bytes, ending);
        }
        append_lines(&out, at->added.chars, ending);
        bytes += strcspn(bytes, "\n");
        bytes += *bytes == '\n';
    }
    append_lines(&out, job->new_sections.chars, ending);
    return out.chars;
}

/* What chaosgame would write for a scene file; NULL if it is none. */
static char *in_our_words(const char *bytes, const char *title)
{
    cg_error unused;
    char *text = cg_text_file_decode(bytes, strlen(bytes), &unused);
    cg_scene *scene = text ? cg_scene_file_parse(text, "", &unused) : NULL;
    if (scene && !scene->name) {
        scene->name = cg_copy_text(title);
    }
    char *ours = scene ? cg_scene_file_format(scene) : NULL;
    cg_scene_destroy(scene);
    free(text);
    return ours;
}

char *cg_scene_file_rewrite(const cg_original *original, const char *fresh, const char *title)
{
    char *before = in_our_words(original->text, NULL);
    char *wanted = before ? in_our_words(fresh, title) : NULL;
    char *result = NULL;
    for (thoroughness level = 0; wanted && !result && level <= REPLACE_SETTINGS; level++) {
        rewriting job = {split(original->text), split(before), split(fresh), title, level, {0}};
        update_lines(&job);
        result = join(&job, original->bytes ? original->bytes : original->text);
        char *meaning = in_our_words(result, title);
        if (!cg_same_text(meaning, wanted)) {
            free(result);
            result = NULL;
        }
        free(meaning);
        free(job.new_sections.chars);
        free_lines(&job.user);
        free_lines(&job.before);
        free_lines(&job.after);
    }
    free(wanted);
    free(before);
    return result;
}

bool cg_scene_file_has_comments(const char *text)
{
    char *plain = in_our_words(text, NULL);
    if (!plain) {
        return false;
    }
    line_list user = split(text);
    line_list ours = split(plain);
    bool has = false;
    for (size_t i = 0; !has && i < user.count; i++) {
        const line *at = &user.at[i];
        has = at->kind == LINE_COMMENT ? !has_comment(&ours, at->text)
                                       : at->kind == LINE_HEADING && strpbrk(at->text, "#;");
    }
    free_lines(&ours);
    free_lines(&user);
    free(plain);
    return has;
}
