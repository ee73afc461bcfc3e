#include "experiments/input/source.h"
#include "experiments/nodeset/survey.h"

#include <string.h>

void nodeset_note(reader *in, text_list *notes, position at, const char *format, ...) {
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

static const char *as_comments(reader *in, const char *title, const text_list *notes) {
    if (notes->count == 0) {
        return "";
    }
    size_t size_bytes = strlen(title) + 1;
    for (size_t i = 0; i < notes->count; i++) {
        size_bytes += strlen("# - \n") + strlen(notes->items[i]);
    }
    char *text = reader_alloc(in, size_bytes, 1);
    char *end = stpcpy(text, title);
    for (size_t i = 0; i < notes->count; i++) {
        end = stpcpy(stpcpy(stpcpy(end, "# - "), notes->items[i]), "\n");
    }
    return text;
}

nodeset_imported nodeset_import(reader *in, const nodeset_file *files, size_t file_count) {
    nodeset_imported result = {0};
    survey found = {.in = in, .nodes = graph_read(in, files, file_count), .result = &result};
    survey_find_instances(&found);
    survey_match(&found);
    const char *settings = survey_scenario(&found);
    result.scenario_yaml = reader_format(
        in, "%s%s%s%s",
        "# Imported from NodeSets. They hold no network, load or requirements: add those.\n",
        as_comments(in, "# Mismatches:\n", &result.mismatches),
        as_comments(in, "# Assumed:\n", &result.assumptions), settings);
    return result;
}
