#include "experiments/batch/resume.h"
#include "experiments/batch/captures.h"
#include "experiments/batch/output_folder.h"
#include "experiments/batch/point_mapping.h"
#include "experiments/batch/version.h"
#include "plots/report/report.h"
#include "results/store/writer.h"
#include "sim_core/kernel/sim.h"

#include <inttypes.h>
#include <string.h>

/* What is known while a scenario is compared with a database. */
typedef struct {
    const batch_options *options;
    batch_plan *plan;
    results_db *db;
    results_outline stored, given;
    point_mapping mapping;
    /* The database holds runs that the scenario does not ask for. */
    bool is_larger;
    base_error *error;
} resumption;

static results_study study_of(const batch_options *options) {
    return (results_study){.name = scenario_name(options->scenario),
                           .description = scenario_description(options->scenario),
                           .scenario_yaml = scenario_resolved_yaml(options->scenario),
                           .sclsim_version = sclsim_version,
                           .ns3_version = sim_ns3_version(),
                           .confidence = scenario_confidence(options->scenario),
                           .point_count = scenario_point_count(options->scenario),
                           .traced = options->traced,
                           .diagnostics_cap = BATCH_DIAGNOSTICS_CAP,
                           .errors_cap = BATCH_ERRORS_CAP,
                           .findings_cap = BATCH_FINDINGS_CAP};
}

static bool describe_study(const batch_options *options, results_db *db, base_error *error) {
    const scenario *source = options->scenario;
    results_study study = study_of(options);
    bool stored = results_add_study(db, &study, error);
    for (uint32_t index = 0; stored && index < study.point_count; index++) {
        scenario_point *point = scenario_point_create(source, index);
        stored = results_add_point(db, &point->description, error);
        scenario_point_free(point);
    }
    for (size_t i = 0; stored && scenario_warning(source, i) != NULL; i++) {
        stored = results_add_warning(db, scenario_warning(source, i), error);
    }
    return stored;
}

batch_status resume_status_of_unopened(const char *folder) {
    return results_is_foreign(folder_database_path(folder).text) ? BATCH_REFUSED : BATCH_BROKEN;
}

static void outline_given(resumption *self) {
    const batch_plan *plan = self->plan;
    results_outline *given = &self->given;
    results_study study = study_of(self->options);
    *given = (results_outline){.scenario_yaml = study.scenario_yaml,
                               .sclsim_version = study.sclsim_version,
                               .ns3_version = study.ns3_version,
                               .traced = study.traced};
    given->points = arena_alloc(&given->arena, plan->point_count, sizeof *given->points);
    given->point_count = plan->point_count;
    for (uint32_t i = 0; i < plan->point_count; i++) {
        given->points[i] = (results_outline_point){.replications = plan->points[i].replications,
                                                   .first_run_id = plan->points[i].first_run_id};
    }
}

/* Whether the stored plan includes every run of the scenario. */
static bool stored_covers_given(const resumption *self) {
    uint32_t covered = 0;
    for (uint32_t point = 0; point < self->stored.point_count; point++) {
        const results_place *place = &self->mapping.places[point];
        covered += place->first_run_id != 0 && self->given.points[place->point].replications <=
                                                   self->stored.points[point].replications;
    }
    return covered == self->given.point_count;
}

/* On BATCH_DONE the database is blank or of the same study. */
static batch_status compare(resumption *self) {
    outline_given(self);
    if (!results_read_outline(self->db, &self->stored, self->error)) {
        return BATCH_BROKEN;
    }
    if (self->stored.scenario_yaml == NULL) {
        return BATCH_DONE;
    }
    /* The versions first: another version's scenario need not even load. */
    if (!results_same_program(self->db, &self->stored, &self->given, self->error)) {
        return BATCH_REFUSED;
    }
    base_error why;
    point_mapping_result result =
        point_mapping_find(&self->mapping, &self->stored, &self->given, MAP_STORED_RUNS, &why);
    self->is_larger = result == MAPPING_DOES_NOT_FIT && stored_covers_given(self);
    if (result == MAPPING_FITS || self->is_larger) {
        return BATCH_DONE;
    }
    error_set(self->error, "%s: %s", results_path(self->db), why.text);
    return BATCH_REFUSED;
}

