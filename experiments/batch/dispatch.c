#include "experiments/batch/dispatch.h"
#include "experiments/batch/captures.h"
#include "experiments/batch/forecast.h"
#include "experiments/batch/spool.h"
#include "experiments/jobs/progress.h"
#include "sim_core/base/message.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* A forecast goes through all points, so a large sweep makes one less often. */
enum { REDRAW_MS = 100, POINTS_PER_REDRAW = 10000, CHECKPOINT_S = 5 };

/* A worker's place. It is idle while `point` is NULL, and keeps its spool from run to run. */
typedef struct {
    const batch_options *options;
    const batch_plan *plan;
    scenario_point *point;
    planned_run run;
    FILE *spool;
    file_path draft;
    double started_s;
    /* Set only in the worker's copy. */
    bool has_closed_locks;
} slot;

typedef struct {
    const batch_options *options;
    const batch_plan *plan;
    results_db *db;
    worker_pool *workers;
    slot *slots;
    size_t slot_count;
    forecast *forecast;
    /* Room for one per slot. */
    forecast_run *running;
    progress progress;
    double started_s, next_redraw_s, next_checkpoint_s;
    size_t started, checkpointed, ended;
    batch_outcome *outcome;
    bool broken;
} dispatcher;

static void vacate(slot *place) {
    scenario_point_free(place->point);
    place->point = NULL;
}

static run_request request_of(const slot *place) {
    return (run_request){place->point,
                         place->run.replication,
                         place->options->traced,
                         BATCH_DIAGNOSTICS_CAP,
                         BATCH_ERRORS_CAP,
                         BATCH_FINDINGS_CAP,
                         place->options->captured ? place->draft.text : NULL};
}

/* In the worker. Its copy of the slot is as old as its process, so it learns its run from the
 * order, which is an index into the plan. */
static bool make_run(void *context, worker_notice *notice) {
    slot *place = context;
    if (!place->has_closed_locks) {
        /* The locks must end when the batch does. */
        close(place->options->folder_locks[0]);
        close(place->options->folder_locks[1]);
        place->has_closed_locks = true;
    }
    vacate(place);
    place->run = place->plan->runs[notice->order];
    place->point = scenario_point_create(place->options->scenario, place->run.point);
    run_request request = request_of(place);
    return spool_run(&request, place->spool, notice);
}

/* 0, or the errno of what failed. */
static int start_next_run(dispatcher *self, size_t index) {
    const batch_options *options = self->options;
    slot *place = &self->slots[index];
    place->options = options;
    place->plan = self->plan;
    place->run = self->plan->runs[self->started];
    place->point = scenario_point_create(options->scenario, place->run.point);
    place->started_s = progress_now_s();
    place->draft = captures_draft(options->folder, index);
    place->spool = place->spool != NULL ? place->spool : spool_create(options->folder);
    if (place->spool == NULL || !spool_empty(place->spool) ||
        (options->captured && !captures_begin(&place->draft)) ||
        !workers_start(self->workers, index, make_run, place, self->started)) {
        int cause = errno;
        vacate(place);
        return cause;
    }
    self->started++;
    return 0;
}

static void fill_idle_slots(dispatcher *self) {
    for (size_t i = 0; i < self->slot_count && self->started < self->plan->run_count; i++) {
        int cause = self->slots[i].point == NULL ? start_next_run(self, i) : 0;
        if (cause == 0) {
            continue;
        }
        /* Short of processes or files, we go on with the workers that we have. */
        if (self->started == self->ended) {
            error_set(&self->outcome->error, "%s: cannot start a run: %s", self->options->folder,
                      strerror(cause));
            self->broken = true;
        }
        return;
    }
}

/* A failed run does not end the batch, so it is reported as soon as it is known. */
static void report_failure(dispatcher *self, const slot *place, const char *cause) {
    progress_hide(&self->progress);
    message_print("run %" PRId64 " (point %" PRIu32 ", replication %" PRIu32 ") failed: %s",
                  plan_run_id(self->plan, place->run),
                  self->plan->points[place->run.point].stored.point, place->run.replication, cause);
    const results_point *point = &place->point->description;
    for (size_t i = 0; i < point->parameter_count; i++) {
        fprintf(stderr, "  %s = %s\n", point->parameters[i].name, point->parameters[i].value);
    }
    fprintf(stderr, "  To repeat it: %s --only %" PRId64 "\n", self->options->command,
            plan_scenario_run_id(self->plan, place->run));
    self->outcome->failed_count++;
}

static bool store_result(dispatcher *self, const slot *place, base_error *error) {
    const batch_options *options = self->options;
    results_place numbers = self->plan->points[place->run.point].stored;
    bool held = false;
    if (options->captured) {
        if (!captures_keep(&place->draft, options->folder, plan_run_id(self->plan, place->run))) {
            return error_set(error, "%.400s: cannot keep a run's captures: %s", options->folder,
                             strerror(errno));
        }
        if (!results_has_run(self->db, numbers.point, place->run.replication, &held, error)) {
            return false;
        }
    }
    run_request request = request_of(place);
    return held || spool_store(place->spool, &request, numbers, self->db, error);
}

