/* The device's own namespace has index 1, and Safety's has 2. Nodes are numbered as they are
 * written, so users' names never enter a NodeId. */
#include "experiments/nodeset/write.h"

#include "experiments/input/guid.h"
#include "experiments/nodeset/xml_out.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define TYPES_URI "http://opcfoundation.org/UA/2008/02/Types.xsd"

typedef struct {
    const nodeset_device *device;
    const safety_instance *instances;
    size_t count;
} contents;

typedef struct {
    xml_out *xml;
    reader *in;
    unsigned last_id;
} writer;

typedef struct {
    char text[24];
} node_id;

static node_id id_in(unsigned namespace_index, unsigned number) {
    node_id id;
    if (namespace_index == 0) {
        snprintf(id.text, sizeof id.text, "i=%u", number);
    } else {
        snprintf(id.text, sizeof id.text, "ns=%u;i=%u", namespace_index, number);
    }
    return id;
}

static node_id core(unsigned number) {
    return id_in(0, number);
}

static node_id safety(unsigned number) {
    return id_in(2, number);
}

static node_id new_id(writer *w) {
    return id_in(1, ++w->last_id);
}

static void write_reference(writer *w, unsigned type, bool is_forward, node_id target) {
    xml_open(w->xml, "Reference");
    xml_attribute(w->xml, "ReferenceType", core(type).text);
    if (!is_forward) {
        xml_attribute(w->xml, "IsForward", "false");
    }
    xml_text(w->xml, target.text);
    xml_close(w->xml);
}

typedef struct {
    const char *element;
    unsigned name_namespace;
    const char *name;
    /* The reference from its parent, or its supertype. */
    unsigned reference;
    node_id parent;
    /* Those that its element has no use for stay empty. */
    node_id type_definition, data_type, declaration;
    size_t array_length;
} node;

/* Leaves the element open for a value or a definition. */
static node_id open_node(writer *w, const node *self) {
    node_id id = new_id(w);
    xml_open(w->xml, self->element);
    xml_attribute(w->xml, "NodeId", id.text);
    xml_attribute(w->xml, "BrowseName",
                  self->name_namespace == 0
                      ? self->name
                      : reader_format(w->in, "%u:%s", self->name_namespace, self->name));
    if (self->reference == CORE_HAS_COMPONENT || self->reference == CORE_HAS_PROPERTY) {
        xml_attribute(w->xml, "ParentNodeId", self->parent.text);
    }
    if (self->data_type.text[0] != '\0') {
        xml_attribute(w->xml, "DataType", self->data_type.text);
    }
    if (self->declaration.text[0] != '\0') {
        xml_attribute(w->xml, "MethodDeclarationId", self->declaration.text);
    }
    if (self->array_length > 0) {
        xml_attribute(w->xml, "ValueRank", "1");
        xml_attribute(w->xml, "ArrayDimensions", reader_format(w->in, "%zu", self->array_length));
    }
    xml_leaf(w->xml, "DisplayName", self->name);
    xml_open(w->xml, "References");
    write_reference(w, self->reference, false, self->parent);
    if (self->type_definition.text[0] != '\0') {
        write_reference(w, CORE_HAS_TYPE_DEFINITION, true, self->type_definition);
    }
    xml_close(w->xml);
    return id;
}

static node_id write_node(writer *w, const node *self) {
    node_id id = open_node(w, self);
    xml_close(w->xml);
    return id;
}

/* A field of a structure, or an argument of a method. */
typedef struct {
    const char *name;
    node_id type;
    size_t array_length;
} member;

static node_id write_structure(writer *w, const char *name, node_id supertype, const member *fields,
                               size_t count) {
    node_id id =
        open_node(w, &(node){"UADataType", 1, name, CORE_HAS_SUBTYPE, .parent = supertype});
    xml_open(w->xml, "Definition");
    xml_attribute(w->xml, "Name", reader_format(w->in, "1:%s", name));
    for (size_t i = 0; i < count; i++) {
        xml_open(w->xml, "Field");
        xml_attribute(w->xml, "Name", fields[i].name);
        xml_attribute(w->xml, "DataType", fields[i].type.text);
        if (fields[i].array_length > 0) {
            xml_attribute(w->xml, "ValueRank", "1");
            xml_attribute(w->xml, "ArrayDimensions",
                          reader_format(w->in, "%zu", fields[i].array_length));
        }
        xml_close(w->xml);
    }
    xml_close(w->xml);
    xml_close(w->xml);
    write_node(w, &(node){"UAObject", 0, "Default Binary", CORE_HAS_ENCODING, id,
                          .type_definition = core(CORE_ENCODING_TYPE)});
    return id;
}

typedef struct {
    node_id data, non_safety_data;
} data_types;

