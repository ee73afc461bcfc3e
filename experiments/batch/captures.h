/* The captures of --pcap in an output folder: pcap/run-ID/ for each run, whole or not at all. */
#ifndef EXPERIMENTS_BATCH_CAPTURES_H
#define EXPERIMENTS_BATCH_CAPTURES_H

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

/* While runs are renumbered, their captures lie aside in pcap-former-XXXXXX, so that a batch that
 * is killed leaves none under another run's number. `aside` is empty if there are none. */
bool captures_set_aside(const char *folder, file_path *aside);
void captures_put_back(const char *folder, const file_path *aside);
/* Brings back the captures of the runs in `former`, under their new numbers. Others stay aside. */
void captures_renumber(const char *folder, const file_path *aside, const results_outline *former,
                       const results_place *places);

#endif
