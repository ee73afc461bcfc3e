#include "experiments/compare/comparison.h"
#include "plots/tables/columns.h"

#include <math.h>

enum { COLUMNS = 5, DIGITS = 4, DIFFERENCE_DIGITS = 2, MOST_DECIMALS = 12 };

typedef struct {
    FILE *out;
    double confidence;
    /* The figures that are not the same in every replication. */
    size_t comparisons;
    size_t verdicts[COMPARE_VERDICTS], optimistic[COMPARE_VERDICTS];
    bool has_finding;
    size_t silent_subjects;
} printer;

static const char *number_text(base_arena *arena, compare_kind kind, double value, int digits) {
    double scale = kind == COMPARE_SHARE || kind == COMPARE_AVAILABILITY ? 100 : 1;
    /* The digits of an availability lie in what it lacks, so that 99.9999 is not shown as 100. */
    double size = kind == COMPARE_AVAILABILITY ? fmin(fabs(value), fabs(1 - value)) : fabs(value);
    double decimals = size > 0 ? digits - 1 - floor(log10(size * scale)) : 0;
    return text_format(arena, "%.*f", (int)fmin(MOST_DECIMALS, fmax(0, decimals)), value * scale);
}

static const char *estimate_text(base_arena *arena, compare_kind kind, sim_estimate estimate,
                                 int digits) {
    if (isnan(estimate.value)) {
        return "-";
    }
    const char *value = number_text(arena, kind, estimate.value, digits);
    return isnan(estimate.low) ? value
                               : text_format(arena, "%s (%s to %s)", value,
                                             number_text(arena, kind, estimate.low, digits),
                                             number_text(arena, kind, estimate.high, digits));
}

static const char *verdict_text(base_arena *arena, const compare_judgement *judged, size_t runs) {
    static const char *const verdicts[COMPARE_VERDICTS] = {[COMPARE_NONE_SEEN] = "none seen",
                                                           [COMPARE_SAME] = "same",
                                                           [COMPARE_AGREE] = "agree",
                                                           [COMPARE_UNCLEAR] = "unclear",
                                                           [COMPARE_DIFFER] = "DIFFER"};
    static const char *const leans[] = {[COMPARE_NO_LEAN] = "neither way",
                                        [COMPARE_PESSIMISTIC] = "pessimistic",
                                        [COMPARE_OPTIMISTIC] = "OPTIMISTIC"};
    if (judged->differing == 0) {
        return verdicts[judged->verdict];
    }
    return text_format(arena, "%s: fast leans %s; %zu of %zu unequal", verdicts[judged->verdict],
                       leans[judged->lean], judged->differing, runs);
}

static void add_row(base_arena *arena, const compare_figure *figure,
                    const compare_judgement *judged, size_t runs, text_list *cells) {
    compare_kind kind = figure->kind;
    int digits = kind == COMPARE_MEAN_TIME || kind == COMPARE_TAIL_TIME ? DIGITS : DIGITS - 1;
    const char *row[COLUMNS] = {figure->name,
                                estimate_text(arena, kind, judged->figures[COMPARE_NS3], digits),
                                estimate_text(arena, kind, judged->figures[COMPARE_FAST], digits),
                                estimate_text(arena, kind, judged->difference, DIFFERENCE_DIGITS),
                                verdict_text(arena, judged, runs)};
    for (size_t i = 0; i < COLUMNS; i++) {
        text_list_add(arena, cells, row[i]);
    }
}

static void print_subject(printer *self, const compare_subject *subject, size_t runs) {
    base_arena arena = {0};
    static const char *const headings[COLUMNS] = {"", "ns3", "fast", "fast - ns3", "Verdict"};
    plots_columns table = {.title =
                               text_format(&arena, "The %s \"%s\":", subject->noun, subject->name),
                           .headings = headings,
                           .count = COLUMNS};
    sim_sample *scratch = arena_alloc(&arena, runs, sizeof *scratch);
    for (size_t i = 0; i < subject->figure_count; i++) {
        const compare_figure *figure = &subject->figures[i];
        compare_judgement judged =
            compare_judge(&subject->pairs[i], self->confidence, self->comparisons, scratch);
        self->has_finding |= figure->role == FIGURE_FINDING && judged.verdict > COMPARE_NONE_SEEN;
        self->silent_subjects +=
            figure->role == FIGURE_ESSENTIAL && judged.verdict == COMPARE_UNMEASURED;
        bool is_minor = figure->role == FIGURE_MINOR || figure->role == FIGURE_FINDING;
        if (judged.verdict > (is_minor ? COMPARE_NONE_SEEN : COMPARE_UNMEASURED)) {
            add_row(&arena, figure, &judged, runs, &table.cells);
            self->verdicts[judged.verdict]++;
            self->optimistic[judged.verdict] += judged.lean == COMPARE_OPTIMISTIC;
        }
    }
    plots_print_columns(&table, self->out);
    arena_clear(&arena);
}

