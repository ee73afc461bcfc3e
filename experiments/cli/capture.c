#include "experiments/capture/summary.h"
#include "experiments/cli/command.h"
#include "experiments/input/quantity.h"
#include "sim_core/base/files.h"
#include "sim_core/base/message.h"
#include "sim_core/base/time.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

static const cli_flag csv_flag = {"--csv", NULL, "Print each call instead of the summary"};
static const cli_flag out_flag = {"--out", "DIR", "Draw plots into this folder"};
static const cli_flag timeout_flag = {"--timeout", "TIME",
                                      "A candidate timeout, such as 100ms; may be repeated"};

typedef struct {
    bool has_header;
    /* The errno of a failed write, or 0. */
    int failure;
} csv_output;

static void print_header(csv_output *output) {
    if (!output->has_header) {
        puts("stream,request_id,request_time_s,rtt_ms");
        output->has_header = true;
    }
}

static bool print_call(void *context, const capture_call *call) {
    csv_output *output = context;
    print_header(output);
    int64_t time_ns = imaxabs(call->request_ns);
    printf("%" PRIu64 ",%" PRIu32 ",%s%" PRId64 ".%09" PRId64 ",", call->stream, call->request_id,
           call->request_ns < 0 ? "-" : "", time_ns / SIM_S, time_ns % SIM_S);
    if (call->round_trip_ns != CAPTURE_UNANSWERED) {
        printf("%" PRId64 ".%06" PRId64, call->round_trip_ns / SIM_MS,
               call->round_trip_ns % SIM_MS);
    }
    putchar('\n');
    output->failure = ferror(stdout) ? errno : 0;
    return output->failure == 0;
}

static bool read_timeouts(const cli_arguments *arguments, text_list texts, int64_t *timeouts_ns) {
    for (size_t i = 0; i < texts.count; i++) {
        if (!quantity_parse_time_ns(texts.items[i], &timeouts_ns[i]) || timeouts_ns[i] <= 0) {
            return error_set(arguments->error, "--timeout: \"%s\" is not a time such as 100ms",
                             texts.items[i]);
        }
    }
    return texts.count == 0 || !cli_given(arguments, &csv_flag) ||
           error_set(arguments->error, "--timeout is for the summary, which --csv replaces");
}

static bool draw(const capture *recording, const char *path, const char *folder,
                 base_error *error) {
    if (!folder_create(folder)) {
        return error_set(error, "cannot create %s: %s", folder, strerror(errno));
    }
    size_t count = 0;
    bool is_drawn = capture_draw(recording, file_name_of(path), folder, &count, error);
    if (count == 0) {
        message_print("there are no round trips or intervals to draw");
    } else if (count > PLOTS_SUBJECT_CAP) {
        message_print("the plots show the worst %d of %zu connections and writers",
                      PLOTS_SUBJECT_CAP, count);
    }
    return is_drawn;
}

static cli_status analyse(const cli_arguments *arguments, const int64_t *timeouts_ns,
                          size_t timeout_count, capture *recording) {
    const char *path = arguments->operands[0];
    const char *folder = cli_value(arguments, &out_flag);
    bool is_csv = cli_given(arguments, &csv_flag);
    csv_output output = {0};
    capture_options options = {.on_call = is_csv ? print_call : NULL,
                               .context = &output,
                               .keeps_timelines = folder != NULL};
    base_error why;
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (file == NULL) {
        error_set(&why, "%s", errno == ENOENT ? "no such file" : strerror(errno));
    }
    if (file == NULL || !capture_read(file, &options, recording, &why)) {
        if (output.failure != 0) {
            return cli_fail_output(output.failure);
        }
        error_set(arguments->error, "%s: cannot read the capture: %s", path, why.text);
        return CLI_BAD_INPUT;
    }
    if (is_csv) {
        print_header(&output);
        capture_print_caveats(recording, "sclsim: ", stderr);
        if (recording->writer_count > 0) {
            message_print("UADP has no calls; its intervals and gaps are shown without --csv");
        }
    } else {
        capture_print_summary(recording, timeouts_ns, timeout_count, stdout);
    }
    return folder == NULL || draw(recording, path, folder, arguments->error) ? CLI_DONE
                                                                             : CLI_FAILED;
}

static cli_status capture_command(const cli_arguments *arguments) {
    text_list timeouts = cli_values(arguments, &timeout_flag);
    int64_t *timeouts_ns = arena_alloc(arguments->arena, timeouts.count, sizeof *timeouts_ns);
    capture recording = {0};
    cli_status status = read_timeouts(arguments, timeouts, timeouts_ns)
                            ? analyse(arguments, timeouts_ns, timeouts.count, &recording)
                            : CLI_BAD_INPUT;
    capture_clear(&recording);
    return status;
}

const cli_command cli_capture_command = {
    .name = "capture",
    .summary = "Measure the round trips of OPC UA calls in a capture",
    .details = "FILE is pcap or pcapng, best recorded at the consumer; \"-\" is standard input.\n"
               "The summary gives each connection's round trips and the share of calls that a\n"
               "timeout would have missed, and each UADP writer's intervals and gaps.\n"
               "The CSV has stream,request_id,request_time_s,rtt_ms in the order of the requests.\n"
               "An unanswered call has an empty rtt_ms.\n",
    .operands = {"FILE"},
    .required_operands = 1,
    .flags = {&csv_flag, &out_flag, &timeout_flag},
    .run = capture_command,
};
