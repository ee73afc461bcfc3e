/* An empirical distribution: a list of times, a file of them, or what a file becomes in the
 * resolved scenario. */
#include "experiments/input/memo.h"
#include "experiments/input/yaml_text.h"
#include "experiments/scenario/values/readers.h"
#include "experiments/scenario/values/sample_file.h"
#include "sim_core/base/sorting.h"
#include "sim_core/base/words.h"

#include <inttypes.h>
#include <stdlib.h>

static const scenario_key time_key = {.type = KEY_TIME, .low = "0s", .high = "50y"};
static const scenario_key count_key = {.type = KEY_COUNT, .low = "1", .high = "1000000000000"};
static const scenario_key text_key = {.type = KEY_TEXT};

/* With room for one more. */
static distribution_value *read_times(reader *in, const tree *written, const char *path,
                                      tree *spelling) {
    tree_expect(in, written, TREE_LIST, path, "a list of times, or a file");
    if (written->count == 0) {
        reader_fail(in, written->at, path, "expected at least one sample");
    }
    distribution_value *values = reader_alloc(in, written->count + 1, sizeof *values);
    for (size_t i = 0; i < written->count; i++) {
        int64_t time_ns =
            value_read_into(in, &time_key, written->items[i], path, spelling).as.integer;
        values[i] = (distribution_value){time_ns, 1};
    }
    return values;
}

static void store(reader *in, distribution_value *values, size_t count, bool is_counted,
                  sim_delay *delay) {
    qsort(values, count, sizeof *values, sort_by_int64);
    int64_t *samples_ns = reader_alloc(in, count, sizeof *samples_ns);
    uint64_t *totals = is_counted ? reader_alloc(in, count, sizeof *totals) : NULL;
    for (size_t i = 0; i < count; i++) {
        samples_ns[i] = values[i].time_ns;
        if (is_counted) {
            totals[i] = values[i].count + (i > 0 ? totals[i - 1] : 0);
        }
    }
    *delay = (sim_delay){SIM_EMPIRICAL, .empirical = {samples_ns, count, totals}};
}

static const tree *read_counts(reader *in, const tree *written, const char *path,
                               distribution_value *values, size_t count) {
    if (written->kind != TREE_LIST || written->count != count) {
        reader_fail(in, written->at, path, "expected one count for each of the %zu samples", count);
    }
    tree *counts = tree_create(in, TREE_LIST, written->at);
    for (size_t i = 0; i < count; i++) {
        values[i].count =
            (uint64_t)value_read_into(in, &count_key, written->items[i], path, counts).as.integer;
    }
    return counts;
}

static const tree *read_counted(reader *in, const tree *written, const char *path, bool round_trips,
                                sim_delay *delay) {
    tree_expect_known_keys(
        in, written, WORDS("source", "samples", "counts", round_trips ? "unanswered" : NULL), path);
    tree *map = tree_create(in, TREE_MAP, written->at);
    const tree_item *source = tree_find(written, "source");
    if (source != NULL) {
        map->text = value_read_into(in, &text_key, *source, path, map).spelling->text;
    }
    tree *samples = tree_create(in, TREE_LIST, written->at);
    distribution_value *values = read_times(in, tree_get(written, "samples"), path, samples);
    size_t count = samples->count;
    tree_add(in, map, "samples", samples);
    const tree *counts = tree_get(written, "counts");
    if (counts != NULL) {
        tree_add(in, map, "counts", read_counts(in, counts, path, values, count));
    }
    const tree_item *unanswered = tree_find(written, "unanswered");
    if (unanswered != NULL) {
        int64_t calls = value_read_into(in, &count_key, *unanswered, path, map).as.integer;
        values[count++] = (distribution_value){SIM_LONGEST_NS, (uint64_t)calls};
    }
    store(in, values, count, true, delay);
    return map;
}

static const tree *spell_count(reader *in, uint64_t count, position at) {
    const tree *written = tree_scalar(in, reader_format(in, "%" PRIu64, count), at);
    return value_read(&(value_request){in, &count_key, ""}, written).spelling;
}

static void spell_values(reader *in, const file_samples *read, tree *map) {
    quantity time;
    quantity_parse("1ms", DIMENSION_TIME, &time);
    tree *samples = tree_create_list(in, read->count, map->at);
    for (size_t i = 0; i < read->count; i++) {
        time.amount = (decimal){read->values[i].time_ns, -6};
        samples->items[i].value = quantity_tree(in, time, map->at);
    }
    tree_add(in, map, "samples", samples);
    if (!read->has_repeats) {
        return;
    }
    tree *counts = tree_create_list(in, read->count, map->at);
    for (size_t i = 0; i < read->count; i++) {
        bool is_repeated = i != 0 && read->values[i].count == read->values[i - 1].count;
        counts->items[i].value = is_repeated ? counts->items[i - 1].value
                                             : spell_count(in, read->values[i].count, map->at);
    }
    tree_add(in, map, "counts", counts);
}

/* A file that is named several times is read and counted once. */
enum { MAX_FILE_VALUES = 1000000 };

/* Gives the value that read_counted() would give for the resolved scenario. */
static key_value read_file(reader *in, const sample_request *request) {
    position at = request->name->at;
    file_samples read = sample_file_read(in, request);
    tree *map = tree_create(in, TREE_MAP, at);
    tree_item source = {"source", at, request->name};
    map->text = value_read_into(in, &text_key, source, request->path, map).spelling->text;
    spell_values(in, &read, map);
    if (read.unanswered > 0) {
        tree_add(in, map, "unanswered", spell_count(in, read.unanswered, at));
        read.values[read.count++] = (distribution_value){SIM_LONGEST_NS, read.unanswered};
    }
    yaml_text_add_size(in, (tree_item){request->path, at, map}, &in->sample_size);
    if (in->sample_size.values > MAX_FILE_VALUES) {
        reader_fail(in, at, request->path, "the files of samples give more than %d values in all",
                    MAX_FILE_VALUES);
    }
    key_value value = {.spelling = map};
    store(in, read.values, read.count, true, &value.as.delay);
    return value;
}

static const tree *read_file_once(reader *in, sample_request request, sim_delay *delay) {
    const key_value *known = memo_recall(in, request.identity);
    if (known == NULL) {
        key_value value = read_file(in, &request);
        known = memo_keep(in, request.identity, &value, sizeof value);
    }
    *delay = known->as.delay;
    /* An error is to name this place, not the first. */
    tree *spelling = tree_copy(in, known->spelling);
    spelling->at = request.name->at;
    spelling->text = known->spelling->text;
    for (size_t i = 0; i < spelling->count; i++) {
        spelling->items[i].key_at = spelling->at;
    }
    return spelling;
}

const tree *samples_read(reader *in, const tree *written, const char *path, bool round_trips,
                         sim_delay *delay) {
    if (tree_find(written, "samples") != NULL) {
        return read_counted(in, written, path, round_trips, delay);
    }
    if (written->kind == TREE_SCALAR || written->kind == TREE_MAP) {
        return read_file_once(in, sample_file_request(in, written, path, round_trips), delay);
    }
    tree *samples = tree_create(in, TREE_LIST, written->at);
    store(in, read_times(in, written, path, samples), written->count, false, delay);
    return samples;
}