static void print_identical(size_t identical, size_t runs, FILE *out) {
    fprintf(out, "%zu of %zu run%s with identical fingerprints\n", identical, runs,
            text_plural(runs));
}

static void print_tally(const printer *self, compare_verdict verdict, const char *meaning) {
    size_t count = self->verdicts[verdict];
    if (count > 0) {
        fprintf(self->out, "%zu figure%s %s", count, text_plural(count), meaning);
        if (self->optimistic[verdict] > 0) {
            fprintf(self->out, "; fast leans OPTIMISTIC in %zu", self->optimistic[verdict]);
        }
        fputc('\n', self->out);
    }
}

static void print_conclusion(const printer *self) {
    print_tally(self, COMPARE_SAME, "the same in every run");
    print_tally(self, COMPARE_NONE_SEEN, "untested, since neither engine had such an event");
    print_tally(self, COMPARE_AGREE, "in agreement, to 1 % for times and 10 % for the rest");
    print_tally(self, COMPARE_UNCLEAR, "unclear");
    print_tally(self, COMPARE_DIFFER, "DIFFERENT");
    fprintf(self->out, "Intervals are at %.12g %%.", self->confidence * 100);
    if (self->comparisons > 1) {
        fprintf(self->out, " Those of the %zu differences hold together.", self->comparisons);
    }
    fputc('\n', self->out);
    if (self->verdicts[COMPARE_DIFFER] > 0) {
        fputs("The engines differ on this scenario. Use ns3 for it.\n", self->out);
    } else if (self->verdicts[COMPARE_UNCLEAR] > 0) {
        fputs("These runs do not show that fast can stand in for ns3. More replications may.\n",
              self->out);
    } else if (self->silent_subjects > 0) {
        fprintf(self->out,
                "These runs do not show that fast can stand in for ns3: in %zu case%s a connection "
                "made no round trip, so there was nothing to compare.\n",
                self->silent_subjects, text_plural(self->silent_subjects));
    } else {
        fputs("No difference that matters was found. That says nothing of events too rare to "
              "happen in these runs.\n",
              self->out);
    }
    if (self->has_finding) {
        fputs("SAFETY FINDING: the monitor saw wrong, foreign or late data in these runs. \"sclsim "
              "run\" says where and when.\n",
              self->out);
    }
}

static size_t count_comparisons(const compare_point *point) {
    size_t count = 0;
    for (size_t i = 0; i < point->subject_count; i++) {
        for (size_t figure = 0; figure < point->subjects[i].figure_count; figure++) {
            count += compare_count_differing(&point->subjects[i].pairs[figure]) > 0;
        }
    }
    return count;
}

void comparison_print(const comparison *self, FILE *out) {
    printer page = {.out = out, .confidence = self->confidence};
    size_t runs = 0, identical = 0;
    for (size_t i = 0; i < self->point_count; i++) {
        page.comparisons += count_comparisons(&self->points[i]);
        runs += self->points[i].runs;
        identical += self->points[i].identical_runs;
    }
    for (size_t i = 0; i < self->point_count; i++) {
        const compare_point *point = &self->points[i];
        if (point->label[0] != '\0') {
            fprintf(out, "%s: ", point->label);
            print_identical(point->identical_runs, point->runs, out);
        }
        for (size_t subject = 0; subject < point->subject_count; subject++) {
            print_subject(&page, &point->subjects[subject], point->runs);
        }
        fputc('\n', out);
    }
    print_identical(identical, runs, out);
    print_conclusion(&page);
}
