/* The consuming end of a connection: the real SafetyConsumer, run in each scan of its PLC.
 * Nothing else decides whether a response is good.
 * A mapper enables it, fetches its requests and delivers responses. */
#pragma once

#include "models/safety/connection.h"

typedef struct consumer_end consumer_end;

/* `partners` has the plant's partners, by index, by the time that the run starts. */
consumer_end *consumer_end_create(safety_connection *connection,
                                  struct provider_end *const *partners);

/* From the next scan on, but for the times at which the scenario disables it, and until the
 * mapper is told to start over. */
void consumer_end_enable(consumer_end *self);

/* The newest request, or NULL before the first since the mapper started over. */
const scl_request *consumer_end_request(const consumer_end *self);

/* Copies the response, which replaces the one before. The next scan sees it. */
void consumer_end_deliver(consumer_end *self, const scl_response *response);

/* Fills in the figures that depend on the time now. */
void consumer_end_measure(const consumer_end *self, connection_measurements *figures);

itinerary_measurements consumer_end_measure_itinerary(const consumer_end *self);

/* Since its watchdog was started; -1 without process values. */
int64_t consumer_end_watchdog_age_ns(const consumer_end *self);
