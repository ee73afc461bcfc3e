#include "sim_core/base/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_BYTES = 16384 };

void message_print(const char *format, ...) {
    char text[LONGEST_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    /* A file's name may hold anything. */
    for (char *c = text; *c != '\0'; c++) {
        memset(c, '?', *c != '\n' ? text_control_bytes(c) : 0);
    }
    fprintf(stderr, "sclsim: %s\n", text);
}
