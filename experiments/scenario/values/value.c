#include "experiments/scenario/values/value.h"

#include "experiments/input/guid.h"
#include "experiments/input/hints.h"
#include "experiments/input/key_path.h"
#include "experiments/input/memo.h"
#include "experiments/scenario/values/readers.h"
#include "sim_core/base/sorting.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TEXT_BYTES = 20000 };

static _Noreturn void refuse(const value_request *r, const tree *written, const char *cause) {
    reader_fail(r->in, written->at, r->path, "%s %s", reader_quote(r->in, written->text), cause);
}

/* Prose may break its lines and change its direction, but cannot steer a terminal either. */
static bool has_control_character(const char *text, bool is_prose) {
    for (; *text != '\0'; text++) {
        size_t size_bytes = text_control_bytes(text);
        bool is_layout =
            *text == '\n' || *text == '\t' || size_bytes == 3 || words_start_with(text, "\xC2\x85");
        if (size_bytes != 0 && !(is_prose && is_layout)) {
            return true;
        }
    }
    return false;
}

bool value_is_valid_text(const char *text) {
    return strlen(text) <= MAX_TEXT_BYTES && !has_control_character(text, true);
}

static key_value read_text(const value_request *r, const tree *written) {
    if (written->kind != TREE_EMPTY || r->key->fallback == NULL) {
        tree_expect(r->in, written, TREE_SCALAR, r->path, "text");
    }
    if (strlen(written->text) > MAX_TEXT_BYTES) {
        refuse(r, written, reader_format(r->in, "is longer than %d bytes", MAX_TEXT_BYTES));
    }
    if (has_control_character(written->text, true)) {
        refuse(r, written, "has a control character");
    }
    return (key_value){.spelling = tree_scalar(r->in, written->text, written->at)};
}

void value_check_name(reader *in, const tree *written, const char *forbidden, const char *path) {
    tree_expect(in, written, TREE_SCALAR, path, "a name");
    const char *name = written->text;
    size_t length = strlen(name);
    const char *bad = strpbrk(name, forbidden);
    const char *cause = NULL;
    if (length == 0 || length > KEYS_MAX_NAME_BYTES) {
        cause = reader_format(in, "must have 1 to %d bytes", KEYS_MAX_NAME_BYTES);
    } else if (bad != NULL) {
        cause = reader_format(in, "cannot contain \"%c\"", *bad);
    } else if (has_control_character(name, false) || strcmp(name, "<<") == 0) {
        cause = "cannot contain control characters, or be YAML's merge key";
    } else if (name[0] == '.' || name[0] == ' ' || name[length - 1] == ' ') {
        cause = "cannot start with a dot, or start or end with a space";
    }
    if (cause != NULL) {
        reader_fail(in, written->at, path, "the name %s %s", reader_quote(in, name), cause);
    }
}

static key_value read_folder_name(const value_request *r, const tree *written) {
    value_check_name(r->in, written, "/\\", r->path);
    return (key_value){.spelling = written};
}

static key_value read_boolean(const value_request *r, const tree *written) {
    tree_expect(r->in, written, TREE_SCALAR, r->path, "true or false");
    int index = words_find(WORDS("false", "true", "no", "yes", "off", "on"), written->text);
    if (index < 0) {
        refuse(r, written, "is neither true nor false");
    }
    return (key_value){tree_scalar(r->in, index % 2 != 0 ? "true" : "false", written->at),
                       .as.integer = index % 2};
}

static key_value read_choice(const value_request *r, const tree *written) {
    const char *const *choices = r->key->choices;
    if (written->kind != TREE_SCALAR) {
        tree_expect(r->in, written, TREE_SCALAR, r->path, words_list(r->in, choices));
    }
    const char *word = written->text;
    for (size_t i = 0; i < sizeof r->key->synonyms / sizeof r->key->synonyms[0]; i++) {
        const char *const *synonym = r->key->synonyms[i];
        word = synonym[0] != NULL && words_match(word, synonym[0]) ? synonym[1] : word;
    }
    int index = words_find(choices, word);
    if (index < 0) {
        reader_fail(r->in, written->at, r->path, "unknown choice %s%s",
                    reader_quote(r->in, written->text), words_hint(r->in, written->text, choices));
    }
    return (key_value){tree_scalar(r->in, choices[index], written->at), .as.integer = index};
}

static quantity read_quantity(const value_request *r, const tree *written) {
    return quantity_read(r->in, written, value_dimension(r->key, ""), r->path, r->key->word);
}

static double number_of(const value_request *r, const char *text) {
    quantity number;
    bool is_read = quantity_parse(text, value_dimension(r->key, ""), &number);
    assert(is_read);
    return quantity_number(number);
}

