/* The descriptor of a `kind` under `faults:`. */
#pragma once

#include "models/kinds/kind.h"
#include "models/runtime/plant_config.h"

struct spdu_strike;

/* What applies a fault, and so which list of the configuration holds it. */
typedef enum {
    /* models/faults/injector.h, to single SPDUs. It is one of the plant's `faults`. */
    FAULT_BY_INJECTOR,
    /* The engine, to a link. It is one of the topology's `outages`. */
    FAULT_BY_NETWORK,
    /* models/disturbances/disturbance.h, at its times. It is one of the plant's `disturbances`. */
    FAULT_BY_DISTURBANCE,
} fault_mechanism;

typedef enum {
    /* To the safety layer, changed or not. */
    SPDU_HANDED,
    SPDU_LOST,
    /* It and all that follow wait until the injector holds no more. */
    SPDU_HELD,
} spdu_fate;

enum { FAULT_MOST_REPLAYS_BACK = 2 };

/* Its keys include the one of "connection", "link" and "node" that says where it strikes. */
struct fault_kind {
    kind_info info;
    fault_mechanism mechanism;
    /* The scenario must give `lasts`. */
    bool needs_length;

    /* For FAULT_BY_INJECTOR. */
    spdu_fate fate;
    /* The SPDU is replaced by the one that came so many before it; 0 for none. */
    uint32_t replays_back;
    /* Changes the SPDU's bytes, and returns false if it has changed none. May be NULL. */
    bool (*forge)(const struct spdu_strike *strike);
    /* It flips bits of the configuration's `field`. */
    bool flips_field;
    /* NULL if it can strike requests too; otherwise why it cannot. */
    const char *why_not_on_requests;

    /* For FAULT_BY_DISTURBANCE. `prepare` is called at set-up, and may be NULL. */
    void (*prepare)(plant_assembly *plant, const fault_config *config);
    void (*disturb)(plant_assembly *plant, const fault_config *config, int64_t until_ns);
    /* It delays only what passes through the node's server. */
    bool stalls_only_server;
    /* It stretches the node's cycle by its length. */
    bool delays_scans;
    /* The node loses its state, and the phase of its scans. */
    bool restarts_node;
};
