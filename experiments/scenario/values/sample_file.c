#include "experiments/scenario/values/sample_file.h"

#include "experiments/capture/capture.h"
#include "experiments/csv/number.h"
#include "experiments/csv/times.h"
#include "experiments/input/key_path.h"
#include "experiments/input/quantity.h"
#include "experiments/input/source.h"
#include "sim_core/base/time.h"
#include "sim_core/base/words.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAGIC_BYTES = 4, FEW_SAMPLES = 100 };
#define USE_ROUND_TRIP                                                                             \
    "the server's time, which the model would add again; give them as the connection's round_trip"

/* What must be freed, whatever happens. */
typedef struct {
    FILE *file;
    char *bytes;
    size_t size_bytes;
    /* For the file's text, which the scenario need not keep. */
    reader scratch;
    csv_request request;
    csv_times column;
    capture recording;
} open_file;

static void close_file(void *context) {
    open_file *opened = context;
    if (opened->file != NULL) {
        fclose(opened->file);
    }
    free(opened->bytes);
    reader_clear(&opened->scratch);
    distribution_clear(&opened->column.times);
    capture_clear(&opened->recording);
}

static void refuse_options(reader *in, const sample_request *self, const char *const *keys,
                           const char *kind) {
    for (; *keys != NULL; keys++) {
        const tree_item *item = tree_find(self->options, *keys);
        if (item != NULL) {
            reader_fail(in, item->key_at, self->path, "%s is a %s, which takes no %s",
                        reader_quote(in, self->name->text), kind, *keys);
        }
    }
}

static _Noreturn void fail_to_read(reader *in, const sample_request *self, const char *cause) {
    reader_fail(in, self->name->at, self->path, "cannot read %s: %s",
                reader_quote(in, self->file_path), cause);
}

static file_samples keep(reader *in, const sample_request *self, distribution *times,
                         uint64_t unanswered) {
    if (times->count < FEW_SAMPLES) {
        reader_warn(in, self->name->at, self->path,
                    "%s has only %" PRIu64 " values, and no run will draw a longer one than these",
                    reader_quote(in, self->name->text), times->count);
    }
    distribution_settle(times, SAMPLE_FILE_MOST_VALUES);
    size_t count = times->value_count;
    distribution_value *values = reader_alloc(in, count + 1, sizeof *values);
    memcpy(values, times->values, count * sizeof *values);
    return (file_samples){values, count, count != times->count, unanswered};
}

static capture_connection *choose_connection(reader *in, const sample_request *self,
                                             const capture *recording, const tree *stream) {
    capture_connection *chosen = NULL;
    const char *choices = "";
    size_t count = 0;
    bool has_encrypted = false;
    for (size_t i = 0; i < recording->connection_count; i++) {
        capture_connection *connection = &recording->connections[i];
        has_encrypted |= connection->kind == CONNECTION_ENCRYPTED;
        if (connection->kind == CONNECTION_WITH_CALLS) {
            chosen = stream == NULL || connection->has_marked_stream ? connection : chosen;
            if (count++ < 20) {
                choices = reader_format(in, "%s%s%" PRIu64, choices, count > 1 ? ", " : "",
                                        connection->streams[0]);
            }
        }
    }
    if (count == 0) {
        fail_to_read(in, self,
                     has_encrypted ? "its OPC UA traffic is encrypted, so calls cannot be paired"
                                   : "it holds no OPC UA call");
    }
    if (chosen == NULL || (stream == NULL && count > 1)) {
        reader_fail(in, (stream != NULL ? stream : self->name)->at, self->path,
                    "%s has calls in stream%s %s; choose with {file: FILE, stream: NUMBER}",
                    reader_quote(in, self->name->text), text_plural(count), choices);
    }
    return chosen;
}

