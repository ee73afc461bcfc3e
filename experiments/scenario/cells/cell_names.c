#include "experiments/scenario/cells/cell_names.h"

#include "experiments/input/hints.h"
#include "experiments/input/key_path.h"

#include <assert.h>
#include <string.h>

static const char own_switch[] = "-switch";

const char *cell_names_of_copy(reader *in, const setting *cell, uint32_t number, const char *name) {
    return reader_format(in, "%s%u_%s", cell->name, number, name);
}

/* A name, taken apart. */
typedef struct {
    const tree *written;
    /* Its cell and its entry there; NULL for a name that is in full already. */
    const setting *cell, *entry;
    /* What follows the entry's name: nothing, "-switch", or a slash and a node. */
    const char *suffix;
    enum { ONE_COPY, EVERY_COPY, FIRST_COPY, LAST_COPY } which;
    /* For ONE_COPY; 0 if there is none. */
    uint32_t number;
} parsed_name;

static bool find_entry(parsed_name *name, const scenario_key *key, const char *text) {
    name_kind kind = value_name_kind(key);
    bool has_legs = strcmp(kind.sections[0], "connections") == 0;
    size_t length = has_legs ? strcspn(text, "/") : strlen(text);
    for (const char *const *path = kind.sections; *path != NULL && name->entry == NULL; path++) {
        name->entry = setting_entry_named(setting_at(name->cell, *path), text, length);
    }
    const size_t suffix_bytes = strlen(own_switch);
    if (name->entry == NULL && (key->type == KEY_LINK || key->type == KEY_LINK_ENDS) &&
        length > suffix_bytes && strcmp(text + length - suffix_bytes, own_switch) == 0) {
        length -= suffix_bytes;
        name->entry = setting_entry_named(setting_at(name->cell, "nodes"), text, length);
    }
    name->suffix = text + length;
    return name->entry != NULL;
}

static uint32_t neighbour(const name_scope *scope, bool is_next) {
    uint32_t count = settings_copy_count(scope->names->point, scope->cell);
    if (scope->number != (is_next ? count : 1)) {
        return is_next ? scope->number + 1 : scope->number - 1;
    }
    bool is_closed = setting_get(scope->cell, "closed", scope->names->point)->as.integer != 0;
    return !is_closed ? 0 : is_next ? 1 : count;
}

static bool skip_word(const char **text, const char *word) {
    const char *rest = path_within(*text, word);
    bool is_there = rest != NULL && *rest != '\0';
    *text = is_there ? rest : *text;
    return is_there;
}

/* Reads what a name has before its entry's. */
static void parse_prefix(const name_scope *scope, parsed_name *name, const char **text) {
    reader *in = scope->names->in;
    const setting *cells = scope->names->cells;
    bool is_next = scope->cell != NULL && skip_word(text, "next");
    if (is_next || (scope->cell != NULL && skip_word(text, "previous"))) {
        name->number = neighbour(scope, is_next);
        return;
    }
    const char *word = path_next(in, text);
    name->cell = setting_entry_named(cells, word, strlen(word));
    if (name->cell == NULL) {
        bool is_relative = words_find(WORDS("next", "previous"), word) >= 0;
        reader_fail(in, name->written->at, scope->reference->path, "unknown cell %s%s",
                    reader_quote(in, word),
                    is_relative ? "; next and previous are for use within a cell"
                                : words_hint(in, word, tree_keys(in, cells->written)));
    }
    name->which = skip_word(text, "first")  ? FIRST_COPY
                  : skip_word(text, "last") ? LAST_COPY
                                            : EVERY_COPY;
}

static parsed_name parse(const name_scope *scope, const scenario_key *key, const tree *written) {
    parsed_name name = {written, scope->cell, .number = scope->number};
    const char *text = written->text;
    if (text[strcspn(text, "./")] != '.' || scope->names->cells->child_count == 0) {
        name.cell = name.cell != NULL && find_entry(&name, key, text) ? name.cell : NULL;
        return name;
    }
    parse_prefix(scope, &name, &text);
    if (!find_entry(&name, key, text)) {
        reader *in = scope->names->in;
        const tree *entries = setting_at(name.cell, value_name_kind(key).sections[0])->written;
        reader_fail(in, written->at, scope->reference->path, "the cell \"%s\" has no %s %s%s",
                    name.cell->name, value_name_kind(key).noun, reader_quote(in, text),
                    words_hint(in, text, tree_keys(in, entries)));
    }
    return name;
}

static const tree *spell_one(const name_scope *scope, const scenario_key *key, const tree *written);

/* The node after a slash is as the connection's own copy would name it. */
static const tree *with_suffix(const name_scope *scope, const char *entry, const char *suffix,
                               position at) {
    reader *in = scope->names->in;
    if (*suffix != '/') {
        return tree_scalar(in, reader_format(in, "%s%s", entry, suffix), at);
    }
    const tree *node =
        spell_one(scope, &(scenario_key){.type = KEY_NODE}, tree_scalar(in, suffix + 1, at));
    return node != NULL ? tree_scalar(in, reader_format(in, "%s/%s", entry, node->text), at) : NULL;
}

