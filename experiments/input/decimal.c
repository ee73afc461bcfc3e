#include "experiments/input/decimal.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Far inside the range of a double. */
enum { MAX_EXPONENT = 200 };

static decimal shortest(decimal number) {
    while (number.digits != 0 && number.digits % 10 == 0) {
        number.digits /= 10;
        number.exponent++;
    }
    return number.digits != 0 ? number : (decimal){0};
}

/* -1 for a character that is no digit in that base. */
static int digit_value(char c, int base) {
    int value = c >= '0' && c <= '9'   ? c - '0'
                : c >= 'a' && c <= 'f' ? c - 'a' + 10
                : c >= 'A' && c <= 'F' ? c - 'A' + 10
                                       : base;
    return value < base ? value : -1;
}

/* Appends a run of digits to `number`, whose exponent counts the zeros that did not fit.
 * Returns how many there were, or -1 if another digit does not fit. */
static int parse_digits(const char **text, int base, decimal *number) {
    int count = 0;
    for (; digit_value(**text, base) >= 0; count++) {
        int digit = digit_value(*(*text)++, base);
        if (number->exponent == 0 && number->digits <= (INT64_MAX - digit) / base) {
            number->digits = number->digits * base + digit;
        } else if (digit == 0 && base == 10) {
            number->exponent++;
        } else {
            return -1;
        }
        *text += **text == '_' && digit_value((*text)[1], base) >= 0;
    }
    return count;
}

static int parse_sign(const char **text) {
    int sign = **text == '-' ? -1 : 1;
    *text += **text == '-' || **text == '+';
    return sign;
}

/* Adds what follows an "e", if there is one, to `*exponent`. */
static bool parse_exponent(const char **text, int *exponent) {
    if (**text != 'e' && **text != 'E') {
        return true;
    }
    const char *rest = *text + 1;
    int sign = parse_sign(&rest);
    decimal power = {0};
    int count = parse_digits(&rest, 10, &power);
    if (count < 0 || power.digits > INT16_MAX) {
        return false;
    }
    *text = count > 0 ? rest : *text;
    *exponent += sign * (int)power.digits;
    return true;
}

decimal_status decimal_parse(const char **text, decimal *number) {
    *number = (decimal){0};
    int sign = parse_sign(text);
    bool is_hex = strncmp(*text, "0x", 2) == 0 || strncmp(*text, "0X", 2) == 0;
    *text += is_hex ? 2 : 0;
    int whole_digits = parse_digits(text, is_hex ? 16 : 10, number);
    int fraction_digits = 0;
    if (!is_hex && whole_digits >= 0 && **text == '.') {
        ++*text;
        fraction_digits = parse_digits(text, 10, number);
    }
    if (whole_digits == 0 && fraction_digits == 0) {
        return DECIMAL_MISSING;
    }
    if (whole_digits < 0 || fraction_digits < 0 || !parse_exponent(text, &number->exponent)) {
        return DECIMAL_TOO_LONG;
    }
    *number = shortest((decimal){sign * number->digits, number->exponent - fraction_digits});
    return abs(number->exponent) <= MAX_EXPONENT ? DECIMAL_READ : DECIMAL_TOO_LONG;
}

bool decimal_has_doubtful_base(const char *text) {
    return text[0] == '0' && text[strspn(text, "0123456789")] == '\0' &&
           strlen(text + strspn(text, "0")) > 1;
}

bool decimal_multiply(decimal *number, int64_t factor) {
    decimal product = shortest((decimal){factor, number->exponent});
    if (__builtin_mul_overflow(product.digits, number->digits, &product.digits)) {
        return false;
    }
    *number = shortest(product);
    return true;
}

bool decimal_rescale(decimal *number, int exponent) {
    decimal result = shortest(*number);
    if (result.digits != 0 && result.exponent < exponent) {
        return false;
    }
    for (; result.exponent > exponent; result.exponent--) {
        if (__builtin_mul_overflow(result.digits, 10, &result.digits)) {
            return false;
        }
    }
    *number = (decimal){result.digits, exponent};
    return true;
}

double decimal_to_double(decimal number) {
    /* Both factors are exact, so the one rounding is that of strtod(). */
    if (imaxabs(number.digits) < INT64_C(1) << DBL_MANT_DIG && abs(number.exponent) <= 22) {
        double power = 1;
        for (int i = 0; i < abs(number.exponent); i++) {
            power *= 10;
        }
        return number.exponent < 0 ? (double)number.digits / power : (double)number.digits * power;
    }
    /* Without a decimal point, the text means the same in every locale. */
    char text[DECIMAL_TEXT_BYTES];
    snprintf(text, sizeof text, "%" PRId64 "e%d", number.digits, number.exponent);
    return strtod(text, NULL);
}

void decimal_format(decimal number, char text[DECIMAL_TEXT_BYTES]) {
    static const char zeros[] = "000000000000000000";
    number = shortest(number);
    const char *sign = number.digits < 0 ? "-" : "";
    char digits[21];
    int length = snprintf(digits, sizeof digits, "%" PRIdMAX, imaxabs(number.digits));
    int whole_length = length + number.exponent;
    if (whole_length > 19 || whole_length < -8) {
        snprintf(text, DECIMAL_TEXT_BYTES, "%s%se%d", sign, digits, number.exponent);
    } else if (number.exponent >= 0) {
        snprintf(text, DECIMAL_TEXT_BYTES, "%s%s%.*s", sign, digits, number.exponent, zeros);
    } else if (whole_length > 0) {
        snprintf(text, DECIMAL_TEXT_BYTES, "%s%.*s.%s", sign, whole_length, digits,
                 digits + whole_length);
    } else {
        snprintf(text, DECIMAL_TEXT_BYTES, "%s0.%.*s%s", sign, -whole_length, zeros, digits);
    }
}
