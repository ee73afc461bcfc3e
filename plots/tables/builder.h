/* What a table is made with. Each cell names its column, and the first row brings the headings. */
#pragma once

#include "plots/summary/format.h"
#include "plots/tables/table.h"

struct plots_table_builder {
    base_arena *arena;
    const plots_summary *summary;
    /* It is for the report, not for the terminal. */
    bool full;
    plots_table table;
    size_t row_count;
};

void table_cell(plots_table_builder *self, const char *heading, const char *text);
/* For users' text. */
void table_name(plots_table_builder *self, const char *heading, const char *name);
/* These two show "-" for RESULTS_NO_COUNT and for NAN. */
void table_count(plots_table_builder *self, const char *heading, uint64_t count);
void table_ms(plots_table_builder *self, const char *heading, double time_ms,
              plots_rounding rounding);
/* A cell for each swept key of a point, under its whole title or under its short name. */
void table_point(plots_table_builder *self, uint32_t index, bool is_titled);
void table_end_row(plots_table_builder *self);

/* Repeats are dropped. */
void table_note(plots_table_builder *self, const char *format, ...) BASE_PRINTF(2, 3);

/* A row for each of the group's results that is `wanted`, or for all if that is NULL. If they are
 * too many, the worst are kept. */
void table_of_results(plots_table_builder *self, const plots_group *group,
                      bool (*wanted)(const plots_result *result),
                      void (*add_row)(plots_table_builder *self, const plots_result *result));

/* How bad a row is. The first figure counts most, and a higher one is worse. NAN is worst of all,
 * since what was not measured must not give way to what is known to be healthy. */
typedef struct {
    double figures[3];
    bool is_left_out;
} table_severity;

/* The same for the rows of a stored table, pooled by point. Their points' cells are added here. */
void table_of_pooled_rows(plots_table_builder *self, const results_table *table,
                          table_severity (*severity)(const void *row),
                          void (*add_row)(plots_table_builder *self, const void *row));

/* What the tables of connections and of loads share: the cells that say whose row it is; a count,
 * which is "-" without runs; and the mean and the longest round trip. */
void table_subject(plots_table_builder *self, const char *noun, size_t subject_count,
                   const plots_result *result);
void table_result_count(plots_table_builder *self, const char *heading, const plots_result *result,
                        uint64_t count);
void table_round_trips(plots_table_builder *self, const plots_result *result);

/* Says how the intervals in a table of results come about. */
const char *table_intervals_sentence(const plots_table_builder *self);
const char *table_timeout_rate_text(plots_table_builder *self, const plots_result *result);