/* Types are named by the instance's number: tools turn a type's name into an identifier. */
static data_types write_data_types(writer *w, const safety_instance *instance, size_t number) {
    member *fields = reader_alloc(w->in, instance->field_count, sizeof *fields);
    for (size_t i = 0; i < instance->field_count; i++) {
        fields[i] = (member){reader_format(w->in, "Field%zu", i + 1), core(instance->fields[i]), 0};
    }
    data_types types = {write_structure(w, reader_format(w->in, "SafetyData%zuDataType", number),
                                        core(CORE_STRUCTURE), fields, instance->field_count),
                        safety(SAFETY_NO_NON_SAFETY_DATA)};
    if (instance->non_safety_data_bytes > 0) {
        member bytes = {"Bytes", core(SCL_BYTE), instance->non_safety_data_bytes};
        types.non_safety_data =
            write_structure(w, reader_format(w->in, "NonSafetyData%zuDataType", number),
                            core(CORE_STRUCTURE), &bytes, 1);
    }
    return types;
}

static void open_value(writer *w, const char *element) {
    xml_open(w->xml, "Value");
    xml_open(w->xml, reader_format(w->in, "uax:%s", element));
}

static void close_value_and_node(writer *w) {
    for (int depth = 0; depth < 3; depth++) {
        xml_close(w->xml);
    }
}

static void write_parameter(writer *w, node_id parent, const instance_parameter *parameter,
                            const void *value) {
    open_node(w, &(node){"UAVariable", 2, parameter->name, CORE_HAS_PROPERTY, parent,
                         core(CORE_PROPERTY_TYPE), .data_type = core(parameter->type)});
    open_value(w, nodeset_type_name(parameter->type));
    if (parameter->type == CORE_GUID) {
        xml_leaf(w->xml, "uax:String", guid_text(w->in, *(const scl_guid *)value));
    } else if (parameter->type == CORE_STRING) {
        xml_text(w->xml, *(const char *const *)value);
    } else if (parameter->type == SCL_BOOLEAN) {
        xml_text(w->xml, *(const bool *)value ? "true" : "false");
    } else {
        xml_text(w->xml, reader_format(w->in, "%" PRIu32, *(const uint32_t *)value));
    }
    close_value_and_node(w);
}

static void write_identifier(writer *w, const char *element, node_id id) {
    xml_open(w->xml, element);
    xml_leaf(w->xml, "uax:Identifier", id.text);
    xml_close(w->xml);
}

static void write_arguments(writer *w, node_id method, const char *name, const member *arguments,
                            size_t count) {
    open_node(w, &(node){"UAVariable", 0, name, CORE_HAS_PROPERTY, method, core(CORE_PROPERTY_TYPE),
                         core(CORE_ARGUMENT), .array_length = count});
    open_value(w, "ListOfExtensionObject");
    for (size_t i = 0; i < count; i++) {
        xml_open(w->xml, "uax:ExtensionObject");
        write_identifier(w, "uax:TypeId", core(CORE_ARGUMENT_XML_ENCODING));
        xml_open(w->xml, "uax:Body");
        xml_open(w->xml, "uax:Argument");
        xml_leaf(w->xml, "uax:Name", arguments[i].name);
        write_identifier(w, "uax:DataType", arguments[i].type);
        xml_leaf(w->xml, "uax:ValueRank", "-1");
        close_value_and_node(w);
    }
    close_value_and_node(w);
}

static void write_methods(writer *w, node_id provider, data_types types) {
    enum { INPUTS = 3, ALL = 12 };
    node_id word = core(SCL_UINT32);
    const member arguments[ALL] = {{"InSafetyConsumerID", word, 0},
                                   {"InMonitoringNumber", word, 0},
                                   {"InFlags", safety(SAFETY_IN_FLAGS), 0},
                                   {"OutSafetyData", types.data, 0},
                                   {"OutFlags", safety(SAFETY_OUT_FLAGS), 0},
                                   {"OutSPDU_ID_1", word, 0},
                                   {"OutSPDU_ID_2", word, 0},
                                   {"OutSPDU_ID_3", word, 0},
                                   {"OutSafetyConsumerID", word, 0},
                                   {"OutMonitoringNumber", word, 0},
                                   {"OutCRC", word, 0},
                                   {"OutNonSafetyData", types.non_safety_data, 0}};
    node_id read = write_node(w, &(node){"UAMethod", 2, "ReadSafetyData", CORE_HAS_COMPONENT,
                                         provider, .declaration = safety(SAFETY_READ_DATA)});
    write_arguments(w, read, "InputArguments", arguments, INPUTS);
    write_arguments(w, read, "OutputArguments", arguments + INPUTS, ALL - INPUTS);
    node_id diagnose =
        write_node(w, &(node){"UAMethod", 2, "ReadSafetyDiagnostics", CORE_HAS_COMPONENT, provider,
                              .declaration = safety(SAFETY_READ_DIAGNOSTICS)});
    write_arguments(w, diagnose, "OutputArguments", arguments, ALL);
}