/* From now on, the plan's runs go by the numbers that the database has for them. */
static void adopt_stored_numbers(resumption *self) {
    for (uint32_t point = 0; point < self->plan->point_count; point++) {
        self->plan->points[point].stored = (results_place){0};
    }
    for (uint32_t point = 0; point < self->stored.point_count; point++) {
        const results_place *place = &self->mapping.places[point];
        if (place->first_run_id != 0) {
            self->plan->points[place->point].stored =
                (results_place){point, self->stored.points[point].first_run_id};
        }
    }
}

static batch_status drop_stored_runs(resumption *self, const char *folder) {
    batch_plan *plan = self->plan;
    size_t wanted = plan->run_count, kept = 0;
    for (size_t i = 0; i < wanted; i++) {
        planned_run run = plan->runs[i];
        const results_place *place = &plan->points[run.point].stored;
        bool found = false;
        if (place->first_run_id != 0 &&
            !results_has_run(self->db, place->point, run.replication, &found, self->error)) {
            return BATCH_BROKEN;
        }
        if (!found ||
            (self->options->captured && !captures_exist(folder, plan_run_id(plan, run)))) {
            plan->runs[kept++] = run;
        }
    }
    plan->run_count = kept;
    if (kept < wanted) {
        fprintf(stderr, "%s already holds %zu of %zu run%s\n", folder, wanted - kept, wanted,
                text_plural(wanted));
    }
    return BATCH_DONE;
}

static batch_status take_new_plan(resumption *self) {
    const char *folder = self->options->folder;
    const results_place *places = self->mapping.places;
    plots_withdraw_report(folder);
    if (!results_begin_new_plan(self->db, places, self->stored.point_count, self->error) ||
        !describe_study(self->options, self->db, self->error) ||
        !captures_commit_plan(folder, self->db, &self->stored, places, self->error)) {
        results_roll_back(self->db);
        return BATCH_BROKEN;
    }
    if (self->stored.scenario_yaml != NULL) {
        fprintf(stderr,
                "%s: the study had %" PRIu64 " run%s and now has %" PRIu64
                "; stored runs are kept, under their new numbers\n",
                folder, self->stored.runs.planned, text_plural(self->stored.runs.planned),
                scenario_run_count(self->options->scenario));
    }
    return BATCH_DONE;
}

static void clear_resumption(resumption *self) {
    arena_clear(&self->stored.arena);
    arena_clear(&self->given.arena);
    point_mapping_clear(&self->mapping);
}

batch_status resume_settle(const batch_options *options, batch_plan *plan, results_db *db,
                           base_error *error) {
    resumption self = {.options = options, .plan = plan, .db = db, .error = error};
    batch_status status = compare(&self);
    if (status == BATCH_DONE && self.is_larger) {
        fprintf(stderr,
                "%s holds a larger study, of %" PRIu64 " runs. It is kept, and the results are "
                "those of the whole.\n",
                options->folder, self.stored.runs.planned);
        adopt_stored_numbers(&self);
    } else if (status == BATCH_DONE &&
               (self.stored.scenario_yaml == NULL ||
                strcmp(self.stored.scenario_yaml, self.given.scenario_yaml) != 0)) {
        status = take_new_plan(&self);
    }
    if (status == BATCH_DONE) {
        status = drop_stored_runs(&self, options->folder);
    }
    clear_resumption(&self);
    return status;
}

batch_status resume_skip_merged(const batch_options *options, batch_plan *plan, base_error *error) {
    if (!folder_has_database(options->common_folder)) {
        return BATCH_DONE;
    }
    resumption self = {.options = options, .plan = plan, .error = error};
    self.db = folder_open_database(options->common_folder, error);
    batch_status status =
        self.db != NULL ? compare(&self) : resume_status_of_unopened(options->common_folder);
    /* Captures are not merged, so a shard that is to have them makes all of its share. */
    if (status == BATCH_DONE && !options->captured) {
        adopt_stored_numbers(&self);
        status = drop_stored_runs(&self, options->common_folder);
        plan_restore_numbers(plan);
    }
    results_close(self.db);
    clear_resumption(&self);
    return status;
}
