#include "formats/flame/pack.h"

#include "base/memory.h"
#include "base/text_file.h"
#include "platform/file.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

#define SPACES " \t\r\n"

/* The reader's places are in a text that it has decoded, and perhaps repaired. So the flames are
 * sought again in the file's own bytes, and the result is checked by reading it. */
typedef struct {
    const char *start, *end;
} extent;

typedef struct {
    const char *path;
    char *bytes;
    cg_flame_file *file;
    extent *flames; /* one for each of its entries */
    bool has_root;  /* around them */
} pack;

static char *read_bytes(const char *path, cg_error *error)
{
    cg_file_facts facts = cg_file_at(path);
    if (!facts.is_regular) {
        return cg_copy_text("");
    }
    if (facts.size > CG_TEXT_FILE_LIMIT) {
        cg_fail(error, "it is larger than %d MiB", CG_TEXT_FILE_LIMIT >> 20);
        return NULL;
    }
    FILE *file = cg_input_open(path, error);
    if (!file) {
        return NULL;
    }
    char *bytes = cg_alloc(facts.size + 2, 1);
    size_t size = fread(bytes, 1, facts.size + 1, file);
    bool ok = (!ferror(file) || cg_fail(error, "%s", strerror(errno))) &&
              (size == facts.size || cg_fail(error, "another program is writing it")) &&
              (strlen(bytes) == size || cg_fail(error, "it is not text in an 8-bit encoding"));
    fclose(file);
    if (!ok) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

static cg_flame_file *parse_bytes(const char *bytes, const char *path, cg_error *error)
{
    char *text = cg_text_file_decode(bytes, strlen(bytes), error);
    cg_flame_file *file = NULL;
    if (text && text[strspn(text, SPACES)] != '<') {
        cg_fail(error, "it does not start as XML");
    } else if (text) {
        file = cg_flame_file_parse(text, path, error);
    }
    free(text);
    return file;
}

static bool starts_with(const char *text, const char *start)
{
    return strncasecmp(text, start, strlen(start)) == 0;
}

static bool is_tag(const char *text, const char *tag)
{
    return starts_with(text, tag) && strchr(SPACES "/>", text[strlen(tag)]);
}

static const char *past(const char *text, const char *mark)
{
    while (*text && !starts_with(text, mark)) {
        text++;
    }
    return *text ? text + strlen(mark) : text;
}

/* The next '<' that is no comment's and no character data's, or the text's end. */
static const char *next_tag(const char *at)
{
    for (;;) {
        at += strcspn(at, "<");
        if (starts_with(at, "<!--")) {
            at = past(at, "-->");
        } else if (starts_with(at, "<![CDATA[")) {
            at = past(at, "]]>");
        } else {
            return at;
        }
    }
}

/* A flame that lacks its closing tag ends with its last other one. NULL if it is cut short. */
static const char *end_of_flame(const char *start)
{
    const char *last = start;
    const char *at = next_tag(start + 1);
    for (; *at && !is_tag(at, "<flame") && !is_tag(at, "</flames"); at = next_tag(at + 1)) {
        last = at;
        if (is_tag(at, "</flame")) {
            return past(at, ">");
        }
    }
    return *at ? past(last, ">") : NULL;
}

static bool find_flames(pack *p, cg_error *error)
{
    p->flames = cg_alloc((size_t)p->file->count + 1, sizeof *p->flames);
    int count = 0;
    for (const char *at = next_tag(p->bytes); *at && count <= p->file->count;) {
        const char *end = at + 1;
        if (is_tag(at, "<flame")) {
            end = end_of_flame(at);
            p->flames[count++] = (extent){at, end};
        } else if (count == 0 && !strchr("?!", at[1])) {
            p->has_root = true;
        }
        if (!end) {
            return cg_fail(error, "its last flame has no end");
        }
        at = next_tag(end);
    }
    return count == p->file->count || cg_fail(error, "it is not clear where its flames end");
}

static bool same_entry(const cg_flame_file *a, int i, const cg_flame_file *b, int k)
{
    size_t length = a->entries[i].end - a->entries[i].start;
    return length == b->entries[k].end - b->entries[k].start &&
           memcmp(a->xml + a->entries[i].start, b->xml + b->entries[k].start, length) == 0;
}

/* The file may have changed since, so the entry is known by its text. -1 if it is gone. */
static int find_origin(const cg_flame_file *file, const cg_pack_addition *addition)
{
    for (int step = 0; addition->origin && step < file->count; step++) {
        int index = (addition->origin_entry + step) % file->count;
        if (same_entry(file, index, addition->origin, addition->origin_entry)) {
            return index;
        }
    }
    return -1;
}

/* An entry that cannot be opened is no earlier state of a flame that can. */
static bool are_namesakes(const cg_flame_entry *a, const cg_flame_entry *b)
{
    return a->is_named && b->is_named && !a->problem && !b->problem &&
           strcmp(a->name, b->name) == 0 &&
           strcmp(a->about ? a->about : "", b->about ? b->about : "") == 0;
}

/* -1 unless there is just one, since any of several may be another flame. */
static int find_namesake(const cg_flame_file *file, const char *element)
{
    cg_error unused;
    cg_flame_file *alone = cg_flame_file_parse(element, "", &unused);
    int found = -1;
    int count = 0;
    for (int i = 0; alone && i < file->count; i++) {
        if (are_namesakes(&file->entries[i], alone->entries)) {
            found = i;
            count++;
        }
    }
    cg_flame_file_destroy(alone);
    return count == 1 ? found : -1;
}

static void append_lines(cg_text *text, const char *lines, const char *line_end)
{
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        cg_text_append(text, "%.*s%s", (int)length, lines, lines[length] ? line_end : "");
        lines += length + (lines[length] != '\0');
    }
}

