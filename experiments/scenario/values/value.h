/* What is written for one key, checked against its row and typed. */
#pragma once

#include "experiments/input/quantity.h"
#include "experiments/scenario/values/keys.h"
#include "sim_core/base/time.h"

typedef struct {
    /* The value in its standard spelling, for labels, comparisons and the resolved file. */
    const tree *spelling;
    /* It is the row's `word`. */
    bool is_word;
    union {
        /* Also a time in ns, a Boolean, or the index of a choice or a node. */
        int64_t integer;
        double real;
        time_list times;
        sim_delay delay;
        operator_config operator_ack;
        scl_structure structure;
        scl_guid guid;
        /* One for each item of the spelling if that is a list, and else one. */
        const uint32_t *nodes;
        /* These have one for each item of the spelling. */
        const sim_gate_entry *gates;
        const visit_config *visits;
    } as;
} key_value;

typedef struct {
    reader *in;
    const scenario_key *key;
    const char *path;
} value_request;

typedef key_value value_reader(const value_request *request, const tree *written);

/* Whether it was written or has a default, which an optional key lacks. */
bool value_is_given(const key_value *value);

value_reader value_read;

/* Of two given values of that key. */
bool value_equal(const scenario_key *key, const key_value *a, const key_value *b);

/* Whether a KEY_LOAD_RATE is in bit/s rather than Hz. */
bool value_is_bit_rate(const key_value *value);

/* Copies it to the key's field in `owner`, if the key has one. */
void value_store(const scenario_key *key, const key_value *value, void *owner);

/* What a name in a key stands for. */
typedef struct {
    /* Such as "node". */
    const char *noun;
    /* The paths of the entries that it may name. Ends with NULL. */
    const char *sections[4];
} name_kind;

name_kind value_name_kind(const scenario_key *key);

/* In the order of sim_traffic_class. */
extern const char *const value_traffic_classes[];

/* Such as "time", for the reference. */
const char *value_type_name(const scenario_key *key);

/* Whether a KEY_TEXT would accept it. */
bool value_is_valid_text(const char *text);

/* Fails unless `written` is text that can name an entry or a folder. */
void value_check_name(reader *in, const tree *written, const char *forbidden, const char *path);

/* A part is a path inside a value, such as "normal.mean" or "ack_after"; "" is all of it. */

dimension value_dimension(const scenario_key *key, const char *part);

/* Fails unless the key's values can have that part. */
void value_check_part(reader *in, const scenario_key *key, const char *part, position at,
                      const char *path);

/* `whole`, which may be NULL, with one part replaced. A new distribution replaces the old one. */
const tree *value_with_part(reader *in, const tree *whole, const char *part, const tree *written);
