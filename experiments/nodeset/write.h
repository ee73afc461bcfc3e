/* Instances as a NodeSet2 document. */
#ifndef EXPERIMENTS_NODESET_WRITE_H
#define EXPERIMENTS_NODESET_WRITE_H

#include "experiments/nodeset/instance.h"

/* Every instance has its identifier and fields. `at` is what an error blames. */
const char *nodeset_write(reader *in, position at, const nodeset_device *device,
                          const safety_instance *instances, size_t count);

#endif
