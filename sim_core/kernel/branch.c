#include "sim_core/kernel/branch.h"
#include "sim_core/kernel/biasing.h"
#include "sim_core/kernel/run.h"

#include <math.h>

/* Copies of a run find what is likelier than this by themselves. */
#define RARE_CHANCE 0.1
/* They also find an arrival that is likelier than this. */
#define LIKELY_CHANCE 0.5
/* About the most weight that a branch gives away to its forks. */
#define FORKED_WEIGHT 0.3
/* Forks of so small a chance take no weight to speak of, however many there are. */
#define WEIGHTLESS_CHANCE 1e-4
/* The share of forced delays that keep the tail's own shape, which bounds their weights. */
#define UNSTRETCHED_SHARE 0.25
/* A delay with an upper limit is as good as there at this depth. */
#define UNIFORM_DEPTH 7.0

enum { SELDOM_SPANS = 8 };

struct sim_biased_stream {
    sim_biasing *owner;
    double rare_chance;
    /* In all branches so far, and in this one. */
    uint64_t draws;
    uint32_t forks, shared_draws;
    /* Of the plain runs: its state after the last span, and the spans that changed it. */
    uint64_t last_state, busy_spans;
};

typedef struct {
    sim_fork *items;
    size_t count, capacity;
} fork_list;

struct sim_biasing {
    base_arena *arena;
    /* In the order of their creation. */
    sim_biased_stream *streams;
    size_t stream_count;
    uint64_t branches, spans;
    fork_list forks[SIM_MOST_FORCED_DRAWS];

    /* The branch that is running. */
    const sim_branch *branch;
    sim_branch_outcome outcome;
    uint32_t draws, forced_so_far, forked_streams;
};

sim_biasing *sim_biasing_create(base_arena *arena) {
    sim_biasing *self = arena_alloc(arena, 1, sizeof *self);
    self->arena = arena;
    return self;
}

/* The end of the records for the run's streams, which the run lists in reverse. */
static sim_biased_stream *streams_end(sim_biasing *self, const sim *run) {
    size_t count = 0;
    for (const named_stream *stream = run->streams; stream != NULL; stream = stream->next) {
        count++;
    }
    for (; self->stream_count < count; self->stream_count++) {
        self->streams =
            arena_grow(self->arena, self->streams, self->stream_count, sizeof *self->streams);
        self->streams[self->stream_count] =
            (sim_biased_stream){.owner = self, .rare_chance = RARE_CHANCE};
    }
    return self->streams + count;
}

void sim_biasing_adapt(sim_biasing *biasing) {
    double branches = (double)biasing->branches + 1, busy_streams = 0;
    for (size_t i = 0; i < biasing->stream_count; i++) {
        busy_streams += fmin((double)biasing->streams[i].draws / branches, 1);
    }
    for (size_t i = 0; i < biasing->stream_count; i++) {
        sim_biased_stream *stream = &biasing->streams[i];
        double draws = fmax((double)stream->draws / branches, 1) * fmax(busy_streams, 1);
        stream->rare_chance = fmin(RARE_CHANCE, FORKED_WEIGHT / draws);
    }
}

uint32_t sim_biasing_seldom_stream(sim_biasing *biasing, const sim *run) {
    sim_biased_stream *known = streams_end(biasing, run);
    uint64_t fewest_spans = ++biasing->spans / SELDOM_SPANS + 1;
    uint32_t number = 0;
    for (const named_stream *stream = run->streams; stream != NULL; stream = stream->next) {
        known--;
        if (known->last_state != stream->random.state[0] && known->busy_spans++ < fewest_spans) {
            fewest_spans = known->busy_spans;
            number = (uint32_t)(known - biasing->streams) + 1;
        }
        known->last_state = stream->random.state[0];
    }
    return number;
}

/* Notes that forcing this draw would give its rare outcome, which has that chance. */
static void offer_fork(sim_biased_stream *stream, uint32_t draw, double chance) {
    sim_biasing *self = stream->owner;
    fork_list *list = &self->forks[self->forced_so_far];
    if (list->count == list->capacity) {
        list->items = arena_grow(self->arena, list->items, list->capacity++, sizeof *list->items);
    }
    list->items[list->count++] = (sim_fork){.draw = draw,
                                            .stream = (uint32_t)(stream - self->streams),
                                            .weight = self->outcome.weight * chance};
    self->forked_streams += stream->forks++ == 0;
}

/* After the last draw that may be forced, the rest are left to chance. */
static bool is_biasing(const sim_biased_stream *stream) {
    return stream->owner->forced_so_far < SIM_MOST_FORCED_DRAWS;
}

/* Weighs the next draw, whose rare outcome has that chance. NULL if it gets the common one. */
static const sim_forced_draw *bias_draw(sim_biased_stream *stream, double chance) {
    sim_biasing *self = stream->owner;
    uint32_t draw = self->draws++;
    if (self->forced_so_far == self->branch->forced_count) {
        offer_fork(stream, draw, chance);
    } else if (self->branch->forced[self->forced_so_far].draw == draw) {
        self->outcome.weight *= chance;
        self->outcome.rarity -= log(chance);
        return &self->branch->forced[self->forced_so_far++];
    }
    self->outcome.weight *= 1 - chance;
    return NULL;
}

/* Whether the draw is to be biased. It also counts towards how busy its stream is. */
static bool is_rare(sim_biased_stream *stream, double chance) {
    stream->draws += chance > WEIGHTLESS_CHANCE && chance <= RARE_CHANCE;
    return chance > 0 && chance <= fmax(stream->rare_chance, WEIGHTLESS_CHANCE) &&
           is_biasing(stream);
}

