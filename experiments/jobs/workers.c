#include "experiments/jobs/workers.h"

#include <sched.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* What a worker shares with the owner. */
typedef struct {
    worker_notice notice;
    /* Its job is done, and it waits for `next_order`. */
    _Atomic bool waiting;
    sem_t next_order;
} shared_slot;

typedef struct {
    /* 0 if the slot has no process. */
    pid_t pid;
    /* It has a job that has not been collected. */
    bool busy;
} worker_state;

struct worker_pool {
    size_t slot_count;
    shared_slot *shared_slots;
    /* Blocked and fetched when it suits us, so no handler is needed. */
    sigset_t stop_signals, awaited_signals, former_mask;
    int stop_signal;
    worker_state workers[];
};

size_t workers_usable_cores(void) {
    /* Room for 8192 cores: the call fails if the machine has more than fit. */
    cpu_set_t allowed[8];
    if (sched_getaffinity(0, sizeof allowed, allowed) != 0) {
        return 1;
    }
    return (size_t)CPU_COUNT_S(sizeof allowed, allowed);
}

static void hold_signals(worker_pool *self) {
    static const int stops[] = {SIGINT, SIGTERM, SIGHUP};
    sigemptyset(&self->stop_signals);
    for (size_t i = 0; i < sizeof stops / sizeof stops[0]; i++) {
        struct sigaction action;
        if (sigaction(stops[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&self->stop_signals, stops[i]);
        }
    }
    /* If our parent left it ignored, the workers' exit statuses would be thrown away. */
    signal(SIGCHLD, SIG_DFL);
    self->awaited_signals = self->stop_signals;
    sigaddset(&self->awaited_signals, SIGCHLD);
    sigprocmask(SIG_BLOCK, &self->awaited_signals, &self->former_mask);
}

worker_pool *workers_create(size_t slot_count) {
    worker_pool *self = heap_alloc(1, sizeof *self + slot_count * sizeof self->workers[0]);
    self->slot_count = slot_count;
    self->shared_slots = mmap(NULL, slot_count * sizeof *self->shared_slots, PROT_READ | PROT_WRITE,
                              MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (self->shared_slots == MAP_FAILED) {
        arena_run_out(NULL);
    }
    hold_signals(self);
    return self;
}

void workers_destroy(worker_pool *self) {
    workers_kill(self);
    for (size_t slot = 0; slot < self->slot_count; slot++) {
        const char *failure = NULL;
        workers_collect(self, slot, &failure);
    }
    sigprocmask(SIG_SETMASK, &self->former_mask, NULL);
    munmap(self->shared_slots, self->slot_count * sizeof *self->shared_slots);
    free(self);
}

static bool become_worker(const worker_pool *self, pid_t owner) {
    /* The owner may have died before the request was made. */
    return prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == owner &&
           sigprocmask(SIG_SETMASK, &self->former_mask, NULL) == 0 &&
           /* Standard output is for the owner's data. */
           dup2(STDERR_FILENO, STDOUT_FILENO) >= 0;
}

static bool work(shared_slot *shared, pid_t owner, worker_job *job, void *context) {
    while (job(context, &shared->notice)) {
        if (!shared->notice.stays) {
            return true;
        }
        shared->waiting = true;
        /* The owner wakes as it would for a worker's end. */
        kill(owner, SIGCHLD);
        while (sem_wait(&shared->next_order) != 0) {
        }
    }
    return false;
}

static pid_t fork_worker(const worker_pool *self, shared_slot *shared, worker_job *job,
                         void *context) {
    if (sem_init(&shared->next_order, /* between processes: */ 1, 0) != 0) {
        return 0;
    }
    fflush(stdout);
    pid_t owner = getpid();
    pid_t pid = fork();
    if (pid == 0) {
        /* Not exit(): the owner's files and database are not the worker's to flush or close. */
        _exit(become_worker(self, owner) && work(shared, owner, job, context) ? EXIT_SUCCESS
                                                                              : EXIT_FAILURE);
    }
    return pid > 0 ? pid : 0;
}

bool workers_start(worker_pool *self, size_t slot, worker_job *job, void *context, uint64_t order) {
    shared_slot *shared = &self->shared_slots[slot];
    worker_state *worker = &self->workers[slot];
    shared->notice = (worker_notice){.order = order};
    shared->waiting = false;
    if (worker->pid != 0) {
        sem_post(&shared->next_order);
    } else {
        worker->pid = fork_worker(self, shared, job, context);
    }
    worker->busy = worker->pid != 0;
    return worker->busy;
}

const worker_notice *workers_notice_of(const worker_pool *self, size_t slot) {
    return &self->shared_slots[slot].notice;
}

static void await_signal(worker_pool *self, const sigset_t *signals, int timeout_ms) {
    struct timespec timeout = {timeout_ms / 1000, timeout_ms % 1000 * 1000000L};
    int received = sigtimedwait(signals, NULL, &timeout);
    if (received > 0 && received != SIGCHLD) {
        self->stop_signal = received;
    }
}

void workers_wait(worker_pool *self, int timeout_ms) {
    await_signal(self, &self->awaited_signals, timeout_ms);
}

int workers_stop_signal(worker_pool *self) {
    await_signal(self, &self->stop_signals, 0);
    return self->stop_signal;
}

static const char *describe_failure(int status, worker_notice *notice) {
    if (WIFSIGNALED(status)) {
        error_set(&notice->error, "its process died of signal %d (%s)", WTERMSIG(status),
                  strsignal(WTERMSIG(status)));
    } else if (notice->error.text[0] == '\0') {
        error_set(&notice->error, "its process exited with status %d", WEXITSTATUS(status));
    }
    return notice->error.text;
}

bool workers_collect(worker_pool *self, size_t slot, const char **failure) {
    shared_slot *shared = &self->shared_slots[slot];
    worker_state *worker = &self->workers[slot];
    int status = 0;
    bool ended = worker->pid != 0 && waitpid(worker->pid, &status, WNOHANG) > 0;
    if (ended) {
        worker->pid = 0;
    }
    if (!worker->busy || !(ended || shared->waiting)) {
        return false;
    }
    worker->busy = false;
    bool done = shared->waiting || (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS);
    *failure = done ? NULL : describe_failure(status, &shared->notice);
    return true;
}

void workers_kill(worker_pool *self) {
    for (size_t slot = 0; slot < self->slot_count; slot++) {
        pid_t pid = self->workers[slot].pid;
        if (pid != 0) {
            siginfo_t ended;
            kill(pid, SIGKILL);
            waitid(P_PID, (id_t)pid, &ended, WEXITED | WNOWAIT);
        }
    }
}