static _Noreturn void refuse_range(const value_request *r, const tree *written) {
    const char *word = r->key->word;
    refuse(r, written,
           reader_format(r->in, "is out of range: use %s to %s%s%s", r->key->low, r->key->high,
                         word != NULL ? ", or " : "", word != NULL ? word : ""));
}

static key_value read_real(const value_request *r, const tree *written) {
    const tree *spelling = quantity_tree(r->in, read_quantity(r, written), written->at);
    double number = spelling->number;
    bool is_in_range = number >= number_of(r, r->key->low) && number <= number_of(r, r->key->high);
    if (!is_in_range && !(r->key->or_zero && number == 0)) {
        refuse_range(r, written);
    }
    return (key_value){spelling, .as.real = number};
}

static key_value read_hourly_rate(const value_request *r, const tree *written) {
    key_value value = read_real(r, written);
    value.as.real = quantity_per_hour(read_quantity(r, written));
    return value;
}

bool value_is_bit_rate(const key_value *value) {
    return strcmp(value->spelling->unit, "bit/s") == 0;
}

static key_value read_load_rate(const value_request *r, const tree *written) {
    static const scenario_key ranges[] = {{"", KEY_FREQUENCY, "0.1/y", "1000kHz", .or_zero = true},
                                          {"", KEY_BIT_RATE, "1bps", "1000Gbps", .or_zero = true}};
    key_value value = {.spelling = quantity_tree(r->in, read_quantity(r, written), written->at)};
    return read_real(&(value_request){r->in, &ranges[value_is_bit_rate(&value)], r->path}, written);
}

static key_value read_integer(const value_request *r, const tree *written) {
    key_value value = read_real(r, written);
    bool is_time = value_dimension(r->key, "") == DIMENSION_TIME;
    double number = value.as.real;
    if (!quantity_integer(read_quantity(r, written), &value.as.integer)) {
        if (number >= (double)INT64_MAX) {
            refuse_range(r, written);
        }
        refuse(r, written, is_time ? "is not a whole number of ns" : "is not a whole number");
    }
    /* A double cannot tell the longest time from one that is a little longer. */
    if (is_time && value.as.integer > SIM_LONGEST_NS) {
        refuse_range(r, written);
    }
    return value;
}

static int compare_times(const void *left, const void *right) {
    const key_value *a = left;
    const key_value *b = right;
    int order = SORT_ORDER(a->as.integer, b->as.integer);
    return order != 0 ? order : strcmp(a->spelling->text, b->spelling->text);
}

/* Spelled in rising order, and a single time without brackets, so that equal lists look equal. */
static key_value read_times(const value_request *r, const tree *written) {
    size_t count = tree_length(written);
    if (count == 0) {
        reader_fail(r->in, written->at, r->path, "the list has no time");
    }
    key_value *times = reader_alloc(r->in, count, sizeof *times);
    for (size_t i = 0; i < count; i++) {
        times[i] = read_integer(r, tree_element(written, i));
    }
    qsort(times, count, sizeof *times, compare_times);
    int64_t *times_ns = reader_alloc(r->in, count, sizeof *times_ns);
    tree *list = tree_create(r->in, TREE_LIST, written->at);
    for (size_t i = 0; i < count; i++) {
        times_ns[i] = times[i].as.integer;
        tree_append(r->in, list, (tree_item){.value = times[i].spelling});
    }
    return (key_value){count == 1 ? times->spelling : list, .as.times = {times_ns, count}};
}

static key_value read_whole_microseconds(const value_request *r, const tree *written) {
    key_value value = read_integer(r, written);
    if (value.as.integer % SIM_US != 0) {
        refuse(r, written, "is not a whole number of us");
    }
    return value;
}

static key_value read_minutes_choice(const value_request *r, const tree *written) {
    double seconds = quantity_number(read_quantity(r, written));
    for (const char *const *choice = r->key->choices; *choice != NULL; choice++) {
        if (number_of(r, *choice) == seconds) {
            quantity chosen = read_quantity(r, tree_scalar(r->in, *choice, written->at));
            return (key_value){quantity_tree(r->in, chosen, written->at),
                               .as.integer = llround(seconds / 60)};
        }
    }
    refuse(r, written, reader_format(r->in, "is not %s", words_list(r->in, r->key->choices)));
}

/* Tools show IDs in hexadecimal, so 12E4 is hardly meant as 120000. */
static void check_base(const value_request *r, const tree *written) {
    const char *text = written->text;
    bool is_bare_hex = text[strspn(text, "0123456789abcdefABCDEF")] == '\0' &&
                       text[strspn(text, "0123456789")] != '\0';
    if (is_bare_hex || decimal_has_doubtful_base(text)) {
        refuse(r, written, "looks hexadecimal; begin it with 0x, or write a plain decimal number");
    }
}

