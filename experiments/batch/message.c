#include "batch/message.h"

#include <stdarg.h>
#include <stdio.h>

void message_print(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("sclsim: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

const char *message_plural(uint64_t count) {
    return count == 1 ? "" : "s";
}
