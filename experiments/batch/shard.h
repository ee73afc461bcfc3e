/* A shard is the share of a batch that one task of a cluster makes. A task learns its shard from
 * the command line or from its launcher's environment. */
#pragma once

#include "sim_core/base/error.h"
#include "sim_core/base/files.h"

enum { SHARD_MOST = 1000000 };

/* All zero for a batch that is not shared. */
typedef struct {
    /* From 1 to `count`. */
    uint32_t number, count;
} batch_shard;

/* From "I/N", or from "auto" and the variables of Slurm, Open MPI or MPICH. Ranks within a task of
 * an array split that task's share. False if they do not say it for certain. */
bool shard_parse(const char *text, batch_shard *shard, base_error *error);

/* How many of its `usable_cores` a launched task should take, beside its neighbours on a machine
 * of `machine_cores`. At least 1. */
size_t shard_fair_cores(size_t usable_cores, size_t machine_cores);

/* `folder`/shard-I-of-N. */
file_path shard_folder(const char *folder, batch_shard shard);
/* Whether `name` is the last part of such a path. */
bool shard_of_name(const char *name, batch_shard *shard);
