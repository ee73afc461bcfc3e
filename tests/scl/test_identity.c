#include "reference.h"
#include "support/unit.h"

static void the_standards_example_gives_its_ids(void **state) {
    (void)state;
    uint32_t spdu_id[3];
    scl_spdu_ids(&example_identity, spdu_id);
    assert_int_equal(spdu_id[0], 0xAC3CB67F);
    assert_int_equal(spdu_id[1], 0x9495D388);
    assert_int_equal(spdu_id[2], 0x87F13E11);
}

static void each_level_has_its_code(void **state) {
    (void)state;
    const uint32_t codes[] = {0x11912881, 0x647C4654, 0xDEAA9DEE, 0xAB47F33B};
    for (uint8_t level = 1; level <= 4; level++) {
        const uint32_t expected[3] = {codes[level - 1], 0, 0};
        uint32_t spdu_id[3];
        scl_spdu_ids(&(scl_identity){.level = level}, spdu_id);
        assert_memory_equal(spdu_id, expected, sizeof expected);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_standards_example_gives_its_ids),
        cmocka_unit_test(each_level_has_its_code),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
