/* From the XML of NodeSets to their graph. */
#include "experiments/input/tree.h"
#include "experiments/nodeset/graph.h"
#include "experiments/nodeset/xml_in.h"
#include "sim_core/base/sorting.h"
#include "sim_core/base/words.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

typedef struct {
    reader *in;
    graph_file *file;
    /* The first is the core's. */
    text_list uris;
    tree *aliases;
    /* Each is here twice, once from each of its ends. */
    graph_reference *references;
    size_t reference_count;
} loading;

static const char *without_alias(const loading *self, const char *text) {
    const tree *listed = tree_get(self->aliases, text);
    if (listed != NULL) {
        return listed->text;
    }
    /* Files written by hand often use the usual aliases without listing them. */
    static const char *const usual[][2] = {
        {"Organizes", "i=35"},         {"HasModellingRule", "i=37"}, {"HasEncoding", "i=38"},
        {"HasTypeDefinition", "i=40"}, {"HasSubtype", "i=45"},       {"HasProperty", "i=46"},
        {"HasComponent", "i=47"},      {"Structure", "i=22"},        {"Argument", "i=296"}};
    for (size_t i = 0; i < sizeof usual / sizeof usual[0]; i++) {
        if (strcmp(usual[i][0], text) == 0) {
            return usual[i][1];
        }
    }
    for (unsigned type = 1; nodeset_type_name(type) != NULL; type++) {
        if (strcmp(nodeset_type_name(type), text) == 0) {
            return reader_format(self->in, "i=%u", type);
        }
    }
    return text;
}

/* The same node has the same key however its number or GUID is written. NULL if it is no key. */
static const char *plain_key(reader *in, const char *key) {
    if (key[0] == '\0' || strchr("isgb", key[0]) == NULL || key[1] != '=') {
        return NULL;
    }
    if (key[0] == 'i') {
        const char *digits = key + 2 + strspn(key + 2, "0");
        bool is_number = key[2] != '\0' && digits[strspn(digits, DIGITS)] == '\0' &&
                         strtoull(digits, NULL, 10) <= UINT32_MAX;
        return !is_number ? NULL : digits == key + 2 ? key : reader_format(in, "i=%s", digits);
    }
    char *lower = reader_format(in, "%s", key);
    for (char *c = lower; key[0] == 'g' && *c != '\0'; c++) {
        *c = (char)(*c >= 'A' && *c <= 'F' ? *c - 'A' + 'a' : *c);
    }
    return lower;
}

static graph_id read_id(const loading *self, const xmlNode *element, const char *written) {
    if (written == NULL) {
        return (graph_id){0};
    }
    position at = xml_position(self->file->path, element);
    const char *text = without_alias(self, xml_trim(self->in, written));
    const char *semicolon = strchr(text, ';');
    graph_id id = {NODESET_CORE_URI, text};
    if (semicolon != NULL && strncmp(text, "svr=", 4) == 0) {
        return (graph_id){"another server", text};
    }
    if (semicolon != NULL && strncmp(text, "nsu=", 4) == 0) {
        id = (graph_id){reader_format(self->in, "%.*s", (int)(semicolon - text - 4), text + 4),
                        semicolon + 1};
    } else if (strncmp(text, "ns=", 3) == 0 && text + 3 + strspn(text + 3, DIGITS) == semicolon) {
        unsigned long index = strtoul(text + 3, NULL, 10);
        if (index >= self->uris.count) {
            reader_fail(self->in, at, "",
                        "the NodeId %s names a namespace that NamespaceUris lacks",
                        reader_quote(self->in, text));
        }
        id = (graph_id){self->uris.items[index], semicolon + 1};
    }
    id.key = plain_key(self->in, id.key);
    if (id.key == NULL) {
        reader_fail(self->in, at, "", "%s is neither a NodeId nor an alias",
                    reader_quote(self->in, text));
    }
    return id;
}

static const char *required(const loading *self, const xmlNode *element, const char *name) {
    const char *text = xml_property(self->in, element, name);
    if (text == NULL) {
        reader_fail(self->in, xml_position(self->file->path, element), "", "%s has no %s",
                    reader_excerpt(self->in, (const char *)element->name), name);
    }
    return text;
}

