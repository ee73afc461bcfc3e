/* A link that fails. The engines apply it, as an outage of the topology. */
#include "models/kinds/fault.h"

const fault_kind link_down_fault = {{"link_down", .keys = WORDS("link", "lasts")},
                                    .mechanism = FAULT_BY_NETWORK};
