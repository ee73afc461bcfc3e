/* Decimal numbers of up to 18 or 19 digits, held exactly and read without the locale. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { DECIMAL_TEXT_BYTES = 48 };

/* `digits` times ten to the power of `exponent`. */
typedef struct {
    int64_t digits;
    int exponent;
} decimal;

typedef enum { DECIMAL_READ, DECIMAL_MISSING, DECIMAL_TOO_LONG } decimal_status;

/* Reads the likes of 12, -0.5, 1e-6, 1_000 and 0x1F, and moves `*text` past the number. */
decimal_status decimal_parse(const char **text, decimal *number);

/* Whether it is written like 010, which is 8 in YAML 1.1 and in C, and may be 16 where it was
 * copied from. */
bool decimal_has_doubtful_base(const char *text);

/* These two leave the number alone and return false if the result does not fit. */
bool decimal_multiply(decimal *number, int64_t factor);
/* Gives it that exponent; also false if digits would be lost. */
bool decimal_rescale(decimal *number, int exponent);

/* The nearest double. */
double decimal_to_double(decimal number);

/* Equal numbers get the same text. */
void decimal_format(decimal number, char text[DECIMAL_TEXT_BYTES]);
