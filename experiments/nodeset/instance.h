/* A SafetyProvider or SafetyConsumer as the information model shows it (OPC 10000-15, 6.2).
 * Export writes these values and import reads them, both by one table of parameters. */
#pragma once

#include "experiments/input/reader.h"
#include "scl/data.h"
#include "scl/identity.h"

#define NODESET_XML_URI "http://opcfoundation.org/UA/2011/03/UANodeSet.xsd"
#define NODESET_CORE_URI "http://opcfoundation.org/UA/"
#define NODESET_SAFETY_URI "http://opcfoundation.org/UA/Safety"
/* Of the extension that holds what the model has no place for: a node's name and scan. */
#define NODESET_EXTENSION_URI "urn:sclsim:nodeset"

/* Nodes of the core namespace. The first eleven data types are those of scl_type. */
enum {
    CORE_STRING = 12,
    CORE_GUID = 14,
    CORE_STRUCTURE = 22,
    CORE_ENUMERATION = 29,
    CORE_ORGANIZES = 35,
    CORE_HAS_MODELLING_RULE = 37,
    CORE_HAS_ENCODING = 38,
    CORE_HAS_TYPE_DEFINITION = 40,
    CORE_HAS_SUBTYPE = 45,
    CORE_HAS_PROPERTY = 46,
    CORE_HAS_COMPONENT = 47,
    CORE_DATA_VARIABLE_TYPE = 63,
    CORE_PROPERTY_TYPE = 68,
    CORE_ENCODING_TYPE = 76,
    CORE_ARGUMENT = 296,
    CORE_ARGUMENT_XML_ENCODING = 297,
};

/* Nodes of the Safety namespace. */
enum {
    SAFETY_PROVIDER_PARAMETERS_TYPE = 1002,
    SAFETY_PROVIDER_TYPE = 1003,
    SAFETY_CONSUMER_TYPE = 1005,
    SAFETY_CONSUMER_PARAMETERS_TYPE = 1006,
    SAFETY_PDUS_TYPE = 1007,
    SAFETY_NO_NON_SAFETY_DATA = 3002,
    SAFETY_REQUEST_SPDU = 3003,
    SAFETY_RESPONSE_SPDU = 3004,
    SAFETY_IN_FLAGS = 3005,
    SAFETY_OUT_FLAGS = 3006,
    SAFETY_AC_SET = 5002,
    SAFETY_READ_DATA = 7001,
    SAFETY_READ_DIAGNOSTICS = 7002,
};

typedef enum { ROLE_PROVIDER = 1, ROLE_CONSUMER = 2, ROLE_BOTH = 3 } instance_role;

/* A PLC: one file. */
typedef struct {
    const char *name;
    /* 0 if the file does not say. */
    int64_t scan_ns;
} nodeset_device;

typedef struct {
    instance_role role;
    const char *name;
    position at;
    /* Its place among the devices. */
    size_t device;
    /* For the notes of an import, such as: the consumer "estop" on "panel". */
    const char *title;

    scl_guid base_id, active_base_id;
    uint32_t provider_id, active_provider_id, consumer_id, active_consumer_id;
    uint32_t level, signature, signature_version;
    uint32_t provider_delay_us, timeout_us, error_interval_limit_min;
    bool operator_ack_necessary, has_client_server, has_pubsub;
    /* NULL if it is left out. */
    const char *identifier;

    /* None if the structure is not known. */
    const scl_type *fields;
    size_t field_count;
    uint32_t non_safety_data_bytes;
} safety_instance;

typedef struct {
    const char *name;
    instance_role roles;
    /* A data type of the core namespace. All integers are held in 32 bits. */
    unsigned type;
    size_t offset;
    /* A file that gives it no value is refused. */
    bool is_required;
} instance_parameter;

/* The last has no name. */
extern const instance_parameter instance_parameters[];

/* The name of a data type up to Guid; NULL for any other. */
const char *nodeset_type_name(unsigned type);

/* The signature of `fields` under `identifier`. */
uint32_t nodeset_signature(const char *identifier, const scl_type *fields, size_t field_count);

/* Whether its fields and identifier are known, and give its signature. */
bool instance_explains_signature(const safety_instance *instance);

/* A NodeSet2 document. Every instance has its identifier and fields. `at` is what an error blames.
 */
const char *nodeset_write(reader *in, position at, const nodeset_device *device,
                          const safety_instance *instances, size_t count);
