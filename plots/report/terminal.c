#include "plots/report/report.h"

#include "plots/report/overview.h"
#include "plots/summary/text.h"
#include "plots/tables/columns.h"
#include "plots/tables/view_table.h"

#include <assert.h>
#include <string.h>

static const char *on_one_line(base_arena *arena, const char *cell) {
    const char *line_break = strchr(cell, '\n');
    return line_break == NULL
               ? cell
               : text_format(arena, "%.*s (%s)", (int)(line_break - cell), cell, line_break + 1);
}

static void print_columns(base_arena *arena, const plots_table *table, FILE *out) {
    size_t columns = table->headings.count;
    assert(columns > 0);
    size_t count = columns + table->cells.count;
    const char **texts = arena_alloc(arena, count, sizeof *texts);
    size_t *widths = arena_alloc(arena, columns, sizeof *widths);
    for (size_t i = 0; i < count; i++) {
        texts[i] = on_one_line(arena, i < columns ? table->headings.items[i]
                                                  : table->cells.items[i - columns]);
        size_t width = text_characters(texts[i]);
        widths[i % columns] = width > widths[i % columns] ? width : widths[i % columns];
    }
    for (size_t i = 0; i < count; i++) {
        size_t column = i % columns;
        size_t padding = widths[column] - text_characters(texts[i]) + (column > 0 ? 2 : 0);
        fprintf(out, "%*s%s%s", (int)padding, "", texts[i], column + 1 == columns ? "\n" : "");
    }
}

static void print_lines(const text_list *lines, FILE *out) {
    for (size_t i = 0; i < lines->count; i++) {
        fprintf(out, "%s\n", lines->items[i]);
    }
}

void plots_print_findings(const plots_summary *summary, FILE *out) {
    if (summary->finding_count == 0) {
        return;
    }
    fprintf(out, "%s\n", summary->monitor_verdict);
    for (size_t i = 0; i < summary->finding_count; i++) {
        const plots_finding *finding = &summary->findings[i];
        fprintf(out, "%s:\n", finding->run);
        for (size_t line = 0; line < finding->found.count; line++) {
            fprintf(out, "  %s\n", finding->found.items[line]);
        }
        if (finding->command != NULL) {
            fprintf(out, "  To repeat it with a trace:\n    %s\n", finding->command);
        }
    }
    fputc('\n', out);
}

static void print_further_table(base_arena *arena, plots_table table, FILE *out) {
    if (table.cells.count > 0) {
        fputc('\n', out);
        print_columns(arena, &table, out);
        print_lines(&table.notes, out);
    }
}

static void print_view_tables(base_arena *arena, const plots_summary *summary,
                              const plots_view_table *tables, FILE *out) {
    for (; tables->heading != NULL; tables++) {
        print_further_table(arena, plots_view_table_read(arena, summary, tables, TABLE_SHORT), out);
    }
}

static void print_round_trips(base_arena *arena, const plots_summary *summary, FILE *out) {
    plots_table table = summary->connections.count > 0
                            ? plots_connection_table(arena, summary, TABLE_SHORT)
                            : plots_load_table(arena, summary, TABLE_SHORT);
    if (table.cells.count == 0) {
        fputs("There are no results of any connection, or of load that is answered.\n", out);
    } else {
        print_columns(arena, &table, out);
    }
    print_lines(&table.notes, out);
}

static void print_notices(const plots_summary *summary, FILE *out) {
    fputc('\n', out);
    print_lines(&summary->notices, out);
    /* Said again after findings, since the tables may have pushed those off the screen. */
    if (summary->monitor_verdict != NULL) {
        fprintf(out, "%s\n", summary->monitor_verdict);
    }
}

void plots_print_overview(const plots_summary *summary, FILE *out) {
    base_arena arena = {0};
    plots_print_findings(summary, out);
    if (summary->argument.verdict_count == 0) {
        print_round_trips(&arena, summary, out);
        print_notices(summary, out);
        fputs("Nothing is shown to hold, since the scenario lists no \"functions\".\n", out);
    } else {
        plots_print_answer(&arena, summary, out);
    }
    arena_clear(&arena);
}

void plots_print_tables(const plots_summary *summary, FILE *out) {
    base_arena arena = {0};
    plots_print_findings(summary, out);
    print_round_trips(&arena, summary, out);
    print_further_table(&arena, plots_fault_table(&arena, summary, TABLE_SHORT), out);
    print_further_table(&arena, plots_error_table(&arena, summary, TABLE_SHORT), out);
    print_further_table(&arena, plots_demand_table(&arena, summary, TABLE_SHORT), out);
    print_view_tables(&arena, summary, plots_pattern_tables, out);
    print_view_tables(&arena, summary, plots_application_tables, out);
    print_notices(summary, out);
    arena_clear(&arena);
}
