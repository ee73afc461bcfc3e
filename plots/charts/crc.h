/* Plots of a CRC's conditional residual error probability. docs/crc.md describes them. */
#pragma once

#include "plots/summary/format.h"

enum { PLOTS_CRC_CURVES = 6, PLOTS_CRC_DIGITS = 5 };

typedef struct {
    uint32_t message_bytes;
    unsigned distance;
    double worst_ber, worst;
    /* For plots_crc.conditional_at. */
    const void *code;
} plots_crc_length;

typedef struct {
    plots_crc_length items[PLOTS_CRC_CURVES];
    size_t count;
} plots_crc_curves;

/* No list is empty, and each is by rising length. */
typedef struct {
    const char *generator;
    unsigned width_bits;
    /* The standard claims `bound` for this generator, up to `limit_bytes`. */
    bool standard;
    double bound;
    uint32_t limit_bytes;
    /* What a message has beside its SafetyData. */
    uint32_t trailer_bytes;
    double (*conditional_at)(const void *code, double ber);
    plots_crc_curves family, over_long;
    /* Some or all of those up to the limit. */
    const plots_crc_length *lengths;
    size_t length_count;
} plots_crc;

/* Writes crc-*.png, .svg and .pdf into `folder`, which exists, and touches nothing else there. */
bool plots_write_crc(const plots_crc *crc, const char *folder, base_error *error);
