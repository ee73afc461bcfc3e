#include "scenario/source.h"
#include "scenario/words.h"
#include "scenario/yaml_text.h"

#include <string.h>
#include <yaml.h>

enum { MAX_DEPTH = 32, MAX_KEYS = 100000, MAX_ANCHORS = 2048 };

typedef struct {
    reader *in;
    const char *text;
    position origin;
    yaml_parser_t parser;
    yaml_event_t event;
    tree *anchors;
    /* Roughly what the aliases would add to the text if they were written out. */
    size_t expanded_bytes;
    const tree *root;
} parsing;

static position locate(const parsing *p, yaml_mark_t mark) {
    if (p->origin.line == 0) {
        return p->origin;
    }
    return (position){p->origin.source, (uint32_t)mark.line + 1, (uint32_t)mark.column + 1};
}

/* Whether the text from `mark` on is a tab, or the mark's line is indented with one. */
static bool is_at_tab(const char *text, yaml_mark_t mark) {
    for (size_t line = 0; line < mark.line && *text != '\0'; line++) {
        text += strcspn(text, "\r\n");
        text += strncmp(text, "\r\n", 2) == 0 ? 2 : *text != '\0';
    }
    return text[strspn(text, " ")] == '\t' || text[strnlen(text, mark.column)] == '\t';
}

static _Noreturn void fail_in_syntax(const parsing *p) {
    const yaml_parser_t *parser = &p->parser;
    position at = locate(p, parser->problem_mark);
    const char *problem = parser->problem != NULL ? parser->problem : "no memory";
    if (parser->error == YAML_READER_ERROR && at.line != 0) {
        at = source_position(at.source, p->text, parser->problem_offset);
    } else if (is_at_tab(p->text, parser->problem_mark)) {
        reader_fail(p->in, at, "", "YAML takes no tab here; indent with spaces");
    } else if (parser->context != NULL && at.line != 0) {
        reader_fail(p->in, at, "", "not valid YAML: %s %s that starts in line %zu", problem,
                    parser->context, parser->context_mark.line + 1);
    }
    reader_fail(p->in, at, "", "not valid YAML: %s", problem);
}

static yaml_event_type_t next_event(parsing *p) {
    yaml_event_delete(&p->event);
    if (yaml_parser_parse(&p->parser, &p->event) == 0) {
        fail_in_syntax(p);
    }
    return p->event.type;
}

static void count_expansion(parsing *p, const tree *value, int depth, position at) {
    p->expanded_bytes += strlen(value->text) + 2;
    if (p->expanded_bytes > SOURCE_MAX_BYTES || depth > MAX_DEPTH) {
        reader_fail(p->in, at, "", "the aliases expand to more than %d MiB or %d levels",
                    SOURCE_MAX_MIB, MAX_DEPTH);
    }
    for (size_t i = 0; i < value->count; i++) {
        p->expanded_bytes += value->kind == TREE_MAP ? strlen(value->items[i].key) : 0;
        count_expansion(p, value->items[i].value, depth + 1, at);
    }
}

static const tree *read_alias(parsing *p, int depth, position at) {
    const char *name = (const char *)p->event.data.alias.anchor;
    const tree *value = tree_get(p->anchors, name);
    if (value == NULL) {
        reader_fail(p->in, at, "", "no anchor %s ends before this alias%s",
                    reader_quote(p->in, name),
                    words_hint(p->in, name, tree_keys(p->in, p->anchors)));
    }
    count_expansion(p, value, depth, at);
    return value;
}

static const tree *read_scalar(parsing *p, position at) {
    char *text = reader_format(p->in, "%s", (const char *)p->event.data.scalar.value);
    if (strlen(text) != p->event.data.scalar.length) {
        reader_fail(p->in, at, "", "text cannot hold the character NUL");
    }
    /* Also those written as escapes, or the resolved file would read back differently. */
    tree *scalar = tree_scalar(p->in, source_plain_spaces(text), at);
    if (p->event.data.scalar.plain_implicit != 0 && *text == '\0') {
        scalar->kind = TREE_EMPTY;
    } else if (p->event.data.scalar.plain_implicit != 0 && words_find(YAML_TEXT_NULLS, text) >= 0) {
        scalar->kind = TREE_NULL;
    }
    return scalar;
}

static const tree *read_value(parsing *p, const char *path, int depth);

static const tree *read_list(parsing *p, const char *path, int depth, position at) {
    tree *list = tree_create(p->in, TREE_LIST, at);
    while (next_event(p) != YAML_SEQUENCE_END_EVENT) {
        tree_append(p->in, list, (tree_item){.value = read_value(p, path, depth + 1)});
    }
    return list;
}

static void add_key(parsing *p, tree *map, tree_item item, const char *path) {
    if (map->count == MAX_KEYS) {
        reader_fail(p->in, item.key_at, path, "more than %d keys in one mapping", MAX_KEYS);
    }
    tree_put(p->in, map, item);
}