static const char *line_end_of(const pack *p)
{
    return strstr(p->bytes, "\r\n") ? "\r\n" : "\n";
}

static char *splice(const pack *p, const char *element, int entry)
{
    const char *line_end = line_end_of(p);
    bool adds = entry == p->file->count;
    bool wraps = adds && !p->has_root; /* XML has one root */
    const char *first = p->flames[0].start;
    extent gap = p->flames[entry - adds];
    gap.start = adds ? gap.end : gap.start;
    cg_text text = {0};
    cg_text_append(&text, "%.*s", (int)(first - p->bytes), p->bytes);
    append_lines(&text, wraps ? "<flames>\n" : "", line_end);
    cg_text_append(&text, "%.*s%s", (int)(gap.start - first), first, adds ? line_end : "");
    append_lines(&text, element, line_end);
    append_lines(&text, wraps ? "\n</flames>" : "", line_end);
    cg_text_append(&text, "%s", gap.end);
    return text.chars;
}

static bool keeps_the_others(const pack *p, const char *bytes, int entry, cg_error *error)
{
    if (strlen(bytes) > CG_TEXT_FILE_LIMIT) {
        return cg_fail(error, "it would be larger than %d MiB", CG_TEXT_FILE_LIMIT >> 20);
    }
    cg_flame_file *after = parse_bytes(bytes, p->path, error);
    if (!after) {
        return false;
    }
    const cg_flame_file *before = p->file;
    bool keeps =
        after->count == before->count + (entry == before->count) && !after->entries[entry].problem;
    /* If the replaced entry was what needed repair, only the reader's copies of the others differ.
     */
    for (int i = 0; keeps && i < before->count; i++) {
        const cg_flame_entry *old = &before->entries[i];
        const cg_flame_entry *now = &after->entries[i];
        keeps = i == entry || (strcmp(old->name, now->name) == 0 &&
                               old->map_count == now->map_count && !old->problem == !now->problem);
    }
    cg_flame_file_destroy(after);
    return keeps || cg_fail(error, "it is not clear where its flames end");
}

static char *put_into(pack *p, const cg_pack_addition *addition, int *entry, cg_text *notes,
                      cg_error *error)
{
    p->file = parse_bytes(p->bytes, p->path, error);
    if (!p->file || !find_flames(p, error)) {
        return NULL;
    }
    int count = p->file->count;
    *entry = find_origin(p->file, addition);
    if (*entry < 0 && !addition->spares_namesake) {
        *entry = find_namesake(p->file, addition->element);
    }
    *entry = *entry < 0 ? count : *entry;
    char *bytes = splice(p, addition->element, *entry);
    if (!keeps_the_others(p, bytes, *entry, error)) {
        free(bytes);
        return NULL;
    }
    if (*entry == count) {
        cg_flame_note(notes, "it is added to the file as entry #%d", count + 1);
    } else if (count > 1) {
        cg_flame_note(notes, "it replaces entry #%d of %d", *entry + 1, count);
    }
    return bytes;
}

/* Where the first flame goes in a pack that has only its root; otherwise NULL. */
static const char *inside_empty_root(const char *bytes)
{
    const char *root = next_tag(bytes);
    root = starts_with(root, "<?") ? next_tag(root + 1) : root;
    const char *end = is_tag(root, "<flames") ? next_tag(root + 1) : "";
    return is_tag(end, "</flames") && !*next_tag(end + 1) ? end : NULL;
}

static char *put_first(const pack *p, const char *place, const char *element)
{
    cg_text text = {0};
    cg_text_append(&text, "%.*s", (int)(place - p->bytes), p->bytes);
    append_lines(&text, element, line_end_of(p));
    cg_text_append(&text, "%s%s", line_end_of(p), place);
    return text.chars;
}

char *cg_flame_pack_with(const char *path, const cg_pack_addition *addition, int *entry,
                         cg_text *notes, cg_error *error)
{
    pack p = {.path = path, .bytes = read_bytes(path, error)};
    const char *vacancy = p.bytes ? inside_empty_root(p.bytes) : NULL;
    char *bytes = NULL;
    if (vacancy) {
        *entry = 0;
        bytes = put_first(&p, vacancy, addition->element);
    } else if (p.bytes && !p.bytes[strspn(p.bytes, SPACES)]) {
        *entry = 0;
        bytes = cg_format("<flames>\n%s\n</flames>\n", addition->element);
    } else if (p.bytes) {
        bytes = put_into(&p, addition, entry, notes, error);
    }
    if (!bytes) {
        cg_fail_within(error, "the file is left as it is, since no flame can be put into it");
    }
    cg_flame_file_destroy(p.file);
    free(p.flames);
    free(p.bytes);
    return bytes;
}
