/* Reading XML, through libxml2, with no access to any file or address but the one given. */
#pragma once

#include "experiments/nodeset/nodeset.h"

#include <libxml/tree.h>

/* The root element. The caller frees the document with reader_release(). */
const xmlNode *xml_parse(reader *in, nodeset_file file);

/* Names are compared without their namespace. A NULL name matches any element, and a NULL parent
 * or sibling has none. */
const xmlNode *xml_child(const xmlNode *parent, const char *name);
const xmlNode *xml_next(const xmlNode *sibling, const char *name);

/* Copies. The text directly within an element, or an attribute's; NULL if there is neither. */
const char *xml_content(reader *in, const xmlNode *element);
const char *xml_property(reader *in, const xmlNode *element, const char *name);

/* Without the white space around it. Takes NULL too. */
const char *xml_trim(reader *in, const char *text);

position xml_position(const char *path, const xmlNode *element);
