#include "experiments/scenario/load/scenario.h"

#include "experiments/input/source.h"
#include "experiments/input/yaml_text.h"
#include "experiments/scenario/cells/sizes.h"
#include "experiments/scenario/layers/entry_limits.h"
#include "experiments/scenario/layers/layers.h"
#include "experiments/scenario/rules/event_rates.h"
#include "experiments/scenario/sections/measured.h"
#include "experiments/scenario/sections/sections.h"
#include "experiments/scenario/sweep/fitted.h"
#include "sim_core/base/files.h"
#include "sim_core/base/words.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

struct scenario {
    /* Owns all that the rest points to. */
    reader memory;
    setting *root;
    sweep points;
    /* The layout of every point, or NULL if they differ. */
    const setting *plant;
    fitted_marks fitted;
    measured_bands measured;
    const char *resolved_yaml;
};

typedef struct {
    scenario *self;
    const char *path;
    const char *const *overrides;
    size_t override_count;
    /* Instead of the file: a text, or one point of another scenario. */
    const char *text;
    const scenario *whole;
    uint32_t point;
} loading;

static const tree *with_default_name(reader *in, const tree *root, const char *path) {
    if (tree_find(root, "name") != NULL) {
        return root;
    }
    const char *file = file_name_of(path);
    const char *dot = strrchr(file, '.');
    size_t length = dot != NULL ? (size_t)(dot - file) : strlen(file);
    const char *stem = source_decode_argument(in, reader_format(in, "%.*s", (int)length, file));
    position at = {.source = root->at.source};
    tree *named = tree_copy(in, root);
    tree_append(in, named, (tree_item){"name", at, tree_scalar(in, stem, at)});
    return named;
}

/* The default is fast where ns3 cannot serve: it is not built in, or would have to split. */
static const tree *with_default_engine(reader *in, const tree *root) {
    const tree *estimator = tree_get(root, "estimator");
    bool splits = estimator != NULL && words_match(estimator->text, "splitting");
    if ((SIM_HAS_NS3 && !splits) || tree_find(root, "engine") != NULL) {
        return root;
    }
    position at = splits ? estimator->at : (position){.source = root->at.source};
    tree *changed = tree_copy(in, root);
    tree_append(in, changed, (tree_item){"engine", at, tree_scalar(in, "fast", at)});
    return changed;
}

static const char *point_text(reader *in, const scenario *whole, uint32_t index) {
    point_view view = {.index = index};
    tree *root = tree_copy(in, settings_spelling(in, whole->root, &view));
    tree_remove(root, "sweep");
    tree_remove(root, "measured");
    results_point about = {0};
    fitted_describe(in, &whole->fitted, &view, &about);
    tree *fitted = tree_create(in, TREE_LIST, root->at);
    for (size_t i = 0; i < about.fitted_count; i++) {
        tree_add(in, fitted, NULL, tree_scalar(in, about.fitted[i].name, root->at));
    }
    tree_put(in, root, (tree_item){"fitted", root->at, fitted});
    return yaml_text_document(in, root);
}

static const tree *read_layers(reader *in, const loading *request) {
    const char *text =
        request->whole != NULL ? point_text(in, request->whole, request->point) : request->text;
    return text != NULL ? layers_read_text(in, text, request->path)
                        : layers_read_file(in, request->path);
}

static void check_layout(reader *in, const layout *plant, void *has_connection) {
    sweep_check(in, &plant->points, sizes_check_clients, plant->root);
    event_rates_check(in, plant);
    sections_check_layout(in, plant);
    measured_find_connections(in, plant, has_connection);
}

/* This comes before the other checks, which take far longer. */
static void check_resolved_size(reader *in, const setting *root) {
    reader scratch;
    reader_hold_scratch(in, &scratch);
    const tree *spelling = settings_spelling(&scratch, root, NULL);
    yaml_text_add_size(&scratch, (tree_item){"", spelling->at, spelling}, &(text_size){0});
    reader_release(in);
}

