/* How random.c draws from a stream that belongs to a branch. branch.c implements these, and
 * branch.h explains the biasing. */
#pragma once

#include "sim_core/kernel/random.h"

typedef struct sim_biased_stream sim_biased_stream;

/* `unit` is the stream's next number. */
bool biased_chance(sim_biased_stream *stream, double chance, double unit);
/* The argument for sim_delay_exceeded_ns(). */
double biased_tail(sim_biased_stream *stream, const sim_delay *delay, double unit);

/* For a hazard whose start and rate are set: the wait, in units of its mean. */
double biased_wait(sim_biased_stream *stream, const sim_hazard *hazard, double unit);
