#include "experiments/input/hints.h"
#include "experiments/input/key_path.h"
#include "experiments/input/source.h"
#include "experiments/input/yaml_text.h"

#include <string.h>
#include <yaml.h>

enum { MAX_DEPTH = 32, MAX_KEYS = 100000, MAX_ITEMS = 1000000, MAX_ANCHORS = 100000 };

#define DIGITS "0123456789"

typedef struct {
    reader *in;
    const char *text;
    position origin;
    yaml_parser_t parser;
    yaml_event_t event;
    tree *anchors;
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
    } else if (parser->context != NULL && strstr(parser->context, "quoted") != NULL &&
               (strstr(problem, "escape") != NULL || strstr(problem, "hexdecimal") != NULL)) {
        reader_fail(p->in, at, "",
                    "between double quotes a backslash starts an escape; use single quotes");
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
    text_size *size = &p->in->yaml_size;
    size->bytes += strlen(value->text) + 2;
    if (size->bytes > SOURCE_MAX_BYTES || ++size->values > YAML_TEXT_MAX_VALUES ||
        depth > MAX_DEPTH) {
        reader_fail(p->in, at, "", "the aliases expand to more than %d MiB, %d values or %d levels",
                    SOURCE_MAX_MIB, YAML_TEXT_MAX_VALUES, MAX_DEPTH);
    }
    for (size_t i = 0; i < value->count; i++) {
        size->bytes += value->kind == TREE_MAP ? strlen(value->items[i].key) : 0;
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
    size_t length = p->event.data.scalar.length;
    char *text = memcpy(reader_alloc(p->in, length + 1, 1), p->event.data.scalar.value, length);
    if (strlen(text) != length) {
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

/* Whether the event is a scalar that begins with a digit, and only a comma parts it from `before`,
 * which is a whole number. */
static bool follows_comma_closely(const parsing *p, const tree *before, size_t before_end) {
    if (before->kind != TREE_SCALAR || p->event.type != YAML_SCALAR_EVENT ||
        p->event.start_mark.index != before_end + 1 || p->event.start_mark.column == 0 ||
        p->event.data.scalar.style != YAML_PLAIN_SCALAR_STYLE) {
        return false;
    }
    const char *digits = before->text + (*before->text == '-');
    return *digits != '\0' && digits[strspn(digits, DIGITS)] == '\0' &&
           strspn((const char *)p->event.data.scalar.value, DIGITS) > 0;
}

static _Noreturn void fail_for_comma(const parsing *p, const tree *before, const char *after,
                                     const char *path) {
    reader_fail(p->in, before->at, path,
                "the comma in %s parts two values; write a decimal point, or a space after it",
                reader_quote(p->in, reader_format(p->in, "%s,%s", before->text, after)));
}

/* [1,5] is two values. But [0,01] and [1,5, 2,7] were hardly meant as two and four. */
static const tree *read_list(parsing *p, const char *path, int depth, position at) {
    tree *list = tree_create(p->in, TREE_LIST, at);
    const tree *before = NULL;
    size_t before_end = 0, lone_pair = 0;
    bool was_close = false, has_spaces = false, has_row = false;
    while (next_event(p) != YAML_SEQUENCE_END_EVENT) {
        if (list->count == MAX_ITEMS) {
            reader_fail(p->in, at, path, "more than %d values in one list", MAX_ITEMS);
        }
        bool is_close = before != NULL && follows_comma_closely(p, before, before_end);
        has_spaces |= before != NULL && p->event.start_mark.index > before_end + 1;
        has_row |= is_close && was_close;
        const tree *value = read_value(p, path, depth + 1);
        if (is_close && value->text[0] == '0' && strspn(value->text, DIGITS) > 1) {
            fail_for_comma(p, before, value->text, path);
        }
        if (is_close && lone_pair == 0 && strchr(value->text, '.') == NULL) {
            lone_pair = list->count;
        }
        tree_append(p->in, list, (tree_item){.value = value});
        before = value;
        before_end = p->event.end_mark.index;
        was_close = is_close;
    }
    if (lone_pair != 0 && has_spaces && !has_row) {
        fail_for_comma(p, list->items[lone_pair - 1].value, list->items[lone_pair].value->text,
                       path);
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
    for (size_t before_end = 0; next_event(p) != YAML_MAPPING_END_EVENT;
         before_end = p->event.end_mark.index) {
        const tree *before = map->count != 0 ? map->items[map->count - 1].value : NULL;
        bool is_close = before != NULL && follows_comma_closely(p, before, before_end);
        const tree *key = read_value(p, path, depth + 1);
        if (is_close) {
            fail_for_comma(p, before, key->text, path);
        }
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
    p->in->busy_at = at;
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

static const tree *read_stream(parsing *p) {
    const tree *root = tree_create(p->in, TREE_EMPTY, p->origin);
    next_event(p);
    while (next_event(p) == YAML_DOCUMENT_START_EVENT) {
        position at = locate(p, p->event.start_mark);
        next_event(p);
        const tree *document = read_value(p, "", 0);
        next_event(p);
        if (root->kind == TREE_EMPTY) {
            root = document;
        } else if (document->kind != TREE_EMPTY) {
            reader_fail(p->in, at, "",
                        "a second YAML document starts here; a file holds one scenario");
        }
    }
    return root;
}

static void end_parsing(void *context) {
    parsing *p = context;
    yaml_event_delete(&p->event);
    yaml_parser_delete(&p->parser);
}

const char *yaml_text_find_excess(const char *text, text_size *size) {
    for (; *text != '\0'; text++) {
        char c = *text;
        size->values += c == ',' || c == '[' || c == '{' || c == '\n' ||
                        (c == '\r' && text[1] != '\n') ||
                        (c == '-' && strncmp(text, "- - ", 4) == 0);
        if (++size->bytes > SOURCE_MAX_BYTES || size->values > YAML_TEXT_MAX_VALUES) {
            return text;
        }
    }
    return NULL;
}

/* libyaml refuses a tab even in a line that is empty or a comment, where it indents nothing. */
static const char *without_idle_tabs(reader *in, const char *text) {
    if (strchr(text, '\t') == NULL) {
        return text;
    }
    char *copy = reader_format(in, "%s", text);
    for (char *line = copy; *line != '\0'; line += strspn(line, "\r\n")) {
        size_t indent = strspn(line, " \t");
        if (strchr("#\r\n", line[indent]) != NULL) {
            memset(line, ' ', indent);
        }
        line += strcspn(line, "\r\n");
    }
    return copy;
}

/* Word's line breaks and a mangled ellipsis. libyaml ends a line at them, but an editor does not,
 * so what looks like the rest of a comment would take effect. */
static void refuse_hidden_breaks(reader *in, const char *text, position origin) {
    for (const char *const *hidden = WORDS("\xC2\x85", "\u2028", "\u2029"); *hidden != NULL;
         hidden++) {
        /* Only the first in each line can be in a comment. */
        for (const char *at = text; origin.line != 0 && (at = strstr(at, *hidden)) != NULL;
             at += strcspn(at, "\r\n")) {
            const char *mark = at;
            while (mark > text && strchr("\r\n", mark[-1]) == NULL && *mark != '#') {
                mark--;
            }
            const char *rest = at + strlen(*hidden);
            if (*mark == '#' && strchr("#\r\n", rest[strspn(rest, " ")]) == NULL) {
                reader_fail(in, source_position(origin.source, text, (size_t)(at - text)), "",
                            "an invisible line break ends the comment here; delete it");
            }
        }
    }
}

void yaml_text_count(reader *in, const char *text, position origin, text_size *size) {
    const char *with_others = size->bytes != 0 ? ", with the other files" : "";
    const char *excess = yaml_text_find_excess(text, size);
    if (excess != NULL) {
        bool is_long = size->bytes > SOURCE_MAX_BYTES;
        reader_fail(in,
                    origin.line != 0 ? source_position(origin.source, text, (size_t)(excess - text))
                                     : origin,
                    "", "more than %d %s%s", is_long ? SOURCE_MAX_MIB : YAML_TEXT_MAX_VALUES,
                    is_long ? "MiB" : "values or lines", with_others);
    }
}

const tree *yaml_text_parse(reader *in, const char *text, position origin) {
    yaml_text_count(in, text, origin, &in->yaml_size);
    refuse_hidden_breaks(in, text, origin);
    text = without_idle_tabs(in, text);
    parsing p = {in, text, origin, .anchors = tree_create(in, TREE_MAP, origin)};
    if (yaml_parser_initialize(&p.parser) == 0) {
        reader_fail(in, origin, "", "no memory");
    }
    yaml_parser_set_input_string(&p.parser, (const unsigned char *)text, strlen(text));
    reader_hold(in, end_parsing, &p);
    const tree *root = read_stream(&p);
    reader_release(in);
    return root;
}
