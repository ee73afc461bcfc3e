/* Evidence that is absent is unknown. It blocks a pass, but cannot lift a fail that the rest shows.
 */
#include "experiments/verdicts/rules/rules.h"

#include <math.h>

void check_missing_rows(assessment *self, const evidence_table *const *tables) {
    const char *missing = "";
    for (; *tables != NULL; tables++) {
        uint64_t count = evidence_missing_rows(self->evidence, *tables);
        if (count > 0) {
            missing = text_join(self->arena, missing, ", ",
                                text_format(self->arena, "%s of \"%s\"",
                                            wording_count(self->arena, count, "row"),
                                            (*tables)->table->view));
        }
    }
    if (*missing == '\0') {
        return;
    }
    assessment_rule_out(self,
                        "Evidence is missing from the results: %s. Running the study again, into a "
                        "new folder, would settle it.",
                        missing);
    if (self->verdict.verdict == RESULTS_FAIL) {
        assessment_note(self, "This is without the evidence that is missing: %s.", missing);
    } else if (self->verdict.requirement->is_statistical) {
        /* The figures of what is left may look better than the plant is. */
        self->verdict.estimate = self->verdict.bound = NAN;
    }
}

void check_missing_runs(assessment *self) {
    const point_evidence *evidence = self->evidence;
    if (evidence->runs < evidence->runs_planned) {
        assessment_ask_for(
            self,
            (evidence->runs_planned - evidence->runs) *
                ((double)evidence->point->duration_ns / SIM_S),
            "The point has %u of its %s, and the missing ones may be the worst; finish the batch, "
            "or merge all its shards.",
            evidence->runs, wording_count(self->arena, evidence->runs_planned, "run"));
    }
}
