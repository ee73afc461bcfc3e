/* A random time: a constant, or a mapping with one key that names its distribution. It is the only
 * kind of value that has parts. */
#include "experiments/input/hints.h"
#include "experiments/input/key_path.h"
#include "experiments/scenario/values/readers.h"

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
        tree_add(in, ends, NULL, read_parameter(in, written->items[i].value, path, i, delay));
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

key_value value_read_random_time(const value_request *r, const tree *written) {
    return read_delay(r->in, written, r->path, false);
}

key_value value_read_operator(const value_request *r, const tree *written) {
    tree_expect_keys(r->in, written, WORDS("ack_after"), r->path, "never or {ack_after: TIME}");
    key_value delay =
        read_delay(r->in, written->items[0].value, path_join(r->in, r->path, "ack_after"), false);
    return (key_value){tree_pair(r->in, "ack_after", delay.spelling),
                       .as.operator_ack.ack_after = delay.as.delay};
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

key_value value_read_round_trips(const value_request *r, const tree *written) {
    written = names_file(written) ? tree_pair(r->in, "empirical", written) : written;
    return read_delay(r->in, written, r->path, true);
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

/* Fails unless `part` is a distribution, or leads on to one of its parameters. */
static void check_time_part(reader *in, const char *part, position at, const char *path) {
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

void value_check_part(reader *in, const scenario_key *key, const char *part, position at,
                      const char *path) {
    if (*part == '\0') {
        return;
    }
    if (key->type == KEY_OPERATOR) {
        tree_expect_known_key(in, path_next(in, &part), at, WORDS("ack_after"), path);
    } else if (key->type != KEY_RANDOM_TIME && key->type != KEY_ROUND_TRIPS) {
        reader_fail(in, at, path, "has one value, and no key %s within it", reader_quote(in, part));
    }
    if (part != NULL) {
        check_time_part(in, part, at, path);
    }
}

const tree *value_with_part(reader *in, const tree *whole, const char *part, const tree *written) {
    if (part == NULL || *part == '\0') {
        return written;
    }
    const char *name = path_next(in, &part);
    bool is_distribution = words_find(names, name) >= 0;
    /* A distribution's name takes any letter case. */
    if (is_distribution && whole != NULL && whole->kind == TREE_MAP && whole->count == 1 &&
        words_match(whole->items[0].key, name)) {
        whole = tree_pair(in, name, whole->items[0].value);
    }
    const tree *old = tree_get(whole, name);
    const tree *inner = value_with_part(in, old, part, written);
    if (whole == NULL || whole->kind != TREE_MAP || (old == NULL && is_distribution)) {
        return tree_pair(in, name, inner);
    }
    tree *changed = tree_copy(in, whole);
    tree_put(in, changed, (tree_item){name, written->at, inner});
    return changed;
}
