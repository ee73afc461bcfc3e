/* The sources are opened one at a time, so there may be any number. */
#include "experiments/batch/merge.h"
#include "experiments/batch/captures.h"
#include "experiments/batch/output_folder.h"
#include "experiments/batch/point_mapping.h"
#include "experiments/verdicts/study/verdicts.h"
#include "plots/report/report.h"
#include "results/read/read.h"
#include "results/store/writer.h"

#include <assert.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const char *out;
    base_arena arena;
    text_list sources;
    /* The largest study, and the folder that has it. */
    results_outline study;
    const char *study_folder;
    point_mapping mapping;
    results_db *db;
    results_copied copied;
    size_t joined_count;
    /* The failure lies in what was given, not in the writing. */
    bool refused;
} merger;

/* A folder whose runs are read. Its outline has no study if it is a shard that was killed before it
 * had stored one; such a source is passed over. */
typedef struct {
    results_db *db;
    results_outline outline;
} source;

/* Close it whatever the result. */
static bool open_source(merger *self, const char *folder, source *from, base_error *error) {
    *from = (source){.db = folder_open_database(folder, error)};
    bool read = from->db != NULL && results_begin_snapshot(from->db, error) &&
                results_read_outline(from->db, &from->outline, error);
    self->refused |= !read;
    return read;
}

static void close_source(source *from) {
    arena_clear(&from->outline.arena);
    results_close(from->db);
}

static bool note_largest(merger *self, const char *folder, base_error *error) {
    source from;
    bool read = open_source(self, folder, &from, error);
    if (read && from.outline.runs.planned > self->study.runs.planned) {
        results_outline smaller = self->study;
        self->study = from.outline;
        self->study_folder = folder;
        from.outline = smaller;
    }
    close_source(&from);
    return read;
}

/* Fills in the mapping, or says why the runs of `db` are not of the study. */
static bool place_runs(merger *self, results_db *db, const results_outline *outline,
                       base_error *error) {
    base_error why;
    if (!results_same_program(db, outline, &self->study, &why)) {
        error_set(error, "%.700s, as in %.200s", why.text, self->study_folder);
    } else if (point_mapping_find(&self->mapping, outline, &self->study, MAP_PLANNED_RUNS, &why) !=
               MAPPING_FITS) {
        error_set(error, "%.200s: %.580s\nThe given scenario is that of %.200s.", results_path(db),
                  why.text, self->study_folder);
    } else {
        return true;
    }
    self->refused = true;
    return false;
}

static bool has_study(const merger *self, const results_outline *outline) {
    assert(self->study.scenario_yaml != NULL);
    return outline->scenario_yaml != NULL &&
           strcmp(outline->scenario_yaml, self->study.scenario_yaml) == 0;
}

static bool copy_study(merger *self, base_error *error) {
    source from;
    /* If that is `out` itself, a reader still sees it as it was before this transaction. */
    bool copied =
        open_source(self, self->study_folder, &from, error) &&
        (has_study(self, &from.outline)
             ? results_copy_study(self->db, from.db, error)
             : error_set(error, "%.400s has changed during the merge", self->study_folder));
    close_source(&from);
    return copied;
}

static bool copy_runs(merger *self, const char *folder, base_error *error) {
    source from;
    bool copied = open_source(self, folder, &from, error);
    if (copied && from.outline.scenario_yaml != NULL) {
        copied = place_runs(self, from.db, &from.outline, error) &&
                 results_copy_runs(self->db, from.db, self->mapping.places,
                                   from.outline.point_count, &self->copied, error);
        self->refused |= self->copied.source_at_fault;
        self->joined_count++;
    }
    close_source(&from);
    return copied;
}

static bool is_same_folder(const char *folder, const char *other) {
    struct stat one, two;
    return stat(folder, &one) == 0 && stat(other, &two) == 0 && one.st_dev == two.st_dev &&
           one.st_ino == two.st_ino;
}

static bool join(merger *self, base_error *error) {
    results_outline former;
    bool joined = results_read_outline(self->db, &former, error) &&
                  (former.scenario_yaml == NULL || place_runs(self, self->db, &former, error));
    /* The sources' mappings must not overwrite this one. */
    point_mapping own = self->mapping;
    self->mapping = (point_mapping){0};
    joined = joined && results_begin_new_plan(self->db, own.places, former.point_count, error) &&
             copy_study(self, error);
    for (size_t i = 0; joined && i < self->sources.count; i++) {
        const char *folder = self->sources.items[i];
        joined = is_same_folder(folder, self->out) || copy_runs(self, folder, error);
    }
    joined = joined && verdicts_store(self->db, error);
    if (joined && (!has_study(self, &former) || self->copied.added > 0)) {
        plots_withdraw_report(self->out);
    }
    joined = joined && captures_commit_plan(self->out, self->db, &former, own.places, error);
    if (!joined) {
        results_roll_back(self->db);
    }
    point_mapping_clear(&own);
    arena_clear(&former.arena);
    return joined;
}

static bool find_sources(merger *self, const char *const *folders, size_t folder_count,
                         base_error *error) {
    for (size_t i = 0; i < folder_count; i++) {
        size_t before = self->sources.count;
        bool listed = folder_list_databases(&self->arena, &self->sources, folders[i]);
        if (!listed || self->sources.count == before) {
            return error_set(error, "%.400s: %s", folders[i],
                             listed ? "holds neither results.db nor shards" : strerror(errno));
        }
    }
    return true;
}

static bool find_study(merger *self, base_error *error) {
    bool read = true;
    for (size_t i = 0; read && i < self->sources.count; i++) {
        read = note_largest(self, self->sources.items[i], error);
    }
    read = read && (!folder_has_database(self->out) || note_largest(self, self->out, error));
    if (read && self->study_folder == NULL) {
        return error_set(error, "none of the folders holds a study yet");
    }
    return read;
}

static batch_status write_merged(merger *self, base_error *error) {
    bool existed = folder_has_database(self->out);
    self->db = folder_create_database(self->out, error);
    bool joined = self->db != NULL && join(self, error);
    results_close(self->db);
    if (!joined && !existed) {
        folder_remove_database(self->out);
    }
    if (!joined) {
        return self->refused ? BATCH_REFUSED : BATCH_BROKEN;
    }
    fprintf(stderr, "%s: %" PRIu64 " run%s added from %zu database%s; %" PRIu64 " repeated\n",
            self->out, self->copied.added, text_plural(self->copied.added), self->joined_count,
            text_plural(self->joined_count), self->copied.repeated);
    return BATCH_DONE;
}

batch_status batch_merge(const char *out, const char *const *folders, size_t folder_count,
                         base_error *error) {
    merger self = {.out = out};
    batch_status status =
        find_sources(&self, folders, folder_count, error) && find_study(&self, error)
            ? write_merged(&self, error)
            : BATCH_REFUSED;
    point_mapping_clear(&self.mapping);
    arena_clear(&self.study.arena);
    arena_clear(&self.arena);
    return status;
}
