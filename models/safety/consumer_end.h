/* The consuming end of a connection: the real SafetyConsumer, run in each scan of its PLC, with
 * its operator. It judges no response itself; it counts what the safety layer did.
 * A mapper enables it, fetches its requests and delivers responses. */
#ifndef MODELS_SAFETY_CONSUMER_END_H
#define MODELS_SAFETY_CONSUMER_END_H

#include "journal.h"
#include "plc.h"
#include "scl/spdu.h"

typedef struct consumer_end consumer_end;

consumer_end *consumer_end_create(const connection_config *config, plc *host,
                                  connection_journal *journal);

/* From the next scan on. */
void consumer_end_enable(consumer_end *self);

/* The newest request, or NULL before the first. */
const scl_request *consumer_end_request(const consumer_end *self);

/* Copies the response, which replaces the one before. The next scan sees it. */
void consumer_end_deliver(consumer_end *self, const scl_response *response);

/* Fills in the figures that depend on the time now. */
void consumer_end_measure(const consumer_end *self, connection_measurements *figures);

#endif
