/* Loading scenarios from text, inside a scratch folder. The file is called s.yaml. */
#pragma once

#include "experiments/scenario/load/scenario.h"
#include "models/load/pubsub_method/config.h"
#include "models/load/traffic/config.h"
#include "models/plant/kind_tables.h"
#include "sim_core/base/time.h"
#include "support/scratch.h"
#include "support/unit.h"

/* Six lines, after which a test adds its own. */
#define SMALL_PLANT                                                                                \
    "duration: 60s\n"                                                                              \
    "nodes: {saw: {}, panel: {}, pc: {}}\n"                                                        \
    "connections:\n"                                                                               \
    "  estop: {provider: saw, consumer: panel, timeout: 100ms}\n"                                  \
    "load:\n"                                                                                      \
    "  stress: {kind: read, from: pc, to: saw, rate: 10Hz}\n"

/* The arguments of --set. NULL stands for none. */
#define SET(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Frees what the test has loaded, then leaves the scratch folder. */
int fixture_leave(void **state);
#define scenario_test(test) cmocka_unit_test_setup_teardown(test, scratch_enter, fixture_leave)

/* Holds until the next load. A NULL `text` loads the file as it is. Every load also checks that
 * the resolved file gives the same points and the same resolved file. */
const scenario *fixture_load(const char *text, const char *const *overrides);

/* Of the last load. Holds until the next point or load. */
const scenario_point *fixture_point(uint32_t index);

/* The first point of SMALL_PLANT with one --set. */
const scenario_point *fixture_with(const char *override);

/* The error, which holds until the next one. Fails the test if the scenario loads. */
const char *fixture_error(const char *text, const char *const *overrides);

typedef struct {
    const char *input, *message;
} fixture_refusal;

/* Each input is a file's text, or else one --set on SMALL_PLANT. */
void fixture_refuses_files(const fixture_refusal *cases, size_t count);
void fixture_refuses_overrides(const fixture_refusal *cases, size_t count);

/* Each input is one --set on `text`. The message is in the error, or in the only warning. */
void fixture_refuses_on(const char *text, const fixture_refusal *cases, size_t count);
void fixture_warns_on(const char *text, const fixture_refusal *cases, size_t count);
