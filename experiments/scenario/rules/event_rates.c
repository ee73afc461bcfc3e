#include "experiments/scenario/rules/event_rates.h"

#include "experiments/scenario/rules/checks.h"
#include "experiments/scenario/rules/kinds.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define MOST_EVENTS_PER_S 1e9
#define MOST_EVENTS 1e13
#define MOST_OVERLOAD 100.0
/* Preamble and gap, and with them the shortest frame. */
enum { FRAMING_BYTES = 20, SHORTEST_FRAME_BYTES = 84 };

typedef struct {
    reader *in;
    setting *root;
    /* Without a point, each key has its worst value in the sweep. */
    point_view *point;
    /* The worst values by their paths, which the copies of a cell share. */
    tree *worst;
    /* `steered` is moved to the point of the sweep that has those values. */
    const sweep *points;
    point_view *steered;
} survey;

static bool is_set(const key_value *value) {
    return value_is_given(value) && !value->is_word;
}

static double per_second(const setting *key, const key_value *value) {
    if (!is_set(value)) {
        return 0;
    }
    if (key->key->type == KEY_TIME) {
        return (double)SIM_S / (double)value->as.integer;
    }
    if (key->key->type != KEY_RANDOM_TIME) {
        return value->as.real;
    }
    const sim_delay *delay = &value->as.delay;

    /* A quarter of the waits are longer than this. */
    return delay_is_zero(delay) ? 0 : (double)SIM_S / fmax(1, sim_delay_exceeded_ns(delay, 0.25));
}

static double amount(const setting *key, const key_value *value) {
    if (!is_set(value)) {
        return 0;
    }
    bool is_number = key->key->type == KEY_COUNT || key->key->type == KEY_TIME;
    return is_number ? (double)value->as.integer : (double)tree_length(value->spelling);
}

static double measure_key(const survey *self, const setting *key, sweep_measure *by) {
    if (self->point != NULL || key->variant_count == 0) {
        return by(key, setting_value(key, self->point));
    }
    const tree *known = tree_get(self->worst, key->path);
    if (known != NULL) {
        return known->number;
    }
    tree *worst = tree_scalar(self->in, "", key->at);
    for (size_t i = 0; i < key->variant_count; i++) {
        worst->number = fmax(worst->number, by(key, &key->variants[i]));
    }
    sweep_steer(self->points, key, by, self->steered);
    /* A list of names may be longer in another copy. */
    if (key->key->type < KEY_NODE) {
        tree_append(self->in, self->worst, (tree_item){key->path, key->at, worst});
    }
    return worst->number;
}

static double wire_bits_per_event(const setting *load, point_view *point) {
    bool is_traffic = value_is_bit_rate(setting_get(load, "rate", point));
    return 8.0 * (is_traffic
                      ? (double)setting_get(load, "frame_bytes", point)->as.integer + FRAMING_BYTES
                      : SHORTEST_FRAME_BYTES);
}

/* For a rate in bit/s. Without a point, the frames are the shortest. */
static double load_per_second(const setting *key, const key_value *value) {
    (void)key;
    return value->as.real / (value_is_bit_rate(value) ? 8 * SHORTEST_FRAME_BYTES : 1);
}

static double events_per_s(const survey *self, const setting *entry, const setting *key) {
    bool is_load = key->key->type == KEY_LOAD_RATE;
    double rate = measure_key(self, key, is_load ? load_per_second : per_second);
    if (is_load && self->point != NULL) {
        rate *= 8 * SHORTEST_FRAME_BYTES / wire_bits_per_event(entry, self->point);
    }
    if (rate != 0 && key->key->events_times != NULL) {
        return rate * measure_key(self, setting_at(entry, key->key->events_times), amount);
    }
    /* A scan serves all that its node takes part in. */
    return strcmp(key->name, "scan") == 0 ? rate * (double)(1 + entry->referrer_count) : rate;
}

typedef struct {
    double per_s, in_run;
    /* The key that adds most. */
    const setting *busiest;
    double most_per_s;
} events;

static void add_events(events *total, const setting *key, double per_s, double copies) {
    total->per_s += copies * per_s;
    total->busiest = per_s > total->most_per_s ? key : total->busiest;
    total->most_per_s = fmax(total->most_per_s, per_s);
}

/* Before a cell is written out, a shared node does not know that every copy names it. */
static void add_shared_scans(const survey *self, const setting *cell, const setting *key,
                             double copies, events *total) {
    for (size_t i = 0; i < key->child_count; i++) {
        add_shared_scans(self, cell, &key->children[i], copies, total);
    }
    const tree *name = key->base.spelling;
    if ((key->key->type != KEY_NODE && key->key->type != KEY_NODES) || key->variant_count != 0 ||
        name == NULL || tree_find(setting_at(cell, "nodes")->written, name->text) != NULL) {
        return;
    }
    const setting *node = setting_child(setting_at(self->root, "nodes"), name->text);
    if (node != NULL) {
        const setting *scan = setting_at(node, "scan");
        add_events(total, scan, copies * measure_key(self, scan, per_second), 1);
    }
}

