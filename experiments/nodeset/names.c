#include "experiments/nodeset/names.h"

#include "experiments/scenario/values/keys.h"

#include <string.h>

static const char *valid_name(reader *in, const char *wanted, size_t most_bytes) {
    wanted += strspn(wanted, " ");
    size_t length = strnlen(wanted, most_bytes);
    while (length > 0 &&
           (((unsigned char)wanted[length] & 0xC0) == 0x80 || wanted[length - 1] == ' ')) {
        length--;
    }
    char *name = reader_format(in, "%.*s", (int)length, wanted);
    for (char *c = name; *c != '\0'; c++) {
        memset(c, '-', strchr("./=", *c) != NULL ? 1 : text_control_bytes(c));
    }
    return *name == '\0' || strcmp(name, "<<") == 0 ? "unnamed" : name;
}

const char *nodeset_free_name(reader *in, const tree *taken, const char *wanted) {
    enum { SUFFIX_BYTES = 8 };
    const char *name = valid_name(in, wanted, KEYS_MAX_NAME_BYTES);
    const char *stem = valid_name(in, wanted, KEYS_MAX_NAME_BYTES - SUFFIX_BYTES);
    /* The count of names so far is free unless a file chose it, so like names cost no search. */
    for (size_t number = taken->count + 1; tree_find(taken, name) != NULL; number++) {
        name = reader_format(in, "%s-%zu", stem, number);
    }
    return name;
}
