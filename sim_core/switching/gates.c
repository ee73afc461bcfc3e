#include "sim_core/switching/gates.h"

#include "sim_core/kernel/engine.h"

/* For how long its gate must stay open from a frame's start. */
static int64_t needed_ns(const sim_gate_settings *gates, const sim_link_settings *link,
                         sim_traffic_class traffic_class, uint32_t ip_bytes) {
    int64_t wire_ns = sim_wire_time_ns(link, ip_bytes);
    if (traffic_class == SIM_SAFETY_TRAFFIC) {
        return wire_ns;
    }
    int64_t guard_ns = gates->guard_band_ns == SIM_FULL_FRAME_GUARD
                           ? sim_wire_time_ns(link, SIM_ETHERNET_MTU_BYTES)
                           : gates->guard_band_ns;
    return guard_ns > wire_ns ? guard_ns : wire_ns;
}

int64_t sim_gate_start_ns(const sim_gate_settings *gates, const sim_link_settings *link,
                          sim_traffic_class traffic_class, uint32_t ip_bytes, int64_t now_ns) {
    int64_t cycle_ns = 0;
    bool ever_closes = false;
    for (size_t i = 0; i < gates->entry_count; i++) {
        cycle_ns += gates->entries[i].duration_ns;
        ever_closes |= !gates->entries[i].is_open[traffic_class];
    }
    if (!ever_closes) {
        return now_ns;
    }
    int64_t span_ns = needed_ns(gates, link, traffic_class, ip_bytes);
    int64_t end_ns = now_ns - ((now_ns - gates->offset_ns) % cycle_ns + cycle_ns) % cycle_ns;
    int64_t start_ns = SIM_NEVER;
    /* The window that fits may begin in the next cycle, and reach into the one after. */
    for (size_t i = 0; i < 3 * gates->entry_count; i++) {
        const sim_gate_entry *entry = &gates->entries[i % gates->entry_count];
        int64_t begin_ns = end_ns;
        end_ns += entry->duration_ns;
        if (!entry->is_open[traffic_class]) {
            start_ns = SIM_NEVER;
            continue;
        }
        if (start_ns == SIM_NEVER) {
            start_ns = begin_ns > now_ns ? begin_ns : now_ns;
        }
        if (start_ns + span_ns <= end_ns) {
            return start_ns;
        }
    }
    return SIM_NEVER;
}
