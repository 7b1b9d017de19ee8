#include "formats/flame/repair.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

#define SPACES " \t\r\n"

typedef struct {
    const char *at;
    size_t length;
} span;

typedef struct {
    span name, value;
    bool is_repeated;
} attribute;

typedef struct {
    const char *at;      /* what is still to be read */
    const char *counted; /* the line ends before this have been written */
    cg_text out;
    span open[CG_XML_MAX_DEPTH + 1];
    int depth;
    size_t searched;  /* open elements that were compared with a name */
    bool just_closed; /* the last tag was a closing one that matched nothing */
    attribute *attributes;
    size_t attribute_count, attribute_capacity;
} repairer;

static void put(repairer *r, const char *chars, size_t length)
{
    r->out.chars = cg_reserve(r->out.chars, &r->out.capacity, r->out.length + length + 1, 1);
    memcpy(r->out.chars + r->out.length, chars, length);
    r->out.length += length;
    r->out.chars[r->out.length] = '\0';
}

static void put_text(repairer *r, const char *text)
{
    put(r, text, strlen(text));
}

static void catch_up_on_lines(repairer *r)
{
    for (; r->counted < r->at; r->counted++) {
        if (*r->counted == '\n') {
            put_text(r, "\n");
        }
    }
}

static bool starts(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static char legal_in_name(char c)
{
    if (is_letter(c) || (c >= '0' && c <= '9') || c == '-') {
        return c;
    }
    return c == ' ' ? '_' : '.';
}

static void put_name(repairer *r, span name)
{
    put_text(r, is_letter(*name.at) ? "" : "_");
    for (size_t i = 0; i < name.length; i++) {
        put(r, &(char){legal_in_name(name.at[i])}, 1);
    }
}

bool cg_xml_allows(unsigned long code)
{
    return code == '\t' || code == '\n' || code == '\r' || (code >= ' ' && code < 0xD800) ||
           (code >= 0xE000 && code < 0xFFFE) || (code >= 0x10000 && code < 0x110000);
}

/* Whether an '&' starts one of XML's own five entities, or the number of a character. */
static bool starts_reference(const char *at)
{
    static const char *const names[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    for (size_t i = 0; i < CG_COUNT(names); i++) {
        if (starts(at, names[i])) {
            return true;
        }
    }
    if (at[1] != '#') {
        return false;
    }
    bool hex = at[2] == 'x';
    const char *digits = at + 2 + hex;
    size_t length = strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789");
    unsigned long code = digits[length] == ';' ? strtoul(digits, NULL, hex ? 16 : 10) : 0;
    return length > 0 && cg_xml_allows(code);
}

static void put_escaped(repairer *r, span text)
{
    for (const char *at = text.at; at < text.at + text.length; at++) {
        if (strchr("<>\"", *at) || (*at == '&' && !starts_reference(at))) {
            cg_text_append(&r->out, "&#%d;", *at);
        } else if (starts(at, "\xEF\xBF\xBE") || starts(at, "\xEF\xBF\xBF")) {
            at += 2; /* XML forbids U+FFFE and U+FFFF */
        } else {
            put(r, (unsigned char)*at < ' ' ? " " : at, 1);
        }
    }
}

static void skip_past(repairer *r, const char *mark)
{
    while (*r->at && !starts(r->at, mark)) {
        r->at++;
    }
    r->at += *r->at ? strlen(mark) : 0;
}

/* A DOCTYPE ends for us at its '[', as what follows is declarations again. */
static void skip_declaration(repairer *r)
{
    while (*(r->at += strcspn(r->at, "\"'[>")) == '"' || *r->at == '\'') {
        skip_past(r, *r->at++ == '"' ? "\"" : "'");
    }
    r->at += *r->at != '\0';
}

static span take_until(repairer *r, const char *marks)
{
    span taken = {r->at, strcspn(r->at, marks)};
    r->at += taken.length;
    return taken;
}

/* The innermost open element of that name, or -1. Once searching has cost much, it stays near. */
static int find_open(repairer *r, span name)
{
    int outermost = r->searched > 10000000 && r->depth > 4 ? r->depth - 4 : 0;
    int i = r->depth - 1;
    while (i >= outermost &&
           (r->open[i].length != name.length || memcmp(r->open[i].at, name.at, name.length) != 0)) {
        i--;
        r->searched++;
    }
    return i >= outermost ? i : -1;
}

static void close_down_to(repairer *r, int depth)
{
    while (depth >= 0 && r->depth > depth) {
        put_text(r, "</");
        put_name(r, r->open[--r->depth]);
        put_text(r, ">");
    }
}

static void read_closing_tag(repairer *r)
{
    r->at += strlen("</");
    int depth = find_open(r, take_until(r, SPACES "<>"));
    take_until(r, "<>");
    close_down_to(r, depth);
    r->just_closed = depth < 0 && *r->at == '>';
    r->at += *r->at == '>';
}

static span take_value(repairer *r)
{
    r->at += strspn(r->at, SPACES);
    if (*r->at == '"' || *r->at == '\'') {
        char quote = *r->at++;
        span value = {r->at, 0};
        /* One that is never closed must not swallow the next flame. */
        while (*r->at && *r->at != quote && !(*r->at == '<' && starts(r->at, "<flame "))) {
            r->at++;
        }
        value.length = (size_t)(r->at - value.at);
        r->at += *r->at == quote;
        return value;
    }
    /* With no quotes, it runs up to the word before the next '='. */
    span value = take_until(r, "=<>");
    if (*r->at == '=') {
        while (value.length > 0 && !strchr(SPACES, value.at[value.length - 1])) {
            value.length--;
        }
    } else if (value.length > 0 && r->at[-1] == '/') {
        value.length--;
    }
    r->at = value.at + value.length;
    while (value.length > 0 && strchr(SPACES, value.at[value.length - 1])) {
        value.length--;
    }
    return value;
}

static void take_attributes(repairer *r)
{
    r->attribute_count = 0;
    for (;;) {
        r->at += strspn(r->at, SPACES);
        span name = take_until(r, "=<>");
        if (*r->at != '=') {
            return;
        }
        r->at++;
        while (name.length > 0 && strchr(SPACES, name.at[name.length - 1])) {
            name.length--;
        }
        r->attributes = cg_reserve(r->attributes, &r->attribute_capacity, r->attribute_count + 1,
                                   sizeof *r->attributes);
        r->attributes[r->attribute_count++] = (attribute){name, take_value(r), false};
    }
}

static int compare_names(span a, span b)
{
    for (size_t i = 0; i < a.length && i < b.length; i++) {
        int difference = legal_in_name(a.at[i]) - legal_in_name(b.at[i]);
        if (difference != 0) {
            return difference;
        }
    }
    return (a.length > b.length) - (a.length < b.length);
}

static int by_place(const void *first, const void *second)
{
    const char *a = ((const attribute *)first)->name.at;
    const char *b = ((const attribute *)second)->name.at;
    return (a > b) - (a < b);
}

static int by_name(const void *first, const void *second)
{
    int order = compare_names(((const attribute *)first)->name, ((const attribute *)second)->name);
    return order != 0 ? order : by_place(first, second);
}

/* Of those that share a name, the last holds. */
static void put_attributes(repairer *r)
{
    attribute *all = r->attributes;
    if (r->attribute_count > 1) {
        qsort(all, r->attribute_count, sizeof *all, by_name);
        for (size_t i = 1; i < r->attribute_count; i++) {
            all[i - 1].is_repeated = compare_names(all[i - 1].name, all[i].name) == 0;
        }
        qsort(all, r->attribute_count, sizeof *all, by_place);
    }
    for (size_t i = 0; i < r->attribute_count; i++) {
        if (!all[i].is_repeated) {
            put_text(r, " ");
            put_name(r, all[i].name);
            put_text(r, "=\"");
            put_escaped(r, all[i].value);
            put_text(r, "\"");
        }
    }
}

static void read_opening_tag(repairer *r)
{
    r->at++;
    span name = take_until(r, SPACES "/<>");
    if (compare_names(name, (span){"flame", strlen("flame")}) == 0) {
        close_down_to(r, find_open(r, name));
    }
    take_attributes(r);
    bool is_empty = r->at[-1] == '/';
    r->at += *r->at == '>';
    r->just_closed = false;
    put_text(r, "<");
    put_name(r, name);
    put_attributes(r);
    put_text(r, is_empty ? "/>" : ">");
    if (!is_empty) {
        r->open[r->depth++] = name;
    }
}

static void read_next(repairer *r)
{
    if (starts(r->at, "<!--")) {
        skip_past(r, "-->");
    } else if (starts(r->at, "<![CDATA[")) {
        r->at += strlen("<![CDATA[");
        put_escaped(r, take_until(r, "]"));
        skip_past(r, "]]>");
    } else if (starts(r->at, "<!") || starts(r->at, "<?")) {
        skip_declaration(r);
    } else if (starts(r->at, "</")) {
        read_closing_tag(r);
    } else if (*r->at == '<' && is_letter(r->at[1])) {
        read_opening_tag(r);
    } else {
        span text = {r->at, 1 + strcspn(r->at + 1, "<")};
        put_escaped(r, text);
        r->at += text.length;
    }
    catch_up_on_lines(r);
}

char *cg_xml_repair(const char *text)
{
    repairer r = {.at = text, .counted = text};
    put_text(&r, "<file>");
    while (*r.at && r.depth <= CG_XML_MAX_DEPTH) {
        read_next(&r);
    }
    if (r.just_closed || find_open(&r, (span){"flame", strlen("flame")}) < 0) {
        close_down_to(&r, 0);
        put_text(&r, "</file>");
    }
    free(r.attributes);
    return r.out.chars;
}
