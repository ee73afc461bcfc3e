#include "client/load.h"
#include "client/session.h"
#include "sim_core/hash.h"
#include "sim_core/timer.h"

#include <math.h>

enum { FIRST_MONITORING_NUMBER = 0x100 };

typedef struct {
    const load_config *config;
    plant_journal *journal;
    load_measurements *figures;
    client_session *session;
    uint64_t viewer;
    uint32_t index;
    sim_random *random;
    sim_timer timer;

    bool has_started;
    /* Arrivals are counted in mean gaps from `origin_ns`, so that rounding does not add up. */
    int64_t origin_ns;
    double position;
    /* What `call` load sends: it poses as another consumer. */
    scl_request request;
} load_client;

static double next_gap(load_client *self) {
    return self->config->arrivals == ARRIVALS_POISSON ? -log(sim_random_unit(self->random)) : 1;
}

static void schedule_arrival(load_client *self) {
    double offset_ns = self->position / self->config->rate_hz * (double)SIM_S;
    if (offset_ns <= (double)SIM_LONGEST_NS) {
        sim_timer_set(&self->timer, self->origin_ns + llround(offset_ns));
    }
}

static void on_arrival(void *context) {
    load_client *self = context;
    bool is_sent;
    if (self->config->kind == LOAD_READ) {
        is_sent = client_session_read(self->session);
    } else {
        is_sent =
            client_session_call(self->session, &self->request, sim_now_ns(self->journal->run));
        self->request.monitoring_number++;
    }
    ++*(is_sent ? &self->figures->sent : &self->figures->unsent);
    self->position += next_gap(self);
    schedule_arrival(self);
}

static void on_connected(void *context) {
    load_client *self = context;
    if (self->has_started || self->config->rate_hz == 0) {
        return;
    }
    self->has_started = true;
    int64_t now_ns = sim_now_ns(self->journal->run);
    self->origin_ns = now_ns > self->config->start_ns ? now_ns : self->config->start_ns;
    if (self->config->arrivals == ARRIVALS_POISSON) {
        self->position = next_gap(self);
    } else if (self->index > 0) {
        /* Separate programs do not send in step with the first. */
        self->position = sim_random_unit(self->random);
    }
    schedule_arrival(self);
}

static void on_response(void *context, const ua_response *response, int64_t sent_ns) {
    load_client *self = context;
    if (response->status == UA_GOOD) {
        self->figures->answered++;
        sim_histogram_add(&self->figures->round_trips, sim_now_ns(self->journal->run) - sent_ns);
    } else {
        self->figures->refused++;
    }
    journal_sight(self->journal, self->viewer, response->status);
}

static void on_step_due(void *context) {
    load_client *self = context;
    client_session_advance(self->session);
}

static void connect_now(void *context) {
    load_client *self = context;
    client_session_connect(self->session, 0);
}

const load_measurements *load_start(const load_config *config, const connection_config *provider,
                                    uint32_t first_client_number, plant_journal *journal) {
    static const client_session_events events = {on_step_due, on_connected, on_response,
                                                 connect_now};
    sim *run = journal->run;
    load_measurements *figures = sim_alloc(run, 1, sizeof *figures);
    sim_histogram_init(&figures->round_trips, run);
    for (uint32_t i = 0; i < config->clients; i++) {
        const client_session_config session = {.from_host = config->from,
                                               .to_host = config->to,
                                               .client_number = first_client_number + i,
                                               .provider =
                                                   config->kind == LOAD_CALL ? provider : NULL,
                                               .method = config->method};
        load_client *self = sim_alloc(run, 1, sizeof *self);
        *self = (load_client){
            .config = config,
            .journal = journal,
            .figures = figures,
            .session = client_session_create(run, &session, &events, self),
            .viewer = sim_hash_text(SIM_HASH_START, config->name),
            .index = i,
            .random = sim_stream(run, "arrivals", config->name, i),
            .request = {.consumer_id = ~i, .monitoring_number = FIRST_MONITORING_NUMBER}};
        sim_timer_init(&self->timer, run, on_arrival, self);
        connect_now(self);
    }
    return figures;
}
