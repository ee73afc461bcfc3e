#include "safety/demand.h"

static int64_t smaller(int64_t a, int64_t b) {
    return a < b ? a : b;
}

/* A function of the demand's number alone, so that both ends can ask without keeping a queue. */
static int64_t start_ns(const demands *self, int64_t number) {
    if (self->config->every_ns == 0) {
        return SIM_NEVER;
    }
    sim_random random;
    sim_random_init(&random, self->key, 0, (uint64_t)number);
    int64_t spread_ns = smaller(number, self->most_scans) * self->scan_ns;
    return number * self->config->every_ns +
           (int64_t)(sim_random_bits(&random) % (uint64_t)spread_ns);
}

void demands_init(demands *self, const connection_config *config, int64_t provider_scan_ns,
                  connection_journal *journal) {
    int64_t every_ns = config->demand.every_ns;
    int64_t most_scans = smaller((config->timeout_ns + provider_scan_ns - 1) / provider_scan_ns,
                                 (every_ns - config->demand.lasts_ns) / provider_scan_ns);
    *self = (demands){
        .config = &config->demand,
        .journal = journal,
        .key = sim_random_bits(sim_stream(journal->plant->run, "demands", config->name, 0)),
        .scan_ns = smaller(provider_scan_ns, every_ns),
        .most_scans = most_scans > 1 ? most_scans : 1,
        .open = 1};
    self->open_start_ns = start_ns(self, self->open);
}

uint64_t demands_begun_before(const demands *self, int64_t now_ns) {
    int64_t number = self->config->every_ns == 0 ? 0 : now_ns / self->config->every_ns;
    return (uint64_t)(number > 0 && start_ns(self, number) >= now_ns ? number - 1 : number);
}

bool demands_are_active(const demands *self, int64_t now_ns) {
    int64_t latest = (int64_t)demands_begun_before(self, now_ns);
    return latest > 0 && now_ns <= start_ns(self, latest) + self->config->lasts_ns;
}

void demands_watch(demands *self, int64_t now_ns, int64_t cycle_ns, demand_sight sight) {
    connection_measurements *figures = &self->journal->figures;
    while (self->open_start_ns < now_ns) {
        int64_t end_ns = self->open_start_ns + self->config->lasts_ns;
        if (sight.since_ns > (sight.is_fail_safe ? end_ns + cycle_ns : end_ns)) {
            figures->demands_missed++;
            journal_trace(self->journal, TRACE_DEMAND_MISSED, 0);
        } else if (sight.is_zero) {
            figures->demands_in_safe_state +=
                sight.is_fail_safe && sight.since_ns <= self->open_start_ns;
            sim_histogram_add(&figures->response_times, now_ns - self->open_start_ns);
            journal_trace(self->journal, TRACE_DEMAND_SEEN, 0);
        } else {
            return;
        }
        self->open_start_ns = start_ns(self, ++self->open);
    }
}
