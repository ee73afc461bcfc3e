#include "experiments/batch/point_mapping.h"
#include "experiments/input/quantity.h"
#include "experiments/verdicts/wording/wording.h"
#include "sim_core/base/hash.h"
#include "sim_core/base/sorting.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool fail_memory(base_error *why) {
    return error_set(why, "cannot be compared with the scenario: out of memory");
}

static scenario *load(const results_outline *outline, base_error *why) {
    base_error error;
    scenario *loaded = scenario_load_text(outline->scenario_yaml, "scenario", NULL, 0, &error);
    if (loaded != NULL && scenario_point_count(loaded) == outline->point_count) {
        return loaded;
    }
    error_set(why, "its scenario cannot be compared: %.900s",
              loaded == NULL ? error.text : "it does not give the stored points");
    scenario_free(loaded);
    return NULL;
}

static bool load_both(point_mapping *self, const results_outline *stored,
                      const results_outline *wanted, base_error *why) {
    self->stored = self->stored != NULL ? self->stored : load(stored, why);
    return self->stored != NULL &&
           (self->wanted != NULL || (self->wanted = load(wanted, why)) != NULL);
}

/* All the settings of a point but its replications. NULL if there is no memory. */
static scenario *settings_of(const scenario *whole, uint32_t point) {
    base_error unused;
    return scenario_load_point(whole, point, (const char *[]){"replications=1"}, 1, &unused);
}

/* Hashes a time or a rate by its value, since a range spells as 1000ms what a list had as 1s. */
static uint64_t hash_word(uint64_t hash, const char *start, size_t size_bytes) {
    static const dimension rates[] = {DIMENSION_FREQUENCY, DIMENSION_BIT_RATE};
    char word[48] = "";
    if (size_bytes >= sizeof word || *start < '0' || *start > '9') {
        return sim_hash_bytes(hash, start, size_bytes);
    }
    memcpy(word, start, size_bytes);
    quantity value;
    int64_t time_ns = 0;
    if (quantity_parse_time_ns(word, &time_ns)) {
        return sim_hash_number(sim_hash_number(hash, DIMENSION_TIME), (uint64_t)time_ns);
    }
    for (size_t i = 0; i < sizeof rates / sizeof rates[0]; i++) {
        if (quantity_parse(word, rates[i], &value)) {
            double rate = quantity_number(value);
            return sim_hash_bytes(sim_hash_number(hash, rates[i]), &rate, sizeof rate);
        }
    }
    return sim_hash_bytes(hash, start, size_bytes);
}

/* A key keeps its colon, so it never reads as a quantity. */
static uint64_t hash_settings(const char *yaml) {
    static const char gaps[] = " \n,[]{}";
    uint64_t hash = SIM_HASH_START;
    while (*yaml != '\0') {
        size_t word_bytes = strcspn(yaml, gaps), gap_bytes = strspn(yaml + word_bytes, gaps);
        hash = sim_hash_bytes(hash_word(hash, yaml, word_bytes), yaml + word_bytes, gap_bytes);
        yaml += word_bytes + gap_bytes;
    }
    return hash;
}

typedef struct {
    uint64_t hash;
    uint32_t replications, point;
} point_key;

/* A sweep may have equal points. Pairing them in the order of their replications, the most first,
 * makes all fit if any pairing does. */
static int compare_keys(const void *left_key, const void *right_key) {
    const point_key *left = left_key, *right = right_key;
    int order = SORT_ORDER(left->hash, right->hash);
    order = order != 0 ? order : SORT_ORDER(right->replications, left->replications);
    return order != 0 ? order : SORT_ORDER(left->point, right->point);
}

/* NULL if a point does not load. */
static point_key *sorted_keys(base_arena *arena, const scenario *whole,
                              const results_outline *outline) {
    point_key *keys = arena_alloc(arena, outline->point_count, sizeof *keys);
    for (uint32_t point = 0; point < outline->point_count; point++) {
        scenario *settings = settings_of(whole, point);
        if (settings == NULL) {
            return NULL;
        }
        keys[point] = (point_key){hash_settings(scenario_resolved_yaml(settings)),
                                  outline->points[point].replications, point};
        scenario_free(settings);
    }
    qsort(keys, outline->point_count, sizeof *keys, compare_keys);
    return keys;
}

static results_place place_at(const results_outline *wanted, uint32_t point) {
    return (results_place){point, wanted->points[point].first_run_id};
}

static bool pair_points(point_mapping *self, const results_outline *stored,
                        const results_outline *wanted) {
    point_key *from = sorted_keys(&self->arena, self->stored, stored);
    point_key *to = sorted_keys(&self->arena, self->wanted, wanted);
    bool keyed = from != NULL && to != NULL;
    for (uint32_t i = 0, j = 0; keyed && i < stored->point_count && j < wanted->point_count;) {
        if (from[i].hash == to[j].hash) {
            self->places[from[i++].point] = place_at(wanted, to[j++].point);
        } else if (from[i].hash < to[j].hash) {
            i++;
        } else {
            j++;
        }
    }
    return keyed;
}

