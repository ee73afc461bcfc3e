/* From the CRC's probabilities to rates per hour (OPC 10000-15, 9.3 and 9.4). */
#pragma once

#include "models/crc/residual.h"

/* The standard's bound on the conditional residual error probability. */
#define CRC_STANDARD_BOUND 4.0e-10

/* Whether the standard claims its bound for this generator and length. */
bool crc_bound_applies(crc_generator generator, uint32_t message_bytes);

/* A row of the standard's table, for one connection. */
typedef struct {
    /* SafetyErrorIntervalLimit. */
    unsigned limit_min;
    unsigned highest_sil;
    double pfh, pfd_avg;
} crc_interval;

enum { CRC_INTERVAL_COUNT = 3 };
extern const crc_interval crc_intervals[CRC_INTERVAL_COUNT];

/* `conditional` times the errors per hour that the interval admits. */
double crc_pfh(double conditional, const crc_interval *interval);

/* Of responses, in the long run. */
typedef struct {
    double detected_per_h, undetected_per_h;
    /* For each interval: the detected errors that come within it of the one before. */
    double trips_per_h[CRC_INTERVAL_COUNT];
} crc_rates;

crc_rates crc_rates_at(crc_point point, double exchange_rate_hz);
