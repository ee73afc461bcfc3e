#include "models/safety/receive_buffer.h"

#include <assert.h>

void receive_buffer_init(receive_buffer *self, sim *run, const spdu_layout *layout,
                         injector *faults) {
    *self = (receive_buffer){.run = run,
                             .layout = *layout,
                             .faults = faults,
                             .arrived = sim_alloc(run, layout->size_bytes, 1),
                             .taken = sim_alloc(run, layout->size_bytes, 1)};
}

void receive_buffer_clear(receive_buffer *self) {
    self->has_arrived = self->has_taken = false;
}

void receive_buffer_put(receive_buffer *self, const scl_response *response) {
    size_t size_bytes = scl_response_encode(response, self->arrived, self->layout.size_bytes);
    assert(size_bytes == self->layout.size_bytes);
    self->has_arrived = true;
    self->arrived_ns = sim_now_ns(self->run);
}

static void take_arrived(receive_buffer *self, const scl_request *awaited) {
    bool is_new = awaited != NULL && spdu_monitoring_number(&self->layout, self->arrived) ==
                                         awaited->monitoring_number;
    spdu_fate fate = is_new ? injector_pass(self->faults, self->arrived) : SPDU_HANDED;
    self->has_arrived = fate == SPDU_HELD;
    if (fate == SPDU_HANDED) {
        uint8_t *bytes = self->arrived;
        self->arrived = self->taken;
        self->taken = bytes;
        self->taken_arrived_ns = self->arrived_ns;
        self->has_taken = scl_response_decode(bytes, self->layout.size_bytes,
                                              self->layout.safety_data_bytes, &self->response);
    }
}

const scl_response *receive_buffer_take(receive_buffer *self, const scl_request *awaited) {
    if (self->has_arrived && !injector_is_holding(self->faults)) {
        take_arrived(self, awaited);
    }
    return self->has_taken ? &self->response : NULL;
}

int64_t receive_buffer_held_until_ns(const receive_buffer *self) {
    return self->has_arrived ? injector_hold_end_ns(self->faults) : SIM_NEVER;
}
