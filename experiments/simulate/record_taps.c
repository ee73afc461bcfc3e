/* run --pcap: a capture file for each node that is a consumer. */
#include "experiments/simulate/frame.h"
#include "experiments/simulate/recorder.h"
#include "sim_core/base/files.h"

#include <errno.h>
#include <pcap/pcap.h>
#include <string.h>
#include <sys/resource.h>

enum { NAME_BYTES = 120 };

typedef struct {
    struct taps *all;
    /* NULL for a node without a tap. */
    pcap_dumper_t *file;
} tap;

typedef struct taps {
    pcap_t *format;
    /* One for each node. */
    tap *nodes;
    /* The errno of the first failure, or 0. */
    int failure;
    uint8_t frame[FRAME_MOST_BYTES];
} taps;

static void write_frame(void *context, const sim_tapped_frame *frame) {
    const tap *self = context;
    if (self->file == NULL || self->all->failure != 0) {
        return;
    }
    uint32_t size_bytes = (uint32_t)frame_encode(frame, self->all->frame);
    struct pcap_pkthdr header = {
        {frame->time_ns / SIM_S, frame->time_ns % SIM_S}, size_bytes, size_bytes};
    pcap_dump((u_char *)self->file, &header, self->all->frame);
    self->all->failure = ferror(pcap_dump_file(self->file)) != 0 ? errno : 0;
}

/* The node's name if that is safe as a file's on any system. Otherwise its safe characters, then a
 * dot, which no such name has, and the node's number. */
static void name_file(const plant_config *config, uint32_t node, char name[NAME_BYTES]) {
    static const char safe[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
    const char *own = config->nodes[node].name;
    snprintf(name, NAME_BYTES - sizeof ".4294967295", "%s", own);
    for (char *c = name; *c != '\0'; c++) {
        if (strchr(safe, *c) == NULL || (c == name && *c == '-')) {
            *c = '_';
        }
    }
    bool is_own = strcmp(name, own) == 0;
    for (uint32_t other = 0; is_own && other < node; other++) {
        is_own = strcasecmp(config->nodes[other].name, own) != 0;
    }
    if (!is_own) {
        snprintf(name + strlen(name), sizeof ".4294967295", ".%u", node + 1);
    }
}

static bool open_tap(run_recording *recording, taps *self, uint32_t node) {
    char name[NAME_BYTES];
    name_file(recording->config, node, name);
    file_path path = file_path_of("%s/%s.pcap", recording->request->capture_folder, name);
    self->nodes[node] = (tap){self, pcap_dump_open(self->format, path.text)};
    if (self->nodes[node].file == NULL) {
        return false;
    }
    sim_tap(recording->run, node, write_frame, &self->nodes[node]);
    return true;
}

static const char *cause_of(int failure) {
    return failure == ENOSPC || failure == EDQUOT ? RUN_NO_ROOM_FOR_CAPTURES
           : failure == EMFILE ? "it has more consumers than files may be open; see ulimit -n"
                               : "its captures cannot be written";
}

static void start(run_recording *recording) {
    if (recording->request->capture_folder == NULL) {
        return;
    }
    const plant_config *config = recording->config;
    taps *self = recording_state(recording, &tap_recorder);
    self->nodes = arena_alloc(&recording->arena, config->node_count, sizeof *self->nodes);
    self->format = pcap_open_dead_with_tstamp_precision(DLT_EN10MB, FRAME_MOST_BYTES,
                                                        PCAP_TSTAMP_PRECISION_NANO);
    if (self->format == NULL) {
        arena_run_out(&recording->arena);
    }
    /* A large plant has more consumers than the usual soft limit allows files. */
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max});
    }
    for (uint32_t i = 0; i < config->connection_count; i++) {
        uint32_t node = config->connections[i].consumer;
        if (self->nodes[node].file == NULL && !open_tap(recording, self, node)) {
            recording_fail(recording, cause_of(errno));
            return;
        }
    }
}

static void close_taps(run_recording *recording) {
    taps *self = recording_state(recording, &tap_recorder);
    for (uint32_t i = 0; self->nodes != NULL && i < recording->config->node_count; i++) {
        pcap_dumper_t *file = self->nodes[i].file;
        if (file != NULL) {
            self->failure =
                pcap_dump_flush(file) != 0 && self->failure == 0 ? errno : self->failure;
            pcap_dump_close(file);
            self->nodes[i].file = NULL;
        }
    }
}

static void finish(run_recording *recording) {
    close_taps(recording);
    const taps *self = recording_state(recording, &tap_recorder);
    if (self->failure != 0) {
        recording_fail(recording, cause_of(self->failure));
    }
}

static void clear(run_recording *recording) {
    close_taps(recording);
    taps *self = recording_state(recording, &tap_recorder);
    if (self->format != NULL) {
        pcap_close(self->format);
    }
}

const run_recorder tap_recorder = {
    .state_bytes = sizeof(taps), .start = start, .finish = finish, .clear = clear};
