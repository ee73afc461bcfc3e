#include "models/safety/monitor.h"
#include "models/runtime/digest.h"

static uint64_t content_of(const monitor_response *response) {
    const uint32_t *trailer = response->trailer;
    uint64_t digest = digest_word(1, (uint64_t)trailer[1] << 32 | trailer[2]);
    digest = digest_word(digest_word(digest, (uint64_t)trailer[3] << 32 | trailer[4]), trailer[0]);
    return digest_bytes(digest, response->data, response->data_bytes);
}

void monitor_init(monitor *self, uint32_t consumer_id) {
    *self = (monitor){.consumer_id = consumer_id};
}

void monitor_forget_answers(monitor *self) {
    self->sent_count = 0;
}

void monitor_note_request(monitor *self, uint32_t monitoring_number, int64_t now_ns) {
    self->open_request = monitoring_number;
    self->requested_ns = now_ns;
}

void monitor_note_answer(monitor *self, const monitor_response *sent, int64_t now_ns) {
    if (sent->consumer_id == self->consumer_id) {
        size_t slot = self->sent_count++ % MONITOR_HISTORY_ENTRIES;
        self->history[slot].monitoring_number = sent->monitoring_number;
        self->history[slot].content = content_of(sent);
        self->history[slot].sent_ns = now_ns;
    }
}

monitor_verdict monitor_judge_accept(monitor *self, const monitor_response *accepted,
                                     int64_t arrived_ns, int64_t now_ns, int64_t bound_ns) {
    self->sampled_ns = self->requested_ns;
    self->overdue_is_reported = false;
    if (accepted->consumer_id != self->consumer_id) {
        return MONITOR_FOREIGN;
    }
    if (accepted->monitoring_number != self->open_request) {
        return MONITOR_WRONG;
    }
    monitor_verdict verdict = MONITOR_FOREIGN;
    uint64_t content = content_of(accepted);
    uint64_t forgotten =
        self->sent_count > MONITOR_HISTORY_ENTRIES ? self->sent_count - MONITOR_HISTORY_ENTRIES : 0;
    for (uint64_t i = self->sent_count; i-- > forgotten;) {
        size_t slot = i % MONITOR_HISTORY_ENTRIES;
        if (self->history[slot].monitoring_number != self->open_request ||
            self->history[slot].sent_ns > arrived_ns) {
            continue;
        }
        if (self->history[slot].content == content) {
            self->sampled_ns = self->history[slot].sent_ns;
            /* With nothing newer on its way, the history starts afresh and stays in the cache. */
            self->sent_count = i + 1 == self->sent_count ? 0 : self->sent_count;
            return now_ns - self->sampled_ns > bound_ns ? MONITOR_TOO_OLD : MONITOR_RIGHT;
        }
        verdict = MONITOR_WRONG;
    }
    return verdict;
}

int64_t monitor_overdue_from_ns(const monitor *self, int64_t bound_ns) {
    return self->overdue_is_reported ? INT64_MAX : self->sampled_ns + bound_ns + 1;
}

bool monitor_finds_overdue(monitor *self, int64_t now_ns, int64_t bound_ns) {
    if (now_ns < monitor_overdue_from_ns(self, bound_ns)) {
        return false;
    }
    self->overdue_is_reported = true;
    return true;
}
