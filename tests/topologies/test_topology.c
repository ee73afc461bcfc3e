#include "sim_core/base/time.h"
#include "support/unit.h"
#include "topologies/topology.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const names[] = {"saw", "panel", "tester", "robot"};

/* Holds every network of this program. */
static base_arena arena;
/* Why the last one was refused. */
static topology_problem problem;

static sim_network *try_build(const topology_config *config, uint32_t node_count) {
    return topology_build(&arena, config, names, node_count, &problem);
}

static topology_config config_of(topology_kind kind) {
    return (topology_config){
        .kind = kind,
        .link = {.rate_bps = 1e9, .delay = {.constant_ns = 5 * SIM_US}, .loss = 0.25},
        .switches = {.queue_frames = 7, .forwarding_delay_ns = 3 * SIM_US},
        .tcp = {.min_rto_ns = SIM_S, .delayed_ack_ns = SIM_MS, .nagle = true},
    };
}

static void assert_link(const sim_link *link, const char *name, uint32_t from, uint32_t to) {
    assert_string_equal(link->name, name);
    assert_int_equal(link->ends[0], from);
    assert_int_equal(link->ends[1], to);
    assert_near(link->settings.rate_bps, 1e9, 0);
    assert_int_equal(link->settings.delay.constant_ns, 5 * SIM_US);
    assert_near(link->settings.loss, 0.25, 0);
}

TEST(a_star_joins_each_node_to_one_switch) {
    topology_config config = config_of(TOPOLOGY_STAR);
    for (uint32_t count = 1; count <= COUNT_OF(names); count++) {
        sim_network *network = try_build(&config, count);
        assert_non_null(network);
        assert_int_equal(network->host_count, count);
        assert_int_equal(network->switch_count, 1);
        assert_int_equal(network->link_count, count);
        for (uint32_t i = 0; i < count; i++) {
            assert_link(&network->links[i], names[i], i, count);
        }
        assert_int_equal(network->switches.queue_frames, 7);
        assert_int_equal(network->switches.forwarding_delay_ns, 3 * SIM_US);
    }
}

TEST(direct_is_one_cable) {
    topology_config config = config_of(TOPOLOGY_DIRECT);
    sim_network *network = try_build(&config, 2);
    assert_non_null(network);
    assert_int_equal(network->host_count, 2);
    assert_int_equal(network->switch_count, 0);
    assert_int_equal(network->link_count, 1);
    assert_link(&network->links[0], "saw", 0, 1);
    assert_int_equal(network->tcp.min_rto_ns, SIM_S);
    assert_int_equal(network->tcp.delayed_ack_ns, SIM_MS);
    assert_true(network->tcp.nagle);
}

TEST(a_wrong_number_of_nodes_is_refused) {
    topology_config direct = config_of(TOPOLOGY_DIRECT);
    topology_config star = config_of(TOPOLOGY_STAR);
    assert_null(try_build(&direct, 1));
    assert_null(try_build(&direct, 3));
    assert_null(try_build(&star, 0));
}

static sim_network *build(const topology_config *config) {
    sim_network *network = try_build(config, COUNT_OF(names));
    if (network == NULL) {
        fail_msg("%s", problem.error.text);
        abort();
    }
    return network;
}

static void assert_refused(const topology_config *config, topology_part part, size_t index,
                           const char *message) {
    assert_null(try_build(config, COUNT_OF(names)));
    assert_contains(problem.error.text, message);
    assert_int_equal(problem.part, part);
    assert_int_equal(problem.index, index);
}

/* The link's name, or why there is none. */
static void assert_found(topology_config config, const char *one, const char *other,
                         const char *expected) {
    config.outages = &(topology_outage){.name = "cut", .link = {one, other}};
    config.outage_count = 1;
    sim_network *network = try_build(&config, COUNT_OF(names));
    assert_string_equal(network != NULL ? network->links[network->outages[0].link].name
                                        : problem.error.text,
                        expected);
}

