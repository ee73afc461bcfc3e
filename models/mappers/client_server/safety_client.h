/* The consumer's Client/Server mapper: it turns each request into one call of ReadSafetyData, one
 * call at a time. It connects and starts calls in its PLC's scans, but its call timeout runs in
 * exact time. The answer to an abandoned call is measured, and not passed on. */
#ifndef MODELS_MAPPERS_CLIENT_SERVER_SAFETY_CLIENT_H
#define MODELS_MAPPERS_CLIENT_SERVER_SAFETY_CLIENT_H

#include "models/safety/consumer_end.h"

typedef struct safety_client safety_client;

safety_client *safety_client_create(safety_connection *connection, uint32_t client_number,
                                    consumer_end *consumer);

/* Fills in `calls_unanswered`. */
void safety_client_measure(const safety_client *self, connection_measurements *figures);

#endif
