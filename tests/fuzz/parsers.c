#include "parsers.h"

#include "experiments/capture/summary.h"
#include "experiments/capture/uadp.h"
#include "experiments/csv/times.h"
#include "experiments/nodeset/nodeset.h"
#include "experiments/scenario/load/scenario.h"
#include "models/opcua/message.h"
#include "models/opcua/reassembly.h"
#include "models/opcua/uadp.h"
#include "models/recorded_messages.h"
#include "scl/consumer.h"
#include "sim_core/base/words.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

static char *text_of(const uint8_t *bytes, size_t size_bytes) {
    return memcpy(heap_alloc(size_bytes + 1, 1), bytes, size_bytes);
}

static scenario *must_load(const char *yaml) {
    base_error error;
    scenario *loaded = scenario_load_text(yaml, "written", NULL, 0, &error);
    if (loaded == NULL) {
        fprintf(stderr, "%s\n%s\n", yaml, error.text);
        abort();
    }
    return loaded;
}

/* What is stored with the results loads again as the same study. */
static bool parse_scenario(const uint8_t *bytes, size_t size_bytes) {
    char *text = text_of(bytes, size_bytes);
    base_error error;
    scenario *loaded = scenario_load_text(text, "fuzzed", NULL, 0, &error);
    bool is_valid = loaded != NULL;
    if (is_valid) {
        scenario *again = must_load(scenario_resolved_yaml(loaded));
        assert(strcmp(scenario_resolved_yaml(again), scenario_resolved_yaml(loaded)) == 0);
        assert(scenario_run_count(again) == scenario_run_count(loaded));
        scenario_point *point = scenario_point_create(loaded, scenario_point_count(loaded) - 1);
        base_arena arena = {0};
        assert(scenario_point_network(&arena, point) != NULL);
        arena_clear(&arena);
        scenario_point_free(point);
        scenario_free(again);
    }
    scenario_free(loaded);
    free(text);
    return is_valid;
}

typedef struct {
    char *text;
    size_t size_bytes;
    csv_times times;
} input;

static bool try_step(reader_step *step, const uint8_t *bytes, size_t size_bytes) {
    base_error error;
    reader in = {.error = &error};
    input self = {.text = text_of(bytes, size_bytes), .size_bytes = size_bytes};
    bool is_valid = reader_try(&in, step, &self);
    assert(is_valid || strncmp(error.text, "fuzzed", strlen("fuzzed")) == 0);
    distribution_clear(&self.times.times);
    reader_clear(&in);
    free(self.text);
    return is_valid;
}

static void read_csv(reader *in, void *context) {
    input *self = context;
    static const csv_request requests[] = {
        {"fuzzed", NULL, 0, 0}, {"fuzzed", "2", 1000000, 0}, {"fuzzed", "rtt_ms", 0, ','}};
    csv_read_times(in, self->text, self->size_bytes, &requests[self->size_bytes % 3], &self->times);
}

static bool parse_csv(const uint8_t *bytes, size_t size_bytes) {
    return try_step(read_csv, bytes, size_bytes);
}

/* An import validates. Form feeds part the files. */
static void read_nodeset(reader *in, void *context) {
    const input *self = context;
    nodeset_file files[4];
    size_t count = 0;
    const char *end = self->text + self->size_bytes;
    for (const char *at = self->text; at != NULL && count < sizeof files / sizeof files[0];) {
        const char *feed = memchr(at, '\f', (size_t)(end - at));
        files[count++] = (nodeset_file){"fuzzed", at, (size_t)((feed != NULL ? feed : end) - at)};
        at = feed != NULL ? feed + 1 : NULL;
    }
    scenario_free(must_load(nodeset_import(in, files, count).scenario_yaml));
}

static bool parse_nodeset(const uint8_t *bytes, size_t size_bytes) {
    return try_step(read_nodeset, bytes, size_bytes);
}

static bool check_call(void *context, const capture_call *call) {
    assert(call->round_trip_ns >= 0 || call->round_trip_ns == CAPTURE_UNANSWERED);
    ++*(uint64_t *)context;
    return true;
}

/* The list of calls and the summary count the same. */
static bool parse_capture(const uint8_t *bytes, size_t size_bytes) {
    uint64_t listed = 0;
    capture result;
    base_error error;
    /* A stream that only reads leaves its buffer alone. */
    union {
        const void *given;
        void *taken;
    } buffer = {bytes};
    FILE *in = fmemopen(buffer.taken, size_bytes, "rb");
    assert(in != NULL);
    bool is_valid = capture_read(
        in, &(capture_options){check_call, &listed, .keeps_timelines = true}, &result, &error);
    for (size_t i = 0; is_valid && i < result.connection_count; i++) {
        listed -= result.connections[i].counts.calls;
    }
    assert(!is_valid || listed == 0);
    char summary[4096];
    FILE *out = fmemopen(summary, sizeof summary, "w");
    assert(out != NULL);
    if (is_valid) {
        capture_print_summary(&result, NULL, 0, out);
    }
    fclose(out);
    capture_clear(&result);
    return is_valid;
}