/* NULL if that copy lacks it. */
static const tree *spell_copy(const name_scope *scope, const parsed_name *name, uint32_t number) {
    assert(name->cell != NULL && name->entry != NULL);
    const char *entry = cell_names_of_copy(scope->names->in, name->cell, number, name->entry->name);
    const setting *entries =
        setting_at(scope->names->root, name->entry->parent->key->adds_to->path);
    if (number == 0 || tree_find(entries->written, entry) == NULL) {
        return NULL;
    }
    return with_suffix(&(name_scope){scope->names, scope->reference, name->cell, number}, entry,
                       name->suffix, name->written->at);
}

static const tree *spell_parsed(const name_scope *scope, const parsed_name *name) {
    reader *in = scope->names->in;
    if (name->cell == NULL) {
        const char *text = name->written->text;
        const char *slash = strchr(text, '/');
        return slash == NULL
                   ? name->written
                   : with_suffix(scope, reader_format(in, "%.*s", (int)(slash - text), text), slash,
                                 name->written->at);
    }
    if (name->which == ONE_COPY) {
        return spell_copy(scope, name, name->number);
    }
    if (name->which == EVERY_COPY) {
        reader_fail(in, name->written->at, scope->reference->path,
                    "%s stands for every copy; name one, such as %s.first.%s or %s",
                    reader_quote(in, name->written->text), name->cell->name, name->entry->name,
                    cell_names_of_copy(in, name->cell, 1, name->entry->name));
    }
    uint32_t count = settings_copy_count(scope->names->point, name->cell);
    const tree *found = NULL;
    for (uint32_t i = 0; found == NULL && i < count; i++) {
        found = spell_copy(scope, name, name->which == FIRST_COPY ? i + 1 : count - i);
    }
    return found;
}

static const tree *spell_one(const name_scope *scope, const scenario_key *key,
                             const tree *written) {
    parsed_name name = parse(scope, key, written);
    return spell_parsed(scope, &name);
}

static bool add_name(const name_scope *scope, tree *list, const tree *name) {
    if (name != NULL) {
        tree_append(scope->names->in, list, (tree_item){.value = name});
    }
    return name != NULL;
}

/* Adds all that `names` stand for. False if one of them is a single entry that is lacking. */
static bool add_all(const name_scope *scope, tree *list, const tree *names) {
    bool is_complete = true;
    for (size_t i = 0; i < tree_length(names); i++) {
        parsed_name name = parse(scope, scope->reference->key, tree_element(names, i));
        if (name.which != EVERY_COPY) {
            is_complete = add_name(scope, list, spell_parsed(scope, &name)) && is_complete;
            continue;
        }
        for (uint32_t number = 1; number <= settings_copy_count(scope->names->point, name.cell);
             number++) {
            add_name(scope, list, spell_copy(scope, &name, number));
        }
    }
    return is_complete;
}

/* 1 for a template's connection that leads on to the next copy, -1 for one that leads back. */
static int direction_of(const setting *connection) {
    static const struct {
        const char *key, *word;
        int direction;
    } signs[] = {{"consumer", "next", 1},
                 {"provider", "previous", 1},
                 {"consumer", "previous", -1},
                 {"provider", "next", -1}};
    for (size_t s = 0; s < sizeof signs / sizeof *signs; s++) {
        const setting *end = setting_at(connection, signs[s].key);
        for (size_t v = 0; v < setting_value_count(end); v++) {
            const tree *nodes = setting_values(end)[v].spelling;
            for (size_t i = 0; nodes != NULL && i < tree_length(nodes); i++) {
                if (skip_word(&(const char *){tree_element(nodes, i)->text}, signs[s].word)) {
                    return signs[s].direction;
                }
            }
        }
    }
    return 0;
}

/* The cell that the hop names every copy of, or NULL. */
static const setting *repeated_cell(const name_scope *scope, const tree *hop) {
    parsed_name name =
        hop->kind == TREE_SCALAR ? parse(scope, scope->reference->key, hop) : (parsed_name){0};
    return name.which == EVERY_COPY ? name.cell : NULL;
}

/* Which way the hops lead through the copies of `cell`; 0 if they keep to each copy. */
static int direction_through(const name_scope *scope, const tree *hops, const setting *cell) {
    int direction = 0;
    for (size_t h = 0; cell != NULL && direction == 0 && h < hops->count; h++) {
        const tree *hop = hops->items[h].value;
        direction = repeated_cell(scope, hop) == cell
                        ? direction_of(parse(scope, scope->reference->key, hop).entry)
                        : 0;
    }
    return direction;
}

