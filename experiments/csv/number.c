#include "experiments/csv/number.h"

#include "experiments/input/quantity.h"
#include "sim_core/base/time.h"
#include "sim_core/base/words.h"

#include <string.h>

enum { LONGEST_BYTES = 63, GROUP_DIGITS = 3, LARGEST_EXPONENT = 100 };
#define DIGITS "0123456789"
#define MOST_EXACT INT64_C(100000000000000000)

static bool copy_cell(csv_cell cell, char *text) {
    if (cell.size_bytes > LONGEST_BYTES) {
        return false;
    }
    memcpy(text, cell.text, cell.size_bytes);
    text[cell.size_bytes] = '\0';
    return true;
}

int64_t csv_unit_ns(csv_cell name) {
    char text[LONGEST_BYTES + 2] = "1";
    if (name.size_bytes == 0 || !copy_cell(name, text + 1) || strchr(DIGITS "._", text[1])) {
        return 0;
    }
    const char *const *const spelt_out[] = {WORDS("nsec", "nanoseconds"),
                                            WORDS("usec", "\u00B5sec", "microseconds"),
                                            WORDS("msec", "milliseconds"), WORDS("sec", "seconds")};
    int64_t unit_ns = 1;
    for (size_t i = 0; i < sizeof spelt_out / sizeof spelt_out[0]; i++, unit_ns *= 1000) {
        if (words_find(spelt_out[i], text + 1) >= 0) {
            return unit_ns;
        }
    }
    quantity one;
    return quantity_parse(text, DIMENSION_TIME, &one) && quantity_number(one) > 0 &&
                   one.amount.digits == 1 && one.amount.exponent == 0 &&
                   quantity_integer(one, &unit_ns)
               ? unit_ns
               : 0;
}

/* What the last pair of brackets holds; else nothing. */
static csv_cell last_in_brackets(csv_cell heading) {
    csv_cell found = {"", 0};
    for (size_t i = 0, start = 0; i < heading.size_bytes; i++) {
        if (strchr("([", heading.text[i]) != NULL) {
            start = i + 1;
        } else if (start != 0 && strchr(")]", heading.text[i]) != NULL) {
            found = (csv_cell){heading.text + start, i - start};
            start = 0;
        }
    }
    return found;
}

static csv_cell last_word(csv_cell heading) {
    size_t end = heading.size_bytes;
    while (end > 0 && strchr(")] ", heading.text[end - 1]) != NULL) {
        end--;
    }
    size_t start = end;
    while (start > 0 && strchr("([ _/.-\r\n", heading.text[start - 1]) == NULL) {
        start--;
    }
    return (csv_cell){heading.text + start, end - start};
}

/* As in "milli seconds" and "x10 ms". */
static bool scales_unit(csv_cell word) {
    char text[LONGEST_BYTES + 1];
    return copy_cell(word, text) &&
           (words_find(WORDS("milli", "micro", "mikro", "nano", "m", "u", "\u00B5", "\u03BC"),
                       text) >= 0 ||
            (word.size_bytes > 2 && strchr("xX*", *text) != NULL && text[1] == '1' &&
             text[2 + strspn(text + 2, "0")] == '\0'));
}

static int64_t last_word_unit_ns(csv_cell heading) {
    csv_cell word = last_word(heading);
    int64_t unit_ns = csv_unit_ns(word);
    size_t before_bytes = (size_t)(word.text - heading.text);
    csv_cell before = last_word((csv_cell){heading.text, before_bytes - (before_bytes > 0)});
    bool is_factor = before.size_bytes > 0 && before.text[before.size_bytes - 1] == '0';
    if ((unit_ns == SIM_S || is_factor) && scales_unit(before)) {
        return 0;
    }
    /* "rtt_min" is a minimum, and "delay_y" no number of years. */
    return unit_ns <= SIM_S ? unit_ns : 0;
}

int64_t csv_heading_unit_ns(csv_cell heading) {
    csv_cell bracketed = last_in_brackets(heading);
    int64_t unit_ns = last_word_unit_ns(bracketed);
    for (size_t i = 0; unit_ns != 0 && i < bracketed.size_bytes; i++) {
        if (strchr(DIGITS, bracketed.text[i]) != NULL) {
            return CSV_SCALED_UNIT;
        }
    }
    return unit_ns != 0 ? unit_ns : last_word_unit_ns(heading);
}

