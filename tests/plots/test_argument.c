/* The drawing of a network, and the choice and plots of verdicts. */
#include "made_up.h"
#include "plots/summary/cases.h"
#include "plots/templates/network_layout.h"
#include "support/unit.h"

#include <math.h>
#include <string.h>

/* Switches in rows and columns with a node each; a row of them may be closed to a ring. */
static plots_network grid_of(uint32_t rows, uint32_t columns, bool closed) {
    uint32_t count = rows * columns;
    plots_network grid = {.devices = arena_alloc(&made_up_arena, 2UL * count, sizeof(plots_device)),
                          .device_count = 2 * count,
                          .node_count = count,
                          .links = arena_alloc(&made_up_arena, 3UL * count, sizeof(plots_link))};
    for (uint32_t i = 0, own = count; i < count; i++, own++) {
        grid.devices[i] = (plots_device){text_format(&made_up_arena, "n%u", i), PLOTS_NODE};
        grid.devices[own] = (plots_device){text_format(&made_up_arena, "s%u", i), PLOTS_SWITCH};
        grid.links[grid.link_count++] = (plots_link){.ends = {i, own}};
        if (i % columns > 0) {
            grid.links[grid.link_count++] = (plots_link){.ends = {own - 1, own}};
        }
        if (i >= columns) {
            grid.links[grid.link_count++] = (plots_link){.ends = {own - columns, own}};
        }
    }
    if (closed) {
        grid.links[grid.link_count++] = (plots_link){{2 * count - 1, count}, PLOTS_STANDBY};
    }
    return grid;
}

TEST(devices_stay_on_the_page_and_apart) {
    const struct {
        plots_network network;
        double apart_px;
    } cases[] = {{grid_of(1, 2, false), 20},   {grid_of(1, 20, false), 20},
                 {grid_of(1, 3, true), 20},    {grid_of(1, 12, true), 20},
                 {grid_of(2, 3, false), 20},   {grid_of(4, 6, false), 20},
                 {grid_of(1, 2000, false), 2}, {grid_of(40, 50, false), 0}};
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        plots_layout layout = plots_lay_out(&made_up_arena, &cases[c].network, 844);
        assert_between(layout.height_px, 100, 900);
        double least_px2 = INFINITY;
        for (uint32_t i = 0; i < cases[c].network.device_count; i++) {
            plots_xy at = layout.places[i];
            assert_between(at.x, 0, 844);
            assert_between(at.y, 0, layout.height_px);
            for (uint32_t other = 0; cases[c].apart_px > 0 && other < i; other++) {
                plots_xy gap = {at.x - layout.places[other].x, at.y - layout.places[other].y};
                least_px2 = fmin(least_px2, gap.x * gap.x + gap.y * gap.y);
            }
        }
        assert_between(sqrt(least_px2), cases[c].apart_px, INFINITY);
    }
}

/* Each switch has up to `branches` below it, and each has two nodes. */
static plots_network tree_of(uint32_t branches, uint32_t switches) {
    uint32_t nodes = 2 * switches;
    plots_network tree = {.device_count = nodes + switches,
                          .node_count = nodes,
                          .links =
                              arena_alloc(&made_up_arena, nodes + switches, sizeof(plots_link))};
    for (uint32_t i = 0; i < nodes; i++) {
        tree.links[tree.link_count++] = (plots_link){.ends = {i, nodes + i / 2}};
    }
    for (uint32_t i = 1; i < switches; i++) {
        tree.links[tree.link_count++] =
            (plots_link){.ends = {nodes + i, nodes + (i - 1) / branches}};
    }
    return tree;
}

/* The ends of `other` lie on either side of the line through `link`. */
static bool parts(const plots_xy *places, const plots_link *link, const plots_link *other) {
    plots_xy from = places[link->ends[0]];
    plots_xy to = places[link->ends[1]];
    double product = 1;
    for (size_t i = 0; i < 2; i++) {
        plots_xy at = places[other->ends[i]];
        product *= (to.x - from.x) * (at.y - from.y) - (to.y - from.y) * (at.x - from.x);
    }
    return product < -1e-3;
}

TEST(no_links_of_a_tree_cross) {
    const plots_network trees[] = {tree_of(3, 4), tree_of(100, 101), tree_of(4, 85),
                                   tree_of(2, 20)};
    for (const plots_network *tree = trees; tree < trees + COUNT_OF(trees); tree++) {
        const plots_xy *places = plots_lay_out(&made_up_arena, tree, 844).places;
        for (size_t a = 0; a < tree->link_count; a++) {
            for (size_t b = 0; b < a; b++) {
                assert_false(parts(places, &tree->links[a], &tree->links[b]) &&
                             parts(places, &tree->links[b], &tree->links[a]));
            }
        }
    }
}

