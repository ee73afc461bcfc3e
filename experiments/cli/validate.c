#include "experiments/cli/inputs.h"

#include <inttypes.h>

static cli_status validate(const cli_arguments *arguments) {
    scenario *loaded = cli_load_scenario(arguments, CLI_TO_SIMULATE);
    if (loaded == NULL) {
        return CLI_BAD_INPUT;
    }
    uint32_t points = scenario_point_count(loaded);
    uint64_t runs = scenario_run_count(loaded);
    printf("%s is valid: %" PRIu32 " point%s, %" PRIu64 " run%s\n", arguments->operands[0], points,
           text_plural(points), runs, text_plural(runs));
    scenario_free(loaded);
    return CLI_DONE;
}

const cli_command cli_validate_command = {
    .name = "validate",
    .summary = "Check a scenario and count its runs",
    .details = "Every point of the sweep is checked. Nothing is written.\n",
    .operands = {"SCENARIO"},
    .required_operands = 1,
    .flags = {&cli_set_flag, &cli_engine_flag},
    .run = validate,
};