static void store_run(dispatcher *self, const slot *place) {
    base_error error;
    if (store_result(self, place, &error)) {
        self->outcome->stored_count++;
    } else if (!self->broken) {
        self->outcome->error = error;
        self->broken = true;
    }
}

static bool must_stop(const dispatcher *self) {
    return self->broken || workers_stop_signal(self->workers) != 0;
}

static forecast_run timing_of(const dispatcher *self, size_t index) {
    const worker_notice *notice = workers_notice_of(self->workers, index);
    double share = notice->share, now_s = progress_now_s();
    double ended_s = share > 1 ? notice->ended_s : now_s;
    return (forecast_run){.point = self->slots[index].run.point,
                          .elapsed_s = ended_s - self->slots[index].started_s,
                          .share = fmin(share, 1),
                          .follow_up_s = now_s - ended_s,
                          .follow_up_share = fmax(share - 1, 0)};
}

static void collect_ended_runs(dispatcher *self) {
    for (size_t i = 0; i < self->slot_count; i++) {
        const char *failure = NULL;
        if (!workers_collect(self->workers, i, &failure)) {
            continue;
        }
        if (failure == NULL) {
            store_run(self, &self->slots[i]);
        } else if (!must_stop(self)) {
            /* Ctrl-C reaches the workers too, which is no fault of their runs. */
            report_failure(self, &self->slots[i], failure);
            self->broken = workers_notice_of(self->workers, i)->disk_full;
        }
        forecast_run timing = timing_of(self, i);
        forecast_end_run(self->forecast, &timing);
        vacate(&self->slots[i]);
        self->ended++;
    }
}

static void show_progress(dispatcher *self) {
    double elapsed_s = progress_now_s() - self->started_s;
    if (elapsed_s < self->next_redraw_s) {
        return;
    }
    self->next_redraw_s =
        elapsed_s + REDRAW_MS / 1000.0 * (1 + (double)self->plan->point_count / POINTS_PER_REDRAW);
    size_t running_count = 0;
    for (size_t i = 0; i < self->slot_count; i++) {
        if (self->slots[i].point != NULL) {
            self->running[running_count++] = timing_of(self, i);
        }
    }
    progress_update(&self->progress, self->ended, elapsed_s,
                    forecast_left_s(self->forecast, self->running, running_count));
}

/* Copies the log into results.db now and then, so that neither a power cut nor a copy of the file
 * without its log loses a night's runs. What a reader holds back is tried again later. */
static void checkpoint(dispatcher *self) {
    if (self->checkpointed < self->outcome->stored_count &&
        progress_now_s() >= self->next_checkpoint_s) {
        if (results_checkpoint(self->db)) {
            self->checkpointed = self->outcome->stored_count;
        }
        self->next_checkpoint_s = progress_now_s() + CHECKPOINT_S;
    }
}

static void conclude(dispatcher *self) {
    batch_outcome *outcome = self->outcome;
    outcome->run_count = self->plan->run_count;
    outcome->stop_signal = workers_stop_signal(self->workers);
    outcome->has_stopped_early = self->broken || outcome->stop_signal != 0;
    progress_hide(&self->progress);
    if (outcome->has_stopped_early) {
        outcome->status = outcome->stop_signal != 0 ? BATCH_INTERRUPTED : BATCH_BROKEN;
        return;
    }
    fprintf(stderr, "%zu run%s done in %s\n", outcome->stored_count,
            text_plural(outcome->stored_count),
            progress_format_time(progress_now_s() - self->started_s).text);
    outcome->status = outcome->failed_count > 0 ? BATCH_RUNS_FAILED : BATCH_DONE;
}

static void run_all(dispatcher *self) {
    size_t run_count = self->plan->run_count;
    fprintf(stderr, "%s: %zu run%s on %zu worker%s, into %s\n",
            scenario_name(self->options->scenario), run_count, text_plural(run_count),
            self->slot_count, text_plural(self->slot_count), self->options->folder);
    progress_init(&self->progress, run_count, stderr);
    while (self->ended < run_count && !must_stop(self)) {
        fill_idle_slots(self);
        checkpoint(self);
        show_progress(self);
        workers_wait(self->workers, REDRAW_MS);
        collect_ended_runs(self);
    }
    /* A run that finished just before the stop is still stored. */
    workers_kill(self->workers);
    collect_ended_runs(self);
    conclude(self);
}

void dispatch_runs(const batch_options *options, const batch_plan *plan, results_db *db,
                   batch_outcome *outcome) {
    base_arena arena = {0};
    size_t slot_count = options->jobs < plan->run_count ? options->jobs : plan->run_count;
    dispatcher self = {.options = options,
                       .plan = plan,
                       .db = db,
                       .workers = workers_create(slot_count),
                       .slots = arena_alloc(&arena, slot_count, sizeof(slot)),
                       .slot_count = slot_count,
                       .forecast = forecast_create(&arena, plan, slot_count),
                       .running = arena_alloc(&arena, slot_count, sizeof(forecast_run)),
                       .started_s = progress_now_s(),
                       .outcome = outcome};
    run_all(&self);
    workers_destroy(self.workers);
    for (size_t i = 0; i < slot_count; i++) {
        spool_discard(self.slots[i].spool);
        captures_discard(&self.slots[i].draft);
    }
    arena_clear(&arena);
}
