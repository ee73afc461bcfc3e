/* Every link in README.md and docs/ leads to a file, and to a heading if it names one. */
#include "support/scratch.h"
#include "support/unit.h"

#include <ctype.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_BYTES = 1024 };

/* A heading's anchor is in lower case, with hyphens for spaces and no other punctuation. */
static bool is_heading_of(const char *line, const char *anchor) {
    size_t level = strspn(line, "#");
    if (level == 0 || line[level] != ' ') {
        return false;
    }
    for (const char *at = line + level + 1; *at != '\0'; at++) {
        int letter = *at == ' ' ? '-' : tolower((unsigned char)*at);
        if ((isalnum(letter) || letter == '-' || letter == '_') && letter != *anchor++) {
            return false;
        }
    }
    return *anchor == '\0';
}

static bool has_heading(const char *path, const char *anchor) {
    char *page = scratch_read(path);
    char *rest = NULL;
    const char *line = strtok_r(page, "\n", &rest);
    while (line != NULL && !is_heading_of(line, anchor)) {
        line = strtok_r(NULL, "\n", &rest);
    }
    bool found = line != NULL;
    free(page);
    return found;
}

static bool leads_somewhere(const char *from, const char *link) {
    int file_bytes = (int)strcspn(link, "#");
    int kept_bytes =
        (int)(file_bytes == 0 ? strlen(from) : (size_t)(strrchr(from, '/') + 1 - from));
    char path[2 * TEXT_BYTES];
    snprintf(path, sizeof path, "%.*s%.*s", kept_bytes, from, file_bytes, link);
    return scratch_exists(path) &&
           (link[file_bytes] == '\0' || has_heading(path, link + file_bytes + 1));
}

static size_t count_broken_links(const char *path) {
    char *page = scratch_read(path);
    size_t count = 0;
    for (const char *at = page; (at = strstr(at, "](")) != NULL;) {
        at += strlen("](");
        char link[TEXT_BYTES];
        snprintf(link, sizeof link, "%.*s", (int)strcspn(at, ")"), at);
        if (strstr(link, "://") == NULL && !leads_somewhere(path, link)) {
            print_error("%s: the link to %s is broken\n", path, link);
            count++;
        }
    }
    free(page);
    return count;
}

TEST_WITH(scratch_test, a_missing_file_or_heading_is_noticed) {
    scratch_write("a.md", "# The CRC's `limit`\n[](#the-crcs-limit) [](b.md) [](b.md#two)\n");
    scratch_write("b.md", "## Two\n[](c.md) [](a.md#two) [](#tw) [](#twos)\n");
    assert_int_equal(count_broken_links("./a.md"), 0);
    assert_int_equal(count_broken_links("./b.md"), 4);
}

TEST(the_manual_has_no_broken_link) {
    glob_t pages;
    assert_int_equal(glob(SOURCE_DIR "/docs/*.md", 0, NULL, &pages), 0);
    size_t count = count_broken_links(SOURCE_DIR "/README.md");
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        count += count_broken_links(pages.gl_pathv[i]);
    }
    globfree(&pages);
    assert_int_equal(count, 0);
}

int main(void) {
    return unit_run(NULL, NULL);
}
