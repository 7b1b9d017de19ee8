/* flam3-palettes.xml and its like: <palette number="0" name="..." data="00rrggbb..."/> */
#include "base/memory.h"
#include "formats/flame/palette.h"
#include "formats/flame/repair.h"
#include "formats/palettes/readers.h"

#include <expat.h>
#include <string.h>
#include <strings.h>

typedef struct {
    XML_Parser parser;
    cg_palette_list *list;
    cg_flame holder; /* of the colours */
    cg_error *error;
    bool is_full;
} reader;

static void XMLCALL on_open(void *context, const char *element, const char **attributes)
{
    reader *r = context;
    if (strcasecmp(element, "palette") != 0 || r->is_full) {
        return;
    }
    const char *name = cg_attribute_find(attributes, "name");
    const char *data = cg_attribute_find(attributes, "data");
    name = name ? name : cg_attribute_find(attributes, "number");
    cg_text unused = {0};
    cg_error cause;
    if (!(data ? cg_flame_read_hex(&r->holder, data, 8, NULL, &unused, &cause)
               : cg_fail(&cause, "it has no data"))) {
        cg_palette_list_skip(r->list, name ? name : "", &cause);
    } else if (!cg_palette_list_add(r->list, name ? name : "", r->holder.colors,
                                    r->holder.color_count, r->error)) {
        r->is_full = true;
        XML_StopParser(r->parser, XML_FALSE);
    }
    free(unused.chars);
}

bool cg_read_palette_xml(cg_palette_list *list, const char *text, cg_error *error)
{
    reader r = {.parser = XML_ParserCreate("UTF-8"), .list = list, .error = error};
    if (!r.parser) {
        return cg_fail(error, "out of memory");
    }
    char *xml = cg_xml_repair(text); /* which also leaves no entity to expand */
    XML_SetUserData(r.parser, &r);
    XML_SetStartElementHandler(r.parser, on_open);
    if (XML_Parse(r.parser, xml, (int)strlen(xml), XML_TRUE) != XML_STATUS_OK && !r.is_full) {
        cg_error cause;
        cg_fail(&cause, "%s", XML_ErrorString(XML_GetErrorCode(r.parser)));
        cg_palette_list_skip(list, "the rest of the file", &cause);
    }
    XML_ParserFree(r.parser);
    free(xml);
    return !r.is_full;
}
