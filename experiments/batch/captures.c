#include "experiments/batch/captures.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

__attribute__((format(printf, 1, 2))) static capture_path path_of(const char *format, ...) {
    capture_path path;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(path.text, sizeof path.text, format, arguments) >= (int)sizeof path.text) {
        path.text[0] = '\0';
    }
    va_end(arguments);
    return path;
}

static capture_path path_of_run(const char *folder, int64_t run_id) {
    return path_of("%s/pcap/run-%" PRId64, folder, run_id);
}

static bool create_top(const char *folder) {
    return mkdir(path_of("%s/pcap", folder).text, 0777) == 0 || errno == EEXIST;
}

bool captures_exist(const char *folder, int64_t run_id) {
    return access(path_of_run(folder, run_id).text, F_OK) == 0;
}

capture_path captures_draft(const char *folder, size_t slot) {
    return path_of("%s/.pcap-%zu", folder, slot);
}

void captures_discard(const capture_path *draft) {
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

bool captures_begin(const capture_path *draft) {
    captures_discard(draft);
    return mkdir(draft->text, 0777) == 0;
}

bool captures_keep(const capture_path *draft, const char *folder, int64_t run_id) {
    /* A batch that was killed just before it stored this run has left the same files. */
    if (captures_exist(folder, run_id)) {
        return true;
    }
    return create_top(folder) && rename(draft->text, path_of_run(folder, run_id).text) == 0;
}

bool captures_set_aside(const char *folder, capture_path *aside) {
    capture_path top = path_of("%s/pcap", folder);
    if (access(top.text, F_OK) != 0) {
        aside->text[0] = '\0';
        return true;
    }
    *aside = path_of("%s/pcap-former-XXXXXX", folder);
    return mkdtemp(aside->text) != NULL && rename(top.text, aside->text) == 0;
}

void captures_put_back(const char *folder, const capture_path *aside) {
    if (aside->text[0] != '\0') {
        rename(aside->text, path_of("%s/pcap", folder).text);
    }
}

void captures_renumber(const char *folder, const capture_path *aside, const results_outline *former,
                       const results_place *places) {
    if (aside->text[0] == '\0') {
        return;
    }
    create_top(folder);
    for (uint32_t point = 0; point < former->point_count; point++) {
        const results_outline_point *was = &former->points[point];
        for (uint32_t replication = 0; replication < was->reached; replication++) {
            rename(path_of("%s/run-%" PRId64, aside->text, was->first_run_id + replication).text,
                   path_of_run(folder, places[point].first_run_id + replication).text);
        }
    }
    /* Whatever else it holds stays there. */
    rmdir(aside->text);
}
