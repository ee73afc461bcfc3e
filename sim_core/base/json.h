/* Writes JSON (RFC 8259) to a stream, value by value. Each value has a `name` inside an object,
 * and NULL for it elsewhere. */
#pragma once

#include "sim_core/base/text.h"

#include <stdbool.h>

/* Whether the members of an object or array share a line, or each have their own. */
typedef enum { JSON_INLINE, JSON_LINES } json_layout;

enum { JSON_MAX_DEPTH = 8 };

/* Starts with only the first two members set. */
typedef struct {
    FILE *out;
    int indent_columns;

    int depth, margin_columns;
    struct {
        char closer;
        json_layout layout;
        bool has_members;
    } open[JSON_MAX_DEPTH];
} json_writer;

/* `bracket` is '{' or '['. Closing the outermost one ends the line. */
void json_open(json_writer *json, const char *name, char bracket, json_layout layout);
void json_close(json_writer *json);

void json_text(json_writer *json, const char *name, const char *text);
void json_number(json_writer *json, const char *name, double value);
void json_bool(json_writer *json, const char *name, bool value);

/* A value that is printed as it is: null, an integer, or a number that the caller has rounded. */
void json_literal(json_writer *json, const char *name, const char *format, ...) BASE_PRINTF(3, 4);

/* With as many digits as it takes to read back the same number. CSV spells numbers this way too. */
void json_print_number(double value, FILE *out);