TEST(a_ring_is_a_line_with_a_standby_link) {
    for (topology_kind kind = TOPOLOGY_LINE; kind <= TOPOLOGY_RING; kind++) {
        topology_config config = config_of(kind);
        sim_network *network = build(&config);
        assert_int_equal(network->switch_count, 4);
        assert_int_equal(network->link_count, kind == TOPOLOGY_RING ? 8 : 7);
        assert_string_equal(network->switch_list[1].name, "panel-switch");
        assert_int_equal(network->switch_list[1].settings.queue_frames, 7);
        assert_link(&network->links[1], "panel", 1, 5);
        assert_link(&network->links[5], "panel--tester", 5, 6);
        for (size_t i = 0; i < network->link_count; i++) {
            assert_int_equal(network->links[i].is_standby, i == 7);
        }
        assert_found(config, "saw", "robot",
                     kind == TOPOLOGY_RING ? "robot--saw"
                                           : "no link joins \"saw\" and \"robot\" or their "
                                             "switches; name two neighbours");
    }
}

TEST(names_lead_to_the_link_that_is_meant) {
    topology_config config = config_of(TOPOLOGY_RING);
    assert_found(config, "panel", "saw", "saw--panel");
    assert_found(config, "saw", "saw-switch", "saw");
    assert_found(config, "saw", "panel-switch", "saw--panel");
    assert_found(config, "tester-switch", "panel-switch", "panel--tester");
    assert_found(config, "robot--saw", NULL, "robot--saw");
    assert_found(config, "sav", "panel", "there is no node or switch \"sav\"");
    assert_found(config, "saw-switch", NULL, "there is no link or node \"saw-switch\"");
    assert_found(config, "saw", "saw", "a link has two different ends, but both are \"saw\"");
    /* In a ring of two, the standby link joins the same switches. */
    config.outages = &(topology_outage){.name = "cut", .link = {"panel", "saw"}};
    config.outage_count = 1;
    sim_network *network = try_build(&config, 2);
    assert_string_equal(network->links[network->outages[0].link].name, "saw--panel");
    assert_found(config_of(TOPOLOGY_STAR), "panel", "saw", "panel");
}

TEST(stations_are_dealt_out_to_the_access_points) {
    topology_config config = config_of(TOPOLOGY_WIFI);
    config.access_point_count = 2;
    sim_network *network = build(&config);
    const uint32_t switches[] = {4, 5, 6, 5};
    for (uint32_t i = 0; i < COUNT_OF(names); i++) {
        assert_link(&network->links[i], names[i], i, switches[i]);
        assert_int_equal(network->links[i].is_wireless, i > 0);
    }
    assert_link(&network->links[5], "ap2--switch", 6, 4);
    assert_found(config, "saw", "robot", "robot");
    config.stations = (const char *[]){"robot", "ap1"};
    config.station_count = 2;
    assert_refused(&config, TOPOLOGY_IN_STATION, 1, "no node \"ap1\"");
}

TEST(a_shape_takes_settings_for_single_links_and_outages) {
    topology_config config = config_of(TOPOLOGY_LINE);
    topology_outage cut = {"cut", {"tester", "robot"}, (int64_t[]){30, 10, 20}, .at_count = 3};
    config.links = &(topology_link){"radio", {"panel", "saw"}, .settings = {.rate_bps = 1e6}};
    config.link_count = 1;
    config.outages = &cut;
    config.outage_count = 1;
    sim_network *network = build(&config);
    assert_string_equal(network->links[4].name, "radio");
    assert_near(network->links[4].settings.rate_bps, 1e6, 0);
    assert_int_equal(network->outages[0].link, 6);
    assert_memory_equal(network->outages[0].at_ns, ((int64_t[]){10, 20, 30}), 3 * sizeof(int64_t));
    cut.link[0] = "saw";
    assert_refused(&config, TOPOLOGY_IN_OUTAGE, 0, "no link joins");
}

