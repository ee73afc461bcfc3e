#include "scenario_fixture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_COMPARED_POINTS = 200 };

static scenario *loaded;
static scenario_point *current;
static scenario_error error;

static void forget(void) {
    scenario_point_free(current);
    scenario_free(loaded);
    current = NULL;
    loaded = NULL;
}

int fixture_leave(void **state) {
    forget();
    return scratch_leave(state);
}

static scenario *try_load(const char *text, const char *const *overrides) {
    size_t count = 0;
    while (overrides != NULL && overrides[count] != NULL) {
        count++;
    }
    if (text != NULL) {
        scratch_write("s.yaml", text);
    }
    return scenario_load("s.yaml", overrides, count, &error);
}

/* By what it draws, since an empirical one holds a pointer. */
static void print_delay(FILE *out, const sim_delay *delay) {
    sim_random random;
    sim_random_init(&random, 1, 0, 0);
    for (int i = 0; i < 4; i++) {
        fprintf(out, " %jd", (intmax_t)sim_delay_draw_ns(delay, &random));
    }
}

static void print_numbers(FILE *out, const long double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        fprintf(out, " %La", numbers[i]);
    }
}
#define PRINT(out, ...)                                                                            \
    print_numbers(out, (const long double[]){__VA_ARGS__},                                         \
                  COUNT_OF(((const long double[]){__VA_ARGS__})))

static void print_times(FILE *out, const time_list *times) {
    for (size_t i = 0; i < times->count; i++) {
        PRINT(out, times->times_ns[i]);
    }
    fputc(';', out);
}

static void print_wiring(FILE *out, const connection_config *c) {
    const scl_structure *expected = &c->expects.structure;
    PRINT(out, c->mapper, c->publish_interval_ns, c->demand.every_ns, c->demand.lasts_ns,
          c->acknowledge_at, c->pair.is_set, c->pair.index, c->routed_to.is_set, c->routed_to.index,
          c->activate_fsv.lasts_ns, c->test_mode.lasts_ns, c->disable.lasts_ns,
          c->expects.base_id.data1, c->expects.provider_id, c->expects.provider_level,
          expected->field_count != 0 ? scl_structure_signature(expected) : 0);
    print_times(out, &c->activate_fsv.at);
    print_times(out, &c->test_mode.at);
    print_times(out, &c->disable.at);
}

static void print_plant(FILE *out, const plant_config *plant) {
    for (const node_config *n = plant->nodes; n < plant->nodes + plant->node_count; n++) {
        fputs(n->name, out);
        PRINT(out, n->scan_ns, n->random_phase, n->phase_ns, n->drift_ppm, n->server.method_scans,
              n->server.read_time_ns, n->server.queue_limit, n->server.max_calls);
        print_delay(out, &n->jitter);
        print_delay(out, &n->server.stack_delay);
    }
    for (uint32_t i = 0; i < plant->connection_count; i++) {
        const connection_config *c = &plant->connections[i];
        fputs(c->name, out);
        PRINT(out, c->provider, c->consumer, c->timeout_ns, c->error_interval_limit_min,
              c->operator_ack_necessary, c->provider_level, c->base_id.data1, c->base_id.data4[7],
              c->provider_id, c->consumer_id, scl_structure_signature(&c->structure),
              c->non_safety_data_bytes, c->next_request, c->operator_ack.never,
              c->client.call_timeout_ns, c->client.reconnect_after, c->client.reconnect_time_ns);
        print_delay(out, &c->operator_ack.ack_after);
        print_wiring(out, c);
    }
    for (const fault_config *f = plant->faults; f < plant->faults + plant->fault_count; f++) {
        fputs(f->name, out);
        PRINT(out, f->kind, f->connection, f->direction, f->rate_hz, f->probability, f->lasts_ns,
              f->field, f->bits, f->ber);
        print_times(out, &f->at);
    }
    for (const load_config *l = plant->loads; l < plant->loads + plant->load_count; l++) {
        fputs(l->name, out);
        PRINT(out, l->kind, l->from, l->to, l->clients, l->rate_hz, l->arrivals, l->start_ns,
              l->method);
    }
}

