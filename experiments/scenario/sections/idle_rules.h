/* When each key has a use. */
#ifndef EXPERIMENTS_SCENARIO_SECTIONS_IDLE_RULES_H
#define EXPERIMENTS_SCENARIO_SECTIONS_IDLE_RULES_H

#include "experiments/scenario/schema/settings.h"

typedef bool use_test(reader *in, const setting *key, point_view *point);

typedef enum {
    IDLE_REFUSE,
    IDLE_WARN_UNLESS_DEFAULT,
    /* The same, for a test that needs the cells written out and the names looked up. */
    IDLE_WARN_IN_LAYOUT,
    /* One of the section's checks speaks of it, so OTHER_KIND_KEYS is to pass it over. */
    IDLE_LEAVE_TO_CHECK,
} idle_answer;

typedef struct {
    /* Entries, or a section. A `path` that leads to a section stands for each key within. */
    const char *section, *path;
    use_test *is_used;
    idle_answer answer;
    /* Follows "has no effect". */
    const char *why;
} idle_rule;

/* Whether the entry's mapper or kind lists the key. */
use_test kind_takes_key;

/* At the start of a `why`, it stands for the kinds that do, as in "unless mapper is pubsub". */
#define UNLESS_KIND "*"

/* Follows a rule's section. It refuses each key that only other kinds list, unless that has a rule
 * of its own. */
#define OTHER_KIND_KEYS NULL, kind_takes_key, IDLE_REFUSE, UNLESS_KIND

/* The last has no section. */
extern const idle_rule idle_rules[];

#endif
