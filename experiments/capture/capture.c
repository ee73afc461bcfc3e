#include "experiments/capture/capture.h"

#include "experiments/capture/connections.h"
#include "experiments/capture/fragments.h"
#include "experiments/capture/interfaces.h"
#include "experiments/capture/streams.h"
#include "experiments/capture/writers.h"
#include "sim_core/base/time.h"

#include <errno.h>
#include <inttypes.h>
#include <pcap/pcap.h>
#include <stdio_ext.h>
#include <string.h>

enum { PCAPNG_FIRST_BYTE = 0x0A, GZIP_FIRST_BYTE = 0x1F };

typedef struct {
    capture *result;
    stream_table *streams;
    writer_table *writers;
    fragment_joiner fragments;
    /* Its file is NULL unless the capture is pcapng. */
    interface_filter interfaces;
    int unread_link_type;
    struct timeval first;
    int64_t previous_ns;
} reading;

bool capture_has_magic(const void *bytes, size_t size_bytes) {
    /* pcapng; pcap in microseconds, in nanoseconds, and as some Linux kernels wrote it. */
    static const uint32_t magics[] = {0x0A0D0D0A, 0xA1B2C3D4, 0xA1B23C4D, 0xA1B2CD34};
    uint32_t magic = bytes_big(&(byte_cursor){bytes, size_bytes, false}, 4);
    for (size_t i = 0; i < sizeof magics / sizeof magics[0]; i++) {
        if (magic == magics[i] || magic == __builtin_bswap32(magics[i])) {
            return true;
        }
    }
    return false;
}

/* The file is opened with nanosecond precision, so `tv_usec` holds nanoseconds. */
static bool take_time(reading *self, struct timeval stamp, int64_t *time_ns) {
    capture *result = self->result;
    if (result->packets++ == 0) {
        self->first = stamp;
    }
    if (self->interfaces.lacks_time) {
        capture_fail(result, "packet %" PRIu64 " was recorded without a time", result->packets);
        return false;
    }
    int64_t seconds;
    if (__builtin_sub_overflow(stamp.tv_sec, self->first.tv_sec, &seconds) ||
        seconds >= SIM_LONGEST_NS / SIM_S / 2 || seconds <= -SIM_LONGEST_NS / SIM_S / 2 ||
        stamp.tv_usec < 0 || stamp.tv_usec > 2 * SIM_S) {
        capture_fail(result, "packet %" PRIu64 " has a time that cannot be right", result->packets);
        return false;
    }
    *time_ns = seconds * SIM_S + (stamp.tv_usec - self->first.tv_usec);
    /* Several queues of one network card may disagree by a little. */
    result->backward_packets += *time_ns < self->previous_ns - SIM_MS;
    self->previous_ns = *time_ns;
    result->duration_ns = *time_ns > result->duration_ns ? *time_ns : result->duration_ns;
    return true;
}

static void take_frame(reading *self, int link_type, const struct pcap_pkthdr *header,
                       const uint8_t *bytes) {
    capture_packet packet =
        packet_decode(link_type, (byte_cursor){bytes, header->caplen, false}, header->len);
    if (!take_time(self, header->ts, &packet.time_ns)) {
        return;
    }
    if (packet.kind == PACKET_UNKNOWN_LINK) {
        self->result->unread_packets++;
        self->unread_link_type = link_type;
        return;
    }
    self->result->short_packets += header->caplen < header->len;
    if (packet.kind == PACKET_FRAGMENT && !fragments_add(&self->fragments, &packet)) {
        return;
    }
    if (packet.kind == PACKET_TCP) {
        streams_add(self->streams, &packet);
    } else if (packet.kind == PACKET_UDP || packet.kind == PACKET_ETHERNET_UADP) {
        writers_add(self->writers, &packet);
    }
}

static void take_frames(reading *self, pcap_t *file) {
    capture *result = self->result;
    struct pcap_pkthdr *header;
    const uint8_t *bytes;
    int status = 1;
    while (!result->has_failed && (status = pcap_next_ex(file, &header, &bytes)) == 1) {
        bool is_pcapng = self->interfaces.file != NULL;
        take_frame(self, is_pcapng ? self->interfaces.link_type : pcap_datalink(file), header,
                   bytes);
    }
    result->is_cut_short = status == PCAP_ERROR && feof(pcap_file(file)) != 0;
    if (status == PCAP_ERROR && !result->is_cut_short) {
        capture_fail(result, "it is damaged after packet %" PRIu64 ": %s", result->packets,
                     pcap_geterr(file));
    }
}

static void read_opened(reading *self, pcap_t *file, const capture_options *options) {
    capture *result = self->result;
    self->streams = streams_create(options, result);
    self->writers = writers_create(options, result);

    take_frames(self, file);
    fragments_finish(&self->fragments);
    streams_finish(self->streams);
    writers_finish(self->writers);
    if (result->packets > 0 && result->unread_packets == result->packets) {
        capture_fail(
            result, "its link type is %s; sclsim reads Ethernet, Linux cooked, loopback and raw IP",
            pcap_datalink_val_to_description_or_dlt(self->unread_link_type));
    }
}

static void fail_to_open(FILE *stream, int first_byte, const char *cause, capture *result) {
    if (ferror(stream) != 0) {
        capture_fail(result, "%s", strerror(errno));
    } else if (first_byte == EOF) {
        capture_fail(result, "it is empty");
    } else if (first_byte == GZIP_FIRST_BYTE) {
        capture_fail(result, "it is compressed; unpack it with gunzip first");
    } else {
        capture_fail(result, "it is not a pcap or pcapng file (%s)", cause);
    }
}

bool capture_read(FILE *stream, const capture_options *options, capture *result,
                  base_error *error) {
    *result = (capture){.error = error};
    __fsetlocking(stream, FSETLOCKING_BYCALLER);
    int first_byte = ungetc(getc(stream), stream);
    reading self = {.result = result, .fragments = {.result = result}};
    if (first_byte == PCAPNG_FIRST_BYTE) {
        self.interfaces.file = stream;
        stream = interfaces_open(&self.interfaces);
        if (stream == NULL) {
            arena_run_out(NULL);
        }
    }
    char cause[PCAP_ERRBUF_SIZE] = "";
    pcap_t *file =
        pcap_fopen_offline_with_tstamp_precision(stream, PCAP_TSTAMP_PRECISION_NANO, cause);
    if (file == NULL) {
        fail_to_open(stream, first_byte, cause, result);
        fclose(stream);
        return false;
    }
    read_opened(&self, file, options);
    pcap_close(file);
    return !result->has_failed;
}
