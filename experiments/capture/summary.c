#include "experiments/capture/summary.h"

#include "sim_core/base/time.h"
#include "sim_core/statistics/statistics.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_OWN_TIMEOUTS = 10 };

#define COUNTED(count) (count), text_plural(count)

capture_misses capture_count_misses(const capture_connection *connection, int64_t timeout_ns) {
    uint64_t overdue =
        connection->counts.unanswered + distribution_count_above(&connection->cut_off, timeout_ns);
    return (capture_misses){distribution_count_above(&connection->round_trips, timeout_ns) +
                                overdue,
                            connection->round_trips.count + overdue};
}

/* Rounds up to whole microseconds, so that printing does not round down. */
static double ms_up(int64_t time_ns) {
    return ceil((double)time_ns / (double)SIM_US) / 1000;
}

/* Rounds up to three significant digits. */
static double round_up(double value) {
    double scale = value > 0 ? pow(10, 2 - floor(log10(value))) : 1;
    return ceil(value * scale * (1 - 1e-12)) / scale;
}

static void print_times(const char *title, const distribution *times, FILE *out) {
    static const struct {
        const char *name;
        double share;
        /* With fewer values it would only repeat the maximum. */
        uint64_t least_count;
    } percentiles[] = {
        {"p50", 0.5, 1}, {"p90", 0.9, 10}, {"p99", 0.99, 100}, {"p99.9", 0.999, 1000}};
    enum { PERCENTILES = sizeof percentiles / sizeof percentiles[0] };
    if (times->count == 0) {
        return;
    }
    fprintf(out, "  %-16s %9s %9s %9s", title, "count", "min", "mean");
    for (size_t i = 0; i < PERCENTILES; i++) {
        fprintf(out, " %9s", percentiles[i].name);
    }
    fprintf(out, " %9s\n  %-16s %9" PRIu64 " %9.3f %9.3f", "max", "", times->count,
            floor((double)times->min_ns / (double)SIM_US) / 1000,
            times->sum_ns / (double)times->count / (double)SIM_MS);
    for (size_t i = 0; i < PERCENTILES; i++) {
        if (times->count < percentiles[i].least_count) {
            fprintf(out, " %9s", "-");
        } else {
            fprintf(out, " %9.3f", ms_up(distribution_quantile_ns(times, percentiles[i].share)));
        }
    }
    fprintf(out, " %9.3f\n", ms_up(times->max_ns));
    if (distribution_coarseness(times) > 0) {
        fprintf(out, "  With so many values, a percentile may be up to %.3g %% too high.\n",
                round_up(100 * distribution_coarseness(times)));
    }
}

/* Round times from the median to beyond the maximum, further apart if there would be too many. */
static size_t pick_timeouts(const distribution *times, int64_t timeouts_ns[MOST_OWN_TIMEOUTS]) {
    static const int64_t steps[] = {10, 15, 20, 30, 40, 50, 60, 80};
    enum { STEPS = sizeof steps / sizeof steps[0], DECADES = 15 };
    int64_t all_ns[STEPS * DECADES];
    size_t count = 0;
    int64_t median_ns = distribution_quantile_ns(times, 0.5);
    for (int64_t decade_ns = SIM_US, i = 0; i < (int64_t)STEPS * DECADES - STEPS; i++) {
        int64_t time_ns = steps[i % STEPS] * decade_ns;
        if (time_ns >= median_ns && (count < 2 || all_ns[count - 2] < times->max_ns)) {
            all_ns[count++] = time_ns;
        }
        decade_ns *= i % STEPS == STEPS - 1 ? 10 : 1;
    }
    size_t kept = bytes_least(count, MOST_OWN_TIMEOUTS);
    for (size_t i = 0; i < kept; i++) {
        timeouts_ns[i] = all_ns[kept > 1 ? i * (count - 1) / (kept - 1) : 0];
    }
    return kept;
}

static double upper_bound(capture_misses misses) {
    return sim_binomial_upper_bound(misses.missed, misses.calls, CAPTURE_CONFIDENCE);
}

static void print_reach(const capture_connection *connection, FILE *out) {
    uint64_t calls = connection->counts.calls;
    double span_s = (double)(connection->last_ns - connection->first_call_ns) / (double)SIM_S;
    double bound = upper_bound((capture_misses){0, calls});
    fprintf(out, "  %" PRIu64 " call%s cannot rule out a delay that strikes 1 call in %.0f",
            COUNTED(calls), floor(1 / bound));
    if (calls > 1 && span_s > 0) {
        fprintf(out, ", or %g times an hour",
                round_up(bound * (double)(calls - 1) / span_s * 3600));
    }
    fputs(".\n", out);
}

