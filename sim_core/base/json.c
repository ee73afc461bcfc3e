#include "sim_core/base/json.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

static void print_text(const char *text, FILE *out) {
    putc('"', out);
    for (const unsigned char *at = (const unsigned char *)text; *at != '\0'; at++) {
        if (*at == '"' || *at == '\\') {
            fprintf(out, "\\%c", *at);
        } else if (*at == '\n') {
            fputs("\\n", out);
        } else if (*at < ' ') {
            fprintf(out, "\\u%04x", *at);
        } else {
            putc(*at, out);
        }
    }
    putc('"', out);
}

void json_print_number(double value, FILE *out) {
    if (isinf(value)) {
        /* JSON has no word for it; this overflows to infinity in every reader. */
        fputs(value > 0 ? "1e999" : "-1e999", out);
        return;
    }
    char text[32];
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value) {
            break;
        }
    }
    fputs(isnan(value) ? "null" : text, out);
}

static void start_value(json_writer *json, const char *name) {
    if (json->depth > 0) {
        bool follows = json->open[json->depth - 1].has_members;
        json->open[json->depth - 1].has_members = true;
        if (json->open[json->depth - 1].layout == JSON_LINES) {
            fprintf(json->out, "%s\n%*s", follows ? "," : "", json->margin_columns, "");
        } else if (follows) {
            fputs(", ", json->out);
        }
    }
    if (name != NULL) {
        print_text(name, json->out);
        fputs(": ", json->out);
    }
}

void json_open(json_writer *json, const char *name, char bracket, json_layout layout) {
    assert(json->depth < JSON_MAX_DEPTH);
    start_value(json, name);
    putc(bracket, json->out);
    json->open[json->depth].closer = bracket == '{' ? '}' : ']';
    json->open[json->depth].layout = layout;
    json->open[json->depth++].has_members = false;
    json->margin_columns += layout == JSON_LINES ? json->indent_columns : 0;
}

void json_close(json_writer *json) {
    int depth = --json->depth;
    if (json->open[depth].layout == JSON_LINES) {
        json->margin_columns -= json->indent_columns;
        if (json->open[depth].has_members || depth == 0) {
            fprintf(json->out, "\n%*s", json->margin_columns, "");
        }
    }
    fprintf(json->out, "%c%s", json->open[depth].closer, depth == 0 ? "\n" : "");
}

void json_text(json_writer *json, const char *name, const char *text) {
    start_value(json, name);
    print_text(text, json->out);
}

void json_number(json_writer *json, const char *name, double value) {
    start_value(json, name);
    json_print_number(value, json->out);
}

void json_bool(json_writer *json, const char *name, bool value) {
    json_literal(json, name, "%s", value ? "true" : "false");
}

void json_literal(json_writer *json, const char *name, const char *format, ...) {
    start_value(json, name);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(json->out, format, arguments);
    va_end(arguments);
}
