#include "experiments/batch/captures.h"
#include "results/store/writer.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static file_path path_of_run(const char *folder, int64_t run_id) {
    return file_path_of("%s/pcap/run-%" PRId64, folder, run_id);
}

static bool create_top(const char *folder) {
    return mkdir(file_path_of("%s/pcap", folder).text, 0777) == 0 || errno == EEXIST;
}

bool captures_exist(const char *folder, int64_t run_id) {
    return access(path_of_run(folder, run_id).text, F_OK) == 0;
}

file_path captures_draft(const char *folder, size_t slot) {
    return file_path_of("%s/.pcap-%zu", folder, slot);
}

void captures_discard(const file_path *draft) {
    DIR *files = opendir(draft->text);
    if (files == NULL) {
        return;
    }
    for (const struct dirent *file = readdir(files); file != NULL; file = readdir(files)) {
        unlinkat(dirfd(files), file->d_name, 0);
    }
    closedir(files);
    rmdir(draft->text);
}

bool captures_begin(const file_path *draft) {
    captures_discard(draft);
    return mkdir(draft->text, 0777) == 0;
}

bool captures_keep(const file_path *draft, const char *folder, int64_t run_id) {
    /* A batch that was killed just before it stored this run has left the same files. */
    if (captures_exist(folder, run_id)) {
        return true;
    }
    return create_top(folder) && rename(draft->text, path_of_run(folder, run_id).text) == 0;
}

static bool renumbers_runs(const results_outline *former, const results_place *places) {
    for (uint32_t point = 0; point < former->point_count; point++) {
        if (places[point].first_run_id != former->points[point].first_run_id) {
            return true;
        }
    }
    return false;
}

static void bring_back(const char *folder, const file_path *aside, const results_outline *former,
                       const results_place *places) {
    create_top(folder);
    for (uint32_t point = 0; point < former->point_count; point++) {
        const results_outline_point *was = &former->points[point];
        for (uint32_t replication = 0; replication < was->reached; replication++) {
            rename(
                file_path_of("%s/run-%" PRId64, aside->text, was->first_run_id + replication).text,
                path_of_run(folder, places[point].first_run_id + replication).text);
        }
    }
    /* Whatever else it holds stays there. */
    rmdir(aside->text);
}

bool captures_commit_plan(const char *folder, results_db *db, const results_outline *former,
                          const results_place *places, base_error *error) {
    file_path top = file_path_of("%s/pcap", folder);
    /* Captures that outlived their database are of another study, so none of them comes back. */
    bool is_new = former->scenario_yaml == NULL;
    if (!(is_new || renumbers_runs(former, places)) || access(top.text, F_OK) != 0) {
        return results_commit(db, error);
    }
    file_path aside = file_path_of("%s/pcap-former-XXXXXX", folder);
    if (mkdtemp(aside.text) == NULL || rename(top.text, aside.text) != 0) {
        return error_set(error, "%.400s: its captures cannot be moved: %s", folder,
                         strerror(errno));
    }
    if (!results_commit(db, error)) {
        rename(aside.text, top.text);
        return false;
    }
    bring_back(folder, &aside, former, places);
    return true;
}
