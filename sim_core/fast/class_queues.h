/* Real queues, for a port at which a frame's fate is not known when it joins: a later frame may go
 * first, or a burst of loss may begin while it waits. */
#pragma once

#include "sim_core/fast/fabric.h"

typedef struct class_queues class_queues;

class_queues *class_queues_create(fabric *net, port *out, const port_plan *plan);

/* Takes over one hold on `frame`. */
void class_queues_add(class_queues *self, packet *frame);

/* The time that all waiting frames will take on the wire. */
int64_t class_queues_wire_time_ns(const class_queues *self);
