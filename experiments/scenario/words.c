#include "scenario/words.h"

#include <string.h>

enum { MAX_COMPARED_BYTES = 128, MAX_LISTED_WORDS = 24, MIN_STEM_BYTES = 4 };

static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool words_start_with(const char *text, const char *prefix) {
    while (*prefix != '\0' && lower(*text) == lower(*prefix)) {
        text++;
        prefix++;
    }
    return *prefix == '\0';
}

bool words_match(const char *a, const char *b) {
    return words_start_with(a, b) && a[strlen(b)] == '\0';
}

int words_find(const char *const *words, const char *word) {
    for (int i = 0; words != NULL && words[i] != NULL; i++) {
        if (words_match(words[i], word)) {
            return i;
        }
    }
    return -1;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Letters to add, drop, change or swap with their neighbour. Three rows of the table suffice. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][MAX_COMPARED_BYTES + 1] = {{0}};
    for (size_t j = 0; j <= b_length; j++) {
        rows[0][j] = j;
    }
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            size_t changed = above[j - 1] + (lower(a[i - 1]) != lower(b[j - 1]));
            row[j] = smaller(changed, smaller(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && lower(a[i - 1]) == lower(b[j - 2]) &&
                lower(a[i - 2]) == lower(b[j - 1])) {
                row[j] = smaller(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

/* SIZE_MAX for words that have too little in common. */
static size_t slip_distance(const char *word, const char *candidate) {
    size_t word_length = strlen(word);
    size_t length = strlen(candidate);
    if (word_length > MAX_COMPARED_BYTES || length > MAX_COMPARED_BYTES) {
        return SIZE_MAX;
    }
    size_t distance = edit_distance(word, word_length, candidate, length);
    bool is_close = 3 * distance <= (word_length > length ? word_length : length);
    bool is_stem = smaller(word_length, length) >= MIN_STEM_BYTES &&
                   (words_start_with(word, candidate) || words_start_with(candidate, word));
    return is_close || is_stem ? distance : SIZE_MAX;
}

const char *scenario_nearest_word(const char *word, const char *const *candidates) {
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (; *candidates != NULL; candidates++) {
        size_t distance = slip_distance(word, *candidates);
        if (distance < least) {
            least = distance;
            nearest = *candidates;
        }
    }
    return nearest;
}

const char *words_list(reader *in, const char *const *words) {
    const char *list = words[0];
    for (size_t i = 1; words[i] != NULL; i++) {
        if (i == MAX_LISTED_WORDS) {
            return reader_format(in, "%s, ...", list);
        }
        list = reader_format(in, "%s%s%s", list, words[i + 1] != NULL ? ", " : " or ", words[i]);
    }
    return list;
}

/* U+0300 to U+033F. */
static bool is_accent(const char *text) {
    return text[0] == '\xCC' && text[1] != '\0';
}

/* Whether `apart` has a letter and an accent wherever `joined` has another character. */
static bool differ_in_accents(const char *apart, const char *joined) {
    bool differ = false;
    while (*apart != '\0' && *joined != '\0') {
        if (is_accent(apart + 1) && (unsigned char)*joined >= 0xC0) {
            for (apart++; is_accent(apart);) {
                apart += 2;
            }
            for (joined++; ((unsigned char)*joined & 0xC0) == 0x80;) {
                joined++;
            }
            differ = true;
        } else if (*apart++ != *joined++) {
            return false;
        }
    }
    return differ && *apart == *joined;
}

size_t words_control_bytes(const char *text) {
    const unsigned char *c = (const unsigned char *)text;
    if (c[0] < ' ' || c[0] == 0x7F) {
        return c[0] != 0;
    }
    if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] <= 0x9F) {
        return 2;
    }
    /* U+202A to U+202E and U+2066 to U+2069 turn round the text that follows. */
    bool reorders = c[0] == 0xE2 && ((c[1] == 0x80 && c[2] >= 0xAA && c[2] <= 0xAE) ||
                                     (c[1] == 0x81 && c[2] >= 0xA6 && c[2] <= 0xA9));
    return reorders ? 3 : 0;
}

void words_mask_controls(char *text) {
    char *end = text;
    while (*text != '\0') {
        size_t control_bytes = words_control_bytes(text);
        *end++ = *(control_bytes != 0 ? "?" : text);
        text += control_bytes != 0 ? control_bytes : 1;
    }
    *end = '\0';
}

const char *words_hint(reader *in, const char *word, const char *const *candidates) {
    if (candidates[0] == NULL) {
        return "; there are none";
    }
    for (const char *const *candidate = candidates; *candidate != NULL; candidate++) {
        if (differ_in_accents(word, *candidate) || differ_in_accents(*candidate, word)) {
            return reader_format(in,
                                 "; did you mean \"%s\"? One of the two has its accent as a "
                                 "character of its own, so copy the name",
                                 *candidate);
        }
    }
    const char *nearest = scenario_nearest_word(word, candidates);
    return nearest != NULL ? reader_format(in, "; did you mean \"%s\"?", nearest)
                           : reader_format(in, "; expected %s", words_list(in, candidates));
}

const char *path_join(reader *in, const char *path, const char *name) {
    if (*path == '\0') {
        return name;
    }
    char *joined = reader_alloc(in, strlen(path) + strlen(name) + 2, 1);
    stpcpy(stpcpy(stpcpy(joined, path), "."), name);
    return joined;
}

const char *path_next(reader *in, const char **path) {
    const char *start = *path;
    size_t length = strcspn(start, ".");
    *path = start[length] == '.' ? start + length + 1 : NULL;
    return memcpy(reader_alloc(in, length + 1, 1), start, length);
}

const char *path_last(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot != NULL ? dot + 1 : path;
}

const char *path_within(const char *path, const char *outer) {
    size_t length = strlen(outer);
    if (strncmp(path, outer, length) != 0) {
        return NULL;
    }
    if (length == 0 || path[length] == '\0') {
        return path + length;
    }
    return path[length] == '.' ? path + length + 1 : NULL;
}

bool paths_overlap(const char *a, const char *b) {
    return path_within(a, b) != NULL || path_within(b, a) != NULL;
}
