#include "plots/tables/view_table.h"

#include "plots/summary/format.h"
#include "plots/summary/keys.h"
#include "plots/summary/text.h"
#include "results/read/select.h"

enum { SHORT_ROW_CAP = 12 };

typedef struct {
    base_arena *arena;
    const plots_summary *summary;
    const plots_view_column *columns;
    plots_table table;
    size_t rows;
    double total_rows;
} reading;

static void add_cell(reading *self, const char *heading, const char *text) {
    if (self->rows == 0) {
        text_list_add(self->arena, &self->table.headings, text_line(self->arena, heading));
    }
    text_list_add(self->arena, &self->table.cells, text_line(self->arena, text));
}

static void take_row(void *context, results_row *row) {
    enum { POINT, TOTAL_ROWS, FIRST_CELL };
    reading *self = context;
    const plots_point *point = &self->summary->points[(size_t)results_row_number(row, POINT)];
    self->total_rows = results_row_number(row, TOTAL_ROWS);
    for (size_t key = 0; key < point->parameter_count; key++) {
        add_cell(self, plots_key_heading(point, key), point->parameters[key].value);
    }
    for (int i = 0; self->columns[i].heading != NULL; i++) {
        const char *text = results_row_text(row, FIRST_CELL + i);
        if (*text == '\0') {
            text = "-";
        } else if (self->columns[i].kind != AS_IT_IS) {
            text = plots_format_ms(self->arena, results_row_number(row, FIRST_CELL + i),
                                   self->columns[i].kind == MAX_MS ? ROUND_UP : ROUND_NEAREST);
        }
        add_cell(self, self->columns[i].heading, text);
    }
    self->rows++;
}

/* Rows come by point, or worst first if some are left out. A batch may have added points since the
 * summary was read. */
static const char *query_of(base_arena *arena, const plots_view_table *what, uint32_t point_count,
                            int cap) {
    const char *cells = "";
    for (const plots_view_column *next = what->columns; next->heading != NULL; next++) {
        cells = text_join(arena, cells, ", ", next->sql);
    }
    return text_format(arena,
                       "SELECT * FROM (SELECT point, count(*) OVER () AS total, %s,"
                       " row_number() OVER (ORDER BY %s, point, %s, %s) AS place FROM %s)"
                       " WHERE place <= %d AND point < %u"
                       " ORDER BY iif(total > %d, place, point), 3, 4",
                       cells, what->worst, what->columns[0].sql, what->columns[1].sql, what->source,
                       cap, point_count, cap);
}

plots_table plots_view_table_read(base_arena *arena, const plots_summary *summary,
                                  const plots_view_table *what, plots_table_detail detail) {
    reading self = {.arena = arena, .summary = summary, .columns = what->columns};
    const char *sql = query_of(arena, what, summary->study.point_count,
                               detail == TABLE_FULL ? TABLE_FULL_ROW_CAP : SHORT_ROW_CAP);
    base_error error;
    if (summary->db != NULL && !results_select(summary->db, sql, take_row, &self, &error)) {
        self.table = (plots_table){0};
        self.rows = 0;
        add_cell(&self, what->heading, text_join(arena, "Cannot be read", ": ", error.text));
    } else if ((double)self.rows < self.total_rows) {
        text_list_add(arena, &self.table.notes,
                      text_format(arena, "Only the worst %zu of %.0f rows are shown.", self.rows,
                                  self.total_rows));
    }
    return self.table;
}