static uint32_t common_divisor(uint32_t one, uint32_t other) {
    return other == 0 ? one : common_divisor(other, one % other);
}

/* Moves `unit` into the branch's part of the range. Each draw deals the parts out anew. */
static double share_out(sim_biased_stream *stream, double unit) {
    const sim_hypercube *hypercube = &stream->owner->branch->hypercube;
    if (hypercube->size < 2) {
        return unit;
    }
    sim_random deal;
    sim_random_init(&deal, hypercube->key, stream->shared_draws++,
                    (uint64_t)(stream - stream->owner->streams));
    uint64_t first = sim_random_bits(&deal) % hypercube->size;
    uint32_t stride = 0;
    while (common_divisor(hypercube->size, stride) != 1) {
        stride = (uint32_t)sim_random_bits(&deal) % hypercube->size;
    }
    double part = (double)((first + (uint64_t)stride * hypercube->place) % hypercube->size);
    return fmin((part + unit) / hypercube->size, 1 - 0x1p-53);
}

bool biased_chance(sim_biased_stream *stream, double chance, double unit) {
    if (!is_rare(stream, chance)) {
        return chance > 0 && share_out(stream, unit) < chance;
    }
    return bias_draw(stream, chance) != NULL;
}

/* How much deeper in its tail a forced delay lies, as a logarithm of chance. Left to itself, that
 * would be exponential with mean 1. Stretched, it is even up to `depth`, and exponential beyond. */
static double stretch(double unit, double depth) {
    if (unit < UNSTRETCHED_SHARE) {
        return -log(unit / UNSTRETCHED_SHARE);
    }
    double rest = (1 - unit) / (1 - UNSTRETCHED_SHARE) * (depth + 1);
    return rest >= 1 ? depth + 1 - rest : depth - log(rest);
}

double biased_tail(sim_biased_stream *stream, const sim_delay *delay, double unit) {
    stream->draws++;
    unit = share_out(stream, unit);
    if (!is_biasing(stream)) {
        return unit;
    }
    double chance = stream->rare_chance / 2;
    const sim_forced_draw *forced = bias_draw(stream, chance);
    if (forced == NULL) {
        return chance + (1 - chance) * unit;
    }
    double depth = delay->kind == SIM_UNIFORM ? fmin(forced->depth, UNIFORM_DEPTH) : forced->depth;
    double further = stretch(unit, depth), density = exp(-further);
    double spread = (1 - UNSTRETCHED_SHARE) / (depth + 1) * fmin(exp(depth - further), 1);
    stream->owner->outcome.weight *= density / (UNSTRETCHED_SHARE * density + spread);
    stream->owner->outcome.rarity += further;
    return chance * density;
}

double biased_wait(sim_biased_stream *stream, const sim_hazard *hazard, double unit) {
    sim_biasing *self = stream->owner;
    const sim_branch *branch = self->branch;
    double chance = -expm1(-hazard->rate_hz * (double)(branch->end_ns - hazard->from_ns) / SIM_S);
    bool is_slow = hazard->rate_hz <= branch->slow_rate_hz;
    if (is_slow ? !is_rare(stream, chance)
                : !(branch->forks_at_arrivals && chance > 0 && chance < LIKELY_CHANCE &&
                    is_biasing(stream))) {
        return -log(unit);
    }
    double rarity = self->outcome.rarity;
    bool strikes = bias_draw(stream, chance) != NULL;
    self->outcome.rarity = is_slow ? self->outcome.rarity : rarity;
    return strikes ? -log1p(-chance * unit) : -log1p(-chance) - log(unit);
}

/* An exponential wait has no memory, so what is left of it may be drawn again. */
static void redraw_hazard(sim_hazard *hazard, int64_t now_ns) {
    if (hazard->rate_hz <= 0 || hazard->next_ns < now_ns) {
        return;
    }
    sim_hazard_await(hazard, hazard->from_ns > now_ns ? hazard->from_ns : now_ns, hazard->rate_hz);
    if (hazard->moved != NULL) {
        hazard->moved(hazard->context);
    }
}

/* Gives each stream the branch's numbers. `known` is the end of their records. */
static void reseed(sim *run, sim_biased_stream *known, const sim_branch *branch) {
    for (named_stream *stream = run->streams; stream != NULL; stream = stream->next) {
        sim_hazard *hazard = stream->random.hazard;
        sim_random_init(&stream->random, branch->key, 0, stream->source);
        stream->random.hazard = hazard;
        stream->random.biased = --known;
        known->forks = known->shared_draws = 0;
    }
    for (named_stream *stream = run->streams; stream != NULL; stream = stream->next) {
        if (stream->random.hazard != NULL) {
            redraw_hazard(stream->random.hazard, run->now_ns);
        }
    }
}

sim_branch_outcome sim_branch_run(sim_biasing *biasing, sim *run, const sim_branch *branch) {
    fork_list none = {0};
    fork_list *forks = branch->forced_count < SIM_MOST_FORCED_DRAWS
                           ? &biasing->forks[branch->forced_count]
                           : &none;
    forks->count = 0;
    biasing->branches++;
    biasing->branch = branch;
    biasing->outcome = (sim_branch_outcome){.weight = 1};
    biasing->draws = biasing->forced_so_far = biasing->forked_streams = 0;
    reseed(run, streams_end(biasing, run), branch);
    sim_run_until(run, branch->end_ns);

    for (size_t i = 0; i < forks->count; i++) {
        sim_fork *fork = &forks->items[i];
        fork->share = 1.0 / biasing->forked_streams / biasing->streams[fork->stream].forks;
    }
    biasing->outcome.forks = forks->items;
    biasing->outcome.fork_count = forks->count;
    return biasing->outcome;
}
