#include "experiments/capture/writers.h"

#include "experiments/capture/connections.h"
#include "experiments/capture/uadp.h"
#include "sim_core/base/hash.h"

#include <stdlib.h>
#include <string.h>

enum {
    BUCKETS = 1 << 12,
    MOST_CANDIDATES = 2 * CAPTURE_MOST_WRITERS,
    CONVINCING_STEPS = 2,
    COMPARED_BYTES = 128
};

/* It has no padding. */
typedef struct {
    capture_endpoint source, destination;
    char publisher[UADP_PUBLISHER_BYTES];
    uint32_t publisher_hash;
    int32_t group_id, message_number, writer_id;
} writer_key;

typedef struct candidate {
    struct candidate *next_in_bucket;
    writer_key key;
    capture_writer figures;
    uint64_t regular_steps, last_content;
    /* The number that is due, and the one that would show that the publisher has restarted. */
    int32_t expected, expected_after_restart;
} candidate;

struct writer_table {
    const capture_options *options;
    capture *result;
    candidate *buckets[BUCKETS];
    /* In the order of their first messages. */
    candidate *all[MOST_CANDIDATES];
    size_t count;
};

writer_table *writers_create(const capture_options *options, capture *result) {
    writer_table *self = heap_alloc(1, sizeof *self);
    self->options = options;
    self->result = result;
    return self;
}

static bool is_on_uadp_port(const capture_endpoint *destination) {
    return destination->port == OPC_UA_PORT || destination->kind == ADDRESS_ETHERNET;
}

static candidate **bucket_of(writer_table *self, const writer_key *key) {
    return &self->buckets[sim_hash_bytes(SIM_HASH_START, key, sizeof *key) % BUCKETS];
}

static void link_candidate(writer_table *self, candidate *writer) {
    candidate **bucket = bucket_of(self, &writer->key);
    writer->next_in_bucket = *bucket;
    *bucket = self->all[self->count++] = writer;
}

/* Drops the candidates that may be other UDP traffic which happens to parse as UADP. */
static void drop_lookalikes(writer_table *self) {
    size_t count = self->count;
    self->count = 0;
    memset(self->buckets, 0, sizeof self->buckets);
    for (size_t i = 0; i < count; i++) {
        candidate *writer = self->all[i];
        if (is_on_uadp_port(&writer->key.destination) ||
            writer->regular_steps >= CONVINCING_STEPS) {
            link_candidate(self, writer);
        } else {
            distribution_clear(&writer->figures.intervals);
            timeline_clear(&writer->figures.history);
            free(writer);
        }
    }
    if (self->count > CAPTURE_MOST_WRITERS) {
        capture_fail(self->result, "it has more than %d UADP writers; filter it first",
                     CAPTURE_MOST_WRITERS);
    }
}

/* NULL if there are too many writers, for which the reading has failed. */
static candidate *find_or_add(writer_table *self, const writer_key *key) {
    for (candidate *known = *bucket_of(self, key); known != NULL; known = known->next_in_bucket) {
        if (memcmp(&known->key, key, sizeof *key) == 0) {
            return known;
        }
    }
    if (self->count == MOST_CANDIDATES) {
        drop_lookalikes(self);
    }
    if (self->count == MOST_CANDIDATES) {
        return NULL;
    }
    candidate *writer = heap_alloc(1, sizeof *writer);
    *writer = (candidate){.key = *key,
                          .figures = {.source = key->source, .destination = key->destination},
                          .expected = UADP_ABSENT,
                          .expected_after_restart = UADP_ABSENT};
    link_candidate(self, writer);
    return writer;
}

