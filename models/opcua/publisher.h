/* Cyclic UADP publishing over UDP: a node sends a data set's newest fields to one subscriber, at
 * every scan or at a fixed interval of its clock. Nothing is acknowledged or repeated. */
#pragma once

#include "models/runtime/plc.h"

/* Hands each datagram that a host receives to the subscriber of its writer group. */
typedef struct pubsub_router pubsub_router;

pubsub_router *pubsub_router_create(sim *run, uint32_t host_count);

typedef struct {
    uint32_t from_host, to_host;
    plc *host;
    /* 0 for every scan. */
    int64_t interval_ns;
    size_t fields_bytes;
    /* Brings the fields up to date before each sending; they start as zeros. May be NULL. */
    void (*refresh)(void *context, uint8_t *fields);
    /* At the subscriber, with `fields_bytes` of them. */
    void (*received)(void *context, const uint8_t *fields);
    void *context;
    sim_traffic_class traffic_class;
    /* It sends only while this is true, from the first scan that finds it so. NULL for always. */
    const bool *is_on;
} publisher_config;

/* It starts in the node's first scan, and again after a restart. Returns the fields, which the
 * caller may change. */
uint8_t *publisher_start(pubsub_router *router, const publisher_config *config);
