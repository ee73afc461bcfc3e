/* The merged scenario laid over the key table: one setting for each key of each entry, written or
 * not. A setting holds every value that the sweep gives it, read and checked once, so that making
 * a point only picks among them. */
#pragma once

#include "experiments/scenario/values/value.h"

/* One swept path. */
typedef struct {
    const char *path;
    position at;
    /* Its place in the sweep. */
    uint32_t rank;
    /* Its values, and the points from one of them to the next. */
    uint32_t count, stride;
    /* One for each value. */
    results_parameter *labels;
} sweep_axis;

/* What an axis does to a setting. */
typedef struct {
    const sweep_axis *axis;
    const char *part;
    /* One for each of the axis's values; NULL where it leaves the setting alone. */
    const tree **written;
} setting_change;

typedef struct setting setting;
struct setting {
    const scenario_key *key;
    const char *name, *path;
    /* Of its key or, if that is not written, of the nearest one around it. */
    position at;
    /* As written, or else the default; NULL if there is neither. */
    const tree *written;
    /* No point has a use for it, so the resolved file leaves it out. */
    bool is_unused;
    /* For an entry: the copy of a cell that it belongs to, counted from 1; or 0. */
    uint32_t copy_number;
    const setting *cell;
    /* For an entry: the settings that name it at some point. */
    const setting **referrers;
    size_t referrer_count;
    setting *parent, *children;
    size_t child_count;

    /* What `written` says. Its spelling is NULL if that is. */
    key_value base;
    setting_change *changes;
    size_t change_count;
    /* If it is swept: a value for each combination of its axes, the last changing fastest. */
    key_value *variants;
    size_t variant_count;
};

/* A point of the sweep, which notes the axes that what was read through it depends on. */
typedef struct {
    uint32_t index;
    uint64_t axes_read;
} point_view;

/* Which of its values the axis has at that point. */
uint32_t sweep_axis_index(const sweep_axis *axis, const point_view *point);

setting *settings_create(reader *in, const tree *root);

/* Fails if a required key is neither written nor swept. */
void settings_check_complete(reader *in, const setting *root);

/* `path` leads from `section` to a row of the key table. */
setting *setting_at(const setting *section, const char *path);

/* The key of that name, which must be there; or the entry, or NULL. */
setting *setting_child(const setting *parent, const char *name);

uint32_t settings_copy_count(point_view *point, const setting *cell);

/* Goes through a section at the top of the file, and then that of each cell which is not written
 * out. Starts with only `shared` set. */
typedef struct {
    setting *shared;
    /* NULL at the top. */
    const setting *cell;
    setting *section;
    size_t copies;
} entry_walk;

bool settings_next_owner(entry_walk *walk, point_view *point);

/* setting_at(), but the empty path leads to the root itself. */
setting *setting_section(setting *root, const char *path);

/* What a rule for `section` applies to: each of its entries if it has them, and else itself. */
size_t setting_scope_count(const setting *section);
setting *setting_scope(setting *section, size_t index);

/* NULL if `entries` has none whose name is the first `name_bytes` of `name`. */
setting *setting_entry_named(const setting *entries, const char *name, size_t name_bytes);

/* Follows a user's path, which may go on inside a value: `*part` is that rest, or "". */
setting *setting_find(reader *in, setting *root, const char *path, position at, const char **part);

key_value setting_read(reader *in, const setting *self, const tree *written);

/* Its value at a point; without one, the value that it would have with no sweep.
 * The first does not follow a word that names another key, and the second does. */
const key_value *setting_own_value(const setting *self, point_view *point);
const key_value *setting_value(const setting *self, point_view *point);

/* The values that the points give it: its variants, or else its one value. */
size_t setting_value_count(const setting *self);
const key_value *setting_values(const setting *self);

/* The setting that its value names there, or else itself. */
const setting *setting_followed(const setting *self, point_view *point);

/* setting_value() of setting_at(). */
const key_value *setting_get(const setting *section, const char *path, point_view *point);

/* Whether the scenario writes or sweeps it, rather than leaving it to its default. */
bool setting_is_stated(const setting *self);

/* The entry that it lies in. */
const setting *setting_entry(const setting *self);

/* setting_at() from the top of the scenario that it belongs to. */
setting *setting_top(const setting *self, const char *path);

/* Names a value for the results. A mapping that has a text, such as a file's name, goes by that. */
results_parameter setting_label(reader *in, const char *path, const tree *spelling);

/* Everything that has a value, in the table's order: at a point, or else as with no sweep. */
const tree *settings_spelling(reader *in, const setting *root, point_view *point);
