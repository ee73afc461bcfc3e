/* One method over cyclic PubSub: the state machines of its caller and its callee. They own no
 * clock, memory or socket.
 *
 * Each side publishes a slot over and over: a counter, a code and the arguments. The caller counts
 * up to make a call, and the callee copies that counter to answer it. Neither changes its slot
 * until the other has reacted, so a lost datagram costs one cycle. Each takes only the one counter
 * that it waits for, so a copy, however late, is passed over. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A UInt32 and a Byte come before the arguments. */
enum { HANDSHAKE_HEADER_BYTES = 5 };

/* What a call or its result says. The rest of the arguments are zeros. */
typedef struct {
    /* In a call, what to do; in a result, the state that it left. */
    uint8_t code;
    uint32_t arguments[2];
} method_message;

enum { HANDSHAKE_MESSAGE_BYTES = HANDSHAKE_HEADER_BYTES + 2 * sizeof(uint32_t) };

typedef struct {
    enum { CALLER_IDLE, CALLER_WAITING, CALLER_HAS_RESULT } state;
    uint32_t counter;
    method_message result;
    uint8_t *slot;
} method_caller;

typedef struct {
    enum { CALLEE_IDLE, CALLEE_HAS_CALL, CALLEE_EXECUTING } state;
    /* Of the last call that it answered. */
    uint32_t counter;
    method_message call;
    uint8_t *slot;
} method_callee;

/* Both start from the same counter. `slot` is what that side publishes, and has at least
 * HANDSHAKE_MESSAGE_BYTES. */
void caller_init(method_caller *self, uint32_t counter, uint8_t *slot);
void callee_init(method_callee *self, uint32_t counter, uint8_t *slot);

/* Each is handed the other side's slot as it arrives. True if that held a new result or call. */
bool caller_receive(method_caller *self, const uint8_t *slot);
bool callee_receive(method_callee *self, const uint8_t *slot);

/* In CALLER_IDLE, and in CALLER_HAS_RESULT. */
void caller_call(method_caller *self, method_message call);
method_message caller_take_result(method_caller *self);

/* In CALLEE_HAS_CALL, and in CALLEE_EXECUTING. */
method_message callee_take_call(method_callee *self);
void callee_answer(method_callee *self, method_message result);
