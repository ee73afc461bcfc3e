#include "experiments/tune/subject.h"
#include "experiments/verdicts/wording/wording.h"
#include "models/timing/worst_case.h"
#include "sim_core/base/message.h"
#include "sim_core/base/words.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static bool is_tuned(const tune_subject *self, const scenario_point *point, uint32_t connection) {
    return strcmp(point->connection_paths[connection], self->path) == 0;
}

static bool holds(const tune_subject *self, const scenario_point *point,
                  const function_config *function) {
    for (uint32_t i = 0; i < function->connection_count; i++) {
        if (is_tuned(self, point, function->connections[i])) {
            return true;
        }
    }
    return false;
}

int64_t subject_timeout_ns(const tune_subject *self, uint64_t scans) {
    return ((int64_t)scans * self->scan_ns + SIM_US - 1) / SIM_US * SIM_US;
}

static const char *timeout_override(base_arena *arena, const tune_subject *self,
                                    int64_t timeout_ns) {
    return text_format(arena, "%s.timeout=%" PRId64 "us", self->path, timeout_ns / SIM_US);
}

static int64_t response_bound_ns(const tune_subject *self, const scenario_point *point,
                                 const function_config *function, uint64_t scans) {
    base_arena scratch = {0};
    int64_t *bounds_ns = arena_alloc(&scratch, point->plant.connection_count, sizeof *bounds_ns);
    for (uint32_t i = 0; i < function->connection_count; i++) {
        uint32_t index = function->connections[i];
        connection_config tried = point->plant.connections[index];
        if (is_tuned(self, point, index)) {
            tried.timeout_ns = subject_timeout_ns(self, scans);
        }
        bounds_ns[index] = worst_response_ns(&point->plant, &tried);
    }
    int64_t bound_ns = sum_over_hops_ns(function, bounds_ns);
    arena_clear(&scratch);
    return bound_ns;
}

static uint64_t scans_allowed(const tune_subject *self, const scenario_point *point,
                              const function_config *function) {
    uint64_t allowed = 0, too_many = self->most_scans + 1;
    while (allowed + 1 < too_many) {
        uint64_t middle = (allowed + too_many) / 2;
        bool fits = response_bound_ns(self, point, function, middle) <= function->response_time_ns;
        *(fits ? &allowed : &too_many) = middle;
    }
    return allowed;
}

/* Calls `visit` for each function that holds the connection, at each point. */
typedef void function_visitor(void *context, const scenario_point *point,
                              const function_config *function);

static bool visit_functions(const tune_subject *self, function_visitor *visit, void *context) {
    for (uint32_t i = 0; i < scenario_point_count(self->study); i++) {
        scenario_point *point = scenario_point_create(self->study, i);
        if (point == NULL) {
            message_print("out of memory");
            return false;
        }
        for (uint32_t j = 0; j < point->function_count; j++) {
            if (holds(self, point, &point->functions[j])) {
                visit(context, point, &point->functions[j]);
            }
        }
        scenario_point_free(point);
    }
    return true;
}

typedef struct {
    base_arena *arena;
    tune_subject *subject;
} survey;

static void note_scan(void *context, const scenario_point *point, const function_config *function) {
    tune_subject *self = ((survey *)context)->subject;
    self->has_lower_limit |= function->spurious_trips_per_h > 0 || function->availability > 0;
    for (uint32_t i = 0; i < function->connection_count; i++) {
        uint32_t index = function->connections[i];
        int64_t scan_ns = point->plant.nodes[point->plant.connections[index].consumer].scan_ns;
        if (is_tuned(self, point, index) && scan_ns > self->scan_ns) {
            self->scan_ns = scan_ns;
        }
    }
}

static void note_limit(void *context, const scenario_point *point,
                       const function_config *function) {
    const survey *in = context;
    tune_subject *self = in->subject;
    if (function->response_time_ns == 0) {
        return;
    }
    uint64_t allowed = scans_allowed(self, point, function);
    if (self->limiting_function == NULL || allowed < self->allowed_scans) {
        self->allowed_scans = allowed;
        self->limiting_function = text_format(in->arena, "%s", function->name);
        self->limiting_point = wording_point(in->arena, &point->description);
        self->response_time_ms = (double)function->response_time_ns / SIM_MS;
        self->response_time_unit = function->response_time_unit;
    }
}

