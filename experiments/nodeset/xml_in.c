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
    reader_hold(in, free, bytes);
    FILE *file = fopen(path, "rb");
    size_t size_bytes = file != NULL ? fread(bytes, 1, MAX_BYTES + 1, file) : 0;
    int cause = file == NULL || ferror(file) ? errno : 0;
    if (file != NULL) {
        fclose(file);
    }
    if (cause != 0 || size_bytes > MAX_BYTES) {
        reader_fail(in, (position){.source = path}, "", "%s",
                    cause != 0 ? reader_format(in, "cannot be read: %s", strerror(cause))
                               : reader_format(in, "is larger than %d MiB", NODESET_MAX_MIB));
    }
    char *kept = memcpy(reader_alloc(in, size_bytes + 1, 1), bytes, size_bytes);
    reader_release(in);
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

/* The first error; later ones follow from it. */
typedef struct {
    position at;
    base_error cause;
} first_error;

static void keep_error(first_error *self, int line, int column, const char *text) {
    if (self->cause.text[0] == '\0') {
        self->at = (position){self->at.source, (uint32_t)line, (uint32_t)column};
        error_set(&self->cause, "%.*s", (int)strcspn(text, "\n"), text);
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

static void free_document(void *document) {
    xmlFreeDoc(document);
}

const xmlNode *xml_parse(reader *in, nodeset_file file) {
    position whole = {.source = file.path};
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (parser == NULL) {
        reader_fail(in, whole, "", "no memory");
    }
    const char *encoding = find_encoding(&file);
    first_error error = {.at = whole};
    parser->_private = &error;
    parser->sax->entityDecl = refuse_entity;
    int options = XML_PARSE_NONET | XML_PARSE_BIG_LINES | XML_PARSE_NOCDATA |
                  (encoding != NULL ? XML_PARSE_IGNORE_ENC : 0);
    xmlSetStructuredErrorFunc(&error, on_error);
    xmlDoc *document =
        xmlCtxtReadMemory(parser, file.bytes, (int)file.size_bytes, NULL, encoding, options);
    xmlSetStructuredErrorFunc(NULL, NULL);
    xmlFreeParserCtxt(parser);
    reader_hold(in, free_document, document);
    if (error.cause.text[0] != '\0') {
        reader_fail(in, error.at, "", "cannot be read as XML: %.255s", error.cause.text);
    }
    if (xmlDocGetRootElement(document) == NULL) {
        reader_fail(in, whole, "", "holds no XML");
    }
    return xmlDocGetRootElement(document);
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
