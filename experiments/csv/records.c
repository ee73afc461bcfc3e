#include "experiments/csv/records.h"

#include "sim_core/base/words.h"

#include <string.h>

enum { SAMPLED_LINES = 200 };

static const char *after_line(const char *text) {
    text += strcspn(text, "\r\n");
    return text + (text[0] == '\r' && text[1] == '\n' ? 2 : *text != '\0');
}

/* Whether the separator occurs outside quotes, and not only as space around the line. */
static bool line_has(const char *line, char separator) {
    bool is_quoted = false;
    for (line += strspn(line, " \t"); strchr("\r\n", *line) == NULL; line++) {
        is_quoted ^= *line == '"';
        if (*line == separator && !is_quoted) {
            return separator != '\t' || strchr("\r\n", line[strspn(line, " \t")]) == NULL;
        }
    }
    return false;
}

/* A separator must be in most lines, or else in the last and one more, since a title may hold
 * anything. The comma is tried last, since it may be a decimal mark. */
static char find_separator(const char *text) {
    for (const char *candidate = "\t;|,"; *candidate != '\0'; candidate++) {
        size_t lines = 0;
        size_t holders = 0;
        bool last_holds = false;
        for (const char *line = text; *line != '\0' && lines < SAMPLED_LINES;
             line = after_line(line)) {
            if (strchr("#\r\n", line[strspn(line, " \t;|,\"")]) == NULL) {
                last_holds = line_has(line, *candidate);
                lines++;
                holders += last_holds;
            }
        }
        if (2 * holders > lines || (last_holds && holders > 1)) {
            return *candidate;
        }
    }
    return '\n';
}

csv_cursor csv_open(const char *text, const char *source) {
    if (words_start_with(text, "sep=") && text[4] != '\0' && strchr("\t;|,", text[4]) != NULL) {
        return (csv_cursor){after_line(text), {source, 2, 1}, text[4], 0};
    }
    return (csv_cursor){text, {source, 1, 1}, find_separator(text), 0};
}

static bool is_space(const csv_cursor *cursor, char c) {
    return c == ' ' || (c == '\t' && cursor->separator != '\t');
}

static const char *skip_quoted(reader *in, csv_cursor *cursor, const char *text) {
    position opened_at = cursor->at;
    for (text++; *text != '"' || text[1] == '"'; text += 1 + (*text == '"')) {
        if (*text == '\0') {
            reader_fail(in, opened_at, "", "a quote opens here and is never closed");
        }
        cursor->at.line += *text == '\n' || (*text == '\r' && text[1] != '\n');
    }
    return text + 1;
}

static csv_cell take_cell(reader *in, csv_cursor *cursor) {
    const char *start = cursor->text;
    while (is_space(cursor, *start)) {
        start++;
    }
    position at = cursor->at;
    const char *after_quotes = *start == '"' ? skip_quoted(in, cursor, start) : start;
    const char *end =
        after_quotes + strcspn(after_quotes, (char[]){cursor->separator, '\r', '\n', '\0'});
    cursor->text = end;
    while (end > start && is_space(cursor, end[-1])) {
        end--;
    }
    if (cursor->at.line != at.line && end != after_quotes) {
        reader_fail(in, at, "", "a quote opens here and takes in the rows up to line %u",
                    cursor->at.line);
    }
    if (*start == '"' && end == after_quotes) {
        for (start++, end--; start < end && *start == ' ';) {
            start++;
        }
        while (end > start && end[-1] == ' ') {
            end--;
        }
    }
    return (csv_cell){start, (size_t)(end - start)};
}

static void take_record(reader *in, csv_cursor *cursor, csv_record *record) {
    for (;; cursor->text++) {
        if (record->count == CSV_MOST_CELLS) {
            reader_fail(in, record->at, "", "more than %d columns", CSV_MOST_CELLS);
        }
        csv_cell cell = record->cells[record->count++] = take_cell(in, cursor);
        record->filled_count = cell.size_bytes > 0 ? record->count : record->filled_count;
        if (*cursor->text != cursor->separator || cursor->separator == '\n') {
            return;
        }
    }
}

/* "#" alone may head a column of row numbers, and "#N/A" is a spreadsheet's failed cell. */
static bool is_comment(const csv_cursor *cursor) {
    const char *text = cursor->text;
    return text[0] == '#' && (text[1] != cursor->separator || text[1] == '\n') &&
           (text[1] < 'A' || text[1] > 'Z' || (text[2] >= 'a' && text[2] <= 'z'));
}

bool csv_next(reader *in, csv_cursor *cursor, csv_record *record) {
    record->filled_count = 0;
    while (record->filled_count == 0 && *cursor->text != '\0') {
        record->at = cursor->at;
        record->count = 0;
        if (is_comment(cursor) && strchr(" \r\n", cursor->text[1]) == NULL) {
            cursor->doubtful_line = cursor->at.line;
        }
        /* A spreadsheet pads empty rows with separators, even around a single column. */
        if (!is_comment(cursor) &&
            strchr("\r\n", cursor->text[strspn(cursor->text, " \t;,")]) == NULL) {
            take_record(in, cursor, record);
        }
        cursor->text = after_line(cursor->text);
        cursor->at.line++;
    }
    return record->filled_count > 0;
}

csv_cell csv_cell_at(const csv_record *record, size_t index) {
    return index < record->count ? record->cells[index] : (csv_cell){"", 0};
}

const char *csv_cell_text(reader *in, csv_cell cell) {
    char *text = reader_alloc(in, cell.size_bytes + 1, 1);
    for (size_t from = 0, to = 0; from < cell.size_bytes; from++) {
        text[to++] = cell.text[from];
        from += cell.text[from] == '"' && cell.text[from + 1] == '"';
    }
    return text;
}
