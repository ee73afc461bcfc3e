#include "experiments/input/quantity.h"

#include "experiments/input/hints.h"
#include "experiments/input/memo.h"
#include "sim_core/base/time.h"

#include <string.h>

#define PER(time_ns) (SIM_Y / (time_ns))

typedef struct quantity_unit {
    dimension dimension;
    /* In its dimension's smallest unit. Each unit is a whole multiple of all smaller ones. */
    int64_t size;
    /* The first is the one that is written back. */
    const char *const *spellings;
} unit;

static const unit units[] = {
    {DIMENSION_PLAIN, 1, WORDS("")},
    {DIMENSION_BYTES, 1, WORDS("", "byte", "bytes")},
    {DIMENSION_TIME, 1, WORDS("ns")},
    /* The micro sign, the Greek letter that looks the same, and the capital of both. */
    {DIMENSION_TIME, SIM_US, WORDS("us", "\u00B5s", "\u03BCs", "\u039Cs")},
    {DIMENSION_TIME, SIM_MS, WORDS("ms")},
    {DIMENSION_TIME, SIM_S, WORDS("s")},
    {DIMENSION_TIME, SIM_MIN, WORDS("min")},
    {DIMENSION_TIME, SIM_H, WORDS("h")},
    {DIMENSION_TIME, SIM_D, WORDS("d")},
    {DIMENSION_TIME, SIM_Y, WORDS("y")},
    {DIMENSION_FREQUENCY, PER(SIM_S), WORDS("Hz")},
    {DIMENSION_FREQUENCY, PER(SIM_MS), WORDS("kHz")},
    {DIMENSION_FREQUENCY, PER(SIM_S), WORDS("/s")},
    {DIMENSION_FREQUENCY, PER(SIM_MIN), WORDS("/min")},
    {DIMENSION_FREQUENCY, PER(SIM_H), WORDS("/h")},
    {DIMENSION_FREQUENCY, PER(SIM_D), WORDS("/d")},
    {DIMENSION_FREQUENCY, PER(SIM_Y), WORDS("/y")},
    {DIMENSION_BIT_RATE, 1, WORDS("bps", "bit/s")},
    {DIMENSION_BIT_RATE, 1000, WORDS("kbps", "kbit/s")},
    {DIMENSION_BIT_RATE, 1000000, WORDS("Mbps", "Mbit/s")},
    {DIMENSION_BIT_RATE, 1000000000, WORDS("Gbps", "Gbit/s")},
    {DIMENSION_DRIFT, 1, WORDS("ppm")},
    {DIMENSION_LENGTH, 1, WORDS("m")},
};
enum { UNIT_COUNT = sizeof units / sizeof units[0] };

static const struct {
    const char *wanted;
    /* The unit of quantity_number(), and its size. */
    const char *base_name;
    int64_t base_size;
} dimensions[] = {
    [DIMENSION_PLAIN] = {"a number", "", 1},
    [DIMENSION_BYTES] = {"a number of bytes", "B", 1},
    [DIMENSION_TIME] = {"a time such as 10ms", "s", SIM_S},
    [DIMENSION_FREQUENCY] = {"a rate such as 10Hz", "Hz", PER(SIM_S)},
    [DIMENSION_BIT_RATE] = {"a bit rate such as 100Mbps", "bit/s", 1},
    [DIMENSION_DRIFT] = {"a drift such as 50ppm", "ppm", 1},
    [DIMENSION_ANY_RATE] = {.wanted = "a rate such as 10Hz, or a bit rate such as 70Mbps"},
    [DIMENSION_LENGTH] = {"a length such as 10m", "m", 1},
};

typedef struct {
    reader *in;
    const tree *written;
    dimension dimension;
    const char *path, *wanted;
} reading;

static _Noreturn void refuse(const reading *r, const char *cause) {
    reader_fail(r->in, r->written->at, r->path, "%s %s", reader_quote(r->in, r->written->text),
                cause);
}

/* Counts the thin spaces that word processors put before a unit. */
static size_t space_bytes(const char *text) {
    static const char *const spaces[] = {" ", "\t", "\n", "\u2009", "\u202F"};
    for (size_t i = 0; i < sizeof spaces / sizeof spaces[0]; i++) {
        if (words_start_with(text, spaces[i])) {
            return strlen(spaces[i]);
        }
    }
    return 0;
}

