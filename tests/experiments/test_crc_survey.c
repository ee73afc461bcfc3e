#include "experiments/crc/notation.h"
#include "experiments/crc/survey.h"
#include "plots/charts/crc.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <sqlite3.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define CACHE "cache/sclsim/crc.db"
enum { LENGTHS = 12 };

/* Surveys 1 to `length_count` bytes, checks the answers, and returns how many it had to count. */
static size_t survey_with(const char *cache_path, size_t length_count) {
    crc_length lengths[LENGTHS] = {{0}};
    for (uint32_t i = 0; i < length_count; i++) {
        lengths[i].message_bytes = i + 1;
    }
    crc_survey survey = {.generator = {0x01, 8},
                         .thread_count = 3,
                         .cache_path = cache_path,
                         .lengths = lengths,
                         .length_count = length_count};
    base_error error;
    assert_true(crc_survey_run(&survey, &error));
    for (uint32_t bytes = 1; bytes <= length_count; bytes++) {
        /* x^8 + 1 misses the same bit in any two bytes. */
        const crc_code *code = crc_survey_find(&survey, bytes)->code;
        assert_int_equal(strtoul(crc_code_patterns(code, 2).digits, NULL, 10),
                         8 * (bytes + 1) * bytes / 2);
    }
    size_t counted = survey.counted_lengths;
    crc_survey_clear(&survey);
    return counted;
}

static size_t survey(void) {
    return survey_with(CACHE, LENGTHS);
}

static void tamper(const char *sql) {
    sqlite3 *db;
    assert_int_equal(sqlite3_open(CACHE, &db), SQLITE_OK);
    assert_int_equal(sqlite3_exec(db, sql, NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(db);
}

static void overwrite(long offset, int byte, int count) {
    FILE *file = fopen(CACHE, "r+b");
    assert_non_null(file);
    fseek(file, offset, SEEK_SET);
    for (int i = 0; i < count; i++) {
        fputc(byte, file);
    }
    fclose(file);
}

static void assert_recounted(size_t lost_lengths) {
    assert_int_equal(survey(), lost_lengths);
    assert_int_equal(survey(), 0);
}

TEST_WITH(scratch_test, only_what_the_cache_lacks_is_counted) {
    assert_int_equal(survey_with(NULL, LENGTHS), LENGTHS);
    assert_int_equal(survey_with(CACHE, 3), 3);
    /* The fourth came with the third. */
    assert_recounted(LENGTHS - 4);
    assert_int_equal(unlink(CACHE), 0);
    assert_recounted(LENGTHS);
}

TEST_WITH(scratch_test, a_changed_entry_is_counted_again) {
    static const char *const values[] = {
        "NULL",
        "7",
        "x''",
        "zeroblob(64)",
        "zeroblob(5000000)",
        "substr(tallies, 9)",
        "(SELECT tallies FROM dual_weights WHERE message_bytes = 6)"};
    survey();
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        char sql[200];
        snprintf(sql, sizeof sql, "UPDATE dual_weights SET tallies = %s WHERE message_bytes = 5",
                 values[i]);
        tamper(sql);
        assert_recounted(1);
    }
}

TEST_WITH(scratch_test, a_damaged_file_is_replaced) {
    survey();
    scratch_write(CACHE, "This is no database, though it is long enough to be taken for one.");
    assert_recounted(LENGTHS);
    overwrite(4096, 0xFF, 8192);
    assert_recounted(LENGTHS);
    assert_int_equal(truncate(CACHE, 5000), 0);
    assert_recounted(LENGTHS);
    tamper("ALTER TABLE dual_weights RENAME COLUMN tallies TO other");
    assert_recounted(LENGTHS);
    tamper("DROP TABLE dual_weights; CREATE VIEW dual_weights (generator, message_bytes, tallies) "
           "AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i FROM n) SELECT i, i, i FROM n");
    assert_recounted(LENGTHS);
}

TEST_WITH(scratch_test, a_cache_that_cannot_be_written_costs_only_time) {
    survey_with(CACHE, 4);
    /* SQLite only reads a file with this write version, even for root. */
    overwrite(18, 3, 1);
    assert_int_equal(survey(), LENGTHS - 4);
    assert_int_equal(survey(), LENGTHS - 4);
    assert_int_equal(mkfifo("pipe", 0600), 0);
    assert_int_equal(survey_with("pipe", LENGTHS), LENGTHS);
    assert_int_equal(survey_with("cache", LENGTHS), LENGTHS);
    assert_int_equal(survey_with(CACHE "/under/a/file", LENGTHS), LENGTHS);
}

TEST(the_cache_is_where_xdg_says) {
    char path[PATH_MAX];
    setenv("HOME", "/home/a", 1);
    setenv("XDG_CACHE_HOME", "/fast", 1);
    assert_true(crc_survey_cache_path(path));
    assert_string_equal(path, "/fast/sclsim/crc.db");
    setenv("XDG_CACHE_HOME", "relative", 1);
    assert_true(crc_survey_cache_path(path));
    assert_string_equal(path, "/home/a/.cache/sclsim/crc.db");
    unsetenv("HOME");
    assert_false(crc_survey_cache_path(path));
}

TEST(the_digits_give_a_generator_its_width) {
    static const struct {
        const char *text;
        unsigned width_bits;
        /* 0 if it is refused. */
        uint64_t all_terms;
    } cases[] = {{"0x07", 0, 0x107},
                 {"0x107", 0, 0x107},
                 {"0x0007", 0, 0x10007},
                 {"1021", 0, 0x11021},
                 {"0X11021", 0, 0x11021},
                 {"0x8005", 0, 0x18005},
                 {"0x864cfb", 0, 0x1864CFB},
                 {"0x04C11DB7", 0, 0x104C11DB7},
                 {"0x1F4ACFB13", 0, 0x1F4ACFB13},
                 {"0x80F", 12, 0x180F},
                 {"0x180F", 12, 0x180F},
                 {"0x11021", 20, 0x111021},
                 {"0x7", 8, 0x107},
                 {"0x4C11DB7", 0, 0},
                 {"0x80F", 0, 0},
                 {"0x7", 0, 0},
                 {"0x07", 7, 0},
                 {"0x280F", 12, 0},
                 {"0x00", 0, 0},
                 {"0x100", 0, 0},
                 {"0x2F4ACFB13", 0, 0},
                 {"0x01F4ACFB13", 0, 0},
                 {"0x", 0, 0},
                 {"-07", 0, 0},
                 {"0x10g1", 0, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crc_generator generator;
        const char *fault = crc_notation_read(cases[i].text, cases[i].width_bits, &generator);
        assert_int_equal(fault == NULL ? crc_all_terms(generator) : 0, cases[i].all_terms);
    }
    assert_string_equal(crc_notation_of((crc_generator){0x04C11DB7, 32}).text, "0x04C11DB7");
}

TEST(figures_are_rounded_up) {
    assert_string_equal(plots_round_up(4.0000001e-10, 2).text, "4.1e-10");
    assert_string_equal(plots_round_up(4e-10 * 10, 2).text, "4.0e-09");
    assert_string_equal(plots_round_up(9.91e-200, 2).text, "1.0e-199");
    assert_string_equal(plots_round_up(9.96, 2).text, "1.0e+01");
    assert_string_equal(plots_round_up(2.3283064e-10, 5).text, "2.3284e-10");
}

int main(void) {
    return unit_run(NULL, NULL);
}
