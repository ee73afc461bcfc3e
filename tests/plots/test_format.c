#include "made_up.h"
#include "plots/canvas/text_width.h"
#include "plots/summary/format.h"
#include "plots/summary/keys.h"
#include "support/unit.h"

#include <math.h>
#include <stdlib.h>

static base_arena *const arena = &made_up_arena;

TEST(figures_round_to_the_unsafe_looking_side) {
    assert_string_equal(plots_format_availability(arena, 0.9999996, ROUND_DOWN), "99.999960");
    assert_string_equal(plots_format_availability(arena, 0.12349, ROUND_DOWN), "12.3");
    assert_string_equal(plots_format_availability(arena, 0.29, ROUND_DOWN), "29.0");
    assert_string_equal(plots_format_availability(arena, 1, ROUND_DOWN), "100");
    assert_string_equal(plots_format_rate(arena, 1.201e-9, ROUND_UP), "0.00000013");
    assert_string_equal(plots_format_rate(arena, 0.07, ROUND_UP), "7.0");
    assert_string_equal(plots_format_ms(arena, 80.001, ROUND_UP), "80.1");
    assert_string_equal(plots_format_ms(arena, 1300.2, ROUND_UP), "1301");
    assert_string_equal(plots_format_ms(arena, 0.18049, ROUND_DOWN), "0.180");
    assert_string_equal(
        plots_format_interval(arena, (plots_estimate){51, 50.99, 51.01}, plots_format_ms),
        "50.9 to 51.1");
}

TEST(no_availability_becomes_100_and_no_rate_0) {
    for (int bits = 1; bits <= 53; bits++) {
        double gap = ldexp(1, -bits);
        assert_true(strtod(plots_format_availability(arena, 1 - gap, ROUND_DOWN), NULL) < 100);
        assert_true(strtod(plots_format_rate(arena, gap, ROUND_UP), NULL) >= 100 * gap);
    }
}

TEST(keys_and_units_read_as_words) {
    assert_string_equal(plots_key_title(arena, "load.my_pc.clients"), "Clients of load “my_pc”");
    assert_string_equal(plots_key_title(arena, "nodes.saw.server.read_time"),
                        "Server read time of node “saw”");
    assert_string_equal(plots_key_title(arena, "network.loss"), "Network loss");
    results_parameter keys[] = {{"cells.station.count"}, {"load.a.rate"},
                                {"load.b.rate"},         {"load.a.clients"},
                                {"network.loss"},        {"network.links.a.loss"}};
    const char *const headings[] = {"station.count", "a.rate",       "b.rate",
                                    "clients",       "network.loss", "network.links.a.loss"};
    plots_point point = {.parameters = keys, .parameter_count = COUNT_OF(keys)};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        assert_string_equal(plots_key_heading(&point, i), headings[i]);
    }
    assert_int_equal(plots_key_role_of("connections.a.timeout"), KEY_TIMEOUT);
    assert_int_equal(plots_key_role_of("connections.a.client.call_timeout"), KEY_OTHER);
    assert_string_equal(plots_unit_for("s", 180e-6).name, "µs");
    assert_near(plots_unit_for("bit/s", 1e8).size, 1e6, 0);
}

TEST(text_becomes_valid_and_fits) {
    assert_string_equal(text_line(arena, "ä\n\033[\xC0\x80\xED\xA0\x80\xE2\x82"),
                        "ä \uFFFD[\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD");
    assert_string_equal(text_block(arena, "a\n\tb"), "a\n\tb");
    /* A digit is 6.4 px wide in a font of 10 px. */
    assert_string_equal(plots_text_shorten(arena, "0123456789", 10, 50), "012…789");
    text_list lines = {0};
    plots_text_wrap(arena, "12 34 567890123", 10, 40, &lines);
    assert_int_equal(lines.count, 3);
    assert_string_equal(lines.items[0], "12 34");
    assert_string_equal(lines.items[2], "123");
}

int main(void) {
    return unit_run(NULL, made_up_clear);
}
