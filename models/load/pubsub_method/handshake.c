#include "models/load/pubsub_method/handshake.h"
#include "models/opcua/binary.h"

#include <assert.h>

static void put_slot(uint8_t *slot, uint32_t counter, method_message message) {
    ua_writer out = {.capacity_bytes = HANDSHAKE_MESSAGE_BYTES};
    out.bytes = slot;
    ua_put_u32(&out, counter);
    ua_put_u8(&out, message.code);
    ua_put_u32(&out, message.arguments[0]);
    ua_put_u32(&out, message.arguments[1]);
}

/* False, and `*message` is left alone, if the slot has another counter. */
static bool get_slot(const uint8_t *slot, uint32_t counter, method_message *message) {
    ua_reader in = {.bytes = slot, .left_bytes = HANDSHAKE_MESSAGE_BYTES};
    if (ua_get_u32(&in) != counter) {
        return false;
    }
    message->code = ua_get_u8(&in);
    message->arguments[0] = ua_get_u32(&in);
    message->arguments[1] = ua_get_u32(&in);
    return true;
}

void caller_init(method_caller *self, uint32_t counter, uint8_t *slot) {
    *self = (method_caller){.counter = counter, .slot = slot};
    put_slot(slot, counter, (method_message){0});
}

void caller_call(method_caller *self, method_message call) {
    assert(self->state == CALLER_IDLE);
    self->state = CALLER_WAITING;
    put_slot(self->slot, ++self->counter, call);
}

bool caller_receive(method_caller *self, const uint8_t *slot) {
    if (self->state != CALLER_WAITING || !get_slot(slot, self->counter, &self->result)) {
        return false;
    }
    self->state = CALLER_HAS_RESULT;
    return true;
}

method_message caller_take_result(method_caller *self) {
    assert(self->state == CALLER_HAS_RESULT);
    self->state = CALLER_IDLE;
    return self->result;
}

void callee_init(method_callee *self, uint32_t counter, uint8_t *slot) {
    *self = (method_callee){.counter = counter, .slot = slot};
    put_slot(slot, counter, (method_message){0});
}

bool callee_receive(method_callee *self, const uint8_t *slot) {
    if (self->state != CALLEE_IDLE || !get_slot(slot, self->counter + 1, &self->call)) {
        return false;
    }
    self->state = CALLEE_HAS_CALL;
    return true;
}

method_message callee_take_call(method_callee *self) {
    assert(self->state == CALLEE_HAS_CALL);
    self->state = CALLEE_EXECUTING;
    return self->call;
}

void callee_answer(method_callee *self, method_message result) {
    assert(self->state == CALLEE_EXECUTING);
    self->state = CALLEE_IDLE;
    put_slot(self->slot, ++self->counter, result);
}
