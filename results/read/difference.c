/* Says where two scenarios differ, from their text alone. */
#include "results/read/outline.h"

#include <string.h>

enum { QUOTED_LINE_BYTES = 160 };

typedef struct {
    const char *start;
    int size_bytes;
} excerpt;

/* The line at `line`; of a long one, the part around byte `column`. */
static excerpt excerpt_of(const char *line, size_t column) {
    if (*line == '\0') {
        static const char end[] = "(the end)";
        return (excerpt){end, sizeof end - 1};
    }
    line += column > QUOTED_LINE_BYTES / 2 ? column - QUOTED_LINE_BYTES / 2 : 0;
    line += strspn(line, " ");
    size_t size_bytes = strcspn(line, "\n");
    return (excerpt){line, size_bytes < QUOTED_LINE_BYTES ? (int)size_bytes : QUOTED_LINE_BYTES};
}

typedef struct {
    char text[256];
} key_path;

/* Such as "nodes.saw.scan", read off the indentation above `line`. */
static key_path path_to(const char *text, const char *line) {
    key_path path = {""};
    for (size_t depth = SIZE_MAX; depth > 0;) {
        size_t indent = strspn(line, " "), size_bytes = strcspn(line + indent, ":\n");
        if (indent < depth && line[indent] != '-' && line[indent + size_bytes] == ':') {
            key_path inner = path;
            snprintf(path.text, sizeof path.text, "%.*s%s%.180s",
                     size_bytes < 64 ? (int)size_bytes : 64, line + indent,
                     inner.text[0] != '\0' ? "." : "", inner.text);
            depth = indent;
        }
        if (line == text) {
            break;
        }
        for (line--; line > text && line[-1] != '\n'; line--) {
        }
    }
    return path;
}

bool results_scenarios_differ(const char *stored, const char *given, base_error *difference) {
    size_t line_start = 0, at = 0;
    for (; stored[at] == given[at]; at++) {
        if (stored[at] == '\0') {
            return false;
        }
        line_start = stored[at] == '\n' ? at + 1 : line_start;
    }
    excerpt was = excerpt_of(stored + line_start, at - line_start);
    excerpt now = excerpt_of(given + line_start, at - line_start);
    /* Where one has a key more, the other's line is further out. */
    bool stored_is_deeper = given[line_start] == '\0' ||
                            strspn(stored + line_start, " ") > strspn(given + line_start, " ");
    const char *text = stored_is_deeper ? stored : given;
    snprintf(difference->text, sizeof difference->text,
             "holds another study; the scenario, or a file that it reads, differs at %s:\n"
             "  stored: %.*s\n  given:  %.*s",
             path_to(text, text + line_start).text, was.size_bytes, was.start, now.size_bytes,
             now.start);
    return true;
}
