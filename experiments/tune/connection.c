#include "experiments/tune/connection.h"
#include "sim_core/base/words.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static int64_t timeout_ns(const tuned_connection *self, uint64_t scans) {
    return ((int64_t)scans * self->scan_ns + SIM_US - 1) / SIM_US * SIM_US;
}

double tuned_timeout_ms(const tuned_connection *self, uint64_t scans) {
    return scans > 0 ? (double)timeout_ns(self, scans) / SIM_MS : (double)NAN;
}

static const char *timeout_override(base_arena *arena, const tuned_connection *self,
                                    int64_t time_ns) {
    return text_format(arena, "%s.timeout=%" PRId64 "us", self->path, time_ns / SIM_US);
}

static bool is_tuned(const tuned_connection *self, const scenario_point *point,
                     uint32_t connection) {
    return strcmp(point->connection_paths[connection], self->path) == 0;
}

/* A copy of the point that has only the functions that hold the connection. */
static scenario_point narrowed(base_arena *arena, const tuned_connection *self,
                               const scenario_point *point) {
    function_config *kept = arena_alloc(arena, point->function_count, sizeof *kept);
    scenario_point copy = *point;
    copy.functions = kept;
    copy.function_count = 0;
    for (const function_config *function = point->functions;
         function < point->functions + point->function_count; function++) {
        bool holds = false;
        for (uint32_t i = 0; i < function->connection_count; i++) {
            holds = holds || is_tuned(self, point, function->connections[i]);
        }
        if (holds) {
            kept[copy.function_count++] = *function;
        }
    }
    return copy;
}

/* One requirement of a function that holds the connection, at one point. */
typedef struct {
    const scenario_point *point;
    /* The point's own connections, in which timeouts can be tried. */
    connection_config *connections;
    const function_config *function;
    const requirement_kind *kind;
    results_verdict blank;
} required;

typedef void requirement_visitor(void *context, const required *one);

static void visit_requirements(const tuned_connection *self, requirement_visitor *visit,
                               void *context) {
    for (uint32_t index = 0; index < scenario_point_count(self->study); index++) {
        base_arena scratch = {0};
        scenario_point *whole = scenario_point_create(self->study, index);
        scenario_point point = narrowed(&scratch, self, whole);
        size_t size_bytes = point.plant.connection_count * sizeof(connection_config);
        connection_config *connections =
            memcpy(arena_alloc(&scratch, 1, size_bytes), point.plant.connections, size_bytes);
        point.plant.connections = connections;
        for (uint32_t i = 0; i < point.function_count; i++) {
            for (uint32_t rank = 0; requirement_kinds[rank] != NULL; rank++) {
                required one = {&point, connections, &point.functions[i], requirement_kinds[rank],
                                requirements_blank_verdict(&point, i, rank)};
                if (one.blank.target > 0) {
                    visit(context, &one);
                }
            }
        }
        scenario_point_free(whole);
        arena_clear(&scratch);
    }
}

/* The requirement with its calculated bound for that timeout. */
static results_verdict calculate(const tuned_connection *self, const required *one,
                                 uint64_t scans) {
    for (uint32_t i = 0; i < one->function->connection_count; i++) {
        if (is_tuned(self, one->point, one->function->connections[i])) {
            one->connections[one->function->connections[i]].timeout_ns = timeout_ns(self, scans);
        }
    }
    results_verdict verdict = one->blank;
    verdict.bound = one->kind->calculated_bound(&one->point->plant, one->function);
    return verdict;
}

static void note_scan(void *context, const required *one) {
    tuned_connection *self = context;
    self->has_lower_limit |= one->kind->info.is_statistical;
    for (uint32_t i = 0; i < one->function->connection_count; i++) {
        uint32_t index = one->function->connections[i];
        int64_t scan_ns = one->point->plant.nodes[one->connections[index].consumer].scan_ns;
        if (is_tuned(self, one->point, index) && scan_ns > self->scan_ns) {
            self->scan_ns = scan_ns;
        }
    }
}

static void note_limit(void *context, const required *one) {
    tuned_connection *self = context;
    if (one->kind->calculated_bound == NULL) {
        return;
    }
    uint64_t allowed = 0, too_many = self->most_scans + 1;
    while (allowed + 1 < too_many) {
        uint64_t middle = (allowed + too_many) / 2;
        results_verdict tried = calculate(self, one, middle);
        *(results_bound_meets_target(&tried) ? &allowed : &too_many) = middle;
    }
    if (!self->has_upper_limit || allowed < self->allowed_scans) {
        self->has_upper_limit = true;
        self->allowed_scans = allowed;
        self->upper_limit = (point_verdict){verdict_copy(self->arena, one->blank),
                                            wording_point(self->arena, &one->point->description)};
        self->upper_limit.verdict.verdict = RESULTS_FAIL;
    }
}

