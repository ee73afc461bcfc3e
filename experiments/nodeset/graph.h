/* The nodes and references of several NodeSets, free of how each file spells them: aliases and
 * namespace indices are resolved, and a reference is known from both its ends.
 *
 * Cloned machines share namespaces and NodeIds, so a NodeId means the node in its own file if there
 * is one, and only otherwise that of another file. */
#pragma once

#include "experiments/nodeset/instance.h"
#include "experiments/nodeset/nodeset.h"

/* Both are NULL for none. `key` is such as "i=5" or "s=Saw". */
typedef struct {
    const char *uri, *key;
} graph_id;

/* A field of a structure, or an argument of a method. */
typedef struct {
    const char *name;
    graph_id type;
    bool is_array, is_optional;
    /* Of an array; 0 if that is open. */
    uint32_t length;
} graph_member;

typedef struct graph_file graph_file;
typedef struct graph graph;

typedef struct {
    graph_id from, type, to;
    bool is_forward;
} graph_reference;

typedef struct {
    graph_id id, data_type;
    const graph_file *file;
    /* "UAObject" and so on; and the BrowseName without its namespace. */
    const char *element, *name;
    /* The BrowseName is in the Safety namespace. */
    bool has_standard_name;
    position at;
    /* The text of a scalar value; NULL without one. */
    const char *value;
    graph_member *members;
    size_t member_count;
    /* Those that start at it, in either direction. */
    const graph_reference *references;
    size_t reference_count;
} graph_node;

struct graph_file {
    const graph *all;
    const char *path;
    /* From our extension; the name is NULL without it. */
    nodeset_device device;
    /* In the file's order, and by NodeId. */
    graph_node *nodes;
    graph_node **sorted;
    size_t node_count;
    /* If it has no reference to SafetyACSet, it is a library of types. */
    bool names_ac_set;
};

struct graph {
    graph_file *files;
    size_t file_count;
};

/* Chains of supertypes are followed this far, which also ends a cycle. */
enum { GRAPH_MAX_DEPTH = 32 };

const graph *graph_read(reader *in, const nodeset_file *files, size_t file_count);

int graph_compare_ids(graph_id a, graph_id b);

/* The number of a numeric NodeId in that namespace; otherwise 0. */
uint32_t graph_number(graph_id id, const char *uri);

/* NULL if no file has it. `near` is the node that mentions it. */
const graph_node *graph_find(const graph_node *near, graph_id id);

/* The other end of its first reference of that core type, or none. */
graph_id graph_follow(const graph_node *node, unsigned type, bool is_forward);

/* The node that `reference` leads down to from `parent`, or NULL if it leads elsewhere. */
const graph_node *graph_member_at(const graph_node *parent, const graph_reference *reference);

/* NULL if there is none of that name, or `parent` is NULL. Of several, the standard's. */
const graph_node *graph_child(const graph_node *parent, const char *name);

/* The first of `type` and its supertypes that lies in the core or the Safety namespace; none if
 * the files do not lead that far. */
graph_id graph_standard_type(const graph_node *near, graph_id type);
