/* Writing the elements of a NodeSet, through libxml2. Failures leave through the reader. */
#ifndef EXPERIMENTS_NODESET_XML_OUT_H
#define EXPERIMENTS_NODESET_XML_OUT_H

#include "experiments/input/reader.h"

#include <libxml/xmlwriter.h>

typedef struct {
    reader *in;
    position at;
    xmlTextWriter *writer;
} xml_out;

/* The UTF-8 document that `write` writes. */
const char *xml_document(reader *in, position at, void (*write)(xml_out *, const void *),
                         const void *context);

void xml_open(xml_out *out, const char *element);
void xml_close(xml_out *out);

/* These three refuse a character that XML cannot hold. */
void xml_attribute(xml_out *out, const char *name, const char *value);
void xml_text(xml_out *out, const char *text);
void xml_leaf(xml_out *out, const char *element, const char *text);

#endif