TEST(a_custom_network_is_one_tree_or_is_refused_by_name) {
    topology_config config = config_of(TOPOLOGY_CUSTOM);
    topology_switch switches[] = {{"a", .nodes = names, .node_count = 3},
                                  {"b", .kind = SIM_ROUTER},
                                  {"c", .kind = SIM_ACCESS_POINT}};
    topology_link links[] = {{.ends = {"a", "b"}, .settings = config.link},
                             {.ends = {"b", "c"}, .settings = config.link},
                             {"spare", {"c", "a"}, config.link, true},
                             {.ends = {"c", "robot"}, .settings = config.link}};
    config.switch_list = switches;
    config.switch_count = COUNT_OF(switches);
    config.links = links;
    config.link_count = COUNT_OF(links);
    sim_network *network = build(&config);
    assert_link(&network->links[3], "a--b", 4, 5);
    assert_link(&network->links[6], "robot", 3, 6);
    assert_true(network->links[5].is_standby && network->links[6].is_wireless);
    assert_int_equal(network->switch_list[1].kind, SIM_ROUTER);

    links[2].is_standby = false;
    assert_refused(
        &config, TOPOLOGY_IN_LINK, 2,
        "the links \"spare\", \"a--b\", \"b--c\" form a loop through \"c\", \"a\", \"b\"");
    links[2].is_standby = links[1].is_standby = true;
    assert_refused(&config, TOPOLOGY_IN_NODE, 3, "\"robot\", \"c\" cannot be reached from \"saw\"");
    links[1].is_standby = false;
    links[2].name = "a--b";
    assert_refused(&config, TOPOLOGY_IN_LINK, 2, "two links are called \"a--b\"");
    links[3].is_standby = true;
    assert_refused(&config, TOPOLOGY_IN_LINK, 3, "\"robot\" is a node");
    links[3] = (topology_link){.ends = {"c", "saw"}};
    assert_refused(&config, TOPOLOGY_IN_LINK, 3, "\"saw\" has a second link");
    links[3].ends[1] = "c";
    assert_refused(&config, TOPOLOGY_IN_LINK, 3, "to itself");
    config.link_count = 0;
    switches[1].name = "panel";
    assert_refused(&config, TOPOLOGY_IN_SWITCH, 1, "the name of a node");
}

TEST(a_long_loop_is_named_in_part) {
    enum { COUNT = 200 };
    static char switch_names[COUNT][8];
    static topology_switch switches[COUNT];
    static topology_link links[COUNT];
    for (int i = 0; i < COUNT; i++) {
        snprintf(switch_names[i], sizeof switch_names[i], "s%d", i);
        switches[i].name = switch_names[i];
        links[i] = (topology_link){.ends = {switch_names[i], switch_names[(i + 1) % COUNT]}};
    }
    topology_config config = {TOPOLOGY_CUSTOM, .switch_list = switches, .switch_count = COUNT,
                              .links = links, .link_count = COUNT};
    assert_refused(&config, TOPOLOGY_IN_LINK, COUNT - 1, " more; make one of them a standby link");
}

TEST(gates_fit_the_slowest_link_or_are_refused) {
    topology_config config = config_of(TOPOLOGY_STAR);
    config.switches.scheduling = SIM_GATED;
    /* A full frame takes 1230.4 us, and eight take 9.8 ms. */
    config.link.rate_bps = 10e6;
    sim_network *network = build(&config);
    const sim_gate_settings *gates = &network->switch_list[0].settings.gates;
    assert_int_equal(gates->entry_count, 2);
    assert_int_equal(gates->entries[0].duration_ns, 2500 * SIM_US);
    assert_int_equal(gates->entries[1].duration_ns, 7500 * SIM_US);
    assert_memory_equal(gates->entries[0].is_open, ((bool[]){false, true}), 2);
    assert_memory_equal(gates->entries[1].is_open, ((bool[]){true, false}), 2);
    config.window.cycle_ns = SIM_MS;
    assert_refused(&config, TOPOLOGY_IN_GATES, 0, "frame of full size, which takes 1231 us");
    config.window = (topology_window){10 * SIM_MS, 67 * SIM_US};
    assert_refused(&config, TOPOLOGY_IN_GATES, 0, "smallest safety frame, which takes 68 us");
    config.window.safety_window_ns = 10 * SIM_MS;
    assert_refused(&config, TOPOLOGY_IN_GATES, 0, "shorter than the gates' cycle");
}

int main(void) {
    return unit_run(NULL, NULL);
}
