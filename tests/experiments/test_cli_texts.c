#include "cli/command.h"
#include "cli/shipped.h"
#include "results/export.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

static void assert_quoted(const char *word, const char *expected) {
    char text[64] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    cli_print_shell_word(word, out);
    fclose(out);
    assert_string_equal(text, expected);
}

static void a_word_is_quoted_unless_no_shell_reads_anything_into_it(void **state) {
    (void)state;
    assert_quoted("out/saw-1.yaml", "out/saw-1.yaml");
    assert_quoted("", "''");
    assert_quoted("a b", "'a b'");
    assert_quoted("~/$x*", "'~/$x*'");
    assert_quoted("a=b", "'a=b'");
    assert_quoted("it's", "'it'\\''s'");
}

static void assert_summary(const char *yaml, const char *expected) {
    shipped_study study = {"x", "x.yaml", (const unsigned char *)yaml, strlen(yaml)};
    assert_string_equal(shipped_summary(&study).text, expected);
}

static void a_summary_is_the_first_sentence(void **state) {
    (void)state;
    assert_summary("description: A loss of 0.5 %. More.", "A loss of 0.5 %.");
    assert_summary("description: |\n  Which\n  timeout?\n  This one.\n", "Which timeout?");
    assert_summary("description: >\n  No full stop\n", "No full stop");
    assert_summary("nodes: {description: inner}", "");
}

static void help_and_manual_name_every_view_and_flag(void **state) {
    (void)state;
    char *views = scratch_read(SOURCE_DIR "/docs/results.md");
    for (const char *const *view = results_view_names(); *view != NULL; view++) {
        assert_contains(cli_export_command.details, *view);
        assert_contains(views, *view);
    }
    free(views);
    char *manual = scratch_read(SOURCE_DIR "/docs/commands.md");
    for (const cli_flag *const *flag = cli_run_command.flags; *flag != NULL; flag++) {
        assert_contains(manual, (*flag)->name);
    }
    free(manual);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_word_is_quoted_unless_no_shell_reads_anything_into_it),
        cmocka_unit_test(a_summary_is_the_first_sentence),
        cmocka_unit_test(help_and_manual_name_every_view_and_flag),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
