#include "formats/flame/extras.h"

#include "base/memory.h"
#include "formats/flame/header.h"
#include "kinds/flame/map_text.h"

#include <expat.h>
#include <string.h>

enum {
    DEEPEST = 200, /* flam3's parser refuses a file that is 256 elements deep */
    REPLACEMENT = 0xFFFD
};

static bool is_plain(char c)
{
    return c >= ' ' && c <= '~' && c != '<' && c != '>' && c != '&' && c != '"';
}

/* Steps over one character of valid UTF-8. */
static unsigned take_character(const char **text)
{
    unsigned code = (unsigned char)*(*text)++;
    int more = (code >= 0xC0) + (code >= 0xE0) + (code >= 0xF0);
    code &= more ? 0x3FU >> more : 0xFF;
    for (; more > 0 && (**text & 0xC0) == 0x80; more--) {
        code = code << 6 | (*(*text)++ & 0x3F);
    }
    return code;
}

static void append_character(cg_text *text, unsigned code)
{
    static const char *const names[] = {['<'] = "lt", ['>'] = "gt", ['&'] = "amp", ['"'] = "quot"};
    if (code < CG_COUNT(names) && names[code]) {
        cg_text_append(text, "&%s;", names[code]);
    } else {
        cg_text_append(text, "&#%u;", cg_xml_allows(code) ? code : REPLACEMENT);
    }
}

static void append_escaped(cg_text *text, const char *words)
{
    while (*words) {
        int length = 0;
        while (is_plain(words[length])) {
            length++;
        }
        cg_text_append(text, "%.*s", length, words);
        words += length;
        if (*words) {
            append_character(text, take_character(&words));
        }
    }
}

void cg_xml_append_attribute(cg_text *text, const char *name, const char *value)
{
    cg_text_append(text, " %s=\"", name);
    append_escaped(text, value);
    cg_text_append(text, "\"");
}

/* A name cannot be escaped. */
static bool is_plain_name(const char *name)
{
    while (is_plain(*name)) {
        name++;
    }
    return !*name;
}

static void keep_attribute(cg_text *text, const char *const *attribute)
{
    if (is_plain_name(attribute[0])) {
        cg_xml_append_attribute(text, attribute[0], attribute[1]);
    }
}

void cg_extras_begin(cg_extras_reader *reader, const char *const *attributes)
{
    for (; *attributes; attributes += 2) {
        if (!cg_flame_header_uses(*attributes)) {
            keep_attribute(&reader->of_flame.attributes, attributes);
        }
    }
}

static cg_text *children_of(cg_extras_reader *reader)
{
    return reader->map_depth > 0 ? &reader->of_map.children : &reader->of_flame.children;
}

/* White space alone is only the file's layout. */
static void keep_words(cg_extras_reader *reader)
{
    const cg_text *words = &reader->words;
    if (words->length > 0 && strspn(words->chars, " \t\r\n") < words->length) {
        append_escaped(children_of(reader), words->chars);
        reader->is_empty = false;
    }
    reader->words.length = 0;
}

static void begin_map(cg_extras_reader *reader, const cg_flame *flame, bool is_final,
                      const char *const *attributes)
{
    reader->map_depth = reader->depth;
    reader->map = is_final ? -1 : flame->map_count - 1;
    const cg_flame_map *map = is_final ? &flame->final : &flame->maps[reader->map];
    for (; *attributes; attributes += 2) {
        if (cg_flame_map_has_extra(map, *attributes)) {
            keep_attribute(&reader->of_map.attributes, attributes);
        }
    }
}

void cg_extras_open(cg_extras_reader *reader, const cg_flame *flame, cg_flame_part part,
                    const char *name, const char *const *attributes, cg_text *notes)
{
    keep_words(reader);
    if (++reader->depth > DEEPEST) {
        cg_flame_note(notes, "elements more than %d deep will not be saved", DEEPEST);
    }
    bool is_kept = part == CG_PART_UNUSED && reader->depth <= DEEPEST && is_plain_name(name);
    reader->is_kept[reader->depth] = reader->is_empty = is_kept;
    if (is_kept) {
        cg_text_append(children_of(reader), "<%s", name);
        for (; *attributes; attributes += 2) {
            keep_attribute(children_of(reader), attributes);
        }
        cg_text_append(children_of(reader), ">");
    } else if ((part == CG_PART_MAP || part == CG_PART_FINAL) && reader->map_depth == 0) {
        begin_map(reader, flame, part == CG_PART_FINAL, attributes);
    }
}

void cg_extras_text(cg_extras_reader *reader, const char *text, int length)
{
    if (reader->is_kept[reader->depth]) {
        cg_text_append(&reader->words, "%.*s", length, text);
    }
}

