/* The verdicts of `compare`, on made-up figures. */
#include "experiments/compare/comparison.h"
#include "support/unit.h"

#include <math.h>
#include <string.h>

enum { MOST_RUNS = 40 };

typedef struct {
    sim_sample samples[COMPARE_ENGINES][MOST_RUNS];
    compare_pairs pairs;
} made_up;

/* NAN stands for a run that did not measure the figure. */
static compare_pairs *make_up(made_up *self, compare_kind kind, const double *ns3,
                              const double *fast, size_t count) {
    double weight = kind == COMPARE_SHARE ? 1000 : 1;
    for (size_t i = 0; i < count; i++) {
        self->samples[COMPARE_NS3][i] = (sim_sample){ns3[i], isnan(ns3[i]) ? 0 : weight};
        self->samples[COMPARE_FAST][i] = (sim_sample){fast[i], isnan(fast[i]) ? 0 : weight};
    }
    self->pairs = (compare_pairs){kind, {self->samples[0], self->samples[1]}, count};
    return &self->pairs;
}

#define RUNS(...) ((const double[]){__VA_ARGS__})
#define PAIRS(kind, ns3, fast) make_up(&(made_up){0}, kind, ns3, fast, COUNT_OF(ns3))

static compare_judgement judge_among(size_t comparisons, const compare_pairs *pairs) {
    sim_sample scratch[MOST_RUNS];
    return compare_judge(pairs, 0.95, comparisons, scratch);
}

#define assert_judged(pairs, expected_verdict, expected_lean)                                      \
    do {                                                                                           \
        compare_judgement judged = judge_among(1, pairs);                                          \
        assert_int_equal(judged.verdict, expected_verdict);                                        \
        assert_int_equal(judged.lean, expected_lean);                                              \
    } while (0)

TEST(equal_runs_are_the_same_only_if_something_happened) {
    assert_judged(PAIRS(COMPARE_COUNT, RUNS(0, 3), RUNS(0, 3)), COMPARE_SAME, COMPARE_NO_LEAN);
    assert_judged(PAIRS(COMPARE_SHARE, RUNS(0, 0), RUNS(0, 0)), COMPARE_NONE_SEEN, COMPARE_NO_LEAN);
    assert_judged(PAIRS(COMPARE_TAIL_TIME, RUNS(NAN), RUNS(NAN)), COMPARE_UNMEASURED,
                  COMPARE_NO_LEAN);
    assert_judged(PAIRS(COMPARE_COUNT, RUNS(0, 3), RUNS(3, 0)), COMPARE_UNCLEAR, COMPARE_NO_LEAN);
}

TEST(few_differing_runs_never_agree) {
    assert_judged(PAIRS(COMPARE_MEAN_TIME, RUNS(50), RUNS(49.999)), COMPARE_UNCLEAR,
                  COMPARE_OPTIMISTIC);
    double ns3[MOST_RUNS], fast[MOST_RUNS];
    for (size_t differing = 1; differing <= 5; differing++) {
        for (size_t i = 0; i < MOST_RUNS; i++) {
            ns3[i] = 50;
            fast[i] = i < differing ? 50.001 : 50;
        }
        compare_verdict verdict = judge_among(1, PAIRS(COMPARE_MEAN_TIME, ns3, fast)).verdict;
        assert_int_equal(verdict == COMPARE_AGREE, differing == 5);
    }
}

/* The differences are -1 to -5: a mean of -3 with a standard error of 1 / sqrt(2). Student's t for
 * 4 degrees of freedom is 2.776 at 95 % and 4.604 at 99 %. */
TEST(pairing_finds_a_shift_unless_many_figures_were_tried) {
    const compare_pairs *pairs =
        PAIRS(COMPARE_MEAN_TIME, RUNS(20, 90, 40, 70, 50), RUNS(19, 88, 37, 66, 45));
    assert_judged(pairs, COMPARE_DIFFER, COMPARE_OPTIMISTIC);
    assert_near(judge_among(1, pairs).difference.high, -3 + 2.776 / sqrt(2), 1e-3);
    assert_near(judge_among(5, pairs).difference.low, -3 - 4.604 / sqrt(2), 1e-3);
    assert_int_equal(judge_among(5, pairs).verdict, COMPARE_UNCLEAR);
}

TEST(availability_is_judged_by_what_it_lacks_and_more_is_optimistic) {
    const double less[] = {0.9990, 0.9991, 0.9989, 0.9990, 0.9990};
    const double more[] = {0.9999, 0.9999, 0.9999, 0.9999, 0.9999};
    assert_judged(PAIRS(COMPARE_AVAILABILITY, less, more), COMPARE_DIFFER, COMPARE_OPTIMISTIC);
    assert_judged(PAIRS(COMPARE_AVAILABILITY, more, less), COMPARE_DIFFER, COMPARE_PESSIMISTIC);
}

