/* A port with a queue for each class. A later frame may go first, so frames really wait here. */
#ifndef SIM_CORE_FAST_CLASS_QUEUES_H
#define SIM_CORE_FAST_CLASS_QUEUES_H

#include "fabric.h"

typedef struct class_queues class_queues;

class_queues *class_queues_create(fabric *net, port *out, const port_plan *plan);

/* Takes over one hold on `frame`. */
void class_queues_add(class_queues *self, packet *frame);

#endif
