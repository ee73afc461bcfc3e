#include "experiments/input/hints.h"

enum { MAX_LISTED_WORDS = 24 };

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
    const char *nearest = words_nearest(word, candidates);
    return nearest != NULL ? reader_format(in, "; did you mean \"%s\"?", nearest)
                           : reader_format(in, "; expected %s", words_list(in, candidates));
}
