/* From the data types of a NodeSet to the fields of SafetyData. */
#include "experiments/nodeset/survey.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_DATA_BYTES = 1500 };

/* The built-in type that it is sent as; 0 if that is none of the eleven. */
static scl_type scalar_type(const graph_node *near, graph_id type) {
    enum { INTEGER_ID = 288, COUNTER = 289, DURATION = 290, INDEX = 17588, VERSION_TIME = 20998 };
    uint32_t number = graph_number(graph_standard_type(near, type), NODESET_CORE_URI);
    switch (number) {
    case CORE_ENUMERATION:
        return SCL_INT32;
    case DURATION:
        return SCL_DOUBLE;
    case INTEGER_ID:
    case COUNTER:
    case INDEX:
    case VERSION_TIME:
        return SCL_UINT32;
    default:
        return number <= SCL_DOUBLE ? (scl_type)number : 0;
    }
}

typedef struct {
    scl_type fields[MAX_DATA_BYTES];
    size_t field_count;
    uint64_t size_bytes;
    /* The first field that SafetyData may not have. */
    const char *unfit;
    const char *first_name;
} layout;

static void empty(layout *out) {
    out->field_count = 0;
    out->size_bytes = 0;
    out->unfit = out->first_name = NULL;
}

/* A subtype's definition should list only the fields that it adds, but some tools list all. False
 * if a file is missing. */
static bool lay_out(const graph_node *type, int depth, layout *out) {
    if (type == NULL || depth == GRAPH_MAX_DEPTH) {
        return false;
    }
    graph_id supertype = graph_follow(type, CORE_HAS_SUBTYPE, false);
    if (graph_number(supertype, NODESET_CORE_URI) != CORE_STRUCTURE &&
        !lay_out(graph_find(type, supertype), depth + 1, out)) {
        return false;
    }
    if (type->member_count > 0 &&
        (out->first_name == NULL || strcmp(out->first_name, type->members[0].name) == 0)) {
        empty(out);
        out->first_name = type->members[0].name;
    }
    for (size_t i = 0; i < type->member_count; i++) {
        const graph_member *field = &type->members[i];
        scl_type scalar = scalar_type(type, field->type);
        out->size_bytes += scl_type_bytes(scalar) * (field->is_array ? field->length : 1);
        if (scalar != 0 && !field->is_array && !field->is_optional &&
            out->size_bytes <= MAX_DATA_BYTES) {
            out->fields[out->field_count++] = scalar;
        } else if (out->unfit == NULL) {
            out->unfit = field->name;
        }
    }
    return true;
}

static bool read_layout(const graph_node *type, layout *out) {
    empty(out);
    return lay_out(type, 0, out);
}

static void take_fields(survey *self, const layout *found, safety_instance *instance) {
    size_t size_bytes = found->field_count * sizeof(scl_type);
    instance->fields = memcpy(reader_alloc(self->in, size_bytes, 1), found->fields, size_bytes);
    instance->field_count = found->field_count;
}

static bool take_if_signed(survey *self, const graph_node *type, safety_instance *instance) {
    layout found;
    bool fits = type->member_count > 0 && read_layout(type, &found) && found.unfit == NULL &&
                nodeset_signature(instance->identifier, found.fields, found.field_count) ==
                    instance->signature;
    if (fits) {
        take_fields(self, &found, instance);
    }
    return fits;
}

/* A client's model names no data type, but its file or a library may define the one that has its
 * signature. That tends to stand just before it. */
static void find_by_signature(survey *self, const graph_node *object, safety_instance *instance) {
    bool is_done = instance->identifier == NULL;
    for (const graph_node *type = object; !is_done && type > object->file->nodes;) {
        is_done = take_if_signed(self, --type, instance);
    }
    for (size_t f = 0; !is_done && f < self->nodes->file_count; f++) {
        const graph_file *file = &self->nodes->files[f];
        size_t count = file == object->file || !file->names_ac_set ? file->node_count : 0;
        for (size_t i = 0; !is_done && i < count; i++) {
            is_done = take_if_signed(self, &file->nodes[i], instance);
        }
    }
}

static void check_signature(survey *self, safety_instance *instance) {
    if (instance->identifier == NULL || instance->field_count == 0) {
        return;
    }
    uint32_t signature =
        nodeset_signature(instance->identifier, instance->fields, instance->field_count);
    if (instance->signature == 0) {
        instance->signature = signature;
    } else if (instance->signature != signature) {
        survey_mismatch(self, instance->at,
                        "%s has the SafetyStructureSignature 0x%08" PRIX32
                        ", but its own structure and identifier give 0x%08" PRIX32,
                        instance->title, instance->signature, signature);
    }
}

static void read_non_safety_data(survey *self, const graph_node *object, graph_id type,
                                 safety_instance *instance) {
    if (type.key == NULL || graph_number(type, NODESET_SAFETY_URI) == SAFETY_NO_NON_SAFETY_DATA) {
        return;
    }
    layout found;
    const graph_node *node = graph_find(object, type);
    bool is_known = read_layout(node, &found);
    for (size_t i = 0; is_known && i < node->member_count; i++) {
        const graph_member *field = &node->members[i];
        is_known = scalar_type(node, field->type) != 0 && (!field->is_array || field->length > 0);
    }
    instance->non_safety_data_bytes = found.size_bytes < PLANT_MAX_NON_SAFETY_DATA_BYTES
                                          ? (uint32_t)found.size_bytes
                                          : PLANT_MAX_NON_SAFETY_DATA_BYTES;
    if (!is_known || found.size_bytes > PLANT_MAX_NON_SAFETY_DATA_BYTES) {
        survey_assume(self, instance->at,
                      "the NonSafetyData of %s may be longer than the %" PRIu32 " bytes taken",
                      instance->title, instance->non_safety_data_bytes);
    }
}

void survey_read_structure(survey *self, const graph_node *object, graph_id data,
                           graph_id non_safety_data, safety_instance *instance) {
    layout found;
    if (!read_layout(graph_find(object, data), &found)) {
        find_by_signature(self, object, instance);
    } else if (found.unfit != NULL) {
        survey_mismatch(self, instance->at,
                        "the structure of %s is no SafetyData: its field %s is not a scalar of the "
                        "eleven types, is optional, or lies beyond %d bytes",
                        instance->title, reader_quote(self->in, found.unfit), MAX_DATA_BYTES);
    } else if (found.field_count > 0) {
        take_fields(self, &found, instance);
    }
    /* An empty identifier is one that was left out, unless the signature bears it out. */
    if (instance->identifier != NULL && *instance->identifier == '\0' &&
        !instance_explains_signature(instance)) {
        instance->identifier = NULL;
    }
    check_signature(self, instance);
    read_non_safety_data(self, object, non_safety_data, instance);
}
