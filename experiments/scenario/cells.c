#include "scenario/cells.h"

#include "scenario/references.h"
#include "scenario/words.h"

#include <string.h>

enum { MAX_SWEPT_ENTRIES = 5000000 };

static void copy_setting(reader *in, const setting *original, setting *parent, setting *copy) {
    *copy = *original;
    copy->parent = parent;
    if (original->child_count != 0) {
        copy->children = reader_alloc(in, original->child_count, sizeof *copy);
    }
    for (size_t i = 0; i < original->child_count; i++) {
        copy_setting(in, &original->children[i], copy, &copy->children[i]);
    }
}

/* One kind of entry, such as the nodes, while it is written out. */
typedef struct {
    const naming *names;
    setting *entries;
    tree *written;
} listing;

static void add_entry(listing *list, const setting *original, const setting *cell,
                      uint32_t number) {
    reader *in = list->names->in;
    const char *name =
        cell != NULL ? cell_names_of_copy(in, cell, number, original->name) : original->name;
    const tree_item *taken = tree_find(list->written, name);
    if (taken != NULL) {
        reader_fail(in, original->at, original->path, "the name \"%s\" is taken by %s", name,
                    list->entries->children[taken - list->written->items].path);
    }
    if (strlen(name) > KEYS_MAX_NAME_BYTES) {
        reader_fail(in, original->at, original->path, "a copy's name, %s, has more than %d bytes",
                    reader_quote(in, name), KEYS_MAX_NAME_BYTES);
    }
    setting *entry = &list->entries->children[list->entries->child_count++];
    copy_setting(in, original, list->entries, entry);
    entry->name = name;
    entry->cell = cell;
    entry->copy_number = number;
    tree_append(in, list->written, (tree_item){name, entry->at, entry->written});
}

static uint32_t count_of(const naming *names, const setting *cell) {
    return (uint32_t)setting_get(cell, "count", names->point)->as.integer;
}

/* Only nodes have a place. */
static const setting *place_of(const listing *list, const setting *cell, const setting *shared) {
    const tree *after = setting_get(cell, "after", list->names->point)->spelling;
    if (after == NULL || strcmp(shared->path, "nodes") != 0) {
        return NULL;
    }
    key_expect_entry(list->names->in, shared->written, after->text, after->at,
                     setting_at(cell, "after")->path);
    return setting_entry_named(shared, after->text, strlen(after->text));
}

static void add_copies_of(listing *list, const setting *cell, const setting *own, uint32_t count) {
    reader *in = list->names->in;
    bool *is_used = reader_alloc(in, own->child_count, sizeof *is_used);
    for (uint32_t number = 1; number <= count; number++) {
        for (size_t i = 0; i < own->child_count; i++) {
            if (references_can_be_met(list->names, &own->children[i], cell, number)) {
                add_entry(list, &own->children[i], cell, number);
                is_used[i] = true;
            }
        }
    }
    for (size_t i = 0; i < own->child_count; i++) {
        if (!is_used[i]) {
            reader_warn(in, own->children[i].at, own->children[i].path,
                        "with a count of %u it is left out, as no copy has all that it names",
                        count);
        }
    }
}

/* Adds the copies of the cells that follow the shared entry `place`, or that have no place. */
static void add_copies(listing *list, const setting *shared, const setting *place) {
    const setting *cells = list->names->cells;
    for (const setting *cell = cells->children; cell < cells->children + cells->child_count;
         cell++) {
        uint32_t count = place_of(list, cell, shared) == place ? count_of(list->names, cell) : 0;
        if (count != 0) {
            add_copies_of(list, cell, setting_at(cell, shared->path), count);
        }
    }
}

static size_t most_entries(const naming *names, const setting *shared) {
    size_t total = shared->child_count;
    for (size_t c = 0; c < names->cells->child_count; c++) {
        const setting *cell = &names->cells->children[c];
        total += count_of(names, cell) * setting_at(cell, shared->path)->child_count;
        if (total > KEYS_MAX_ENTRIES) {
            const setting *count = setting_at(cell, "count");
            reader_fail(names->in, setting_value(count, names->point)->spelling->at, count->path,
                        "the plant would have more than %d %s", KEYS_MAX_ENTRIES, shared->name);
        }
    }
    return total;
}

static void write_out(const naming *names, const setting *shared) {
    listing list = {names, setting_at(names->root, shared->path),
                    tree_create(names->in, TREE_MAP, shared->at)};
    list.entries->children = reader_alloc(names->in, most_entries(names, shared), sizeof(setting));
    list.entries->child_count = 0;
    list.entries->written = list.written;
    for (size_t i = 0; i < shared->child_count; i++) {
        add_entry(&list, &shared->children[i], NULL, 0);
        add_copies(&list, shared, &shared->children[i]);
    }
    add_copies(&list, shared, NULL);
}

setting *cells_lay_out(reader *in, setting *root, uint32_t point) {
    naming names = {in, setting_at(root, "cells"), root, &(point_view){.index = point}};
    if (names.cells->child_count != 0) {
        names.root = reader_alloc(in, 1, sizeof *root);
        copy_setting(in, root, NULL, names.root);
        setting_at(names.root, "cells")->child_count = 0;
        for (const scenario_key *row = names.cells->key; row != NULL; row = key_next(row)) {
            if (row->adds_to != NULL) {
                write_out(&names, setting_at(root, row->adds_to->path));
            }
        }
    }
    references_bind(&names);
    return names.root;
}

/* Notes in `point` the axes that change which entries there are. */
static void read_shape(const setting *cells, point_view *point) {
    for (size_t c = 0; c < cells->child_count; c++) {
        const setting *cell = &cells->children[c];
        for (size_t i = 0; i < cell->child_count; i++) {
            setting_value(&cell->children[i], point);
        }
    }
}

/* At once, and not only when the largest layout has its turn. */
static void check_sizes(reader *in, setting *root, const sweep *points, point_view point) {
    naming names = {in, setting_at(root, "cells"), root, &point};
    size_t total = 0;
    do {
        for (const scenario_key *row = names.cells->key; row != NULL; row = key_next(row)) {
            if (row->adds_to != NULL) {
                total += most_entries(&names, setting_at(root, row->adds_to->path));
            }
        }
        if (total > MAX_SWEPT_ENTRIES) {
            reader_fail(in, setting_at(root, "sweep")->at, "sweep",
                        "over all the counts of its cells, the plant has more than %d entries",
                        MAX_SWEPT_ENTRIES);
        }
    } while (sweep_advance(points, &point));
}

typedef struct {
    setting *root;
    layout plant;
    layout_check *check;
    void *context;
} checking;

static void check_layout(reader *in, void *context) {
    checking *c = context;
    c->plant.root = cells_lay_out(in, c->root, c->plant.points.first_point);
    c->check(in, &c->plant, c->context);
}

const setting *cells_check_layouts(reader *in, setting *root, const sweep *points,
                                   layout_check *check, void *context) {
    point_view point = {0};
    read_shape(setting_at(root, "cells"), &point);
    check_sizes(in, root, points, point);
    checking c = {root, {.points = *points}, check, context};
    c.plant.points.pinned_axes = point.axes_read;
    if (point.axes_read == 0) {
        c.plant.is_last = true;
        check_layout(in, &c);
        return c.plant.root;
    }
    while (!c.plant.is_last) {
        c.plant.points.first_point = point.index;
        c.plant.is_last = !sweep_advance(points, &point);
        reader_with_scratch(in, check_layout, &c);
    }
    return NULL;
}
