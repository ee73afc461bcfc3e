#include "experiments/scenario/sweep/sweep.h"

#include "experiments/input/key_path.h"
#include "experiments/input/yaml_text.h"
#include "sim_core/base/sorting.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SWEPT_VALUES = 5000000 };

/* What is known of an axis only while it is read. */
typedef struct {
    setting *target;
    const char *part;
    const tree *values;
    /* NULL for a list. */
    const tree *range;
} axis_source;

static void check_sweepable(reader *in, const setting *target, const sweep_axis *axis) {
    for (const setting *s = target; s->parent != NULL; s = s->parent) {
        if (s->key->unsweepable) {
            reader_fail(in, axis->at, axis->path, "cannot differ between the points of a sweep");
        }
    }
    if (target->key->type == KEY_ENTRIES) {
        reader_fail(in, axis->at, axis->path,
                    "every point has the same entries; sweep the keys within one");
    }
}

static void change_value(reader *in, setting *target, setting_change change) {
    for (size_t i = 0; i < target->change_count; i++) {
        if (paths_overlap(target->changes[i].part, change.part)) {
            reader_fail(in, change.axis->at, change.axis->path, "the sweep over %s also sets %s",
                        target->changes[i].axis->path, target->path);
        }
    }
    target->changes = reader_grow(in, target->changes, target->change_count, sizeof change);
    target->changes[target->change_count++] = change;
}

/* The values for a section are mappings, which change the settings that they name. */
static void attach(reader *in, sweep *self, setting *target, setting_change change) {
    if (!key_has_children(target->key)) {
        change_value(in, target, change);
        return;
    }
    uint32_t count = change.axis->count;
    const tree ***inner = reader_alloc(in, target->child_count, sizeof *inner);
    for (uint32_t v = 0; v < count; v++) {
        const tree *map = change.written[v];
        if (map == NULL) {
            continue;
        }
        tree_expect(in, map, TREE_MAP, target->path, "a mapping");
        for (const tree_item *item = map->items; item < map->items + map->count; item++) {
            key_child(in, target->key, item->key, item->key_at, target->path);
            if (target->key->type == KEY_ENTRIES) {
                key_expect_entry(in, target->written, item->key, item->key_at, target->path);
            }
            ptrdiff_t child = setting_child(target, item->key) - target->children;
            if (inner[child] == NULL) {
                self->value_count += count;
                if (self->value_count > MAX_SWEPT_VALUES) {
                    reader_fail(in, item->key_at, change.axis->path,
                                "the keys that a section's sweep sets, times its values, are more "
                                "than %d",
                                MAX_SWEPT_VALUES);
                }
                inner[child] = reader_alloc(in, count, sizeof(const tree *));
            }
            inner[child][v] = item->value;
        }
    }
    for (size_t child = 0; child < target->child_count; child++) {
        if (inner[child] != NULL) {
            attach(in, self, &target->children[child],
                   (setting_change){change.axis, "", inner[child]});
        }
    }
}

static axis_source add_axis(reader *in, setting *root, sweep *self, const tree_item *item) {
    if (self->axis_count == SWEEP_MAX_AXES) {
        reader_fail(in, item->key_at, "sweep", "more than %d keys are swept", SWEEP_MAX_AXES);
    }
    sweep_axis *axis = &self->axes[self->axis_count];
    *axis = (sweep_axis){.path = item->key, .at = item->key_at, .rank = self->axis_count++};
    axis_source source = {.values = item->value};
    in->busy_at = axis->at;
    source.target = setting_find(in, root, axis->path, axis->at, &source.part);
    check_sweepable(in, source.target, axis);
    if (item->value->kind == TREE_MAP) {
        source.values =
            sweep_expand_range(in, item->value, value_dimension(source.target->key, source.part),
                               axis->path, &source.range);
    }
    tree_expect(in, source.values, TREE_LIST, axis->path, "a list of values to sweep over");
    if (source.values->count == 0) {
        reader_fail(in, item->value->at, axis->path, "the list of values to sweep over is empty");
    }
    if (source.values->count > SWEEP_MAX_POINTS / self->point_count) {
        reader_fail(in, axis->at, axis->path, "the sweep has more than %d points",
                    SWEEP_MAX_POINTS);
    }
    axis->count = (uint32_t)source.values->count;
    self->point_count *= axis->count;

    const tree **written = reader_alloc(in, axis->count, sizeof(const tree *));
    for (uint32_t i = 0; i < axis->count; i++) {
        written[i] = source.values->items[i].value;
    }
    attach(in, self, source.target, (setting_change){axis, source.part, written});
    return source;
}

