/* Where a mapper leaves responses for the consumer. It keeps only the newest, and the connection's
 * faults act as the consumer takes it out, so that the consumer is sure to meet them. */
#ifndef MODELS_SAFETY_RECEIVE_BUFFER_H
#define MODELS_SAFETY_RECEIVE_BUFFER_H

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
} receive_buffer;

void receive_buffer_init(receive_buffer *self, sim *run, const spdu_layout *layout,
                         injector *faults);

void receive_buffer_clear(receive_buffer *self);

/* Copies the response, which must have the buffer's layout. */
void receive_buffer_put(receive_buffer *self, const scl_response *response);

/* The newest response that has come through, or NULL. Only an answer to `awaited` is new, and can
 * be struck; that is NULL if the consumer awaits none. */
const scl_response *receive_buffer_take(receive_buffer *self, const scl_request *awaited);

/* After receive_buffer_take(): when what it holds back comes through, or SIM_NEVER. */
int64_t receive_buffer_held_until_ns(const receive_buffer *self);

#endif
