/* An independent judge of one connection. It is told what the connection's own provider really
 * sent and when, and compares that with what the consumer accepts. It shares no code with the
 * safety layer: it computes no CRC and knows no ID's meaning. It changes nothing in the run. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* An accepted response answers one of the provider's last few requests, or is foreign. */
enum { MONITOR_HISTORY_ENTRIES = 32 };

typedef struct {
    uint32_t consumer_id, monitoring_number;
    const uint8_t *data;
    size_t data_bytes;
    /* The rest of the response, as numbers that must not change on the way. */
    uint32_t trailer[5];
} monitor_response;

typedef enum {
    MONITOR_RIGHT,
    /* It differs from what was sent, or answers another request than the open one. */
    MONITOR_WRONG,
    /* The provider never answered the open request. */
    MONITOR_FOREIGN,
    MONITOR_TOO_OLD,
} monitor_verdict;

typedef struct {
    /* When the inputs behind the last accepted response were read. If that was not the provider's
     * doing, when its request was issued. */
    int64_t sampled_ns;

    /* Private. */
    uint32_t consumer_id, open_request;
    int64_t requested_ns;
    bool overdue_is_reported;
    struct {
        uint32_t monitoring_number;
        uint64_t content;
        int64_t sent_ns;
    } history[MONITOR_HISTORY_ENTRIES];
    uint64_t sent_count;
} monitor;

void monitor_init(monitor *self, uint32_t consumer_id);

/* The consumer is to have another provider. What the last one sent is foreign from now on. */
void monitor_forget_answers(monitor *self);

void monitor_note_request(monitor *self, uint32_t monitoring_number, int64_t now_ns);

/* `sent` holds the application's inputs as they are now. Answers to others are passed over. */
void monitor_note_answer(monitor *self, const monitor_response *sent, int64_t now_ns);

/* A request can be answered twice with the same bytes. The accepted ones then count as the last
 * such answer before they arrived. */
monitor_verdict monitor_judge_accept(monitor *self, const monitor_response *accepted,
                                     int64_t arrived_ns, int64_t now_ns, int64_t bound_ns);

/* From when on the last accepted value is overdue; INT64_MAX once that has been found. */
int64_t monitor_overdue_from_ns(const monitor *self, int64_t bound_ns);

/* The application has had process values up to now. True once for each that outlives the bound. */
bool monitor_finds_overdue(monitor *self, int64_t now_ns, int64_t bound_ns);