static key_value read_variant(reader *in, const setting *self, size_t variant) {
    const tree *written = self->written;
    size_t stride = self->variant_count;
    for (size_t i = 0; i < self->change_count; i++) {
        const setting_change *change = &self->changes[i];
        stride /= change->axis->count;
        const tree *part = change->written[variant / stride % change->axis->count];
        written = part != NULL ? value_with_part(in, written, change->part, part) : written;
    }
    if (written == NULL) {
        return self->base;
    }
    key_value value = setting_read(in, self, written);
    for (size_t i = 0; i < self->change_count; i++) {
        const sweep_axis *axis = self->changes[i].axis;
        if (tree_at(value.spelling, self->changes[i].part) == NULL) {
            reader_fail(in, axis->at, axis->path, "another sweep replaces this distribution");
        }
    }
    return value;
}

static void read_variants(reader *in, setting *self) {
    for (size_t i = 0; i < self->child_count; i++) {
        read_variants(in, &self->children[i]);
    }
    if (self->change_count == 0 || self->variants != NULL) {
        return;
    }
    in->busy_at = self->changes->axis->at;
    self->variant_count = 1;
    for (size_t i = 0; i < self->change_count; i++) {
        self->variant_count *= self->changes[i].axis->count;
    }
    self->variants = reader_alloc(in, self->variant_count, sizeof *self->variants);
    for (size_t i = 0; i < self->variant_count; i++) {
        self->variants[i] = read_variant(in, self, i);
    }
}

/* The standard spelling of `written`, which is what an axis gives `target` at that point. */
static const tree *spell(reader *in, const setting *target, const char *part, const tree *written,
                         point_view *point) {
    if (!key_has_children(target->key)) {
        return tree_at(setting_own_value(target, point)->spelling, part);
    }
    tree *map = tree_create(in, TREE_MAP, written->at);
    for (const setting *child = target->children; child < target->children + target->child_count;
         child++) {
        const tree *inner = tree_get(written, child->name);
        if (inner != NULL) {
            tree_append(in, map,
                        (tree_item){child->name, inner->at, spell(in, child, "", inner, point)});
        }
    }
    return map;
}

typedef struct {
    uint64_t hash;
    size_t index;
} hashed_value;

static int compare_hashed(const void *left, const void *right) {
    const hashed_value *a = left;
    const hashed_value *b = right;
    return a->hash != b->hash ? SORT_ORDER(a->hash, b->hash) : SORT_ORDER(a->index, b->index);
}

/* Equal points would run on the same random numbers, and pass for twice the evidence. */
static void refuse_repeats(reader *in, const sweep_axis *axis, const tree *spellings) {
    hashed_value *sorted = reader_alloc(in, axis->count, sizeof *sorted);
    for (size_t i = 0; i < axis->count; i++) {
        sorted[i] = (hashed_value){tree_hash(spellings->items[i].value), i};
    }
    qsort(sorted, axis->count, sizeof *sorted, compare_hashed);
    for (size_t i = 1; i < axis->count; i++) {
        const tree *later = spellings->items[sorted[i].index].value;
        if (tree_equal(spellings->items[sorted[i - 1].index].value, later)) {
            reader_fail(in, later->at, axis->path, "the sweep already has the value %s",
                        reader_excerpt(in, axis->labels[sorted[i].index].value));
        }
    }
}