static void print_timeouts(const capture_connection *connection, const int64_t *timeouts_ns,
                           size_t count, FILE *out) {
    int64_t own_ns[MOST_OWN_TIMEOUTS];
    if (count == 0 && connection->round_trips.count > 0) {
        count = pick_timeouts(&connection->round_trips, own_ns);
        timeouts_ns = own_ns;
    }
    for (size_t i = 0; i < count; i++) {
        if (i == 0) {
            fprintf(out, "  %-16s %9s %9s %19s\n", "Timeout (ms)", "missed", "share (%)",
                    "at most (%)");
        }
        capture_misses misses = capture_count_misses(connection, timeouts_ns[i]);
        if (misses.calls > 0) {
            fprintf(out, "  %12.10g     %9" PRIu64 " %9g %19g\n",
                    (double)timeouts_ns[i] / (double)SIM_MS, misses.missed,
                    round_up(100 * (double)misses.missed / (double)misses.calls),
                    round_up(100 * upper_bound(misses)));
        }
    }
    print_reach(connection, out);
}

static void print_name(const capture_connection *connection, FILE *out) {
    fprintf(out, "Stream%s", text_plural(connection->stream_count));
    for (size_t i = 0; i < connection->stream_count && i < CAPTURE_LISTED_STREAMS; i++) {
        if (i == 0 || connection->streams[i] != connection->streams[i - 1]) {
            fprintf(out, "%s %" PRIu64, i > 0 ? "," : "", connection->streams[i]);
        }
    }
    fprintf(out, "%s: %s to %s", connection->stream_count > CAPTURE_LISTED_STREAMS ? ", ..." : "",
            capture_endpoint_name(&connection->client, connection->stream_count == 1).text,
            capture_endpoint_name(&connection->server, true).text);
}

/* `owner` is NULL where the text around says whose it is. */
static void begin_caveat(const capture_connection *owner, const char *prefix, FILE *out) {
    fputs(prefix, out);
    if (owner != NULL) {
        print_name(owner, out);
        fputs(": ", out);
    }
}

static void print_connection_caveats(const capture_connection *connection, bool is_named,
                                     const char *prefix, FILE *out) {
    const capture_connection *owner = is_named ? connection : NULL;
    if (connection->kind == CONNECTION_ENCRYPTED) {
        begin_caveat(owner, prefix, out);
        bool has_policy = *connection->policy != '\0';
        fprintf(out,
                "It is encrypted (%s), which hides the request ids, so calls cannot be paired.\n",
                has_policy ? connection->policy : "its messages read as noise");
    }
    const capture_counts *counts = &connection->counts;
    const struct {
        uint64_t count;
        const char *what;
    } caveats[] = {
        {counts->refused, "Calls that got a fault or were aborted, and count as unanswered"},
        {connection->cut_off.count, "Unanswered calls that the capture's end cut off in good time"},
        {counts->repeated_calls,
         "Calls repeated after a reconnect, timed from their first sending"},
        {counts->other_method_calls,
         "Calls of another object or method than the first, pooled with it in all figures"},
        {counts->unpaired_responses, "Responses without a request before them, left out"},
        {counts->missing_bytes, "Bytes that the capture lacks, which may hide calls or responses"},
        {is_named ? 0 : counts->repeated_segments, "Segments retransmitted or captured twice"},
    };
    for (size_t i = 0; i < sizeof caveats / sizeof caveats[0]; i++) {
        if (caveats[i].count > 0) {
            begin_caveat(owner, prefix, out);
            fprintf(out, "%s: %" PRIu64 ".\n", caveats[i].what, caveats[i].count);
        }
    }
    if (connection->longest_sending_ns >= CAPTURE_SLOW_SENDING_NS) {
        begin_caveat(owner, prefix, out);
        fprintf(out,
                "Requests took up to %.3f ms from first byte to last. Round trips count from the "
                "last, so a timeout must cover this as well.\n",
                ms_up(connection->longest_sending_ns));
    }
}

static void print_file_caveats(const capture *recording, const char *prefix, FILE *out) {
    if (recording->is_cut_short) {
        fprintf(out, "%sThe file is cut short after packet %" PRIu64 "; all before is used.\n",
                prefix, recording->packets);
    }
    const struct {
        const char *before;
        uint64_t count;
        const char *noun, *after;
    } caveats[] = {
        {"Left out:", recording->unread_packets, "packet",
         " on a kind of link that sclsim does not read"},
        {"The snapshot length cut", recording->short_packets, "packet",
         "; calls or refusals may be hidden"},
        {"Left out:", recording->incomplete_packets, "IP packet",
         " without all fragments. The network lost them, or a capture filter on ports did"},
        {"Left out:", recording->unread_datagrams, "datagram",
         " for UADP without data sets that sclsim reads, such as chunks or discovery"},
        {"Time runs backwards at", recording->backward_packets, "packet",
         ", so times may be too short. If the file is only out of order, sort it with reordercap"},
    };
    for (size_t i = 0; i < sizeof caveats / sizeof caveats[0]; i++) {
        if (caveats[i].count > 0) {
            fprintf(out, "%s%s %" PRIu64 " %s%s%s.\n", prefix, caveats[i].before, caveats[i].count,
                    caveats[i].noun, text_plural(caveats[i].count), caveats[i].after);
        }
    }
    if (recording->connection_count + recording->writer_count == 0) {
        fprintf(out, "%sIt holds no OPC UA that can be read.\n", prefix);
    }
}

