/* The tables of what a study rests on, rather than what it found. */
#include "plots/charts/crc.h"
#include "plots/summary/bands.h"
#include "plots/tables/builder.h"

void plots_residual_table(plots_table_builder *self) {
    const plots_argument *argument = &self->summary->argument;
    self->table.title = "Residual error";
    self->table.introduction =
        text_format(self->arena,
                    "The probability that a wrong message passes the CRC, for each data length "
                    "in use: exact, rounded up, and at the worst bit error probability. It "
                    "assumes that bits flip independently. It only checks the standard's bound "
                    "of %s, on which the PFH rests and which is the figure to quote.",
                    plots_round_up(argument->residual_bound, 2).text);
    for (size_t i = 0; i < argument->residual_count; i++) {
        const plots_residual *length = &argument->residuals[i];
        bool is_counted = length->distance > 0;
        const char *against = length->worst < argument->residual_bound ? "below" : "ABOVE";
        table_count(self, "SafetyData (bytes)", length->data_bytes);
        table_count(self, "Message (bytes)", length->message_bytes);
        table_name(self, "First used by", length->example);
        table_count(self, "Hamming distance", is_counted ? length->distance : RESULTS_NO_COUNT);
        plots_scientific worst = plots_round_up(length->worst, PLOTS_CRC_DIGITS);
        table_name(self, "Worst case", is_counted ? worst.text : "-");
        table_cell(self, "Against the standard's bound", is_counted ? against : "not counted");
        table_end_row(self);
        if (!is_counted) {
            table_note(self, "A report counts only a few new lengths. \"sclsim crc "
                             "--data-bytes N\" counts another, and keeps it for later reports.");
        }
    }
}

void plots_fitted_table(plots_table_builder *self) {
    self->table.title = "Fitted settings";
    self->table.introduction = plots_calibration_note;
    text_list seen = {0};
    for (uint32_t point = 0; point < self->summary->study.point_count; point++) {
        for (size_t i = 0; i < self->summary->points[point].fitted_count; i++) {
            const results_parameter *setting = &self->summary->points[point].fitted[i];
            const char *pair = text_join(self->arena, setting->name, "=", setting->value);
            if (text_list_intern(self->arena, &seen, pair) == self->row_count) {
                table_name(self, "Fitted setting", setting->name);
                table_name(self, "Value", setting->value);
                table_end_row(self);
            }
        }
    }
}

void plots_run_table(plots_table_builder *self) {
    self->table.title = "Seeds and versions";
    self->table.introduction =
        "Every random stream follows from the seed, the replication's number and its "
        "source's name. The view \"runs\" of results.db has each run's fingerprint.";
    const plots_summary *summary = self->summary;
    for (size_t i = 0; i < summary->run_group_count && i < TABLE_FULL_ROW_CAP; i++) {
        const results_run_group *group = &summary->run_groups[i];
        table_name(self, "sclsim", summary->study.sclsim_version);
        table_name(self, "ns-3", summary->study.ns3_version);
        table_name(self, "Engine", group->engine);
        table_count(self, "Seed", group->seed);
        table_cell(self, "Duration of a run (s)",
                   plots_format_number(self->arena, group->duration_s));
        table_count(self, "Runs", group->runs);
        table_end_row(self);
    }
    if (summary->run_group_count > TABLE_FULL_ROW_CAP) {
        table_note(self, "These are the first %d of %zu rows.", TABLE_FULL_ROW_CAP,
                   summary->run_group_count);
    }
}
