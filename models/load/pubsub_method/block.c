#include "models/load/pubsub_method/block.h"

static bool fits(const function_block *self, const pubsub_method_config *config,
                 block_operation operation) {
    switch (operation) {
    case OPERATION_CALL:
    case OPERATION_START:
    case OPERATION_STATE:
        return self->state == BLOCK_DORMANT;
    case OPERATION_CHECK:
    case OPERATION_ABORT:
        return self->state != BLOCK_DORMANT;
    case OPERATION_FINISH:
        return self->state ==
               (config->block == BLOCK_EDGE_TRIGGERED ? BLOCK_DONE : BLOCK_EXECUTING);
    default:
        return false;
    }
}

block_state block_execute(function_block *self, const pubsub_method_config *config,
                          block_operation operation, uint32_t input, int64_t clock_ns) {
    if (!fits(self, config, operation)) {
        return BLOCK_REFUSED;
    }
    if (operation == OPERATION_START) {
        *self = (function_block){BLOCK_EXECUTING, input, clock_ns};
    } else if (operation == OPERATION_FINISH || operation == OPERATION_ABORT) {
        self->state = BLOCK_DORMANT;
    } else if (operation == OPERATION_CALL ||
               (operation == OPERATION_CHECK && config->block == BLOCK_LEVEL_CONTROLLED)) {
        self->output = input;
    } else if (operation == OPERATION_CHECK &&
               clock_ns - self->started_ns >= config->executes_for_ns) {
        self->state = BLOCK_DONE;
    }
    return self->state;
}

static block_operation issue(block_driver *self, block_operation operation, int64_t clock_ns) {
    if (operation == OPERATION_START) {
        self->started_ns = clock_ns;
    }
    return self->last = operation;
}

block_operation driver_begin(block_driver *self, const pubsub_method_config *config,
                             int64_t clock_ns) {
    if (config->block == BLOCK_NONE) {
        return issue(self, OPERATION_CALL, clock_ns);
    }
    return issue(self, config->asks_state ? OPERATION_STATE : OPERATION_START, clock_ns);
}

static block_operation while_executing(const pubsub_method_config *config, int64_t elapsed_ns) {
    bool is_disabled =
        config->block == BLOCK_LEVEL_CONTROLLED && elapsed_ns >= config->executes_for_ns;
    bool is_overdue = config->abort_after_ns != 0 && elapsed_ns >= config->abort_after_ns;
    /* If both have come since the last answer, the earlier one holds. */
    if (is_disabled && (!is_overdue || config->executes_for_ns <= config->abort_after_ns)) {
        return OPERATION_FINISH;
    }
    return is_overdue ? OPERATION_ABORT : OPERATION_CHECK;
}

block_operation driver_continue(block_driver *self, const pubsub_method_config *config,
                                block_state answer, int64_t clock_ns) {
    block_operation next = OPERATION_NONE;
    if (answer == BLOCK_EXECUTING) {
        next = while_executing(config, clock_ns - self->started_ns);
    } else if (answer == BLOCK_DONE) {
        next = OPERATION_FINISH;
    } else if (answer == BLOCK_DORMANT && self->last == OPERATION_STATE) {
        next = OPERATION_START;
    }
    return issue(self, next, clock_ns);
}