static const char *skip_spaces(const char *text) {
    while (space_bytes(text) != 0) {
        text += space_bytes(text);
    }
    return text;
}

static const char *without_spaces(reader *in, const char *text) {
    char *packed = reader_alloc(in, strlen(text) + 1, 1);
    for (char *end = packed; *(text = skip_spaces(text)) != '\0';) {
        *end++ = *text++;
    }
    return packed;
}

static decimal read_amount(const reading *r, const char **text) {
    decimal amount;
    decimal_status status = decimal_parse(text, &amount);
    if (status == DECIMAL_TOO_LONG) {
        refuse(r, "has too many digits");
    }
    if (status == DECIMAL_MISSING) {
        refuse(r, reader_format(r->in, "is not %s", r->wanted));
    }
    if (**text == ',') {
        refuse(r, "has a comma; write a decimal point, and no separator between thousands");
    }
    return amount;
}

static bool is_of(dimension found, dimension wanted) {
    return found == wanted || (wanted == DIMENSION_ANY_RATE &&
                               (found == DIMENSION_FREQUENCY || found == DIMENSION_BIT_RATE));
}

static const unit *find_unit(const reading *r, const char *name) {
    if (is_of(DIMENSION_BIT_RATE, r->dimension) && strstr(name, "Bps") != NULL) {
        refuse(r, "could mean bytes or bits; write bits per second, as in 100Mbps");
    }
    const char *names[UNIT_COUNT + 1] = {NULL};
    size_t count = 0;
    for (const unit *candidate = units; candidate < units + UNIT_COUNT; candidate++) {
        if (is_of(candidate->dimension, r->dimension)) {
            if (words_find(candidate->spellings, name) >= 0) {
                return candidate;
            }
            names[count++] = candidate->spellings[0];
        }
    }
    if (count == 0 || *names[0] == '\0') {
        refuse(r, reader_format(r->in, "is not %s", r->wanted));
    }
    refuse(r, reader_format(r->in, "%s: use %s",
                            *name == '\0' ? "needs a unit" : "has an unknown unit",
                            words_list(r->in, names)));
}

/* What follows the # of a time literal of IEC 61131-3, such as T#1m30s. */
static quantity read_plc_time(const reading *r, const char *text) {
    quantity terms[2] = {{.unit = NULL}};
    do {
        if (*text == '-' || *text == '+') {
            refuse(r, "has a sign, which a time cannot have");
        }
        terms[1].amount = read_amount(r, &text);
        size_t length = strcspn(text, "0123456789_");
        const char *name = without_spaces(r->in, reader_format(r->in, "%.*s", (int)length, text));
        terms[1].unit = find_unit(r, words_match(name, "m") ? "min" : name);
        text += length + (text[length] == '_');
        if (terms[0].unit == NULL) {
            terms[0] = terms[1];
        } else if (!quantity_align(terms, 2) ||
                   __builtin_add_overflow(terms[0].amount.digits, terms[1].amount.digits,
                                          &terms[0].amount.digits)) {
            refuse(r, "has too many digits");
        }
    } while (*text != '\0');
    return terms[0];
}

bool quantity_is_plc_time(const char *text) {
    /* LT# and LTIME# are the literals with nanoseconds. */
    text += words_start_with(text, "L");
    return words_start_with(text, "T#") || words_start_with(text, "TIME#");
}

/* 1.000 and 2.500 are how many countries write thousands, and hardly how one types decimals. Once
 * is enough, since a program may have written every number so. */
static void warn_of_thousands(const reading *r, const char *text, const char *end) {
    static const char topic[] = "thousands";
    size_t whole_digits = strspn(text, "0123456789");
    if (whole_digits < 1 || whole_digits > 3 || *text == '0' || end != text + whole_digits + 4 ||
        text[whole_digits] != '.' || strncmp(end - 2, "00", 2) != 0 ||
        memo_recall(r->in, topic) != NULL) {
        return;
    }
    memo_keep(r->in, topic, topic, 1);
    reader_warn(r->in, r->written->at, r->path,
                "the point in %s is read as a decimal one, here and elsewhere; write thousands "
                "without a separator",
                reader_quote(r->in, r->written->text));
}

