/* The sending end of a safety connection (OPC 10000-15, 7.2.2.4).
 * It checks nothing and owns no clock, memory or socket. */
#ifndef SCL_PROVIDER_H
#define SCL_PROVIDER_H

#include "scl/identity.h"
#include "scl/spdu.h"
#include "scl/version.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    scl_identity identity;
    size_t safety_data_bytes;
    size_t non_safety_data_bytes;
} scl_provider_parameters;

typedef struct {
    /* Of the sizes in the parameters; copied, not kept. May be NULL if the size is 0. */
    const uint8_t *safety_data;
    const uint8_t *non_safety_data;
    bool activate_fsv;
    bool operator_ack_provider;
    bool enable_test_mode;
    /* Each replaces the configured value unless it is zero. */
    uint32_t provider_id;
    scl_guid base_id;
} scl_provider_inputs;

typedef struct {
    uint32_t consumer_id;
    uint32_t monitoring_number;
    bool operator_ack_requested;
} scl_provider_outputs;

typedef struct {
    scl_provider_outputs out;

    /* Private. */
    scl_provider_parameters parameters;
    uint8_t *storage;
    scl_request last_request;
    scl_response last_response;
} scl_provider;

/* The size of the storage that a provider with these parameters needs. */
size_t scl_provider_storage_bytes(const scl_provider_parameters *parameters);

/* `storage` must outlive the provider. False if a parameter is out of range. */
bool scl_provider_init(scl_provider *provider, const scl_provider_parameters *parameters,
                       uint8_t *storage);

/* ReadSafetyData. A repeated request gets the same data as the first time (RQ7.10), and an
 * all-zero one an all-zero response (RQ5.6). `response` points into the provider's storage and
 * holds until the next call of this function. Cannot fail.
 * A request is repeated if it has the ConsumerID and monitoring number of the one before it.
 * An all-zero request leaves no trace, not in `out` and not in the diagnostics. */
void scl_provider_answer(scl_provider *provider, const scl_provider_inputs *in,
                         const scl_request *request, scl_response *response);

/* ReadSafetyDiagnostics: the last request and response, all zero before the first. */
void scl_provider_diagnostics(const scl_provider *provider, scl_request *request,
                              scl_response *response);

#ifdef __cplusplus
}
#endif

#endif
