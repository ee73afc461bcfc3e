/* The checks of `round_trip` and `reference`. They keep the model from adding to a measured round
 * trip what the measurement already holds. */
#include "experiments/scenario/sections/section.h"
#include "sim_core/base/words.h"

#include <string.h>

/* The network's own time counts as small below this share of the median round trip. */
#define SMALL_SHARE 0.02
/* A call and its response over the two links of a star. */
enum { LINK_PASSES = 4, FRAME_BITS = 200 * 8 };

static void warn_of_network(reader *in, const setting *round_trip, point_view *point) {
    const setting *network = setting_top(setting_entry(round_trip), "network");
    const key_value *value = setting_value(round_trip, point);
    double network_ns =
        LINK_PASSES *
        (sim_delay_exceeded_ns(&setting_get(network, "delay", point)->as.delay, 0.01) +
         FRAME_BITS * (double)SIM_S / setting_get(network, "rate", point)->as.real);
    if (network_ns > SMALL_SHARE * sim_delay_exceeded_ns(&value->as.delay, 0.5) ||
        setting_get(network, "loss", point)->as.real > 0 ||
        words_match(setting_get(network, "topology", point)->spelling->text, "wifi")) {
        reader_warn(in, value->spelling->at, round_trip->path,
                    "the network's delay and loss come on top; if the measurement holds them "
                    "already, they count twice");
    }
}

static void warn_of_load(reader *in, const setting *round_trip, int64_t node, point_view *point) {
    const setting *entry = &setting_top(round_trip, "nodes")->children[node];
    for (size_t i = 0; i < entry->referrer_count; i++) {
        if (strcmp(entry->referrers[i]->key->path, "load.*.to") != 0) {
            continue;
        }
        const setting *load = entry->referrers[i]->parent;
        const load_kind *kind = load_kind_of(load, point);
        const key_value *to = setting_get(load, "to", point);
        if (value_is_given(to) && to->as.integer == node && kind->uses_server) {
            reader_warn(
                in, load->at, load->path,
                !kind->calls_provider
                    ? "comes on top of %s; if it ran during the measurement, it counts twice"
                    : "does not hold up %s, which replaces the method; measure under it",
                round_trip->path);
        }
    }
}

void check_round_trip(reader *in, point_view *point, void *connection) {
    const setting *reference = setting_at(connection, "reference");
    const key_value *value = setting_value(reference, point);
    if (value_is_given(value) && value->as.delay.kind != SIM_EMPIRICAL) {
        reader_fail(in, value->spelling->at, reference->path,
                    "expected measurements: a capture, a CSV file or {empirical: [TIME, ...]}");
    }
    const setting *round_trip = setting_at(connection, "round_trip");
    value = setting_value(round_trip, point);
    if (!value_is_given(value)) {
        return;
    }
    if (delay_is_zero(&value->as.delay)) {
        reader_fail(in, value->spelling->at, round_trip->path,
                    "must be above 0; leave it out to model the server");
    }
    if (!kinds_entry_takes(round_trip, point)) {
        reader_warn(in, value->spelling->at, round_trip->path, "has no effect %s",
                    kinds_unless(in, round_trip));
        return;
    }
    warn_of_network(in, round_trip, point);
    const key_value *provider = setting_get(connection, "provider", point);
    if (!value_is_given(provider)) {
        reader_fail(in, value->spelling->at, round_trip->path,
                    "needs a connection with a provider of its own");
    }
    warn_of_load(in, round_trip, provider->as.integer, point);
    const setting *node = &setting_top(connection, "nodes")->children[provider->as.integer];
    for (const char *const *key = WORDS("server.stack_delay", "server.method_scans"); *key != NULL;
         key++) {
        const setting *replaced = setting_at(node, *key);
        if (replaced->change_count > 0) {
            reader_warn(in, replaced->changes[0].axis->at, replaced->path,
                        "is swept, but has no effect on %s, which replaces it", round_trip->path);
        }
    }
}
