#include "experiments/scenario/wiring/feeds.h"

#include <stdlib.h>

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
    const setting *entry = g->legs[to].entry;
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
    return (a->node > b->node) - (a->node < b->node);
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
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from)
                              : (a->to > b->to) - (a->to < b->to);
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
                        consumers_name(g->legs[one->to], g->point).text,
                        consumers_name(g->legs[one->from], g->point).text);
        }
    }
    one->is_dropped = true;
    reader_warn(g->in, one->implied->at, one->implied->path,
                "\"%s\" does not pass its value on to \"%s\", as that would close a loop; no "
                "demand is timed across the two",
                consumers_name(g->legs[one->from], g->point).text,
                consumers_name(g->legs[one->to], g->point).text);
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

feed_graph feeds_find(reader *in, const setting *root, point_view *point) {
    const setting *connections = setting_at(root, "connections");
    const setting *functions = setting_at(root, "functions");
    feed_graph g = {in, point, .numbers = consumers_number(in, connections, point)};
    g.feeds = reader_alloc(in, 0, sizeof *g.feeds);
    g.legs = reader_alloc(in, g.numbers.count, sizeof *g.legs);
    for (size_t i = 0; i < connections->child_count; i++) {
        connection_leg leg = {.entry = &connections->children[i]};
        for (; leg.place < consumers_count(consumers_of(leg.entry, point)); leg.place++) {
            g.legs[consumers_index(&g.numbers, leg)] = leg;
            add_stated(&g, consumers_index(&g.numbers, leg));
        }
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
