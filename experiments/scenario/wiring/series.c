#include "experiments/scenario/wiring/series.h"

#include "experiments/scenario/wiring/consumers.h"
#include "sim_core/base/sorting.h"

#include <stdlib.h>

/* Bounds the work where many connections meet on one node. */
enum { FEEDS_MAX = 2000000 };

typedef struct {
    uint32_t from, to;
    /* The `fed_by` that states it and the `connections` that imply it; either may be NULL. */
    const setting *stated, *implied;
    /* It would close a loop, and does not count. */
    bool is_dropped;
} feed;

/* Which connection passes its value on to which, as a graph without loops. */
typedef struct {
    reader *in;
    point_view *point;
    connection_numbers numbers;
    /* In the order of `from`. Connection i's are those from starts[i] up to starts[i + 1]. */
    feed *feeds;
    size_t count;
    size_t *starts;
} feed_graph;

static uint32_t consumer_node(const feed_graph *g, connection_leg leg) {
    return consumers_of(leg.entry, g->point)->as.nodes[leg.place];
}

static void add_feed(feed_graph *g, feed one) {
    if (g->count == FEEDS_MAX) {
        const setting *cause = one.stated != NULL ? one.stated : one.implied;
        reader_fail(g->in, cause->at, cause->path,
                    "connections feed each other in more than %d ways", FEEDS_MAX);
    }
    g->feeds = reader_grow(g->in, g->feeds, g->count, sizeof one);
    g->feeds[g->count++] = one;
}

static void add_stated(feed_graph *g, uint32_t to) {
    const setting *entry = g->numbers.legs[to].entry;
    const setting *reference = setting_at(entry, "fed_by");
    const tree *names = setting_value(reference, g->point)->spelling;
    for (size_t n = 0; names != NULL && n < tree_length(names); n++) {
        const tree *name = tree_element(names, n);
        const key_value *provider = setting_get(entry, "provider", g->point);
        connection_group group = consumers_find_group(g->in, reference, name, g->point);
        size_t before = g->count;
        for (size_t i = 0; i < group.count; i++) {
            if (consumer_node(g, group.legs[i]) == provider->as.integer) {
                add_feed(g, (feed){consumers_index(&g->numbers, group.legs[i]), to,
                                   .stated = reference});
            }
        }
        if (g->count == before) {
            reader_fail(g->in, name->at, reference->path,
                        "\"%s\" has no consumer on \"%s\", where this provider is", name->text,
                        provider->spelling->text);
        }
    }
}

typedef struct {
    uint32_t node, connection;
} arrival;

static int compare_arrivals(const void *left, const void *right) {
    const arrival *a = left;
    const arrival *b = right;
    return SORT_ORDER(a->node, b->node);
}

/* Joins each connection of `after` to those of `before` that end where it starts. False if none do.
 */
static bool join_hops(feed_graph *g, const setting *reference, connection_group before,
                      connection_group after) {
    arrival *arrivals = reader_alloc(g->in, before.count, sizeof *arrivals);
    for (size_t i = 0; i < before.count; i++) {
        arrivals[i] = (arrival){consumer_node(g, before.legs[i]),
                                consumers_index(&g->numbers, before.legs[i])};
    }
    qsort(arrivals, before.count, sizeof *arrivals, compare_arrivals);
    size_t count = g->count;
    for (const connection_leg *leg = after.legs; leg < after.legs + after.count; leg++) {
        const key_value *provider = setting_get(leg->entry, "provider", g->point);
        arrival start = {.node = value_is_given(provider) ? (uint32_t)provider->as.integer
                                                          : UINT32_MAX};
        const arrival *met =
            bsearch(&start, arrivals, before.count, sizeof start, compare_arrivals);
        while (met != NULL && met > arrivals && met[-1].node == start.node) {
            met--;
        }
        for (; met != NULL && met < arrivals + before.count && met->node == start.node; met++) {
            add_feed(g, (feed){met->connection, consumers_index(&g->numbers, *leg),
                               .implied = reference});
        }
    }
    return g->count != count;
}

static void add_implied(feed_graph *g, const setting *function) {
    const setting *reference = setting_at(function, "connections");
    const tree *hops = setting_value(reference, g->point)->spelling;
    connection_group before = {0};
    for (size_t h = 0; h < hops->count; h++) {
        const tree *hop = hops->items[h].value;
        connection_group after = consumers_find_group(g->in, reference, hop, g->point);
        if (h != 0 && !join_hops(g, reference, before, after) &&
            setting_is_stated(setting_at(function, "response_time"))) {
            reader_warn(g->in, hop->at, reference->path,
                        "this one's provider is not where the one before it ends, so no demand is "
                        "timed from end to end");
        }
        before = after;
    }
}

