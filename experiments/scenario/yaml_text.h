/* Between YAML text and trees, through libyaml. */
#ifndef EXPERIMENTS_SCENARIO_YAML_TEXT_H
#define EXPERIMENTS_SCENARIO_YAML_TEXT_H

#include "scenario/tree.h"

/* The spellings of null, when they are not in quotes. */
#define YAML_TEXT_NULLS WORDS("null", "~")

enum { YAML_TEXT_MAX_VALUES = 3000000 };

/* Counts the line ends, commas and opening brackets, which stand in for the values: they are found
 * in no time and no memory. Stops at the first that is too many, or else at the end. */
size_t yaml_text_count_values(const char **text);

/* One document, with its aliases and merge keys resolved. If `origin.line` is 0, as for an
 * argument, no position gets a line. */
const tree *yaml_text_parse(reader *in, const char *text, position origin);

/* A document that parses to the same tree. Fails if it would be too large to read again. */
const char *yaml_text_document(reader *in, const tree *root);

/* On one line. A scalar is given as it is, without quotes. */
const char *yaml_text_line(reader *in, const tree *value);

#endif
