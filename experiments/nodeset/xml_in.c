#include "experiments/nodeset/xml_in.h"

#include <errno.h>
#include <libxml/parser.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SPACES " \t\r\n"

nodeset_file nodeset_read_file(reader *in, const char *path) {
    enum { MAX_BYTES = NODESET_MAX_MIB << 20 };
    /* A pipe has no size to ask for. Pages that are not read into cost nothing. */
    char *bytes = heap_alloc(MAX_BYTES + 1, 1);
    FILE *file = fopen(path, "rb");
    size_t size_bytes = file != NULL ? fread(bytes, 1, MAX_BYTES + 1, file) : 0;
    int cause = file == NULL || ferror(file) ? errno : 0;
    if (file != NULL) {
        fclose(file);
    }
    if (cause != 0 || size_bytes > MAX_BYTES) {
        free(bytes);
        reader_fail(in, (position){.source = path}, "", "%s",
                    cause != 0 ? reader_format(in, "cannot be read: %s", strerror(cause))
                               : reader_format(in, "is larger than %d MiB", NODESET_MAX_MIB));
    }
    char *kept = memcpy(reader_alloc(in, size_bytes + 1, 1), bytes, size_bytes);
    free(bytes);
    return (nodeset_file){path, kept, size_bytes};
}

typedef struct {
    bool has_wide_character, has_stray_byte;
} utf8_findings;

static utf8_findings try_as_utf8(const unsigned char *bytes, size_t size_bytes) {
    utf8_findings found = {0};
    for (size_t at = 0; at < size_bytes; at++) {
        int length = size_bytes - at < 4 ? (int)(size_bytes - at) : 4;
        if (bytes[at] >= 0xC2 && xmlGetUTF8Char(bytes + at, &length) >= 0) {
            found.has_wide_character = true;
            at += (size_t)length - 1;
        } else {
            found.has_stray_byte |= bytes[at] >= 0x80;
        }
    }
    return found;
}

static bool declares_legacy_encoding(const nodeset_file *file) {
    char start[128] = "";
    memcpy(start, file->bytes, file->size_bytes < sizeof start ? file->size_bytes : 127);
    start[strcspn(start, ">")] = '\0';
    return strstr(start, "encoding") != NULL &&
           xmlStrcasestr((const xmlChar *)start, (const xmlChar *)"utf-") == NULL;
}

/* Editors change the encoding and leave its declaration, so the bytes decide where they can.
 * Drops a byte-order mark. NULL leaves it to the declaration. */
static const char *find_encoding(nodeset_file *file) {
    static const struct {
        const char *start, *encoding;
        size_t size_bytes, mark_bytes;
    } signs[] = {{"\xEF\xBB\xBF", "UTF-8", 3, 3},
                 {"\xFF\xFE", "UTF-16LE", 2, 2},
                 {"\xFE\xFF", "UTF-16BE", 2, 2},
                 {"<\0", "UTF-16LE", 2, 0},
                 {"\0<", "UTF-16BE", 2, 0}};
    for (size_t i = 0; i < sizeof signs / sizeof signs[0]; i++) {
        if (file->size_bytes >= signs[i].size_bytes &&
            memcmp(file->bytes, signs[i].start, signs[i].size_bytes) == 0) {
            file->bytes += signs[i].mark_bytes;
            file->size_bytes -= signs[i].mark_bytes;
            return signs[i].encoding;
        }
    }
    utf8_findings found = try_as_utf8((const unsigned char *)file->bytes, file->size_bytes);
    if (found.has_stray_byte && declares_legacy_encoding(file)) {
        return NULL;
    }
    /* A stray byte among good characters is damage, which the parser then names. */
    return found.has_stray_byte && !found.has_wide_character ? "WINDOWS-1252" : "UTF-8";
}

typedef struct {
    nodeset_file file;
    xmlParserCtxt *parser;
    xmlDoc *document;
    void (*use)(reader *, const xmlNode *, void *);
    void *context;
    /* The first error; later ones follow from it. */
    position error_at;
    base_error error;
} parsing;

static void keep_error(parsing *self, int line, int column, const char *text) {
    if (self->error.text[0] == '\0') {
        self->error_at = (position){self->file.path, (uint32_t)line, (uint32_t)column};
        error_set(&self->error, "%.*s", (int)strcspn(text, "\n"), text);
    }
}

#if LIBXML_VERSION >= 21200
typedef const xmlError reported_error;
#else
typedef xmlError reported_error;
#endif

