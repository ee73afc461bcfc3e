/* Finds the runs that the folder lacks, hands them to the dispatcher, and stores the verdicts. */
#include "experiments/batch/batch.h"
#include "experiments/batch/dispatch.h"
#include "experiments/batch/output_folder.h"
#include "experiments/batch/resume.h"
#include "experiments/verdicts/study/verdicts.h"
#include "plots/report/report.h"
#include "results/store/writer.h"

static bool store_verdicts(results_db *db, base_error *error) {
    if (results_begin_deriving(db, error) && verdicts_store(db, error) &&
        results_commit(db, error)) {
        return true;
    }
    results_roll_back(db);
    return false;
}

static void make_runs(const batch_options *options, const batch_plan *plan, results_db *db,
                      batch_outcome *outcome) {
    /* The first write starts the log, which any reader can hinder. That must fail now, rather than
     * when a run has ended. */
    if (!results_begin_deriving(db, &outcome->error) || !results_commit(db, &outcome->error)) {
        outcome->status = BATCH_BROKEN;
        return;
    }
    if (options->common_folder != NULL) {
        plots_withdraw_report(options->common_folder);
    }
    plots_withdraw_report(options->folder);
    dispatch_runs(options, plan, db, outcome);
    /* A reader may have drawn one meanwhile. */
    plots_withdraw_report(options->folder);
}

static void run_missing(const batch_options *options, batch_plan *plan, batch_outcome *outcome) {
    results_db *db = folder_create_database(options->folder, &outcome->error);
    outcome->status = db != NULL ? resume_settle(options, plan, db, &outcome->error)
                                 : resume_status_of_unopened(options->folder);
    if (outcome->status == BATCH_DONE && plan->run_count > 0) {
        make_runs(options, plan, db, outcome);
    }
    if (outcome->status != BATCH_REFUSED && outcome->status != BATCH_BROKEN &&
        !store_verdicts(db, &outcome->verdict_error) && outcome->status != BATCH_INTERRUPTED) {
        outcome->status = BATCH_BROKEN;
    }
    results_close(db);
}

batch_outcome batch_run(const batch_options *options) {
    base_arena arena = {0};
    batch_plan plan = plan_create(&arena, options->scenario);
    if (options->only_run_id != 0) {
        plan_keep_only(&plan, options->only_run_id);
    } else if (options->shard.count != 0) {
        plan_keep_share(&plan, options->shard);
    }
    batch_outcome outcome = {.status = BATCH_DONE};
    if (options->shard.count != 0) {
        outcome.status = resume_skip_merged(options, &plan, &outcome.error);
    }
    if (outcome.status == BATCH_DONE) {
        run_missing(options, &plan, &outcome);
    }
    arena_clear(&arena);
    return outcome;
}
