#include "formats/flame/file.h"

#include "base/memory.h"
#include "formats/flame/repair.h"
#include "platform/path.h"
#include "scene/values.h"

#include <expat.h>
#include <string.h>
#include <strings.h>

/* Expat 2.9 brought these, and deprecates the older names. */
#if XML_MAJOR_VERSION == 2 && XML_MINOR_VERSION < 9
#define XML_GetCurrentByteIndex64 XML_GetCurrentByteIndex
#define XML_GetCurrentByteCount64 XML_GetCurrentByteCount
#define XML_GetCurrentLineNumber64 XML_GetCurrentLineNumber
#endif

enum {
    LONGEST_LABEL = 200 /* bytes */
};

typedef struct {
    XML_Parser parser;
    cg_flame_file *file; /* gains an entry for each flame; NULL to load just one */
    size_t capacity;
    const char *path;
    const char *repair; /* why the text was repaired, or NULL */
    cg_flame_element element;
    int depth;
    int flame_depth;    /* 0 outside a flame */
    unsigned long line; /* of the flame, or of its problem */
    bool is_sound;      /* the flame has no problem so far */
    bool is_past_limit; /* the file is */
    cg_error error;
} reader;

/* Printable and not too long; NULL if there is nothing in it. */
static char *copy_label(const char *text)
{
    size_t length = text ? strnlen(text, LONGEST_LABEL) : 0;
    while (length > 0 && (text[length] & 0xC0) == 0x80) {
        length--;
    }
    char *cut = cg_format("%.*s", (int)length, text ? text : "");
    char *label = cg_copy_trimmed(cut);
    free(cut);
    cg_make_printable(label);
    if (!*label) {
        free(label);
        return NULL;
    }
    return label;
}

static void stop_at_limit(reader *r, const char *what, int limit, const char *unit)
{
    cg_fail(&r->error, "%s: the file %s more than %d %s", r->path, what, limit, unit);
    r->is_past_limit = true;
    XML_StopParser(r->parser, XML_FALSE);
}

static void begin_entry(reader *r, const char *const *attributes)
{
    cg_flame_file *file = r->file;
    char *name = copy_label(cg_attribute_find(attributes, "name"));
    char *artist = copy_label(cg_attribute_find(attributes, "nick"));
    bool is_named = name && strcasecmp(name, "untitled") != 0;
    if (!name) {
        char *title = cg_path_title(r->path);
        name = file->count == 0 ? cg_copy_text(title) : cg_format("%s-%d", title, file->count + 1);
        free(title);
    }
    file->entries = cg_reserve(file->entries, &r->capacity, file->count + 1, sizeof *file->entries);
    file->entries[file->count++] =
        (cg_flame_entry){.name = name,
                         .about = artist ? cg_format("By %s", artist) : NULL,
                         .is_named = is_named,
                         .start = (size_t)XML_GetCurrentByteIndex64(r->parser)};
    free(artist);
}

static char *locate(const reader *r, const cg_flame_entry *entry, const char *message)
{
    char *text = cg_format("%s:%lu: entry '%s': %s", r->path, r->line, entry->name, message);
    cg_make_printable(text);
    return text;
}

static void end_entry(reader *r)
{
    cg_flame_entry *entry = &r->file->entries[r->file->count - 1];
    entry->end =
        (size_t)(XML_GetCurrentByteIndex64(r->parser) + XML_GetCurrentByteCount64(r->parser));
    if (r->repair) {
        cg_flame_note(&r->element.notes, "%s", r->repair);
    }
    if (r->is_sound) {
        entry->map_count = cg_flame_of(r->element.scene)->map_count;
        entry->lacks_palette = !r->element.has_colors;
        entry->warning = r->element.notes.chars ? locate(r, entry, r->element.notes.chars) : NULL;
    } else {
        entry->problem = locate(r, entry, r->error.message);
    }
    cg_flame_element_clear(&r->element);
}

static void take_outcome(reader *r, bool ok)
{
    if (!ok) {
        r->is_sound = false;
        r->line = XML_GetCurrentLineNumber64(r->parser);
    }
}

static void XMLCALL on_open(void *context, const char *name, const char **attributes)
{
    reader *r = context;
    bool is_flame = strcasecmp(name, "flame") == 0;
    if (++r->depth > CG_XML_MAX_DEPTH) {
        stop_at_limit(r, "is nested", CG_XML_MAX_DEPTH, "deep");
    } else if (r->flame_depth > 0) {
        take_outcome(
            r, !r->is_sound ||
                   (is_flame ? cg_fail(&r->error, "it has another flame within it")
                             : cg_flame_element_open(&r->element, name, attributes, &r->error)));
    } else if (is_flame && r->file && r->file->count == CG_FLAME_MAX_ENTRIES) {
        stop_at_limit(r, "has", CG_FLAME_MAX_ENTRIES, "flames");
    } else if (is_flame) {
        r->flame_depth = r->depth;
        r->line = XML_GetCurrentLineNumber64(r->parser);
        if (r->file) {
            begin_entry(r, attributes);
        }
        r->is_sound = cg_flame_element_begin(&r->element, attributes, &r->error);
    }
}

