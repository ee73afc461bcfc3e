/* `read` and `call` load: clients that burden a server. They are not tied to a scan, and send
 * without waiting for answers. They connect at time 0, and again at once if TCP fails or their
 * node has restarted. */
#include "models/kinds/load.h"
#include "models/assembly/assembly.h"
#include "models/opcua/session.h"
#include "models/runtime/arrivals.h"
#include "sim_core/base/hash.h"

enum { FIRST_MONITORING_NUMBER = 0x100 };

typedef struct {
    const load_config *config;
    plant_log *log;
    load_measurements *figures;
    client_session *session;
    uint64_t name_hash;
    arrivals source;
    /* What `call` load sends: it poses as another consumer. */
    scl_request request;
} load_client;

static void on_arrival(void *context) {
    load_client *self = context;
    bool is_sent;
    if (!self->config->kind->calls_provider) {
        is_sent = client_session_read(self->session);
    } else {
        is_sent = client_session_call(self->session, &self->request);
        self->request.monitoring_number++;
    }
    ++*(is_sent ? &self->figures->sent : &self->figures->unsent);
}

static void on_connected(void *context) {
    load_client *self = context;
    arrivals_start(&self->source, self->config->rate_hz);
}

static void on_response(void *context, const ua_response *response, request_times times) {
    load_client *self = context;
    if (response->status == UA_GOOD) {
        self->figures->answered++;
        sim_histogram_add(&self->figures->round_trips, sim_now_ns(self->log->run) - times.sent_ns);
    } else {
        self->figures->refused++;
    }
    log_output(self->log, self->name_hash, response->status);
}

static void on_step_due(void *context) {
    load_client *self = context;
    client_session_advance(self->session);
}

static void connect_now(void *context) {
    load_client *self = context;
    client_session_connect(self->session, 0);
}

static void on_plc_event(void *context, plc_event event) {
    load_client *self = context;
    if (event == PLC_POWER_OFF) {
        client_session_close(self->session);
    } else if (event == PLC_POWER_ON) {
        connect_now(self);
    }
}

static const load_measurements *start(plant_assembly *plant, uint32_t index) {
    static const client_session_events events = {on_step_due, on_connected, on_response,
                                                 connect_now};
    const load_config *config = &plant->config->loads[index];
    plant_node *target = &plant->nodes[config->to];
    const connection_config *provider =
        config->kind->calls_provider ? target->providers[0]->config : NULL;
    target->client_count += config->clients;
    sim *run = plant->log.run;
    load_measurements *figures = sim_alloc(run, 1, sizeof *figures);
    sim_histogram_init(&figures->round_trips, run);
    for (uint32_t i = 0; i < config->clients; i++) {
        const client_session_config session = {.from_host = config->from,
                                               .to_host = config->to,
                                               .client_number = plant->next_client_number++,
                                               .provider = provider,
                                               .method = config->method,
                                               .traffic_class = config->traffic_class};
        load_client *self = sim_alloc(run, 1, sizeof *self);
        *self = (load_client){
            .config = config,
            .log = &plant->log,
            .figures = figures,
            .session = client_session_create(run, &session, &events, self),
            .name_hash = sim_hash_text(SIM_HASH_START, config->name),
            .request = {.consumer_id = ~i, .monitoring_number = FIRST_MONITORING_NUMBER}};
        arrivals_init(&self->source, run, config, i, on_arrival, self);
        plc_add_listener(plant->nodes[config->from].cycle, on_plc_event, self);
        connect_now(self);
    }
    return figures;
}

const load_kind read_load = {{.name = "read"},
                             .start = start,
                             .is_answered = true,
                             .uses_server = true,
                             .holds_worker = true};

const load_kind call_load = {{"call", .keys = WORDS("method")},
                             .start = start,
                             .is_answered = true,
                             .is_method_call = true,
                             .uses_server = true,
                             .calls_provider = true};
