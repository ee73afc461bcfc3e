#include "reference.h"
#include "scl/provider.h"
#include "support/unit.h"

#include <stdlib.h>

typedef struct {
    scl_provider provider;
    scl_provider_inputs in;
    uint8_t data;
    uint8_t extra[2];
    uint8_t *storage;
} rig;

static const scl_request first_request = {0x1234, 0x100, 0};
static const uint8_t zeros[2] = {0};
static const scl_response zero_response = {.safety_data = zeros,
                                           .safety_data_bytes = 1,
                                           .non_safety_data = zeros,
                                           .non_safety_data_bytes = 2};

static int setup(void **state) {
    const scl_provider_parameters parameters = {example_identity, 1, 2};
    rig *r = test_malloc(sizeof *r);
    *r = (rig){.in = {.safety_data = &r->data, .non_safety_data = r->extra},
               .data = 0x01,
               .extra = {0xAA, 0xBB},
               .storage = filled_block(scl_provider_storage_bytes(&parameters))};
    assert_true(scl_provider_init(&r->provider, &parameters, r->storage));
    *state = r;
    return 0;
}

static int teardown(void **state) {
    rig *r = *state;
    free(r->storage);
    test_free(r);
    return 0;
}

static scl_response answer(rig *r, scl_request request) {
    scl_response response;
    scl_provider_answer(&r->provider, &r->in, &request, &response);
    return response;
}

/* What first_request gets from the inputs of setup(). */
static void assert_first_response(scl_response response) {
    scl_response expected = example_response((uint8_t[]){0x01}, 1, 0, 0x1234, 0x100);
    expected.non_safety_data = (uint8_t[]){0xAA, 0xBB};
    expected.non_safety_data_bytes = 2;
    assert_same_response(&response, &expected);
    assert_int_equal(response.crc, 0xA6C9B31F);
}

static void change_every_input(rig *r) {
    r->data = 0x00;
    r->extra[0] = 0x11;
    r->in.activate_fsv = r->in.operator_ack_provider = r->in.enable_test_mode = true;
    r->in.provider_id = r->in.base_id.data1 = 7;
}

static void it_answers_with_the_requests_numbers_its_ids_and_the_crc(void **state) {
    assert_first_response(answer(*state, first_request));
}

static void each_input_flag_has_its_bit(void **state) {
    rig *r = *state;
    for (uint8_t flags = 0; flags < 8; flags++) {
        r->in.operator_ack_provider = flags & 1;
        r->in.activate_fsv = flags & 2;
        r->in.enable_test_mode = flags & 4;
        const scl_response response = answer(r, (scl_request){1, 0x100U + flags, 0xFF});
        assert_int_equal(response.flags, flags);
        assert_int_equal(response.safety_data[0], 0x01);
        assert_int_equal(response.crc, reference_response_crc(&response));
    }
}

static void the_application_sees_the_request_whatever_its_other_flags(void **state) {
    rig *r = *state;
    for (unsigned flags = 0; flags < 256; flags++) {
        answer(r, (scl_request){0xCAFE0001, 5, (uint8_t)flags});
        assert_int_equal(r->provider.out.consumer_id, 0xCAFE0001);
        assert_int_equal(r->provider.out.monitoring_number, 5);
        assert_int_equal(r->provider.out.operator_ack_requested, (flags >> 1) & 1);
    }
}

static void overrides_count_while_they_are_not_zero(void **state) {
    rig *r = *state;
    r->in.provider_id = 0xE0EA6B41;
    const uint32_t other_provider[] = {0xAC3CB67F, 0x9495D388, 0x87F13E10};
    scl_response response = answer(r, (scl_request){1, 1, 0});
    assert_memory_equal(response.spdu_id, other_provider, sizeof other_provider);

    r->in.provider_id = 0;
    r->in.base_id.data4[7] = 0x01;
    const uint32_t other_base[] = {0xDEAA9DEE, 0xDE7329FD, 0xE1EA6B40};
    response = answer(r, (scl_request){1, 2, 0});
    assert_memory_equal(response.spdu_id, other_base, sizeof other_base);

    r->in.base_id.data4[7] = 0;
    assert_first_response(answer(r, first_request));
}

