#include "experiments/cli/shipped.h"

#include <stdio.h>
#include <string.h>
#include <yaml.h>

const shipped_study *shipped_find(const char *name) {
    for (const shipped_study *study = shipped_studies; study->name != NULL; study++) {
        if (strcmp(study->name, name) == 0 || strcmp(study->file_name, name) == 0) {
            return study;
        }
    }
    return NULL;
}

static const char *scalar_at(yaml_document_t *document, int index) {
    const yaml_node_t *node = yaml_document_get_node(document, index);
    return node->type == YAML_SCALAR_NODE ? (const char *)node->data.scalar.value : "";
}

static const char *find_value(yaml_document_t *document, const char *key) {
    const yaml_node_t *root = yaml_document_get_root_node(document);
    if (root == NULL || root->type != YAML_MAPPING_NODE) {
        return "";
    }
    for (const yaml_node_pair_t *pair = root->data.mapping.pairs.start;
         pair < root->data.mapping.pairs.top; pair++) {
        if (strcmp(scalar_at(document, pair->key), key) == 0) {
            return scalar_at(document, pair->value);
        }
    }
    return "";
}

static shipped_text top_level_text(const shipped_study *study, const char *key) {
    shipped_text value = {""};
    yaml_parser_t parser;
    yaml_document_t document;
    if (yaml_parser_initialize(&parser)) {
        yaml_parser_set_input_string(&parser, study->bytes, study->size_bytes);
        if (yaml_parser_load(&parser, &document)) {
            snprintf(value.text, sizeof value.text, "%s", find_value(&document, key));
            yaml_document_delete(&document);
        }
        yaml_parser_delete(&parser);
    }
    return value;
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
