/* Works one saw's inputs as the plant's script says. An input changes after the scans of the same
 * nanosecond, so a scan sees only what happened before it. */
#pragma once

#include "models/applications/saw/logic.h"

/* Called once for all changes of one moment. `remote_stop` is false. */
typedef void script_listener(void *context, const saw_inputs *inputs);

void script_start(sim *run, const saw_settings *settings, uint32_t saw_index,
                  script_listener *changed, void *context);
