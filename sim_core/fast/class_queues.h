/* A port at which frames really wait, since a later one may go first or a burst may come. */
#ifndef SIM_CORE_FAST_CLASS_QUEUES_H
#define SIM_CORE_FAST_CLASS_QUEUES_H

#include "sim_core/fast/fabric.h"

typedef struct class_queues class_queues;

class_queues *class_queues_create(fabric *net, port *out, const port_plan *plan);

/* Takes over one hold on `frame`. */
void class_queues_add(class_queues *self, packet *frame);

/* Of all that wait. */
int64_t class_queues_wire_time_ns(const class_queues *self);

#endif
