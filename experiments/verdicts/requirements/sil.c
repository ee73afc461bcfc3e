/* The SIL: what OPC 10000-15, 9.4 grants each connection, against the share that IEC 61784-3
 * leaves to communication. */
#include "experiments/verdicts/requirements/requirements.h"
#include "models/crc/rates.h"

#include <math.h>
#include <string.h>

/* Figures are summed as whole multiples of 1e-12, so that a sum just on its limit meets it. */
#define STEPS_IN_ONE 1e12

static const crc_interval *interval_of(const connection_config *connection) {
    size_t i = 0;
    while (i + 1 < CRC_INTERVAL_COUNT &&
           crc_intervals[i + 1].limit_min <= connection->error_interval_limit_min) {
        i++;
    }
    return &crc_intervals[i];
}

/* The providers of the connections are numbered first, and then the partners. */
typedef struct {
    const char *name;
    const scl_guid *base_id;
    /* 0 for a mobile consumer's connection, which has no provider of its own. */
    uint32_t provider_id;
} provider;

static provider provider_at(const plant_config *plant, uint32_t index) {
    if (index >= plant->connection_count) {
        const partner_config *partner = &plant->partners[index - plant->connection_count];
        return (provider){partner->name, &partner->base_id, partner->provider_id};
    }
    const connection_config *connection = &plant->connections[index];
    return (provider){connection->name, &connection->base_id,
                      connection->itinerary.count > 0 ? 0 : connection->provider_id};
}

static void object_to_shared_ids(assessment *self, uint32_t index) {
    provider own = provider_at(self->plant, index);
    for (uint32_t i = 0; i < self->plant->connection_count + self->plant->partner_count; i++) {
        provider other = provider_at(self->plant, i);
        if (i != index && other.provider_id == own.provider_id &&
            memcmp(other.base_id, own.base_id, sizeof(scl_guid)) == 0) {
            assessment_object(
                self, RESULTS_FAIL,
                "The providers of \"%s\" and \"%s\" share their BaseID and ProviderID, "
                "so the safety layer cannot tell them apart.",
                own.name, other.name);
            return;
        }
    }
}

static void judge_ids(assessment *self, uint32_t index) {
    const itinerary_config *itinerary = &self->plant->connections[index].itinerary;
    if (itinerary->count == 0) {
        object_to_shared_ids(self, index);
    }
    for (uint32_t partner = 0; partner < self->plant->partner_count; partner++) {
        uint32_t visit = 0;
        while (visit < itinerary->count && itinerary->visits[visit].partner != partner) {
            visit++;
        }
        if (visit < itinerary->count) {
            object_to_shared_ids(self, self->plant->connection_count + partner);
        }
    }
}

static void judge_connection(assessment *self, uint32_t index) {
    const connection_config *connection = &self->plant->connections[index];
    const crc_interval *interval = interval_of(connection);
    if (interval->highest_sil < self->function->sil) {
        assessment_object(self, RESULTS_FAIL,
                          "The error interval of \"%s\" is %u min, which serves up to SIL %u.",
                          connection->name, interval->limit_min, interval->highest_sil);
    }
    if (connection->provider_level < self->function->sil) {
        assessment_object(self, RESULTS_FAIL, "The provider of \"%s\" has only level %u.",
                          connection->name, connection->provider_level);
    }
    judge_ids(self, index);
    if (self->evidence->connections[index].undetected > 0) {
        assessment_object(
            self, RESULTS_INCONCLUSIVE,
            "The monitor saw \"%s\" accept wrong, foreign or old data, so the standard's "
            "PFH does not cover this scenario.",
            connection->name);
    }
}

/* Communication may take 1 % of the level's PFH, which is 1e-7 per hour for SIL 1. */
static requirement_target target_of(const function_config *function) {
    double limit_steps = function->sil > 0 ? 1e5 : 0;
    for (unsigned level = 1; level < function->sil; level++) {
        limit_steps /= 10;
    }
    return (requirement_target){limit_steps / STEPS_IN_ONE, {"/h", 1}};
}

static void judge_sum(assessment *self) {
    results_verdict *verdict = &self->verdict;
    double pfh_steps = 0, pfd_steps = 0;
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        const crc_interval *interval =
            interval_of(&self->plant->connections[self->function->connections[i]]);
        pfh_steps += round(interval->pfh * STEPS_IN_ONE);
        pfd_steps += round(interval->pfd_avg * STEPS_IN_ONE);
    }
    verdict->estimate = verdict->bound = verdict->opposite_bound = pfh_steps / STEPS_IN_ONE;
    verdict->pfd_avg = pfd_steps / STEPS_IN_ONE;
    verdict->bound_note = text_format(self->arena, "PFDavg %g", verdict->pfd_avg);
    const char *pfh = wording_bound(self->arena, verdict);
    verdict->reason = text_format(self->arena,
                                  "The summed PFH is %s, every interval and provider level serves "
                                  "SIL %u, and no provider shares its IDs.",
                                  pfh, verdict->sil);
    if (!results_bound_meets_target(verdict)) {
        assessment_object(self, RESULTS_FAIL,
                          "The summed PFH is %s, which is above 1 %% of SIL %u's budget.", pfh,
                          verdict->sil);
    }
    verdict->evidence =
        text_format(self->arena, "Over %s, the PFH sums to %s and the PFDavg to %g.",
                    wording_count(self->arena, self->function->connection_count, "connection"), pfh,
                    verdict->pfd_avg);
}

static void judge(assessment *self) {
    results_verdict *verdict = &self->verdict;
    verdict->sil = self->function->sil;
    verdict->level = text_format(self->arena, "%u", verdict->sil);
    verdict->method = "the standard's table";
    judge_sum(self);
    for (uint32_t i = 0; i < self->function->connection_count; i++) {
        judge_connection(self, self->function->connections[i]);
    }
    verdict->claim = text_format(
        self->arena, "Communication serves SIL %u, with a PFH of at most %s: 1 %% of its budget.",
        verdict->sil, wording_target(self->arena, verdict));
    verdict->assumptions =
        "PFH and PFDavg (for 20 years) are the standard's figures for each error interval, and are "
        "not simulated.\n"
        "Only communication is counted: the devices must serve the level by themselves.\n"
        "No provider outside the scenario has the IDs of one in it.";
}

const requirement_kind sil_requirement = {
    .info = {.name = "sil", .title = "SIL", .heading = "PFH", .unit = "1/h", .digits = 6},
    .rests_on = EVIDENCE_TABLES(&connection_rows, &function_batch_rows),
    .target = target_of,
    .judge = judge};
