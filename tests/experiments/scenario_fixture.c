#include "scenario_fixture.h"
#include "models/applications/saw/config.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_COMPARED_POINTS = 200 };

static scenario *loaded;
static scenario_point *current;
static base_error error;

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

static void print_list(FILE *out, connection_list list) {
    for (uint32_t i = 0; i < list.count; i++) {
        PRINT(out, list.indices[i]);
    }
    fputc(';', out);
}

static void print_wiring(FILE *out, const connection_config *c) {
    const scl_structure *expected = &c->expects.structure;
    fputs(c->mapper->info.name, out);
    PRINT(out, c->publish_interval_ns, c->demand.every_ns, c->demand.lasts_ns, c->acknowledge_at,
          c->pair.is_set, c->pair.index, c->routed_to.is_set, c->routed_to.index,
          c->activate_fsv.lasts_ns, c->test_mode.lasts_ns, c->disable.lasts_ns,
          c->expects.base_id.data1, c->expects.provider_id, c->expects.provider_level,
          expected->field_count != 0 ? scl_structure_signature(expected) : 0);
    print_times(out, &c->activate_fsv.at);
    print_times(out, &c->test_mode.at);
    print_times(out, &c->disable.at);
    print_list(out, c->fed_by);
    print_delay(out, &c->client.reconnect_delay);
    print_delay(out, &c->round_trip);
    for (uint32_t i = 0; i < c->itinerary.count; i++) {
        const visit_config *v = &c->itinerary.visits[i];
        PRINT(out, v->partner, v->reached, v->at_ns, v->lasts_ns, c->itinerary.repeat_ns);
    }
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
              c->client.call_timeout_ns, c->client.reconnect_after);
        print_delay(out, &c->operator_ack.ack_after);
        print_wiring(out, c);
    }
    for (const fault_config *f = plant->faults; f < plant->faults + plant->fault_count; f++) {
        fputs(f->name, out);
        fputs(f->kind->info.name, out);
        PRINT(out, f->connection, f->direction, f->rate_hz, f->probability, f->lasts.constant_ns,
              f->field, f->bits, f->ber);
        print_times(out, &f->at);
    }
    for (const load_config *l = plant->loads; l < plant->loads + plant->load_count; l++) {
        fputs(l->name, out);
        fputs(l->kind->info.name, out);
        PRINT(out, l->from, l->to, l->clients, l->rate_hz, l->arrivals, l->start_ns, l->method,
              l->traffic_class, l->rate_bps);
        if (l->kind == &traffic_load) {
            const traffic_config *t = l->settings;
            PRINT(out, t->frame_bytes, t->burst_frames);
        } else if (l->kind == &pubsub_method_load) {
            const pubsub_method_config *m = l->settings;
            PRINT(out, m->publish_interval_ns, m->method_scans, m->argument_bytes, m->duplication,
                  m->block, m->executes_for_ns, m->abort_after_ns, m->asks_state);
        }
    }
}

static void print_extras(FILE *out, const plant_config *plant) {
    for (uint32_t i = 0; i < plant->disturbance_count; i++) {
        const fault_config *d = &plant->disturbances[i];
        fputs(d->kind->info.name, out);
        PRINT(out, d->node, d->rate_hz, d->every_ns, d->random_phase, d->phase_ns);
        print_times(out, &d->at);
        print_delay(out, &d->lasts);
    }
    for (uint32_t i = 0; i < plant->partner_count; i++) {
        const partner_config *p = &plant->partners[i];
        PRINT(out, p->node, p->base_id.data1, p->provider_id);
    }
    for (uint32_t i = 0; i < plant->chain_count; i++) {
        print_list(out, plant->chains[i].connections);
    }
    for (uint32_t i = 0; i < saws_of(plant).saw_count; i++) {
        const saw_config *s = &saws_of(plant).saws[i];
        PRINT(out, s->node, s->has_remote_stop, s->remote_stop, s->cycle_ns, s->random_phase,
              s->phase_ns, s->stop_discrepancy_ns, s->curtain_discrepancy_ns, s->mode_invalid_ns,
              s->release_delay_ns);
    }
    for (uint32_t i = 0; i < saws_of(plant).script_count; i++) {
        const saw_action *a = &saws_of(plant).script[i];
        PRINT(out, a->saw, a->input, a->at.count, a->at.times_ns[0], a->lasts_ns, a->every_ns);
    }
}

static void print_network(FILE *out, const scenario_point *point) {
    base_arena arena = {0};
    const sim_network *net = scenario_point_network(&arena, point);
    PRINT(out, net->tcp.min_rto_ns, net->tcp.delayed_ack_ns, net->tcp.nagle, net->tcp.split_writes,
          net->hosts_ignore_priority, net->recovery_ns, net->switch_back_ns, net->wifi.standard,
          net->wifi.distance_m, net->wifi.has_fading);
    print_delay(out, &net->wifi.handover_interval);
    print_delay(out, &net->wifi.handover_gap);
    print_delay(out, &net->wifi.extra_delay);
    for (const sim_link *l = net->links; l < net->links + net->link_count; l++) {
        const sim_burst_settings *b = &l->settings.burst;
        PRINT(out, l->ends[0], l->ends[1], l->is_standby, l->is_wireless, l->settings.rate_bps,
              l->settings.loss, b->mean_gap_ns, b->mean_length_ns, b->enter, b->leave, b->loss);
        print_delay(out, &l->settings.delay);
    }
    for (uint32_t i = 0; i < net->switch_count; i++) {
        const sim_switch_settings *s = &net->switch_list[i].settings;
        PRINT(out, net->switch_list[i].kind, s->queue_frames, s->forwarding_delay_ns, s->scheduling,
              s->clears_priority, s->gates.offset_ns, s->gates.guard_band_ns);
        for (size_t g = 0; g < s->gates.entry_count; g++) {
            PRINT(out, s->gates.entries[g].duration_ns, s->gates.entries[g].is_open[0],
                  s->gates.entries[g].is_open[1]);
        }
    }
    for (size_t i = 0; i < net->outage_count; i++) {
        PRINT(out, net->outages[i].link, net->outages[i].at_count, net->outages[i].rate_hz);
        print_delay(out, &net->outages[i].lasts);
    }
    arena_clear(&arena);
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
    const results_point *about = &point->description;
    PRINT(out, point->duration_ns, point->seed, about->replications, point->estimator,
          point->splitting_precision, point->splitting_budget_ns);
    print_network(out, point);
    print_extras(out, &point->plant);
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

void fixture_refuses_on(const char *text, const fixture_refusal *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert_contains(fixture_error(text, SET(cases[i].input)), cases[i].message);
    }
}

void fixture_warns_on(const char *text, const fixture_refusal *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char *warning = scenario_warning(fixture_load(text, SET(cases[i].input)), 0);
        assert_contains(warning != NULL ? warning : cases[i].input, cases[i].message);
        assert_null(scenario_warning(loaded, 1));
    }
}

void fixture_refuses_overrides(const fixture_refusal *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char *text = fixture_error(SMALL_PLANT, SET(cases[i].input));
        assert_contains(text, cases[i].input);
        assert_contains(text, cases[i].message);
    }
}
