#include "support/svg.h"

#include <libxml/parser.h>

static xmlDoc *parse(const char *path) {
    return xmlReadFile(path, NULL, XML_PARSE_NONET | XML_PARSE_HUGE);
}

bool svg_is_well_formed(const char *path) {
    xmlDoc *document = parse(path);
    bool is_parsed = document != NULL;
    xmlFreeDoc(document);
    return is_parsed;
}

static bool holds(const xmlNode *node, const char *text) {
    bool found = false;
    for (; !found && node != NULL; node = node->next) {
        found = node->type == XML_TEXT_NODE ? xmlStrEqual(node->content, (const xmlChar *)text)
                                            : holds(node->children, text);
    }
    return found;
}

bool svg_shows(const char *path, const char *text) {
    xmlDoc *document = parse(path);
    bool found = holds(xmlDocGetRootElement(document), text);
    xmlFreeDoc(document);
    return found;
}