static bool match(point_mapping *self, const results_outline *stored, const results_outline *wanted,
                  base_error *why) {
    point_mapping_clear(self);
    self->places = arena_alloc(&self->arena, stored->point_count + 1, sizeof *self->places);
    bool matched = true;
    if (stored->point_count == wanted->point_count &&
        strcmp(stored->scenario_yaml, wanted->scenario_yaml) == 0) {
        for (uint32_t point = 0; point < stored->point_count; point++) {
            self->places[point] = place_at(wanted, point);
        }
    } else {
        matched = load_both(self, stored, wanted, why) &&
                  (pair_points(self, stored, wanted) || fail_memory(why));
    }
    self->matched_yaml = matched ? text_format(&self->arena, "%s", stored->scenario_yaml) : NULL;
    self->matched_count = stored->point_count;
    return matched;
}

/* Such as "a=1, b=2"; "" without a sweep. */
static const char *label_of(base_arena *arena, const scenario *whole, uint32_t index) {
    scenario_point *point = scenario_point_create(whole, index);
    const char *label = wording_point(arena, &point->description);
    scenario_point_free(point);
    return label;
}

static void explain_difference(const point_mapping *self, uint32_t stored_point,
                               uint32_t wanted_point, base_error *why) {
    scenario *was = settings_of(self->stored, stored_point);
    scenario *now = settings_of(self->wanted, wanted_point);
    if (was == NULL || now == NULL) {
        fail_memory(why);
    } else if (!results_scenarios_differ(scenario_resolved_yaml(was), scenario_resolved_yaml(now),
                                         why)) {
        error_set(why, "holds a point more often than the sweep has it");
    }
    scenario_free(was);
    scenario_free(now);
}

static void explain_lost_point(const point_mapping *self, uint32_t point, const char *verb,
                               base_error *why) {
    base_arena arena = {0};
    const char *label = label_of(&arena, self->stored, point);
    uint32_t twin = 0, count = scenario_point_count(self->wanted);
    while (label[0] != '\0' && twin < count &&
           strcmp(label_of(&arena, self->wanted, twin), label) != 0) {
        twin++;
    }
    if (twin < count) {
        explain_difference(self, point, twin, why);
    } else {
        error_set(
            why,
            "%s runs with %.300s, which the given sweep lacks; a study grows only if it keeps "
            "its values",
            verb, label);
    }
    arena_clear(&arena);
}

static uint32_t room_at(const results_outline *wanted, const results_place *place) {
    return place->first_run_id != 0 ? wanted->points[place->point].replications : 0;
}

static point_mapping_result explain_misfit(point_mapping *self, const results_outline *stored,
                                           const results_outline *wanted, uint32_t point,
                                           base_error *why) {
    const results_place *place = &self->places[point];
    uint32_t room = room_at(wanted, place);
    const char *verb = stored->points[point].reached > room ? "holds" : "plans";
    if (place->first_run_id != 0) {
        error_set(why,
                  "%s runs beyond the given replications; a study grows only if it keeps them:\n"
                  "  stored: replications: %" PRIu32 "\n  given:  replications: %" PRIu32,
                  verb, stored->points[point].replications, room);
    } else if (load_both(self, stored, wanted, why)) {
        explain_lost_point(self, point, verb, why);
    }
    return MAPPING_DOES_NOT_FIT;
}

point_mapping_result point_mapping_find(point_mapping *self, const results_outline *stored,
                                        const results_outline *wanted, point_mapping_scope scope,
                                        base_error *why) {
    bool known = self->matched_yaml != NULL && self->matched_count == stored->point_count &&
                 strcmp(self->matched_yaml, stored->scenario_yaml) == 0;
    if (!known && !match(self, stored, wanted, why)) {
        return MAPPING_FAILED;
    }
    bool related = false;
    for (uint32_t point = 0; point < stored->point_count; point++) {
        uint32_t room = room_at(wanted, &self->places[point]);
        const results_outline_point *was = &stored->points[point];
        if ((scope == MAP_PLANNED_RUNS ? was->replications : was->reached) > room) {
            return explain_misfit(self, stored, wanted, point, why);
        }
        related |= room > 0;
    }
    /* Another study is refused even before it has a run. */
    return related ? MAPPING_FITS : explain_misfit(self, stored, wanted, 0, why);
}

void point_mapping_clear(point_mapping *self) {
    scenario_free(self->stored);
    scenario_free(self->wanted);
    arena_clear(&self->arena);
    *self = (point_mapping){0};
}
