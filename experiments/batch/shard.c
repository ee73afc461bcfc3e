#include "experiments/batch/shard.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The text after the digits, or NULL if there are none, or too many. */
static const char *read_number(const char *text, uint32_t *number) {
    size_t digits = text != NULL ? strspn(text, "0123456789") : 0;
    if (digits == 0 || digits > 9) {
        return NULL;
    }
    *number = (uint32_t)strtoul(text, NULL, 10);
    return text + digits;
}

static bool read_whole_number(const char *text, uint32_t *number) {
    const char *rest = read_number(text, number);
    return rest != NULL && *rest == '\0';
}

static bool read_shard(const char *text, const char *separator, batch_shard *shard) {
    const char *rest = read_number(text, &shard->number);
    return rest != NULL && strncmp(rest, separator, strlen(separator)) == 0 &&
           read_whole_number(rest + strlen(separator), &shard->count) && shard->number >= 1 &&
           shard->number <= shard->count && shard->count <= SHARD_MOST;
}

static bool read_variable(const char *name, uint32_t *number, base_error *error) {
    const char *text = getenv(name);
    if (text == NULL) {
        return error_set(error, "--shard auto: %s is not set; give --shard I/N", name);
    }
    return read_whole_number(text, number) ||
           error_set(error, "--shard auto: %s is \"%s\", not a whole number", name, text);
}

/* Leaves `*number` alone if it is not set. */
static bool read_optional(const char *name, uint32_t *number, base_error *error) {
    return getenv(name) == NULL || read_variable(name, number, error);
}

/* Slurm gives only the range of an array's indices, so they must be evenly spaced. */
static bool read_array(batch_shard *task, base_error *error) {
    uint32_t index = 0, first = 0, step = 1, count = 0;
    if (!read_variable("SLURM_ARRAY_TASK_ID", &index, error) ||
        !read_variable("SLURM_ARRAY_TASK_MIN", &first, error) ||
        !read_variable("SLURM_ARRAY_TASK_COUNT", &count, error) ||
        !read_optional("SLURM_ARRAY_TASK_STEP", &step, error)) {
        return false;
    }
    uint64_t even_last = first + ((uint64_t)count - 1) * step;
    uint32_t last = (uint32_t)even_last;
    if (!read_optional("SLURM_ARRAY_TASK_MAX", &last, error)) {
        return false;
    }
    if (count == 0 || step == 0 || last < even_last || last >= even_last + step || index < first ||
        index > even_last || (index - first) % step != 0) {
        return error_set(
            error, "--shard auto: the indices of this Slurm array are not evenly spaced; give "
                   "--shard \"$SLURM_ARRAY_TASK_ID/N\", with indices from 1 to N");
    }
    *task = (batch_shard){(index - first) / step + 1, count};
    return true;
}

typedef struct {
    const char *rank, *size;
} launcher;

/* NULL if no launcher started this process. */
static const launcher *find_launcher(void) {
    /* The innermost first: within a job, mpirun starts its helpers through srun. */
    static const launcher launchers[] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                         {"PMI_RANK", "PMI_SIZE"},
                                         {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}};
    static const launcher whole_job = {"SLURM_PROCID", "SLURM_NTASKS"};
    for (size_t i = 0; i < sizeof launchers / sizeof launchers[0]; i++) {
        if (getenv(launchers[i].rank) != NULL && getenv(launchers[i].size) != NULL) {
            return &launchers[i];
        }
    }
    /* The script of a job has these two as well, though it runs only once. */
    const char *kind = getenv("ENVIRONMENT");
    bool in_script =
        (kind != NULL && strcmp(kind, "BATCH") == 0) || getenv("SLURM_ARRAY_TASK_ID") != NULL;
    return !in_script && getenv(whole_job.rank) != NULL ? &whole_job : NULL;
}

static bool read_rank(const launcher *names, batch_shard *rank, base_error *error) {
    if (!read_variable(names->rank, &rank->number, error) ||
        !read_variable(names->size, &rank->count, error)) {
        return false;
    }
    if (rank->number++ >= rank->count) {
        return error_set(error, "--shard auto: %s is not below %s", names->rank, names->size);
    }
    return true;
}

static bool detect(batch_shard *shard, base_error *error) {
    const launcher *names = find_launcher();
    bool in_array = getenv("SLURM_ARRAY_TASK_ID") != NULL;
    if (names == NULL && !in_array) {
        return error_set(error,
                         "--shard auto: this process was not started by a Slurm array, srun or "
                         "mpirun; give --shard I/N");
    }
    batch_shard task = {1, 1}, rank = {1, 1};
    if ((in_array && !read_array(&task, error)) ||
        (names != NULL && !read_rank(names, &rank, error))) {
        return false;
    }
    if ((uint64_t)task.count * rank.count > SHARD_MOST) {
        return error_set(error, "--shard auto: there are more than %d tasks", SHARD_MOST);
    }
    *shard = (batch_shard){(task.number - 1) * rank.count + rank.number, task.count * rank.count};
    return true;
}

bool shard_parse(const char *text, batch_shard *shard, base_error *error) {
    if (strcmp(text, "auto") == 0) {
        return detect(shard, error);
    }
    return read_shard(text, "/", shard) ||
           error_set(error,
                     "--shard: \"%s\" is neither auto nor I/N, with I from 1 to N and N up to %d",
                     text, SHARD_MOST);
}

size_t shard_fair_cores(size_t usable_cores, size_t machine_cores) {
    static const char *const neighbour_counts[] = {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS"};
    size_t cores = usable_cores;
    uint32_t number = 0;
    if (read_whole_number(getenv("SLURM_CPUS_PER_TASK"), &number) && number < cores) {
        cores = number;
    }
    for (size_t i = 0; i < sizeof neighbour_counts / sizeof neighbour_counts[0]; i++) {
        if (read_whole_number(getenv(neighbour_counts[i]), &number) && number > 0 &&
            machine_cores / number < cores) {
            cores = machine_cores / number;
        }
    }
    return cores > 0 ? cores : 1;
}

file_path shard_folder(const char *folder, batch_shard shard) {
    return file_path_in(
        folder, file_path_of("shard-%" PRIu32 "-of-%" PRIu32, shard.number, shard.count).text);
}

bool shard_of_name(const char *name, batch_shard *shard) {
    static const char prefix[] = "shard-";
    return strncmp(name, prefix, strlen(prefix)) == 0 &&
           read_shard(name + strlen(prefix), "-of-", shard);
}
