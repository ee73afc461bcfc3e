#include "batch/worker.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    FILE *spool;
    pool_notice *notice;
    /* The errno of the first write that failed. */
    int write_error;
} worker;

static void write_record(void *context, const run_record *record) {
    worker *self = context;
    if (self->write_error == 0 && !spool_write_record(self->spool, record)) {
        self->write_error = errno;
    }
}

static bool publish_share(void *context, double share) {
    worker *self = context;
    self->notice->share = share;
    return self->write_error == 0;
}

bool worker_run(void *task, pool_notice *notice) {
    const worker_task *given = task;
    close(given->folder_lock);
    worker self = {.spool = given->spool, .notice = notice};
    run_summary summary;
    const char *failure = simulate_run(
        &given->request, &(run_listener){write_record, publish_share, &self}, &summary);
    if (failure == NULL && self.write_error == 0 && !spool_finish(self.spool, &summary)) {
        self.write_error = errno;
    }
    if (self.write_error != 0) {
        snprintf(notice->failure, sizeof notice->failure, "its result cannot be written: %s",
                 strerror(self.write_error));
    } else if (failure != NULL) {
        snprintf(notice->failure, sizeof notice->failure, "%s", failure);
    }
    return self.write_error == 0 && failure == NULL;
}
