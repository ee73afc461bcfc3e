#include "experiments/scenario/values/random_time.h"

#include "experiments/input/hints.h"
#include "experiments/input/key_path.h"
#include "experiments/scenario/values/samples.h"

#include <string.h>

#define TIME(name, member)                                                                         \
    { name, KEY_TIME, "0s", "50y", FIELD(sim_delay, member) }
#define SHAPE(member)                                                                              \
    { "shape", KEY_NUMBER, "0.01", "1000000", FIELD(sim_delay, member) }

enum { KIND_COUNT = SIM_EMPIRICAL + 1 };

/* In the order of sim_distribution, from SIM_UNIFORM on. */
static const char *const *const names =
    WORDS("uniform", "exponential", "normal", "lognormal", "gamma", "pareto", "empirical");

/* Parameters without a name are written in a list, or alone. */
static const struct {
    const char *form;
    scenario_key parameters[2];
} kinds[KIND_COUNT] = {
    [SIM_CONSTANT] = {"TIME", {TIME("", constant_ns)}},
    [SIM_UNIFORM] = {"[LOW, HIGH]", {TIME("", uniform.low_ns), TIME("", uniform.high_ns)}},
    [SIM_EXPONENTIAL] = {"MEAN", {TIME("", exponential.mean_ns)}},
    [SIM_NORMAL] = {"{mean: TIME, sd: TIME}",
                    {TIME("mean", normal.mean_ns), TIME("sd", normal.deviation_ns)}},
    [SIM_LOGNORMAL] = {"{median: TIME, sigma: NUMBER}",
                       {TIME("median", lognormal.median_ns),
                        {"sigma", KEY_NUMBER, "0", "10", FIELD(sim_delay, lognormal.sigma)}}},
    [SIM_GAMMA] = {"{mean: TIME, shape: NUMBER}",
                   {TIME("mean", gamma.mean_ns), SHAPE(gamma.shape)}},
    [SIM_PARETO] = {"{min: TIME, shape: NUMBER}",
                    {TIME("min", pareto.minimum_ns), SHAPE(pareto.shape)}},
    [SIM_EMPIRICAL] = {"[TIME, ...] or {file: FILE, ...}", {TIME("", constant_ns)}},
};

static const tree *read_parameter(reader *in, const tree *written, const char *path, size_t index,
                                  sim_delay *delay) {
    const scenario_key *parameter = &kinds[delay->kind].parameters[index];
    key_value value = value_read(&(value_request){in, parameter, path}, written);
    value_store(parameter, &value, delay);
    return value.spelling;
}

static const tree *read_uniform(reader *in, const tree *written, const char *path,
                                sim_delay *delay) {
    if (written->kind != TREE_LIST || written->count != 2) {
        reader_fail(in, written->at, path, "expected %s", kinds[SIM_UNIFORM].form);
    }
    tree *ends = tree_create(in, TREE_LIST, written->at);
    for (size_t i = 0; i < 2; i++) {
        const tree *end = read_parameter(in, written->items[i].value, path, i, delay);
        tree_append(in, ends, (tree_item){.value = end});
    }
    if (delay->uniform.low_ns > delay->uniform.high_ns) {
        reader_fail(in, written->at, path, "the lower end must come first");
    }
    return ends;
}

static const tree *read_named_parameters(reader *in, const tree *written, const char *path,
                                         sim_delay *delay) {
    const scenario_key *parameters = kinds[delay->kind].parameters;
    tree_expect_keys(in, written, WORDS(parameters[0].path, parameters[1].path), path,
                     kinds[delay->kind].form);
    tree *map = tree_create(in, TREE_MAP, written->at);
    for (size_t i = 0; i < 2; i++) {
        tree_item item = *tree_find(written, parameters[i].path);
        item.value = read_parameter(in, item.value, path_join(in, path, item.key), i, delay);
        tree_append(in, map, item);
    }
    return map;
}

static sim_distribution find_kind(reader *in, const char *name, position at, const char *path) {
    int index = words_find(names, name);
    if (index < 0) {
        reader_fail(in, at, path, "unknown distribution %s%s", reader_quote(in, name),
                    words_hint(in, name, names));
    }
    return (sim_distribution)(SIM_UNIFORM + index);
}

static key_value read_delay(reader *in, const tree *written, const char *path, bool round_trips) {
    key_value value = {.as.delay.kind = SIM_CONSTANT};
    sim_delay *delay = &value.as.delay;
    if (written->kind == TREE_SCALAR) {
        value.spelling = read_parameter(in, written, path, 0, delay);
        return value;
    }
    if (written->kind != TREE_MAP || written->count != 1) {
        reader_fail(in, written->at, path,
                    "expected a time, or one distribution such as {uniform: [1ms, 3ms]}");
    }
    const tree_item *item = &written->items[0];
    delay->kind = find_kind(in, item->key, item->key_at, path);
    const char *name = names[delay->kind - SIM_UNIFORM];
    path = path_join(in, path, name);
    tree *spelling = tree_pair(
        in, name,
        delay->kind == SIM_UNIFORM       ? read_uniform(in, item->value, path, delay)
        : delay->kind == SIM_EXPONENTIAL ? read_parameter(in, item->value, path, 0, delay)
        : delay->kind == SIM_EMPIRICAL   ? samples_read(in, item->value, path, round_trips, delay)
                                         : read_named_parameters(in, item->value, path, delay));
    spelling->at = written->at;
    if (delay->kind == SIM_EMPIRICAL) {
        spelling->text = spelling->items[0].value->text;
    }
    value.spelling = spelling;
    return value;
}

key_value random_time_read(reader *in, const tree *written, const char *path) {
    return read_delay(in, written, path, false);
}

/* No time has a slash, or a letter after a point. */
static bool names_file(const tree *written) {
    if (written->kind != TREE_SCALAR) {
        return tree_find(written, "file") != NULL;
    }
    const char *point = strrchr(written->text, '.');
    return strchr(written->text, '/') != NULL ||
           (point != NULL && strchr("0123456789", point[1]) == NULL) ||
           (strchr("0123456789.+-", *written->text) == NULL && strchr(written->text, '#') == NULL);
}

key_value random_time_read_round_trips(reader *in, const tree *written, const char *path) {
    return read_delay(in, names_file(written) ? tree_pair(in, "empirical", written) : written, path,
                      true);
}

bool random_time_is_named(const char *name) {
    return words_find(names, name) >= 0;
}

dimension random_time_dimension(const char *name) {
    for (size_t kind = 0; kind < KIND_COUNT; kind++) {
        const scenario_key *second = &kinds[kind].parameters[1];
        if (second->type == KEY_NUMBER && strcmp(second->path, name) == 0) {
            return DIMENSION_PLAIN;
        }
    }
    return words_find(WORDS("uniform", "empirical"), name) >= 0 ? DIMENSION_NONE : DIMENSION_TIME;
}

void random_time_check_part(reader *in, const char *part, position at, const char *path) {
    const char *name = path_next(in, &part);
    tree_expect_known_key(in, name, at, names, path);
    sim_distribution kind = find_kind(in, name, at, path);
    if (part == NULL) {
        return;
    }
    const scenario_key *parameters = kinds[kind].parameters;
    path = path_join(in, path, name);
    if (*parameters[0].path == '\0') {
        reader_fail(in, at, path, "is written %s, and has no key within it", kinds[kind].form);
    }
    tree_expect_known_key(in, part, at, WORDS(parameters[0].path, parameters[1].path), path);
}
