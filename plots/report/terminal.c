#include "plots/report/report.h"

#include "plots/report/verdicts.h"
#include "plots/tables/columns.h"
#include "plots/tables/table.h"

#include <string.h>

static const char *on_one_line(base_arena *arena, const char *cell) {
    const char *line_break = strchr(cell, '\n');
    return line_break == NULL
               ? cell
               : text_format(arena, "%.*s (%s)", (int)(line_break - cell), cell, line_break + 1);
}

static void print_columns(base_arena *arena, const plots_table *table, FILE *out) {
    plots_columns columns = {.headings = table->headings.items, .count = table->headings.count};
    for (size_t i = 0; i < table->cells.count; i++) {
        text_list_add(arena, &columns.cells, on_one_line(arena, table->cells.items[i]));
    }
    plots_print_columns(&columns, out);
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

static void print_round_trips(base_arena *arena, const plots_summary *summary, FILE *out) {
    plots_table_maker *make =
        summary->connections.count > 0 ? plots_connection_table : plots_load_table;
    plots_table table = plots_make_table(arena, summary, make, TABLE_SHORT);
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
    for (const plots_table_entry *entry = plots_tables; entry->make != NULL; entry++) {
        plots_table table = entry->place == TABLE_ALSO_IN_TERMINAL
                                ? plots_make_table(&arena, summary, entry->make, TABLE_SHORT)
                                : (plots_table){0};
        if (table.cells.count > 0) {
            fputc('\n', out);
            print_columns(&arena, &table, out);
            print_lines(&table.notes, out);
        }
    }
    print_notices(summary, out);
    arena_clear(&arena);
}
