/* Makes XML of the nearly-XML that some flame editors and many hands have written. */
#pragma once

#include <stdbool.h>

enum {
    CG_XML_MAX_DEPTH = 1000
};

/* Gives one root, quotes, legal and single attribute names, and closing tags that match, and drops
 * declarations, so that no entity is left. Lines keep their numbers. A text that is cut short or
 * nested too deeply stays so. The caller frees the result. */
char *cg_xml_repair(const char *text);
/* Whether XML may hold the character of that number. */
bool cg_xml_allows(unsigned long code);
