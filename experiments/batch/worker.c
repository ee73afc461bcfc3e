#include "experiments/batch/worker.h"
#include "experiments/jobs/progress.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    FILE *spool;
    worker_notice *notice;
    /* The errno of the first write that failed. */
    int write_error;
} worker;

static void write_record(void *context, const results_table *table, const void *row) {
    worker *self = context;
    if (self->write_error == 0 && !spool_write_row(self->spool, table, row)) {
        self->write_error = errno;
    }
}

static bool publish_share(void *context, double share) {
    worker *self = context;
    if (share >= 1 && self->notice->share < 1) {
        self->notice->ended_s = progress_now_s();
    }
    self->notice->share = share;
    return self->write_error == 0;
}

static bool spool_run(const run_request *request, FILE *spool, worker_notice *notice) {
    worker self = {.spool = spool, .notice = notice};
    rewind(spool);
    run_summary summary;
    bool has_ended = simulate_run(request, &(run_listener){write_record, publish_share, &self},
                                  &summary, &notice->error);
    if (has_ended && self.write_error == 0 && !spool_finish(self.spool, &summary)) {
        self.write_error = errno;
    }
    if (self.write_error != 0) {
        error_set(&notice->error, "its result cannot be written: %s", strerror(self.write_error));
        notice->disk_full = self.write_error == ENOSPC || self.write_error == EDQUOT;
    } else if (!has_ended) {
        notice->disk_full = strcmp(notice->error.text, RUN_NO_ROOM_FOR_CAPTURES) == 0;
    }
    return self.write_error == 0 && has_ended;
}

uint64_t worker_order(planned_run run) {
    return (uint64_t)run.point << 32 | run.replication;
}

bool worker_run(void *task, worker_notice *notice) {
    worker_task *given = task;
    if (given->folder_locks != NULL) {
        close(given->folder_locks[0]);
        close(given->folder_locks[1]);
        given->folder_locks = NULL;
    }
    scenario_point *point = scenario_point_create(given->scenario, (uint32_t)(notice->order >> 32));

    run_request request = given->request;
    request.point = point;
    request.replication = (uint32_t)notice->order;
    notice->stays = scenario_point_engine(point) == &sim_fast_engine;
    bool done = spool_run(&request, given->spool, notice);
    scenario_point_free(point);
    return done;
}
