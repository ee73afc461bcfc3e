/* Errors and warnings for the user, on standard error. */
#pragma once

#include "sim_core/base/text.h"

/* Prints "sclsim: ", the text and a newline. Characters that steer a terminal become "?". */
void message_print(const char *format, ...) BASE_PRINTF(1, 2);
