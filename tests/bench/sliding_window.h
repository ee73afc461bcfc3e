/* The plain way to the dual's weights for the standard's generator, against which the product's is
 * measured: one scalar pass of a sliding window for each length. It shares no code with it. */
#pragma once

#include <stdint.h>

/* `counts` has `bits` + 1 entries, by weight. `bits` is at most 32,766. */
void sliding_window_count(uint32_t bits, uint32_t *counts);
