#include "experiments/cli/command.h"
#include "experiments/cli/shipped.h"
#include "sim_core/base/files.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

enum { LINE_COLUMNS = 80 };

/* Wrapped at spaces; the cursor is already at column `indent`. */
static void print_wrapped(const char *text, size_t indent) {
    size_t column = indent;
    while (*text != '\0') {
        size_t length = strcspn(text, " ");
        if (column > indent && column + 1 + length > LINE_COLUMNS) {
            printf("\n%*s", (int)indent, "");
            column = indent;
        }
        column += (size_t)printf("%s%.*s", column > indent ? " " : "", (int)length, text);
        text += length + strspn(text + length, " ");
    }
    putchar('\n');
}

static cli_status list_studies(void) {
    size_t indent = 0;
    for (const shipped_study *study = shipped_studies; study->name != NULL; study++) {
        size_t needed = strlen(study->name) + 2;
        indent = needed > indent ? needed : indent;
    }
    for (const shipped_study *study = shipped_studies; study->name != NULL; study++) {
        printf("%-*s", (int)indent, study->name);
        print_wrapped(shipped_summary(study).text, indent);
    }
    cli_status status = cli_flush_output();
    fputs("\nTo copy one into this folder: sclsim init STUDY\n", stderr);
    return status;
}

static cli_status refuse_unknown(const cli_arguments *arguments) {
    text_list names = {0};
    for (const shipped_study *study = shipped_studies; study->name != NULL; study++) {
        text_list_add(arguments->arena, &names, study->name);
    }
    text_list_add(arguments->arena, &names, NULL);
    cli_choose("study", arguments->operands[0], names.items, arguments->error);
    return CLI_BAD_INPUT;
}

static bool name_is_taken(const shipped_study *study) {
    struct stat status;
    return lstat(study->file_name, &status) == 0;
}

static cli_status copy_with_bases(const shipped_study *wanted, base_error *error) {
    for (const shipped_study *study = wanted; study != NULL; study = shipped_base(study)) {
        if (name_is_taken(study) &&
            !file_holds(study->file_name, study->bytes, study->size_bytes)) {
            error_set(error,
                      "%s exists and differs from the shipped one. Nothing was written; "
                      "move it away, or use another folder.",
                      study->file_name);
            return CLI_BAD_INPUT;
        }
    }
    for (const shipped_study *study = wanted; study != NULL; study = shipped_base(study)) {
        bool kept = name_is_taken(study);
        if (!kept && !file_create(study->file_name, study->bytes, study->size_bytes)) {
            error_set(error, "%s: %s", study->file_name, strerror(errno));
            return CLI_FAILED;
        }
        printf(kept ? "%s is already here\n" : "Wrote %s\n", study->file_name);
    }
    cli_status status = cli_flush_output();
    fprintf(stderr, "To run it: sclsim run %s\n", wanted->file_name);
    return status;
}

static cli_status init(const cli_arguments *arguments) {
    const char *name = arguments->operands[0];
    if (name == NULL) {
        return list_studies();
    }
    const shipped_study *study = shipped_find(name);
    return study != NULL ? copy_with_bases(study, arguments->error) : refuse_unknown(arguments);
}

const cli_command cli_init_command = {
    .name = "init",
    .summary = "List the shipped studies, or copy one into the current folder",
    .details = "The files that it extends come with it. No file is ever overwritten.\n",
    .operands = {"STUDY"},
    .run = init,
};
