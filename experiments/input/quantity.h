/* Numbers with their units. A quantity stays in the unit that its author chose, so that labels
 * read as they were written. */
#pragma once

#include "experiments/input/decimal.h"
#include "experiments/input/tree.h"

typedef enum {
    /* Not a number at all. */
    DIMENSION_NONE,
    DIMENSION_PLAIN,
    DIMENSION_BYTES,
    DIMENSION_TIME,
    DIMENSION_FREQUENCY,
    DIMENSION_BIT_RATE,
    /* A frequency or a bit rate. */
    DIMENSION_ANY_RATE,
    DIMENSION_DRIFT,
    DIMENSION_LENGTH,
} dimension;

typedef struct {
    decimal amount;
    const struct quantity_unit *unit;
} quantity;

/* `alternative` is a word that the key also takes, for messages; or NULL. */
quantity quantity_read(reader *in, const tree *written, dimension wanted, const char *path,
                       const char *alternative);

/* The same outside a file, where the caller words the error. */
bool quantity_parse(const char *text, dimension wanted, quantity *value);
/* Also false unless it is a whole number of nanoseconds. */
bool quantity_parse_time_ns(const char *text, int64_t *time_ns);

/* In s, Hz, bit/s, ppm, m or bytes. */
double quantity_number(quantity value);

/* As it is written back, such as "ms" or "/d". The text is constant. */
const char *quantity_unit_name(quantity value);

/* A rate per hour, with no rounding on the way through Hz. */
double quantity_per_hour(quantity rate);

/* A time in ns, or a count. False if it is not whole or does not fit. */
bool quantity_integer(quantity value, int64_t *integer);

/* Gives all of them one unit and one exponent. False if they have none in common, or their digits
 * do not fit then. */
bool quantity_align(quantity *values, size_t count);

/* The scalar that spells it, with its number and unit. */
tree *quantity_tree(reader *in, quantity value, position at);

/* Whether it begins as T#200MS does. */
bool quantity_is_plc_time(const char *text);
