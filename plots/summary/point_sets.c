#include "plots/summary/point_sets.h"

#include "plots/summary/keys.h"
#include "sim_core/base/sorting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LINES = 6, MOST_VALUES = 12 };

typedef struct {
    base_arena *arena;
    const plots_point *points;
    const bool *is_member;
    text_list lines;
    size_t described_count;
} description;

/* Neighbouring points that agree in the first keys. The last key changes fastest. */
typedef struct {
    size_t first, count;
} block;

static const char *value_at(const description *self, size_t point, size_t key) {
    return self->points[point].parameters[key].value;
}

/* The part of `whole` from `first` on in which `key` keeps its value. It is empty at the end. */
static block block_at(const description *self, block whole, size_t first, size_t key) {
    size_t end = first;
    while (end < whole.first + whole.count &&
           strcmp(value_at(self, end, key), value_at(self, first, key)) == 0) {
        end++;
    }
    return (block){first, end - first};
}

static bool have_same_members(const description *self, block a, block b) {
    return a.count == b.count &&
           memcmp(&self->is_member[a.first], &self->is_member[b.first], a.count) == 0;
}

/* In quotation marks if it could be read as several values, or as none. */
static const char *spelling_at(const description *self, size_t point, size_t key) {
    const char *value = value_at(self, point, key);
    bool is_number = !isnan(self->points[point].parameters[key].number);
    return is_number || (*value != '\0' && strpbrk(value, " ,") == NULL)
               ? value
               : plots_quoted_name(self->arena, value);
}

static const char *either(base_arena *arena, const text_list *values) {
    const char *text = values->items[0];
    for (size_t i = 1; i < values->count; i++) {
        text = text_join(arena, text, i + 1 < values->count ? ", " : " or ", values->items[i]);
    }
    return text;
}

/* The parts from `part` on that have its members, if the key rises all through `whole`. Then no
 * other part's value lies between theirs. */
static block stretch_from(const description *self, block whole, block part, size_t key) {
    for (size_t i = whole.first + part.count; i < whole.first + whole.count; i += part.count) {
        if (!(self->points[i - 1].parameters[key].number <
              self->points[i].parameters[key].number)) {
            return part;
        }
    }
    block stretch = part;
    while (
        have_same_members(self, part, block_at(self, whole, stretch.first + stretch.count, key))) {
        stretch.count += part.count;
    }
    return stretch;
}

/* Values of `key` share a line if the further keys have the same members under each. */
static void describe(description *self, block whole, size_t key, const char *text,
                     size_t combinations) {
    if (key == self->points->parameter_count) {
        text_list_add(self->arena, &self->lines, text);
        self->described_count += combinations;
        return;
    }
    bool *is_done = arena_alloc(self->arena, whole.count, sizeof *is_done);
    for (block part = block_at(self, whole, whole.first, key);
         part.count > 0 && self->lines.count < MOST_LINES;
         part = block_at(self, whole, part.first + part.count, key)) {
        if (is_done[part.first - whole.first] ||
            memchr(&self->is_member[part.first], true, part.count) == NULL) {
            continue;
        }
        text_list values = {0};
        block stretch = stretch_from(self, whole, part, key);
        size_t value_count = stretch.count / part.count;
        bool is_range = value_count > MOST_VALUES;
        if (is_range) {
            memset(&is_done[part.first - whole.first], true, stretch.count);
            text_list_add(self->arena, &values,
                          text_format(self->arena, "at its %zu values from %s to %s", value_count,
                                      value_at(self, part.first, key),
                                      value_at(self, part.first + stretch.count - 1, key)));
        }
        for (block other = part; !is_range && other.count > 0 && values.count < MOST_VALUES;
             other = block_at(self, whole, other.first + other.count, key)) {
            if (!is_done[other.first - whole.first] && have_same_members(self, part, other)) {
                is_done[other.first - whole.first] = true;
                text_list_add(self->arena, &values, spelling_at(self, other.first, key));
            }
        }
        const char *setting =
            text_format(self->arena, "%s %s", plots_key_heading(self->points, key),
                        either(self->arena, &values));
        describe(self, part, key + 1, text_join(self->arena, text, ", with ", setting),
                 combinations * (is_range ? value_count : values.count));
    }
}

/* False if different values go by one name, as two columns of one file do. */
static bool names_tell_points_apart(const description *self, size_t point_count) {
    const char **names = arena_alloc(self->arena, point_count, sizeof *names);
    size_t combinations = 1;
    for (size_t key = 0; key < self->points->parameter_count; key++) {
        for (size_t i = 0; i < point_count; i++) {
            names[i] = value_at(self, i, key);
        }
        qsort(names, point_count, sizeof *names, sort_by_text);
        size_t distinct = 1;
        for (size_t i = 1; i < point_count; i++) {
            distinct += strcmp(names[i - 1], names[i]) != 0;
        }
        combinations *= distinct;
    }
    return combinations == point_count;
}

static void list_by_number(description *self, size_t point_count) {
    for (size_t i = 0; i < point_count && self->lines.count < MOST_LINES; i++) {
        if (self->is_member[i]) {
            text_list_add(self->arena, &self->lines,
                          text_format(self->arena, "%s (point %zu, counted from 0)",
                                      plots_point_label(self->arena, &self->points[i]), i));
            self->described_count++;
        }
    }
}

text_list plots_describe_points(base_arena *arena, const plots_summary *summary,
                                const bool *is_member) {
    description self = {.arena = arena, .points = summary->points, .is_member = is_member};
    size_t point_count = summary->study.point_count;
    if (names_tell_points_apart(&self, point_count)) {
        describe(&self, (block){0, point_count}, 0, "", 1);
    } else {
        list_by_number(&self, point_count);
    }
    size_t count = 0;
    for (size_t i = 0; i < point_count; i++) {
        count += is_member[i];
    }
    if (self.described_count < count) {
        text_list_add(arena, &self.lines,
                      text_format(arena, "and %zu more", count - self.described_count));
    }
    return self.lines;
}
