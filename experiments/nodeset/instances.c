/* Finds the providers and consumers in the graph, and reads their parameters. */
#include "experiments/input/guid.h"
#include "experiments/input/source.h"
#include "experiments/nodeset/survey.h"
#include "experiments/nodeset/xml_in.h"
#include "experiments/scenario/values/value.h"
#include "sim_core/base/files.h"
#include "sim_core/base/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* An object's type, or a type's supertype. Whatever the standard's own types hold is no setting. */
static const graph_node *type_above(const graph_node *node) {
    graph_id type = strcmp(node->element, "UAObject") == 0
                        ? graph_follow(node, CORE_HAS_TYPE_DEFINITION, true)
                        : graph_follow(node, CORE_HAS_SUBTYPE, false);
    return graph_number(type, NODESET_SAFETY_URI) == 0 ? graph_find(node, type) : NULL;
}

/* Tools write an empty element for a value that is not set. */
static bool has_value(reader *in, const graph_node *variable, const instance_parameter *parameter) {
    return variable != NULL && variable->value != NULL &&
           (parameter->type == CORE_STRING || *xml_trim(in, variable->value) != '\0');
}

/* The instance's own value; or else the one that its type declares, or that of its Parameters. */
static const graph_node *find_parameter(const survey *self, const graph_node *object,
                                        const instance_parameter *parameter) {
    const graph_node *holder = graph_child(object, "Parameters");
    for (int depth = 0; depth < GRAPH_MAX_DEPTH && (object != NULL || holder != NULL); depth++) {
        const graph_node *found = graph_child(
            object != NULL ? graph_child(object, "Parameters") : holder, parameter->name);
        if (has_value(self->in, found, parameter)) {
            return found;
        }
        object = object != NULL ? type_above(object) : NULL;
        holder = object == NULL && holder != NULL ? type_above(holder) : holder;
    }
    return NULL;
}

static bool parse_value(reader *in, const instance_parameter *parameter, const char *written,
                        void *value) {
    const char *text = xml_trim(in, written);
    if (parameter->type == CORE_STRING) {
        *(const char **)value = written;
        return value_is_valid_text(written);
    }
    if (parameter->type == CORE_GUID) {
        return strchr(text, '-') != NULL && guid_parse(text, value);
    }
    if (parameter->type == SCL_BOOLEAN) {
        int index = words_find(WORDS("false", "true", "0", "1"), text);
        *(bool *)value = index % 2 == 1;
        return index >= 0;
    }
    text += *text == '+';
    unsigned long long number = strtoull(text, NULL, 10);
    *(uint32_t *)value = (uint32_t)number;
    return *text != '\0' && text[strspn(text, "0123456789")] == '\0' && number <= UINT32_MAX;
}

static void read_parameters(survey *self, const graph_node *object, safety_instance *instance) {
    for (const instance_parameter *p = instance_parameters; p->name != NULL; p++) {
        if ((p->roles & instance->role) == 0) {
            continue;
        }
        const graph_node *found = find_parameter(self, object, p);
        if (found == NULL && p->is_required) {
            reader_fail(self->in, object->at, "", "%s has no value for %s", instance->title,
                        p->name);
        }
        if (found != NULL &&
            !parse_value(self->in, p, found->value, (char *)instance + p->offset)) {
            reader_fail(self->in, found->at, p->name, "%s is not a %s",
                        reader_quote(self->in, found->value),
                        p->type == CORE_STRING ? "short text without control characters"
                                               : nodeset_type_name(p->type));
        }
    }
}

static void expect(const survey *self, const safety_instance *instance, bool holds,
                   const char *parameter, const char *cause) {
    if (!holds) {
        reader_fail(self->in, instance->at, "", "%s: %s %s", instance->title, parameter, cause);
    }
}

