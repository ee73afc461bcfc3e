/* The tables of what a study rests on, rather than what it found. */
#include "format.h"
#include "plots/crc.h"
#include "table.h"
#include "text.h"

#include <inttypes.h>

static void add_texts(plots_pool *pool, plots_strings *list, const char *const *texts) {
    for (; *texts != NULL; texts++) {
        plots_strings_add(pool, list, plots_text_line(pool, *texts));
    }
}

#define TEXTS(...) ((const char *const[]){__VA_ARGS__, NULL})

plots_table plots_fitted_table(plots_pool *pool, const plots_summary *summary) {
    plots_table table = {0};
    add_texts(pool, &table.headings, TEXTS("Fitted setting", "Value"));
    plots_strings seen = {0};
    for (uint32_t point = 0; point < summary->study.point_count; point++) {
        for (size_t i = 0; i < summary->points[point].fitted_count; i++) {
            const results_parameter *setting = &summary->points[point].fitted[i];
            size_t known = seen.count;
            const char *pair = plots_join(pool, setting->name, "=", setting->value);
            if (plots_strings_intern(pool, &seen, pair) == known) {
                add_texts(pool, &table.cells, TEXTS(setting->name, setting->value));
            }
        }
    }
    return table;
}

plots_table plots_residual_table(plots_pool *pool, const plots_argument *argument) {
    plots_table table = {0};
    add_texts(pool, &table.headings,
              TEXTS("SafetyData (bytes)", "Message (bytes)", "First used by", "Hamming distance",
                    "Worst case", "Against the standard's bound"));
    for (size_t i = 0; i < argument->residual_count; i++) {
        const plots_residual *length = &argument->residuals[i];
        add_texts(pool, &table.cells,
                  TEXTS(plots_printf(pool, "%" PRIu32, length->data_bytes),
                        plots_printf(pool, "%" PRIu32, length->message_bytes), length->example));
        if (length->distance == 0) {
            add_texts(pool, &table.cells, TEXTS("-", "-", "not counted"));
            plots_strings_intern(
                pool, &table.notes,
                "A report counts only a few new lengths. \"sclsim crc "
                "--data-bytes N\" counts another, and keeps it for later reports.");
        } else {
            plots_scientific worst = plots_round_up(length->worst, PLOTS_CRC_DIGITS);
            add_texts(pool, &table.cells,
                      TEXTS(plots_printf(pool, "%u", length->distance), worst.text,
                            length->worst < argument->residual_bound ? "below" : "ABOVE"));
        }
    }
    return table;
}

plots_table plots_run_table(plots_pool *pool, const plots_summary *summary) {
    plots_table table = {0};
    add_texts(pool, &table.headings,
              TEXTS("sclsim", "ns-3", "Engine", "Seed", "Duration of a run (s)", "Runs"));
    for (size_t i = 0; i < summary->run_group_count && i < TABLE_FULL_ROW_CAP; i++) {
        const results_run_group *group = &summary->run_groups[i];
        add_texts(pool, &table.cells,
                  TEXTS(summary->study.sclsim_version, summary->study.ns3_version, group->engine,
                        plots_printf(pool, "%" PRIu64, group->seed),
                        plots_format_number(pool, group->duration_s),
                        plots_printf(pool, "%" PRIu64, group->runs)));
    }
    if (summary->run_group_count > TABLE_FULL_ROW_CAP) {
        plots_strings_add(pool, &table.notes,
                          plots_printf(pool, "These are the first %d of %zu rows.",
                                       TABLE_FULL_ROW_CAP, summary->run_group_count));
    }
    return table;
}
