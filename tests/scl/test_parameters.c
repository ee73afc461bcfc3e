/* The consumer's parameters, and the overrides among its inputs. */
#include "bench.h"

BENCH_TEST(values_out_of_range_are_refused_and_change_nothing) {
    scl_consumer_parameters refused[9];
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        refused[i] = b->parameters;
        refused[i].consumer_id = 99;
    }
    refused[0].provider.level = 0;
    refused[1].provider.level = 5;
    refused[2].timeout_us = 0;
    refused[3].error_interval_limit_min = 0;
    refused[4].error_interval_limit_min = 7;
    refused[5].error_interval_limit_min = 6000;
    refused[6].safety_data_bytes = 0;
    refused[7].safety_data_bytes = 1501;
    refused[8].non_safety_data_bytes = SIZE_MAX;
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        scl_consumer other;
        assert_false(scl_consumer_init(&other, &refused[i], SAVED_NUMBER, b->storage));
        assert_false(scl_consumer_configure(&b->consumer, &refused[i]));
    }
    exchange(b, 0);
    assert_int_equal(b->consumer.request.consumer_id, CONSUMER_ID);
}

BENCH_TEST(all_four_levels_are_in_range) {
    for (uint8_t level = 1; level <= 4; level++) {
        b->parameters.provider.level = level;
        assert_true(scl_consumer_configure(&b->consumer, &b->parameters));
    }
}

BENCH_TEST(data_sizes_cannot_change) {
    b->parameters.safety_data_bytes++;
    assert_false(scl_consumer_configure(&b->consumer, &b->parameters));
    b->parameters.safety_data_bytes--;
    b->parameters.non_safety_data_bytes++;
    assert_false(scl_consumer_configure(&b->consumer, &b->parameters));
}

/* The running connection is undisturbed; after a restart the example provider is the wrong one. */
static void assert_counts_from_the_next_start(bench *b, uint32_t consumer_id, unsigned code) {
    exchange(b, 0);
    assert_int_equal(b->consumer.request.consumer_id, CONSUMER_ID);
    toggle_enable(b);
    step(b);
    assert_int_equal(b->consumer.request.consumer_id, consumer_id);
    deliver(b, good(b, 0));
    assert_int_equal(reported(b), code);
}

BENCH_TEST(parameters_are_read_at_a_start_only) {
    exchange(b, 0);
    b->parameters.consumer_id = 77;
    b->parameters.provider.structure_signature++;
    configure(b);
    assert_counts_from_the_next_start(b, 77, 0x13);
}

BENCH_TEST(id_overrides_are_read_at_a_start_only) {
    exchange(b, 0);
    b->in.consumer_id = 78;
    b->in.provider_id = 5;
    assert_counts_from_the_next_start(b, 78, 0x12);
}

BENCH_TEST(any_part_of_a_base_id_makes_it_an_override) {
    const scl_guid overrides[] = {
        {.data1 = 1}, {.data2 = 1}, {.data3 = 1}, {.data4 = {1}}, {.data4[7] = 1}};
    for (size_t i = 0; i < COUNT_OF(overrides); i++) {
        b->in.base_id = (scl_guid){0};
        power_up(b, SAVED_NUMBER);
        exchange(b, 0);
        b->in.base_id = overrides[i];
        assert_counts_from_the_next_start(b, CONSUMER_ID, 0x11);
    }
}

BENCH_TEST(a_withdrawn_override_gives_way_to_the_configured_value) {
    b->in.consumer_id = 78;
    exchange(b, 0);
    b->in.consumer_id = 0;
    toggle_enable(b);
    exchange(b, 0);
    assert_int_equal(b->consumer.request.consumer_id, CONSUMER_ID);
}

BENCH_TEST(overrides_stand_in_for_ids_that_are_configured_as_zero) {
    b->parameters.provider.base_id = (scl_guid){0};
    b->parameters.provider.provider_id = 0;
    b->parameters.consumer_id = 0;
    configure(b);
    step(b);
    assert_took(b, T(27), 11);
    b->in.base_id = example_identity.base_id;
    b->in.provider_id = example_identity.provider_id;
    b->in.consumer_id = CONSUMER_ID;
    exchange(b, 0);
    assert_int_equal(b->consumer.request.flags, 0x05);
    assert_true(has_process_values(b));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        bench_test(values_out_of_range_are_refused_and_change_nothing),
        bench_test(all_four_levels_are_in_range),
        bench_test(data_sizes_cannot_change),
        bench_test(parameters_are_read_at_a_start_only),
        bench_test(id_overrides_are_read_at_a_start_only),
        bench_test(any_part_of_a_base_id_makes_it_an_override),
        bench_test(a_withdrawn_override_gives_way_to_the_configured_value),
        bench_test(overrides_stand_in_for_ids_that_are_configured_as_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
