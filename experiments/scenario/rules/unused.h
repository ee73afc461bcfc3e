/* Keys that have no effect. One that is used at only some points of the sweep is fine. One that is
 * used at none is refused or draws a warning, so that nobody trusts a setting which never acted. */
#pragma once

#include "experiments/scenario/cells/cells.h"

/* Whether the key has an effect at that point. */
typedef bool use_test(reader *in, const setting *key, point_view *point);

typedef enum {
    UNUSED_REFUSE,
    /* Unless it has its default value. */
    UNUSED_WARN,
    /* The same, for a test that needs the cells written out and the names looked up. */
    UNUSED_WARN_IN_LAYOUT,
    /* One of the section's checks speaks of it, so OTHER_KIND_KEYS is to pass it over. */
    UNUSED_LEAVE_TO_CHECK,
} unused_answer;

/* A list of them ends with one that has no section. */
typedef struct {
    /* Entries, or a section. A `path` that leads to a section stands for each key within. */
    const char *section, *path;
    use_test *is_used;
    unused_answer answer;
    /* Follows "has no effect". */
    const char *why;
} unused_rule;

/* Whether the entry's mapper or kind lists the key. */
use_test kind_takes_key;

/* At the start of a `why`, it stands for the kinds that do, as in "unless mapper is pubsub". */
#define UNLESS_KIND "*"

/* Follows a rule's section. It refuses each key that only other kinds list, unless that, or a key
 * within it, has a rule of its own. */
#define OTHER_KIND_KEYS NULL, kind_takes_key, UNUSED_REFUSE, UNLESS_KIND

/* The value of another key in the same section. */
const key_value *key_beside(const setting *key, const char *name, point_view *point);

/* Applies the rules that need no layout, and sets `is_unused`. `before_overrides` is the scenario
 * without --set, which may pick one point of a sweep although that leaves the keys of the others
 * unused. It is NULL for a scenario that is itself such a point. */
void unused_keys_check(reader *in, const unused_rule *rules, setting *root, const sweep *points,
                       const tree *before_overrides);

/* Applies the other rules. */
void unused_keys_check_layout(reader *in, const unused_rule *rules, const layout *plant);
