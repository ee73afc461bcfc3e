#include "models/load/pubsub_method/audit.h"

uint32_t audit_call(method_audit *self) {
    self->figures->calls++;
    return ++self->called;
}

void audit_execution(method_audit *self, uint32_t number, method_message result) {
    uint32_t ahead = number - self->executed;
    self->figures->executions++;
    if (ahead == 0 || ahead > INT32_MAX) {
        self->figures->repeated++;
        return;
    }
    self->figures->skipped += ahead - 1;
    self->executed = number;
    self->result = result;
}

void audit_result(method_audit *self, method_message result) {
    self->figures->results++;
    if (self->executed != self->called) {
        self->figures->skipped += self->called - self->executed;
        self->executed = self->called;
    } else if (result.code != self->result.code ||
               result.arguments[0] != self->result.arguments[0] ||
               result.arguments[1] != self->result.arguments[1]) {
        self->figures->wrong_results++;
    }
}
