/* Follows the fail-safe values of one connection across the next, which it feeds. Nothing stores
 * them on the way, so a spell of fail-safe values that falls between two of the provider's answers
 * is lost. A spell that begins while the last is still undecided counts as part of it. It only
 * measures. */
#pragma once

#include "models/safety/connection.h"

/* Starts to watch each connection that `fed` is fed by. Those are among `all`. */
void feeds_create(safety_connection *fed, safety_connection *all);

/* The connection's consumer has `value` now. It acts on the feeds into it and out of it. */
void feeds_watch(const safety_connection *connection, observed_value value);

/* `place` is an index into its `fed_by`. */
feed_measurements feed_measure(const safety_connection *fed, uint32_t place);
