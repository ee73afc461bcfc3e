/* What random.c asks of branch.c for a stream that is steered. */
#ifndef SIM_CORE_KERNEL_STEERING_H
#define SIM_CORE_KERNEL_STEERING_H

#include "sim_core/kernel/random.h"

typedef struct sim_steered_stream sim_steered_stream;

/* `unit` is the stream's next number. */
bool steered_chance(sim_steered_stream *stream, double chance, double unit);
/* The argument for sim_delay_exceeded_ns(). */
double steered_tail(sim_steered_stream *stream, const sim_delay *delay, double unit);

/* For a hazard whose start and rate are set: the wait, in units of its mean. */
double steered_wait(sim_steered_stream *stream, const sim_hazard *hazard, double unit);

#endif
