/* The providers and consumers that a set of NodeSets holds, and which of them belong together. */
#pragma once

#include "experiments/nodeset/graph.h"

enum { SURVEY_MAX_INSTANCES = 20000 };

typedef struct {
    /* One is NULL if the files hold no partner for the other. */
    const safety_instance *provider, *consumer;
} survey_link;

typedef struct {
    reader *in;
    const graph *nodes;
    nodeset_imported result;
    /* One for each file with instances. Names are as the files give them. */
    nodeset_device *devices;
    size_t device_count;
    safety_instance *instances;
    size_t instance_count;
    /* A provider is in several if consumers take turns on it. */
    survey_link *links;
    size_t link_count;
} survey;

/* The steps, in order. Each adds its notes to the result. */
void survey_find_instances(survey *self);
void survey_match(survey *self);
const char *survey_scenario(survey *found);

/* Sets the fields and the size of NonSafetyData, as far as the files tell. `data` and
 * `non_safety_data` are the types that `object`'s method or PDUs name, or none. */
void survey_read_structure(survey *self, const graph_node *object, graph_id data,
                           graph_id non_safety_data, safety_instance *instance);

/* A provider may leave its signature out, and is then taken to have its consumer's. */
bool survey_signatures_agree(survey_link link);

/* The two short forms add a sentence to the result's assumptions or mismatches. */
void survey_note(reader *in, text_list *notes, position at, const char *format, ...)
    BASE_PRINTF(4, 5);
#define survey_assume(self, ...) survey_note((self)->in, &(self)->result.assumptions, __VA_ARGS__)
#define survey_mismatch(self, ...) survey_note((self)->in, &(self)->result.mismatches, __VA_ARGS__)
