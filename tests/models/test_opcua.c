/* The wire format, against what real stacks sent. */
#include "models/opcua/message.h"
#include "models/opcua/reassembly.h"
#include "models/opcua/uadp.h"
#include "recorded_messages.h"
#include "sim_core/kernel/random.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

enum { CAPACITY_BYTES = 2048 };

typedef struct {
    uint8_t bytes[CAPACITY_BYTES];
    size_t size_bytes;
} message;

static ua_bytes view(const message *self) {
    return (ua_bytes){self->bytes, self->size_bytes};
}

static message from_hex(const char *hex) {
    message self = {.size_bytes = strlen(hex) / 2};
    for (size_t i = 0; i < self.size_bytes; i++) {
        self.bytes[i] = (uint8_t)strtoul((char[]){hex[2 * i], hex[2 * i + 1], 0}, NULL, 16);
    }
    return self;
}

static message encode_request(const ua_request *request) {
    message self;
    self.size_bytes = ua_encode_request(request, self.bytes, sizeof self.bytes);
    assert_int_not_equal(self.size_bytes, 0);
    return self;
}

static message encode_response(const ua_response *response) {
    message self;
    self.size_bytes = ua_encode_response(response, self.bytes, sizeof self.bytes);
    assert_int_not_equal(self.size_bytes, 0);
    return self;
}

/* They may differ in the bytes from `from` up to `to`, where the stacks made other choices. */
static void assert_same_but(const message *ours, const message *theirs, size_t from, size_t to) {
    assert_int_equal(ours->size_bytes, theirs->size_bytes);
    assert_memory_equal(ours->bytes, theirs->bytes, from);
    assert_memory_equal(ours->bytes + to, theirs->bytes + to, ours->size_bytes - to);
}

TEST(recorded_messages_encode_again_byte_for_byte) {
    const struct {
        const char *hex;
        bool is_request;
        ua_service service;
        size_t from, to;
    } cases[] = {
        {node_hello, true, UA_HELLO, 12, 28},                 /* buffer sizes */
        {node_acknowledge, false, UA_HELLO, 12, 28},          /* buffer sizes */
        {node_open_request, true, UA_OPEN_CHANNEL, 101, 105}, /* null, not empty, audit entry */
        {node_open_response, false, UA_OPEN_CHANNEL, 0, 0},
        {node_activate_request, true, UA_ACTIVATE_SESSION, 0, 0},
        {node_activate_response, false, UA_ACTIVATE_SESSION, 56, 88}, /* nonce */
        {node_read_request, true, UA_READ, 0, 0},
        {node_call_request, true, UA_CALL, 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const message theirs = from_hex(cases[i].hex);
        message ours;
        if (cases[i].is_request) {
            ua_request request;
            assert_true(ua_decode_request(view(&theirs), &request));
            assert_int_equal(request.service, cases[i].service);
            ours = encode_request(&request);
        } else {
            ua_response response;
            assert_true(ua_decode_response(view(&theirs), &response));
            assert_int_equal(response.service, cases[i].service);
            ours = encode_response(&response);
        }
        assert_same_but(&ours, &theirs, cases[i].from, cases[i].to);
    }
}

TEST(recorded_requests_decode_to_their_arguments) {
    const char *const calls[] = {node_call_request, open62541_call_request};
    ua_request request;
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        const message call = from_hex(calls[i]);
        assert_true(ua_decode_request(view(&call), &request));
        assert_int_equal(request.header.request_id, 6 + i);
        assert_true(ua_node_id_equal(request.node, UA_NODE(1, 1000)));
        assert_true(ua_node_id_equal(request.method, UA_NODE(1, 1001)));
        assert_int_equal(request.spdu.consumer_id, 0x1234);
        assert_int_equal(request.spdu.monitoring_number, 0x100);
    }
    const message create = from_hex(open62541_create_request);
    assert_true(ua_decode_request(view(&create), &request));
    assert_true(ua_bytes_equal(request.endpoint_url, ua_text("opc.tcp://localhost:4840")));
}