static void load(reader *in, void *context) {
    const loading *request = context;
    scenario *self = request->self;
    const tree *from_files = read_layers(in, request);
    const tree *merged = from_files;
    for (size_t i = 0; i < request->override_count; i++) {
        merged = layers_override(in, merged, request->overrides[i]);
    }
    entry_limits_check_written(in, merged);
    merged = with_default_engine(in, merged);
    self->root = settings_create(in, with_default_name(in, merged, request->path));
    sweep_read(in, self->root, &self->points);
    settings_check_complete(in, self->root);
    uint32_t largest = sizes_check_plant(in, self->root, &self->points);
    sections_check_unused(in, self->root, &self->points,
                          request->whole != NULL ? NULL : from_files);
    check_resolved_size(in, self->root);
    cells_check_swept_entries(in, self->root, &self->points);
    event_rates_check_written(in, self->root, &self->points);
    size_t band_count = setting_at(self->root, "measured")->child_count;
    self->plant = cells_check_layouts(in, self->root, &self->points, largest, check_layout,
                                      reader_alloc(in, band_count, sizeof(bool)));
    self->fitted = fitted_read(in, self->root, from_files);
    self->measured = measured_read(in, self->root);
    self->resolved_yaml = yaml_text_document(in, settings_spelling(in, self->root, NULL));
}

static scenario *create(loading request, base_error *error) {
    scenario *self = heap_alloc(1, sizeof *self);
    self->memory.error = error;
    request.self = self;
    if (!reader_try(&self->memory, load, &request)) {
        scenario_free(self);
        return NULL;
    }
    self->memory.error = NULL;
    return self;
}

scenario *scenario_load(const char *path, const char *const *overrides, size_t override_count,
                        base_error *error) {
    return create((loading){NULL, path, overrides, override_count, .text = NULL}, error);
}

scenario *scenario_load_text(const char *text, const char *source, const char *const *overrides,
                             size_t override_count, base_error *error) {
    return create((loading){NULL, source, overrides, override_count, .text = text}, error);
}

scenario *scenario_load_point(const scenario *self, uint32_t index, const char *const *overrides,
                              size_t override_count, base_error *error) {
    assert(index < self->points.point_count);
    return create((loading){NULL, scenario_name(self), overrides, override_count, .whole = self,
                            .point = index},
                  error);
}

void scenario_free(scenario *self) {
    if (self != NULL) {
        reader_clear(&self->memory);
        free(self);
    }
}

static void check_engines(reader *in, void *engine) {
    for (size_t i = 0; !SIM_HAS_NS3 && i < setting_value_count(engine); i++) {
        const tree *name = setting_values(engine)[i].spelling;
        if (words_match(name->text, "ns3")) {
            reader_fail(in, name->at, "engine", "%s, or use the engine fast", SCENARIO_NS3_ADVICE);
        }
    }
}

bool scenario_can_run(const scenario *self, base_error *error) {
    reader in = {.error = error};
    bool can_run = reader_try(&in, check_engines, setting_at(self->root, "engine"));
    reader_clear(&in);
    return can_run;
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
    return self->points.run_count;
}

const char *scenario_resolved_yaml(const scenario *self) {
    return self->resolved_yaml;
}

const char *scenario_warning(const scenario *self, size_t index) {
    return index < self->memory.warnings.count ? self->memory.warnings.items[index] : NULL;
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
    const setting *plant =
        source->plant != NULL ? source->plant : cells_lay_out(in, source->root, owned->view.index);
    sections_fill(in, plant, &source->points, &owned->view, &owned->point);
    fitted_describe(in, &source->fitted, &owned->view, &owned->point.description);
    measured_describe(in, &source->measured, &owned->view, &owned->point);
}

scenario_point *scenario_point_create(const scenario *self, uint32_t index) {
    assert(index < self->points.point_count);
    owned_point *owned = heap_alloc(1, sizeof *owned);
    base_error unused;
    *owned = (owned_point){.memory.error = &unused, .source = self, .view.index = index};
    if (!reader_try(&owned->memory, fill_point, owned)) {
        /* Loading has checked every point, so only memory can be lacking. */
        arena_run_out(NULL);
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
