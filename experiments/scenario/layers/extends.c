#include "experiments/input/source.h"
#include "experiments/input/yaml_text.h"
#include "experiments/scenario/layers/entry_limits.h"
#include "experiments/scenario/layers/layers.h"
#include "experiments/scenario/values/value.h"
#include "sim_core/base/words.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_FILES = 32 };

/* A file that is being read, and the one that extends it. */
typedef struct chain {
    const char *path;
    source_file file;
    const struct chain *child;
    int depth;
} chain;

/* Reads the file that `child` extends, which `name` names. */
static const chain *read_parent(reader *in, const chain *child, const tree *name) {
    const char *path = source_path_beside(in, child->path, name->text);
    chain *last = reader_alloc(in, 1, sizeof *last);
    *last = (chain){path, source_read(in, path, &name->at), child, child->depth + 1};
    const char *circle = path;
    for (const chain *link = child; link != NULL; link = link->child) {
        circle = reader_format(in, "%s -> %s", link->path, circle);
        if (link->file.device == last->file.device && link->file.inode == last->file.inode) {
            reader_fail(in, name->at, "extends", "the files form a cycle: %s", circle);
        }
    }
    if (last->depth >= MAX_FILES) {
        reader_fail(in, name->at, "extends", "more than %d files extend each other", MAX_FILES);
    }
    return last;
}

/* Checked before any other key, since a later format's keys would all look like mistakes. */
static void check_format(reader *in, const tree *layer) {
    const tree *format = tree_get(layer, "format");
    if (format == NULL || format->kind == TREE_NULL) {
        return;
    }
    const scenario_key *key = key_child(in, scenario_keys, "format", format->at, "");
    quantity version = quantity_read(in, format, DIMENSION_PLAIN, key->path, NULL);
    if (quantity_number(version) > (double)strtol(key->high, NULL, 10)) {
        reader_fail(in, format->at, key->path, "this sclsim reads format %s; %s needs a newer one",
                    key->high, reader_quote(in, format->text));
    }
    value_read(&(value_request){in, key, key->path}, format);
}

static void warn_of_inherited_sweeps(reader *in, const tree *root, const tree *layer,
                                     const tree *changes) {
    const tree *axes = tree_get(root, "sweep");
    for (size_t s = 0; axes != NULL && s < axes->count; s++) {
        const char *swept = axes->items[s].key;
        const tree_item *change = tree_find(changes, swept);
        if (change != NULL && tree_find(tree_get(layer, "sweep"), swept) == NULL) {
            reader_warn(in, change->key_at, swept,
                        "has no effect, because %s sweeps it; to end that, add sweep: {%s: null}",
                        axes->items[s].key_at.source, swept);
        }
    }
}

static const tree *read_document(reader *in, const char *text, const char *source) {
    const tree *document = yaml_text_parse(in, text, (position){source, 1, 1});
    if (document->kind == TREE_EMPTY) {
        reader_fail(in, document->at, "", "the scenario is empty");
    }
    tree_expect(in, document, TREE_MAP, "", "a scenario: lines of the form KEY: VALUE");
    check_format(in, document);
    entry_limits_check_written(in, document);
    return document;
}

typedef struct {
    const chain *first;
    /* Whether a failure is one of size. Any other is for the real reading to report. */
    bool is_counting;
} look_ahead;

/* The file that a line "extends: PATH" names, or NULL. */
static const tree *find_parent(reader *in, const chain *link) {
    const char *line = link->file.text;
    if (!words_start_with(line, "extends:")) {
        line = strstr(line, "\nextends:");
        if (line == NULL) {
            return NULL;
        }
        line++;
    }
    line = reader_format(in, "%.*s", (int)strcspn(line, "\r\n"), line);
    const tree *parent =
        tree_get(yaml_text_parse(in, line, (position){.source = link->path}), "extends");
    return parent != NULL && parent->kind == TREE_SCALAR ? parent : NULL;
}

static void count_chain(reader *in, void *context) {
    look_ahead *self = context;
    text_size size = {0};
    for (const chain *link = self->first;;) {
        self->is_counting = true;
        yaml_text_count(in, link->file.text, (position){link->path, 1, 1}, &size);
        self->is_counting = false;
        const tree *parent = find_parent(in, link);
        if (parent == NULL) {
            return;
        }
        link = read_parent(in, link, parent);
    }
}

/* A tree takes many times the memory of its text, so a chain that is too large as a whole is
 * refused before its first file is parsed. */
static void check_size_ahead(reader *in, const chain *first) {
    reader ahead = {.error = in->error};
    look_ahead self = {.first = first};
    bool is_too_large = !reader_try(&ahead, count_chain, &self) && self.is_counting;
    reader_clear(&ahead);
    if (is_too_large) {
        reader_fail_again(in);
    }
}

static const tree *read_chain(reader *in, const chain *link) {
    const tree *document = read_document(in, link->file.text, link->path);
    const tree *parent = tree_get(document, "extends");
    const tree *below = NULL;
    if (parent != NULL && parent->kind != TREE_NULL) {
        tree_expect(in, parent, TREE_SCALAR, "extends", "the path of one file");
        below = read_chain(in, read_parent(in, link, parent));
    }
    tree *layer = tree_copy(in, document);
    tree_remove(layer, "extends");
    tree *changes = below != NULL ? tree_create(in, TREE_MAP, layer->at) : NULL;
    const tree *root = merge_layer(in, below, layer, changes);
    warn_of_inherited_sweeps(in, root, layer, changes);
    return root;
}

const tree *layers_read_file(reader *in, const char *path) {
    path = reader_format(in, "%s", path);
    chain first = {path, source_read(in, path, NULL), NULL, 0};
    check_size_ahead(in, &first);
    return read_chain(in, &first);
}

const tree *layers_read_text(reader *in, const char *text, const char *source) {
    const tree *document = read_document(in, text, reader_format(in, "%s", source));
    const tree_item *parent = tree_find(document, "extends");
    if (parent != NULL) {
        reader_fail(in, parent->key_at, "extends", "can only be given in a file");
    }
    return merge_layer(in, NULL, document, NULL);
}
