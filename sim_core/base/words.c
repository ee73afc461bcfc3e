#include "sim_core/base/words.h"

#include <stdint.h>
#include <string.h>

enum { MAX_COMPARED_BYTES = 128, MIN_STEM_BYTES = 4 };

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

const char *words_nearest(const char *word, const char *const *candidates) {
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
