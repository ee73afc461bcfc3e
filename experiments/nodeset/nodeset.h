/* Between scenarios and NodeSet2 XML; docs/nodesets.md is the manual. Both directions run as steps
 * of a reader: it owns the text that they return, and holds their warnings or their error. */
#pragma once

#include "experiments/input/reader.h"
#include "models/runtime/plant_config.h"

enum { NODESET_MAX_MIB = 64 };

/* The providers and consumers on one node. `source` names the scenario in messages. */
const char *nodeset_export(reader *in, const plant_config *plant, uint32_t node,
                           const char *source);

typedef struct {
    const char *path;
    const char *bytes;
    size_t size_bytes;
} nodeset_file;

nodeset_file nodeset_read_file(reader *in, const char *path);

typedef struct {
    /* It validates, and starts with both lists as comments. */
    const char *scenario_yaml;
    /* Where the files disagree, and what they leave open. Each is a sentence with its file and
     * line. */
    text_list mismatches, assumptions;
} nodeset_imported;

/* Each file with providers or consumers is a node. The others lend their types. */
nodeset_imported nodeset_import(reader *in, const nodeset_file *files, size_t file_count);
