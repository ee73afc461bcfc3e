/* Records each function's batches. */
#include "experiments/simulate/outages.h"
#include "experiments/simulate/recorder.h"

/* That a connection is part of a function. */
typedef struct membership {
    outage_log *log;
    const struct membership *next;
} membership;

typedef struct {
    const membership *functions;
    uint64_t trips;
    int64_t lost_ns;
    bool has_process_values;
} followed_connection;

typedef struct {
    outage_log *logs;
    followed_connection *connections;
} function_state;

/* Whether a loss of process values was a trip may be settled only later, as after a stall. */
static void add_new_trips(const run_recording *recording, uint32_t index,
                          followed_connection *connection) {
    if (connection->functions == NULL) {
        return;
    }
    uint64_t trips = plant_measure_connection(recording->models, index).trips;
    for (const membership *in = connection->functions; in != NULL; in = in->next) {
        outage_log_add_trips(in->log, connection->lost_ns, trips - connection->trips);
    }
    connection->trips = trips;
}

static void follow_outputs(void *context, uint32_t index, int64_t time_ns,
                           bool has_process_values) {
    run_recording *recording = context;
    function_state *state = recording_state(recording, &function_recorder);
    followed_connection *connection = &state->connections[index];
    bool loses = connection->has_process_values && !has_process_values;
    bool gains = has_process_values && !connection->has_process_values;
    for (const membership *in = connection->functions; in != NULL; in = in->next) {
        outage_log_enable(in->log, time_ns);
        if (gains) {
            outage_log_gain(in->log, time_ns);
        } else if (loses) {
            outage_log_lose(in->log, time_ns);
        }
    }
    if (gains) {
        add_new_trips(recording, index, connection);
    } else if (loses) {
        connection->lost_ns = time_ns;
    }
    connection->has_process_values = has_process_values;
}

static void start_following(run_recording *recording) {
    const scenario_point *point = recording->point;
    if (point->function_count == 0) {
        return;
    }
    base_arena *arena = &recording->arena;
    function_state *state = recording_state(recording, &function_recorder);
    state->logs = arena_alloc(arena, point->function_count, sizeof *state->logs);
    state->connections =
        arena_alloc(arena, point->plant.connection_count, sizeof *state->connections);
    for (uint32_t i = 0; i < point->function_count; i++) {
        const function_config *function = &point->functions[i];
        outage_log_init(&state->logs[i], function->name, function->connection_count,
                        point->duration_ns);
        membership *members = arena_alloc(arena, function->connection_count, sizeof *members);
        for (uint32_t j = 0; j < function->connection_count; j++) {
            followed_connection *connection = &state->connections[function->connections[j]];
            members[j] = (membership){&state->logs[i], connection->functions};
            connection->functions = &members[j];
        }
    }
    recording->observer.availability = follow_outputs;
}

static void record_batches(run_recording *recording) {
    function_state *state = recording_state(recording, &function_recorder);
    const scenario_point *point = recording->point;
    for (uint32_t i = 0; point->function_count > 0 && i < point->plant.connection_count; i++) {
        add_new_trips(recording, i, &state->connections[i]);
    }
    for (uint32_t i = 0; i < point->function_count; i++) {
        outage_log_finish(&state->logs[i]);
        for (size_t batch = 0; batch < RESULTS_BATCHES; batch++) {
            recording_add_row(recording, &results_function_batch_table,
                              &state->logs[i].batches[batch]);
        }
    }
}

const run_recorder function_recorder = {
    .state_bytes = sizeof(function_state), .start = start_following, .finish = record_batches};
