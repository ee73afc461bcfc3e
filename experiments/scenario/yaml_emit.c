#include "scenario/source.h"
#include "scenario/words.h"
#include "scenario/yaml_text.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

typedef struct {
    yaml_emitter_t emitter;
    /* Mappings from this depth on are written on one line, as all lists are. */
    int flow_depth;
    const tree *root;
    char *buffer;
    size_t size_bytes;
    const char *text;
} emitting;

static int collect(void *context, unsigned char *bytes, size_t size_bytes) {
    emitting *e = context;
    size_t total_bytes = e->size_bytes + size_bytes;
    char *grown = total_bytes <= SOURCE_MAX_BYTES ? realloc(e->buffer, total_bytes + 1) : NULL;
    if (grown == NULL) {
        return 0;
    }
    memcpy(grown + e->size_bytes, bytes, size_bytes);
    e->buffer = grown;
    e->size_bytes = total_bytes;
    return 1;
}

static _Noreturn void fail_for_size(reader *in, const emitting *e) {
    reader_fail(in, (position){.source = e->root->at.source}, "",
                "written out in full, the scenario is larger than %d MiB or %d values; cells "
                "write what repeats only once",
                SOURCE_MAX_MIB, YAML_TEXT_MAX_VALUES);
}

/* `made` is what the function that initialised `event` returned. */
static void emit(reader *in, emitting *e, yaml_event_t *event, int made) {
    if (made == 0 || yaml_emitter_emit(&e->emitter, event) == 0) {
        fail_for_size(in, e);
    }
}

static void emit_text(reader *in, emitting *e, const char *text) {
    bool may_be_plain = *text != '\0' && words_find(YAML_TEXT_NULLS, text) < 0;
    yaml_scalar_style_t style =
        strchr(text, '\n') != NULL ? YAML_DOUBLE_QUOTED_SCALAR_STYLE : YAML_ANY_SCALAR_STYLE;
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
            emit_text(in, e, value->items[i].key);
        }
        emit_value(in, e, value->items[i].value, depth + 1);
    }
    emit(in, e, &event,
         is_map ? yaml_mapping_end_event_initialize(&event)
                : yaml_sequence_end_event_initialize(&event));
}

static void emit_stream(reader *in, void *context) {
    emitting *e = context;
    yaml_event_t event;
    emit(in, e, &event, yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING));
    emit(in, e, &event, yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 1));
    emit_value(in, e, e->root, 0);
    emit(in, e, &event, yaml_document_end_event_initialize(&event, 1));
    emit(in, e, &event, yaml_stream_end_event_initialize(&event));
    int dropped_newlines = e->flow_depth == 0;
    e->text = reader_format(in, "%.*s", (int)e->size_bytes - dropped_newlines, e->buffer);
    if (yaml_text_count_values(&(const char *){e->text}) > YAML_TEXT_MAX_VALUES) {
        fail_for_size(in, e);
    }
}

static const char *write_text(reader *in, const tree *root, int flow_depth) {
    emitting e = {.flow_depth = flow_depth, .root = root};
    if (yaml_emitter_initialize(&e.emitter) == 0) {
        reader_fail(in, root->at, "", "no memory");
    }
    yaml_emitter_set_output(&e.emitter, collect, &e);
    yaml_emitter_set_unicode(&e.emitter, 1);
    yaml_emitter_set_width(&e.emitter, -1);
    bool is_written = reader_try(in, emit_stream, &e);
    yaml_emitter_delete(&e.emitter);
    free(e.buffer);
    if (!is_written) {
        reader_fail_again(in);
    }
    return e.text;
}

const char *yaml_text_document(reader *in, const tree *root) {
    return write_text(in, root, INT_MAX);
}

const char *yaml_text_line(reader *in, const tree *value) {
    return value->kind == TREE_SCALAR ? value->text : write_text(in, value, 0);
}
