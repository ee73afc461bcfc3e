#include "experiments/capture/summary.h"
#include "plots/charts/measured.h"
#include "sim_core/base/sorting.h"
#include "sim_core/base/time.h"
#include "sim_core/statistics/statistics.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static double to_ms(int64_t time_ns) {
    return (double)time_ns / (double)SIM_MS;
}

static plots_times describe_times(base_arena *arena, const distribution *times, uint64_t endless) {
    plots_tail_step *steps = arena_alloc(arena, times->value_count, sizeof *steps);
    uint64_t count = times->count + endless;
    uint64_t longer = count;
    for (size_t i = 0; i < times->value_count; i++) {
        longer -= times->values[i].count;
        steps[i] =
            (plots_tail_step){to_ms(times->values[i].time_ns), (double)longer / (double)count};
    }
    return (plots_times){steps, times->value_count, count, endless};
}

static void describe_history(base_arena *arena, const timeline *history, plots_measurement *self) {
    plots_moment *moments = arena_alloc(arena, TIMELINE_SLOTS, sizeof *moments);
    double width_s = ldexp(1e-9, (int)history->width_bits);
    for (int i = 0; history->slots != NULL && i < TIMELINE_SLOTS; i++) {
        const timeline_slot *slot = &history->slots[i];
        moments[self->moment_count++] =
            (plots_moment){i * width_s,
                           (i + 1) * width_s,
                           slot->has_times ? to_ms(slot->min_ns) : (double)NAN,
                           slot->has_times ? to_ms(slot->max_ns) : (double)NAN,
                           slot->has_loss,
                           slot->has_reconnect};
    }
    self->moments = moments;
}

/* A connection or a writer. */
typedef struct {
    const capture_connection *connection;
    const capture_writer *writer;
    uint64_t losses;
    int64_t max_ns;
    size_t index;
} subject;

static int worst_first(const void *first, const void *second) {
    const subject *a = first;
    const subject *b = second;
    int order = SORT_ORDER(b->losses, a->losses);
    order = order != 0 ? order : SORT_ORDER(b->max_ns, a->max_ns);
    return order != 0 ? order : SORT_ORDER(a->index, b->index);
}

static plots_measurement describe(base_arena *arena, const subject *chosen, const char *file_name) {
    const capture_connection *connection = chosen->connection;
    const capture_writer *writer = chosen->writer;
    plots_measurement self = {.is_writer = writer != NULL, .confidence = CAPTURE_CONFIDENCE};
    if (writer != NULL) {
        self.name = text_format(arena, "writer-%zu", chosen->index + 1);
        self.subtitle = text_format(arena, "%s: %s, from %s", file_name, writer->name,
                                    capture_endpoint_name(&writer->source, false).text);
        self.times = describe_times(arena, &writer->intervals, 0);
        describe_history(arena, &writer->history, &self);
        return self;
    }
    self.name = text_format(arena, "stream-%" PRIu64, connection->streams[0]);
    self.subtitle =
        text_format(arena, "%s: stream %" PRIu64 "%s, %s to %s", file_name, connection->streams[0],
                    connection->stream_count > 1 ? " and its reconnects" : "",
                    capture_endpoint_name(&connection->client, false).text,
                    capture_endpoint_name(&connection->server, true).text);
    self.times = describe_times(arena, &connection->round_trips, connection->counts.unanswered);
    self.unseen_share =
        sim_binomial_upper_bound(self.times.endless, self.times.count, CAPTURE_CONFIDENCE);
    describe_history(arena, &connection->history, &self);
    return self;
}

bool capture_draw(const capture *recording, const char *file_name, const char *folder,
                  size_t *subject_count, base_error *error) {
    base_arena arena = {0};
    subject *subjects = arena_alloc(&arena, recording->connection_count + recording->writer_count,
                                    sizeof *subjects);
    size_t count = 0;
    for (size_t i = 0; i < recording->connection_count; i++) {
        const capture_connection *connection = &recording->connections[i];
        if (connection->round_trips.count + connection->counts.unanswered > 0) {
            subjects[count++] = (subject){connection, NULL, connection->counts.unanswered,
                                          connection->round_trips.max_ns, i};
        }
    }
    for (size_t i = 0; i < recording->writer_count; i++) {
        const capture_writer *writer = &recording->writers[i];
        if (writer->intervals.count > 0) {
            subjects[count++] = (subject){NULL, writer, writer->missing + writer->restarts,
                                          writer->intervals.max_ns, i};
        }
    }
    qsort(subjects, count, sizeof *subjects, worst_first);
    *subject_count = count;
    count = bytes_least(count, PLOTS_SUBJECT_CAP);
    plots_measurement measurements[PLOTS_SUBJECT_CAP];
    for (size_t i = 0; i < count; i++) {
        measurements[i] = describe(&arena, &subjects[i], file_name);
        measurements[i].duration_s = (double)recording->duration_ns / (double)SIM_S;
    }
    bool is_drawn = plots_write_measurements(measurements, count, folder, error);
    arena_clear(&arena);
    return is_drawn;
}
