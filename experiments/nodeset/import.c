/* The steps of an import, and the notes that they leave. */
#include "experiments/input/source.h"
#include "experiments/nodeset/survey.h"

#include <string.h>

void survey_note(reader *in, text_list *notes, position at, const char *format, ...) {
    char cause[1024];
    va_list list;
    va_start(list, format);
    vsnprintf(cause, sizeof cause, format, list);
    va_end(list);
    char *text =
        reader_format(in, "%s:%u: %s", source_decode_argument(in, at.source), at.line, cause);
    /* It becomes a comment, which no kind of line break may end early. */
    for (char *c = text; *c != '\0'; c++) {
        bool is_separator =
            strncmp(c, "\xE2\x80\xA8", 3) == 0 || strncmp(c, "\xE2\x80\xA9", 3) == 0;
        memset(c, '?', is_separator ? 3 : text_control_bytes(c));
    }
    text_list_add(&in->arena, notes, text);
}

static void print_notes(const char *title, const text_list *notes, FILE *out) {
    for (size_t i = 0; i < notes->count; i++) {
        fprintf(out, "%s# - %s\n", i == 0 ? title : "", notes->items[i]);
    }
}

nodeset_imported nodeset_import(reader *in, const nodeset_file *files, size_t file_count) {
    survey found = {.in = in, .nodes = graph_read(in, files, file_count)};
    survey_find_instances(&found);
    survey_match(&found);
    const char *settings = survey_scenario(&found);
    text_stream yaml;
    reader_open_text(in, &yaml);
    fputs("# Imported from NodeSets. They hold no network, load or requirements: add those.\n",
          yaml.file);
    print_notes("# Mismatches:\n", &found.result.mismatches, yaml.file);
    print_notes("# Assumed:\n", &found.result.assumptions, yaml.file);
    fputs(settings, yaml.file);
    found.result.scenario_yaml = reader_close_text(in, &yaml);
    return found.result;
}