static void XMLCALL on_text(void *context, const char *text, int length)
{
    reader *r = context;
    cg_flame_element_text(&r->element, text, length);
}

static void XMLCALL on_close(void *context, const char *name)
{
    reader *r = context;
    if (r->is_past_limit) {
        return;
    }
    if (r->depth == r->flame_depth) {
        r->flame_depth = 0;
        r->is_sound = r->is_sound && cg_flame_element_end(&r->element, &r->error);
        if (r->file) {
            end_entry(r);
        }
    } else if (r->flame_depth > 0 && r->is_sound) {
        take_outcome(r, cg_flame_element_close(&r->element, name, &r->error));
    }
    r->depth--;
}

/* Entities are declared only there, so stopping here means that none is ever read or expanded. */
static void XMLCALL on_doctype(void *context, const char *name, const char *system_id,
                               const char *public_id, int has_subset)
{
    const reader *r = context;
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    XML_StopParser(r->parser, XML_FALSE);
}

/* NULL if the parser reached the end; or else what stopped it, for the caller to free. */
static char *parse(reader *r, const char *xml, size_t size)
{
    r->parser = XML_ParserCreate("UTF-8"); /* whatever the text says of itself */
    if (!r->parser) {
        return cg_copy_text("out of memory");
    }
    XML_SetUserData(r->parser, r);
    XML_SetElementHandler(r->parser, on_open, on_close);
    XML_SetCharacterDataHandler(r->parser, on_text);
    XML_SetStartDoctypeDeclHandler(r->parser, on_doctype);
    char *fault = NULL;
    if (XML_Parse(r->parser, xml, (int)size, XML_TRUE) != XML_STATUS_OK) {
        enum XML_Error code = XML_GetErrorCode(r->parser);
        fault = cg_format("line %lu: %s", (unsigned long)XML_GetCurrentLineNumber64(r->parser),
                          code == XML_ERROR_ABORTED ? "a DOCTYPE" : XML_ErrorString(code));
        if (r->file && r->flame_depth > 0 && !r->is_past_limit) {
            r->is_sound = code == XML_ERROR_NO_ELEMENTS
                              ? cg_fail(&r->error, "the file ends before the flame does")
                              : cg_fail(&r->error, "%s", fault);
            end_entry(r);
        }
    }
    XML_ParserFree(r->parser);
    return fault;
}

static void clear_entries(cg_flame_file *file)
{
    for (int i = 0; i < file->count; i++) {
        free(file->entries[i].name);
        free(file->entries[i].about);
        free(file->entries[i].problem);
        free(file->entries[i].warning);
    }
    free(file->entries);
    free(file->xml);
    *file = (cg_flame_file){.palettes = file->palettes};
}

/* Takes `xml`. False past a limit. */
static bool read_entries(cg_flame_file *file, char *xml, const char *path, const char *repair,
                         char **fault, cg_error *error)
{
    clear_entries(file);
    file->xml = xml;
    reader r = {.file = file, .path = path, .repair = repair, .element.palettes = &file->palettes};
    *fault = parse(&r, xml, strlen(xml));
    cg_flame_element_clear(&r.element);
    return !r.is_past_limit || cg_fail(error, "%s", r.error.message);
}

cg_flame_file *cg_flame_file_parse(const char *text, const char *path, cg_error *error)
{
    cg_flame_file *file = cg_alloc(1, sizeof *file);
    char *fault = NULL;
    bool ok = read_entries(file, cg_copy_text(text), path, NULL, &fault, error);
    if (ok && fault) {
        char *repair = cg_format("the file is not plain XML (%s), and was repaired", fault);
        free(fault);
        ok = read_entries(file, cg_xml_repair(text), path, repair, &fault, error);
        free(repair);
    }
    /* A fault that is left has spoilt the last entry, or else may hide later ones. */
    if (ok && fault && (file->count == 0 || !file->entries[file->count - 1].problem)) {
        ok = cg_fail(error, "%s: %s", path, fault);
    }
    free(fault);
    if (!ok || (file->count == 0 && !cg_fail(error, "%s: the file has no <flame>", path))) {
        cg_flame_file_destroy(file);
        return NULL;
    }
    return file;
}

void cg_flame_file_destroy(cg_flame_file *file)
{
    if (file) {
        clear_entries(file);
        free(file->palettes.text);
        free(file);
    }
}

cg_scene *cg_flame_file_load(const cg_flame_file *file, int index, cg_error *error)
{
    const cg_flame_entry *entry = &file->entries[index];
    if (entry->problem) {
        cg_fail(error, "%s", entry->problem);
        return NULL;
    }
    cg_flam3_palettes palettes = {true, file->palettes.text};
    reader r = {.path = entry->name, .element.palettes = &palettes};
    char *fault = parse(&r, file->xml + entry->start, entry->end - entry->start);
    cg_scene *scene = NULL;
    if (fault || !r.is_sound) {
        cg_fail(error, "entry '%s': %s", entry->name, fault ? fault : r.error.message);
    } else {
        scene = r.element.scene;
        r.element.scene = NULL;
        scene->name = cg_copy_text(entry->name);
        scene->about = cg_copy_text(entry->about);
    }
    free(fault);
    cg_flame_element_clear(&r.element);
    return scene;
}
