#include "experiments/nodeset/xml_out.h"

#include <libxml/chvalid.h>

static void check(xml_out *out, int result) {
    if (result < 0) {
        reader_fail(out->in, out->at, "", "no memory for the NodeSet");
    }
}

static const xmlChar *checked_text(xml_out *out, const char *text) {
    const xmlChar *characters = (const xmlChar *)text;
    for (const xmlChar *at = characters; *at != '\0';) {
        int size_bytes = 4;
        int character = xmlGetUTF8Char(at, &size_bytes);
        if (character < 0 || !xmlIsCharQ(character)) {
            reader_fail(out->in, out->at, "", "%s holds a character that XML cannot",
                        reader_quote(out->in, text));
        }
        at += size_bytes;
    }
    return characters;
}

void xml_open(xml_out *out, const char *element) {
    check(out, xmlTextWriterStartElement(out->writer, (const xmlChar *)element));
}

void xml_close(xml_out *out) {
    check(out, xmlTextWriterEndElement(out->writer));
}

void xml_attribute(xml_out *out, const char *name, const char *value) {
    check(out, xmlTextWriterWriteAttribute(out->writer, (const xmlChar *)name,
                                           checked_text(out, value)));
}

void xml_text(xml_out *out, const char *text) {
    check(out, xmlTextWriterWriteString(out->writer, checked_text(out, text)));
}

void xml_leaf(xml_out *out, const char *element, const char *text) {
    xml_open(out, element);
    xml_text(out, text);
    xml_close(out);
}

typedef struct {
    xml_out out;
    xmlBuffer *buffer;
    void (*write)(xml_out *, const void *);
    const void *context;
    const char *text;
} writing;

static void write_document(reader *in, void *context) {
    writing *self = context;
    xml_out *out = &self->out;
    check(out, out->writer != NULL ? 0 : -1);
    check(out, xmlTextWriterSetIndent(out->writer, 1));
    check(out, xmlTextWriterStartDocument(out->writer, NULL, "UTF-8", NULL));
    self->write(out, self->context);
    check(out, xmlTextWriterEndDocument(out->writer));
    self->text = reader_format(in, "%s", (const char *)xmlBufferContent(self->buffer));
}

const char *xml_document(reader *in, position at, void (*write)(xml_out *, const void *),
                         const void *context) {
    writing self = {{in, at, NULL}, xmlBufferCreate(), write, context, NULL};
    if (self.buffer != NULL) {
        xmlBufferSetAllocationScheme(self.buffer, XML_BUFFER_ALLOC_DOUBLEIT);
        self.out.writer = xmlNewTextWriterMemory(self.buffer, 0);
    }
    bool is_written = reader_try(in, write_document, &self);
    xmlFreeTextWriter(self.out.writer);
    xmlBufferFree(self.buffer);
    if (!is_written) {
        reader_fail_again(in);
    }
    return self.text;
}