void capture_print_caveats(const capture *recording, const char *prefix, FILE *out) {
    print_file_caveats(recording, prefix, out);
    for (size_t i = 0; i < recording->connection_count; i++) {
        print_connection_caveats(&recording->connections[i], true, prefix, out);
    }
}

/* A sender that has stopped for good shows no slow or missing message, so its silence is
 * reported. */
static void print_silence(int64_t silent_ns, int64_t longest_pause_ns, const char *what,
                          FILE *out) {
    if (silent_ns > longest_pause_ns) {
        fprintf(out, "  It %s for the capture's last %.3f ms.\n", what, ms_up(silent_ns));
    }
}

static void print_connection(const capture *recording, const capture_connection *connection,
                             const int64_t *timeouts_ns, size_t timeout_count, FILE *out) {
    fputc('\n', out);
    print_name(connection, out);
    fputc('\n', out);
    if (connection->kind == CONNECTION_WITH_CALLS) {
        fprintf(out, "  %" PRIu64 " call%s, %" PRIu64 " unanswered, %" PRIu64 " reconnect%s",
                COUNTED(connection->counts.calls),
                connection->counts.unanswered + connection->cut_off.count,
                COUNTED(connection->stream_count - 1));
        if (connection->counts.calls > 1) {
            fprintf(out, "; at most %.3f ms from one call to the next",
                    ms_up(connection->longest_pause_ns));
        }
        fputc('\n', out);
        print_times("Round trip (ms)", &connection->round_trips, out);
        print_timeouts(connection, timeouts_ns, timeout_count, out);
        print_silence(recording->duration_ns - connection->last_ns, connection->longest_pause_ns,
                      "made no call", out);
    } else if (connection->kind == CONNECTION_WITHOUT_CALLS) {
        fputs("  OPC UA without calls.\n", out);
    }
    print_connection_caveats(connection, false, "  ", out);
}

static void print_writer(const capture *recording, const capture_writer *writer, FILE *out) {
    fprintf(out, "\nUADP %s: %s to %s\n  %" PRIu64 " message%s", writer->name,
            capture_endpoint_name(&writer->source, false).text,
            capture_endpoint_name(&writer->destination, true).text, COUNTED(writer->messages));
    if (writer->is_numbered) {
        fprintf(out, ", %" PRIu64 " gap%s with %" PRIu64 " missing, %" PRIu64 " repeated or late\n",
                COUNTED(writer->gaps), writer->missing, writer->stale);
    } else {
        fputs(" without sequence numbers, so gaps show only as long intervals\n", out);
    }
    if (writer->restarts > 0) {
        fprintf(out,
                "  Its numbers start over %" PRIu64 " time%s, after a restart or a very long gap. "
                "What was lost then is not counted.\n",
                COUNTED(writer->restarts));
    }
    print_times("Interval (ms)", &writer->intervals, out);
    print_silence(recording->duration_ns - writer->last_ns, writer->intervals.max_ns, "was silent",
                  out);
}

void capture_print_summary(const capture *recording, const int64_t *timeouts_ns,
                           size_t timeout_count, FILE *out) {
    fprintf(out, "%" PRIu64 " packet%s in %.3f s\n", COUNTED(recording->packets),
            (double)recording->duration_ns / (double)SIM_S);
    print_file_caveats(recording, "", out);
    for (size_t i = 0; i < recording->connection_count; i++) {
        print_connection(recording, &recording->connections[i], timeouts_ns, timeout_count, out);
    }
    for (size_t i = 0; i < recording->writer_count; i++) {
        print_writer(recording, &recording->writers[i], out);
    }
    if (recording->connection_count > 0 &&
        recording->connections[0].kind == CONNECTION_WITH_CALLS) {
        fprintf(
            out,
            "\nUnanswered calls count as missed. \"At most\" holds with %g %% confidence if calls "
            "are independent\nand the plant stays as it was. SafetyConsumerTimeout must also "
            "cover the consumer's scan,\nand any pause between calls.\n",
            100 * CAPTURE_CONFIDENCE);
    }
}
