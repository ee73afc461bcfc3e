#include "idle_engine.h"
#include "sim_core/base/sorting.h"
#include "sim_core/kernel/run.h"
#include "sim_core/statistics/histogram.h"
#include "support/unit.h"

#include <math.h>
#include <stdlib.h>

enum { VALUES = 20000 };

/* Fills it with times from 0 to 50 years, and returns them sorted. */
static int64_t *fill(sim *run, sim_histogram *histogram) {
    sim_random *random = sim_stream(run, "test", "", 0);
    int64_t *values_ns = sim_alloc(run, VALUES, sizeof *values_ns);
    sim_histogram_init(histogram, run);
    for (size_t i = 0; i < VALUES; i++) {
        double spread_ns = pow((double)SIM_LONGEST_NS, sim_random_unit(random));
        values_ns[i] = i < 2 ? (int64_t)i * SIM_LONGEST_NS : (int64_t)spread_ns;
        sim_histogram_add(histogram, values_ns[i]);
    }
    qsort(values_ns, VALUES, sizeof *values_ns, sort_by_int64);
    return values_ns;
}

TEST(every_value_lies_in_a_bin_exact_to_one_percent) {
    sim *run = idle_run_create(1, 0);
    sim_histogram histogram;
    const int64_t *values_ns = fill(run, &histogram);
    size_t cursor = 0, seen = 0;
    for (sim_histogram_bin bin; sim_histogram_next_bin(&histogram, &cursor, &bin);) {
        assert_true((bin.high_ns - 1 - bin.low_ns) * 100 <= bin.low_ns);
        for (uint64_t i = 0; i < bin.count; i++, seen++) {
            assert_in_range(values_ns[seen], bin.low_ns, bin.high_ns - 1);
        }
    }
    assert_int_equal(seen, VALUES);
    assert_int_equal(histogram.min_ns, 0);
    assert_int_equal(histogram.max_ns, SIM_LONGEST_NS);
    sim_destroy(run);
}

TEST(a_quantile_errs_upward_by_less_than_one_percent) {
    sim *run = idle_run_create(2, 0);
    sim_histogram histogram;
    const int64_t *values_ns = fill(run, &histogram);
    for (size_t sixty_fourths = 1; sixty_fourths <= 64; sixty_fourths++) {
        int64_t exact_ns = values_ns[(VALUES * sixty_fourths + 63) / 64 - 1];
        assert_in_range(sim_histogram_quantile_ns(&histogram, (double)sixty_fourths / 64), exact_ns,
                        exact_ns + exact_ns / 100);
    }
    assert_int_equal(sim_histogram_quantile_ns(&histogram, 1), SIM_LONGEST_NS);
    sim_destroy(run);
}

TEST(memory_is_bounded_and_the_mean_is_exact) {
    sim *run = idle_run_create(1, 0);
    sim_histogram histogram;
    sim_histogram_init(&histogram, run);
    size_t before_bytes = run->arena_used_bytes;
    for (int64_t value_ns = 0; value_ns < 1 << 20; value_ns++) {
        sim_histogram_add(&histogram, value_ns);
    }
    /* 0 to 127, then 13 doublings. */
    assert_in_range(run->arena_used_bytes - before_bytes, 14 * 1024, 15 * 1024);
    assert_near(sim_histogram_mean_ns(&histogram), ((1 << 20) - 1) / 2.0, 0);
    sim_destroy(run);
}

int main(void) {
    return unit_run(NULL, NULL);
}
