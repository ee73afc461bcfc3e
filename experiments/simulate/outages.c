#include "experiments/simulate/outages.h"
#include "sim_core/base/time.h"

#include <math.h>

static results_function_batch *batch_at(outage_log *log, int64_t time_ns) {
    return &log->batches[results_batch_at(log->duration_ns, time_ns)];
}

static void end_outage(outage_log *log, int64_t now_ns) {
    results_function_batch *batch = batch_at(log, now_ns);
    double length_s = (double)(now_ns - log->since_ns) / SIM_S;
    if (!log->has_delivered) {
        batch->start_up_s = length_s;
        return;
    }
    batch->outages++;
    batch->outage_squares_s2 += length_s * length_s;
    batch->longest_outage_s = fmax(batch->longest_outage_s, length_s);
}

static void end_stretch(outage_log *log, int64_t now_ns, bool had_process_values) {
    if (!had_process_values) {
        end_outage(log, now_ns);
    }
    int64_t batch_ns = results_batch_ns(log->duration_ns);
    while (log->since_ns < now_ns) {
        int64_t end_ns = smaller((log->since_ns / batch_ns + 1) * batch_ns, now_ns);
        results_function_batch *batch = batch_at(log, log->since_ns);
        double part_s = (double)(end_ns - log->since_ns) / SIM_S;
        batch->enabled_s += part_s;
        batch->process_values_s += had_process_values ? part_s : 0;
        log->since_ns = end_ns;
    }
}

void outage_log_init(outage_log *log, const char *function, uint32_t connection_count,
                     int64_t duration_ns) {
    *log = (outage_log){.duration_ns = duration_ns, .connections_down = connection_count};
    for (uint32_t i = 0; i < RESULTS_BATCHES; i++) {
        log->batches[i] = (results_function_batch){.function = function, .batch = i};
    }
}

void outage_log_enable(outage_log *log, int64_t now_ns) {
    if (!log->is_enabled) {
        log->is_enabled = true;
        log->since_ns = now_ns;
    }
}

void outage_log_gain(outage_log *log, int64_t now_ns) {
    if (--log->connections_down == 0) {
        end_stretch(log, now_ns, false);
        log->has_delivered = true;
    }
}

void outage_log_add_trips(outage_log *log, int64_t at_ns, uint64_t trips) {
    batch_at(log, at_ns)->trips += trips;
}

void outage_log_lose(outage_log *log, int64_t now_ns) {
    if (log->connections_down++ == 0) {
        end_stretch(log, now_ns, true);
    }
}

void outage_log_finish(outage_log *log) {
    if (log->has_delivered && log->connections_down > 0) {
        batch_at(log, log->duration_ns)->open_outage_s =
            (double)(log->duration_ns - log->since_ns) / SIM_S;
    }
    end_stretch(log, log->duration_ns, log->connections_down == 0);
}
