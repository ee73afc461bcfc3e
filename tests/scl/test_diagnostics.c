#include "bench.h"

enum { ALL_IDS = WRONG_ID_1 | WRONG_ID_2 | WRONG_ID_3 };

static const struct {
    int wrong_fields;
    unsigned tolerated;
    unsigned tripped;
} mismatches[] = {
    {ALL_IDS, 0x01, 0x11},
    {WRONG_ID_3, 0x01, 0x12},
    {WRONG_ID_2, 0x01, 0x13},
    {WRONG_ID_1, 0x01, 0x14},
    {WRONG_ID_1 | WRONG_ID_2, 0x01, 0x11},
    {WRONG_ID_1 | WRONG_ID_3, 0x01, 0x11},
    {WRONG_ID_2 | WRONG_ID_3, 0x01, 0x11},
    {WRONG_CONSUMER, 0x06, 0x16},
    {WRONG_NUMBER, 0x07, 0x17},
    /* A wrong ConsumerID is reported alone. */
    {WRONG_CONSUMER | WRONG_NUMBER | ALL_IDS, 0x06, 0x16},
    /* The number comes first; when its message is lasting, it holds back the second. */
    {WRONG_NUMBER | ALL_IDS, 0x0701, 0x17},
};

BENCH_TEST(each_tolerated_mismatch_has_its_code) {
    for (size_t i = 0; i < COUNT_OF(mismatches); i++) {
        run_from_power_up(b, INTERVAL_US + 1);
        deliver(b, mismatched(b, mismatches[i].wrong_fields));
        assert_int_equal(reported(b), mismatches[i].tolerated);
    }
}

BENCH_TEST(each_tripping_mismatch_has_its_code_and_lasts) {
    for (size_t i = 0; i < COUNT_OF(mismatches); i++) {
        run_from_power_up(b, 0);
        deliver(b, mismatched(b, mismatches[i].wrong_fields));
        assert_int_equal(reported(b), mismatches[i].tripped);
        step(b);
        assert_int_equal(reported(b), 0);
        assert_int_equal(b->consumer.request.flags, 0x05);
    }
}

BENCH_TEST(a_bad_crc_is_reported_whatever_else_is_wrong) {
    run_from_power_up(b, INTERVAL_US + 1);
    const unsigned codes[] = {0x05, 0x15};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        scl_response response = mismatched(b, WRONG_CONSUMER | ALL_IDS);
        response.crc++;
        deliver(b, response);
        assert_int_equal(reported(b), codes[i]);
    }
    step(b);
    assert_int_equal(b->consumer.request.flags, 0x05);
}

BENCH_TEST(every_failed_check_is_named_even_while_messages_are_held_back) {
    const struct {
        int wrong_fields;
        int failed_checks;
    } cases[] = {
        {0, 0},
        {WRONG_ID_3, SCL_CHECK_SPDU_ID},
        {WRONG_CONSUMER, SCL_CHECK_CONSUMER_ID},
        {WRONG_NUMBER, SCL_CHECK_MONITORING_NUMBER},
        {WRONG_CONSUMER | WRONG_NUMBER | WRONG_ID_1,
         SCL_CHECK_CONSUMER_ID | SCL_CHECK_MONITORING_NUMBER | SCL_CHECK_SPDU_ID},
    };
    lose_response(b);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (uint32_t crc_error = 0; crc_error < 2; crc_error++) {
            exchange(b, 0);
            step(b);
            scl_response response = mismatched(b, cases[i].wrong_fields);
            response.crc ^= crc_error;
            deliver(b, response);
            assert_int_equal(reported(b), 0);
            assert_int_equal(b->consumer.events.failed_checks,
                             crc_error ? SCL_CHECK_CRC : cases[i].failed_checks);
        }
    }
    step(b);
    assert_int_equal(b->consumer.events.failed_checks, 0);
}

BENCH_TEST(a_lasting_error_holds_back_messages_until_process_values) {
    lose_response(b);
    assert_int_equal(reported(b), 0x08);
    lose_response(b);
    assert_int_equal(reported(b), 0);
    exchange(b, 0);
    step(b);
    deliver(b, corrupted(b));
    assert_int_equal(reported(b), 0);
    acknowledge(b);
    lose_response(b);
    assert_int_equal(reported(b), 0x08);
}

BENCH_TEST(a_tolerated_error_clears_communication_error_even_if_held_back) {
    lose_response(b);
    run_for(b, INTERVAL_US);
    assert_int_equal(b->consumer.request.flags, 0x07);
    deliver(b, corrupted(b));
    assert_took(b, T(17) | T(19) | T(16), 14);
    assert_int_equal(reported(b), 0);
    assert_int_equal(b->consumer.request.flags, 0x06);
    deliver(b, corrupted(b));
    assert_int_equal(reported(b), 0x15);
}

static void each_code_has_its_name_and_a_message_of_its_own(void **state) {
    (void)state;
    const struct {
        scl_diagnostic code;
        const char *name;
    } names[] = {
        {0x01, "SD_IDerrIgn"}, {0x05, "CRCerrIgn"},     {0x06, "CoIDerrIgn"},
        {0x07, "MNRerrIgn"},   {0x08, "CommErrTO"},     {0x0A, "ParametersInvalid"},
        {0x11, "SD_IDerrOA"},  {0x12, "SD_IDerrOA"},    {0x13, "SD_IDerrOA"},
        {0x14, "SD_IDerrOA"},  {0x15, "CRCerrOA"},      {0x16, "CoIDerrOA"},
        {0x17, "MNRerrOA"},    {0x20, "FSV_Requested"}, {0x21, "Unknown"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_string_equal(scl_diagnostic_name(names[i].code), names[i].name);
        for (size_t other = 0; other < i; other++) {
            assert_string_not_equal(scl_diagnostic_message(names[i].code),
                                    scl_diagnostic_message(names[other].code));
        }
    }
    assert_contains(scl_diagnostic_message(0x11), "BaseID");
    assert_contains(scl_diagnostic_message(0x12), "ProviderID");
    assert_contains(scl_diagnostic_message(0x13), "structure");
    assert_contains(scl_diagnostic_message(0x14), "level");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        bench_test(each_tolerated_mismatch_has_its_code),
        bench_test(each_tripping_mismatch_has_its_code_and_lasts),
        bench_test(a_bad_crc_is_reported_whatever_else_is_wrong),
        bench_test(every_failed_check_is_named_even_while_messages_are_held_back),
        bench_test(a_lasting_error_holds_back_messages_until_process_values),
        bench_test(a_tolerated_error_clears_communication_error_even_if_held_back),
        cmocka_unit_test(each_code_has_its_name_and_a_message_of_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
