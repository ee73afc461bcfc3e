/* The receiving end of a safety connection (OPC 10000-15, 7.2.2.5).
 * It owns no clock, memory or socket: the caller hands in all three. */
#ifndef SCL_CONSUMER_H
#define SCL_CONSUMER_H

#include "scl/diagnostic.h"
#include "scl/identity.h"
#include "scl/spdu.h"
#include "scl/version.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The states in which the machine waits between calls, by their numbers in the standard. */
typedef enum {
    SCL_S11_WAIT_FOR_START = 11,
    SCL_S14_WAIT_FOR_RESPONSE = 14,
    SCL_S18_PROVIDE_DATA = 18,
} scl_consumer_state;

/* The bit of transition T`number` in scl_consumer_events.transitions. */
#define SCL_TRANSITION(number) (UINT32_C(1) << (number))

typedef struct {
    /* The provider that it expects. */
    scl_identity provider;
    uint32_t consumer_id;
    /* SafetyConsumerTimeout; not 0. */
    uint32_t timeout_us;
    /* SafetyErrorIntervalLimit: 6, 60 or 600. */
    uint16_t error_interval_limit_min;
    bool operator_ack_necessary;
    size_t safety_data_bytes;
    size_t non_safety_data_bytes;
} scl_consumer_parameters;

typedef struct {
    bool enable;
    bool operator_ack_consumer;
    /* Each replaces the configured value unless it is zero. Read at a start only. */
    uint32_t provider_id;
    scl_guid base_id;
    uint32_t consumer_id;
} scl_consumer_inputs;

typedef struct {
    /* In the consumer's storage, of the sizes in the parameters. */
    const uint8_t *safety_data;
    const uint8_t *non_safety_data;
    bool fsv_activated;
    bool operator_ack_requested;
    bool operator_ack_provider;
    bool test_mode_activated;
} scl_consumer_outputs;

/* The checks that a response can fail. With a bad CRC the others are not made. */
enum {
    SCL_CHECK_CRC = 1 << 0,
    SCL_CHECK_CONSUMER_ID = 1 << 1,
    SCL_CHECK_MONITORING_NUMBER = 1 << 2,
    SCL_CHECK_SPDU_ID = 1 << 3,
};

/* What the last call of scl_consumer_step did. A lasting error holds back later messages, so
 * count errors by their transitions. */
typedef struct {
    uint32_t transitions;
    scl_diagnostic diagnostics[2];
    size_t diagnostic_count;
    /* Each SCL_CHECK_ that a new response failed, even while messages are held back. */
    uint8_t failed_checks;
} scl_consumer_events;

typedef struct {
    scl_consumer_outputs out;
    /* For the mapper to send. Transition T16 makes a new one, and nothing else changes it.
     * All zero before the first. */
    scl_request request;
    scl_consumer_events events;
    scl_consumer_state state;
    /* The one to save at power-down. */
    uint32_t monitoring_number;

    /* Private. */
    scl_consumer_parameters parameters;
    /* The parameters at the last start, with the overrides applied. */
    scl_consumer_parameters in_use;
    uint8_t *storage;
    uint32_t expected_spdu_id[3];
    uint32_t previous_monitoring_number;
    uint64_t watchdog_started_us;
    uint64_t interval_started_us;
    bool watchdog_running;
    bool resync;
    bool communication_error;
    bool ack_owed;
    bool ack_armed;
    bool previous_activate_fsv;
} scl_consumer;

/* The size of the storage that a consumer with these parameters needs. */
size_t scl_consumer_storage_bytes(const scl_consumer_parameters *parameters);

/* Leaves it in S11 with fail-safe values. `storage` must outlive it. `monitoring_number` is the
 * one saved at the last power-down, or a random one. False if a parameter is out of range;
 * the consumer must then not be used. An ID of zero is in range: T27 reports it at the start. */
bool scl_consumer_init(scl_consumer *consumer, const scl_consumer_parameters *parameters,
                       uint32_t monitoring_number, uint8_t *storage);

/* New parameters count from the next start, but the timeout at once. False, and nothing changes,
 * if one is out of range or a data size differs from the one at init. */
bool scl_consumer_configure(scl_consumer *consumer, const scl_consumer_parameters *parameters);

/* Runs the state machine from one waiting state to the next.
 * `response` is the newest ResponseSPDU, or NULL; it is not kept.
 * The CRC is checked over the SafetyData as received. Another size than the configured one then
 * counts as a wrong SPDU_ID_2. NonSafetyData of another size is cut off or filled up with zeros.
 * `now_us` never goes back. Cannot fail: errors show in `out` and `events`. */
void scl_consumer_step(scl_consumer *consumer, const scl_consumer_inputs *in,
                       const scl_response *response, uint64_t now_us);

#ifdef __cplusplus
}
#endif

#endif
