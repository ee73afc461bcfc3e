#include "experiments/crc/survey.h"

#include "experiments/jobs/progress.h"
#include "results/store/crc_cache.h"
#include "sim_core/base/files.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>

/* The lengths that one count gives. The cache gets them all, wanted or not. */
typedef struct {
    uint32_t first_bytes;
    size_t size;
    crc_length *wanted;
    size_t wanted_count;
} group;

typedef struct {
    size_t groups;
    double time_s;
} effort;

typedef struct {
    crc_survey *survey;
    size_t group_count, thread_count;
    double started_s;

    /* Guards what follows, and keeps the threads from waiting on the cache's own lock. */
    pthread_mutex_t lock;
    size_t lengths_taken, lengths_done;
    effort read, counted;
    bool failed, cache_refused;
    progress bar;
} survey_work;

bool crc_survey_cache_path(char path[PATH_MAX]) {
    /* The XDG specification says to ignore a relative path. */
    const char *base = getenv("XDG_CACHE_HOME");
    bool given = base != NULL && base[0] == '/';
    base = given ? base : getenv("HOME");
    return base != NULL && base[0] == '/' &&
           snprintf(path, PATH_MAX, "%s%s/sclsim/crc.db", base, given ? "" : "/.cache") < PATH_MAX;
}

static group group_at(const crc_survey *survey, size_t index) {
    uint32_t size = (uint32_t)crc_shared_lengths(survey->generator);
    uint32_t skipped = (survey->lengths[index].message_bytes - 1) / size * size;
    uint32_t room = CRC_MOST_MESSAGE_BYTES - skipped;
    group found = {skipped + 1, size < room ? size : room, survey->lengths + index, 0};
    while (index + found.wanted_count < survey->length_count &&
           found.wanted[found.wanted_count].message_bytes <= skipped + size) {
        found.wanted_count++;
    }
    return found;
}

static results_crc_entry entry_for(crc_generator generator, uint32_t message_bytes) {
    return (results_crc_entry){.generator = crc_all_terms(generator),
                               .message_bytes = message_bytes};
}

/* Returns how many lengths still lack their code. */
static size_t read_group(survey_work *self, group job) {
    const crc_survey *survey = self->survey;
    if (survey->cache_path == NULL) {
        return job.wanted_count;
    }
    results_crc_entry entries[CRC_MOST_SHARED_LENGTHS];
    for (size_t i = 0; i < job.wanted_count; i++) {
        entries[i] = entry_for(survey->generator, job.wanted[i].message_bytes);
    }
    pthread_mutex_lock(&self->lock);
    results_crc_cache_read(survey->cache_path, entries, job.wanted_count);
    pthread_mutex_unlock(&self->lock);
    size_t missing = 0;
    for (size_t i = 0; i < job.wanted_count; i++) {
        crc_dual dual;
        if (entries[i].bytes != NULL &&
            crc_dual_decode(survey->generator, entries[i].message_bytes, entries[i].bytes,
                            entries[i].size_bytes, &dual)) {
            job.wanted[i].code = crc_code_create(&dual);
        }
        missing += job.wanted[i].code == NULL;
        free(entries[i].bytes);
    }
    return missing;
}

static void store_group(survey_work *self, const crc_dual *duals, size_t count) {
    const char *path = self->survey->cache_path;
    results_crc_entry entries[CRC_MOST_SHARED_LENGTHS];
    for (size_t i = 0; i < count; i++) {
        entries[i] = entry_for(duals[i].generator, duals[i].message_bytes);
        entries[i].bytes = crc_dual_encode(&duals[i], &entries[i].size_bytes);
    }
    pthread_mutex_lock(&self->lock);
    /* If this fails, so does the write. */
    folder_create_above(path);
    base_error error;
    if (!results_crc_cache_write(path, entries, count, &error) && !self->cache_refused) {
        self->cache_refused = true;
        progress_hide(&self->bar);
        fprintf(stderr, "warning: cannot write the cache, which costs only time: %s\n", error.text);
    }
    pthread_mutex_unlock(&self->lock);
    for (size_t i = 0; i < count; i++) {
        free(entries[i].bytes);
    }
}