TEST(a_call_response_carries_its_data_as_structures) {
    const message theirs = from_hex(node_call_response);
    ua_response response;
    assert_true(ua_decode_response(view(&theirs), &response));
    assert_int_equal(response.spdu.safety_data[0], 1);
    assert_int_equal(response.spdu.spdu_id[2], 0x33333333);
    assert_int_equal(response.spdu.crc, 0xC0FFEE01);

    /* The recorded server sent bare Booleans where the standard has structures. */
    response.safety_data_encoding = UA_NODE(1, 1003);
    response.spdu.non_safety_data_bytes = 0;
    const message ours = encode_response(&response);
    const message body = from_hex("01000000"               /* one result */
                                  "00000000"               /* good */
                                  "0000000000000000"       /* nothing on the input arguments */
                                  "09000000"               /* nine outputs */
                                  "160101eb03010100000001" /* SafetyData */
                                  "0300071111111107222222220733333333"
                                  "073412000007000100000701eeffc0"
                                  "1601028b13010100000000" /* the placeholder, 5003 */
                                  "00000000");
    assert_memory_equal(ours.bytes + 8, theirs.bytes + 8, 44);
    assert_int_equal(ours.size_bytes, 52 + body.size_bytes);
    assert_memory_equal(ours.bytes + 52, body.bytes, body.size_bytes);
    assert_true(ua_decode_response(view(&ours), &response));
    assert_int_equal(response.spdu.non_safety_data_bytes, 0);
}

TEST(a_read_response_is_the_recorded_one_without_picoseconds) {
    const message theirs = from_hex(node_read_response);
    ua_response response;
    assert_true(ua_decode_response(view(&theirs), &response));
    assert_int_equal(response.value, 42);
    const message ours = encode_response(&response);
    assert_int_equal(ours.size_bytes, theirs.size_bytes - 4);
    assert_memory_equal(ours.bytes + 8, theirs.bytes + 8, 48);
}

TEST(a_bad_status_travels_as_a_service_fault) {
    const message ours =
        encode_response(&(ua_response){.service = UA_READ, .status = UA_BAD_TOO_MANY_OPERATIONS});
    assert_memory_equal(ours.bytes + 24, "\x01\x00\x8d\x01", 4);
    ua_response response;
    assert_true(ua_decode_response(view(&ours), &response));
    assert_int_equal(response.status, 0x80100000);
}