static key_value read_id(const value_request *r, const tree *written) {
    check_base(r, written);
    key_value value = read_integer(r, written);
    tree *spelling = tree_create(r->in, TREE_SCALAR, written->at);
    *spelling = *value.spelling;
    spelling->text = reader_format(r->in, "0x%08" PRIX64, (uint64_t)value.as.integer);
    value.spelling = spelling;
    return value;
}

static key_value read_guid(const value_request *r, const tree *written) {
    const char *wanted = "a GUID such as 12345678-9ABC-DEF0-1234-56789ABCDEF0, or a 32-bit number";
    /* Windows puts braces around a GUID, which makes it a mapping in YAML. */
    if (written->kind == TREE_MAP && written->count == 1 &&
        written->items[0].value->kind == TREE_EMPTY) {
        written = tree_scalar(r->in, written->items[0].key, written->at);
    }
    tree_expect(r->in, written, TREE_SCALAR, r->path, wanted);
    scl_guid id;
    if (!guid_parse(written->text, &id)) {
        refuse(r, written, reader_format(r->in, "is not %s", wanted));
    }
    check_base(r, written);
    if (memcmp(&id, &(scl_guid){0}, sizeof id) == 0) {
        refuse(r, written, "is zero, with which a consumer does not start");
    }
    return (key_value){tree_scalar(r->in, guid_text(r->in, id), written->at), .as.guid = id};
}

/* The array is shared, as each of 100,000 points may have 1500 such fields. */
static const scl_type *byte_fields(reader *in, size_t count) {
    const char *name = reader_format(in, "%zu bytes", count);
    const scl_type *const *known = memo_recall(in, name);
    if (known == NULL) {
        scl_type *fields = reader_alloc(in, count, sizeof *fields);
        for (size_t i = 0; i < count; i++) {
            fields[i] = SCL_BYTE;
        }
        known = memo_keep(in, name, &fields, sizeof fields);
    }
    return *known;
}

static key_value read_data(const value_request *r, const tree *written) {
    if (written->kind != TREE_LIST) {
        if (words_find(r->key->choices, written->text) >= 0) {
            refuse(r, written, reader_format(r->in, "needs brackets: [%s]", written->text));
        }
        key_value size = read_integer(r, written);
        size_t count = (size_t)size.as.integer;
        return (key_value){size.spelling, .as.structure = {.fields = byte_fields(r->in, count),
                                                           .field_count = count}};
    }
    scl_type *fields = reader_alloc(r->in, written->count, sizeof *fields);
    tree *names = tree_create_list(r->in, written->count, written->at);
    for (size_t i = 0; i < written->count; i++) {
        key_value name = read_choice(r, written->items[i].value);
        fields[i] = (scl_type)(SCL_BOOLEAN + name.as.integer);
        names->items[i].value = name.spelling;
    }
    scl_structure structure = {.fields = fields, .field_count = written->count};
    if (scl_structure_bytes(&structure) == 0) {
        reader_fail(r->in, written->at, r->path, "the fields must take %s to %s bytes", r->key->low,
                    r->key->high);
    }
    return (key_value){names, .as.structure = structure};
}

