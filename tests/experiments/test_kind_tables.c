/* Every row of the tables of kinds is complete, and agrees with the scenario's keys. */
#include "experiments/scenario/sections/section.h"
#include "support/unit.h"

#include <stdio.h>
#include <string.h>

static const scenario_key *row_of(const char *section, const char *key) {
    char path[200];
    snprintf(path, sizeof path, "%s.*.%s", section, key);
    for (const scenario_key *row = scenario_keys; row != NULL; row = key_next(row)) {
        if (strcmp(row->path, path) == 0) {
            return row;
        }
    }
    fail_msg("there is no key %s", path);
    return NULL;
}

/* Its name is that of its row, and its keys exist and fit into its settings. */
static void check_info(const kind_info *info, const char *name, const char *section,
                       size_t settings_bytes) {
    assert_string_equal(info->name, name);
    for (const char *const *key = info->keys; key != NULL && *key != NULL; key++) {
        const scenario_key *row = row_of(section, *key);
        assert_true(!row->is_kind_field || row->field_offset + row->field_bytes <= settings_bytes);
    }
}

TEST(every_mapper_is_complete) {
    const node_config provider = {.scan_ns = 10 * SIM_MS, .server.method_scans = 5};
    const connection_config connection = {.timeout_ns = SIM_S, .client.call_timeout_ns = SIM_S};
    for (size_t i = 0; mapper_kinds[i] != NULL; i++) {
        const mapper_kind *kind = (const mapper_kind *)mapper_kinds[i];
        check_info(&kind->info, mapper_names[i], "connections", sizeof(connection_config));
        assert_true(kind->create != NULL && kind->start_over != NULL &&
                    kind->add_provider != NULL && kind->finished_requests != NULL);
        mapper_timing timing =
            kind->timing != NULL ? kind->timing(&connection, &provider) : (mapper_timing){0};
        assert_true(timing.provider_scans > 0 && timing.round_trip_limit_ns > 0 &&
                    timing.retry_gap_ns > 0);
    }
}

TEST(every_fault_says_where_it_strikes_and_does_something) {
    for (size_t i = 0; fault_kinds[i] != NULL; i++) {
        const kind_info *info = fault_kinds[i];
        const fault_kind *kind = (const fault_kind *)info;
        check_info(info, fault_names[i], "faults", sizeof(fault_config));
        assert_int_equal(kind_takes(info, "connection") + kind_takes(info, "link") +
                             kind_takes(info, "node"),
                         1);
        assert_int_equal(kind->mechanism == FAULT_BY_INJECTOR, kind->forge != NULL ||
                                                                   kind->replays_back > 0 ||
                                                                   kind->fate != SPDU_HANDED);
        assert_int_equal(kind->mechanism == FAULT_BY_DISTURBANCE, kind->disturb != NULL);
        assert_true(kind->replays_back <= FAULT_MOST_REPLAYS_BACK);
        assert_true(!kind->needs_length || kind_takes(info, "lasts"));
        assert_true(kind->fate != SPDU_HELD || kind->needs_length);
        assert_int_equal(kind->flips_field, kind_takes(info, "field"));
    }
}

TEST(every_load_is_complete) {
    for (size_t i = 0; load_kinds[i] != NULL; i++) {
        const load_kind *kind = (const load_kind *)load_kinds[i];
        check_info(&kind->info, load_names[i], "load", kind->settings_bytes);
        assert_non_null(kind->start);
        assert_true(kind->uses_server || !(kind->holds_worker || kind->calls_provider));
        assert_true(kind->is_answered || !kind->is_method_call);
    }
}

/* A field in one kind of load's settings would be another field in those of a second. */
TEST(each_field_of_a_load_has_one_owner) {
    for (const scenario_key *row = scenario_keys; row != NULL; row = key_next(row)) {
        if (row->is_kind_field && strncmp(row->path, "load.*.", strlen("load.*.")) == 0) {
            size_t owners = 0;
            for (size_t i = 0; load_kinds[i] != NULL; i++) {
                owners += kind_takes(load_kinds[i], row->path + strlen("load.*."));
            }
            assert_int_equal(owners, 1);
        }
    }
}

TEST(every_application_is_complete) {
#define CHECK(name) assert_true(name##_application.start != NULL && name##_section.fill != NULL);
    APPLICATION_KINDS(CHECK)
}

int main(void) {
    return unit_run(NULL, NULL);
}