static void add_events_of_row(const survey *self, const scenario_key *row, events *total) {
    const char *star = strstr(row->path, ".*.");
    char section[KEYS_MAX_NAME_BYTES];
    snprintf(section, sizeof section, "%.*s", star != NULL ? (int)(star - row->path) : 0,
             row->path);
    entry_walk walk = {.shared = setting_section(self->root, section)};
    while (settings_next_owner(&walk, self->point != NULL ? self->point : self->steered)) {
        double copies =
            walk.cell != NULL ? measure_key(self, setting_at(walk.cell, "count"), amount) : 1;
        for (size_t i = 0; i < setting_scope_count(walk.section); i++) {
            const setting *entry = setting_scope(walk.section, i);
            const setting *key = setting_at(entry, star != NULL ? star + strlen(".*.") : row->path);
            add_events(total, key, events_per_s(self, entry, key), copies);
        }
    }
}

static events count_events(const survey *self) {
    events total = {0};
    const setting *cells = setting_at(self->root, "cells");
    for (size_t c = 0; c < cells->child_count; c++) {
        const setting *cell = &cells->children[c];
        add_shared_scans(self, cell, cell, measure_key(self, setting_at(cell, "count"), amount),
                         &total);
    }
    for (const scenario_key *row = scenario_keys; row != NULL; row = key_next(row)) {
        if (row->makes_events) {
            add_events_of_row(self, row, &total);
        }
    }
    total.in_run =
        total.per_s * measure_key(self, setting_at(self->root, "duration"), amount) / SIM_S;
    return total;
}

static bool are_too_many(events total) {
    return total.busiest != NULL && (total.per_s > MOST_EVENTS_PER_S || total.in_run > MOST_EVENTS);
}

static void check_events(reader *in, point_view *point, void *root) {
    events total = count_events(&(survey){in, root, .point = point});
    if (!are_too_many(total)) {
        return;
    }
    const key_value *cause = setting_value(total.busiest, point);
    const char *or_more = setting_at(root, "cells")->child_count != 0 ? " or more" : "";
    if (total.per_s > MOST_EVENTS_PER_S) {
        reader_fail(
            in, setting_is_stated(total.busiest) ? cause->spelling->at : total.busiest->at,
            total.busiest->path,
            "with %s, a run has %.2g events in each simulated second%s, and the limit is %g",
            setting_label(in, "", cause->spelling).value, total.per_s, or_more, MOST_EVENTS_PER_S);
    }
    const tree *duration = setting_get(root, "duration", point)->spelling;
    reader_fail(in, duration->at, "duration",
                "a run of %s has %.2g events%s, and the limit is %g; %s adds most, with %s",
                duration->text, total.in_run, or_more, MOST_EVENTS, total.busiest->path,
                setting_label(in, "", cause->spelling).value);
}

static void check_load_rate(reader *in, point_view *point, void *load) {
    const key_value *kind = setting_get(load, "kind", point);
    const setting *rate = setting_at(load, "rate");
    const key_value *value = setting_value(rate, point);
    bool needs_bit_rate = load_kind_of(load, point)->frames_hz != NULL;
    if (value_is_bit_rate(value) != needs_bit_rate) {
        reader_fail(in, check_blame(value, kind), rate->path, "%s needs %s, not %s",
                    kind->spelling->text,
                    needs_bit_rate ? "a bit rate such as 70Mbps" : "a rate such as 10Hz",
                    value->spelling->text);
    }
}

static bool is_far_past(const key_value *link_rate, double offered_bps) {
    return !value_is_given(link_rate) || offered_bps > MOST_OVERLOAD * link_rate->as.real;
}

static void check_overload(reader *in, point_view *point, void *load) {
    const setting *key = setting_at(load, "rate");
    const key_value *rate = setting_value(key, point);
    const key_value *clients = setting_get(load, "clients", point);
    double offered_bps =
        8 * SHORTEST_FRAME_BYTES * load_per_second(key, rate) * (double)clients->as.integer;
    if (!is_far_past(setting_value(setting_top(load, "network.rate"), point), offered_bps)) {
        return;
    }
    entry_walk links = {.shared = setting_top(load, "network.links")};
    while (settings_next_owner(&links, &(point_view){0})) {
        for (size_t i = 0; i < links.section->child_count; i++) {
            if (!is_far_past(setting_get(&links.section->children[i], "rate", point),
                             offered_bps)) {
                return;
            }
        }
    }
    reader_fail(in, rate->spelling->at, key->path,
                "%s from %s client(s) is more than %g times what the fastest link carries",
                rate->spelling->text, clients->spelling->text, MOST_OVERLOAD);
}

/* False if the worst values pass together, so that no point needs a look of its own. */
static bool check_busiest(reader *in, setting *root, const sweep *points) {
    point_view busiest = {.index = points->first_point};
    survey worst = {in, root, NULL, tree_create(in, TREE_MAP, root->at), points, &busiest};
    if (!are_too_many(count_events(&worst))) {
        return false;
    }
    check_events(in, &busiest, root);
    return true;
}

void event_rates_check_written(reader *in, setting *root, const sweep *points) {
    entry_walk loads = {.shared = setting_at(root, "load")};
    while (settings_next_owner(&loads, &(point_view){0})) {
        for (size_t i = 0; i < loads.section->child_count; i++) {
            sweep_check(in, points, check_load_rate, &loads.section->children[i]);
            sweep_check(in, points, check_overload, &loads.section->children[i]);
        }
    }
    if (setting_at(root, "cells")->child_count != 0) {
        check_busiest(in, root, points);
    }
}

void event_rates_check(reader *in, const layout *plant) {
    if (check_busiest(in, plant->root, &plant->points)) {
        sweep_check(in, &plant->points, check_events, plant->root);
    }
}