typedef struct {
    const tuned_connection *tuned;
    uint64_t scans;
    double share;
} share_query;

static void note_share(void *context, const required *one) {
    share_query *query = context;
    if (one->kind->calculated_bound != NULL) {
        results_verdict tried = calculate(query->tuned, one, query->scans);
        query->share = fmax(query->share, results_share_of_limit(&tried, tried.bound));
    }
}

double tuned_share_of_limit(const tuned_connection *self, uint64_t scans) {
    share_query query = {self, scans, NAN};
    visit_requirements(self, note_share, &query);
    return query.share;
}

static void say_unknown(base_arena *arena, const plant_config *plant, const char *name,
                        base_error *error) {
    const char **names = arena_alloc(arena, (size_t)plant->connection_count + 1, sizeof *names);
    for (uint32_t i = 0; i < plant->connection_count; i++) {
        names[i] = plant->connections[i].name;
    }
    const char *nearest = plant->connection_count == 1 ? names[0] : words_nearest(name, names);
    error_set(error, "the scenario has no connection \"%s\"%s", name,
              nearest != NULL ? text_format(arena, "; did you mean \"%s\"?", nearest) : "");
}

/* By its own name, or else by that of its entry in the file. Negative on failure. */
static int64_t find_connection(base_arena *arena, const scenario_point *point, const char *name,
                               base_error *error) {
    const plant_config *plant = &point->plant;
    for (uint32_t i = 0; i < plant->connection_count; i++) {
        if (strcmp(plant->connections[i].name, name) == 0) {
            return i;
        }
    }
    int64_t found = -1;
    for (uint32_t i = 0; i < plant->connection_count; i++) {
        const char *path = point->connection_paths[i];
        if (strcmp(strrchr(path, '.') + 1, name) != 0) {
            continue;
        }
        if (found >= 0 && strcmp(point->connection_paths[found], path) != 0) {
            error_set(
                error,
                "several entries are called \"%s\"; name one connection, such as \"%s\" or \"%s\"",
                name, plant->connections[found].name, plant->connections[i].name);
            return -1;
        }
        found = found < 0 ? i : found;
    }
    if (found < 0) {
        say_unknown(arena, plant, name, error);
    }
    return found;
}

bool tuned_find(base_arena *arena, const scenario *source, const char *name, tuned_connection *self,
                base_error *error) {
    *self = (tuned_connection){.arena = arena};
    scenario_point *point = scenario_point_create(source, 0);
    int64_t index = find_connection(arena, point, name, error), given_ns = 0;
    if (index >= 0) {
        self->path = text_format(arena, "%s", point->connection_paths[index]);
        given_ns = point->plant.connections[index].timeout_ns;
    }
    scenario_point_free(point);
    if (index < 0) {
        return false;
    }
    const char *override = timeout_override(arena, self, given_ns);
    self->study = scenario_load_text(scenario_resolved_yaml(source), "the resolved scenario",
                                     &override, 1, error);
    if (self->study == NULL) {
        return false;
    }
    visit_requirements(self, note_scan, self);
    if (self->scan_ns == 0) {
        return error_set(
            error,
            "no function holds the connection \"%s\", so there is nothing to tune it for; "
            "name it under \"functions\"",
            name);
    }
    self->most_scans = (uint64_t)(UINT32_MAX * SIM_US / self->scan_ns);
    self->given_scans = (uint64_t)((given_ns + self->scan_ns - 1) / self->scan_ns);
    visit_requirements(self, note_limit, self);
    return true;
}

void tuned_clear(tuned_connection *self) {
    scenario_free(self->study);
    self->study = NULL;
}

bool tuned_load_point(base_arena *arena, const tuned_connection *self, uint32_t index,
                      uint64_t scans, tuned_point *loaded, base_error *error) {
    const char *override = timeout_override(arena, self, timeout_ns(self, scans));
    *loaded = (tuned_point){.alone = scenario_load_point(self->study, index, &override, 1, error)};
    if (loaded->alone == NULL) {
        return false;
    }
    loaded->whole = scenario_point_create(loaded->alone, 0);
    loaded->point = narrowed(arena, self, loaded->whole);
    scenario_point *swept = scenario_point_create(self->study, index);
    loaded->label = wording_point(arena, &swept->description);
    scenario_point_free(swept);
    return true;
}

void tuned_clear_point(tuned_point *loaded) {
    scenario_point_free(loaded->whole);
    scenario_free(loaded->alone);
}
