#include "experiments/cli/command.h"
#include "experiments/cli/shipped.h"
#include "results/tables/table.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

static void assert_quoted(const char *word, const char *expected) {
    char text[64] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    cli_print_shell_word(word, out);
    fclose(out);
    assert_string_equal(text, expected);
}

TEST(a_word_is_quoted_unless_no_shell_reads_anything_into_it) {
    assert_quoted("out/saw-1.yaml", "out/saw-1.yaml");
    assert_quoted("", "''");
    assert_quoted("a b", "'a b'");
    assert_quoted("~/$x*", "'~/$x*'");
    assert_quoted("a=b", "'a=b'");
    assert_quoted("it's", "'it'\\''s'");
}

static void assert_summary(const char *yaml, const char *expected) {
    shipped_study study = {"x", "x.yaml", (const unsigned char *)yaml, strlen(yaml)};
    base_arena arena = {0};
    assert_string_equal(shipped_summary(&arena, &study), expected);
    arena_clear(&arena);
}

TEST(a_summary_is_the_first_sentence) {
    assert_summary("description: A loss of 0.5 %. More.", "A loss of 0.5 %.");
    assert_summary("description: |\n  Which\n  timeout?\n  This one.\n", "Which timeout?");
    assert_summary("description: >\n  No full stop\n", "No full stop");
    assert_summary("nodes: {description: inner}", "");
}

static bool manual_names(const char *word) {
    glob_t pages;
    assert_int_equal(glob(SOURCE_DIR "/docs/*.md", 0, NULL, &pages), 0);
    bool named = false;
    for (size_t i = 0; !named && i < pages.gl_pathc; i++) {
        char *page = scratch_read(pages.gl_pathv[i]);
        named = strstr(page, word) != NULL;
        free(page);
    }
    globfree(&pages);
    return named;
}

TEST(the_manual_names_every_view_and_flag) {
    for (const results_table *const *table = results_tables; *table != NULL; table++) {
        char quoted[64];
        snprintf(quoted, sizeof quoted, "`%s`", (*table)->view);
        if (!manual_names(quoted)) {
            fail_msg("no page of docs/ names the view %s", quoted);
        }
    }
    char *manual = scratch_read(SOURCE_DIR "/docs/commands.md");
    for (const cli_flag *const *flag = cli_run_command.flags; *flag != NULL; flag++) {
        assert_contains(manual, (*flag)->name);
    }
    free(manual);
}

int main(void) {
    return unit_run(NULL, NULL);
}