static const struct {
    const char *name;
    value_reader *read;
    dimension dimension;
    /* The value is `as.integer`, whatever the width of its field. */
    bool is_integer;
} types[] = {
    [KEY_PATH_MAP] = {.name = "mapping of key paths"},
    [KEY_PATH_LIST] = {.name = "list of key paths"},
    [KEY_FIGURE] = {.name = "time for a round trip, else 0 to 1"},
    [KEY_TEXT] = {"text", .read = read_text},
    [KEY_FOLDER_NAME] = {"text", .read = read_folder_name},
    [KEY_BOOLEAN] = {"`true` or `false`", read_boolean, DIMENSION_NONE, true},
    [KEY_CHOICE] = {"", read_choice, DIMENSION_NONE, true},
    [KEY_COUNT] = {"whole number", read_integer, DIMENSION_PLAIN, true},
    [KEY_BYTES] = {"bytes", read_integer, DIMENSION_BYTES, true},
    [KEY_NUMBER] = {"number", read_real, DIMENSION_PLAIN, false},
    [KEY_TIME] = {"time", read_integer, DIMENSION_TIME, true},
    [KEY_TIMES] = {"time, or list of times", read_times, DIMENSION_TIME, false},
    [KEY_WHOLE_MICROSECONDS] = {"time in whole us", read_whole_microseconds, DIMENSION_TIME, true},
    [KEY_MINUTES_CHOICE] = {"", read_minutes_choice, DIMENSION_TIME, true},
    [KEY_FREQUENCY] = {"rate", read_real, DIMENSION_FREQUENCY, false},
    [KEY_HOURLY_RATE] = {"rate", read_hourly_rate, DIMENSION_FREQUENCY, false},
    [KEY_BIT_RATE] = {"bit rate", read_real, DIMENSION_BIT_RATE, false},
    [KEY_LOAD_RATE] = {"rate up to 1000kHz, or bit rate up to 1000Gbps", read_load_rate,
                       DIMENSION_ANY_RATE, false},
    [KEY_LENGTH] = {"length", read_real, DIMENSION_LENGTH, false},
    [KEY_DRIFT] = {"drift", read_real, DIMENSION_DRIFT, false},
    [KEY_RANDOM_TIME] = {"random time", value_read_random_time, DIMENSION_TIME, false},
    [KEY_ROUND_TRIPS] = {"capture, CSV file or random time", value_read_round_trips, DIMENSION_TIME,
                         false},
    [KEY_OPERATOR] = {"`{ack_after: RANDOM TIME}`", .read = value_read_operator},
    [KEY_DATA] = {"bytes, as a number or a list of types", read_data, DIMENSION_BYTES, false},
    [KEY_ID] = {"whole number", read_id, DIMENSION_PLAIN, true},
    [KEY_GUID] = {"GUID, or a number to make one from; not zero", .read = read_guid},
    [KEY_GATE_LIST] = {"list of `{lasts: TIME, open: [CLASS, ...]}`", .read = value_read_gates},
    [KEY_NODE] = {"node", value_read_name, DIMENSION_NONE, true},
    [KEY_NODES] = {"node, or list of nodes", .read = value_read_names},
    [KEY_CONNECTION] = {"connection", .read = value_read_name},
    [KEY_CONNECTIONS] = {"connection, or list of connections", .read = value_read_names},
    [KEY_VISITS] = {"list of `{partner: NAME, at: TIME, lasts: TIME}`", .read = value_read_visits},
    [KEY_HOPS] = {"list of connections", .read = value_read_hops},
    [KEY_LINK_ENDS] = {"list of two nodes or switches", .read = value_read_link},
    [KEY_LINK] = {"list of two nodes or switches, or the name of a link or node",
                  .read = value_read_link},
    [KEY_ENTRY] = {NULL, value_read_name, DIMENSION_NONE, true},
};

bool value_is_given(const key_value *value) {
    return value->spelling != NULL;
}

bool value_equal(const scenario_key *key, const key_value *a, const key_value *b) {
    if (key->type != KEY_DATA) {
        return tree_equal(a->spelling, b->spelling);
    }
    size_t count = a->as.structure.field_count;
    return count == b->as.structure.field_count &&
           memcmp(a->as.structure.fields, b->as.structure.fields, count * sizeof(scl_type)) == 0;
}

key_value value_read(const value_request *request, const tree *written) {
    const scenario_key *key = request->key;
    if (key->word != NULL && written->kind == TREE_SCALAR &&
        words_match(written->text, key->word)) {
        /* Static, so that all of the union is zero. */
        static const key_value zero;
        key_value value = zero;
        value.spelling = tree_scalar(request->in, key->word, written->at);
        value.is_word = true;
        return value;
    }
    value_reader *read = types[key->type].read;
    return read != NULL ? read(request, written) : (key_value){.spelling = written};
}

key_value value_read_into(reader *in, const scenario_key *key, tree_item item, const char *path,
                          tree *parent) {
    key_value value = value_read(&(value_request){in, key, path}, item.value);
    item.value = value.spelling;
    tree_append(in, parent, item);
    return value;
}

void value_store(const scenario_key *key, const key_value *value, void *owner) {
    const void *bytes = &value->as;
    uint8_t byte = (uint8_t)value->as.integer;
    uint16_t half = (uint16_t)value->as.integer;
    uint32_t word = (uint32_t)value->as.integer;
    if (types[key->type].is_integer && key->field_bytes < sizeof value->as.integer) {
        bytes = key->field_bytes == sizeof byte   ? (const void *)&byte
                : key->field_bytes == sizeof half ? (const void *)&half
                                                  : (const void *)&word;
    }
    assert(key->field_bytes <= sizeof value->as);
    memcpy((char *)owner + key->field_offset, bytes, key->field_bytes);
}

const char *value_type_name(const scenario_key *key) {
    return key->type == KEY_ENTRY ? key->noun : types[key->type].name;
}

dimension value_dimension(const scenario_key *key, const char *part) {
    return *part == '\0' ? types[key->type].dimension : random_time_dimension(path_last(part));
}
