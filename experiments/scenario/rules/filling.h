/* Copies the values that the settings have at one point of the sweep to the typed configuration. */
#pragma once

#include "experiments/scenario/rules/kinds.h"
#include "experiments/scenario/wiring/consumers.h"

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

/* The same for the KIND_FIELD keys, which that leaves out, as far as the entry's kind takes them. A
 * sweep over the kind brings along the keys of other kinds. */
void fill_kind_fields(const filling *f, const setting *entry, void *owner);

/* Fills a config of its own for each entry under `path`. A config begins with its name. `finish`,
 * which may be NULL, then sets what no single key gives. */
typedef void entry_finisher(const filling *f, const setting *entry, void *config);
void *fill_entries(const filling *f, const char *path, size_t config_bytes, entry_finisher *finish,
                   uint32_t *count);

/* The connection that the entry's `key` names, if that is given. */
connection_reference fill_reference(const filling *f, const setting *entry, const char *key);

/* Adds an application to the plant. */
void fill_application(const filling *f, const application_kind *kind, const void *settings);