static bool count_group(survey_work *self, group job) {
    const crc_survey *survey = self->survey;
    crc_dual duals[CRC_MOST_SHARED_LENGTHS];
    crc_dual_count(survey->generator, job.first_bytes, job.size, survey->instructions, duals);
    if (survey->cache_path != NULL) {
        store_group(self, duals, job.size);
    }
    bool ok = true;
    for (crc_length *length = job.wanted; length < job.wanted + job.wanted_count; length++) {
        if (length->code == NULL) {
            length->code = crc_code_create(&duals[length->message_bytes - job.first_bytes]);
            ok = ok && length->code != NULL;
        }
    }
    for (size_t i = 0; i < job.size; i++) {
        crc_dual_clear(&duals[i]);
    }
    return ok;
}

/* Once one group had to be counted, those after it are taken to be missing too. */
static void show_progress(survey_work *self) {
    size_t groups_left = self->group_count - self->read.groups - self->counted.groups;
    if (self->survey->progress_out == NULL || groups_left == 0) {
        return;
    }
    effort usual = self->counted.groups > 0 ? self->counted : self->read;
    double rounds = ceil((double)groups_left / (double)self->thread_count);
    progress_update(&self->bar, self->lengths_done, progress_now_s() - self->started_s,
                    usual.groups > 0 ? rounds * usual.time_s / (double)usual.groups : (double)NAN);
}

static void *work(void *context) {
    survey_work *self = context;
    pthread_mutex_lock(&self->lock);
    while (!self->failed && self->lengths_taken < self->survey->length_count) {
        group job = group_at(self->survey, self->lengths_taken);
        self->lengths_taken += job.wanted_count;
        pthread_mutex_unlock(&self->lock);

        double started_s = progress_now_s();
        size_t missing = read_group(self, job);
        bool ok = missing == 0 || count_group(self, job);
        for (size_t i = 0; ok && i < job.wanted_count; i++) {
            job.wanted[i].worst = crc_code_worst(job.wanted[i].code);
        }

        pthread_mutex_lock(&self->lock);
        effort *spent = missing > 0 ? &self->counted : &self->read;
        *spent = (effort){spent->groups + 1, spent->time_s + progress_now_s() - started_s};
        self->failed = self->failed || !ok;
        self->lengths_done += job.wanted_count;
        self->survey->counted_lengths += missing;
        show_progress(self);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

bool crc_survey_run(crc_survey *survey, base_error *error) {
    survey_work self = {
        .survey = survey, .started_s = progress_now_s(), .lock = PTHREAD_MUTEX_INITIALIZER};
    for (size_t i = 0; i < survey->length_count; i += group_at(survey, i).wanted_count) {
        self.group_count++;
    }
    self.thread_count =
        survey->thread_count < self.group_count ? survey->thread_count : self.group_count;
    if (survey->progress_out != NULL) {
        progress_init(&self.bar, survey->length_count, survey->progress_out);
        self.bar.unit = "lengths";
        show_progress(&self);
    }
    /* This thread works too, so one that cannot be started costs only time. */
    pthread_t *threads = heap_alloc(self.thread_count + 1, sizeof *threads);
    size_t started = 0;
    while (started + 1 < self.thread_count &&
           pthread_create(&threads[started], NULL, work, &self) == 0) {
        started++;
    }
    work(&self);
    while (started > 0) {
        pthread_join(threads[--started], NULL);
    }
    free(threads);
    progress_hide(&self.bar);
    return !self.failed ||
           error_set(error, "a count of the CRC's undetected errors failed its own check, which "
                            "points to a fault in sclsim or in this computer");
}

void crc_survey_clear(crc_survey *survey) {
    for (size_t i = 0; i < survey->length_count; i++) {
        crc_code_destroy(survey->lengths[i].code);
        survey->lengths[i].code = NULL;
    }
    survey->counted_lengths = 0;
}

const crc_length *crc_survey_find(const crc_survey *survey, uint32_t message_bytes) {
    return crc_survey_worst(survey, message_bytes, message_bytes);
}

const crc_length *crc_survey_worst(const crc_survey *survey, uint32_t least_bytes,
                                   uint32_t most_bytes) {
    const crc_length *worst = NULL;
    for (size_t i = 0; i < survey->length_count; i++) {
        const crc_length *length = &survey->lengths[i];
        if (length->message_bytes >= least_bytes && length->message_bytes <= most_bytes &&
            (worst == NULL || length->worst.conditional > worst->worst.conditional)) {
            worst = length;
        }
    }
    return worst;
}
