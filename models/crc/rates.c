#include "models/crc/rates.h"

#include <float.h>
#include <math.h>

const crc_interval crc_intervals[CRC_INTERVAL_COUNT] = {
    {.limit_min = 6, .highest_sil = 2, .pfh = 4.0e-9, .pfd_avg = 1.0e-6},
    {.limit_min = 60, .highest_sil = 3, .pfh = 4.0e-10, .pfd_avg = 2.5e-7},
    {.limit_min = 600, .highest_sil = 4, .pfh = 4.0e-11, .pfd_avg = 8.0e-8},
};

bool crc_bound_applies(crc_generator generator, uint32_t message_bytes) {
    return crc_is_standard(generator) && message_bytes <= CRC_STANDARD_MESSAGE_BYTES;
}

double crc_pfh(double conditional, const crc_interval *interval) {
    return conditional * 60 / interval->limit_min;
}

crc_rates crc_rates_at(crc_point point, double exchange_rate_hz) {
    double exchanges_per_h = exchange_rate_hz * 3600;
    crc_rates rates = {.detected_per_h = fmax(exchanges_per_h * point.detected, DBL_MIN),
                       .undetected_per_h = fmax(exchanges_per_h * point.residual, DBL_MIN)};
    for (size_t i = 0; i < CRC_INTERVAL_COUNT; i++) {
        /* Every detected error restarts the timer, whether it is tolerated or trips. */
        double exchanges = ceil(exchange_rate_hz * 60 * crc_intervals[i].limit_min);
        double timer_running = -expm1(exchanges * log1p(-point.detected));
        rates.trips_per_h[i] = fmax(rates.detected_per_h * timer_running, DBL_MIN);
    }
    return rates;
}
