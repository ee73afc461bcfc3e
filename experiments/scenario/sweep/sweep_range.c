#include "experiments/scenario/sweep/sweep.h"
#include "sim_core/base/words.h"

#include <string.h>

enum { FROM, TO, STEP, TERM_COUNT };

const tree *sweep_expand_range(reader *in, const tree *range, dimension wanted, const char *path,
                               const tree **spelling) {
    const char *const *names = WORDS("from", "to", "step");
    if (wanted == DIMENSION_NONE) {
        reader_fail(in, range->at, path, "is not a number, so its values go in a list: [A, B]");
    }
    tree_expect_keys(in, range, names, path, "a list of values, or {from: A, to: B, step: C}");
    quantity terms[TERM_COUNT];
    tree *standard = tree_create(in, TREE_MAP, range->at);
    for (size_t i = 0; i < TERM_COUNT; i++) {
        tree_item item = *tree_find(range, names[i]);
        terms[i] = quantity_read(in, item.value, wanted, path, NULL);
        item.value = quantity_tree(in, terms[i], item.value->at);
        if (i != FROM && strcmp(item.value->unit, standard->items[FROM].value->unit) != 0) {
            reader_fail(in, item.value->at, path, "from, to and step must be of one kind");
        }
        tree_append(in, standard, item);
    }
    *spelling = standard;

    /* Whole multiples of one last digit, so no rounding adds up. */
    int64_t span = 0;
    if (!quantity_align(terms, TERM_COUNT) ||
        __builtin_sub_overflow(terms[TO].amount.digits, terms[FROM].amount.digits, &span)) {
        reader_fail(in, range->at, path, "from, to and step have too many digits between them");
    }
    int64_t step = terms[STEP].amount.digits;
    if (step <= 0) {
        reader_fail(in, standard->items[STEP].value->at, path, "step must be above zero");
    }
    if (span < 0) {
        reader_fail(in, standard->items[TO].value->at, path, "\"to\" must not be below \"from\"");
    }
    if (span / step >= SWEEP_MAX_POINTS) {
        reader_fail(in, range->at, path, "the sweep has more than %d points", SWEEP_MAX_POINTS);
    }
    tree *values = tree_create(in, TREE_LIST, range->at);
    for (int64_t i = 0; i <= span / step; i++) {
        quantity value = terms[FROM];
        value.amount.digits += i * step;
        tree_append(in, values, (tree_item){.value = quantity_tree(in, value, range->at)});
    }
    return values;
}
