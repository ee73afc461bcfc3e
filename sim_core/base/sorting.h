/* Comparisons for qsort(). */
#pragma once

#include <stdint.h>
#include <string.h>

/* -1, 0 or 1, as the number `a` is below, equal to or above `b`. */
#define SORT_ORDER(a, b) (((a) > (b)) - ((a) < (b)))

/* For items that are an int64_t, or a struct that starts with one. */
static inline int sort_by_int64(const void *a, const void *b) {
    return SORT_ORDER(*(const int64_t *)a, *(const int64_t *)b);
}

/* For items that are a pointer to a text, or a struct that starts with one. */
static inline int sort_by_text(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}
