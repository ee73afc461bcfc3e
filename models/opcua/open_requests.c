#include "models/opcua/open_requests.h"

enum { FIRST_CAPACITY = 4, MAX_CAPACITY = 1 << 20, ANSWERED = -1 };

union request_hold {
    /* While it is held, and afterwards. */
    uint64_t end_bytes;
    int64_t lasted_ns;
};

static uint32_t slot(const open_requests *self, uint32_t id) {
    return id & (self->capacity - 1);
}

void open_requests_init(open_requests *self, sim *run) {
    *self = (open_requests){.next_id = 1,
                            .run = run,
                            .oldest_id = 1,
                            .capacity = FIRST_CAPACITY,
                            .made_ns = sim_alloc(run, FIRST_CAPACITY, sizeof *self->made_ns)};
}

void open_requests_clear(open_requests *self) {
    self->oldest_id = self->next_id;
    self->held_count = 0;
}

static void grow(open_requests *self) {
    const open_requests old = *self;
    self->capacity *= 2;
    self->made_ns = sim_alloc(self->run, self->capacity, sizeof *self->made_ns);
    if (old.holds != NULL) {
        self->holds = sim_alloc(self->run, self->capacity, sizeof *self->holds);
    }
    for (uint32_t id = self->oldest_id; id != self->next_id; id++) {
        self->made_ns[slot(self, id)] = old.made_ns[slot(&old, id)];
        if (old.holds != NULL) {
            self->holds[slot(self, id)] = old.holds[slot(&old, id)];
        }
    }
}

void open_requests_add(open_requests *self) {
    /* The one that is forgotten is never held: a socket's buffer has no room for so many. */
    if (self->next_id - self->oldest_id == MAX_CAPACITY) {
        self->oldest_id++;
    } else if (self->next_id - self->oldest_id == self->capacity) {
        grow(self);
    }
    uint32_t place = slot(self, self->next_id++);
    self->made_ns[place] = sim_now_ns(self->run);
    if (self->holds != NULL) {
        self->holds[place].lasted_ns = 0;
    }
}

void open_requests_hold(open_requests *self, uint64_t end_bytes) {
    if (self->holds == NULL) {
        self->holds = sim_alloc(self->run, self->capacity, sizeof *self->holds);
    }
    self->holds[slot(self, self->next_id - 1)].end_bytes = end_bytes;
    self->held_count++;
}

void open_requests_release(open_requests *self, uint64_t stream_bytes) {
    for (; self->held_count > 0; self->held_count--) {
        uint32_t place = slot(self, self->next_id - self->held_count);
        if (self->holds[place].end_bytes > stream_bytes) {
            return;
        }
        self->holds[place].lasted_ns = sim_now_ns(self->run) - self->made_ns[place];
    }
}

bool open_requests_close(open_requests *self, uint32_t id, request_times *times) {
    uint32_t place = slot(self, id);
    if (id - self->oldest_id >= self->next_id - self->held_count - self->oldest_id ||
        self->made_ns[place] == ANSWERED) {
        return false;
    }
    times->made_ns = self->made_ns[place];
    times->sent_ns = times->made_ns + (self->holds != NULL ? self->holds[place].lasted_ns : 0);
    self->made_ns[place] = ANSWERED;
    while (self->oldest_id != self->next_id &&
           self->made_ns[slot(self, self->oldest_id)] == ANSWERED) {
        self->oldest_id++;
    }
    return true;
}