TEST(node_ids_take_their_shortest_form) {
    const struct {
        ua_node_id id;
        const char *hex;
    } cases[] = {
        {UA_NODE(0, 72), "0048"},
        {UA_NODE(5, 1025), "01050104"},
        {UA_NODE(1, 65536), "02010000000100"},
        {UA_NODE(256, 1), "02000101000000"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const message expected = from_hex(cases[i].hex);
        uint8_t bytes[8];
        ua_writer out = {.bytes = bytes, .capacity_bytes = sizeof bytes};
        ua_put_node_id(&out, cases[i].id);
        assert_true(ua_bytes_equal((ua_bytes){bytes, out.size_bytes}, view(&expected)));
        ua_reader in = {.bytes = bytes, .left_bytes = out.size_bytes};
        assert_true(ua_node_id_equal(ua_get_node_id(&in), cases[i].id));
    }
}

TEST(a_uadp_message_is_the_recorded_one) {
    message theirs = from_hex(open62541_uadp);
    uint8_t ours[UADP_HEADER_BYTES + SCL_REQUEST_BYTES];
    uadp_put_header(&(uadp_header){2234, 100, 0x01020304, 1}, ours);
    scl_request_encode(&(scl_request){0x1234, 0x101, 5}, ours + UADP_HEADER_BYTES);
    assert_true(ua_bytes_equal((ua_bytes){ours, sizeof ours}, view(&theirs)));

    uadp_header header;
    ua_bytes fields;
    assert_true(uadp_decode(view(&theirs), &header, &fields));
    assert_int_equal(header.publisher_id, 2234);
    assert_int_equal(header.writer_group_id, 100);
    assert_int_equal(fields.size_bytes, SCL_REQUEST_BYTES);
    assert_false(uadp_decode((ua_bytes){theirs.bytes, UADP_HEADER_BYTES - 1}, &header, &fields));
    theirs.bytes[UADP_HEADER_BYTES - 1] = 0x80;
    assert_false(uadp_decode(view(&theirs), &header, &fields));
}

static bool is_inside(ua_bytes part, const uint8_t *bytes, size_t size_bytes) {
    return part.size_bytes == 0 ||
           (part.bytes >= bytes && part.bytes + part.size_bytes <= bytes + size_bytes);
}

TEST(damaged_messages_never_lead_outside_their_bytes) {
    const char *const all[] = {node_hello,        node_open_request,  open62541_create_request,
                               node_call_request, node_read_response, node_call_response};
    sim_random random;
    sim_random_init(&random, 1, 0, 0);
    for (size_t round = 0; round < 30000; round++) {
        const message whole = from_hex(all[round % COUNT_OF(all)]);
        bool is_cut = round % 5 == 0;
        size_t size_bytes = whole.size_bytes - (is_cut ? 1 + sim_random_bits(&random) % 20 : 0);
        /* On the heap and of its exact size, so that a sanitizer sees a read past the end. */
        uint8_t *bytes = malloc(size_bytes);
        assert_non_null(bytes);
        memcpy(bytes, whole.bytes, size_bytes);
        bytes[8 + sim_random_bits(&random) % (size_bytes - 8)] = (uint8_t)sim_random_bits(&random);
        ua_request request;
        ua_response response;
        bool is_request = ua_decode_request((ua_bytes){bytes, size_bytes}, &request);
        bool is_response = ua_decode_response((ua_bytes){bytes, size_bytes}, &response);
        assert_false(is_cut && (is_request || is_response));
        assert_true(is_inside(request.endpoint_url, bytes, size_bytes));
        assert_true(
            is_inside((ua_bytes){response.spdu.safety_data, response.spdu.safety_data_bytes}, bytes,
                      size_bytes));
        free(bytes);
    }
}

TEST(messages_are_reassembled_however_the_stream_is_cut) {
    const message sent[] = {from_hex(node_hello), from_hex(node_open_request),
                            from_hex(node_call_request)};
    uint8_t joined[CAPACITY_BYTES], held_bytes[CAPACITY_BYTES];
    ua_writer all = {.bytes = joined, .capacity_bytes = sizeof joined};
    for (size_t i = 0; i < COUNT_OF(sent); i++) {
        ua_put_raw(&all, sent[i].bytes, sent[i].size_bytes);
    }
    for (size_t segment_bytes = 1; segment_bytes <= all.size_bytes; segment_bytes++) {
        ua_reassembly held = {.bytes = held_bytes, .capacity_bytes = sizeof held_bytes};
        size_t count = 0;
        for (size_t at = 0; at < all.size_bytes; at += segment_bytes) {
            size_t left_bytes = all.size_bytes - at;
            ua_reader stream = {.bytes = joined + at,
                                .left_bytes =
                                    left_bytes < segment_bytes ? left_bytes : segment_bytes};
            for (ua_bytes next; (next = ua_next_message(&held, &stream)).bytes != NULL;) {
                assert_true(count < COUNT_OF(sent) && ua_bytes_equal(next, view(&sent[count++])));
            }
            assert_false(stream.failed);
        }
        assert_int_equal(count, COUNT_OF(sent));
    }
}

TEST(an_impossible_size_fails_the_stream) {
    const char *const headers[] = {"4d53474607000000", "4d53474641000000"};
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        const message header = from_hex(headers[i]);
        uint8_t held_bytes[0x40];
        ua_reassembly held = {.bytes = held_bytes, .capacity_bytes = sizeof held_bytes};
        ua_reader stream = {.bytes = header.bytes, .left_bytes = header.size_bytes};
        assert_null(ua_next_message(&held, &stream).bytes);
        assert_true(stream.failed);
    }
}

int main(void) {
    return unit_run(NULL, NULL);
}
