#include "made_up.h"
#include "support/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

base_arena made_up_arena;

const made_up_key made_up_timeouts = {"connections.c0.timeout", "s", "0.06|0.08|0.1"};
const made_up_key made_up_clients = {"load.stress.clients", "", "0|2|4|6"};

int made_up_clear(void **state) {
    (void)state;
    arena_clear(&made_up_arena);
    return 0;
}

static text_list values_of(const made_up_key *key) {
    text_list values = {0};
    char *rest = text_format(&made_up_arena, "%s", key->values);
    while (rest != NULL) {
        text_list_add(&made_up_arena, &values, strsep(&rest, "|"));
    }
    return values;
}

static plots_point point_at(const made_up_key *keys, size_t key_count, size_t index) {
    results_parameter *settings = arena_alloc(&made_up_arena, key_count, sizeof *settings);
    for (size_t key = key_count; key-- > 0;) {
        text_list values = values_of(&keys[key]);
        const char *value = values.items[index % values.count];
        index /= values.count;
        char *end = NULL;
        double number = strtod(value, &end);
        settings[key] =
            (results_parameter){keys[key].name, value, *end == '\0' ? number : NAN, keys[key].unit};
    }
    return (plots_point){
        .parameters = settings, .parameter_count = key_count, .runs_planned = 5, .runs_stored = 5};
}

plots_summary made_up_summary(const made_up_key *keys, size_t key_count, size_t connections) {
    static plots_tail_step tail[] = {{41, 0.5}, {60, 0.002}, {91, 0}};
    static const plots_result typical = {.runs = 5,
                                         .rtt_count = 1000,
                                         .rtt_min_ms = 40,
                                         .rtt_max_ms = 90,
                                         .rtt_mean_ms = {51, 50, 52},
                                         .tail = tail,
                                         .tail_count = COUNT_OF(tail),
                                         .timeout_ms = 80,
                                         .requests = 1000,
                                         .timeouts = 10,
                                         .timeout_share = {0.01, 0.004, 0.02},
                                         .availability = {0.98, 0.97, 0.99}};
    base_arena *arena = &made_up_arena;
    uint32_t points = 1;
    for (size_t key = 0; key < key_count; key++) {
        points *= (uint32_t)values_of(&keys[key]).count;
    }
    plots_summary summary = {
        .study = {"made-up", "For a test.", "format: 1\n", "1.2.3", "3.37", 0.95, points},
        .points = arena_alloc(arena, points, sizeof(plots_point)),
        .connections = {arena_alloc(arena, connections, sizeof(char *)), connections,
                        arena_alloc(arena, connections * points, sizeof typical)}};
    for (uint32_t point = 0; point < points; point++) {
        summary.points[point] = point_at(keys, key_count, point);
        for (size_t i = 0; i < connections; i++) {
            plots_result *result = &summary.connections.results[i * points + point];
            *result = typical;
            result->point = point;
            result->subject = summary.connections.names[i] = text_format(arena, "c%zu", i);
        }
    }
    return summary;
}

plots_picture made_up_picture(const plots_summary *summary, const char *name) {
    plots_gallery gallery = plots_gallery_plan(&made_up_arena, summary);
    for (size_t i = 0; i < gallery.count; i++) {
        if (strcmp(gallery.pictures[i].name, name) == 0) {
            return gallery.pictures[i];
        }
    }
    fail_msg("there is no plot %s", name);
    return (plots_picture){0};
}

made_up_key made_up_count(const char *name, int count) {
    const char *values = "1";
    for (int i = 2; i <= count; i++) {
        values = text_format(&made_up_arena, "%s|%d", values, i);
    }
    return (made_up_key){name, "", values};
}

const results_requirement made_up_trips = {
    .name = "spurious_trips",
    .title = "Spurious trips",
    .is_simulated = true,
    .is_statistical = true,
    .chart = {"verdict-trips", "Trips", "", "Trips", "Estimate", "Upper bound"}};

const results_requirement made_up_response_time = {.name = "response_time",
                                                   .title = "Response time",
                                                   .is_simulated = true,
                                                   .chart = {"verdict-response-time", "Response",
                                                             "", "Time", "Longest", "Bound",
                                                             .is_linear = true}};