quantity quantity_read(reader *in, const tree *written, dimension wanted, const char *path,
                       const char *alternative) {
    reading r = {in, written, wanted, path, dimensions[wanted].wanted};
    if (alternative != NULL) {
        r.wanted = reader_format(in, "%s, or \"%s\"", r.wanted, alternative);
    }
    tree_expect(in, written, TREE_SCALAR, path, r.wanted);
    const char *text = skip_spaces(written->text);
    if (wanted == DIMENSION_TIME && quantity_is_plc_time(text)) {
        return read_plc_time(&r, strchr(text, '#') + 1);
    }
    if ((wanted == DIMENSION_PLAIN || wanted == DIMENSION_BYTES) &&
        decimal_has_doubtful_base(text)) {
        refuse(&r, "could be octal or hexadecimal; drop the zeros in front, or begin with 0x");
    }
    const char *start = text;
    decimal amount = read_amount(&r, &text);
    warn_of_thousands(&r, start, text);
    const char *after = *text == '\'' ? text + 1 : skip_spaces(text);
    if (after != text && strspn(after, "0123456789") == 3) {
        refuse(&r, "has a separator between thousands; leave it out");
    }
    return (quantity){amount, find_unit(&r, without_spaces(in, text))};
}

bool quantity_parse(const char *text, dimension wanted, quantity *value) {
    if (decimal_parse(&text, &value->amount) != DECIMAL_READ) {
        return false;
    }
    for (value->unit = units; value->unit < units + UNIT_COUNT; value->unit++) {
        if (value->unit->dimension == wanted &&
            words_find(value->unit->spellings, skip_spaces(text)) >= 0) {
            return true;
        }
    }
    return false;
}

bool quantity_parse_time_ns(const char *text, int64_t *time_ns) {
    quantity time;
    return quantity_parse(text, DIMENSION_TIME, &time) && quantity_integer(time, time_ns);
}

double quantity_number(quantity value) {
    int64_t size = value.unit->size;
    int64_t base_size = dimensions[value.unit->dimension].base_size;
    /* Exact up to the last step where that is possible, so that 0.1s and 100ms are one double. */
    decimal exact = value.amount;
    if (value.unit->dimension == DIMENSION_TIME && decimal_multiply(&exact, size)) {
        return decimal_to_double((decimal){exact.digits, exact.exponent - 9});
    }
    if (size >= base_size && decimal_multiply(&exact, size / base_size)) {
        return decimal_to_double(exact);
    }
    return decimal_to_double(value.amount) * (double)size / (double)base_size;
}

const char *quantity_unit_name(quantity value) {
    return value.unit->spellings[0];
}

double quantity_per_hour(quantity rate) {
    const int64_t size = rate.unit->size;
    const int64_t hourly_size = PER(SIM_H);
    const int64_t multiple = size / hourly_size;
    const int64_t fraction = hourly_size / size;
    double amount = decimal_to_double(rate.amount);
    return multiple != 0 ? amount * (double)multiple : amount / (double)fraction;
}

bool quantity_integer(quantity value, int64_t *integer) {
    bool is_whole =
        decimal_multiply(&value.amount, value.unit->size) && decimal_rescale(&value.amount, 0);
    *integer = value.amount.digits;
    return is_whole;
}

bool quantity_align(quantity *values, size_t count) {
    const unit *smallest = values[0].unit;
    for (size_t i = 1; i < count; i++) {
        if (values[i].unit->dimension != smallest->dimension) {
            return false;
        }
        smallest = values[i].unit->size < smallest->size ? values[i].unit : smallest;
    }
    int exponent = 0;
    for (size_t i = 0; i < count; i++) {
        if (!decimal_multiply(&values[i].amount, values[i].unit->size / smallest->size)) {
            return false;
        }
        values[i].unit = smallest;
        exponent = values[i].amount.exponent < exponent ? values[i].amount.exponent : exponent;
    }
    for (size_t i = 0; i < count; i++) {
        if (!decimal_rescale(&values[i].amount, exponent)) {
            return false;
        }
    }
    return true;
}

tree *quantity_tree(reader *in, quantity value, position at) {
    char amount[DECIMAL_TEXT_BYTES];
    decimal_format(value.amount, amount);
    tree *scalar = tree_scalar(in, reader_format(in, "%s%s", amount, value.unit->spellings[0]), at);
    scalar->number = quantity_number(value);
    scalar->unit = dimensions[value.unit->dimension].base_name;
    return scalar;
}
