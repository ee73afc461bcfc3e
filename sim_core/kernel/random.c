#include "sim_core/kernel/random.h"
#include "sim_core/base/time.h"
#include "sim_core/kernel/biasing.h"

#include <Rmath.h>
#include <math.h>

/* SplitMix64, which spreads any key over the generator's state. */
static uint64_t split_mix(uint64_t *key) {
    uint64_t z = *key += UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ (z >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94D049BB133111EB);
    return z ^ (z >> 31);
}

void sim_random_init(sim_random *random, uint64_t seed, uint32_t replication, uint64_t source) {
    /* Mixed between the parts, or seed 2, replication 0 would meet seed 1, replication 1. */
    uint64_t key = seed;
    key = split_mix(&key) ^ replication;
    key = split_mix(&key) ^ source;
    key = split_mix(&key);
    *random = (sim_random){0};
    for (size_t i = 0; i < 4; i++) {
        random->state[i] = split_mix(&key);
    }
}

static uint64_t rotate_left(uint64_t word, unsigned bits) {
    return (word << bits) | (word >> (64 - bits));
}

uint64_t sim_random_bits(sim_random *random) {
    uint64_t *state = random->state;
    uint64_t result = rotate_left(state[1] * 5, 7) * 9;
    uint64_t shifted = state[1] << 17;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate_left(state[3], 45);
    return result;
}

double sim_random_unit(sim_random *random) {
    return ((double)(sim_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

bool sim_random_chance(sim_random *random, double chance) {
    double unit = sim_random_unit(random);
    return random->biased == NULL ? unit < chance : biased_chance(random->biased, chance, unit);
}

/* Counts from the end, so that a small `unit` picks the longest sample. */
static size_t pick_sample(const sim_delay *delay, double unit) {
    const uint64_t *totals = delay->empirical.totals;
    if (totals == NULL) {
        return delay->empirical.count - 1 - (size_t)(unit * (double)delay->empirical.count);
    }
    size_t low = 0;
    size_t high = delay->empirical.count - 1;
    double rank = (1 - unit) * (double)totals[high];
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if ((double)totals[middle] > rank) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

/* Inversion costs one number a draw, so runs that differ only in a parameter stay in step. */
double sim_delay_exceeded_ns(const sim_delay *delay, double tail) {
    switch (delay->kind) {
    case SIM_CONSTANT:
        break;
    case SIM_UNIFORM:
        return (double)delay->uniform.high_ns -
               tail * (double)(delay->uniform.high_ns - delay->uniform.low_ns);
    case SIM_EXPONENTIAL:
        return -log(tail) * (double)delay->exponential.mean_ns;
    case SIM_NORMAL: {
        double mean_ns = (double)delay->normal.mean_ns;
        double deviation_ns = (double)delay->normal.deviation_ns;
        if (delay->normal.deviation_ns == 0) {
            return mean_ns;
        }
        return qnorm(tail * pnorm(0, mean_ns, deviation_ns, 0, 0), mean_ns, deviation_ns, 0, 0);
    }
    case SIM_LOGNORMAL:
        return (double)delay->lognormal.median_ns *
               exp(delay->lognormal.sigma * qnorm(tail, 0, 1, 0, 0));
    case SIM_GAMMA:
        return qgamma(tail, delay->gamma.shape, 1, 0, 0) * (double)delay->gamma.mean_ns /
               delay->gamma.shape;
    case SIM_PARETO:
        return (double)delay->pareto.minimum_ns * pow(tail, -1 / delay->pareto.shape);
    case SIM_EMPIRICAL:
        return (double)delay->empirical.samples_ns[pick_sample(delay, tail)];
    }
    return (double)delay->constant_ns;
}

int64_t sim_delay_draw_ns(const sim_delay *delay, sim_random *random) {
    if (delay->kind == SIM_CONSTANT) {
        return delay->constant_ns;
    }
    double unit = sim_random_unit(random);
    double drawn_ns = sim_delay_exceeded_ns(
        delay, random->biased == NULL ? unit : biased_tail(random->biased, delay, unit));
    if (!(drawn_ns > 0 && drawn_ns < (double)SIM_LONGEST_NS)) {
        return drawn_ns > 0 ? SIM_LONGEST_NS : 0;
    }
    /* As llround(), without the call. */
    int64_t whole_ns = (int64_t)drawn_ns;
    return whole_ns + (drawn_ns - (double)whole_ns >= 0.5);
}

void sim_hazard_init(sim_hazard *hazard, sim_random *random, void (*moved)(void *context),
                     void *context) {
    *hazard =
        (sim_hazard){.next_ns = SIM_NEVER, .random = random, .moved = moved, .context = context};
    random->hazard = hazard;
}

static double wait_in_means(const sim_hazard *hazard) {
    sim_random *random = hazard->random;
    double unit = sim_random_unit(random);
    return random->biased == NULL ? -log(unit) : biased_wait(random->biased, hazard, unit);
}

void sim_hazard_await(sim_hazard *hazard, int64_t from_ns, double rate_hz) {
    hazard->from_ns = from_ns;
    hazard->rate_hz = rate_hz;
    double gap_ns =
        rate_hz > 0 ? wait_in_means(hazard) / rate_hz * (double)SIM_S : (double)SIM_NEVER;
    hazard->next_ns = gap_ns <= (double)SIM_LONGEST_NS ? from_ns + llround(gap_ns) : SIM_NEVER;
}
