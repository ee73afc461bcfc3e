/* The tables of what a study rests on, rather than what it found. */
#include "plots/charts/crc.h"
#include "plots/summary/format.h"
#include "plots/summary/text.h"
#include "plots/tables/table.h"

#include <inttypes.h>

static void add_texts(base_arena *arena, text_list *list, const char *const *texts) {
    for (; *texts != NULL; texts++) {
        text_list_add(arena, list, text_line(arena, *texts));
    }
}

#define TEXTS(...) ((const char *const[]){__VA_ARGS__, NULL})

plots_table plots_fitted_table(base_arena *arena, const plots_summary *summary) {
    plots_table table = {0};
    add_texts(arena, &table.headings, TEXTS("Fitted setting", "Value"));
    text_list seen = {0};
    for (uint32_t point = 0; point < summary->study.point_count; point++) {
        for (size_t i = 0; i < summary->points[point].fitted_count; i++) {
            const results_parameter *setting = &summary->points[point].fitted[i];
            size_t known = seen.count;
            const char *pair = text_join(arena, setting->name, "=", setting->value);
            if (text_list_intern(arena, &seen, pair) == known) {
                add_texts(arena, &table.cells, TEXTS(setting->name, setting->value));
            }
        }
    }
    return table;
}

plots_table plots_residual_table(base_arena *arena, const plots_argument *argument) {
    plots_table table = {0};
    add_texts(arena, &table.headings,
              TEXTS("SafetyData (bytes)", "Message (bytes)", "First used by", "Hamming distance",
                    "Worst case", "Against the standard's bound"));
    for (size_t i = 0; i < argument->residual_count; i++) {
        const plots_residual *length = &argument->residuals[i];
        add_texts(arena, &table.cells,
                  TEXTS(text_format(arena, "%" PRIu32, length->data_bytes),
                        text_format(arena, "%" PRIu32, length->message_bytes), length->example));
        if (length->distance == 0) {
            add_texts(arena, &table.cells, TEXTS("-", "-", "not counted"));
            text_list_intern(arena, &table.notes,
                             "A report counts only a few new lengths. \"sclsim crc "
                             "--data-bytes N\" counts another, and keeps it for later reports.");
        } else {
            plots_scientific worst = plots_round_up(length->worst, PLOTS_CRC_DIGITS);
            add_texts(arena, &table.cells,
                      TEXTS(text_format(arena, "%u", length->distance), worst.text,
                            length->worst < argument->residual_bound ? "below" : "ABOVE"));
        }
    }
    return table;
}

plots_table plots_run_table(base_arena *arena, const plots_summary *summary) {
    plots_table table = {0};
    add_texts(arena, &table.headings,
              TEXTS("sclsim", "ns-3", "Engine", "Seed", "Duration of a run (s)", "Runs"));
    for (size_t i = 0; i < summary->run_group_count && i < TABLE_FULL_ROW_CAP; i++) {
        const results_run_group *group = &summary->run_groups[i];
        add_texts(arena, &table.cells,
                  TEXTS(summary->study.sclsim_version, summary->study.ns3_version, group->engine,
                        text_format(arena, "%" PRIu64, group->seed),
                        plots_format_number(arena, group->duration_s),
                        text_format(arena, "%" PRIu64, group->runs)));
    }
    if (summary->run_group_count > TABLE_FULL_ROW_CAP) {
        text_list_add(arena, &table.notes,
                      text_format(arena, "These are the first %d of %zu rows.", TABLE_FULL_ROW_CAP,
                                  summary->run_group_count));
    }
    return table;
}
