#include "experiments/nodeset/nodeset.h"
#include "experiments/cli/inputs.h"
#include "experiments/input/hints.h"
#include "experiments/input/source.h"
#include "sim_core/base/message.h"

#include <string.h>

static const cli_flag node_flag = {"--node", "NAME", "For export: the node whose model is written"};

typedef struct {
    const cli_arguments *arguments;
    const scenario_point *point;
} request;

static void export_node(reader *in, void *context) {
    const request *self = context;
    const plant_config *plant = &self->point->plant;
    const char *path = self->arguments->operands[0];
    const char *name = source_decode_argument(in, cli_value(self->arguments, &node_flag));
    const char **names = reader_alloc(in, plant->node_count + 1, sizeof(const char *));
    for (uint32_t node = 0; node < plant->node_count; node++) {
        names[node] = plant->nodes[node].name;
        if (strcmp(names[node], name) == 0) {
            fputs(nodeset_export(in, plant, node, path), stdout);
            return;
        }
    }
    reader_fail(in, (position){.source = path}, "--node", "unknown node %s%s",
                reader_quote(in, name), words_hint(in, name, names));
}

static void print_notes(const char *kind, const text_list *notes) {
    for (size_t i = 0; i < notes->count; i++) {
        message_print("%s: %s", kind, notes->items[i]);
    }
}

static void import_files(reader *in, void *context) {
    const cli_arguments *arguments = ((const request *)context)->arguments;
    nodeset_file *files = reader_alloc(in, arguments->operand_count, sizeof *files);
    for (size_t i = 0; i < arguments->operand_count; i++) {
        files[i] = nodeset_read_file(in, arguments->operands[i]);
    }
    nodeset_imported imported = nodeset_import(in, files, arguments->operand_count);
    fputs(imported.scenario_yaml, stdout);
    print_notes("assumed", &imported.assumptions);
    print_notes("mismatch", &imported.mismatches);
}

static cli_status run_step(reader_step *step, request self) {
    base_error error;
    reader in = {.error = &error};
    bool is_done = reader_try(&in, step, &self);
    for (size_t i = 0; i < in.warnings.count; i++) {
        fprintf(stderr, "warning: %s\n", in.warnings.items[i]);
    }
    if (!is_done) {
        fprintf(stderr, "%s\n", error.text);
    }
    reader_clear(&in);
    return is_done ? CLI_DONE : CLI_BAD_INPUT;
}

static cli_status export_scenario(const cli_arguments *arguments) {
    if (arguments->operand_count > 1 || !cli_given(arguments, &node_flag)) {
        error_set(arguments->error, "nodeset export takes one scenario, and --node NAME");
        return CLI_BAD_INPUT;
    }
    scenario *loaded = cli_load_scenario(arguments, CLI_TO_DESCRIBE);
    if (loaded == NULL) {
        return CLI_BAD_INPUT;
    }
    if (scenario_point_count(loaded) > 1) {
        message_print("this is the first point of the sweep; --set chooses other values");
    }
    scenario_point *point = scenario_point_create(loaded, 0);
    cli_status status = run_step(export_node, (request){arguments, point});
    scenario_point_free(point);
    scenario_free(loaded);
    return status;
}

static cli_status nodeset(const cli_arguments *arguments) {
    int action =
        cli_choose("action", arguments->operands[0], WORDS("export", "import"), arguments->error);
    cli_arguments rest = *arguments;
    rest.operands++;
    rest.operand_count--;
    if (action == 1 && arguments->flag_count > 0) {
        error_set(arguments->error, "%s is for nodeset export", arguments->flags[0].flag->name);
        return CLI_BAD_INPUT;
    }
    return action < 0    ? CLI_BAD_INPUT
           : action == 0 ? export_scenario(&rest)
                         : run_step(import_files, (request){&rest, NULL});
}

const cli_command cli_nodeset_command = {
    .name = "nodeset",
    .summary = "Write a node's information model as NodeSet2 XML, or read such files",
    .details = "  sclsim nodeset export SCENARIO --node NAME > NAME.xml\n"
               "  sclsim nodeset import FILE... > SCENARIO\n"
               "Import matches consumers to providers by their IDs, and names every mismatch.\n",
    .operands = {"export|import", "FILE..."},
    .required_operands = 2,
    .flags = {&node_flag, &cli_set_flag},
    .run = nodeset,
};
