/* The safety properties, judged from a consumer's inputs and outputs alone. */
#include "exploration.h"

#include <string.h>

/* What a call's inputs amount to. */
typedef enum {
    NOTHING,
    START,
    STOP,
    NEXT_CYCLE,
    TIMEOUT,
    CORRECT_RESPONSE,
    RARE_ERROR,
    ERROR_WITHIN_INTERVAL,
} occasion;

static timer_condition condition_of(uint64_t age_us, uint64_t limit_us) {
    return age_us < limit_us ? RUNNING : age_us == limit_us ? AT_LIMIT : EXPIRED;
}

timer_condition watchdog_condition(const observer *seen, uint64_t now_us) {
    return condition_of(now_us - seen->cycle_started_us, seen->timeout_us);
}

timer_condition interval_condition(const observer *seen, uint64_t now_us) {
    return condition_of(now_us - seen->interval_started_us, INTERVAL_US);
}

static bool is_new(const observer *seen, int response) {
    const int ignored = seen->error_since_accept ? PREVIOUS_NUMBER | OTHER_NUMBER : PREVIOUS_NUMBER;
    return response < RESPONSE_CLASSES && (response & ignored) == 0;
}

static occasion occasion_of(const observer *seen, const move *call, uint64_t now_us) {
    if (!seen->started) {
        return call->enable && call->ids < ZERO_BASE_ID ? START : NOTHING;
    }
    if (!seen->request_open && !call->enable) {
        return STOP;
    }
    if (!seen->timed_out && watchdog_condition(seen, now_us) == EXPIRED) {
        return TIMEOUT;
    }
    if (!seen->request_open) {
        return NEXT_CYCLE;
    }
    if (!is_new(seen, call->response)) {
        return NOTHING;
    }
    if (call->response < FIRST_FAULTY) {
        return CORRECT_RESPONSE;
    }
    return interval_condition(seen, now_us) == EXPIRED ? RARE_ERROR : ERROR_WITHIN_INTERVAL;
}

static void note_correct_response(observer *seen, const move *call) {
    const bool activate_fsv = (call->response & SCL_RESPONSE_ACTIVATE_FSV) != 0;
    if (activate_fsv && !seen->activate_fsv && seen->ack_necessary) {
        seen->ack = AWAITS_RELEASE;
    }
    if (seen->ack == AWAITS_RELEASE && !call->button) {
        seen->ack = AWAITS_PRESS;
    } else if (seen->ack == AWAITS_PRESS && call->button) {
        seen->ack = NO_ACK_DUE;
    }
    seen->activate_fsv = activate_fsv;
    seen->error_since_accept = false;
    seen->request_open = false;
}

static void note(observer *seen, occasion what, const move *call, uint64_t now_us) {
    if (what == START) {
        seen->started = true;
        seen->ack_necessary = call->ack_necessary;
        seen->activate_fsv = false;
        seen->interval_started_us = now_us;
    }
    if (what == START || what == NEXT_CYCLE) {
        seen->cycle_started_us = now_us;
        seen->timed_out = false;
        seen->request_open = true;
    }
    if (what == STOP) {
        seen->started = false;
    }
    if (what == CORRECT_RESPONSE) {
        note_correct_response(seen, call);
    }
    if (what == RARE_ERROR || what == ERROR_WITHIN_INTERVAL) {
        seen->error_since_accept = true;
        seen->interval_started_us = now_us;
    }
    if (what == TIMEOUT) {
        seen->error_since_accept = true;
        seen->timed_out = true;
        seen->request_open = false;
        seen->ack = seen->ack_necessary ? AWAITS_RELEASE : seen->ack;
    }
    if (what == ERROR_WITHIN_INTERVAL) {
        seen->request_open = false;
        seen->ack = AWAITS_RELEASE;
    }
}

static bool same_data(const uint8_t *left, const uint8_t *right) {
    return memcmp(left, right, DATA_BYTES) == 0;
}

static const char *judge_process_values(const observer *seen, occasion what,
                                        const uint8_t *correct_data, const uint8_t *data) {
    const bool fresh = what == CORRECT_RESPONSE
                           ? same_data(data, correct_data)
                           : seen->process_values && same_data(data, seen->data);
    if (!fresh) {
        return "process values without a fresh, correct response";
    }
    if (what == TIMEOUT) {
        return "process values after the timeout";
    }
    if (what == ERROR_WITHIN_INTERVAL) {
        return "an error within the interval was tolerated";
    }
    if (seen->ack != NO_ACK_DUE) {
        return "process values without a rising acknowledgement";
    }
    if (seen->activate_fsv || !seen->started) {
        return "process values despite ActivateFSV or a disable";
    }
    return NULL;
}

/* Without this, a consumer that never left fail-safe values would pass. */
static const char *judge_fail_safe_values(const observer *seen, occasion what,
                                          const uint8_t *data) {
    if (!same_data(data, zeros)) {
        return "fail-safe values that are not zero";
    }
    const bool may_hold = what == NOTHING || what == NEXT_CYCLE || what == RARE_ERROR;
    const bool may_resume =
        what == CORRECT_RESPONSE && seen->ack == NO_ACK_DUE && !seen->activate_fsv;
    if (may_resume || (may_hold && seen->process_values)) {
        return "fail-safe values without a cause";
    }
    return NULL;
}

/* A response is fresh only because its request had a number of its own. */
static const char *judge_request(observer *seen, occasion what, const scl_request *request) {
    const bool issued = request->monitoring_number != seen->request.monitoring_number ||
                        request->consumer_id != seen->request.consumer_id ||
                        request->flags != seen->request.flags;
    seen->request = *request;
    if (what == ERROR_WITHIN_INTERVAL && issued) {
        return "an error within the interval was tolerated";
    }
    if (what != START && what != NEXT_CYCLE && what != RARE_ERROR) {
        return issued ? "a request without a cause" : NULL;
    }
    seen->previous_number = seen->number < FIRST_NUMBER ? FIRST_NUMBER : seen->number;
    seen->number = seen->number == UINT32_MAX ? FIRST_NUMBER : seen->previous_number + 1;
    if (request->monitoring_number != seen->number || request->consumer_id != CONSUMER_ID) {
        return "no request with the next monitoring number and the ConsumerID in use";
    }
    return NULL;
}

const char *observe(observer *seen, const move *call, const uint8_t *correct_data,
                    const scl_consumer_outputs *out, const scl_request *request, uint64_t now_us) {
    const occasion what = occasion_of(seen, call, now_us);
    note(seen, what, call, now_us);
    const char *broken = out->fsv_activated
                             ? judge_fail_safe_values(seen, what, out->safety_data)
                             : judge_process_values(seen, what, correct_data, out->safety_data);
    seen->process_values = !out->fsv_activated;
    memcpy(seen->data, out->safety_data, DATA_BYTES);
    return broken != NULL ? broken : judge_request(seen, what, request);
}
