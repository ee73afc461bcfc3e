/* Follows demands along connections in series. Each value that a hop's provider sends is traced
 * back to where it came from: the first provider's inputs, or fail-safe values on the way. The last
 * consumer's application is then judged as that of a single connection is. It changes nothing. */
#pragma once

#include "models/safety/connection.h"

typedef struct chain chain;

/* Adds its hops to those of their connections, which are among `all`. */
chain *chain_create(const chain_config *config, safety_connection *all);

/* The next three act on every chain that the connection is a hop of. */

/* Its provider reads its inputs now, for its consumer. */
void chains_note_answer(const safety_connection *connection);
/* Its consumer's application has had `value` from `seen_ns` up to now. */
void chains_watch(const safety_connection *connection, int64_t seen_ns, observed_value value);
/* The first start of a demand that is open at its consumer, or SIM_NEVER. */
int64_t chains_open_start_ns(const safety_connection *connection);

chain_measurements chain_measure(const chain *self);
