/* Random streams. Each source of chance has its own, derived from the seed, the replication and
 * the source's name, and from nothing else. Adding a source leaves the others' numbers as they
 * were, and the points of a sweep are compared on the same numbers.
 *
 * Splitting finds a rare cause of trips by biasing its draw (branch.h), so it must know what the
 * draw means. Decide yes or no with sim_random_chance(), draw a time with sim_delay_draw_ns(), and
 * wait for what comes seldom at a Poisson rate with a sim_hazard. Splitting leaves others alone. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* xoshiro256** (Blackman and Vigna). */
typedef struct {
    uint64_t state[4];
    /* Private. Both are usually NULL. */
    struct sim_biased_stream *biased;
    struct sim_hazard *hazard;
} sim_random;

/* `source` is a hash of the source's name. Within a run, use sim_stream(). */
void sim_random_init(sim_random *random, uint64_t seed, uint32_t replication, uint64_t source);

uint64_t sim_random_bits(sim_random *random);

/* Uniform, and never 0 or 1. */
double sim_random_unit(sim_random *random);

/* True with that chance. Takes one number from the stream. */
bool sim_random_chance(sim_random *random, double chance);

typedef enum {
    SIM_CONSTANT,
    SIM_UNIFORM,
    SIM_EXPONENTIAL,
    SIM_NORMAL,
    SIM_LOGNORMAL,
    SIM_GAMMA,
    SIM_PARETO,
    SIM_EMPIRICAL,
} sim_distribution;

/* A random time. All zero is the constant 0. */
typedef struct {
    sim_distribution kind;
    union {
        int64_t constant_ns;
        struct {
            int64_t low_ns, high_ns;
        } uniform;
        struct {
            int64_t mean_ns;
        } exponential;
        /* Cut off below 0, which raises its mean. */
        struct {
            int64_t mean_ns, deviation_ns;
        } normal;
        /* `sigma` is the standard deviation of the logarithm. */
        struct {
            int64_t median_ns;
            double sigma;
        } lognormal;
        struct {
            int64_t mean_ns;
            double shape;
        } gamma;
        struct {
            int64_t minimum_ns;
            double shape;
        } pareto;
        /* Both arrays are borrowed. The samples are in rising order, or else draws are right but
         * tails are not. Without `totals`, each is equally likely. With them, sample i was seen
         * totals[i] - totals[i - 1] times. */
        struct {
            const int64_t *samples_ns;
            size_t count;
            const uint64_t *totals;
        } empirical;
    };
} sim_delay;

/* The time that is exceeded with chance `tail`, which is above 0 and below 1. */
double sim_delay_exceeded_ns(const sim_delay *delay, double tail);

/* From 0 to SIM_LONGEST_NS. Takes one number from the stream, or none for a constant. */
int64_t sim_delay_draw_ns(const sim_delay *delay, sim_random *random);

/* The wait for something that comes at a Poisson rate. It lives in the arena, and must not move. */
typedef struct sim_hazard {
    /* When it comes, or SIM_NEVER. While that is not in the past, splitting may change it between
     * two calls of sim_run_until(). So keep no copy, or renew the copy in `moved`. */
    int64_t next_ns;

    /* Private. */
    int64_t from_ns;
    double rate_hz;
    sim_random *random;
    void (*moved)(void *context);
    void *context;
} sim_hazard;

/* Nothing is awaited yet. `random` is from sim_stream(), and serves no other hazard. `moved` may be
 * NULL; it is where a timer that is set for `next_ns` is set again. */
void sim_hazard_init(sim_hazard *hazard, sim_random *random, void (*moved)(void *context),
                     void *context);

/* Draws `next_ns` as an exponential time after `from_ns`, without calling `moved`. Takes one number
 * from the stream. A rate of 0 takes none, and ends the wait. */
void sim_hazard_await(sim_hazard *hazard, int64_t from_ns, double rate_hz);
