/* The consuming end of a connection: the real SafetyConsumer, run in each scan of its PLC.
 * Nothing else decides whether a response is good.
 * A mapper enables it, fetches its requests and delivers responses. */
#ifndef MODELS_SAFETY_CONSUMER_END_H
#define MODELS_SAFETY_CONSUMER_END_H

#include "plc.h"
#include "safety/connection.h"

typedef struct consumer_end consumer_end;

consumer_end *consumer_end_create(safety_connection *connection, plc *host);

/* From the next scan on, but for the times at which the scenario disables it. */
void consumer_end_enable(consumer_end *self);

/* The newest request, or NULL before the first. */
const scl_request *consumer_end_request(const consumer_end *self);

/* Copies the response, which replaces the one before. The next scan sees it. */
void consumer_end_deliver(consumer_end *self, const scl_response *response);

/* Fills in the figures that depend on the time now. */
void consumer_end_measure(const consumer_end *self, connection_measurements *figures);

#endif
