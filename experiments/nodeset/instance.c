#include "experiments/nodeset/instance.h"

#include <string.h>

#define AT(member) offsetof(safety_instance, member)

const instance_parameter instance_parameters[] = {
    {"SafetyBaseIDConfigured", ROLE_BOTH, CORE_GUID, AT(base_id), false},
    {"SafetyBaseIDActive", ROLE_BOTH, CORE_GUID, AT(active_base_id), false},
    {"SafetyProviderIDConfigured", ROLE_BOTH, SCL_UINT32, AT(provider_id), false},
    {"SafetyProviderIDActive", ROLE_BOTH, SCL_UINT32, AT(active_provider_id), false},
    {"SafetyConsumerIDConfigured", ROLE_CONSUMER, SCL_UINT32, AT(consumer_id), false},
    {"SafetyConsumerIDActive", ROLE_CONSUMER, SCL_UINT32, AT(active_consumer_id), false},
    {"SafetyProviderLevel", ROLE_BOTH, SCL_BYTE, AT(level), true},
    {"SafetyStructureSignature", ROLE_BOTH, SCL_UINT32, AT(signature), false},
    {"SafetyStructureSignatureVersion", ROLE_BOTH, SCL_UINT16, AT(signature_version), false},
    {"SafetyStructureIdentifier", ROLE_BOTH, CORE_STRING, AT(identifier), false},
    {"SafetyProviderDelay", ROLE_PROVIDER, SCL_UINT32, AT(provider_delay_us), false},
    {"SafetyConsumerTimeout", ROLE_CONSUMER, SCL_UINT32, AT(timeout_us), true},
    {"SafetyOperatorAckNecessary", ROLE_CONSUMER, SCL_BOOLEAN, AT(operator_ack_necessary), false},
    {"SafetyErrorIntervalLimit", ROLE_CONSUMER, SCL_UINT16, AT(error_interval_limit_min), true},
    {"SafetyServerImplemented", ROLE_PROVIDER, SCL_BOOLEAN, AT(has_client_server), false},
    {"SafetyClientImplemented", ROLE_CONSUMER, SCL_BOOLEAN, AT(has_client_server), false},
    {"SafetyPubSubImplemented", ROLE_BOTH, SCL_BOOLEAN, AT(has_pubsub), false},
    {.name = NULL},
};

const char *nodeset_type_name(unsigned type) {
    static const char *const names[] = {NULL,     "Boolean", "SByte",  "Byte",     "Int16",
                                        "UInt16", "Int32",   "UInt32", "Int64",    "UInt64",
                                        "Float",  "Double",  "String", "DateTime", "Guid"};
    return type <= CORE_GUID ? names[type] : NULL;
}

uint32_t nodeset_signature(const char *identifier, const scl_type *fields, size_t field_count) {
    return scl_structure_signature(
        &(scl_structure){identifier, strlen(identifier), fields, field_count});
}

bool instance_explains_signature(const safety_instance *instance) {
    return instance->identifier != NULL && instance->field_count > 0 &&
           nodeset_signature(instance->identifier, instance->fields, instance->field_count) ==
               instance->signature;
}
