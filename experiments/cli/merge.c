#include "experiments/batch/merge.h"
#include "experiments/batch/output_folder.h"
#include "experiments/cli/run.h"
#include "results/read/read.h"
#include "results/tables/study_tables.h"
#include "sim_core/base/message.h"

#include <inttypes.h>
#include <unistd.h>

enum { MOST_NAMED_POINTS = 20, MOST_NAMED_RUNS = 12 };

typedef struct {
    results_db *db;
    /* Of the line being printed. */
    uint32_t point;
    uint64_t run_count;
    uint64_t point_count, total;
} missing_list;

static void end_line(const missing_list *list) {
    if (list->point_count > 0 && list->point_count <= MOST_NAMED_POINTS) {
        if (list->run_count > MOST_NAMED_RUNS) {
            fprintf(stderr, " and %" PRIu64 " more", list->run_count - MOST_NAMED_RUNS);
        }
        fputc('\n', stderr);
    }
}

static void print_setting(void *context, const results_origin *origin, const void *row) {
    const results_parameter *setting = row;
    fprintf(stderr, "%s%s=%s", origin->position == 0 ? " (" : ", ", setting->name, setting->value);
    *(const char **)context = ")";
}

static void begin_line(const missing_list *list) {
    const results_query settings = {.table = &results_parameter_table, .point = &list->point};
    const char *closer = "";
    base_error unused;
    fprintf(stderr, "  point %" PRIu32, list->point);
    results_read(list->db, settings, print_setting, (void *)&closer, &unused);
    fprintf(stderr, "%s: run", closer);
}

static void name_missing_run(void *context, const results_origin *origin, const void *row) {
    missing_list *list = context;
    uint32_t point = origin->point;
    if (list->total++ == 0) {
        message_print("these runs are missing:");
    }
    if (list->point_count == 0 || point != list->point) {
        end_line(list);
        *list = (missing_list){list->db, point, 0, list->point_count + 1, list->total};
    }
    if (++list->run_count > MOST_NAMED_RUNS || list->point_count > MOST_NAMED_POINTS) {
        return;
    }
    if (list->run_count == 1) {
        begin_line(list);
    }
    fprintf(stderr, "%s %" PRId64, list->run_count > 1 ? "," : "",
            ((const results_missing_run *)row)->run_id);
}

/* CLI_DONE if there are none. */
static cli_status name_missing_runs(const char *folder) {
    base_error error;
    missing_list list = {.db = folder_open_database(folder, &error)};
    bool listed = list.db != NULL &&
                  results_read(list.db, (results_query){.table = &results_missing_run_table},
                               name_missing_run, &list, &error);
    results_close(list.db);
    end_line(&list);
    if (!listed) {
        cli_print_error(&error);
    } else if (list.total > 0) {
        if (list.point_count > MOST_NAMED_POINTS) {
            fprintf(stderr, "  and runs of %" PRIu64 " more points\n",
                    list.point_count - MOST_NAMED_POINTS);
        }
        fprintf(stderr,
                "The view missing_runs lists all %" PRIu64 ". Run their shards again and merge "
                "again, or give this folder to `run` as --out, without --shard.\n",
                list.total);
    }
    return listed && list.total == 0 ? CLI_DONE : CLI_FAILED;
}

static cli_status merge(const cli_arguments *arguments) {
    const char *out = arguments->operands[0];
    bool existed = access(out, F_OK) == 0;
    int lock = -1;
    batch_status status = cli_claim_folder(out, FOLDER_ALONE, &lock);
    if (status != BATCH_DONE) {
        return cli_batch_status(status, 0);
    }
    status =
        batch_merge(out, arguments->operands + 1, arguments->operand_count - 1, arguments->error);
    if (status == BATCH_REFUSED) {
        error_add(arguments->error,
                  "\nNothing was merged. Leave that folder out, or run it again.");
    }
    cli_status result = cli_batch_status(status, 0);
    if (status == BATCH_DONE) {
        result = cli_present_results(arguments, out);
        result = name_missing_runs(out) == CLI_DONE ? result : CLI_FAILED;
    }
    folder_release(out, FOLDER_ALONE, lock);
    if (status != BATCH_DONE && !existed) {
        rmdir(out);
    }
    return result;
}

const cli_command cli_merge_command = {
    .name = "merge",
    .summary = "Join shards into one folder, and judge the whole",
    .details =
        "Each DIR is a shard, the --out that shards were given, or other results of the same\n"
        "study. OUT may be one of them. If runs are missing, the others are merged all the\n"
        "same, the missing ones are named, and the exit status is 1.\n",
    .operands = {"OUT", "DIR..."},
    .required_operands = 2,
    .flags = {&cli_no_report_flag},
    .run = merge,
};
