/* Where a mapper leaves responses for the consumer. It keeps only the newest, and the connection's
 * faults act as the consumer takes it out, so that the consumer is sure to meet them. */
#ifndef MODELS_SAFETY_MAILBOX_H
#define MODELS_SAFETY_MAILBOX_H

#include "models/faults/injector.h"
#include "scl/spdu.h"

typedef struct {
    sim *run;
    spdu_layout layout;
    injector *faults;
    uint8_t *arrived, *taken;
    bool has_arrived, has_taken;
    /* When each of the two came in. */
    int64_t arrived_ns, taken_arrived_ns;
    /* Points into `taken`. */
    scl_response response;
} mailbox;

void mailbox_init(mailbox *self, sim *run, const spdu_layout *layout, injector *faults);

void mailbox_clear(mailbox *self);

/* Copies it. It has the mailbox's layout. */
void mailbox_put(mailbox *self, const scl_response *response);

/* The newest response that has come through, or NULL. Only an answer to `awaited` is new, and can
 * be struck; that is NULL if the consumer awaits none. */
const scl_response *mailbox_take(mailbox *self, const scl_request *awaited);

/* After mailbox_take(): when what it holds back comes through, or SIM_NEVER. */
int64_t mailbox_held_until_ns(const mailbox *self);

#endif
