/* A remote function block: a run of calls of one method. The block is at the callee, and its driver
 * at the caller. Each is handed its own PLC's clock. The block's function is the simplest that
 * shows which inputs it works with: it returns them. */
#pragma once

#include "models/load/pubsub_method/config.h"

typedef enum {
    /* A plain method, which is no part of a block. */
    OPERATION_CALL,
    OPERATION_START,
    OPERATION_CHECK,
    OPERATION_FINISH,
    OPERATION_ABORT,
    OPERATION_STATE,
    /* The run is over. */
    OPERATION_NONE,
} block_operation;

typedef enum {
    BLOCK_DORMANT,
    BLOCK_EXECUTING,
    BLOCK_DONE,
    /* Only as an answer: the operation does not fit the state, and changed nothing. */
    BLOCK_REFUSED,
} block_state;

/* All zero is dormant. */
typedef struct {
    block_state state;
    uint32_t output;
    int64_t started_ns;
} function_block;

/* Returns the state to answer with, beside `self->output`. */
block_state block_execute(function_block *self, const pubsub_method_config *config,
                          block_operation operation, uint32_t input, int64_t clock_ns);

typedef struct {
    block_operation last;
    int64_t started_ns;
} block_driver;

/* The first operation of a run, and the one that follows the last one's answer. */
block_operation driver_begin(block_driver *self, const pubsub_method_config *config,
                             int64_t clock_ns);
block_operation driver_continue(block_driver *self, const pubsub_method_config *config,
                                block_state answer, int64_t clock_ns);
