/* The captures of --pcap in an output folder: pcap/run-ID/ for each run, whole or not at all. */
#pragma once

#include "results/read/outline.h"
#include "results/store/transfer.h"
#include "sim_core/base/files.h"

bool captures_exist(const char *folder, int64_t run_id);

/* The folder in which the worker of one slot writes, until its run is stored. */
file_path captures_draft(const char *folder, size_t slot);
/* These two are false, with errno, on failure. The first leaves the draft an empty folder. */
bool captures_begin(const file_path *draft);
bool captures_keep(const file_path *draft, const char *folder, int64_t run_id);
void captures_discard(const file_path *draft);

/* Commits what results_begin_new_plan() began, and moves the captures of the runs in `former` to
 * their new numbers. Meanwhile they lie aside in pcap-former-XXXXXX, so that a batch that is killed
 * leaves none under another run's number. Captures of any other runs stay there. */
bool captures_commit_plan(const char *folder, results_db *db, const results_outline *former,
                          const results_place *places, base_error *error);
