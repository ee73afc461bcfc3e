/* Settles which runs are missing from the folder, and hands them to the dispatcher. */
#include "batch/batch.h"
#include "batch/derive.h"
#include "batch/dispatch.h"
#include "batch/folder.h"
#include "batch/message.h"
#include "batch/version.h"
#include "sim_core/sim.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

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

static bool store_study(const scenario *source, const results_study *study, results_db *db,
                        results_error *error) {
    bool stored = results_begin_study(db, study, error);
    for (uint32_t index = 0; stored && index < study->point_count; index++) {
        scenario_point *point = scenario_point_create(source, index);
        if (point == NULL) {
            *error = (results_error){"out of memory"};
        }
        stored = point != NULL && results_add_point(db, &point->description, error);
        scenario_point_free(point);
    }
    for (size_t i = 0; stored && scenario_warning(source, i) != NULL; i++) {
        stored = results_add_warning(db, scenario_warning(source, i), error);
    }
    return stored && results_commit(db, error);
}

static batch_outcome refuse(const char *cause) {
    message_print("%s\nNothing was changed. Choose another folder with --out, or move this one "
                  "away to start anew.",
                  cause);
    return (batch_outcome){.status = BATCH_REFUSED};
}

static batch_outcome give_up(const char *cause) {
    message_print("%s", cause);
    return (batch_outcome){.status = BATCH_BROKEN};
}

static batch_outcome run_missing(const batch_options *options, batch_plan *plan, results_db *db) {
    results_error error;
    results_study study = study_of(options);
    results_match match = results_match_study(db, &study, &error);
    if (match == RESULTS_OTHER_STUDY) {
        return refuse(error.text);
    }
    size_t wanted = plan->run_count;
    if (match == RESULTS_FAILED ||
        !(match == RESULTS_EMPTY ? store_study(options->scenario, &study, db, &error)
                                 : plan_drop_stored(plan, db, &error))) {
        return give_up(error.text);
    }
    if (plan->run_count < wanted) {
        fprintf(stderr, "%s already holds %zu of %zu run%s\n", options->folder,
                wanted - plan->run_count, wanted, message_plural(wanted));
    }
    return plan->run_count == 0 ? (batch_outcome){.status = BATCH_DONE}
                                : dispatch_runs(options, plan, db);
}

static batch_outcome run_into_database(const batch_options *options, batch_plan *plan) {
    char path[PATH_MAX];
    if (!folder_database_path(options->folder, path)) {
        return give_up(strerror(errno));
    }
    struct stat status;
    bool occupied = stat(path, &status) == 0 && status.st_size > 0;
    results_error error;
    results_db *db = results_open_for_writing(path, &error);
    if (db == NULL) {
        return occupied ? refuse(error.text) : give_up(error.text);
    }
    batch_outcome outcome = run_missing(options, plan, db);
    if (outcome.status != BATCH_REFUSED && outcome.status != BATCH_BROKEN &&
        !batch_derive(db, &error)) {
        message_print("%s", error.text);
        outcome.status = outcome.status == BATCH_INTERRUPTED ? BATCH_INTERRUPTED : BATCH_BROKEN;
    }
    results_close(db);
    return outcome;
}

batch_outcome batch_run(const batch_options *options) {
    batch_plan plan;
    bool planned = plan_init(&plan, options->scenario);
    if (planned && options->only_run_id != 0) {
        plan_keep_only(&plan, options->only_run_id);
    }
    batch_outcome outcome = planned ? run_into_database(options, &plan)
                                    : give_up("there is too little memory to plan so many runs");
    plan_clear(&plan);
    return outcome;
}
