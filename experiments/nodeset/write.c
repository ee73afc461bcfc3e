/* Writes instances as a NodeSet2 document.
 * The device's own namespace has index 1, and Safety's has 2. Nodes are numbered as they are
 * written, so users' names never enter a NodeId. */
#include "experiments/input/guid.h"
#include "experiments/nodeset/instance.h"

#include <inttypes.h>
#include <libxml/chvalid.h>
#include <libxml/parser.h>
#include <string.h>

#define TYPES_URI "http://opcfoundation.org/UA/2008/02/Types.xsd"

typedef struct {
    reader *in;
    position at;
    FILE *out;
    unsigned last_id;
} writer;

/* Every text that a user chose must pass through this. */
static const char *escaped(const writer *w, const char *text) {
    for (const xmlChar *at = (const xmlChar *)text; *at != '\0';) {
        int size_bytes = 4;
        int character = xmlGetUTF8Char(at, &size_bytes);
        if (character < 0 || !xmlIsCharQ(character)) {
            reader_fail(w->in, w->at, "", "%s holds a character that XML cannot",
                        reader_quote(w->in, text));
        }
        at += size_bytes;
    }
    xmlChar *encoded = xmlEncodeSpecialChars(NULL, (const xmlChar *)text);
    if (encoded == NULL) {
        arena_run_out(&w->in->arena);
    }
    reader_hold(w->in, xmlFree, encoded);
    const char *copy = reader_format(w->in, "%s", (const char *)encoded);
    reader_release(w->in);
    return copy;
}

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

static void write_array_length(const writer *w, size_t length) {
    if (length > 0) {
        fprintf(w->out, " ValueRank=\"1\" ArrayDimensions=\"%zu\"", length);
    }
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
    static const char *const name_prefixes[] = {"", "1:", "2:"};
    node_id id = id_in(1, ++w->last_id);
    const char *name = escaped(w, self->name);
    fprintf(w->out, " <%s NodeId=\"%s\" BrowseName=\"%s%s\"", self->element, id.text,
            name_prefixes[self->name_namespace], name);
    if (self->reference == CORE_HAS_COMPONENT || self->reference == CORE_HAS_PROPERTY) {
        fprintf(w->out, " ParentNodeId=\"%s\"", self->parent.text);
    }
    if (self->data_type.text[0] != '\0') {
        fprintf(w->out, " DataType=\"%s\"", self->data_type.text);
    }
    if (self->declaration.text[0] != '\0') {
        fprintf(w->out, " MethodDeclarationId=\"%s\"", self->declaration.text);
    }
    write_array_length(w, self->array_length);
    fprintf(w->out, ">\n  <DisplayName>%s</DisplayName>\n  <References>\n", name);
    fprintf(w->out, "   <Reference ReferenceType=\"i=%u\" IsForward=\"false\">%s</Reference>\n",
            self->reference, self->parent.text);
    if (self->type_definition.text[0] != '\0') {
        fprintf(w->out, "   <Reference ReferenceType=\"i=%d\">%s</Reference>\n",
                CORE_HAS_TYPE_DEFINITION, self->type_definition.text);
    }
    fputs("  </References>\n", w->out);
    return id;
}

