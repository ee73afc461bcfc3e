#include "nodeset_rig.h"

#include "support/corpus.h"

#include <string.h>

static base_error error;
reader memory;
static scenario *loaded;
scenario_point *point;

int nodeset_enter(void **state) {
    memory = (reader){.error = &error};
    return scratch_enter(state);
}

static void unload(void) {
    scenario_point_free(point);
    scenario_free(loaded);
    point = NULL;
    loaded = NULL;
}

int nodeset_leave(void **state) {
    unload();
    reader_clear(&memory);
    return scratch_leave(state);
}

const plant_config *load(const char *yaml) {
    unload();
    scratch_write("plant.yaml", yaml);
    loaded = scenario_load("plant.yaml", NULL, 0, &error);
    if (loaded == NULL) {
        fail_msg("%s\n%s", error.text, yaml);
    }
    point = scenario_point_create(loaded, 0);
    return &point->plant;
}

typedef struct {
    const nodeset_file *files;
    size_t count;
    nodeset_imported result;
} importing;

static void import_step(reader *in, void *context) {
    importing *self = context;
    /* The fuzzer parts its files with form feeds. */
    const char *all = "";
    for (size_t i = 0; i < self->count; i++) {
        all = reader_format(in, "%s%s%s", all, i > 0 ? "\f" : "", self->files[i].bytes);
    }
    corpus_keep(all, strlen(all));
    self->result = nodeset_import(in, self->files, self->count);
}

nodeset_file file_of(const char *path, const char *text) {
    return (nodeset_file){path, text, strlen(text)};
}

nodeset_imported import(const nodeset_file *files, size_t count) {
    importing self = {.files = files, .count = count};
    if (!reader_try(&memory, import_step, &self)) {
        fail_msg("%s", error.text);
    }
    return self.result;
}

const char *refusal(const nodeset_file *files, size_t count) {
    assert_false(reader_try(&memory, import_step, &(importing){.files = files, .count = count}));
    return error.text;
}

const char *replaced(const char *text, const char *old, const char *new) {
    const char *at = strstr(text, old);
    assert_non_null(at);
    return reader_format(&memory, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
}
