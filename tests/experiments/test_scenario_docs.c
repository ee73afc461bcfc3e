/* docs/scenario.md agrees with the key table. With SCLSIM_UPDATE_DOCS set, this rewrites it. */
#include "experiments/input/key_path.h"
#include "experiments/scenario/values/value.h"
#include "scenario_fixture.h"
#include "sim_core/base/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char page_path[] = SOURCE_DIR "/docs/scenario.md";
static const char start_mark[] = "<!-- Generated from experiments/scenario/schema/: start -->\n";
static const char end_mark[] = "\n<!-- Generated: end -->\n";

static void print_words(FILE *out, const char *before, const char *const *words) {
    for (size_t i = 0; words != NULL && words[i] != NULL; i++) {
        fprintf(out, "%s`%s`", i == 0 ? before : ", ", words[i]);
    }
}

static void print_row(FILE *out, const scenario_key *key, const char *name) {
    const char *type = value_type_name(key);
    fprintf(out, "| `%s` | %s", name, type);
    print_words(out, *type != '\0' ? ": " : "", key->choices);
    if (key->low != NULL && strcmp(key->low, key->high) == 0) {
        fprintf(out, "; %s", key->low);
    } else if (key->low != NULL) {
        fprintf(out, "; %s%s to %s", key->or_zero ? "zero, or " : "", key->low, key->high);
    }
    print_words(out, "; or ", WORDS(key->word));
    if (key->fallback != NULL) {
        fprintf(out, " | `%s`", key->fallback);
    } else {
        fprintf(out, " | %s", key->optional ? "none" : "required");
    }
    fprintf(out, " | %s%s |\n", key->help, key->unsweepable ? " Not sweepable." : "");
}

/* Keys that another table describes, and that are therefore only named. */
typedef struct {
    size_t count;
    const char *names[32];
    const char *sentence;
} borrowed_keys;

static void borrow(borrowed_keys *borrowed, const char *name, const char *sentence) {
    assert_true(borrowed->count + 1 < COUNT_OF(borrowed->names));
    borrowed->names[borrowed->count++] = name;
    borrowed->sentence = sentence;
}

/* A section with a title has a table of its own. */
static void print_rows(FILE *out, const scenario_key *section, const char *prefix,
                       borrowed_keys *borrowed) {
    for (const scenario_key *row = NULL; (row = key_next_child(section, row)) != NULL;) {
        if (row->adds_to != NULL) {
            borrow(borrowed, row->adds_to->path,
                   "These are written as at the top of the file, and repeated in each copy:\n");
        } else if (key_has_children(row)) {
            if (*row->help == '\0') {
                print_rows(out, row, prefix, borrowed);
            }
        } else if (row->inherits) {
            borrow(borrowed, path_within(row->path, prefix),
                   "These override the settings of the [network](#network) as a whole:\n");
        } else {
            print_row(out, row, path_within(row->path, prefix));
        }
    }
}

static void print_reference(FILE *out) {
    for (const scenario_key *row = scenario_keys; row != NULL; row = key_next(row)) {
        if (!key_has_children(row) || *row->help == '\0') {
            continue;
        }
        bool has_entries = row->type == KEY_ENTRIES;
        fprintf(out, "\n### %s\n\n", row->help);
        if (*row->path != '\0') {
            fprintf(out, "Under `%s%s`:\n\n", row->path, has_entries ? ".NAME" : "");
        }
        fputs("| Key | Value | Default | Meaning |\n|---|---|---|---|\n", out);
        borrowed_keys borrowed = {0};
        print_rows(out, row, has_entries ? key_next_child(row, NULL)->path : row->path, &borrowed);
        if (borrowed.count > 0) {
            fputc('\n', out);
            print_words(out, borrowed.sentence, borrowed.names);
            fputs(".\n", out);
        }
    }
}

TEST_WITH(scenario_test, the_reference_is_up_to_date) {
    char *page = scratch_read(page_path);
    assert_contains(page, start_mark);
    assert_contains(page, end_mark);
    char *wanted = NULL;
    size_t size_bytes = 0;
    FILE *out = open_memstream(&wanted, &size_bytes);
    fprintf(out, "%.*s%s", (int)(strstr(page, start_mark) - page), page, start_mark);
    print_reference(out);
    fputs(strstr(page, end_mark), out);
    fclose(out);

    bool is_stale = strcmp(page, wanted) != 0;
    if (is_stale && getenv("SCLSIM_UPDATE_DOCS") != NULL) {
        scratch_write(page_path, wanted);
        is_stale = false;
    }
    free(page);
    free(wanted);
    if (is_stale) {
        fail_msg("docs/scenario.md is stale. Regenerate it with:\n"
                 "    SCLSIM_UPDATE_DOCS=1 ctest --test-dir build -R scenario_docs");
    }
}

/* The first is plant.yaml, and the others extend it. */
TEST_WITH(scenario_test, the_examples_load) {
    char *page = scratch_read(page_path);
    size_t count = 0;
    for (char *next = page; (next = strstr(next, "```yaml\n")) != NULL; count++) {
        const char *example = next + strlen("```yaml\n");
        next = strstr(example, "```");
        *next++ = '\0';
        if (count == 0) {
            scratch_write("plant.yaml", example);
        }
        assert_null(scenario_warning(fixture_load(example, NULL), 0));
    }
    free(page);
    assert_true(count >= 3);
}

int main(void) {
    return unit_run(NULL, NULL);
}
