#include "experiments/scenario/sweep/fitted.h"

typedef struct fitted_mark {
    const setting *target;
    const char *part;
    const tree *spelling;
    results_parameter label;
} fitted_mark;

typedef struct {
    const setting *target;
    const tree *written, *spelling;
} earlier_value;

static void read_earlier(reader *in, void *context) {
    earlier_value *earlier = context;
    earlier->spelling = setting_read(in, earlier->target, earlier->written).spelling;
}

static bool is_overridden(reader *in, const setting *target, const char *part,
                          const tree *before_overrides) {
    const tree *written = tree_at(before_overrides, target->path);
    earlier_value earlier = {target, written ? written : key_default(in, target->key, target->at),
                             NULL};
    /* What --set replaced need not have been valid. */
    return earlier.written == NULL || !reader_try(in, read_earlier, &earlier) ||
           !tree_equal(tree_at(earlier.spelling, part), tree_at(target->base.spelling, part));
}

static fitted_mark read_mark(reader *in, setting *root, const tree *path,
                             const tree *before_overrides) {
    tree_expect(in, path, TREE_SCALAR, "fitted", "the path of a key");
    fitted_mark mark = {0};
    mark.target = setting_find(in, root, path->text, path->at, &mark.part);
    if (key_has_children(mark.target->key) || mark.target->key->unsweepable) {
        reader_fail(in, path->at, "fitted", "%s is not a single setting of the model",
                    reader_quote(in, path->text));
    }
    if (is_overridden(in, mark.target, mark.part, before_overrides) ||
        is_overridden(in, setting_followed(mark.target, NULL), mark.part, before_overrides)) {
        return mark;
    }
    const tree *whole = setting_value(mark.target, NULL)->spelling;
    mark.spelling = tree_at(whole, mark.part);
    if (whole != NULL && mark.spelling == NULL) {
        reader_fail(in, path->at, "fitted", "%s has no %s", mark.target->path, mark.part);
    }
    return mark;
}

fitted_marks fitted_read(reader *in, setting *root, const tree *before_overrides) {
    setting *key = setting_at(root, "fitted");
    size_t count = key->written != NULL ? key->written->count : 0;
    fitted_marks self = {0};
    tree *seen = tree_create(in, TREE_MAP, key->at);
    tree *spelling = tree_create(in, TREE_LIST, key->at);
    for (size_t i = 0; i < count; i++) {
        const tree *path = key->written->items[i].value;
        if (tree_find(seen, path->text) != NULL) {
            continue;
        }
        tree_add(in, seen, path->text, path);
        fitted_mark mark = read_mark(in, root, path, before_overrides);
        if (mark.spelling != NULL) {
            mark.label = setting_label(in, path->text, mark.spelling);
            self.marks = reader_grow(in, self.marks, self.count, sizeof mark);
            self.marks[self.count++] = mark;
            tree_append(in, spelling, (tree_item){.value = path});
        }
    }
    key->base.spelling = spelling;
    return self;
}

void fitted_describe(reader *in, const fitted_marks *self, point_view *point,
                     results_point *description) {
    results_parameter *labels = reader_alloc(in, self->count, sizeof *labels);
    for (size_t i = 0; i < self->count; i++) {
        const fitted_mark *mark = &self->marks[i];
        const tree *here = tree_at(setting_value(mark->target, point)->spelling, mark->part);
        if (tree_equal(here, mark->spelling)) {
            labels[description->fitted_count++] = mark->label;
        }
    }
    description->fitted = labels;
}