static void print_functions(FILE *out, const scenario_point *point) {
    for (uint32_t i = 0; i < point->function_count; i++) {
        const function_config *f = &point->functions[i];
        fputs(f->name, out);
        PRINT(out, f->hop_count, f->response_time_ns, f->spurious_trips_per_h, f->availability,
              f->sil);
        for (uint32_t c = 0; c < f->connection_count; c++) {
            PRINT(out, f->connections[c]);
        }
    }
}

static void print_parameters(FILE *out, const results_parameter *parameters, size_t count) {
    for (const results_parameter *p = parameters; p < parameters + count; p++) {
        fprintf(out, " %s=%s %a %s", p->name, p->value, p->number, p->unit);
    }
}

static char *describe_point(const scenario *from, uint32_t index) {
    scenario_point *point = scenario_point_create(from, index);
    char *text = NULL;
    size_t size_bytes = 0;
    FILE *out = open_memstream(&text, &size_bytes);
    const topology_config *net = &point->network;
    const results_point *about = &point->description;
    PRINT(out, point->duration_ns, point->seed, about->replications, net->kind, net->link.rate_bps,
          net->link.loss, net->switches.queue_frames, net->switches.forwarding_delay_ns,
          net->tcp.min_rto_ns, net->tcp.delayed_ack_ns, net->tcp.nagle);
    print_delay(out, &net->link.delay);
    print_plant(out, &point->plant);
    print_functions(out, point);
    print_parameters(out, about->parameters, about->parameter_count);
    print_parameters(out, about->fitted, about->fitted_count);
    for (const results_band *b = about->bands; b < about->bands + about->band_count; b++) {
        fprintf(out, " %s %s %s %a %a %s", b->name, b->connection, b->figure, b->low, b->high,
                b->reported);
    }
    fclose(out);
    scenario_point_free(point);
    return text;
}

static void check_resolved_file(void) {
    scenario *again = scenario_load_text(scenario_resolved_yaml(loaded), "stored", NULL, 0, &error);
    if (again == NULL) {
        fail_msg("%s", error.text);
    }
    assert_string_equal(scenario_resolved_yaml(again), scenario_resolved_yaml(loaded));
    assert_int_equal(scenario_point_count(again), scenario_point_count(loaded));
    for (uint32_t i = 0; i < scenario_point_count(loaded) && i < MAX_COMPARED_POINTS; i++) {
        char *first = describe_point(loaded, i);
        char *second = describe_point(again, i);
        assert_string_equal(first, second);
        free(first);
        free(second);
    }
    scenario_free(again);
}

const scenario *fixture_load(const char *text, const char *const *overrides) {
    forget();
    loaded = try_load(text, overrides);
    if (loaded == NULL) {
        fail_msg("%s", error.text);
    }
    check_resolved_file();
    return loaded;
}

const scenario_point *fixture_point(uint32_t index) {
    scenario_point_free(current);
    current = scenario_point_create(loaded, index);
    assert_non_null(current);
    return current;
}

const scenario_point *fixture_with(const char *override) {
    fixture_load(SMALL_PLANT, SET(override));
    return fixture_point(0);
}

const char *fixture_error(const char *text, const char *const *overrides) {
    forget();
    loaded = try_load(text, overrides);
    if (loaded != NULL) {
        fail_msg("this loaded:\n%s", scenario_resolved_yaml(loaded));
    }
    return error.text;
}

void fixture_refuses_files(const fixture_refusal *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert_contains(fixture_error(cases[i].input, NULL), cases[i].message);
    }
}

void fixture_refuses_overrides(const fixture_refusal *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char *text = fixture_error(SMALL_PLANT, SET(cases[i].input));
        assert_contains(text, cases[i].input);
        assert_contains(text, cases[i].message);
    }
}
