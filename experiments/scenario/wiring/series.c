#include "experiments/scenario/wiring/series.h"

#include "experiments/scenario/wiring/feeds.h"

#include <string.h>

static const connection_list *list_feeders(const feed_graph *g) {
    connection_list *lists = reader_alloc(g->in, g->numbers.count, sizeof *lists);
    uint32_t **indices = reader_alloc(g->in, g->numbers.count, sizeof(uint32_t *));
    for (size_t i = 0; i < g->count; i++) {
        const feed *one = &g->feeds[i];
        connection_list *list = &lists[one->to];
        if (!one->is_dropped) {
            indices[one->to] = reader_grow(g->in, indices[one->to], list->count, sizeof(uint32_t));
            indices[one->to][list->count++] = one->from;
            list->indices = indices[one->to];
        }
    }
    return lists;
}

typedef struct {
    const feed_graph *graph;
    /* The function whose hops the chains keep to, or NULL to follow every feed. */
    const setting *function;
    /* For each connection: its hop in that function, counted from 1; or 0. */
    uint32_t *hops;
    uint32_t *path;
    size_t step_count;
    chain_config *chains;
    uint32_t chain_count;
} chain_search;

static void count_steps(chain_search *s, size_t count) {
    s->step_count += count;
    if (s->step_count > FEEDS_MAX || s->chain_count == KEYS_MAX_ENTRIES) {
        const setting *demand = setting_at(s->graph->legs[s->path[0]].entry, "demand");
        reader_fail(s->graph->in, demand->at, demand->path,
                    "there are too many paths to time demands along; give fewer of the connections "
                    "in series a demand");
    }
}

static void add_chain(chain_search *s, uint32_t length) {
    const feed_graph *g = s->graph;
    count_steps(s, length);
    uint32_t *path =
        memcpy(reader_alloc(g->in, length, sizeof *path), s->path, length * sizeof *path);
    const char *name =
        s->function != NULL
            ? s->function->name
            : reader_format(g->in, "%s", consumers_name(g->legs[path[length - 1]], g->point).text);
    s->chains = reader_grow(g->in, s->chains, s->chain_count, sizeof *s->chains);
    s->chains[s->chain_count++] = (chain_config){name, {path, length}};
}

/* Goes on from the path's `length` connections to every end. `is_new` says that the path is to have
 * a chain: it is a function's, or else has a feed that no function implies. */
static void follow(chain_search *s, uint32_t length, bool is_new) {
    const feed_graph *g = s->graph;
    uint32_t last = s->path[length - 1];
    bool is_end = true;
    count_steps(s, 1);
    for (size_t i = g->starts[last]; i < g->starts[last + 1]; i++) {
        const feed *one = &g->feeds[i];
        if (!one->is_dropped && (s->function == NULL || s->hops[one->to] == s->hops[last] + 1)) {
            is_end = false;
            s->path[length] = one->to;
            follow(s, length + 1, is_new || s->function != NULL || one->implied == NULL);
        }
    }
    if (is_end && is_new) {
        add_chain(s, length);
    }
}

static void start_at(chain_search *s, uint32_t connection) {
    const feed_graph *g = s->graph;
    if (g->starts[connection] != g->starts[connection + 1] &&
        value_is_given(setting_get(g->legs[connection].entry, "demand.every", g->point))) {
        s->path[0] = connection;
        follow(s, 1, false);
    }
}

static void follow_function(chain_search *s, const setting *function) {
    const feed_graph *g = s->graph;
    const setting *reference = setting_at(function, "connections");
    const tree *hops = setting_value(reference, g->point)->spelling;
    uint32_t *members = NULL;
    size_t count = 0;
    for (uint32_t h = 0; h < hops->count; h++) {
        connection_group hop =
            consumers_find_group(g->in, reference, hops->items[h].value, g->point);
        for (size_t i = 0; i < hop.count; i++) {
            members = reader_grow(g->in, members, count, sizeof *members);
            members[count] = consumers_index(&g->numbers, hop.legs[i]);
            s->hops[members[count++]] = h + 1;
        }
    }
    s->function = function;
    for (size_t i = 0; i < count; i++) {
        start_at(s, members[i]);
    }
    s->function = NULL;
    for (size_t i = 0; i < count; i++) {
        s->hops[members[i]] = 0;
    }
}

static bool has_feed_outside_functions(const feed_graph *g) {
    for (size_t i = 0; i < g->count; i++) {
        if (g->feeds[i].implied == NULL) {
            return true;
        }
    }
    return false;
}

series series_find(reader *in, const setting *root, point_view *point) {
    feed_graph graph = feeds_find(in, root, point);
    uint32_t count = graph.numbers.count;
    chain_search search = {&graph, .hops = reader_alloc(in, count, sizeof(uint32_t)),
                           .path = reader_alloc(in, count, sizeof(uint32_t))};
    const setting *functions = setting_at(root, "functions");
    for (size_t i = 0; i < functions->child_count; i++) {
        follow_function(&search, &functions->children[i]);
    }
    if (has_feed_outside_functions(&graph)) {
        for (uint32_t i = 0; i < count; i++) {
            start_at(&search, i);
        }
    }
    return (series){list_feeders(&graph), search.chains, search.chain_count};
}