/* How many messages were passed over, or -1 if this one is stale. */
static int32_t follow_sequence(candidate *writer, const uadp_data_set *data_set, bool is_copy) {
    if (data_set->sequence_number == UADP_ABSENT) {
        writer->regular_steps += writer->figures.messages > 0;
        return 0;
    }
    writer->figures.is_numbered = true;
    int32_t following = (uint16_t)(data_set->sequence_number + !data_set->is_keep_alive);
    uint16_t step = (uint16_t)(data_set->sequence_number - writer->expected);
    bool has_restarted =
        step > INT16_MAX && data_set->sequence_number == writer->expected_after_restart;
    if (writer->expected == UADP_ABSENT || has_restarted || (step == UINT16_MAX && !is_copy)) {
        writer->figures.restarts += has_restarted;
        step = 0;
    } else if (step > INT16_MAX) {
        writer->expected_after_restart = is_copy ? writer->expected_after_restart : following;
        return -1;
    } else {
        writer->regular_steps += step == 0;
    }
    writer->expected = following;
    writer->expected_after_restart = UADP_ABSENT;
    return step;
}

static void count_message(const writer_table *self, candidate *writer,
                          const uadp_data_set *data_set, int64_t time_ns, uint64_t content) {
    capture_writer *figures = &writer->figures;
    uint64_t restarts = figures->restarts;
    int32_t missing = follow_sequence(writer, data_set, content == writer->last_content);
    writer->last_content = content;
    bool is_first = figures->messages++ == 0;
    if (missing < 0) {
        figures->stale++;
        return;
    }
    figures->gaps += missing > 0;
    figures->missing += (uint64_t)missing;
    int64_t interval_ns = time_ns - figures->last_ns;
    figures->last_ns = time_ns;
    if (is_first || interval_ns < 0) {
        return;
    }
    timeline_slot event = {interval_ns, interval_ns, .has_times = true,
                           .has_loss = missing > 0 || figures->restarts > restarts};
    distribution_add(&figures->intervals, interval_ns);
    if (self->options->keeps_timelines) {
        timeline_add(&figures->history, time_ns, event);
    }
}

void writers_add(writer_table *self, const capture_packet *datagram) {
    uadp_message message;
    if (!uadp_read(datagram->payload, &message)) {
        self->result->unread_datagrams += is_on_uadp_port(&datagram->destination);
        return;
    }
    if (!is_on_uadp_port(&datagram->destination) &&
        (*message.publisher == '\0' ||
         (message.group_id == UADP_ABSENT && message.data_sets[0].writer_id == UADP_ABSENT))) {
        return;
    }
    writer_key key = {datagram->source, datagram->destination,
                      .publisher_hash = message.publisher_hash, .group_id = message.group_id};
    /* A publisher that restarts sends from another port. */
    key.source.port = 0;
    memcpy(key.publisher, message.publisher, sizeof key.publisher);
    uint64_t content = sim_hash_bytes(SIM_HASH_START, datagram->payload.bytes,
                                      bytes_least(datagram->payload.left_bytes, COMPARED_BYTES));
    for (const uadp_data_set *set = message.data_sets; set < message.data_sets + message.count;
         set++) {
        key.writer_id = set->writer_id;
        key.message_number = set->writer_id == UADP_ABSENT ? message.message_number : UADP_ABSENT;
        candidate *writer = find_or_add(self, &key);
        if (writer != NULL) {
            count_message(self, writer, set, datagram->time_ns, content);
        }
    }
}

static void name_writer(base_arena *arena, const writer_key *key, capture_writer *writer) {
    const struct {
        const char *word;
        int32_t number, least;
    } parts[] = {{"group", key->group_id, 0},
                 {"message", key->message_number, 2},
                 {"writer", key->writer_id, 0}};
    writer->name =
        text_format(arena, "publisher %s", *key->publisher != '\0' ? key->publisher : "without id");
    for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++) {
        if (parts[i].number >= parts[i].least) {
            writer->name =
                text_format(arena, "%s, %s %d", writer->name, parts[i].word, parts[i].number);
        }
    }
}

void writers_finish(writer_table *self) {
    drop_lookalikes(self);
    capture *result = self->result;
    result->writers = arena_alloc(&result->arena, self->count, sizeof *result->writers);
    for (size_t i = 0; i < self->count; i++) {
        candidate *writer = self->all[i];
        name_writer(&result->arena, &writer->key, &writer->figures);
        distribution_settle(&writer->figures.intervals, DISTRIBUTION_MOST_VALUES);
        result->writers[result->writer_count++] = writer->figures;
        free(writer);
    }
    free(self);
}