/* The configured ID counts, unless it is zero and so left to the application. */
static void settle_id(survey *self, safety_instance *instance, const char *name, void *configured,
                      const void *active, size_t size_bytes) {
    static const scl_guid zero;
    if (memcmp(configured, &zero, size_bytes) == 0) {
        memcpy(configured, active, size_bytes);
    } else if (memcmp(active, &zero, size_bytes) != 0 &&
               memcmp(active, configured, size_bytes) != 0) {
        survey_assume(self, instance->at,
                      "%s has another %sActive than %sConfigured; the configured one is used",
                      instance->title, name, name);
    }
    if (memcmp(configured, &zero, size_bytes) == 0) {
        survey_mismatch(self, instance->at,
                        "%s has no %s, so it cannot start unless its application gives one",
                        instance->title, name);
    }
}

static void check_parameters(survey *self, safety_instance *instance) {
    expect(self, instance, instance->level >= 1 && instance->level <= 4, "SafetyProviderLevel",
           "is not 1 to 4");
    expect(self, instance, instance->signature_version <= 1, "SafetyStructureSignatureVersion",
           "is not 1");
    if (instance->role == ROLE_CONSUMER && instance->provider_id == 0 &&
        instance->active_provider_id != 0) {
        survey_assume(self, instance->at,
                      "%s gets its provider from its application; it stays with the active one, "
                      "and any others are not checked",
                      instance->title);
    }
    settle_id(self, instance, "SafetyBaseID", &instance->base_id, &instance->active_base_id,
              sizeof(scl_guid));
    settle_id(self, instance, "SafetyProviderID", &instance->provider_id,
              &instance->active_provider_id, sizeof(uint32_t));
    if (instance->role == ROLE_CONSUMER) {
        uint32_t limit_min = instance->error_interval_limit_min;
        expect(self, instance, limit_min == 6 || limit_min == 60 || limit_min == 600,
               "SafetyErrorIntervalLimit", "is not 6, 60 or 600");
        expect(self, instance, instance->timeout_us > 0, "SafetyConsumerTimeout", "is 0");
        settle_id(self, instance, "SafetyConsumerID", &instance->consumer_id,
                  &instance->active_consumer_id, sizeof(uint32_t));
    }
}

typedef struct {
    graph_id data, non_safety_data;
} named_types;

static void take_types(const graph_node *list, named_types *types) {
    for (size_t i = 0; list != NULL && i < list->member_count; i++) {
        const char *name = list->members[i].name;
        name += strncmp(name, "Out", 3) == 0 ? 3 : 0;
        if (strcmp(name, "SafetyData") == 0) {
            types->data = list->members[i].type;
        } else if (strcmp(name, "NonSafetyData") == 0) {
            types->non_safety_data = list->members[i].type;
        }
    }
}

static void read_interface(survey *self, const graph_node *object, safety_instance *instance) {
    const graph_node *pdus = graph_child(object, "SafetyPDUs");
    const graph_node *method = graph_child(object, "ReadSafetyData");
    named_types types = {0};
    for (size_t i = 0; pdus != NULL && i < pdus->reference_count; i++) {
        const graph_node *pdu = graph_member_at(pdus, &pdus->references[i]);
        take_types(pdu != NULL ? graph_find(pdu, pdu->data_type) : NULL, &types);
    }
    if (types.data.key == NULL) {
        take_types(graph_child(method, "OutputArguments"), &types);
    }
    survey_read_structure(self, object, types.data, types.non_safety_data, instance);
    if (!instance->has_client_server && !instance->has_pubsub) {
        instance->has_pubsub = pdus != NULL;
        instance->has_client_server = method != NULL || pdus == NULL;
    }
}

static bool is_in_ac_set(const graph_node *object) {
    for (size_t i = 0; i < object->reference_count; i++) {
        const graph_reference *r = &object->references[i];
        if (!r->is_forward && graph_number(r->to, NODESET_SAFETY_URI) == SAFETY_AC_SET) {
            return true;
        }
    }
    return false;
}