static void write_pdus(writer *w, node_id owner, data_types types, size_t number) {
    const member fields[] = {{"OutSafetyData", types.data, 0},
                             {"OutNonSafetyData", types.non_safety_data, 0}};
    node_id response = write_structure(w, reader_format(w->in, "ResponseSPDU%zuDataType", number),
                                       safety(SAFETY_RESPONSE_SPDU), fields, 2);
    node_id pdus = write_node(w, &(node){"UAObject", 2, "SafetyPDUs", CORE_HAS_COMPONENT, owner,
                                         .type_definition = safety(SAFETY_PDUS_TYPE)});
    write_node(w, &(node){"UAVariable", 1, "RequestSPDU", CORE_HAS_COMPONENT, pdus,
                          core(CORE_DATA_VARIABLE_TYPE), .data_type = safety(SAFETY_REQUEST_SPDU)});
    write_node(w, &(node){"UAVariable", 1, "ResponseSPDU", CORE_HAS_COMPONENT, pdus,
                          core(CORE_DATA_VARIABLE_TYPE), .data_type = response});
}

static void write_instance(writer *w, const safety_instance *instance, size_t number) {
    bool provides = instance->role == ROLE_PROVIDER;
    data_types types = write_data_types(w, instance, number);
    node_id type = safety(provides ? SAFETY_PROVIDER_TYPE : SAFETY_CONSUMER_TYPE);
    node_id id = write_node(w, &(node){"UAObject", 1, instance->name, CORE_ORGANIZES,
                                       safety(SAFETY_AC_SET), .type_definition = type});
    type = safety(provides ? SAFETY_PROVIDER_PARAMETERS_TYPE : SAFETY_CONSUMER_PARAMETERS_TYPE);
    node_id parameters = write_node(
        w, &(node){"UAObject", 2, "Parameters", CORE_HAS_COMPONENT, id, .type_definition = type});
    for (const instance_parameter *p = instance_parameters; p->name != NULL; p++) {
        if ((p->roles & instance->role) != 0) {
            write_parameter(w, parameters, p, (const char *)instance + p->offset);
        }
    }
    if (provides && instance->has_client_server) {
        write_methods(w, id, types);
    }
    if (instance->has_pubsub) {
        write_pdus(w, id, types, number);
    }
}

static const char *device_uri(reader *in, const char *name) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
    const char *uri = "urn:sclsim:node:";
    for (const char *at = name; *at != '\0'; at++) {
        uri = strchr(plain, *at) != NULL ? reader_format(in, "%s%c", uri, *at)
                                         : reader_format(in, "%s%%%02X", uri, (unsigned char)*at);
    }
    return uri;
}

static void write_header(xml_out *xml, const nodeset_device *device) {
    const char *uri = device_uri(xml->in, device->name);
    xml_attribute(xml, "xmlns", NODESET_XML_URI);
    xml_attribute(xml, "xmlns:uax", TYPES_URI);
    xml_open(xml, "NamespaceUris");
    xml_leaf(xml, "Uri", uri);
    xml_leaf(xml, "Uri", NODESET_SAFETY_URI);
    xml_close(xml);

    xml_open(xml, "Models");
    xml_open(xml, "Model");
    xml_attribute(xml, "ModelUri", uri);
    static const char *const required[][3] = {
        {NODESET_CORE_URI, "1.05.01", "2021-10-26T00:00:00Z"},
        {NODESET_SAFETY_URI, "1.05.03", "2023-03-26T00:00:00Z"}};
    for (size_t i = 0; i < 2; i++) {
        xml_open(xml, "RequiredModel");
        xml_attribute(xml, "ModelUri", required[i][0]);
        xml_attribute(xml, "Version", required[i][1]);
        xml_attribute(xml, "PublicationDate", required[i][2]);
        xml_close(xml);
    }
    xml_close(xml);
    xml_close(xml);
}

static void write_extension(xml_out *xml, const nodeset_device *device) {
    xml_open(xml, "Extensions");
    xml_open(xml, "Extension");
    xml_open(xml, "Node");
    xml_attribute(xml, "xmlns", NODESET_EXTENSION_URI);
    xml_attribute(xml, "Name", device->name);
    xml_attribute(xml, "ScanNanoseconds", reader_format(xml->in, "%" PRId64, device->scan_ns));
    for (int depth = 0; depth < 3; depth++) {
        xml_close(xml);
    }
}

static void write_all(xml_out *xml, const void *context) {
    const contents *all = context;
    xml_open(xml, "UANodeSet");
    write_header(xml, all->device);
    write_extension(xml, all->device);
    writer w = {xml, xml->in, 0};
    for (size_t i = 0; i < all->count; i++) {
        write_instance(&w, &all->instances[i], i + 1);
    }
    xml_close(xml);
}

const char *nodeset_write(reader *in, position at, const nodeset_device *device,
                          const safety_instance *instances, size_t count) {
    return xml_document(in, at, write_all, &(contents){device, instances, count});
}