static void read_tables(loading *self, const xmlNode *root) {
    text_list_add(&self->in->arena, &self->uris, NODESET_CORE_URI);
    for (const xmlNode *e = xml_child(xml_child(root, "NamespaceUris"), "Uri"); e != NULL;
         e = xml_next(e, "Uri")) {
        const char *uri = xml_trim(self->in, xml_content(self->in, e));
        text_list_add(&self->in->arena, &self->uris,
                      strcmp(uri, NODESET_SAFETY_URI "/") == 0 ? NODESET_SAFETY_URI : uri);
    }
    for (const xmlNode *e = xml_child(xml_child(root, "Aliases"), "Alias"); e != NULL;
         e = xml_next(e, "Alias")) {
        const char *id = xml_trim(self->in, xml_content(self->in, e));
        tree_add(self->in, self->aliases, required(self, e, "Alias"),
                 tree_scalar(self->in, id, self->aliases->at));
    }
}

static void read_extension(const loading *self, const xmlNode *root) {
    for (const xmlNode *e = xml_child(xml_child(root, "Extensions"), "Extension"); e != NULL;
         e = xml_next(e, "Extension")) {
        const xmlNode *node = xml_child(e, "Node");
        if (node != NULL && node->ns != NULL &&
            xmlStrEqual(node->ns->href, (const xmlChar *)NODESET_EXTENSION_URI)) {
            long long scan_ns = strtoll(required(self, node, "ScanNanoseconds"), NULL, 10);
            if (scan_ns < 1000 || scan_ns > 3600 * INT64_C(1000000000)) {
                reader_fail(self->in, xml_position(self->file->path, node), "",
                            "ScanNanoseconds is not from a microsecond to an hour");
            }
            self->file->device = (nodeset_device){required(self, node, "Name"), scan_ns};
        }
    }
}

static void add_reference(loading *self, graph_reference reference) {
    self->references =
        reader_grow(self->in, self->references, self->reference_count, sizeof reference);
    self->references[self->reference_count++] = reference;
    self->file->names_ac_set |= graph_number(reference.from, NODESET_SAFETY_URI) == SAFETY_AC_SET;
}

static bool has_flag(reader *in, const xmlNode *element, const char *name,
                     const char *const *spellings) {
    const char *text = xml_trim(in, xml_property(in, element, name));
    return text != NULL && words_find(spellings, text) >= 0;
}

static void read_references(loading *self, const xmlNode *element, graph_id id) {
    for (const xmlNode *e = xml_child(xml_child(element, "References"), "Reference"); e != NULL;
         e = xml_next(e, "Reference")) {
        graph_id type = read_id(self, e, required(self, e, "ReferenceType"));
        graph_id other = read_id(self, e, xml_content(self->in, e));
        bool is_forward = !has_flag(self->in, e, "IsForward", WORDS("false", "0"));
        add_reference(self, (graph_reference){id, type, other, is_forward});
        add_reference(self, (graph_reference){other, type, id, !is_forward});
    }
}

static void add_member(const loading *self, graph_node *node, graph_member member, const char *rank,
                       const char *length) {
    member.name = member.name != NULL ? xml_trim(self->in, member.name) : "";
    member.is_array = rank != NULL && strtol(rank, NULL, 10) >= 0;
    unsigned long long count = length != NULL ? strtoull(length, NULL, 10) : 0;
    member.length = count <= UINT32_MAX ? (uint32_t)count : UINT32_MAX;
    node->members = reader_grow(self->in, node->members, node->member_count, sizeof member);
    node->members[node->member_count++] = member;
}

static void read_fields(const loading *self, const xmlNode *element, graph_node *node) {
    reader *in = self->in;
    for (const xmlNode *e = xml_child(xml_child(element, "Definition"), "Field"); e != NULL;
         e = xml_next(e, "Field")) {
        graph_member field = {xml_property(in, e, "Name"),
                              .type = read_id(self, e, xml_property(in, e, "DataType")),
                              .is_optional = has_flag(in, e, "IsOptional", WORDS("true", "1"))};
        add_member(self, node, field, xml_property(in, e, "ValueRank"),
                   xml_property(in, e, "ArrayDimensions"));
    }
}

static void read_value(const loading *self, const xmlNode *value, graph_node *node) {
    reader *in = self->in;
    for (const xmlNode *e = xml_child(value, "ExtensionObject"); e != NULL;
         e = xml_next(e, "ExtensionObject")) {
        const xmlNode *argument = xml_child(xml_child(e, "Body"), "Argument");
        const xmlNode *type = xml_child(xml_child(argument, "DataType"), "Identifier");
        if (type != NULL) {
            graph_member member = {xml_content(in, xml_child(argument, "Name")),
                                   .type = read_id(self, type, xml_content(in, type))};
            add_member(self, node, member, xml_content(in, xml_child(argument, "ValueRank")), NULL);
        }
    }
    /* A Guid or a Variant holds its text further in. */
    while (xml_child(value, NULL) != NULL && xml_next(xml_child(value, NULL), NULL) == NULL) {
        value = xml_child(value, NULL);
    }
    node->value = xml_child(value, NULL) == NULL ? xml_content(in, value) : "...";
}

