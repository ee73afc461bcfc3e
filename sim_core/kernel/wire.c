#include "sim_core/kernel/engine.h"

#include <math.h>

int64_t sim_wire_time_ns(const sim_link_settings *link, uint32_t ip_bytes) {
    double time_ns = ceil(8.0 * sim_wire_bytes(ip_bytes) * (double)SIM_S / link->rate_bps);
    return time_ns < 1 ? 1 : time_ns < (double)SIM_LONGEST_NS ? (int64_t)time_ns : SIM_LONGEST_NS;
}
