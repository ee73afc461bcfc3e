#include "models/plant/kind_tables.h"

#define MAPPER_INFO(name) &name##_mapper.info,
#define FAULT_INFO(name) &name##_fault.info,
#define LOAD_INFO(name) &name##_load.info,
#define NAME(name) #name,

const kind_info *const mapper_kinds[] = {MAPPER_KINDS(MAPPER_INFO) NULL};
const kind_info *const fault_kinds[] = {FAULT_KINDS(FAULT_INFO) NULL};
const kind_info *const load_kinds[] = {LOAD_KINDS(LOAD_INFO) NULL};

const char *const mapper_names[] = {MAPPER_KINDS(NAME) NULL};
const char *const fault_names[] = {FAULT_KINDS(NAME) NULL};
const char *const load_names[] = {LOAD_KINDS(NAME) NULL};