/* Adds the hops from `first` on that name every copy of `cell`, copy by copy. Returns how many. */
static size_t add_series(const name_scope *scope, tree *list, const tree *hops, size_t first,
                         int direction) {
    const setting *cell = repeated_cell(scope, hops->items[first].value);
    size_t end = first;
    while (end < hops->count && repeated_cell(scope, hops->items[end].value) == cell) {
        end++;
    }
    uint32_t count = settings_copy_count(scope->names->point, cell);
    for (uint32_t i = 0; i < count; i++) {
        for (size_t h = first; h < end; h++) {
            parsed_name name = parse(scope, scope->reference->key, hops->items[h].value);
            add_name(scope, list, spell_copy(scope, &name, direction > 0 ? i + 1 : count - i));
        }
    }
    return end - first;
}

static const tree *spell_hops(const name_scope *scope, const tree *hops) {
    tree *list = tree_create(scope->names->in, TREE_LIST, hops->at);
    for (size_t h = 0; h < hops->count;) {
        const tree *hop = hops->items[h].value;
        int direction = direction_through(scope, hops, repeated_cell(scope, hop));
        if (direction != 0) {
            h += add_series(scope, list, hops, h, direction);
            continue;
        }
        tree *side_by_side = tree_create(scope->names->in, TREE_LIST, hop->at);
        if (!add_all(scope, side_by_side, hop)) {
            return NULL;
        }
        add_name(scope, list, side_by_side->count != 0 ? side_by_side : NULL);
        h++;
    }
    return list->count != 0 ? list : NULL;
}

static const tree *spell_visits(const name_scope *scope, const tree *visits) {
    tree *list = tree_create(scope->names->in, TREE_LIST, visits->at);
    for (size_t v = 0; v < visits->count; v++) {
        tree *visit = tree_copy(scope->names->in, visits->items[v].value);
        for (tree_item *item = visit->items; item < visit->items + visit->count; item++) {
            if (words_find(WORDS("partner", "reaches"), item->key) >= 0 &&
                (item->value = spell_one(scope, scope->reference->key, item->value)) == NULL) {
                return NULL;
            }
        }
        add_name(scope, list, visit);
    }
    return list;
}

const tree *cell_names_spell_out(const name_scope *scope, const tree *value) {
    const scenario_key *key = scope->reference->key;
    if (key->type == KEY_HOPS) {
        return spell_hops(scope, value);
    }
    if (key->type == KEY_VISITS) {
        return spell_visits(scope, value);
    }
    bool takes_any_number = key->type == KEY_NODES || key->type == KEY_CONNECTIONS;
    if (value->kind == TREE_SCALAR &&
        (!takes_any_number || parse(scope, key, value).which != EVERY_COPY)) {
        return spell_one(scope, key, value);
    }
    tree *list = tree_create(scope->names->in, TREE_LIST, value->at);
    if (takes_any_number) {
        add_all(scope, list, value);
        return list->count != 0 ? list : NULL;
    }
    for (size_t i = 0; i < value->count; i++) {
        add_name(scope, list, spell_one(scope, key, value->items[i].value));
    }
    return list->count == value->count ? list : NULL;
}

size_t cell_names_count_consumers(const naming *names, const setting *cell,
                                  const setting *connection) {
    const setting *consumer = setting_at(connection, "consumer");
    const tree *nodes = setting_value(consumer, names->point)->spelling;
    return cell_names_count(&(name_scope){names, consumer, cell, 1}, nodes).names;
}

static size_t count_legs(const name_scope *scope, const parsed_name *name) {
    const char *text = name->written->text;
    const setting *entry = name->cell != NULL
                               ? name->entry
                               : setting_entry_named(setting_at(scope->names->root, "connections"),
                                                     text, strlen(text));
    bool is_one_leg = entry == NULL || strchr(text, '/') != NULL;
    return is_one_leg ? 1 : cell_names_count_consumers(scope->names, name->cell, entry);
}

name_count cell_names_count(const name_scope *scope, const tree *value) {
    const scenario_key *key = scope->reference->key;
    if (key->type == KEY_VISITS) {
        return (name_count){value->count, value->count};
    }
    if (value->kind == TREE_SCALAR) {
        parsed_name name = parse(scope, key, value);
        size_t copies =
            name.which == EVERY_COPY ? settings_copy_count(scope->names->point, name.cell) : 1;
        bool has_legs = key->type == KEY_HOPS || key->type == KEY_CONNECTIONS;
        return (name_count){copies, copies * (has_legs ? count_legs(scope, &name) : 1)};
    }
    name_count total = {0};
    for (size_t i = 0; i < value->count && total.items <= CELL_NAMES_MAX_ITEMS; i++) {
        name_count one = cell_names_count(scope, value->items[i].value);
        total = (name_count){total.names + one.names, total.items + one.items};
    }
    return total;
}
