/* The PubSub mapper, at both ends of a connection. Each end publishes its newest SPDU, all zero
 * before the first. The provider answers a request in the first scan that sees it. There is
 * nothing to connect, so the consumer is enabled from its first scan. */
#ifndef MODELS_PUBSUB_MAPPER_H
#define MODELS_PUBSUB_MAPPER_H

#include "pubsub/publisher.h"
#include "safety/consumer_end.h"
#include "safety/provider_end.h"

enum { PUBLISHERS_PER_CONNECTION = 2 };

typedef struct {
    safety_connection *connection;
    consumer_end *consumer;
    /* The one that the consumer reaches. */
    provider_end *provider;
    plc *consumer_host, *provider_host;
} pubsub_ends;

typedef struct pubsub_mapper pubsub_mapper;

pubsub_mapper *pubsub_mapper_create(pubsub_router *router, const pubsub_ends *ends);

/* Fills in `calls_unanswered`. */
void pubsub_mapper_measure(const pubsub_mapper *self, connection_measurements *figures);

#endif
