/* Values that are names or lists. */
#include "experiments/input/key_path.h"
#include "experiments/scenario/values/readers.h"
#include "sim_core/base/words.h"

#include <string.h>

/* As in cell.first.connection/cell.first.node. */
enum { MAX_REFERENCE_BYTES = 5 * KEYS_MAX_NAME_BYTES };

const char *const value_traffic_classes[] = {"best_effort", "safety", NULL};

name_kind value_name_kind(const scenario_key *key) {
    static const name_kind kinds[] = {
        [KEY_NODE] = {"node", {"nodes"}},
        [KEY_NODES] = {"node", {"nodes"}},
        [KEY_CONNECTION] = {"connection", {"connections"}},
        [KEY_CONNECTIONS] = {"connection", {"connections"}},
        [KEY_HOPS] = {"connection", {"connections"}},
        [KEY_LINK_ENDS] = {"node or switch", {"nodes", "network.switches"}},
        [KEY_LINK] = {"node or switch", {"nodes", "network.switches", "network.links"}},
        [KEY_VISITS] = {"partner", {"partners"}},
    };
    return key->type == KEY_ENTRY ? (name_kind){key->noun, {key->entries[0]}} : kinds[key->type];
}

key_value value_read_name(const value_request *r, const tree *written) {
    const char *kind = value_name_kind(r->key).noun;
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
        reader_fail(r->in, written->at, r->path, "the list names no %s",
                    value_name_kind(r->key).noun);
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
        tree_add(r->in, hops, NULL, value_read_names(r, tree_element(written, i)).spelling);
    }
    return (key_value){.spelling = hops};
}

/* Reads the item's key that `row` describes, and adds it to `spelling`. */
static key_value read_member(const value_request *r, const scenario_key *row, const tree *item,
                             tree *spelling) {
    return value_read_into(r->in, row, *tree_find(item, row->path),
                           path_join(r->in, r->path, row->path), spelling);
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
    const char *path = path_join(r->in, r->path, row.path);
    tree *classes = tree_create(r->in, TREE_LIST, written->at);
    for (size_t i = 0; i < tree_length(written); i++) {
        tree_item item = {.value = tree_element(written, i)};
        gate->is_open[value_read_into(r->in, &row, item, path, classes).as.integer] = true;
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
        tree_add(r->in, spelling, "open", read_open_gates(r, tree_get(item, "open"), &gates[i]));
        tree_append(r->in, list, (tree_item){.value = spelling});
    }
    return (key_value){list, .as.gates = gates};
}

static const char visit_form[] = "{partner: NAME, at: TIME, lasts: TIME}";

static const tree *read_visit(const value_request *r, const tree *item, visit_config *visit) {
    static const scenario_key at = {"at", KEY_TIME, "0s", "50y", .help = NULL};
    static const scenario_key lasts = {"lasts", KEY_TIME, "1us", "50y", .help = NULL};
    tree_expect(r->in, item, TREE_MAP, r->path, visit_form);
    tree_expect_known_keys(r->in, item, WORDS("partner", "at", "lasts", "reaches"), r->path);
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