static void warn_of_capture(reader *in, const sample_request *self, const capture *recording,
                            const capture_connection *chosen) {
    position at = self->name->at;
    const char *name = reader_quote(in, self->name->text);
    if (recording->is_cut_short) {
        reader_warn(in, at, self->path, "%s is cut short; the calls up to there are used", name);
    }
    if (chosen->stream_count > 1) {
        reader_warn(in, at, self->path,
                    "%s shows %" PRIu64
                    " reconnect(s), and the time that they took may be in no round "
                    "trip; add them as faults",
                    name, chosen->stream_count - 1);
    }
    if (chosen->longest_sending_ns >= CAPTURE_SLOW_SENDING_NS) {
        reader_warn(in, at, self->path,
                    "%s has requests that stalled before their last byte, which is in no round "
                    "trip; see \"sclsim capture\"",
                    name);
    }
    if (chosen->counts.other_method_calls > 0) {
        reader_warn(in, at, self->path,
                    "%s has calls of several objects or methods, which are pooled", name);
    }
    if (chosen->counts.missing_bytes > 0 || recording->backward_packets > 0) {
        reader_warn(in, at, self->path,
                    "%s lacks data or has times that run backwards; see \"sclsim capture\"", name);
    }
}

static file_samples read_capture(reader *in, const sample_request *self, open_file *opened) {
    if (!self->round_trips) {
        reader_fail(in, self->name->at, self->path,
                    "a capture's round trips include " USE_ROUND_TRIP);
    }
    refuse_options(in, self, WORDS("column", "unit", "decimal"), "capture");
    const tree *stream = tree_get(self->options, "stream");
    int64_t number = 0;
    if (stream != NULL &&
        !quantity_integer(quantity_read(in, stream, DIMENSION_PLAIN, self->path, NULL), &number)) {
        reader_fail(in, stream->at, self->path, "a stream's number is a whole one");
    }
    /* capture_read() closes it. */
    FILE *file = opened->file;
    opened->file = NULL;
    base_error why;
    if (!capture_read(file, &(capture_options){.marked_stream = (uint64_t)number},
                      &opened->recording, &why)) {
        fail_to_read(in, self, why.text);
    }
    capture_connection *chosen = choose_connection(in, self, &opened->recording, stream);
    if (chosen->round_trips.count == 0) {
        fail_to_read(in, self, "none of its calls was answered");
    }
    warn_of_capture(in, self, &opened->recording, chosen);
    return keep(in, self, &chosen->round_trips, chosen->counts.unanswered);
}

static csv_request describe_column(reader *in, const sample_request *self) {
    refuse_options(in, self, WORDS("stream"), "text file");
    const tree *column = tree_get(self->options, "column");
    const tree *unit = tree_get(self->options, "unit");
    const tree *mark = tree_get(self->options, "decimal");
    csv_request request = {self->file_path, column != NULL ? column->text : NULL, 0, 0};
    if (unit != NULL) {
        request.unit_ns = csv_unit_ns((csv_cell){unit->text, strlen(unit->text)});
        if (request.unit_ns == 0) {
            reader_fail(in, unit->at, self->path, "%s is no unit of time; use ns, us, ms or s",
                        reader_quote(in, unit->text));
        }
    }
    if (mark != NULL) {
        int index = words_find(WORDS("point", "comma"), mark->text);
        if (index < 0) {
            reader_fail(in, mark->at, self->path, "decimal is point or comma");
        }
        request.decimal_mark = ".,"[index];
    }
    return request;
}

static void read_column(reader *scratch, void *context) {
    open_file *opened = context;
    csv_read_times(scratch, opened->bytes, opened->size_bytes, &opened->request, &opened->column);
}

static bool names_round_trips(const char *heading) {
    for (; *heading != '\0'; heading++) {
        if (words_start_with(heading, "rtt") || words_start_with(heading, "round")) {
            return true;
        }
    }
    return false;
}