/* 0 for a node that is neither. */
static instance_role role_of(survey *self, const graph_node *node) {
    /* What has a modelling rule is part of a type, but some tools copy the rule to instances. */
    if (strcmp(node->element, "UAObject") != 0 ||
        (graph_follow(node, CORE_HAS_MODELLING_RULE, true).key != NULL && !is_in_ac_set(node))) {
        return 0;
    }
    graph_id type = graph_standard_type(node, graph_follow(node, CORE_HAS_TYPE_DEFINITION, true));
    uint32_t number = graph_number(type, NODESET_SAFETY_URI);
    if (number == SAFETY_PROVIDER_TYPE || number == SAFETY_CONSUMER_TYPE) {
        return number == SAFETY_PROVIDER_TYPE ? ROLE_PROVIDER : ROLE_CONSUMER;
    }
    const graph_node *parameters = graph_child(node, "Parameters");
    bool has_level = graph_child(parameters, "SafetyProviderLevel") != NULL;
    if (type.key != NULL && has_level) {
        survey_mismatch(self, node->at,
                        "%s has safety parameters, but is no SafetyProviderType or "
                        "SafetyConsumerType; it is left out",
                        reader_quote(self->in, node->name));
    }
    if (type.key != NULL || (!is_in_ac_set(node) && !has_level)) {
        return 0;
    }
    bool consumes = graph_child(parameters, "SafetyConsumerTimeout") != NULL;
    survey_assume(self, node->at, "no file defines the type of %s; by its parameters it is a %s",
                  reader_quote(self->in, node->name), consumes ? "consumer" : "provider");
    return consumes ? ROLE_CONSUMER : ROLE_PROVIDER;
}

static void add_device(survey *self, const graph_file *file) {
    nodeset_device device = file->device;
    if (device.name == NULL) {
        const char *name = source_decode_argument(self->in, file_name_of(file->path));
        device.name = reader_format(self->in, "%.*s", (int)strcspn(name, "."), name);
    }
    self->devices = reader_grow(self->in, self->devices, self->device_count, sizeof device);
    self->devices[self->device_count++] = device;
}

static void add_instance(survey *self, const graph_node *object, instance_role role) {
    if (self->instance_count == SURVEY_MAX_INSTANCES) {
        reader_fail(self->in, object->at, "", "more than %d providers and consumers",
                    SURVEY_MAX_INSTANCES);
    }
    safety_instance instance = {role, object->name, object->at, self->device_count - 1,
                                .operator_ack_necessary = true};
    instance.title =
        reader_format(self->in, "the %s %s on %s", role == ROLE_PROVIDER ? "provider" : "consumer",
                      reader_quote(self->in, instance.name),
                      reader_quote(self->in, self->devices[instance.device].name));
    read_parameters(self, object, &instance);
    check_parameters(self, &instance);
    read_interface(self, object, &instance);
    if (!is_in_ac_set(object)) {
        survey_mismatch(self, object->at,
                        "SafetyACSet does not organize %s, so a client may not find it",
                        instance.title);
    }
    self->instances = reader_grow(self->in, self->instances, self->instance_count, sizeof instance);
    self->instances[self->instance_count++] = instance;
}

void survey_find_instances(survey *self) {
    for (size_t f = 0; f < self->nodes->file_count; f++) {
        const graph_file *file = &self->nodes->files[f];
        size_t instances_before = self->instance_count;
        for (size_t i = 0; i < file->node_count; i++) {
            instance_role role = role_of(self, &file->nodes[i]);
            if (role != 0 && self->instance_count == instances_before) {
                add_device(self, file);
            }
            if (role != 0) {
                add_instance(self, &file->nodes[i], role);
            }
        }
    }
    if (self->instance_count == 0) {
        reader_fail(self->in, (position){.source = self->nodes->files[0].path}, "",
                    "%s no instance of SafetyProviderType or SafetyConsumerType",
                    self->nodes->file_count > 1 ? "this and the other files hold" : "it holds");
    }
}
