/* Errors and warnings for the user, on standard error. */
#ifndef EXPERIMENTS_BATCH_MESSAGE_H
#define EXPERIMENTS_BATCH_MESSAGE_H

#include <stdint.h>

/* Prints "sclsim: ", the text and a newline. Characters that steer a terminal become "?". */
void message_print(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* "" or "s". */
const char *message_plural(uint64_t count);

#endif
