#include "experiments/cli/repeat.h"
#include "experiments/cli/command.h"
#include "experiments/cli/files.h"
#include "sim_core/base/message.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* scenario.yaml; or scenario-2.yaml and so on, where a name is taken by something else. */
static bool place_scenario(cli_repeat *self, const char *scenario_yaml) {
    for (unsigned number = 1;; number++) {
        char suffix[16] = "";
        if (number > 1) {
            snprintf(suffix, sizeof suffix, "-%u", number);
        }
        snprintf(self->scenario_path, sizeof self->scenario_path, "%s/scenario%s.yaml",
                 self->full_folder, suffix);
        if (cli_file_holds(self->scenario_path, scenario_yaml, strlen(scenario_yaml)) ||
            cli_create_file(self->scenario_path, scenario_yaml, strlen(scenario_yaml))) {
            return true;
        }
        if (errno != EEXIST) {
            return false;
        }
    }
}

static void prepare(cli_repeat *self, const char *scenario_yaml) {
    self->prepared = true;
    /* A name without a slash was found through PATH, and will be again. */
    if (strchr(self->program, '/') == NULL || realpath(self->program, self->full_program) == NULL) {
        snprintf(self->full_program, sizeof self->full_program, "%s", self->program);
    }
    if (realpath(self->folder, self->full_folder) == NULL || !place_scenario(self, scenario_yaml)) {
        message_print("cannot write the scenario into %s, so no command repeats a run: %s",
                      self->folder, strerror(errno));
        self->scenario_path[0] = '\0';
    }
}

static void print_command(void *context, const char *scenario_yaml, int64_t run_id, FILE *out) {
    cli_repeat *self = context;
    if (!self->prepared) {
        prepare(self, scenario_yaml);
    }
    if (self->scenario_path[0] == '\0') {
        return;
    }
    char run_folder[PATH_MAX + 32];
    cli_print_shell_word(self->full_program, out);
    fputs(" run ", out);
    cli_print_shell_word(self->scenario_path, out);
    if (run_id == ANALYSIS_ALL_RUNS) {
        snprintf(run_folder, sizeof run_folder, "%s/repeated", self->full_folder);
    } else {
        snprintf(run_folder, sizeof run_folder, "%s/run-%" PRId64, self->full_folder, run_id);
        fprintf(out, " --only %" PRId64 " --trace", run_id);
    }
    fputs(" --out ", out);
    cli_print_shell_word(run_folder, out);
}

analysis_repeater cli_repeater(cli_repeat *repeat) {
    return (analysis_repeater){print_command, repeat};
}