static void a_repeated_request_gets_the_first_answer(void **state) {
    rig *r = *state;
    answer(r, first_request);
    change_every_input(r);
    assert_first_response(answer(r, first_request));
    assert_first_response(answer(r, (scl_request){0x1234, 0x100, 7}));
}

static void another_number_or_consumer_gets_new_data(void **state) {
    rig *r = *state;
    answer(r, first_request);
    r->data = 2;
    assert_int_equal(answer(r, (scl_request){0x1234, 0x101, 0}).safety_data[0], 2);
    r->data = 3;
    assert_int_equal(answer(r, (scl_request){0x1235, 0x101, 0}).safety_data[0], 3);
}

static void the_first_request_is_never_a_repeat(void **state) {
    const scl_response response = answer(*state, (scl_request){0, 0, 4});
    assert_int_equal(response.safety_data[0], 0x01);
    assert_int_equal(response.crc, reference_response_crc(&response));
}

static void an_all_zero_request_gets_zeros_and_leaves_no_trace(void **state) {
    rig *r = *state;
    answer(r, first_request);
    change_every_input(r);
    scl_response response = answer(r, (scl_request){0});
    assert_same_response(&response, &zero_response);
    assert_int_equal(r->provider.out.monitoring_number, 0x100);

    scl_request request;
    scl_provider_diagnostics(&r->provider, &request, &response);
    assert_int_equal(request.monitoring_number, 0x100);
    assert_first_response(response);
    assert_first_response(answer(r, first_request));
}

static void diagnostics_show_the_last_request_and_response(void **state) {
    rig *r = *state;
    scl_request request;
    scl_response response;
    scl_provider_diagnostics(&r->provider, &request, &response);
    assert_true(scl_request_is_zero(&request));
    assert_same_response(&response, &zero_response);

    answer(r, first_request);
    answer(r, (scl_request){0x1234, 0x100, 5});
    change_every_input(r);
    scl_provider_diagnostics(&r->provider, &request, &response);
    assert_int_equal(request.consumer_id, 0x1234);
    assert_int_equal(request.flags, 5);
    assert_first_response(response);
}

static void the_longest_data_needs_no_non_safety_data(void **state) {
    rig *r = *state;
    const scl_provider_parameters parameters = {example_identity, 1500, 0};
    free(r->storage);
    r->storage = filled_block(scl_provider_storage_bytes(&parameters));
    assert_true(scl_provider_init(&r->provider, &parameters, r->storage));
    const uint8_t data[1500] = {[0] = 1, [1499] = 2};
    r->in = (scl_provider_inputs){.safety_data = data};
    const scl_response response = answer(r, first_request);
    const scl_response expected = example_response(data, 1500, 0, 0x1234, 0x100);
    assert_same_response(&response, &expected);
}

static void parameters_out_of_range_are_refused(void **state) {
    rig *r = *state;
    const scl_provider_parameters refused[] = {
        {{.level = 0}, 1, 0},
        {{.level = 5}, 1, 0},
        {{.level = 1}, 0, 0},
        {{.level = 1}, 1501, 0},
        {{.level = 1}, 1, SIZE_MAX / 2},
    };
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        assert_false(scl_provider_init(&r->provider, &refused[i], r->storage));
    }
}

#define provider_test(name) cmocka_unit_test_setup_teardown(name, setup, teardown)

int main(void) {
    const struct CMUnitTest tests[] = {
        provider_test(it_answers_with_the_requests_numbers_its_ids_and_the_crc),
        provider_test(each_input_flag_has_its_bit),
        provider_test(the_application_sees_the_request_whatever_its_other_flags),
        provider_test(overrides_count_while_they_are_not_zero),
        provider_test(a_repeated_request_gets_the_first_answer),
        provider_test(another_number_or_consumer_gets_new_data),
        provider_test(the_first_request_is_never_a_repeat),
        provider_test(an_all_zero_request_gets_zeros_and_leaves_no_trace),
        provider_test(diagnostics_show_the_last_request_and_response),
        provider_test(the_longest_data_needs_no_non_safety_data),
        provider_test(parameters_out_of_range_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
