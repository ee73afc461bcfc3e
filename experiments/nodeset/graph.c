#include "experiments/nodeset/graph.h"

#include <stdlib.h>
#include <string.h>

int graph_compare_ids(graph_id a, graph_id b) {
    int by_key = strcmp(a.key, b.key);
    return by_key != 0 ? by_key : strcmp(a.uri, b.uri);
}

uint32_t graph_number(graph_id id, const char *uri) {
    bool matches = id.key != NULL && id.key[0] == 'i' && strcmp(id.uri, uri) == 0;
    return matches ? (uint32_t)strtoul(id.key + 2, NULL, 10) : 0;
}

static int compare_with_node(const void *id, const void *node) {
    return graph_compare_ids(*(const graph_id *)id, (*(const graph_node *const *)node)->id);
}

static const graph_node *find_in(const graph_file *file, graph_id id) {
    const graph_node *const *found = bsearch(&id, (const void *)file->sorted, file->node_count,
                                             sizeof(const graph_node *), compare_with_node);
    return found != NULL ? *found : NULL;
}

const graph_node *graph_find(const graph_node *near, graph_id id) {
    if (id.key == NULL) {
        return NULL;
    }
    const graph *all = near->file->all;
    const graph_node *found = find_in(near->file, id);
    for (size_t i = 0; found == NULL && i < all->file_count; i++) {
        found = find_in(&all->files[i], id);
    }
    return found;
}

graph_id graph_follow(const graph_node *node, unsigned type, bool is_forward) {
    for (size_t i = 0; i < node->reference_count; i++) {
        const graph_reference *r = &node->references[i];
        if (r->is_forward == is_forward && graph_number(r->type, NODESET_CORE_URI) == type) {
            return r->to;
        }
    }
    return (graph_id){0};
}

graph_id graph_standard_type(const graph_node *near, graph_id type) {
    for (int depth = 0; type.key != NULL && depth < GRAPH_MAX_DEPTH; depth++) {
        if (strcmp(type.uri, NODESET_CORE_URI) == 0 || strcmp(type.uri, NODESET_SAFETY_URI) == 0) {
            return type;
        }
        near = graph_find(near, type);
        type = near != NULL ? graph_follow(near, CORE_HAS_SUBTYPE, false) : (graph_id){0};
    }
    return (graph_id){0};
}

const graph_node *graph_member_at(const graph_node *parent, const graph_reference *reference) {
    enum { HAS_ORDERED_COMPONENT = 49 };
    if (!reference->is_forward) {
        return NULL;
    }
    uint32_t type = graph_number(graph_standard_type(parent, reference->type), NODESET_CORE_URI);
    bool leads_down =
        type == CORE_HAS_COMPONENT || type == CORE_HAS_PROPERTY || type == HAS_ORDERED_COMPONENT;
    if (!leads_down) {
        return NULL;
    }
    /* Devices often share a namespace, so a member that one leaves out is not another's. */
    return strcmp(reference->to.uri, parent->id.uri) == 0 ? find_in(parent->file, reference->to)
                                                          : graph_find(parent, reference->to);
}

const graph_node *graph_child(const graph_node *parent, const char *name) {
    const graph_node *found = NULL;
    for (size_t i = 0; parent != NULL && i < parent->reference_count; i++) {
        const graph_node *child = graph_member_at(parent, &parent->references[i]);
        if (child != NULL && strcmp(child->name, name) == 0) {
            if (child->has_standard_name) {
                return child;
            }
            found = found != NULL ? found : child;
        }
    }
    return found;
}