static int compare_feeds(const void *left, const void *right) {
    const feed *a = left;
    const feed *b = right;
    return a->from != b->from ? SORT_ORDER(a->from, b->from) : SORT_ORDER(a->to, b->to);
}

/* Leaves one of those that join the same two connections. */
static void sort_feeds(feed_graph *g) {
    qsort(g->feeds, g->count, sizeof *g->feeds, compare_feeds);
    g->starts = reader_alloc(g->in, g->numbers.count + 1, sizeof *g->starts);
    size_t kept = 0;
    for (size_t i = 0; i < g->count; i++) {
        const feed *one = &g->feeds[i];
        if (kept == 0 || compare_feeds(&g->feeds[kept - 1], one) != 0) {
            g->feeds[kept++] = *one;
            g->starts[one->from + 1]++;
        }
        feed *last = &g->feeds[kept - 1];
        last->stated = last->stated != NULL ? last->stated : one->stated;
        last->implied = last->implied != NULL ? last->implied : one->implied;
    }
    g->count = kept;
    for (uint32_t i = 0; i < g->numbers.count; i++) {
        g->starts[i + 1] += g->starts[i];
    }
}

typedef struct {
    feed_graph *graph;
    /* For each connection: whether no loop can be reached from it, and the feed by which the path
     * that is being followed leaves it. */
    bool *is_clear;
    feed **leaving;
} loop_search;

/* A loop would hold its first 0 for good. Two functions that cross a pair of connections in
 * opposite orders ask for no such thing, so only a loop of `fed_by` alone is an error. */
static void break_loop(const loop_search *s, feed *closing) {
    const feed_graph *g = s->graph;
    feed *one = closing;
    while (one->stated != NULL) {
        one = s->leaving[one->to];
        if (one == closing) {
            reader_fail(g->in, one->stated->at, one->stated->path,
                        "\"%s\" would feed itself, by way of \"%s\"",
                        consumers_name(g->numbers.legs[one->to], g->point).text,
                        consumers_name(g->numbers.legs[one->from], g->point).text);
        }
    }
    one->is_dropped = true;
    reader_warn(g->in, one->implied->at, one->implied->path,
                "\"%s\" does not pass its value on to \"%s\", as that would close a loop; no "
                "demand is timed across the two",
                consumers_name(g->numbers.legs[one->from], g->point).text,
                consumers_name(g->numbers.legs[one->to], g->point).text);
}

/* False if it had to break a loop, after which the search starts again. */
static bool clear_of_loops(const loop_search *s, uint32_t from) {
    const feed_graph *g = s->graph;
    bool is_clear = true;
    for (size_t i = g->starts[from]; is_clear && i < g->starts[from + 1]; i++) {
        feed *one = &g->feeds[i];
        if (one->is_dropped || s->is_clear[one->to]) {
            continue;
        }
        s->leaving[from] = one;
        is_clear = s->leaving[one->to] == NULL;
        if (is_clear) {
            is_clear = clear_of_loops(s, one->to);
        } else {
            break_loop(s, one);
        }
    }
    s->leaving[from] = NULL;
    s->is_clear[from] = is_clear;
    return is_clear;
}

static feed_graph feeds_find(reader *in, const setting *root, point_view *point) {
    const setting *connections = setting_at(root, "connections");
    const setting *functions = setting_at(root, "functions");
    feed_graph g = {in, point, .numbers = consumers_number(in, connections, point)};
    g.feeds = reader_alloc(in, 0, sizeof *g.feeds);
    for (uint32_t i = 0; i < g.numbers.count; i++) {
        add_stated(&g, i);
    }
    for (size_t i = 0; i < functions->child_count; i++) {
        add_implied(&g, &functions->children[i]);
    }
    sort_feeds(&g);
    loop_search search = {&g, reader_alloc(in, g.numbers.count, sizeof(bool)),
                          reader_alloc(in, g.numbers.count, sizeof(feed *))};
    for (uint32_t i = 0; i < g.numbers.count;) {
        i += clear_of_loops(&search, i);
    }
    return g;
}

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
        const setting *demand = setting_at(s->graph->numbers.legs[s->path[0]].entry, "demand");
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
            : reader_format(g->in, "%s",
                            consumers_name(g->numbers.legs[path[length - 1]], g->point).text);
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
        value_is_given(setting_get(g->numbers.legs[connection].entry, "demand.every", g->point))) {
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
