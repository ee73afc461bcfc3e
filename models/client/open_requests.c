#include "client/open_requests.h"

enum { FIRST_CAPACITY = 4, MAX_CAPACITY = 1 << 20, ANSWERED = -1 };

static int64_t *slot(const open_requests *self, uint32_t id) {
    return &self->sent_ns[id & (self->capacity - 1)];
}

void open_requests_init(open_requests *self, sim *run) {
    *self = (open_requests){.next_id = 1,
                            .run = run,
                            .oldest_id = 1,
                            .capacity = FIRST_CAPACITY,
                            .sent_ns = sim_alloc(run, FIRST_CAPACITY, sizeof *self->sent_ns)};
}

void open_requests_clear(open_requests *self) {
    self->oldest_id = self->next_id;
}

static void grow(open_requests *self) {
    const open_requests old = *self;
    self->capacity *= 2;
    self->sent_ns = sim_alloc(self->run, self->capacity, sizeof *self->sent_ns);
    for (uint32_t id = self->oldest_id; id != self->next_id; id++) {
        *slot(self, id) = *slot(&old, id);
    }
}

void open_requests_add(open_requests *self, int64_t sent_ns) {
    if (self->next_id - self->oldest_id == MAX_CAPACITY) {
        self->oldest_id++;
    } else if (self->next_id - self->oldest_id == self->capacity) {
        grow(self);
    }
    *slot(self, self->next_id++) = sent_ns;
}

bool open_requests_close(open_requests *self, uint32_t id, int64_t *sent_ns) {
    if (id - self->oldest_id >= self->next_id - self->oldest_id || *slot(self, id) == ANSWERED) {
        return false;
    }
    *sent_ns = *slot(self, id);
    *slot(self, id) = ANSWERED;
    while (self->oldest_id != self->next_id && *slot(self, self->oldest_id) == ANSWERED) {
        self->oldest_id++;
    }
    return true;
}
