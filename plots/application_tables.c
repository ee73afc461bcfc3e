#include "application_tables.h"

#include "format.h"
#include "keys.h"
#include "results/select.h"
#include "text.h"

enum { SHORT_ROW_CAP = 12, FULL_ROW_CAP = 2000, COLUMN_CAP = 10 };

typedef struct {
    const char *heading, *sql;
    /* A name or a count is shown as it is. */
    enum { AS_IT_IS, MEAN_MS, MAX_MS } kind;
} column;

/* A row pools the runs of one point and one subject. */
typedef struct {
    const char *heading, *introduction;
    /* The rest of the query after FROM; and what puts the worst first. */
    const char *source, *worst;
    column columns[COLUMN_CAP];
} description;

static const description descriptions[PLOTS_APPLICATION_TABLES] = {
    {"Saws",
     "The time from a press of an emergency stop until a saw's output goes off. A missed press "
     "left "
     "the saw running. An idle one found it standing, and tested nothing.",
     "saw_stops JOIN runs USING (run_id) GROUP BY point, pressed_at, saw HAVING sum(presses) > 0",
     "sum(missed) DESC, max(stop_max_ms > bound_ms) DESC, max(stop_max_ms) DESC",
     {{"Stop of", "pressed_at", AS_IT_IS},
      {"Saw", "saw", AS_IT_IS},
      {"Presses", "sum(presses)", AS_IT_IS},
      {"Stopped", "sum(stopped)", AS_IT_IS},
      {"Idle", "sum(idle)", AS_IT_IS},
      {"Missed", "sum(missed)", AS_IT_IS},
      {"Mean ms", "sum(stop_mean_ms * stopped) / sum(stopped)", MEAN_MS},
      {"Max ms", "max(stop_max_ms)", MAX_MS},
      {"Bound ms", "max(bound_ms)", MAX_MS}}},
    {"Method calls",
     "Times are those of the answered calls. Over PubSub, executions are counted at the callee; "
     "faulty ones were repeated, were skipped or gave the caller a wrong result.",
     "call_results JOIN runs USING (run_id) LEFT JOIN pubsub_method_results USING (run_id, load)"
     " WHERE EXISTS (SELECT 1 FROM pubsub_method_results) GROUP BY point, load",
     "sum(repeated + skipped + wrong_results) > 0 DESC, sum(answered) = 0 DESC,"
     " max(latency_max_ms) DESC",
     {{"Load", "load", AS_IT_IS},
      {"Calls", "sum(sent)", AS_IT_IS},
      {"Answered", "sum(answered)", AS_IT_IS},
      {"Executed", "sum(executions)", AS_IT_IS},
      {"Faulty", "sum(repeated + skipped + wrong_results)", AS_IT_IS},
      {"Mean ms", "sum(latency_mean_ms * answered) / sum(answered)", MEAN_MS},
      {"Max ms", "max(latency_max_ms)", MAX_MS}}},
    {"Traffic",
     "Frames that nobody answers. The delay is one way, and that of the delivered frames.",
     "traffic_results JOIN runs USING (run_id) GROUP BY point, load",
     "1.0 * sum(sent - delivered) / sum(sent) DESC, max(delay_max_ms) DESC",
     {{"Traffic", "load", AS_IT_IS},
      {"Frames", "sum(sent)", AS_IT_IS},
      {"Delivered", "sum(delivered)", AS_IT_IS},
      {"Mean ms", "sum(delay_mean_ms * delivered) / sum(delivered)", MEAN_MS},
      {"Max ms", "max(delay_max_ms)", MAX_MS}}},
    {"Connections in series",
     "The time from a demand at the first provider until the last consumer's application sees it. "
     "Demands in the safe state found a 0 from before their start, and tested nothing.",
     "chain_results JOIN runs USING (run_id) GROUP BY point, path, chain",
     "sum(demands_missed) DESC, max(response_max_ms / sfrt_bound_ms) DESC",
     {{"In series", "path", AS_IT_IS},
      {"Chain", "chain", AS_IT_IS},
      {"Demands", "sum(demands)", AS_IT_IS},
      {"In safe state", "sum(demands_in_safe_state)", AS_IT_IS},
      {"Missed", "sum(demands_missed)", AS_IT_IS},
      {"End to end, max ms", "max(response_max_ms)", MAX_MS},
      {"Bound ms", "max(sfrt_bound_ms)", MAX_MS}}},
    {"Changing partners",
     "The time without process values at a change of partner, the way between the two included. A "
     "failed visit never got any, and lengthens the next change.",
     "partner_results JOIN runs USING (run_id) GROUP BY point, connection",
     "sum(visits_failed) DESC, max(change_max_ms) DESC",
     {{"Mobile", "connection", AS_IT_IS},
      {"Visits", "sum(visits)", AS_IT_IS},
      {"Failed", "sum(visits_failed)", AS_IT_IS},
      {"Change, mean ms", "sum(change_mean_ms * changes) / sum(changes)", MEAN_MS},
      {"Change, max ms", "max(change_max_ms)", MAX_MS},
      {"Joining, max ms", "max(join_max_ms)", MAX_MS}}},
};

typedef struct {
    plots_pool *pool;
    const plots_summary *summary;
    const column *columns;
    plots_table table;
    size_t rows;
    double total_rows;
} reading;

static void add_cell(reading *self, const char *heading, const char *text) {
    if (self->rows == 0) {
        plots_strings_add(self->pool, &self->table.headings, plots_text_line(self->pool, heading));
    }
    plots_strings_add(self->pool, &self->table.cells, plots_text_line(self->pool, text));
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
            text = plots_format_ms(self->pool, results_row_number(row, FIRST_CELL + i),
                                   self->columns[i].kind == MAX_MS ? ROUND_UP : ROUND_NEAREST);
        }
        add_cell(self, self->columns[i].heading, text);
    }
    self->rows++;
}

/* A batch may have added points since the summary was read. */
static const char *query_of(plots_pool *pool, const description *what, uint32_t point_count,
                            int cap) {
    const char *cells = "";
    for (const column *next = what->columns; next->heading != NULL; next++) {
        cells = plots_join(pool, cells, ", ", next->sql);
    }
    return plots_printf(pool,
                        "SELECT * FROM (SELECT point, count(*) OVER (), %s FROM %s ORDER BY %s,"
                        " point, 3, 4 LIMIT %d) WHERE point < %u ORDER BY point, 3, 4",
                        cells, what->source, what->worst, cap, point_count);
}

plots_application_table plots_application_table_of(plots_pool *pool, const plots_summary *summary,
                                                   size_t index, plots_table_detail detail) {
    const description *what = &descriptions[index];
    reading self = {.pool = pool, .summary = summary, .columns = what->columns};
    const char *sql = query_of(pool, what, summary->study.point_count,
                               detail == TABLE_FULL ? FULL_ROW_CAP : SHORT_ROW_CAP);
    results_error error;
    if (summary->db != NULL && !results_select(summary->db, sql, take_row, &self, &error)) {
        self.table = (plots_table){0};
        self.rows = 0;
        add_cell(&self, what->heading, plots_join(pool, "Cannot be read", ": ", error.text));
    } else if ((double)self.rows < self.total_rows) {
        plots_strings_add(pool, &self.table.notes,
                          plots_printf(pool, "Only the worst %zu of %.0f rows are shown.",
                                       self.rows, self.total_rows));
    }
    return (plots_application_table){what->heading, what->introduction, self.table};
}