TEST(each_swept_value_keeps_its_label_in_a_narrow_panel) {
    const made_up_key keys[] = {{"connections.c0.timeout", "s", "0.03|0.06|0.15|0.25|0.4|0.55|0.7"},
                                {"network.recovery", "s", "0.01|0.03|0.2|0.5"}};
    plots_summary summary = made_up_summary(keys, 2, 1);
    plots_verdict verdicts[7 * 4];
    for (uint32_t i = 0; i < COUNT_OF(verdicts); i++) {
        verdicts[i] = (plots_verdict){
            {i, "f", &made_up_trips, RESULTS_PASS, 2, 0, 0.3, .runs = 5, .unit = {"/h", 1}}};
    }
    summary.argument = (plots_argument){verdicts, COUNT_OF(verdicts)};
    assert_contains(made_up_picture(&summary, "verdict-trips").script,
                    "\"550\" 550 0, \"700\" 700 0");
}

TEST(a_large_network_keeps_its_worst_connections_and_says_so) {
    plots_summary summary = made_up_summary(NULL, 0, 400);
    plots_network ring = grid_of(1, 401, true);
    ring.route_count = 400;
    ring.routes = arena_alloc(&made_up_arena, 400, sizeof *ring.routes);
    for (uint32_t i = 0; i < 400; i++) {
        /* The last route is that of the worst connection, and the first that of the best. */
        plots_route_kind kind = i == 399 ? PLOTS_PUBSUB
                                : i == 0 ? PLOTS_VISIT
                                         : PLOTS_CLIENT_SERVER;
        ring.routes[i] = (plots_route){summary.connections.names[399 - i], i, i + 1, kind};
    }
    summary.argument = (plots_argument){.networks = &ring, .network_count = 1};
    const char *script = made_up_picture(&summary, "topology").script;
    assert_contains(script, "Standby link");
    assert_contains(script, "Only the 12 arrows with the worst results");
    assert_contains(script, "worst first: c0, c1, c2,");
    assert_contains(script, "PubSub connection");
    assert_null(strstr(script, "Visit to a partner"));
}

TEST(a_cap_on_verdicts_keeps_the_worst_and_some_passes) {
    const results_outcome outcomes[] = {RESULTS_PASS, RESULTS_PASS, RESULTS_INCONCLUSIVE,
                                        RESULTS_FAIL, RESULTS_PASS};
    const char *const expected[] = {"00010", "10010", "10110", "11110", "11111"};
    for (size_t cap = 1; cap <= COUNT_OF(expected); cap++) {
        const bool *shown = plots_choose_shown(&made_up_arena, outcomes, COUNT_OF(outcomes), cap);
        for (size_t i = 0; i < COUNT_OF(outcomes); i++) {
            assert_int_equal(shown[i], expected[cap - 1][i] == '1');
        }
    }
}

TEST(the_trip_plot_has_bounds_estimates_and_the_target) {
    plots_summary summary = made_up_summary(&made_up_timeouts, 1, 1);
    plots_verdict verdicts[] = {
        {{0, "f", &made_up_trips, RESULTS_INCONCLUSIVE, 2, NAN, INFINITY, .runs = 5}},
        {{1, "f", &made_up_trips, RESULTS_FAIL, 2, 7, 9, .runs = 5}},
        {{2, "f", &made_up_trips, RESULTS_PASS, 2, 0, 0.3, .runs = 5}}};
    for (size_t i = 0; i < COUNT_OF(verdicts); i++) {
        verdicts[i].row.unit = (results_unit){"/h", 1};
    }
    summary.argument = (plots_argument){verdicts, COUNT_OF(verdicts)};
    const char *script = made_up_picture(&summary, "verdict-trips").script;
    const char *const parts[] = {"inconclusive: no bound",
                                 "Target: 2 per hour",
                                 "first 80, 7 front point pointtype 2",
                                 "first 80, 9 front point pointtype 5",
                                 "first 100, 0.3 front point pointtype 7",
                                 "\n70 2\n90 2\n"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_contains(script, parts[i]);
    }
    assert_null(strstr(script, "first 100, 0 "));
}

TEST(the_function_nearest_to_its_target_is_plotted_among_many) {
    plots_summary summary = made_up_summary(NULL, 0, 1);
    plots_verdict verdicts[PLOTS_SUBJECT_CAP + 1];
    for (unsigned i = 0; i < COUNT_OF(verdicts); i++) {
        verdicts[i] =
            (plots_verdict){{0, text_format(&made_up_arena, "f%u", i), &made_up_response_time,
                             RESULTS_PASS, 250, NAN, 200 + i, .runs = 5, .unit = {"ms", 1}}};
    }
    summary.argument = (plots_argument){verdicts, COUNT_OF(verdicts)};
    const char *script = made_up_picture(&summary, "verdict-response-time").script;
    assert_contains(script, "(\"f12\" 0 0");
    assert_null(strstr(script, "\"f0\""));
}

int main(void) {
    return unit_run(NULL, made_up_clear);
}