/* Returns the axis as the resolved file has it. */
static const tree *label_axis(reader *in, sweep_axis *axis, const axis_source *source,
                              text_size *size) {
    tree *spellings = tree_create(in, TREE_LIST, axis->at);
    axis->labels = reader_alloc(in, axis->count, sizeof *axis->labels);
    for (uint32_t i = 0; i < axis->count; i++) {
        point_view point = {.index = i * axis->stride};
        const tree *written = source->values->items[i].value;
        tree_add(in, spellings, NULL, spell(in, source->target, source->part, written, &point));
    }
    if (source->range == NULL) {
        yaml_text_add_size(in, (tree_item){axis->path, axis->at, spellings}, size);
    }
    for (uint32_t i = 0; i < axis->count; i++) {
        axis->labels[i] = setting_label(in, axis->path, spellings->items[i].value);
    }
    refuse_repeats(in, axis, spellings);
    return source->range != NULL ? source->range : spellings;
}

static void count_runs(reader *in, setting *replications, sweep *self) {
    read_variants(in, replications);
    for (point_view view = {0}; view.index < self->point_count; view.index++) {
        self->run_count += (uint64_t)setting_value(replications, &view)->as.integer;
    }
    if (self->run_count > SWEEP_MAX_RUNS) {
        reader_fail(in, replications->at, replications->path,
                    "the sweep has %" PRIu64 " runs, and the limit is %d", self->run_count,
                    SWEEP_MAX_RUNS);
    }
}

void sweep_read(reader *in, setting *root, sweep *self) {
    *self = (sweep){.point_count = 1};
    setting *key = setting_at(root, "sweep");
    axis_source sources[SWEEP_MAX_AXES] = {0};
    size_t count = key->written != NULL ? key->written->count : 0;
    for (size_t i = 0; i < count; i++) {
        axis_source source = add_axis(in, root, self, &key->written->items[i]);
        sources[i] = source;
    }
    uint32_t stride = self->point_count;
    for (size_t i = 0; i < count; i++) {
        stride /= self->axes[i].count;
        self->axes[i].stride = stride;
    }
    count_runs(in, setting_at(root, "replications"), self);
    read_variants(in, root);
    tree *spelling = tree_create(in, TREE_MAP, key->at);
    text_size size = {0};
    for (size_t i = 0; i < count; i++) {
        sweep_axis *axis = &self->axes[i];
        tree_append(in, spelling,
                    (tree_item){axis->path, axis->at, label_axis(in, axis, &sources[i], &size)});
    }
    key->base.spelling = spelling;
}

void sweep_steer(const sweep *self, const setting *key, sweep_measure *measure, point_view *point) {
    size_t variant = 0;
    double most = 0;
    for (size_t i = 0; i < key->variant_count; i++) {
        double size = measure(key, &key->variants[i]);
        variant = size > most ? i : variant;
        most = size > most ? size : most;
    }
    for (size_t i = key->change_count; i-- > 0;) {
        const sweep_axis *axis = key->changes[i].axis;
        if ((self->pinned_axes >> axis->rank & 1) == 0) {
            point->index -= sweep_axis_index(axis, point) * axis->stride;
            point->index += (uint32_t)(variant % axis->count) * axis->stride;
        }
        variant /= axis->count;
    }
}

bool sweep_advance(const sweep *self, point_view *point) {
    for (uint32_t rank = self->axis_count; rank-- > 0;) {
        const sweep_axis *axis = &self->axes[rank];
        if (((point->axes_read & ~self->pinned_axes) >> rank & 1) == 0) {
            continue;
        }
        if (sweep_axis_index(axis, point) + 1 < axis->count) {
            point->index += axis->stride;
            return true;
        }
        point->index -= (axis->count - 1) * axis->stride;
    }
    return false;
}

void sweep_visit(reader *in, const sweep *self, sweep_visitor *visit, void *context) {
    point_view point = {.index = self->first_point};
    uint64_t axes_known = 0;
    do {
        axes_known = point.axes_read;
        do {
            visit(in, &point, context);
        } while (sweep_advance(self, &point));
    } while (point.axes_read != axes_known);
}

typedef struct {
    sweep_visitor *check;
    void *context;
} checking;

static void check_point_apart(reader *in, point_view *point, void *context) {
    const checking *c = context;
    reader scratch;
    reader_hold_scratch(in, &scratch);
    c->check(&scratch, point, c->context);
    reader_release(in);
}

void sweep_check(reader *in, const sweep *self, sweep_visitor *check, void *context) {
    sweep_visit(in, self, check_point_apart, &(checking){check, context});
}