static file_samples read_text(reader *in, const sample_request *self, open_file *opened) {
    opened->request = describe_column(in, self);
    if (opened->size_bytes > (size_t)CSV_MOST_MIB << 20) {
        fail_to_read(in, self, reader_format(in, "it is larger than %d MiB", CSV_MOST_MIB));
    }
    opened->bytes = heap_alloc(opened->size_bytes + 1, 1);
    if (fread(opened->bytes, 1, opened->size_bytes, opened->file) != opened->size_bytes) {
        fail_to_read(in, self, strerror(errno));
    }
    opened->scratch = (reader){.error = in->error, .busy_at = self->name->at};
    if (!reader_try(&opened->scratch, read_column, opened)) {
        reader_fail_again(in);
    }
    position at = self->name->at;
    for (size_t i = 0; i < opened->scratch.warnings.count; i++) {
        reader_warn(in, at, self->path, "%s", opened->scratch.warnings.items[i]);
    }
    if (opened->column.blank_count > 0) {

        reader_warn(in, opened->column.first_blank_at, "",
                    "%" PRIu64 " row(s) have no value, and %s", opened->column.blank_count,
                    self->round_trips ? "count as calls that were never answered"
                                      : "are left out; if they stand for losses, model those too");
    }
    if (self->round_trips && opened->column.first_empty_line != 0) {
        reader_warn(
            in, (position){self->file_path, opened->column.first_empty_line, 1}, "",
            "empty rows are passed over; if they are unanswered calls, add a second column");
    }
    if (!self->round_trips && names_round_trips(opened->column.heading)) {
        reader_warn(in, at, self->path,
                    "the column %s seems to hold round trips; a call's include " USE_ROUND_TRIP,
                    reader_quote(in, opened->column.heading));
    }
    return keep(in, self, &opened->column.times,
                self->round_trips ? opened->column.blank_count : 0);
}

file_samples sample_file_read(reader *in, const sample_request *self) {
    struct stat status;
    if (stat(self->file_path, &status) != 0) {
        fail_to_read(in, self, source_why_absent(self->file_path, errno));
    }
    /* A pipe could be read only once, and might never end. */
    if (!S_ISREG(status.st_mode)) {
        fail_to_read(in, self, "it is not a regular file");
    }
    open_file opened = {fopen(self->file_path, "rb"), .size_bytes = (size_t)status.st_size};
    if (opened.file == NULL) {
        fail_to_read(in, self, strerror(errno));
    }
    reader_hold(in, close_file, &opened);
    uint8_t magic[MAGIC_BYTES];
    bool is_capture = capture_has_magic(magic, fread(magic, 1, sizeof magic, opened.file));
    rewind(opened.file);
    file_samples samples =
        is_capture ? read_capture(in, self, &opened) : read_text(in, self, &opened);
    reader_release(in);
    return samples;
}

sample_request sample_file_request(reader *in, const tree *written, const char *path,
                                   bool round_trips) {
    const char *options = "";
    for (size_t i = 0; i < written->count; i++) {
        const tree_item *item = &written->items[i];
        tree_expect_known_key(in, item->key, item->key_at,
                              WORDS("file", "column", "unit", "decimal", "stream"), path);
        tree_expect(in, item->value, TREE_SCALAR, path_join(in, path, item->key), "one value");
        options = reader_format(in, "%s %s %zu %s", options, item->key, strlen(item->value->text),
                                item->value->text);
    }
    const tree *name = written->kind == TREE_MAP ? tree_get(written, "file") : written;
    if (name == NULL) {
        reader_fail(in, written->at, path, "missing key \"file\"");
    }
    /* What --set names is found from the current folder. */
    const char *file =
        source_path_beside(in, name->at.line != 0 ? name->at.source : "", name->text);
    file = strcmp(file, "-") == 0 ? "./-" : file;
    const char *identity =
        reader_format(in, "%d %zu %s%s\n%s", round_trips, strlen(file), file, options, name->text);
    return (sample_request){written, name, path, file, round_trips, identity};
}
