/* Sentences that several requirements add to their evidence or to their assumptions. */
#include "experiments/verdicts/rules/rules.h"

#include <math.h>
#include <string.h>

void state_share_of_strikes(assessment *self) {
    double share = self->seen->share_of_strikes;
    if (share < 0.995 && self->verdict.estimate > 0) {
        assessment_note(
            self,
            "A periodic disturbance strikes only %.0f %% as often in a run as in the long "
            "term, and the bound makes up for that.",
            floor(100 * share));
    }
}

static bool is_in_function(const assessment *self, uint32_t connection) {
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        if (self->function->connections[i] == connection) {
            return true;
        }
    }
    return false;
}

void state_setting(assessment *self) {
    uint64_t faults = 0;
    for (uint32_t i = 0; i < self->plant->fault_count; i++) {
        faults += is_in_function(self, self->plant->faults[i].connection) ? 1U : 0U;
    }
    if (faults > 0) {
        assessment_assume(self, "The runs include the effects of %s on its connections.",
                          wording_count(self->arena, faults, "injected fault"));
    }
    if (strcmp(self->evidence->point->engine, "fast") == 0) {
        assessment_assume(
            self, "The engine \"fast\" agrees with ns3 on this scenario; \"sclsim compare\" "
                  "checks that.");
    }
}