/* The stream comes in two parts. Each message is copied, so that a read past its end is seen. */
static bool parse_opcua(const uint8_t *bytes, size_t size_bytes) {
    uint8_t held_bytes[1024];
    ua_reassembly held = {.bytes = held_bytes, .capacity_bytes = sizeof held_bytes};
    ua_bytes parts[] = {{bytes, size_bytes / 2},
                        {bytes + size_bytes / 2, size_bytes - size_bytes / 2}};
    bool is_valid = false;
    for (size_t i = 0; i < 2; i++) {
        ua_reader stream = {parts[i].bytes, parts[i].size_bytes, false};
        for (ua_bytes message; (message = ua_next_message(&held, &stream)).bytes != NULL;) {
            uint8_t *copy = heap_alloc(message.size_bytes, 1);
            message.bytes = memcpy(copy, message.bytes, message.size_bytes);
            ua_request request;
            ua_response response;
            is_valid |= ua_decode_request(message, &request);
            if (ua_decode_response(message, &response)) {
                /* This reads all the data that it points to. */
                is_valid |= response.service != UA_CALL || scl_response_crc(&response.spdu) != 0;
            }
            free(copy);
        }
        if (stream.failed) {
            break;
        }
    }
    return is_valid;
}

/* The subscriber's decoder, and the one for captures. */
static bool parse_uadp(const uint8_t *bytes, size_t size_bytes) {
    uadp_header header;
    ua_bytes fields;
    bool is_fixed = uadp_decode((ua_bytes){bytes, size_bytes}, &header, &fields);
    assert(!is_fixed || fields.bytes + fields.size_bytes == bytes + size_bytes);
    uadp_message message;
    bool is_valid = uadp_read((byte_cursor){bytes, size_bytes, false}, &message);
    assert(!is_valid || message.count <= UADP_MOST_DATA_SETS);
    return is_valid && is_fixed;
}

/* The consumer of OPC 10000-15, 7.2.3.3, with one Boolean. The first byte is the size that the data
 * is taken to have. Only a response that is right in every field gives process values. */
static bool parse_spdu(const uint8_t *bytes, size_t size_bytes) {
    scl_response response;
    if (size_bytes == 0 || !scl_response_decode(bytes + 1, size_bytes - 1, bytes[0], &response)) {
        return false;
    }
    uint8_t *again = malloc(size_bytes);
    assert(again != NULL && scl_response_encode(&response, again, size_bytes) == size_bytes - 1);
    assert(memcmp(again, bytes + 1, size_bytes - 1) == 0);
    free(again);

    const scl_guid base_id = {
        0x72962B91, 0xFA75, 0x4AE6, {0x8D, 0x28, 0xB4, 0x04, 0xDC, 0x7D, 0xAF, 0x63}};
    const scl_consumer_parameters parameters = {
        {base_id, 0xE0EA6B40, 0xDE7329FD, 3}, 0x1234, 1000, 6, false, 1, 4};
    uint8_t *storage = malloc(scl_consumer_storage_bytes(&parameters));
    scl_consumer consumer;
    assert(storage != NULL && scl_consumer_init(&consumer, &parameters, UINT32_MAX, storage));
    /* A fuzzer would never find a CRC, so every other length gets the right one. */
    response.crc = size_bytes % 2 == 0 ? scl_response_crc(&response) : response.crc;
    scl_consumer_step(&consumer, &(scl_consumer_inputs){.enable = true}, NULL, 0);
    scl_consumer_step(&consumer, &(scl_consumer_inputs){.enable = true}, &response, 1);
    bool is_right = response.crc == scl_response_crc(&response) && bytes[0] == 1 &&
                    response.spdu_id[0] == 0xAC3CB67F && response.spdu_id[1] == 0x9495D388 &&
                    response.spdu_id[2] == 0x87F13E11 && response.consumer_id == 0x1234 &&
                    response.monitoring_number == 0x100 &&
                    (response.flags & SCL_RESPONSE_ACTIVATE_FSV) == 0;
    assert(consumer.out.fsv_activated == !is_right);
    free(storage);
    return is_right;
}

/* run.sh adds the shipped studies, and the unit tests' NodeSets and captures. */
const fuzz_parser fuzz_parsers[] = {
    {"scenario", parse_scenario,
     WORDS("duration: T#2S\nnodes: {a: &x {scan: 5 ms}, b: *x}\nconnections:\n"
           "  c: {provider: a, consumer: [b], timeout: 0.1s}\n"
           "sweep: {network.loss: {from: 0, to: 0.2, step: 0.1}}\n"),
     false},
    {"csv", parse_csv,
     WORDS("Title\n\nn;rtt_ms\r\n1;\"1,5\"\r\n2;2,25e1\r\n", "\xEF\xBB\xBFn\trtt_ms\n1\t3\n2\t4\n",
           "Rows;2\nn;rtt_ms\n1;T#1S5MS\n2;1.234,5\n"),
     false},
    {"capture", parse_capture, WORDS("d4c3b2a1020004000000000000000000ffff000001000000"), true},
    {"nodeset", parse_nodeset, (const char *const[]){NULL}, false},
    {"opcua", parse_opcua,
     WORDS(node_hello, node_acknowledge, node_open_request, node_open_response,
           node_activate_request, node_activate_response, node_read_request, node_read_response,
           node_call_request, open62541_create_request, open62541_call_request),
     true},
    {"uadp", parse_uadp, WORDS(open62541_uadp), true},
    {"spdu", parse_spdu, WORDS("0101007fb63cac88d39594113ef18734120000000100001fb3c9a6"), true},
    {.name = NULL},
};

uint8_t *fuzz_seed(const fuzz_parser *parser, size_t index, size_t *size_bytes) {
    const char *seed = parser->seeds[index];
    uint8_t *bytes = (uint8_t *)text_of((const uint8_t *)seed, strlen(seed));
    *size_bytes = strlen(seed) / (parser->seeds_are_hexadecimal ? 2 : 1);
    for (size_t i = 0; parser->seeds_are_hexadecimal && i < *size_bytes; i++) {
        bytes[i] = (uint8_t)strtoul((char[]){seed[2 * i], seed[2 * i + 1], '\0'}, NULL, 16);
    }
    return bytes;
}
