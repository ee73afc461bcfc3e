#include "experiments/cli/repeat.h"
#include "experiments/cli/command.h"
#include "sim_core/base/message.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* scenario.yaml; or scenario-2.yaml and so on, where a name is taken by something else. */
static bool place_scenario(cli_repeat *self, const char *scenario_yaml) {
    for (unsigned number = 1;; number++) {
        self->scenario = file_path_of(number > 1 ? "%s/scenario-%u.yaml" : "%s/scenario.yaml",
                                      self->full_folder.text, number);
        if (file_holds(self->scenario.text, scenario_yaml, strlen(scenario_yaml)) ||
            file_create(self->scenario.text, scenario_yaml, strlen(scenario_yaml))) {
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
    if (strchr(self->program, '/') == NULL ||
        realpath(self->program, self->full_program.text) == NULL) {
        self->full_program = file_path_of("%s", self->program);
    }
    if (realpath(self->folder, self->full_folder.text) == NULL ||
        !place_scenario(self, scenario_yaml)) {
        message_print("cannot write the scenario into %s, so no command repeats a run: %s",
                      self->folder, strerror(errno));
        self->scenario.text[0] = '\0';
    }
}

static void print_command(void *context, const char *scenario_yaml, int64_t run_id, FILE *out) {
    cli_repeat *self = context;
    if (!self->prepared) {
        prepare(self, scenario_yaml);
    }
    if (self->scenario.text[0] == '\0') {
        return;
    }

    cli_print_shell_word(self->full_program.text, out);
    fputs(" run ", out);
    cli_print_shell_word(self->scenario.text, out);
    file_path run_folder = file_path_of("%s/repeated", self->full_folder.text);
    if (run_id != ANALYSIS_ALL_RUNS) {
        run_folder = file_path_of("%s/run-%" PRId64, self->full_folder.text, run_id);
        fprintf(out, " --only %" PRId64 " --trace", run_id);
    }
    fputs(" --out ", out);
    cli_print_shell_word(run_folder.text, out);
}

analysis_repeater cli_repeater(cli_repeat *repeat) {
    return (analysis_repeater){print_command, repeat};
}
