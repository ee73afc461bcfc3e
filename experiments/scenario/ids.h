/* The IDs of connections: as given, or else derived from names. */
#ifndef EXPERIMENTS_SCENARIO_IDS_H
#define EXPERIMENTS_SCENARIO_IDS_H

#include "scenario/consumers.h"
#include "scenario/sweep.h"

scl_guid ids_base(const setting *entry, point_view *point);

/* `key` is "provider_id" or "consumer_id". */
uint32_t ids_number(connection_leg leg, const char *key, point_view *point);

/* Warns of providers that the safety layer cannot tell apart. Its context is `connections`, which
 * must be known to make no more than KEYS_MAX_CLIENTS. */
sweep_visitor ids_warn_of_twins;

#endif
