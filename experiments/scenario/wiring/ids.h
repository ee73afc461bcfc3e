/* The IDs of connections: as given, or else derived from names. */
#pragma once

#include "experiments/scenario/sweep/sweep.h"
#include "experiments/scenario/wiring/consumers.h"

/* `key` is "provider_id" or "consumer_id", and `name` the connection's. */
uint32_t ids_derive(const char *key, const char *name);

/* A BaseID that is written in a cell counts up from copy to copy. */
scl_guid ids_in_copy(const setting *entry, scl_guid id);

/* These two take an entry of `partners` too. A mobile consumer has its first partner's IDs. */
scl_guid ids_base(const setting *entry, point_view *point);

/* `key` is "provider_id" or "consumer_id". */
uint32_t ids_number(connection_leg leg, const char *key, point_view *point);

/* Warns of providers that the safety layer cannot tell apart. Its context is the root. */
sweep_visitor ids_warn_of_twins;
