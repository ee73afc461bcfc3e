/* The captures of --pcap in an output folder: pcap/run-ID/ for each run, whole or not at all. */
#ifndef EXPERIMENTS_BATCH_CAPTURES_H
#define EXPERIMENTS_BATCH_CAPTURES_H

#include "results/store/transfer.h"

#include <limits.h>
#include <stddef.h>

/* A path that would be too long is empty, which no call on files accepts. */
typedef struct {
    char text[PATH_MAX];
} capture_path;

bool captures_exist(const char *folder, int64_t run_id);

/* Where the worker of one slot writes. */
capture_path captures_draft(const char *folder, size_t slot);
/* These two are false, with errno, on failure. The first leaves the draft an empty folder. */
bool captures_begin(const capture_path *draft);
bool captures_keep(const capture_path *draft, const char *folder, int64_t run_id);
void captures_discard(const capture_path *draft);

/* While runs are renumbered, their captures lie aside in pcap-former-XXXXXX, so that a batch that
 * is killed leaves none under another run's number. `aside` is empty if there are none. */
bool captures_set_aside(const char *folder, capture_path *aside);
void captures_put_back(const char *folder, const capture_path *aside);
/* Brings back those of `former`'s runs. Any others stay aside. */
void captures_renumber(const char *folder, const capture_path *aside, const results_outline *former,
                       const results_place *places);

#endif