static void read_node(loading *self, const xmlNode *element) {
    const char *name = required(self, element, "BrowseName");
    size_t digits = strspn(name, DIGITS);
    bool has_index = digits > 0 && name[digits] == ':';
    size_t index = has_index ? strtoul(name, NULL, 10) : 0;
    graph_node node = {
        .id = read_id(self, element, required(self, element, "NodeId")),
        .data_type = read_id(self, element, xml_property(self->in, element, "DataType")),
        .file = self->file,
        .element = reader_format(self->in, "%s", (const char *)element->name),
        .name = has_index ? name + digits + 1 : name,
        .has_standard_name =
            index < self->uris.count && strcmp(self->uris.items[index], NODESET_SAFETY_URI) == 0,
        .at = xml_position(self->file->path, element),
    };
    read_references(self, element, node.id);
    read_fields(self, element, &node);
    read_value(self, xml_child(xml_child(element, "Value"), NULL), &node);
    graph_file *file = self->file;
    file->nodes = reader_grow(self->in, file->nodes, file->node_count, sizeof node);
    file->nodes[file->node_count++] = node;
}

static int compare_nodes(const void *left, const void *right) {
    const graph_node *a = *(const graph_node *const *)left;
    const graph_node *b = *(const graph_node *const *)right;
    int by_id = graph_compare_ids(a->id, b->id);
    return by_id != 0 ? by_id : SORT_ORDER(a, b);
}

/* A total order, so that nothing depends on how qsort() breaks ties. */
static int compare_references(const void *left, const void *right) {
    const graph_reference *a = left;
    const graph_reference *b = right;
    int order = graph_compare_ids(a->from, b->from);
    order = order != 0 ? order : graph_compare_ids(a->to, b->to);
    order = order != 0 ? order : graph_compare_ids(a->type, b->type);
    return order != 0 ? order : a->is_forward - b->is_forward;
}

static void sort_nodes(reader *in, graph_file *file) {
    file->sorted = reader_alloc(in, file->node_count + 1, sizeof(graph_node *));
    for (size_t i = 0; i < file->node_count; i++) {
        file->sorted[i] = &file->nodes[i];
    }
    qsort((void *)file->sorted, file->node_count, sizeof(graph_node *), compare_nodes);
    for (size_t i = 1; i < file->node_count; i++) {
        if (graph_compare_ids(file->sorted[i - 1]->id, file->sorted[i]->id) == 0) {
            reader_fail(in, file->sorted[i]->at, "", "its NodeId is also that of line %u",
                        file->sorted[i - 1]->at.line);
        }
    }
}

/* Gives each of the sorted nodes its references. */
static void share_out_references(const loading *self) {
    if (self->reference_count == 0) {
        return;
    }
    qsort(self->references, self->reference_count, sizeof(graph_reference), compare_references);
    const graph_reference *next = self->references;
    const graph_reference *end = next + self->reference_count;
    for (size_t i = 0; i < self->file->node_count; i++) {
        graph_node *node = self->file->sorted[i];
        while (next < end && graph_compare_ids(next->from, node->id) < 0) {
            next++;
        }
        for (node->references = next; next < end && graph_compare_ids(next->from, node->id) == 0;
             next++) {
            node->reference_count++;
        }
    }
}

static void read_file(reader *in, nodeset_file source, graph_file *file) {
    const xmlNode *root = xml_parse(in, source);
    loading self = {in, file, .aliases = tree_create(in, TREE_MAP, xml_position(file->path, root))};
    if (strcmp((const char *)root->name, "UANodeSet") != 0) {
        reader_fail(in, xml_position(self.file->path, root), "",
                    "this is no NodeSet2 file: it starts with %s, not UANodeSet",
                    reader_quote(in, (const char *)root->name));
    }
    read_tables(&self, root);
    read_extension(&self, root);
    for (const xmlNode *e = xml_child(root, NULL); e != NULL; e = xml_next(e, NULL)) {
        if (strncmp((const char *)e->name, "UA", 2) == 0) {
            read_node(&self, e);
        }
    }
    reader_release(in);
    sort_nodes(in, file);
    share_out_references(&self);
}

const graph *graph_read(reader *in, const nodeset_file *files, size_t file_count) {
    graph *all = reader_alloc(in, 1, sizeof *all);
    *all = (graph){reader_alloc(in, file_count, sizeof(graph_file)), file_count};
    for (size_t i = 0; i < file_count; i++) {
        all->files[i] = (graph_file){all, .path = files[i].path};
        read_file(in, files[i], &all->files[i]);
    }
    return all;
}