TEST(wide_noise_is_not_agreement) {
    const double ns3[] = {100, 100, 100, 100, 100, 100};
    assert_judged(PAIRS(COMPARE_SHARE, ns3, RUNS(130, 70, 125, 75, 110, 91)), COMPARE_UNCLEAR,
                  COMPARE_PESSIMISTIC);
    assert_judged(PAIRS(COMPARE_SHARE, ns3, RUNS(103, 97, 102, 98, 101, 98)), COMPARE_AGREE,
                  COMPARE_OPTIMISTIC);
}

TEST(counts_that_differ_alike_by_chance_prove_nothing) {
    assert_judged(PAIRS(COMPARE_COUNT, RUNS(1, 2, 1), RUNS(2, 3, 2)), COMPARE_UNCLEAR,
                  COMPARE_PESSIMISTIC);
    assert_judged(PAIRS(COMPARE_COUNT, RUNS(21, 22, 21), RUNS(1, 2, 1)), COMPARE_DIFFER,
                  COMPARE_OPTIMISTIC);
}

TEST(a_run_that_only_one_engine_measured_rules_out_agreement) {
    const double fast[] = {50.01, 50.02, 50.01, 50.02, 50.01, 50};
    assert_judged(PAIRS(COMPARE_MEAN_TIME, RUNS(50, 50, 50, 50, 50, 50), fast), COMPARE_AGREE,
                  COMPARE_PESSIMISTIC);
    assert_int_not_equal(
        judge_among(1, PAIRS(COMPARE_MEAN_TIME, RUNS(50, 50, 50, 50, 50, NAN), fast)).verdict,
        COMPARE_AGREE);
}

TEST(one_long_round_trip_that_fast_misses_is_not_averaged_away) {
    double ns3[MOST_RUNS], fast[MOST_RUNS];
    for (size_t i = 0; i < MOST_RUNS; i++) {
        ns3[i] = i == 7 ? 105 : 100;
        fast[i] = 100.2;
    }
    assert_judged(PAIRS(COMPARE_TAIL_TIME, ns3, fast), COMPARE_UNCLEAR, COMPARE_OPTIMISTIC);
}

TEST(the_page_shows_both_figures_and_warns) {
    const compare_figure figures[] = {{"Trips", COMPARE_COUNT},
                                      {"Available", COMPARE_AVAILABILITY},
                                      {"Reconnects", COMPARE_COUNT, FIGURE_MINOR}};
    compare_pairs pairs[] = {
        *PAIRS(COMPARE_COUNT, RUNS(30, 30, 30), RUNS(10, 10, 10)),
        *PAIRS(COMPARE_AVAILABILITY, RUNS(1, 1, 0.9999997), RUNS(1, 1, 1)),
        *PAIRS(COMPARE_COUNT, RUNS(0, 0, 0), RUNS(0, 0, 0)),
    };
    compare_subject subject = {"connection", "estop", figures, pairs, COUNT_OF(pairs)};
    compare_point point = {"seed = 4", 3, 1, &subject, 1};
    base_arena arena = {0};
    text_stream stream;
    text_stream_open(&stream);
    comparison_print(&(comparison){0.95, &point, 1}, stream.file);
    const char *page = text_stream_close(&arena, &stream);
    assert_contains(page, "seed = 4: 1 of 3 runs with identical fingerprints\n");
    assert_contains(page, "  Trips      30.0 ");
    assert_contains(page, "  10.0  -20 (");
    assert_contains(page, "DIFFER: fast leans OPTIMISTIC; 3 of 3 unequal\n");
    assert_contains(page, "  Available  99.9999900");
    assert_contains(page, "unclear: fast leans OPTIMISTIC; 1 of 3 unequal\n");
    assert_contains(page, "the 2 differences hold together");
    assert_contains(page, "Use ns3");
    assert_null(strstr(page, "Reconnects"));
    assert_null(strstr(page, "agree"));

    subject = (compare_subject){"connection", "estop", &figures[1], &pairs[1], 1};
    text_stream_open(&stream);
    comparison_print(&(comparison){0.95, &point, 1}, stream.file);
    assert_contains(text_stream_close(&arena, &stream), "do not show that fast can stand in");
    arena_clear(&arena);
}

int main(void) {
    return unit_run(NULL, NULL);
}