/* Empties `extras` into a text of at most `most` bytes, or NULL. The elements give way first, as
 * the author is among the attributes. */
static char *take_joined(cg_extras *extras, const char *root, size_t most, cg_text *notes)
{
    const char *attributes = extras->attributes.length > 0 ? extras->attributes.chars : "";
    char *text = NULL;
    if (extras->children.length > 0) {
        text = cg_format("<%s%s>%s</%s>", root, attributes, extras->children.chars, root);
    }
    if (text && strlen(text) > most) {
        cg_flame_note(notes,
                      "the unused elements in <%s> are over %zu bytes, and will not be saved", root,
                      most);
        free(text);
        text = NULL;
    }
    if (!text && *attributes) {
        text = cg_format("<%s%s/>", root, attributes);
    }
    if (text && strlen(text) > most) {
        cg_flame_note(notes,
                      "the unused attributes of <%s> are over %zu bytes, and will not be saved",
                      root, most);
        free(text);
        text = NULL;
    }
    extras->attributes.length = extras->children.length = 0;
    return text;
}

void cg_extras_close(cg_extras_reader *reader, cg_flame *flame, const char *name, cg_text *notes)
{
    keep_words(reader);
    if (reader->is_empty) {
        children_of(reader)->length -= strlen(">");
        cg_text_append(children_of(reader), "/>");
    } else if (reader->is_kept[reader->depth]) {
        cg_text_append(children_of(reader), "</%s>", name);
    } else if (reader->depth == reader->map_depth) {
        cg_flame_map *map = reader->map < 0 ? &flame->final : &flame->maps[reader->map];
        char *text = take_joined(&reader->of_map, "xform", CG_FLAME_MAX_MAP_EXTRAS, notes);
        snprintf(map->extras, sizeof map->extras, "%s", text ? text : "");
        free(text);
        reader->map_depth = 0;
    }
    reader->is_empty = false;
    reader->depth--;
}

void cg_extras_end(cg_extras_reader *reader, cg_flame *flame, cg_text *notes)
{
    flame->extras = take_joined(&reader->of_flame, "flame", CG_FLAME_MAX_EXTRAS, notes);
}

void cg_extras_clear(cg_extras_reader *reader)
{
    free(reader->of_flame.attributes.chars);
    free(reader->of_flame.children.chars);
    free(reader->of_map.attributes.chars);
    free(reader->of_map.children.chars);
    free(reader->words.chars);
}

static char **copy_list(const char **attributes)
{
    size_t count = 0;
    while (attributes[count]) {
        count++;
    }
    char **copy = cg_alloc(count + 1, sizeof *copy);
    for (size_t i = 0; i < count; i++) {
        copy[i] = cg_copy_text(attributes[i]);
    }
    return copy;
}

static void XMLCALL on_open(void *context, const char *name, const char **attributes)
{
    cg_extras_parts *parts = context;
    (void)name;
    if (!parts->attributes) {
        parts->attributes = copy_list(attributes);
    }
}

/* Where the tag that starts the text ends, or NULL. */
static const char *after_tag(const char *text)
{
    while (text && *(text += strcspn(text, "\"'>")) && *text != '>') {
        text = strchr(text + 1, *text);
        text = text ? text + 1 : NULL;
    }
    return text && *text ? text + 1 : NULL;
}

bool cg_extras_split(cg_extras_parts *parts, const char *extras)
{
    *parts = (cg_extras_parts){0};
    bool is_blank = !extras || !*extras;
    /* The root comes first, so no entity is declared. */
    const char *first =
        !is_blank && extras[0] == '<' && !strchr("!?", extras[1]) ? after_tag(extras) : NULL;
    XML_Parser parser = first ? XML_ParserCreate("UTF-8") : NULL;
    bool is_xml = false;
    if (parser) {
        XML_SetUserData(parser, parts);
        XML_SetStartElementHandler(parser, on_open);
        is_xml = XML_Parse(parser, extras, (int)strlen(extras), XML_TRUE) == XML_STATUS_OK;
        XML_ParserFree(parser);
    }
    if (is_xml) {
        const char *last = strrchr(first, '<');
        parts->children = cg_format("%.*s", last ? (int)(last - first) : 0, first);
    } else {
        cg_extras_parts_free(parts);
        *parts = (cg_extras_parts){cg_alloc(1, sizeof(char *)), cg_copy_text("")};
    }
    return is_xml || is_blank;
}

void cg_extras_parts_free(cg_extras_parts *parts)
{
    for (char **at = parts->attributes; at && *at; at++) {
        free(*at);
    }
    free((void *)parts->attributes);
    free(parts->children);
}
