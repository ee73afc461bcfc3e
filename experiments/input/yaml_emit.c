#include "experiments/input/key_path.h"
#include "experiments/input/source.h"
#include "experiments/input/yaml_text.h"
#include "sim_core/base/words.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

typedef struct {
    yaml_emitter_t emitter;
    /* Mappings from this depth on are written on one line, as all lists are. */
    int flow_depth;
    char *buffer;
    text_size size;
} emitting;

static int collect(void *context, unsigned char *bytes, size_t size_bytes) {
    emitting *e = context;
    char *grown = realloc(e->buffer, e->size.bytes + size_bytes + 1);
    if (grown == NULL) {
        return 0;
    }
    e->buffer = grown;
    char *added = memcpy(grown + e->size.bytes, bytes, size_bytes);
    added[size_bytes] = '\0';
    return yaml_text_find_excess(added, &e->size) == NULL;
}

static _Noreturn void fail_for_size(reader *in, position at, const char *path) {
    reader_fail(in, at, path,
                "written out in full, the scenario passes %d MiB or %d values here; cells write "
                "what repeats only once",
                SOURCE_MAX_MIB, YAML_TEXT_MAX_VALUES);
}

/* False if it passes the limits. `*culprit` then has the path from the item on, and its place. */
static bool add_size(reader *in, tree_item item, text_size *size, tree_item *culprit) {
    const tree *value = item.value;
    size->values++;
    size->bytes += (item.key != NULL ? strlen(item.key) + 1 : 0) + 1 +
                   (value->kind == TREE_SCALAR ? strlen(value->text) + 1 : 0);
    bool fits = size->bytes <= SOURCE_MAX_BYTES && size->values <= YAML_TEXT_MAX_VALUES;
    for (size_t i = 0; fits && i < value->count; i++) {
        fits = add_size(in, value->items[i], size, culprit);
    }
    if (!fits && item.key != NULL) {
        culprit->key = culprit->key != NULL ? path_join(in, item.key, culprit->key) : item.key;
        culprit->key_at = culprit->key_at.line != 0 ? culprit->key_at : item.key_at;
    }
    return fits;
}

void yaml_text_add_size(reader *in, tree_item item, text_size *size) {
    tree_item culprit = {0};
    if (!add_size(in, item, size, &culprit)) {
        fail_for_size(in, culprit.key_at, culprit.key);
    }
}

/* `made` is what the function that initialised `event` returned. */
static void emit(reader *in, emitting *e, yaml_event_t *event, int made) {
    if (made == 0 || yaml_emitter_emit(&e->emitter, event) == 0) {
        fail_for_size(in, in->busy_at, "");
    }
}

static void emit_text(reader *in, emitting *e, const char *text) {
    bool may_be_plain = *text != '\0' && words_find(YAML_TEXT_NULLS, text) < 0;
    bool has_break = strchr(text, '\n') != NULL || strstr(text, "\u2028") != NULL ||
                     strstr(text, "\u2029") != NULL;
    yaml_scalar_style_t style = has_break ? YAML_DOUBLE_QUOTED_SCALAR_STYLE : YAML_ANY_SCALAR_STYLE;
    yaml_event_t event;
    emit(in, e, &event,
         yaml_scalar_event_initialize(&event, NULL, NULL, (const yaml_char_t *)text, -1,
                                      may_be_plain, 1, style));
}

static void emit_value(reader *in, emitting *e, const tree *value, int depth) {
    if (value->kind != TREE_MAP && value->kind != TREE_LIST) {
        emit_text(in, e, value->text);
        return;
    }
    bool is_map = value->kind == TREE_MAP;
    yaml_mapping_style_t style =
        depth >= e->flow_depth ? YAML_FLOW_MAPPING_STYLE : YAML_BLOCK_MAPPING_STYLE;
    yaml_event_t event;
    emit(in, e, &event,
         is_map ? yaml_mapping_start_event_initialize(&event, NULL, NULL, 1, style)
                : yaml_sequence_start_event_initialize(&event, NULL, NULL, 1,
                                                       YAML_FLOW_SEQUENCE_STYLE));
    for (size_t i = 0; i < value->count; i++) {
        if (is_map) {
            in->busy_at = value->items[i].key_at;
            emit_text(in, e, value->items[i].key);
        }
        emit_value(in, e, value->items[i].value, depth + 1);
    }
    emit(in, e, &event,
         is_map ? yaml_mapping_end_event_initialize(&event)
                : yaml_sequence_end_event_initialize(&event));
}

static void end_emitting(void *context) {
    emitting *e = context;
    yaml_emitter_delete(&e->emitter);
    free(e->buffer);
}

static const char *write_text(reader *in, const tree *root, int flow_depth) {
    emitting e = {.flow_depth = flow_depth};
    in->busy_at = root->at;
    if (yaml_emitter_initialize(&e.emitter) == 0) {
        reader_fail(in, root->at, "", "no memory");
    }
    reader_hold(in, end_emitting, &e);
    yaml_emitter_set_output(&e.emitter, collect, &e);
    yaml_emitter_set_unicode(&e.emitter, 1);
    yaml_emitter_set_width(&e.emitter, -1);
    yaml_event_t event;
    emit(in, &e, &event, yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING));
    emit(in, &e, &event, yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 1));
    emit_value(in, &e, root, 0);
    emit(in, &e, &event, yaml_document_end_event_initialize(&event, 1));
    emit(in, &e, &event, yaml_stream_end_event_initialize(&event));
    int dropped_newlines = flow_depth == 0;
    const char *text = reader_format(in, "%.*s", (int)e.size.bytes - dropped_newlines, e.buffer);
    reader_release(in);
    return text;
}

const char *yaml_text_document(reader *in, const tree *root) {
    yaml_text_add_size(in, (tree_item){"", root->at, root}, &(text_size){0});
    return write_text(in, root, INT_MAX);
}

const char *yaml_text_line(reader *in, const tree *value) {
    return value->kind == TREE_SCALAR ? value->text : write_text(in, value, 0);
}
