#include "experiments/scenario/cells/cells.h"

#include "experiments/scenario/cells/cell_names.h"
#include "experiments/scenario/cells/sizes.h"

#include <string.h>

enum { MAX_SWEPT_ENTRIES = 5000000 };

static void copy_setting(reader *in, const setting *original, setting *parent, setting *copy) {
    *copy = *original;
    copy->parent = parent;
    /* Entries are written out later, but for the measured figures, which no cell has. */
    if (original->key->type == KEY_ENTRIES && strcmp(original->path, "measured") != 0) {
        copy->child_count = 0;
    }
    if (copy->child_count != 0) {
        copy->children = reader_alloc(in, copy->child_count, sizeof *copy);
    }
    for (size_t i = 0; i < copy->child_count; i++) {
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
    in->busy_at = original->at;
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

/* The shared node that the cell's copies are listed after, or NULL. Other entries have no order. */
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
        uint32_t count = place_of(list, cell, shared) == place
                             ? settings_copy_count(list->names->point, cell)
                             : 0;
        if (count != 0) {
            add_copies_of(list, cell, setting_at(cell, shared->path), count);
        }
    }
}

static void write_out(const naming *names, setting *shared) {
    listing list = {names, setting_at(names->root, shared->path),
                    tree_create(names->in, TREE_MAP, shared->at)};
    list.entries->children = reader_alloc(
        names->in, sizes_count_entries(names->in, shared, names->point), sizeof(setting));
    list.entries->child_count = 0;
    list.entries->written = list.written;
    bool *is_followed = reader_alloc(names->in, shared->child_count, sizeof *is_followed);
    for (size_t c = 0; c < names->cells->child_count; c++) {
        const setting *place = place_of(&list, &names->cells->children[c], shared);
        if (place != NULL) {
            is_followed[place - shared->children] = true;
        }
    }
    for (size_t i = 0; i < shared->child_count; i++) {
        add_entry(&list, &shared->children[i], NULL, 0);
        if (is_followed[i]) {
            add_copies(&list, shared, &shared->children[i]);
        }
    }
    add_copies(&list, shared, NULL);
}

setting *cells_lay_out(reader *in, setting *root, uint32_t point) {
    naming names = {in, setting_at(root, "cells"), root, &(point_view){.index = point}};
    if (names.cells->child_count != 0) {
        names.root = reader_alloc(in, 1, sizeof *root);
        copy_setting(in, root, NULL, names.root);
        for (const scenario_key *row = NULL; (row = key_next_in_cells(row)) != NULL;) {
            write_out(&names, setting_at(root, row->adds_to->path));
        }
    }
    references_bind(&names);
    return names.root;
}

/* The first point, with the axes noted that change which entries there are. */
static point_view shape_view(const setting *root) {
    const setting *cells = setting_at(root, "cells");
    point_view point = {0};
    for (size_t c = 0; c < cells->child_count; c++) {
        const setting *cell = &cells->children[c];
        for (size_t i = 0; i < cell->child_count; i++) {
            setting_value(&cell->children[i], &point);
        }
    }
    return point;
}

void cells_check_swept_entries(reader *in, setting *root, const sweep *points) {
    point_view point = shape_view(root);
    size_t total = 0;
    do {
        for (const scenario_key *row = NULL; (row = key_next_in_cells(row)) != NULL;) {
            total += sizes_count_entries(in, setting_at(root, row->adds_to->path), &point);
        }
        if (total > MAX_SWEPT_ENTRIES) {
            reader_fail(in, setting_at(root, "sweep")->at, "sweep",
                        "over all the counts of its cells, the plant has more than %d entries",
                        MAX_SWEPT_ENTRIES);
        }
    } while (sweep_advance(points, &point));
}

static void check_apart(reader *in, setting *root, layout *plant, layout_check *check,
                        void *context) {
    reader scratch;
    reader_hold_scratch(in, &scratch);
    plant->root = cells_lay_out(&scratch, root, plant->points.first_point);
    check(&scratch, plant, context);
    reader_release(in);
}

const setting *cells_check_layouts(reader *in, setting *root, const sweep *points, uint32_t largest,
                                   layout_check *check, void *context) {
    point_view point = shape_view(root);
    layout plant = {.points = *points, .is_last = point.axes_read == 0};
    plant.points.pinned_axes = point.axes_read;
    if (plant.is_last) {
        plant.root = cells_lay_out(in, root, 0);
        check(in, &plant, context);
        return plant.root;
    }
    /* The largest first, as it is the likeliest to pass a limit. */
    for (const sweep_axis *axis = points->axes; axis < points->axes + points->axis_count; axis++) {
        if ((point.axes_read >> axis->rank & 1) != 0) {
            plant.points.first_point +=
                sweep_axis_index(axis, &(point_view){.index = largest}) * axis->stride;
        }
    }
    check_apart(in, root, &plant, check, context);
    while (!plant.is_last) {
        plant.points.first_point = point.index;
        plant.is_last = !sweep_advance(points, &point);
        check_apart(in, root, &plant, check, context);
    }
    return NULL;
}
