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

typedef struct {
    const tree *options, *name;
    const char *path, *file_path;
    bool round_trips;
    file_samples result;

    /* Released whatever happens. */
    FILE *file;
    char *bytes;
    /* For the file's text, which the scenario need not keep. */
    reader scratch;
    csv_request request;
    size_t size_bytes;
    csv_times column;
    capture recording;
} sampling;

static void refuse_options(reader *in, const sampling *self, const char *const *keys,
                           const char *kind) {
    for (; *keys != NULL; keys++) {
        const tree_item *item = tree_find(self->options, *keys);
        if (item != NULL) {
            reader_fail(in, item->key_at, self->path, "%s is a %s, which takes no %s",
                        reader_quote(in, self->name->text), kind, *keys);
        }
    }
}

static _Noreturn void fail_to_read(reader *in, const sampling *self, const char *cause) {
    reader_fail(in, self->name->at, self->path, "cannot read %s: %s",
                reader_quote(in, self->file_path), cause);
}

static void keep(reader *in, sampling *self, distribution *times) {
    if (times->count < FEW_SAMPLES) {
        reader_warn(in, self->name->at, self->path,
                    "%s has only %" PRIu64 " values, and no run will draw a longer one than these",
                    reader_quote(in, self->name->text), times->count);
    }
    distribution_settle(times, SAMPLE_FILE_MOST_VALUES);
    file_samples *result = &self->result;
    result->count = times->value_count;
    result->has_repeats = times->value_count != times->count;
    result->values = memcpy(reader_alloc(in, result->count + 1, sizeof *result->values),
                            times->values, result->count * sizeof *result->values);
}

static capture_connection *choose_connection(reader *in, sampling *self, const tree *stream) {
    capture_connection *chosen = NULL;
    const char *choices = "";
    size_t count = 0;
    bool has_encrypted = false;
    for (size_t i = 0; i < self->recording.connection_count; i++) {
        capture_connection *connection = &self->recording.connections[i];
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

static void warn_of_capture(reader *in, const sampling *self, const capture_connection *chosen) {
    position at = self->name->at;
    const char *name = reader_quote(in, self->name->text);
    if (self->recording.is_cut_short) {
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
    if (chosen->counts.missing_bytes > 0 || self->recording.backward_packets > 0) {
        reader_warn(in, at, self->path,
                    "%s lacks data or has times that run backwards; see \"sclsim capture\"", name);
    }
}

static void read_capture(reader *in, sampling *self) {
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
    FILE *file = self->file;
    self->file = NULL;
    rewind(file);
    base_error why;
    if (!capture_read(file, &(capture_options){.marked_stream = (uint64_t)number}, &self->recording,
                      &why)) {
        fail_to_read(in, self, why.text);
    }
    capture_connection *chosen = choose_connection(in, self, stream);
    if (chosen->round_trips.count == 0) {
        fail_to_read(in, self, "none of its calls was answered");
    }
    warn_of_capture(in, self, chosen);
    self->result.unanswered = chosen->counts.unanswered;
    keep(in, self, &chosen->round_trips);
}

static csv_request describe_column(reader *in, const sampling *self) {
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
    sampling *self = context;
    csv_read_times(scratch, self->bytes, self->size_bytes, &self->request, &self->column);
}

static bool names_round_trips(const char *heading) {
    for (; *heading != '\0'; heading++) {
        if (words_start_with(heading, "rtt") || words_start_with(heading, "round")) {
            return true;
        }
    }
    return false;
}

static void read_text(reader *in, sampling *self) {
    self->request = describe_column(in, self);
    if (self->size_bytes > (size_t)CSV_MOST_MIB << 20) {
        fail_to_read(in, self, reader_format(in, "it is larger than %d MiB", CSV_MOST_MIB));
    }
    rewind(self->file);
    self->bytes = heap_alloc(self->size_bytes + 1, 1);
    if (fread(self->bytes, 1, self->size_bytes, self->file) != self->size_bytes) {
        fail_to_read(in, self, strerror(errno));
    }
    self->scratch = (reader){.error = in->error, .busy_at = self->name->at};
    if (!reader_try(&self->scratch, read_column, self)) {
        reader_fail_again(in);
    }
    position at = self->name->at;
    for (size_t i = 0; i < self->scratch.warnings.count; i++) {
        reader_warn(in, at, self->path, "%s", self->scratch.warnings.items[i]);
    }
    if (self->column.blank_count > 0) {
        self->result.unanswered = self->round_trips ? self->column.blank_count : 0;
        reader_warn(in, self->column.first_blank_at, "", "%" PRIu64 " row(s) have no value, and %s",
                    self->column.blank_count,
                    self->round_trips ? "count as calls that were never answered"
                                      : "are left out; if they stand for losses, model those too");
    }
    if (self->round_trips && self->column.first_empty_line != 0) {
        reader_warn(
            in, (position){self->file_path, self->column.first_empty_line, 1}, "",
            "empty rows are passed over; if they are unanswered calls, add a second column");
    }
    if (!self->round_trips && names_round_trips(self->column.heading)) {
        reader_warn(in, at, self->path,
                    "the column %s seems to hold round trips; a call's include " USE_ROUND_TRIP,
                    reader_quote(in, self->column.heading));
    }
    keep(in, self, &self->column.times);
}

static void read_file(reader *in, void *context) {
    sampling *self = context;
    struct stat status;
    if (stat(self->file_path, &status) != 0) {
        fail_to_read(in, self, source_why_absent(self->file_path, errno));
    }
    /* A pipe could be read only once, and might never end. */
    if (!S_ISREG(status.st_mode)) {
        fail_to_read(in, self, "it is not a regular file");
    }
    self->size_bytes = (size_t)status.st_size;
    self->file = fopen(self->file_path, "rb");
    if (self->file == NULL) {
        fail_to_read(in, self, strerror(errno));
    }
    uint8_t magic[MAGIC_BYTES];
    if (capture_has_magic(magic, fread(magic, 1, sizeof magic, self->file))) {
        read_capture(in, self);
    } else {
        read_text(in, self);
    }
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
    return (sample_request){
        written,
        name,
        path,
        file,
        round_trips,
        reader_format(in, "%d %zu %s%s\n%s", round_trips, strlen(file), file, options, name->text)};
}

file_samples sample_file_read(reader *in, const sample_request *request) {
    sampling *self = reader_alloc(in, 1, sizeof *self);
    *self = (sampling){request->options, request->name, request->path, request->file_path,
                       .round_trips = request->round_trips};
    bool is_read = reader_try(in, read_file, self);
    if (self->file != NULL) {
        fclose(self->file);
    }
    free(self->bytes);
    reader_clear(&self->scratch);
    distribution_clear(&self->column.times);
    capture_clear(&self->recording);
    if (!is_read) {
        reader_fail_again(in);
    }
    return self->result;
}
