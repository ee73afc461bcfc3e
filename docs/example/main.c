/* A provider and a consumer in one program. After five scans the cable is cut. */
#include <scl/consumer.h>
#include <scl/data.h>
#include <scl/provider.h>

#include <stdio.h>

enum { SCAN_US = 10000, TIMEOUT_US = 30000, CUT_US = 50000, END_US = 120000, STORAGE_BYTES = 16 };

int main(void) {
    const scl_type fields[] = {SCL_BOOLEAN};
    const scl_structure structure = {"Stop", 4, fields, 1};
    const scl_identity identity = {.base_id = {.data1 = 0x72962B91},
                                   .provider_id = 1,
                                   .structure_signature = scl_structure_signature(&structure),
                                   .level = 3};
    const scl_provider_parameters offered = {.identity = identity, .safety_data_bytes = 1};
    const scl_consumer_parameters expected = {.provider = identity,
                                              .consumer_id = 2,
                                              .timeout_us = TIMEOUT_US,
                                              .error_interval_limit_min = 600,
                                              .safety_data_bytes = 1};
    scl_provider provider;
    scl_consumer consumer;
    uint8_t storage[2][STORAGE_BYTES];
    if (scl_provider_storage_bytes(&offered) > STORAGE_BYTES ||
        scl_consumer_storage_bytes(&expected) > STORAGE_BYTES ||
        !scl_provider_init(&provider, &offered, storage[0]) ||
        !scl_consumer_init(&consumer, &expected, 0x100, storage[1])) {
        return 1;
    }

    const uint8_t may_run = 1;
    scl_response response;
    const scl_response *newest = NULL;
    for (unsigned now_us = 0; now_us < END_US; now_us += SCAN_US) {
        scl_consumer_step(&consumer, &(scl_consumer_inputs){.enable = true}, newest, now_us);
        printf("%3u ms: %s\n", now_us / 1000, consumer.out.safety_data[0] != 0 ? "run" : "stop");
        if (now_us < CUT_US) {
            scl_provider_answer(&provider, &(scl_provider_inputs){.safety_data = &may_run},
                                &consumer.request, &response);
            newest = &response;
        }
    }
    return 0;
}
