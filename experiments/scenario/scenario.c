#include "experiments/scenario.h"

#include "scenario/checks.h"
#include "scenario/fitted.h"
#include "scenario/idle.h"
#include "scenario/layers.h"
#include "scenario/measured.h"
#include "scenario/point.h"
#include "scenario/source.h"
#include "scenario/yaml_text.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_RUNS = 10000000 };

struct scenario {
    /* Owns all that the rest points to. */
    reader memory;
    setting *root;
    sweep points;
    fitted_marks fitted;
    measured_bands measured;
    uint64_t run_count;
    const char *resolved_yaml;
};

typedef struct {
    scenario *self;
    const char *path;
    const char *const *overrides;
    size_t override_count;
} loading;

static const tree *with_default_name(reader *in, const tree *root, const char *path) {
    if (tree_find(root, "name") != NULL) {
        return root;
    }
    const char *slash = strrchr(path, '/');
    const char *file = slash != NULL ? slash + 1 : path;
    const char *dot = strrchr(file, '.');
    size_t length = dot != NULL ? (size_t)(dot - file) : strlen(file);
    const char *stem = source_decode_argument(in, reader_format(in, "%.*s", (int)length, file));
    position at = {.source = root->at.source};
    tree *named = tree_copy(in, root);
    tree_append(in, named, (tree_item){"name", at, tree_scalar(in, stem, at)});
    return named;
}

static uint64_t count_runs(reader *in, const scenario *self) {
    const setting *replications = setting_at(self->root, "replications");
    uint64_t count = 0;
    for (point_view view = {0}; view.index < self->points.point_count; view.index++) {
        count += (uint64_t)setting_value(replications, &view)->as.integer;
    }
    if (count > MAX_RUNS) {
        reader_fail(in, replications->at, replications->path,
                    "the sweep has %" PRIu64 " runs, and the limit is %d", count, MAX_RUNS);
    }
    return count;
}

static void load(reader *in, void *context) {
    const loading *request = context;
    scenario *self = request->self;
    const tree *from_files = layers_read_file(in, request->path);
    const tree *merged = from_files;
    for (size_t i = 0; i < request->override_count; i++) {
        merged = layers_override(in, merged, request->overrides[i]);
    }
    self->root = settings_create(in, with_default_name(in, merged, request->path));
    sweep_read(in, self->root, &self->points);
    settings_check_complete(in, self->root);
    checks_apply(in, self->root, &self->points);
    sweep_visit(in, &self->points, point_check_engine, self->root);
    idle_keys_check(in, self->root, &self->points, from_files);
    self->run_count = count_runs(in, self);
    self->fitted = fitted_read(in, self->root, from_files);
    self->measured = measured_read(in, self->root, &self->points);
    self->resolved_yaml = yaml_text_document(in, settings_spelling(in, self->root));
}

scenario *scenario_load(const char *path, const char *const *overrides, size_t override_count,
                        scenario_error *error) {
    scenario *self = calloc(1, sizeof *self);
    if (self == NULL) {
        snprintf(error->text, sizeof error->text, "%s: no memory", path);
        return NULL;
    }
    self->memory.error = error;
    if (!reader_try(&self->memory, load, &(loading){self, path, overrides, override_count})) {
        scenario_free(self);
        return NULL;
    }
    self->memory.error = NULL;
    return self;
}

void scenario_free(scenario *self) {
    if (self != NULL) {
        reader_clear(&self->memory);
        free(self);
    }
}

const char *scenario_name(const scenario *self) {
    return setting_at(self->root, "name")->base.spelling->text;
}

const char *scenario_description(const scenario *self) {
    return setting_at(self->root, "description")->base.spelling->text;
}

double scenario_confidence(const scenario *self) {
    return setting_at(self->root, "confidence")->base.as.real;
}

uint32_t scenario_point_count(const scenario *self) {
    return self->points.point_count;
}

uint64_t scenario_run_count(const scenario *self) {
    return self->run_count;
}

const char *scenario_resolved_yaml(const scenario *self) {
    return self->resolved_yaml;
}

const char *scenario_warning(const scenario *self, size_t index) {
    return index < self->memory.warning_count ? self->memory.warnings[index] : NULL;
}

typedef struct {
    /* First, so that the caller's pointer leads back here. */
    scenario_point point;
    reader memory;
    const scenario *source;
    point_view view;
} owned_point;

static void fill_point(reader *in, void *context) {
    owned_point *owned = context;
    const scenario *source = owned->source;
    point_fill(in, source->root, &source->points, &owned->view, &owned->point);
    fitted_describe(in, &source->fitted, &owned->view, &owned->point.description);
    measured_describe(in, &source->measured, &owned->view, &owned->point);
}

scenario_point *scenario_point_create(const scenario *self, uint32_t index) {
    assert(index < self->points.point_count);
    owned_point *owned = malloc(sizeof *owned);
    if (owned == NULL) {
        return NULL;
    }
    scenario_error unused;
    *owned = (owned_point){.memory.error = &unused, .source = self, .view.index = index};
    if (!reader_try(&owned->memory, fill_point, owned)) {
        scenario_point_free(&owned->point);
        return NULL;
    }
    owned->memory.error = NULL;
    return &owned->point;
}

void scenario_point_free(scenario_point *point) {
    if (point != NULL) {
        reader_clear(&((owned_point *)point)->memory);
        free(point);
    }
}