/* The first of several mappings to have a key wins. */
static void merge_into(parsing *p, tree *map, const tree *merged, const char *path) {
    if (merged->kind == TREE_LIST) {
        for (size_t i = 0; i < merged->count; i++) {
            merge_into(p, map, merged->items[i].value, path);
        }
        return;
    }
    tree_expect(p->in, merged, TREE_MAP, path, "a mapping after <<");
    for (size_t i = 0; i < merged->count; i++) {
        if (tree_find(map, merged->items[i].key) == NULL) {
            add_key(p, map, merged->items[i], path);
        }
    }
}

static const tree *resolve_merge_key(parsing *p, const tree *own, const char *path) {
    tree *map = tree_create(p->in, TREE_MAP, own->at);
    for (size_t i = 0; i < own->count; i++) {
        if (strcmp(own->items[i].key, "<<") == 0) {
            merge_into(p, map, own->items[i].value, path);
        } else {
            add_key(p, map, own->items[i], path);
        }
    }
    return map;
}

static const tree *read_map(parsing *p, const char *path, int depth, position at) {
    tree *map = tree_create(p->in, TREE_MAP, at);
    while (next_event(p) != YAML_MAPPING_END_EVENT) {
        const tree *key = read_value(p, path, depth + 1);
        if (key->kind != TREE_NULL) {
            tree_expect(p->in, key, TREE_SCALAR, path, "a key");
        }
        const tree_item *first = tree_find(map, key->text);
        if (first != NULL) {
            reader_fail(p->in, key->at, path, "duplicate key %s%s", reader_quote(p->in, key->text),
                        at.line == 0
                            ? ""
                            : reader_format(p->in, "; it is also in line %u", first->key_at.line));
        }
        next_event(p);
        const char *inner = reader_excerpt(p->in, path_join(p->in, path, key->text));
        add_key(p, map, (tree_item){key->text, key->at, read_value(p, inner, depth + 1)}, path);
    }
    return tree_find(map, "<<") != NULL ? resolve_merge_key(p, map, path) : map;
}

/* The key decides a value's type, so a tag either says nothing or would be ignored. */
static void check_tag(parsing *p, const char *tag, const char *path, position at) {
    const char *const *harmless = WORDS(YAML_STR_TAG, YAML_INT_TAG, YAML_FLOAT_TAG, YAML_BOOL_TAG,
                                        YAML_SEQ_TAG, YAML_MAP_TAG);
    if (tag != NULL && words_find(harmless, tag) < 0) {
        reader_fail(p->in, at, path, "the tag %s is not supported", reader_quote(p->in, tag));
    }
}

static const tree *read_value(parsing *p, const char *path, int depth) {
    position at = locate(p, p->event.start_mark);
    yaml_event_type_t type = p->event.type;
    if (depth > MAX_DEPTH) {
        reader_fail(p->in, at, "", "nested more than %d levels deep", MAX_DEPTH);
    }
    if (type == YAML_ALIAS_EVENT) {
        return read_alias(p, depth, at);
    }
    /* The events of scalars, sequences and mappings all begin with these two members. */
    check_tag(p, (const char *)p->event.data.scalar.tag, path, at);
    const char *anchor = (const char *)p->event.data.scalar.anchor;
    anchor = anchor != NULL ? reader_format(p->in, "%s", anchor) : NULL;

    const tree *value = type == YAML_SCALAR_EVENT           ? read_scalar(p, at)
                        : type == YAML_SEQUENCE_START_EVENT ? read_list(p, path, depth, at)
                                                            : read_map(p, path, depth, at);
    if (anchor != NULL) {
        if (p->anchors->count == MAX_ANCHORS) {
            reader_fail(p->in, at, path, "more than %d anchors", MAX_ANCHORS);
        }
        tree_put(p->in, p->anchors, (tree_item){anchor, at, value});
    }
    return value;
}

static void read_stream(reader *in, void *context) {
    parsing *p = context;
    next_event(p);
    while (next_event(p) == YAML_DOCUMENT_START_EVENT) {
        position at = locate(p, p->event.start_mark);
        next_event(p);
        const tree *document = read_value(p, "", 0);
        next_event(p);
        if (p->root->kind == TREE_EMPTY) {
            p->root = document;
        } else if (document->kind != TREE_EMPTY) {
            reader_fail(in, at, "",
                        "a second YAML document starts here; a file holds one scenario");
        }
    }
}

const tree *yaml_text_parse(reader *in, const char *text, position origin) {
    parsing p = {.in = in,
                 .text = text,
                 .origin = origin,
                 .anchors = tree_create(in, TREE_MAP, origin),
                 .root = tree_create(in, TREE_EMPTY, origin)};
    if (yaml_parser_initialize(&p.parser) == 0) {
        reader_fail(in, origin, "", "no memory");
    }
    yaml_parser_set_input_string(&p.parser, (const unsigned char *)text, strlen(text));
    bool is_read = reader_try(in, read_stream, &p);
    yaml_event_delete(&p.event);
    yaml_parser_delete(&p.parser);
    if (!is_read) {
        reader_fail_again(in);
    }
    return p.root;
}
