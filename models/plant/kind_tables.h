/* Every kind of mapper, fault, load and application. To add one, define its descriptor (see
 * models/kinds/) in a file of its own, and add its name here. The manual and the messages list them
 * in this order. */
#pragma once

#include "models/kinds/application.h"
#include "models/kinds/fault.h"
#include "models/kinds/load.h"
#include "models/kinds/mapper.h"

/* clang-format off */
#define MAPPER_KINDS(ROW) \
    ROW(client_server) \
    ROW(pubsub)

#define FAULT_KINDS(ROW) \
    ROW(corruption) \
    ROW(repetition) \
    ROW(sequence) \
    ROW(loss) \
    ROW(delay) \
    ROW(insertion) \
    ROW(masquerade) \
    ROW(addressing) \
    ROW(undetectable) \
    ROW(link_down) \
    ROW(server_stall) \
    ROW(task_stall) \
    ROW(restart)

#define LOAD_KINDS(ROW) \
    ROW(read) \
    ROW(call) \
    ROW(traffic) \
    ROW(pubsub_method)

#define APPLICATION_KINDS(ROW) \
    ROW(saw)
/* clang-format on */

#define DECLARE_MAPPER(name) extern const mapper_kind name##_mapper;
#define DECLARE_FAULT(name) extern const fault_kind name##_fault;
#define DECLARE_LOAD(name) extern const load_kind name##_load;
#define DECLARE_APPLICATION(name) extern const application_kind name##_application;
MAPPER_KINDS(DECLARE_MAPPER)
FAULT_KINDS(DECLARE_FAULT)
LOAD_KINDS(DECLARE_LOAD)
APPLICATION_KINDS(DECLARE_APPLICATION)

/* The `info` of each descriptor, and its name. All end with NULL. */
extern const kind_info *const mapper_kinds[], *const fault_kinds[], *const load_kinds[];
extern const char *const mapper_names[], *const fault_names[], *const load_names[];
