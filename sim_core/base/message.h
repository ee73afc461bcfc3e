/* Errors and warnings for the user, on standard error. */
#ifndef SIM_CORE_BASE_MESSAGE_H
#define SIM_CORE_BASE_MESSAGE_H

#include "sim_core/base/text.h"

/* Prints "sclsim: ", the text and a newline. Characters that steer a terminal become "?". */
void message_print(const char *format, ...) BASE_PRINTF(1, 2);

#endif
