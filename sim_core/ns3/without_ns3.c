/* Takes the place of ns3/ in a build without ns-3. The engine still exists by name, so that results
 * which another build made on it can be read, but it starts no run. */
#include "sim_core/kernel/engine.h"

#if !SIM_HAS_NS3

static void *create_nothing(sim *run, const sim_network *network) {
    (void)run, (void)network;
    return NULL;
}

const sim_engine sim_ns3_engine = {.create = create_nothing};

const char *sim_ns3_version(void) {
    return "none";
}

#endif