/* Returns how many there were. Those beyond a double's reach are dropped. */
static size_t take_digits(const char **text, decimal *number, bool is_fraction) {
    size_t count = strspn(*text, DIGITS);
    for (size_t i = 0; i < count; i++) {
        bool fits = number->digits < MOST_EXACT;
        number->digits = fits ? 10 * number->digits + ((*text)[i] - '0') : number->digits;
        number->exponent += is_fraction ? -fits : !fits;
    }
    *text += count;
    return count;
}

/* The size of a separator of thousands at `text`, or 0. */
static size_t group_mark_bytes(const char *text, char decimal_mark) {
    static const char *const marks[] = {".", ",", " ", "'", "\u2019", "\u202F", "\u2009"};
    for (size_t i = 0; *text != '\0' && *text != decimal_mark && i < sizeof marks / sizeof marks[0];
         i++) {
        size_t size_bytes = strlen(marks[i]);
        if (strncmp(text, marks[i], size_bytes) == 0 &&
            strspn(text + size_bytes, DIGITS) == GROUP_DIGITS) {
            return size_bytes;
        }
    }
    return 0;
}

/* The last point or comma, unless it comes twice, which only a separator of thousands does. */
static char find_decimal_mark(const char *text) {
    char mark = 0;
    for (const char *at = text; (at = strpbrk(at, ".,")) != NULL; at++) {
        mark = *at;
    }
    if (mark != 0 && strchr(text, mark) != strrchr(text, mark)) {
        return mark == '.' ? ',' : '.';
    }
    return mark;
}

static bool take_exponent(const char **text, decimal *number) {
    if (**text != 'e' && **text != 'E') {
        return true;
    }
    bool is_negative = *++*text == '-';
    *text += is_negative || **text == '+';
    decimal power = {0};
    if (take_digits(text, &power, false) == 0 || power.digits > LARGEST_EXPONENT) {
        return false;
    }
    number->exponent += (int)(is_negative ? -power.digits : power.digits);
    return true;
}

typedef struct {
    const char *text;
    csv_number *number;
} plc_literal;

static void read_plc_literal(reader *in, void *context) {
    const plc_literal *self = context;
    const tree *written = tree_scalar(in, self->text, (position){.source = ""});
    double seconds = quantity_number(quantity_read(in, written, DIMENSION_TIME, "", NULL));
    *self->number = (csv_number){.value = seconds, .unit_ns = SIM_S};
}

static bool take_plc_literal(const char *text, csv_number *number) {
    base_error unused;
    reader in = {.error = &unused};
    bool is_read = reader_try(&in, read_plc_literal, &(plc_literal){text, number});
    reader_clear(&in);
    return is_read;
}

bool csv_number_read(csv_cell cell, csv_number *number) {
    char copy[LONGEST_BYTES + 1];
    if (!copy_cell(cell, copy)) {
        return false;
    }
    if (quantity_is_plc_time(copy)) {
        return take_plc_literal(copy, number);
    }
    const char *start = copy + (*copy == '-' || *copy == '+');
    const char *text = start;
    decimal amount = {0};
    *number = (csv_number){.mark = find_decimal_mark(text)};
    size_t whole_digits = take_digits(&text, &amount, false);
    bool may_be_grouped = whole_digits >= 1 && whole_digits <= GROUP_DIGITS && *start != '0';
    while (may_be_grouped && group_mark_bytes(text, number->mark) != 0) {
        number->has_space |= *text == ' ';
        text += group_mark_bytes(text, number->mark);
        whole_digits += take_digits(&text, &amount, false);
    }
    size_t fraction_digits = 0;
    if (number->mark != 0 && *text == number->mark) {
        text++;
        fraction_digits = take_digits(&text, &amount, true);
    }
    number->is_ambiguous = may_be_grouped && whole_digits <= GROUP_DIGITS &&
                           fraction_digits == GROUP_DIGITS && *text != 'e' && *text != 'E';
    if (whole_digits + fraction_digits == 0 || !take_exponent(&text, &amount)) {
        return false;
    }
    number->value = decimal_to_double(amount) * (*copy == '-' ? -1 : 1);
    text += strspn(text, " ");
    number->unit_ns = csv_unit_ns((csv_cell){text, strlen(text)});
    return *text == '\0' || number->unit_ns != 0;
}
