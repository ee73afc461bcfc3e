#include "made_up.h"
#include "plots/summary/point_sets.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

/* `members` has an x for each point of the set. */
static text_list describe(const plots_summary *summary, const char *members) {
    assert_int_equal(strlen(members), summary->study.point_count);
    bool *is_member = arena_alloc(&made_up_arena, strlen(members), sizeof *is_member);
    for (size_t i = 0; members[i] != '\0'; i++) {
        is_member[i] = members[i] == 'x';
    }
    return plots_describe_points(&made_up_arena, summary, is_member);
}

TEST(values_with_the_same_members_share_a_line) {
    plots_summary summary =
        made_up_summary((made_up_key[]){made_up_timeouts, made_up_clients}, 2, 0);
    text_list lines = describe(&summary, "xx.x"
                                         "x..."
                                         "xx.x");
    assert_int_equal(lines.count, 2);
    assert_string_equal(lines.items[0], "timeout 0.06 or 0.1, with clients 0, 2 or 6");
    assert_string_equal(lines.items[1], "timeout 0.08, with clients 0");
}

TEST(values_of_one_name_are_told_apart) {
    plots_summary summary =
        made_up_summary(&(made_up_key){"trace", "", "a.csv|a.csv|b.csv|a.csv"}, 1, 0);
    text_list lines = describe(&summary, ".x..");
    assert_int_equal(lines.count, 1);
    assert_string_equal(lines.items[0], "trace a.csv (point 1, counted from 0)");
    assert_string_equal(describe(&summary, "...x").items[0],
                        "trace a.csv (point 3, counted from 0)");
}

TEST(a_value_cannot_be_read_as_two) {
    plots_summary summary = made_up_summary(&(made_up_key){"name", "", "A|A or B|B"}, 1, 0);
    assert_string_equal(describe(&summary, ".x.").items[0], "name “A or B”");
}

TEST(a_range_has_no_other_value_within_it) {
    plots_summary summary =
        made_up_summary(&(made_up_key){"n", "", "1|2|3|4|5|6|7|8|9|10|11|12|14|15"}, 1, 0);
    assert_string_equal(describe(&summary, "xxxxxxxxxxxxx.").items[0],
                        "n at its 13 values from 1 to 14");
    summary = made_up_summary(&(made_up_key){"n", "", "1|2|3|4|5|6|7|8|9|10|11|12|14|13"}, 1, 0);
    assert_string_equal(describe(&summary, "xxxxxxxxxxxxx.").items[1], "n 14");
}

/* Whether the line's values for the key, which are single digits, include `digit`. */
static bool lists(const char *line, const char *key, int digit) {
    const char *values = strstr(line, key) + strlen(key);
    return memchr(values, '1' + digit, strcspn(values, "w")) != NULL;
}

TEST(no_line_covers_a_point_outside_the_set_and_none_is_lost) {
    const made_up_key keys[] = {made_up_count("A", 3), made_up_count("B", 4),
                                made_up_count("C", 2)};
    plots_summary summary = made_up_summary(keys, COUNT_OF(keys), 0);
    unsigned short seed[3] = {1, 2, 3};
    for (int trial = 0; trial < 500; trial++) {
        char members[3 * 4 * 2 + 1] = "";
        long left = 0;
        for (int i = 0; i < 24; i++) {
            members[i] = erand48(seed) < trial / 500.0 ? 'x' : '.';
            left += members[i] == 'x';
        }
        text_list lines = describe(&summary, members);
        for (size_t n = 0; n < lines.count; n++) {
            const char *line = lines.items[n];
            if (strncmp(line, "and ", 4) == 0) {
                left -= strtol(line + 4, NULL, 10);
                continue;
            }
            for (int i = 0; i < 24; i++) {
                if (lists(line, "A", i / 8) && lists(line, "B", i / 2 % 4) &&
                    lists(line, "C", i % 2)) {
                    assert_int_equal(members[i], 'x');
                    members[i] = '.';
                    left--;
                }
            }
        }
        assert_int_equal(left, 0);
    }
}

int main(void) {
    return unit_run(NULL, made_up_clear);
}
