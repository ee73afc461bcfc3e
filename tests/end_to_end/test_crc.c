/* The counts are those of a separate program, except 223,059, which is published. */
#include "program.h"

#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int enter_with_own_cache(void **state) {
    char folder[PATH_MAX];
    return scratch_enter(state) == 0 && getcwd(folder, sizeof folder) != NULL
               ? setenv("XDG_CACHE_HOME", folder, 1)
               : -1;
}
#define crc_test(test) cmocka_unit_test_setup_teardown(test, enter_with_own_cache, scratch_leave)

/* SQLite reads the JSON, and so also shows that it is JSON. */
static double json_number(const char *json, const char *path) {
    sqlite3 *db;
    sqlite3_stmt *query;
    assert_int_equal(sqlite3_open(":memory:", &db), SQLITE_OK);
    sqlite3_prepare_v2(db, "SELECT json_extract(?, ?)", -1, &query, NULL);
    sqlite3_bind_text(query, 1, json, -1, SQLITE_STATIC);
    sqlite3_bind_text(query, 2, path, -1, SQLITE_STATIC);
    assert_int_equal(sqlite3_step(query), SQLITE_ROW);
    assert_int_not_equal(sqlite3_column_type(query, 0), SQLITE_NULL);
    double number = sqlite3_column_double(query, 0);
    sqlite3_finalize(query);
    sqlite3_close(db);
    return number;
}

TEST_WITH(crc_test, the_longest_spdu_has_its_known_figures) {
    const char *json =
        sclsim(0, "crc", "--data-bytes", "1500", "--ber", "1e-4", "--rate", "1kHz", "--json").out;
    assert_contains(json, "\"6\": \"2130225094664\", \"7\": \"0\", \"8\": \"5654983014164758618\"");
    assert_near(json_number(json, "$.bits"), 12200, 0);
    assert_near(json_number(json, "$.hamming_distance"), 6, 0);
    assert_near(json_number(json, "$.points[0].conditional"), 9.1691773e-13, 1e-20);
    /* 1 - 0.9999^12200 of 3.6 million. */
    assert_near(json_number(json, "$.points[0].detected_per_h"), 2537236, 1);
    assert_near(json_number(json, "$.worst.conditional"), 2.3283064e-10, 1e-17);
    assert_near(json_number(json, "$.intervals[0].pfh_bound"), 4e-9, 1e-20);
    assert_near(json_number(json, "$.intervals[2].pfh_exact"), 2.3283064e-11, 1e-18);

    const char *text = sclsim(0, "crc", "--message-bytes", "1521").out;
    assert_contains(text, "41.7 % below the standard's bound");
    assert_contains(text, "Quote the standard's bound");
    assert_contains(text, "leaves out bursts");
    assert_contains(sclsim(0, "crc", "--message-bytes", "1522").out, "DOES NOT APPLY");
}

TEST_WITH(crc_test, the_worst_length_and_an_over_long_one) {
    assert_contains(sclsim(0, "crc", "--message-bytes", "4").out,
                    "3.6716e-10, for 4 bytes at a bit error probability of 0.141");
    const char *text = sclsim(0, "crc", "--message-bytes", "8221").out;
    assert_contains(text, "2  266\n");
    assert_contains(text, "3.9840e-08, for 8221 bytes at a bit error probability of 2.43e-05");
    assert_contains(text, "ABOVE THE BOUND");
    assert_null(strstr(text, "SIL"));
}

TEST_WITH(crc_test, ethernets_generator_has_its_published_count) {
    const char *json =
        sclsim(0, "crc", "--poly", "0x04C11DB7", "--message-bytes", "1514", "--json").out;
    assert_contains(json, "\"3\": \"0\", \"4\": \"223059\"");
    assert_contains(json, "\"bound_applies\": false");
    assert_contains(json, "\"pfh_bound\": null");
}

TEST_WITH(crc_test, a_killed_sweep_resumes) {
    program running = program_start(SCLSIM("crc", "--all", "--poly", "0x1021"), -1);
    struct stat cache;
    for (unsigned pauses = 0; stat("sclsim/crc.db", &cache) != 0 || cache.st_size < 50000;) {
        program_pause(&pauses);
    }
    kill(running.pid, SIGKILL);
    program_finish(running);

    program_result result = sclsim(0, "crc", "--all", "--poly", "0x1021", "--json");
    assert_null(strstr(result.err, " 0 from the cache"));
    assert_near(json_number(result.out, "$.below_bound"), 0, 0);
    assert_near(json_number(result.out, "$.lengths[1520].bits"), 8 * 1521 + 16, 0);
    assert_near(json_number(result.out, "$.lengths[1520].hamming_distance"), 4, 0);

    result = sclsim(0, "crc", "--all", "--poly", "0x1021");
    assert_contains(result.err, "0 lengths counted, 1521 from the cache");
    assert_contains(result.out, "DOES NOT HOLD for this generator, at 1521 lengths");
    assert_contains(result.out, "4  1 to 1521\n");
}

TEST_WITH(crc_test, plots_are_drawn_and_say_what_they_leave_out) {
    sclsim(0, "crc", "--poly", "0x8005", "--data-bytes", "9", "--out", "my plots/crc");
    assert_true(scratch_exists("my plots/crc/crc-by-ber-linear.png"));
    static const char *const expected[][2] = {
        {"my plots/crc/crc-by-ber.svg", "30 bytes, distance 4"},
        {"my plots/crc/crc-by-length.svg", "proves nothing about the others"},
        {"my plots/crc/crc-over-long.svg", "8221 bytes, distance 2"}};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        char *picture = scratch_read(expected[i][0]);
        assert_contains(picture, expected[i][1]);
        free(picture);
    }
    program_result result = shell(1, "PATH=/none \"$0\" crc --poly 0x07 --data-bytes 1 --out bare");
    assert_contains(result.err, "cannot run gnuplot");
    assert_contains(result.out, "Hamming distance  2");
    scratch_write("file", "");
    assert_contains(sclsim(1, "crc", "--all", "--out", "file").err, "cannot make this folder");
}

TEST_WITH(crc_test, bad_input_is_named) {
    static const char *const cases[][2] = {{"", "give one of"},
                                           {"--all --data-bytes 1", "give one of"},
                                           {"--data-bytes 0", "from 1 to 32747"},
                                           {"--message-bytes 32769", "from 1 to 32768"},
                                           {"--all --ber 0", "not a probability"},
                                           {"--all --ber 0.6", "not a probability"},
                                           {"--all --ber nan", "not a probability"},
                                           {"--all --ber 0,1", "not a probability"},
                                           {"--all --poly 0x80F", "leaves its width open"},
                                           {"--all --width 12", "needs --poly"},
                                           {"--data-bytes 1 --rate 10Hz", "needs --ber"},
                                           {"--data-bytes 1 --ber 0.1 --rate 10", "not a rate"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char command[100];
        snprintf(command, sizeof command, "\"$0\" crc %s", cases[i][0]);
        assert_contains(shell(2, command).err, cases[i][1]);
    }
    assert_false(scratch_exists("sclsim"));
}

int main(void) {
    return unit_run(NULL, NULL);
}
