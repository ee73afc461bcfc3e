/* Converts between YAML text and trees, through libyaml. */
#pragma once

#include "experiments/input/tree.h"

/* The spellings of null, when they are not in quotes. */
#define YAML_TEXT_NULLS WORDS("null", "~")

enum { YAML_TEXT_MAX_VALUES = 3000000 };

/* Adds the text to `size`, and returns the character that passes the limits, or NULL. Line ends,
 * commas and what opens a list stand in for the values: they are found in no time and no memory. */
const char *yaml_text_find_excess(const char *text, text_size *size);
/* Adds the text to `size`, and fails at the character that passes the limits. */
void yaml_text_count(reader *in, const char *text, position origin, text_size *size);

/* One document, with its aliases and merge keys resolved. If `origin.line` is 0, as for an
 * argument, no position gets a line. The limits hold for all that `in` has parsed together. */
const tree *yaml_text_parse(reader *in, const char *text, position origin);

/* Adds the least that the item takes in a document, and fails at the key that passes the limits. It
 * stops there, so it is quick however often the tree shares a branch. */
void yaml_text_add_size(reader *in, tree_item item, text_size *size);

/* A document that parses to the same tree. Fails if it would be too large to read again. */
const char *yaml_text_document(reader *in, const tree *root);

/* On one line. A scalar is given as it is, without quotes. */
const char *yaml_text_line(reader *in, const tree *value);