static void on_error(void *context, reported_error *error) {
    if (error->level == XML_ERR_FATAL || error->domain == XML_FROM_I18N) {
        keep_error(context, error->line, error->int2 > 0 ? error->int2 : 1,
                   error->message != NULL ? error->message : "it is not XML");
    }
}

/* NOLINTBEGIN(readability-non-const-parameter): the signature is libxml2's */
static void refuse_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                          const xmlChar *system_id, xmlChar *content) {
    (void)name, (void)type, (void)public_id, (void)system_id, (void)content;
    xmlParserCtxt *parser = context;
    keep_error(parser->_private, parser->input->line, 1,
               "it declares an entity; NodeSets have none, and none is loaded");
    xmlStopParser(parser);
}
/* NOLINTEND(readability-non-const-parameter) */

static void parse_and_use(reader *in, void *context) {
    parsing *self = context;
    position whole = {.source = self->file.path};
    if (self->parser == NULL) {
        reader_fail(in, whole, "", "no memory");
    }
    const char *encoding = find_encoding(&self->file);
    self->parser->_private = self;
    self->parser->sax->entityDecl = refuse_entity;
    int options = XML_PARSE_NONET | XML_PARSE_BIG_LINES | XML_PARSE_NOCDATA |
                  (encoding != NULL ? XML_PARSE_IGNORE_ENC : 0);
    xmlSetStructuredErrorFunc(self, on_error);
    self->document = xmlCtxtReadMemory(self->parser, self->file.bytes, (int)self->file.size_bytes,
                                       NULL, encoding, options);
    xmlSetStructuredErrorFunc(NULL, NULL);
    if (self->error.text[0] != '\0') {
        reader_fail(in, self->error_at, "", "cannot be read as XML: %.255s", self->error.text);
    }
    if (xmlDocGetRootElement(self->document) == NULL) {
        reader_fail(in, whole, "", "holds no XML");
    }
    self->use(in, xmlDocGetRootElement(self->document), self->context);
}

void xml_parse(reader *in, const nodeset_file *file, void (*use)(reader *, const xmlNode *, void *),
               void *context) {
    parsing self = {.file = *file, .parser = xmlNewParserCtxt(), .use = use, .context = context};
    bool is_read = reader_try(in, parse_and_use, &self);
    xmlFreeDoc(self.document);
    xmlFreeParserCtxt(self.parser);
    if (!is_read) {
        reader_fail_again(in);
    }
}

static const xmlNode *first_named(const xmlNode *node, const char *name) {
    while (node != NULL && (node->type != XML_ELEMENT_NODE ||
                            (name != NULL && strcmp((const char *)node->name, name) != 0))) {
        node = node->next;
    }
    return node;
}

const xmlNode *xml_child(const xmlNode *parent, const char *name) {
    return parent != NULL ? first_named(parent->children, name) : NULL;
}

const xmlNode *xml_next(const xmlNode *sibling, const char *name) {
    return sibling != NULL ? first_named(sibling->next, name) : NULL;
}

static const char *join_texts(reader *in, const xmlNode *first) {
    size_t size_bytes = 1;
    for (const xmlNode *part = first; part != NULL; part = part->next) {
        size_bytes += part->type == XML_TEXT_NODE ? (size_t)xmlStrlen(part->content) : 0;
    }
    char *text = reader_alloc(in, size_bytes, 1);
    char *end = text;
    for (const xmlNode *part = first; part != NULL; part = part->next) {
        if (part->type == XML_TEXT_NODE && part->content != NULL) {
            end = stpcpy(end, (const char *)part->content);
        }
    }
    return text;
}

const char *xml_content(reader *in, const xmlNode *element) {
    return element != NULL ? join_texts(in, element->children) : NULL;
}

const char *xml_property(reader *in, const xmlNode *element, const char *name) {
    for (const xmlAttr *attribute = element->properties; attribute != NULL;
         attribute = attribute->next) {
        if (strcmp((const char *)attribute->name, name) == 0) {
            return join_texts(in, attribute->children);
        }
    }
    return NULL;
}

const char *xml_trim(reader *in, const char *text) {
    if (text == NULL) {
        return NULL;
    }
    text += strspn(text, SPACES);
    size_t length = strlen(text);
    while (length > 0 && strchr(SPACES, text[length - 1]) != NULL) {
        length--;
    }
    return text[length] == '\0' ? text : reader_format(in, "%.*s", (int)length, text);
}

position xml_position(const char *path, const xmlNode *element) {
    long line = xmlGetLineNo(element);
    return (position){path, line > 0 ? (uint32_t)line : 0, 1};
}
