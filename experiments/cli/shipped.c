#include "experiments/cli/shipped.h"
#include "experiments/input/yaml_text.h"

#include <string.h>

const shipped_study *shipped_find(const char *name) {
    for (const shipped_study *study = shipped_studies; study->name != NULL; study++) {
        if (strcmp(study->name, name) == 0 || strcmp(study->file_name, name) == 0) {
            return study;
        }
    }
    return NULL;
}

typedef struct {
    const shipped_study *study;
    const char *key;
    shipped_text value;
} lookup;

static void look_up(reader *in, void *context) {
    lookup *self = context;
    const char *text = reader_format(in, "%.*s", (int)self->study->size_bytes, self->study->bytes);
    const tree *value = tree_get(yaml_text_parse(in, text, (position){.source = ""}), self->key);
    snprintf(self->value.text, sizeof self->value.text, "%s", value != NULL ? value->text : "");
}

/* Empty if the study lacks the key. */
static shipped_text top_level_text(const shipped_study *study, const char *key) {
    base_error unused;
    reader in = {.error = &unused};
    lookup self = {study, key, {""}};
    reader_try(&in, look_up, &self);
    reader_clear(&in);
    return self.value;
}

const shipped_study *shipped_base(const shipped_study *study) {
    return shipped_find(top_level_text(study, "extends").text);
}

shipped_text shipped_summary(const shipped_study *study) {
    shipped_text summary = top_level_text(study, "description");
    for (char *at = summary.text; *at != '\0'; at++) {
        if (strchr(".?!", *at) != NULL && (at[1] == ' ' || at[1] == '\n')) {
            at[1] = '\0';
        } else if (*at == '\n') {
            *at = at[1] == '\0' ? '\0' : ' ';
        }
    }
    return summary;
}
