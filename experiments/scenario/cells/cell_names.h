/* What a name means where there are cells:
 *   plc                       in a template, the copy's own if it has one, and else the shared one
 *   next.plc, previous.plc    in a template, a neighbouring copy's
 *   station.plc               every copy's
 *   station.first.plc, station.last.plc
 * Written out, the third copy's is station3_plc. */
#pragma once

#include "experiments/scenario/schema/settings.h"

/* A layout that is being made. */
typedef struct {
    reader *in;
    /* The templates. */
    const setting *cells;
    setting *root;
    /* Any point of the sweep that has this layout. */
    point_view *point;
} naming;

/* A setting that holds names, in a copy of a cell or, if `cell` is NULL, outside. */
typedef struct {
    const naming *names;
    const setting *reference, *cell;
    uint32_t number;
} name_scope;

const char *cell_names_of_copy(reader *in, const setting *cell, uint32_t number, const char *name);

/* A value of the scope's setting with its names in full. NULL if it names what the copy lacks, as
 * the last one lacks a next. */
const tree *cell_names_spell_out(const name_scope *scope, const tree *value);

enum { CELL_NAMES_MAX_ITEMS = 10000000 };

typedef struct {
    /* How many names the value has when it is written out, and how many items if each consumer of a
     * connection counts by itself. */
    size_t names, items;
} name_count;

/* Counts for a value of the scope's setting, without writing it out. It stops once the items pass
 * CELL_NAMES_MAX_ITEMS. */
name_count cell_names_count(const name_scope *scope, const tree *value);

/* `cell` is the template that the connection lies in, or NULL. */
size_t cell_names_count_consumers(const naming *names, const setting *cell,
                                  const setting *connection);

/* Whether that copy of the cell has all that its template's `entry` cannot do without. The kinds of
 * entry that it names must have been written out. */
bool references_can_be_met(const naming *names, const setting *entry, const setting *cell,
                           uint32_t number);

/* Spells each name in full, gives the entries that it names their indices, and notes each entry's
 * referrers. Connections and links, which can differ between points, are left for the checks to
 * find. */
void references_bind(const naming *names);
