/* A request on its way through a server, and the queues in which it waits. */
#pragma once

#include "models/opcua/message.h"
#include "models/runtime/breakdown.h"
#include "sim_core/kernel/timer.h"

typedef struct server_job {
    struct server *owner;
    /* Runs for the stack's delay, on the way in and then on the way out. */
    sim_timer stack_timer;
    bool is_leaving;
    /* How often its server had restarted when it came. */
    uint32_t epoch;
    /* NULL, but for the call of a safety connection. */
    breakdown *breakdown;
    struct server_job *next;

    /* The answer is dropped if this channel has closed meanwhile. */
    struct server_session *session;
    uint32_t channel_id;

    ua_service service;
    uint32_t request_id, request_handle;
    uint32_t status;
    bool reads_namespaces;
    /* The method that is looked up or called. */
    struct server_method *method;

    /* A call's place in the order of all calls to the server's methods. */
    uint64_t ticket;
    /* A call's arguments; or, once ReadSafetyDiagnostics has run, the last request. */
    scl_request request;
    /* A call's result, which points into `result_bytes`; that is NULL before the call is taken. */
    scl_response result;
    uint8_t *result_bytes;
} server_job;

/* A queue with no limit of its own may always hold the first of these, and more while all such
 * queues of the plant together hold fewer than the second. That keeps them to about 50 MB. */
enum { BACKLOG_ASSURED_JOBS = 64, BACKLOG_PLANT_JOBS = 131072 };

/* What all servers of a plant share. */
typedef struct {
    free_list blocks;
    uint32_t backlog_count;
} job_store;

typedef struct {
    server_job *first, *last;
    uint32_t count;
} job_queue;

static inline void job_queue_push(job_queue *queue, server_job *job) {
    job->next = NULL;
    *(queue->count++ == 0 ? &queue->first : &queue->last->next) = job;
    queue->last = job;
}

/* The queue is not empty. */
static inline server_job *job_queue_pop(job_queue *queue) {
    server_job *job = queue->first;
    queue->first = job->next;
    queue->count--;
    return job;
}

/* The same two for a backlog. False if there is no room. */
static inline bool backlog_push(job_store *store, job_queue *queue, server_job *job) {
    if (queue->count >= BACKLOG_ASSURED_JOBS && store->backlog_count >= BACKLOG_PLANT_JOBS) {
        return false;
    }
    store->backlog_count++;
    job_queue_push(queue, job);
    return true;
}

static inline server_job *backlog_pop(job_store *store, job_queue *queue) {
    store->backlog_count--;
    return job_queue_pop(queue);
}
