/* The one way to report a failure. A function that can fail takes a base_error, and returns false
 * or NULL after it has put the message there. Only the command line prints it. */
#pragma once

#include "sim_core/base/text.h"

#include <stdbool.h>

/* For the user, without a newline at its end. It names the file, the line if there is one, and the
 * cause. */
typedef struct {
    char text[2048];
} base_error;

/* Returns false, so that a caller can return its result. */
bool error_set(base_error *error, const char *format, ...) BASE_PRINTF(2, 3);
/* Adds to the end of the message. */
void error_add(base_error *error, const char *format, ...) BASE_PRINTF(2, 3);