static node_id write_node(writer *w, const node *self) {
    node_id id = open_node(w, self);
    fprintf(w->out, " </%s>\n", self->element);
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
    fprintf(w->out, "  <Definition Name=\"1:%s\">\n", name);
    for (size_t i = 0; i < count; i++) {
        fprintf(w->out, "   <Field Name=\"%s\" DataType=\"%s\"", fields[i].name,
                fields[i].type.text);
        write_array_length(w, fields[i].array_length);
        fputs("/>\n", w->out);
    }
    fputs("  </Definition>\n </UADataType>\n", w->out);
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

static void write_parameter(writer *w, node_id parent, const instance_parameter *parameter,
                            const void *value) {
    open_node(w, &(node){"UAVariable", 2, parameter->name, CORE_HAS_PROPERTY, parent,
                         core(CORE_PROPERTY_TYPE), .data_type = core(parameter->type)});
    const char *type = nodeset_type_name(parameter->type);
    fprintf(w->out, "  <Value>\n   <uax:%s>", type);
    if (parameter->type == CORE_GUID) {
        fprintf(w->out, "\n    <uax:String>%s</uax:String>\n   ",
                guid_text(w->in, *(const scl_guid *)value));
    } else if (parameter->type == CORE_STRING) {
        fputs(escaped(w, *(const char *const *)value), w->out);
    } else if (parameter->type == SCL_BOOLEAN) {
        fputs(*(const bool *)value ? "true" : "false", w->out);
    } else {
        fprintf(w->out, "%" PRIu32, *(const uint32_t *)value);
    }
    fprintf(w->out, "</uax:%s>\n  </Value>\n </UAVariable>\n", type);
}

static void write_arguments(writer *w, node_id method, const char *name, const member *arguments,
                            size_t count) {
    open_node(w, &(node){"UAVariable", 0, name, CORE_HAS_PROPERTY, method, core(CORE_PROPERTY_TYPE),
                         core(CORE_ARGUMENT), .array_length = count});
    fputs("  <Value>\n   <uax:ListOfExtensionObject>\n", w->out);
    for (size_t i = 0; i < count; i++) {
        fprintf(w->out,
                "    <uax:ExtensionObject>\n"
                "     <uax:TypeId>\n"
                "      <uax:Identifier>i=%d</uax:Identifier>\n"
                "     </uax:TypeId>\n"
                "     <uax:Body>\n"
                "      <uax:Argument>\n"
                "       <uax:Name>%s</uax:Name>\n"
                "       <uax:DataType>\n"
                "        <uax:Identifier>%s</uax:Identifier>\n"
                "       </uax:DataType>\n"
                "       <uax:ValueRank>-1</uax:ValueRank>\n"
                "      </uax:Argument>\n"
                "     </uax:Body>\n"
                "    </uax:ExtensionObject>\n",
                CORE_ARGUMENT_XML_ENCODING, arguments[i].name, arguments[i].type.text);
    }
    fputs("   </uax:ListOfExtensionObject>\n  </Value>\n </UAVariable>\n", w->out);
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

static void write_header(const writer *w, const nodeset_device *device) {
    const char *uri = device_uri(w->in, device->name);
    fprintf(w->out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<UANodeSet xmlns=\"" NODESET_XML_URI "\" xmlns:uax=\"" TYPES_URI "\">\n"
            " <NamespaceUris>\n"
            "  <Uri>%s</Uri>\n"
            "  <Uri>" NODESET_SAFETY_URI "</Uri>\n"
            " </NamespaceUris>\n"
            " <Models>\n"
            "  <Model ModelUri=\"%s\">\n"
            "   <RequiredModel ModelUri=\"" NODESET_CORE_URI "\" Version=\"1.05.01\""
            " PublicationDate=\"2021-10-26T00:00:00Z\"/>\n"
            "   <RequiredModel ModelUri=\"" NODESET_SAFETY_URI "\" Version=\"1.05.03\""
            " PublicationDate=\"2023-03-26T00:00:00Z\"/>\n"
            "  </Model>\n"
            " </Models>\n"
            " <Extensions>\n"
            "  <Extension>\n"
            "   <Node xmlns=\"%s\" Name=\"%s\" ScanNanoseconds=\"%" PRId64 "\"/>\n"
            "  </Extension>\n"
            " </Extensions>\n",
            uri, uri, NODESET_EXTENSION_URI, escaped(w, device->name), device->scan_ns);
}

const char *nodeset_write(reader *in, position at, const nodeset_device *device,
                          const safety_instance *instances, size_t count) {
    text_stream document;
    reader_open_text(in, &document);
    writer w = {in, at, document.file, 0};
    write_header(&w, device);
    for (size_t i = 0; i < count; i++) {
        write_instance(&w, &instances[i], i + 1);
    }
    fputs("</UANodeSet>\n", w.out);
    return reader_close_text(in, &document);
}
