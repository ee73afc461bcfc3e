/* The PubSub mapper, at both ends of a connection. Each end publishes its newest SPDU, all zero
 * before the first. The provider answers a request in the first scan that sees it. There is
 * nothing to connect, so the consumer is enabled from its first scan.
 *
 * A mobile consumer publishes to a partner for as long as it is with it. The partner publishes back
 * from the first request on, and has only one response for all who are with it. */
#ifndef MODELS_MAPPERS_PUBSUB_MAPPER_H
#define MODELS_MAPPERS_PUBSUB_MAPPER_H

#include "models/mappers/pubsub/publisher.h"
#include "models/safety/consumer_end.h"
#include "models/safety/provider_end.h"

enum { PUBLISHERS_PER_LEG = 2 };

typedef struct pubsub_mapper pubsub_mapper;

pubsub_mapper *pubsub_mapper_create(safety_connection *connection, consumer_end *consumer);

/* For each provider that the consumer may reach. Does nothing if it has that one already. */
void pubsub_mapper_add_leg(pubsub_mapper *self, pubsub_router *router, provider_end *provider);

/* Fills in `calls_unanswered`. */
void pubsub_mapper_measure(const pubsub_mapper *self, connection_measurements *figures);

#endif
