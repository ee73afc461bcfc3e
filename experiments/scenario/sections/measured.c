#include "experiments/scenario/sections/measured.h"

#include "experiments/scenario/wiring/consumers.h"
#include "sim_core/base/words.h"

#include <math.h>
#include <string.h>

/* One item of `where`. */
typedef struct {
    const setting *target;
    const char *part;
    /* The value, or the list of the range's two ends. */
    const tree *spelling;
    bool is_range;
} condition;

typedef struct measured_band {
    results_band band;
    condition *conditions;
    size_t condition_count;
} measured_band;

static const char *text_of(const setting *entry, const char *name) {
    return setting_at(entry, name)->base.spelling->text;
}

typedef struct {
    const setting *connections;
    /* Its keys are the names of the connections that any point of the layout has. */
    tree *names;
} name_search;

static void collect_names(reader *in, point_view *point, void *context) {
    name_search *search = context;
    consumers_collect_names(in, search->connections, point, search->names);
}

void measured_find_connections(reader *in, const layout *plant, bool *is_found) {
    const setting *entries = setting_at(plant->root, "measured");
    name_search search = {setting_at(plant->root, "connections"),
                          tree_create(in, TREE_MAP, entries->at)};
    if (entries->child_count != 0) {
        sweep_visit(in, &plant->points, collect_names, &search);
    }
    for (size_t i = 0; i < entries->child_count; i++) {
        const setting *connection = setting_at(&entries->children[i], "connection");
        const tree *name = connection->base.spelling;
        is_found[i] |= tree_find(search.names, name->text) != NULL;
        if (plant->is_last && !is_found[i]) {
            key_expect_entry(in, search.names, name->text, name->at, connection->path);
        }
    }
}

/* In ms for a round trip, and NAN if it is left out. */
static double read_end(reader *in, setting *end, bool is_time) {
    static const scenario_key time = {.type = KEY_TIME, .low = "0s", .high = "50y"};
    static const scenario_key share = {.type = KEY_NUMBER, .low = "0", .high = "1"};
    if (end->written == NULL) {
        return (double)NAN;
    }
    end->base = value_read(&(value_request){in, is_time ? &time : &share, end->path}, end->written);
    return is_time ? (double)end->base.as.integer / (double)SIM_MS : end->base.as.real;
}

static bool is_range(const condition *c, const tree *written) {
    if (written->kind != TREE_LIST || value_dimension(c->target->key, c->part) == DIMENSION_NONE) {
        return false;
    }
    /* A list of type names is one value of `data`. */
    return c->target->key->type != KEY_DATA || written->count == 0 ||
           words_find(c->target->key->choices, written->items[0].value->text) < 0;
}

static const tree *read_range(reader *in, const condition *c, const tree *written,
                              const char *path) {
    if (written->count != 2) {
        reader_fail(in, written->at, path, "expected one value, or a range [LOW, HIGH]");
    }
    tree *ends = tree_create(in, TREE_LIST, written->at);
    for (size_t i = 0; i < 2; i++) {
        const tree *end = written->items[i].value;
        quantity value =
            quantity_read(in, end, value_dimension(c->target->key, c->part), path, NULL);
        tree_append(in, ends, (tree_item){.value = quantity_tree(in, value, end->at)});
    }
    if (ends->items[0].value->number > ends->items[1].value->number) {
        reader_fail(in, written->at, path, "the lower end must come first");
    }
    return ends;
}

/* A parameter of a distribution is read on its own, since the key may have another one here. */
static const tree *read_part(reader *in, const condition *c, const tree *written,
                             const char *path) {
    dimension wanted = value_dimension(c->target->key, c->part);
    if (*c->part != '\0' && wanted != DIMENSION_NONE && written->kind == TREE_SCALAR) {
        return quantity_tree(in, quantity_read(in, written, wanted, path, NULL), written->at);
    }
    const tree *whole = value_with_part(in, NULL, c->part, written);
    return tree_at(setting_read(in, c->target, whole).spelling, c->part);
}

static condition read_condition(reader *in, setting *root, const tree_item *item) {
    condition c = {0};
    c.target = setting_find(in, root, item->key, item->key_at, &c.part);
    if (key_has_children(c.target->key) || c.target->key->type < KEY_TEXT) {
        reader_fail(in, item->key_at, item->key, "\"where\" takes the paths of single settings");
    }
    c.is_range = is_range(&c, item->value);
    c.spelling = c.is_range ? read_range(in, &c, item->value, item->key)
                            : read_part(in, &c, item->value, item->key);
    return c;
}

static void read_conditions(reader *in, setting *root, setting *where, measured_band *self) {
    self->condition_count = where->written != NULL ? where->written->count : 0;
    self->conditions = reader_alloc(in, self->condition_count, sizeof *self->conditions);
    tree *spelling = tree_create(in, TREE_MAP, where->at);
    for (size_t i = 0; i < self->condition_count; i++) {
        tree_item item = where->written->items[i];
        self->conditions[i] = read_condition(in, root, &item);
        item.value = self->conditions[i].spelling;
        tree_append(in, spelling, item);
    }
    where->base.spelling = spelling;
}

static measured_band read_band(reader *in, setting *root, const setting *entry) {
    measured_band self = {.band = {.name = entry->name,
                                   .connection = text_of(entry, "connection"),
                                   .figure = text_of(entry, "figure"),
                                   .reported = text_of(entry, "reported")}};
    results_band *band = &self.band;
    bool is_time = words_start_with(band->figure, "rtt_");
    band->low = read_end(in, setting_at(entry, "low"), is_time);
    band->high = read_end(in, setting_at(entry, "high"), is_time);
    if (isnan(band->low) && isnan(band->high)) {
        reader_fail(in, entry->at, entry->path, "needs low, high or both");
    }
    if (band->low > band->high) {
        reader_fail(in, setting_at(entry, "low")->at, entry->path, "low is above high");
    }
    read_conditions(in, root, setting_at(entry, "where"), &self);
    return self;
}

measured_bands measured_read(reader *in, setting *root) {
    const setting *entries = setting_at(root, "measured");
    measured_bands self = {reader_alloc(in, entries->child_count, sizeof *self.bands),
                           entries->child_count};
    for (size_t i = 0; i < self.count; i++) {
        self.bands[i] = read_band(in, root, &entries->children[i]);
    }
    return self;
}

static bool holds(const condition *c, point_view *view) {
    const tree *value = tree_at(setting_value(c->target, view)->spelling, c->part);
    if (!c->is_range) {
        return tree_equal(value, c->spelling) ||
               tree_equal(tree_at(setting_own_value(c->target, view)->spelling, c->part),
                          c->spelling);
    }
    return value != NULL && value->unit != NULL &&
           value->number >= c->spelling->items[0].value->number &&
           value->number <= c->spelling->items[1].value->number;
}

static bool applies(const measured_band *self, point_view *view, const plant_config *plant) {
    for (size_t i = 0; i < self->condition_count; i++) {
        if (!holds(&self->conditions[i], view)) {
            return false;
        }
    }
    for (size_t i = 0; i < plant->connection_count; i++) {
        if (strcmp(plant->connections[i].name, self->band.connection) == 0) {
            return true;
        }
    }
    return false;
}

void measured_describe(reader *in, const measured_bands *self, point_view *view,
                       scenario_point *point) {
    results_band *bands = reader_alloc(in, self->count, sizeof *bands);
    for (size_t i = 0; i < self->count; i++) {
        if (applies(&self->bands[i], view, &point->plant)) {
            bands[point->description.band_count++] = self->bands[i].band;
        }
    }
    point->description.bands = bands;
}
