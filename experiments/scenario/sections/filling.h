/* What the files that fill a point share. */
#ifndef EXPERIMENTS_SCENARIO_SECTIONS_FILLING_H
#define EXPERIMENTS_SCENARIO_SECTIONS_FILLING_H

#include "experiments/scenario/sections/consumers.h"
#include "experiments/scenario/sections/kinds.h"

typedef struct {
    reader *in;
    const setting *root;
    point_view *view;
    connection_numbers numbers;
    scenario_point *point;
} filling;

/* Copies the section's given values to their fields in `owner`, all but those of entries within it.
 */
void fill_section(const filling *f, const setting *section, void *owner);

/* A struct of that size, with the values of the KIND_FIELD keys that the entry's kind takes. */
const void *fill_kind_settings(const filling *f, const setting *entry, size_t size_bytes);

/* Fills a config of its own for each entry under `path`. A config begins with its name. `finish`,
 * which may be NULL, then sets what no single key gives. */
typedef void entry_finisher(const filling *f, const setting *entry, void *config);
void *fill_entries(const filling *f, const char *path, size_t config_bytes, entry_finisher *finish,
                   uint32_t *count);

/* The connection that the entry's `key` names, if that is given. */
connection_reference fill_reference(const filling *f, const setting *entry, const char *key);

/* Each fills its part of the point, and needs none of the others. */
void fill_network(const filling *f);
void fill_faults(const filling *f);
void fill_functions(const filling *f);
void fill_connections(const filling *f);

/* The entries of `faults` that take a link down, in the order of their outages. Ends with NULL. */
const setting *const *fill_link_faults(const filling *f);

#endif
