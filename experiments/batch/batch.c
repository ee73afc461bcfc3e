/* Settles which runs are missing from the folder, hands them to the dispatcher, and judges. */
#include "experiments/batch/batch.h"
#include "experiments/batch/dispatch.h"
#include "experiments/batch/resume.h"
#include "experiments/jobs/folder.h"
#include "experiments/verdicts/study/verdicts.h"
#include "plots/report/withdraw.h"
#include "results/store/writer.h"
#include "sim_core/base/message.h"

static bool store_verdicts(results_db *db, base_error *error) {
    if (results_begin_deriving(db, error) && verdicts_store(db, error) &&
        results_commit(db, error)) {
        return true;
    }
    results_roll_back(db);
    return false;
}

static batch_outcome make_runs(const batch_options *options, const batch_plan *plan,
                               results_db *db) {
    /* The first write starts the log, which any reader can hinder. That must fail now, rather than
     * when a run has ended. */
    base_error error;
    if (!results_begin_deriving(db, &error) || !results_commit(db, &error)) {
        message_print("%s", error.text);
        return (batch_outcome){.status = BATCH_BROKEN};
    }
    if (options->common_folder != NULL) {
        plots_withdraw_report(options->common_folder);
    }
    plots_withdraw_report(options->folder);
    batch_outcome outcome = dispatch_runs(options, plan, db);
    /* A reader may have drawn one meanwhile. */
    plots_withdraw_report(options->folder);
    return outcome;
}

static batch_outcome run_missing(const batch_options *options, batch_plan *plan, results_db *db) {
    batch_outcome outcome = {.status = resume_settle(options, plan, db)};
    if (outcome.status == BATCH_DONE && plan->run_count > 0) {
        outcome = make_runs(options, plan, db);
    }
    base_error error;
    if (outcome.status != BATCH_REFUSED && outcome.status != BATCH_BROKEN &&
        !store_verdicts(db, &error)) {
        message_print("the runs are stored, but their verdicts cannot be: %s", error.text);
        outcome.status = outcome.status == BATCH_INTERRUPTED ? BATCH_INTERRUPTED : BATCH_BROKEN;
    }
    return outcome;
}

static batch_outcome run_into_database(const batch_options *options, batch_plan *plan) {
    base_error error;
    results_db *db = folder_create_database(options->folder, &error);
    if (db == NULL) {
        return (batch_outcome){.status = resume_fail_to_open(options->folder, &error)};
    }
    batch_outcome outcome = run_missing(options, plan, db);
    results_close(db);
    return outcome;
}

static batch_status choose_runs(const batch_options *options, batch_plan *plan) {
    if (!plan_init(plan, options->scenario)) {
        message_print("there is too little memory to plan so many runs");
        return BATCH_BROKEN;
    }
    if (options->only_run_id != 0) {
        plan_keep_only(plan, options->only_run_id);
    } else if (options->shard.count != 0) {
        plan_keep_share(plan, options->shard);
    }
    return options->shard.count != 0 ? resume_skip_merged(options, plan) : BATCH_DONE;
}

batch_outcome batch_run(const batch_options *options) {
    batch_plan plan;
    batch_outcome outcome = {.status = choose_runs(options, &plan)};
    if (outcome.status == BATCH_DONE) {
        outcome = run_into_database(options, &plan);
    }
    plan_clear(&plan);
    return outcome;
}
