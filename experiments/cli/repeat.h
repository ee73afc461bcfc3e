/* The command that repeats one stored run with a trace, or all. It names the program and the folder
 * in full, and runs the stored scenario, so it works from anywhere and whatever became of the
 * original files. That scenario is written into the folder when a command first needs it. */
#ifndef EXPERIMENTS_CLI_REPEAT_H
#define EXPERIMENTS_CLI_REPEAT_H

#include "experiments/analysis/analysis.h"
#include "sim_core/base/files.h"

/* Set the first two, and zero the rest. */
typedef struct {
    const char *program, *folder;
    bool prepared;
    file_path full_program, full_folder;
    /* Empty if the scenario could not be written. */
    file_path scenario;
} cli_repeat;

analysis_repeater cli_repeater(cli_repeat *repeat);

#endif
