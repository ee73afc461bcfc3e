/* Simulated time is int64_t nanoseconds from the start of the run. */
#pragma once

#include <stdint.h>

#define SIM_US INT64_C(1000)
#define SIM_MS (1000 * SIM_US)
#define SIM_S (1000 * SIM_MS)
#define SIM_MIN (60 * SIM_S)
#define SIM_H (60 * SIM_MIN)
#define SIM_D (24 * SIM_H)
/* 8760 hours, as failure rates count it. */
#define SIM_Y (365 * SIM_D)

/* No setting and no random draw is longer, so a sum of a few cannot overflow. */
#define SIM_LONGEST_NS (50 * SIM_Y)
#define SIM_NEVER INT64_MAX

static inline int64_t smaller(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t larger(int64_t a, int64_t b) {
    return a > b ? a : b;
}
