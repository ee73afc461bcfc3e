/* The scenario's keys, each described once. Reading, --set, sweeps, the resolved file and the
 * reference in docs/scenario.md all come from this table.
 *
 * To add a key, add its row to a file of schema/ with the FIELD that takes its value. */
#pragma once

#include "experiments/input/tree.h"
#include "experiments/scenario/point/point.h"

enum { KEYS_MAX_ENTRIES = 25000, KEYS_MAX_CLIENTS = 25000, KEYS_MAX_NAME_BYTES = 100 };

typedef enum {
    /* Mappings, which merge: of the keys in this table, of the user's names, and of key paths. */
    KEY_SECTION,
    KEY_ENTRIES,
    KEY_PATH_MAP,

    /* Read by the module that uses them. A list of paths adds to the one that it inherits. */
    KEY_PATH_LIST,
    KEY_FIGURE,

    /* Read by value_read(). */
    KEY_TEXT,
    KEY_FOLDER_NAME,
    KEY_BOOLEAN,
    KEY_CHOICE,
    KEY_COUNT,
    KEY_BYTES,
    KEY_NUMBER,
    KEY_TIME,
    KEY_TIMES,
    KEY_WHOLE_MICROSECONDS,
    KEY_MINUTES_CHOICE,
    KEY_FREQUENCY,
    KEY_HOURLY_RATE,
    KEY_BIT_RATE,
    KEY_LOAD_RATE,
    KEY_DRIFT,
    KEY_LENGTH,
    KEY_RANDOM_TIME,
    KEY_ROUND_TRIPS,
    KEY_OPERATOR,
    KEY_DATA,
    KEY_ID,
    KEY_GUID,
    KEY_GATE_LIST,

    /* Names of entries, which cells/references.c looks up. */
    KEY_NODE,
    KEY_NODES,
    KEY_CONNECTION,
    KEY_CONNECTIONS,
    KEY_HOPS,
    KEY_LINK_ENDS,
    KEY_LINK,
    /* Of the section that the row's `entries` says. */
    KEY_ENTRY,
    KEY_VISITS,
} key_type;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): rows give path, type and range first */
typedef struct scenario_key {
    /* "*" stands for the user's name of an entry. A row follows the row of its section. */
    const char *path;
    key_type type;
    /* The range, both ends included, as a user would write them. */
    const char *low, *high;
    /* In YAML. A key without a default is required, unless it is optional. */
    const char *fallback;
    /* A word that may stand for the value, which is then all zero... */
    const char *word;
    /* ...or else that of the key of this name in the same entry. */
    bool word_names_key;
    /* Zero is allowed, though below `low`. */
    bool or_zero;
    bool optional;
    /* It is a target of a safety function, which must have at least one. */
    bool is_requirement;
    /* Left out, it has the value that the network as a whole has. */
    bool inherits;
    /* It and the keys within it are the same at every point. */
    bool unsweepable;
    /* In a cell, it is left unset where it names what a copy lacks. Other references take their
     * entry with them. */
    bool may_lapse;
    /* For KEY_ENTRY: the section, such as {"saws"}, and what one of its entries is called. */
    const char *entries[2], *noun;
    /* In the order of the field's enum. */
    const char *const *choices;
    /* Each is another spelling of a choice, and then that choice. */
    const char *synonyms[2][2];
    /* Its value is a rate or a period of events, which count against the limit of a run. They are
     * multiplied by the number, or the length of the list, that the key `events_times` has. */
    bool makes_events;
    const char *events_times;
    /* Where the value goes: in the config of its entry, or else in the scenario_point. */
    size_t field_offset, field_bytes;
    /* The field stays zero unless the entry's mapper or kind takes this key. For a load, it is in
     * the `settings` of that kind. */
    bool is_kind_field;
    const char *help;
    /* For a cell's entries: the row at the top of the file that they add to, and share keys with.
     */
    const struct scenario_key *adds_to;
    /* In a row without a path: where the table goes on. */
    const struct scenario_key *continued;
    /* The same by way of a list, for the tables of applications. */
    const struct scenario_key *const *continued_via;
} scenario_key;

#define FIELD(owner, member)                                                                       \
    .field_offset = offsetof(owner, member), .field_bytes = sizeof(((owner *)NULL)->member)

#define KIND_FIELD(owner, member) FIELD(owner, member), .is_kind_field = true

/* The first row is the whole file. */
extern const scenario_key scenario_keys[];

/* NULL after the last. */
const scenario_key *key_next(const scenario_key *row);

/* The rows directly within `section`: the first after NULL, and NULL after the last. */
const scenario_key *key_next_child(const scenario_key *section, const scenario_key *previous);

/* The same for the kinds of entry that a cell may have, which are the rows with `adds_to`. */
const scenario_key *key_next_in_cells(const scenario_key *previous);

/* The row for `name` in the section or entries at `path`. Fails if it is unknown. */
const scenario_key *key_child(reader *in, const scenario_key *section, const char *name,
                              position at, const char *path);

/* Whether it holds other rows. */
bool key_has_children(const scenario_key *key);

/* NULL if it has none. */
const tree *key_default(reader *in, const scenario_key *key, position at);

/* Fails unless `entries`, which may be NULL, has one of that name. */
const tree_item *key_expect_entry(reader *in, const tree *entries, const char *name, position at,
                                  const char *path);

/* The same for a user's path, where the entries at `path` of `root` are meant. A path to a cell's
 * copy is answered with that of its template. */
void key_expect_path_entry(reader *in, const tree *root, const char *name, position at,
                           const char *path);