static void say_unknown(base_arena *arena, const plant_config *plant, const char *name) {
    const char **names = arena_alloc(arena, (size_t)plant->connection_count + 1, sizeof *names);
    for (uint32_t i = 0; i < plant->connection_count; i++) {
        names[i] = plant->connections[i].name;
    }
    const char *nearest = plant->connection_count == 1 ? names[0] : words_nearest(name, names);
    message_print("the scenario has no connection \"%s\"%s", name,
                  nearest != NULL ? text_format(arena, "; did you mean \"%s\"?", nearest) : "");
}

/* By its own name, or else by that of its entry in the file. Negative, with a message, for none. */
static int64_t find_connection(base_arena *arena, const scenario_point *point, const char *name) {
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
            message_print(
                "several entries are called \"%s\"; name one connection, such as \"%s\" or \"%s\"",
                name, plant->connections[found].name, plant->connections[i].name);
            return -1;
        }
        found = found < 0 ? i : found;
    }
    if (found < 0) {
        say_unknown(arena, plant, name);
    }
    return found;
}

/* Returns the connection's timeout, or 0 with a message. */
static int64_t find_path(base_arena *arena, const scenario *source, const char *name,
                         tune_subject *self) {
    scenario_point *point = scenario_point_create(source, 0);
    if (point == NULL) {
        message_print("out of memory");
        return 0;
    }
    int64_t index = find_connection(arena, point, name), timeout_ns = 0;
    if (index >= 0) {
        self->path = text_format(arena, "%s", point->connection_paths[index]);
        timeout_ns = point->plant.connections[index].timeout_ns;
    }
    scenario_point_free(point);
    return timeout_ns;
}

bool subject_find(base_arena *arena, const scenario *source, const char *name, tune_subject *self) {
    *self = (tune_subject){0};
    int64_t given_ns = find_path(arena, source, name, self);
    if (given_ns == 0) {
        return false;
    }
    const char *override = timeout_override(arena, self, given_ns);
    base_error error;
    self->study = scenario_load_text(scenario_resolved_yaml(source), "the resolved scenario",
                                     &override, 1, &error);
    if (self->study == NULL) {
        message_print("%s", error.text);
        return false;
    }
    if (!visit_functions(self, note_scan, &(survey){arena, self})) {
        return false;
    }
    if (self->scan_ns == 0) {
        message_print(
            "no function holds the connection \"%s\", so there is nothing to tune it for; "
            "name it under \"functions\"",
            name);
        return false;
    }
    self->most_scans = (uint64_t)(UINT32_MAX * SIM_US / self->scan_ns);
    self->given_scans = (uint64_t)((given_ns + self->scan_ns - 1) / self->scan_ns);
    return visit_functions(self, note_limit, &(survey){arena, self});
}

void subject_clear(tune_subject *self) {
    scenario_free(self->study);
    self->study = NULL;
}

bool subject_load(base_arena *arena, const tune_subject *self, uint32_t index, uint64_t scans,
                  subject_point *loaded) {
    const char *override = timeout_override(arena, self, subject_timeout_ns(self, scans));
    base_error error = {"out of memory"};
    *loaded =
        (subject_point){.alone = scenario_load_point(self->study, index, &override, 1, &error)};
    loaded->point = loaded->alone != NULL ? scenario_point_create(loaded->alone, 0) : NULL;
    scenario_point *swept = scenario_point_create(self->study, index);
    loaded->label = swept != NULL ? wording_point(arena, &swept->description) : NULL;
    scenario_point_free(swept);
    if (loaded->point == NULL || loaded->label == NULL) {
        message_print("%s", error.text);
        return false;
    }
    loaded->holds = arena_alloc(arena, loaded->point->function_count, sizeof *loaded->holds);
    for (uint32_t i = 0; i < loaded->point->function_count; i++) {
        loaded->holds[i] = holds(self, loaded->point, &loaded->point->functions[i]);
    }
    return true;
}

void subject_point_clear(subject_point *loaded) {
    scenario_point_free(loaded->point);
    scenario_free(loaded->alone);
}

typedef struct {
    const tune_subject *subject;
    uint64_t scans;
    double share;
} response_query;

static void note_share(void *context, const scenario_point *point,
                       const function_config *function) {
    response_query *query = context;
    if (function->response_time_ns > 0) {
        int64_t bound_ns = response_bound_ns(query->subject, point, function, query->scans);
        query->share = fmax(query->share, (double)bound_ns / (double)function->response_time_ns);
    }
}

double subject_response_share(const tune_subject *self, uint64_t scans) {
    response_query query = {self, scans, NAN};
    return visit_functions(self, note_share, &query) ? query.share : (double)NAN;
}
