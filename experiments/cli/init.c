#include "experiments/cli/command.h"
#include "experiments/cli/shipped.h"
#include "experiments/input/yaml_text.h"
#include "sim_core/base/files.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

enum { LINE_COLUMNS = 80 };

/* By its name or its file's. NULL if there is none. */
static const shipped_study *find_study(const char *name) {
    for (const shipped_study *study = shipped_studies; study->name != NULL; study++) {
        if (strcmp(study->name, name) == 0 || strcmp(study->file_name, name) == 0) {
            return study;
        }
    }
    return NULL;
}

typedef struct {
    const shipped_study *study;
    const char *key, *value;
} lookup;

static void look_up(reader *in, void *context) {
    lookup *self = context;
    const char *text = reader_format(in, "%.*s", (int)self->study->size_bytes, self->study->bytes);
    const tree *value = tree_get(yaml_text_parse(in, text, (position){.source = ""}), self->key);
    self->value = value != NULL ? value->text : "";
}

/* Empty if the study lacks the key. */
static char *top_level_text(base_arena *arena, const shipped_study *study, const char *key) {
    base_error unused;
    reader in = {.error = &unused};
    lookup self = {study, key, ""};
    reader_try(&in, look_up, &self);
    char *text = text_format(arena, "%s", self.value);
    reader_clear(&in);
    return text;
}

const char *shipped_summary(base_arena *arena, const shipped_study *study) {
    char *summary = top_level_text(arena, study, "description");
    for (char *at = summary; *at != '\0'; at++) {
        if (strchr(".?!", *at) != NULL && (at[1] == ' ' || at[1] == '\n')) {
            at[1] = '\0';
        } else if (*at == '\n') {
            *at = at[1] == '\0' ? '\0' : ' ';
        }
    }
    return summary;
}

/* The study that it extends, or NULL. */
static const shipped_study *base_of(base_arena *arena, const shipped_study *study) {
    return find_study(top_level_text(arena, study, "extends"));
}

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

static cli_status list_studies(base_arena *arena) {
    size_t indent = 0;
    for (const shipped_study *study = shipped_studies; study->name != NULL; study++) {
        size_t needed = strlen(study->name) + 2;
        indent = needed > indent ? needed : indent;
    }
    for (const shipped_study *study = shipped_studies; study->name != NULL; study++) {
        printf("%-*s", (int)indent, study->name);
        print_wrapped(shipped_summary(arena, study), indent);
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

static cli_status copy_with_bases(base_arena *arena, const shipped_study *wanted,
                                  base_error *error) {
    for (const shipped_study *study = wanted; study != NULL; study = base_of(arena, study)) {
        if (name_is_taken(study) &&
            !file_holds(study->file_name, study->bytes, study->size_bytes)) {
            error_set(error,
                      "%s exists and differs from the shipped one. Nothing was written; "
                      "move it away, or use another folder.",
                      study->file_name);
            return CLI_BAD_INPUT;
        }
    }
    for (const shipped_study *study = wanted; study != NULL; study = base_of(arena, study)) {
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
        return list_studies(arguments->arena);
    }
    const shipped_study *study = find_study(name);
    return study != NULL ? copy_with_bases(arguments->arena, study, arguments->error)
                         : refuse_unknown(arguments);
}

const cli_command cli_init_command = {
    .name = "init",
    .summary = "List the shipped studies, or copy one into the current folder",
    .details = "The files that it extends come with it. No file is ever overwritten.\n",
    .operands = {"STUDY"},
    .run = init,
};
