#include "experiments/scenario/values/value_lists.h"

#include "experiments/input/key_path.h"
#include "sim_core/base/words.h"

#include <string.h>

/* As in cell.first.connection/cell.first.node. */
enum { MAX_REFERENCE_BYTES = 5 * KEYS_MAX_NAME_BYTES };

const char *const value_traffic_classes[] = {"best_effort", "safety", NULL};

const char *value_named_kind(const scenario_key *key) {
    switch (key->type) {
    case KEY_CONNECTION:
    case KEY_CONNECTIONS:
    case KEY_HOPS:
        return "connection";
    case KEY_LINK_ENDS:
    case KEY_LINK:
        return "node or switch";
    case KEY_ENTRY:
        return key->noun;
    case KEY_VISITS:
        return "partner";
    default:
        return "node";
    }
}

key_value value_read_name(const value_request *r, const tree *written) {
    const char *kind = value_named_kind(r->key);
    if (written->kind != TREE_SCALAR) {
        tree_expect(r->in, written, TREE_SCALAR, r->path,
                    reader_format(r->in, "the name of a %s", kind));
    }
    if (strlen(written->text) > MAX_REFERENCE_BYTES) {
        reader_fail(r->in, written->at, r->path, "%s is too long to name a %s",
                    reader_quote(r->in, written->text), kind);
    }
    return (key_value){.spelling = written};
}

static void expect_items(const value_request *r, const tree *written) {
    if (tree_length(written) == 0) {
        reader_fail(r->in, written->at, r->path, "the list names no %s", value_named_kind(r->key));
    }
}

key_value value_read_names(const value_request *r, const tree *written) {
    expect_items(r, written);
    for (size_t i = 0; i < tree_length(written); i++) {
        value_read_name(r, tree_element(written, i));
    }
    return (key_value){.spelling = written};
}

key_value value_read_link(const value_request *r, const tree *written) {
    if (tree_length(written) != 2 && (r->key->type != KEY_LINK || written->kind != TREE_SCALAR)) {
        reader_fail(r->in, written->at, r->path,
                    "expected the two ends of a link, as in [saw, panel]");
    }
    return value_read_names(r, written);
}

key_value value_read_hops(const value_request *r, const tree *written) {
    expect_items(r, written);
    tree *hops = tree_create(r->in, TREE_LIST, written->at);
    for (size_t i = 0; i < tree_length(written); i++) {
        const tree *hop = value_read_names(r, tree_element(written, i)).spelling;
        tree_append(r->in, hops, (tree_item){.value = hop});
    }
    return (key_value){.spelling = hops};
}

/* Reads the item's key that `row` describes, and adds it to `spelling`. */
static key_value read_member(const value_request *r, const scenario_key *row, const tree *item,
                             tree *spelling) {
    const tree_item *member = tree_find(item, row->path);
    key_value value = value_read(&(value_request){r->in, row, path_join(r->in, r->path, row->path)},
                                 member->value);
    tree_append(r->in, spelling, (tree_item){row->path, member->key_at, value.spelling});
    return value;
}

static tree *start_list(const value_request *r, const tree *written, const char *form) {
    tree_expect(r->in, written, TREE_LIST, r->path, reader_format(r->in, "a list of %s", form));
    if (written->count == 0) {
        reader_fail(r->in, written->at, r->path, "expected at least one %s", form);
    }
    return tree_create(r->in, TREE_LIST, written->at);
}

static const tree *read_open_gates(const value_request *r, const tree *written,
                                   sim_gate_entry *gate) {
    static const scenario_key row = {"open", KEY_CHOICE, .choices = value_traffic_classes};
    value_request request = {r->in, &row, path_join(r->in, r->path, row.path)};
    tree *classes = tree_create(r->in, TREE_LIST, written->at);
    for (size_t i = 0; i < tree_length(written); i++) {
        key_value chosen = value_read(&request, tree_element(written, i));
        gate->is_open[chosen.as.integer] = true;
        tree_append(r->in, classes, (tree_item){.value = chosen.spelling});
    }
    return classes;
}

key_value value_read_gates(const value_request *r, const tree *written) {
    static const scenario_key lasts = {"lasts", KEY_TIME, "1ns", "1h", .help = NULL};
    const char *form = "{lasts: TIME, open: [CLASS, ...]}";
    tree *list = start_list(r, written, form);
    sim_gate_entry *gates = reader_alloc(r->in, written->count, sizeof *gates);
    for (size_t i = 0; i < written->count; i++) {
        const tree *item = written->items[i].value;
        tree_expect_keys(r->in, item, WORDS("lasts", "open"), r->path, form);
        tree *spelling = tree_create(r->in, TREE_MAP, item->at);
        gates[i].duration_ns = read_member(r, &lasts, item, spelling).as.integer;
        tree_append(
            r->in, spelling,
            (tree_item){"open", item->at, read_open_gates(r, tree_get(item, "open"), &gates[i])});
        tree_append(r->in, list, (tree_item){.value = spelling});
    }
    return (key_value){list, .as.gates = gates};
}

static const char visit_form[] = "{partner: NAME, at: TIME, lasts: TIME}";

static const tree *read_visit(const value_request *r, const tree *item, visit_config *visit) {
    static const scenario_key at = {"at", KEY_TIME, "0s", "50y", .help = NULL};
    static const scenario_key lasts = {"lasts", KEY_TIME, "1us", "50y", .help = NULL};
    tree_expect(r->in, item, TREE_MAP, r->path, visit_form);
    for (size_t i = 0; i < item->count; i++) {
        tree_expect_known_key(r->in, item->items[i].key, item->items[i].key_at,
                              WORDS("partner", "at", "lasts", "reaches"), r->path);
    }
    const tree_item *reaches = tree_find(item, "reaches");
    tree_expect_keys(r->in, item,
                     WORDS("partner", "at", "lasts", reaches != NULL ? "reaches" : NULL), r->path,
                     visit_form);
    tree *spelling =
        tree_pair(r->in, "partner", value_read_name(r, tree_get(item, "partner")).spelling);
    spelling->at = item->at;
    visit->at_ns = read_member(r, &at, item, spelling).as.integer;
    visit->lasts_ns = read_member(r, &lasts, item, spelling).as.integer;
    if (reaches != NULL) {
        value_read_name(r, reaches->value);
        tree_append(r->in, spelling, *reaches);
    }
    return spelling;
}

key_value value_read_visits(const value_request *r, const tree *written) {
    tree *list = start_list(r, written, visit_form);
    visit_config *visits = reader_alloc(r->in, written->count, sizeof *visits);
    for (size_t i = 0; i < written->count; i++) {
        const tree *item = written->items[i].value;
        tree_append(r->in, list, (tree_item){.value = read_visit(r, item, &visits[i])});
        if (i != 0 && visits[i].at_ns < visits[i - 1].at_ns + visits[i - 1].lasts_ns) {
            reader_fail(r->in, item->at, r->path,
                        "this visit begins before the one before it has ended");
        }
    }
    return (key_value){list, .as.visits = visits};
}
