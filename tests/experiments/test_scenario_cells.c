/* Repeated cells. */
#include "scenario_fixture.h"

#include <stdio.h>
#include <string.h>

#define LINE                                                                                       \
    "duration: 60s\n"                                                                              \
    "nodes: {master: {}, hmi: {}}\n"                                                               \
    "connections:\n"                                                                               \
    "  start: {provider: master, consumer: station.first.plc, timeout: 50ms}\n"                    \
    "cells:\n"                                                                                     \
    "  station:\n"                                                                                 \
    "    count: 3\n"                                                                               \
    "    nodes: {plc: {}, drive: {scan: 2ms}}\n"                                                   \
    "    connections:\n"                                                                           \
    "      stop: {provider: plc, consumer: drive, timeout: 60ms}\n"                                \
    "      relay: {provider: plc, consumer: next.plc, timeout: 70ms}\n"

/* Each of these holds until the next. */
static char text[1024];

static void add_text(const char *before, const char *word) {
    size_t used = strlen(text);
    snprintf(text + used, sizeof text - used, "%s%s", used != 0 ? before : "", word);
}

static const char *nodes_of(const scenario_point *point) {
    *text = '\0';
    for (uint32_t i = 0; i < point->plant.node_count; i++) {
        add_text(" ", point->plant.nodes[i].name);
    }
    return text;
}

/* Connections that are side by side are joined by "+". */
static const char *hops_of(const scenario_point *point, uint32_t function) {
    *text = '\0';
    for (uint32_t h = 0; h < point->functions[function].hop_count; h++) {
        const function_hop *hop = &point->functions[function].hops[h];
        for (uint32_t i = 0; i < hop->connection_count; i++) {
            add_text(i == 0 ? " " : "+", point->plant.connections[hop->connections[i]].name);
        }
    }
    return text;
}

static const connection_config *connection_named(const scenario_point *point, const char *name) {
    for (uint32_t i = 0; i < point->plant.connection_count; i++) {
        if (strcmp(point->plant.connections[i].name, name) == 0) {
            return &point->plant.connections[i];
        }
    }
    fail_msg("there is no %s", name);
    return point->plant.connections;
}

static const char *ends_of(const scenario_point *point, const char *name) {
    const connection_config *connection = connection_named(point, name);
    *text = '\0';
    add_text("", point->plant.nodes[connection->provider].name);
    add_text(" ", point->plant.nodes[connection->consumer].name);
    return text;
}

TEST_WITH(scenario_test, copies_are_numbered_and_joined) {
    assert_null(scenario_warning(fixture_load(LINE, NULL), 0));
    const scenario_point *point = fixture_point(0);
    assert_string_equal(nodes_of(point), "master hmi station1_plc station1_drive station2_plc "
                                         "station2_drive station3_plc station3_drive");
    assert_int_equal(point->plant.nodes[7].scan_ns, 2 * SIM_MS);
    /* The last copy has no next, and so no relay. */
    assert_int_equal(point->plant.connection_count, 1 + 3 + 2);
    assert_string_equal(ends_of(point, "start"), "master station1_plc");
    assert_string_equal(ends_of(point, "station3_stop"), "station3_plc station3_drive");
    assert_string_equal(ends_of(point, "station2_relay"), "station2_plc station3_plc");
    assert_string_equal(point->connection_paths[5], "cells.station.connections.stop");

    fixture_load(LINE, SET("cells.station={closed: true, after: master, count: 2}"));
    assert_string_equal(nodes_of(fixture_point(0)),
                        "master station1_plc station1_drive station2_plc station2_drive hmi");
    assert_string_equal(ends_of(fixture_point(0), "station2_relay"), "station2_plc station1_plc");
}

TEST_WITH(scenario_test, shared_entries_name_one_copy_or_all) {
    const char *up = "cells.station.connections.up={provider: plc, consumer: [hmi, "
                     "previous.drive], timeout: 1s}";
    fixture_load(
        LINE,
        SET("connections.all={provider: hmi, consumer: station.drive, timeout: 1s}",
            "connections.end={provider: station.last.plc, consumer: station2_drive, timeout: 1s}",
            up, "cells.station.faults.leg={kind: loss, connection: all/drive, at: 1s}",
            "faults.own={kind: loss, connection: station.last.up/previous.drive, at: 1s}"));
    const scenario_point *point = fixture_point(0);
    assert_string_equal(ends_of(point, "all/station3_drive"), "hmi station3_drive");
    assert_string_equal(ends_of(point, "end"), "station3_plc station2_drive");
    assert_string_equal(ends_of(point, "station1_up/hmi"), "station1_plc hmi");
    const fault_config *faults = point->plant.faults;
    assert_string_equal(point->plant.connections[faults[0].connection].name,
                        "station3_up/station2_drive");
    assert_string_equal(faults[2].name, "station2_leg");
    assert_string_equal(point->plant.connections[faults[2].connection].name, "all/station2_drive");
}

TEST_WITH(scenario_test, what_needs_a_missing_entry_is_left_out_with_it) {
    fixture_load(LINE,
                 SET("cells.station.faults.f={kind: loss, connection: relay, at: 1s}",
                     "cells.station.load.l={kind: read, from: plc, to: previous.plc, rate: 1Hz}",
                     "cells.station.functions.two={connections: [relay, next.stop], sil: 1}",
                     "cells.station.connections.stop.fed_by=previous.relay"));
    const scenario_point *point = fixture_point(0);
    assert_true(point->plant.fault_count == 2 && point->plant.load_count == 2 &&
                point->function_count == 2);
    assert_string_equal(point->plant.loads[0].name, "station2_l");
    assert_string_equal(hops_of(point, 1), "station2_relay station3_stop");
    assert_int_equal(connection_named(point, "station1_stop")->fed_by.count, 0);
    assert_int_equal(connection_named(point, "station2_stop")->fed_by.count, 1);
}

TEST_WITH(scenario_test, each_copy_has_its_own_base_id) {
    const char *const changes[] = {
        "seed=1", "cells.station.connections.stop={provider: master, provider_id: 5}",
        "cells.station.connections.stop={base_id: 40, provider_id: 5}"};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        assert_null(scenario_warning(fixture_load(LINE, SET(changes[i])), 0));
        const scenario_point *point = fixture_point(0);
        const scl_guid *first = &connection_named(point, "station1_stop")->base_id;
        const scl_guid *third = &connection_named(point, "station3_stop")->base_id;
        assert_true(first->data1 != third->data1 && first->data3 != third->data3 &&
                    first->data4[7] != third->data4[7]);
    }
    scl_guid third = connection_named(fixture_point(0), "station3_stop")->base_id;
    assert_memory_equal(&third,
                        &fixture_with("connections.estop.base_id=42")->plant.connections->base_id,
                        sizeof third);
}

TEST_WITH(scenario_test, copies_are_in_series_only_where_they_lead_to_each_other) {
    fixture_load(LINE "      back: {provider: drive, consumer: previous.drive, timeout: 70ms}\n"
                      "      on: {provider: drive, consumer: next.plc, timeout: 70ms}\n"
                      "functions:\n"
                      "  line: {connections: [start, station.relay, station.last.stop], sil: 1}\n"
                      "  each: {connections: [start, station.stop], sil: 1}\n"
                      "  back: {connections: [station.back], sil: 1}\n"
                      "  zigzag: {connections: [station.stop, station.on], sil: 1}\n",
                 NULL);
    const scenario_point *point = fixture_point(0);
    assert_string_equal(hops_of(point, 0), "start station1_relay station2_relay station3_stop");
    assert_string_equal(hops_of(point, 1), "start station1_stop+station2_stop+station3_stop");
    assert_string_equal(hops_of(point, 2), "station3_back station2_back");
    assert_string_equal(hops_of(point, 3),
                        "station1_stop station1_on station2_stop station2_on station3_stop");
}

TEST_WITH(scenario_test, sweeps_reach_every_copy_and_the_count) {
    const scenario *whole = fixture_load(
        LINE "sweep:\n"
             "  cells.station.connections.stop.timeout: [80ms, 90ms]\n"
             "  cells.station.count: [1, 4, 2]\n"
             "  cells.station.connections.stop.consumer: [drive, hmi]\n"
             "functions: {f: {connections: [start, station.relay, station.last.stop], sil: 1}}\n",
        NULL);
    const uint32_t counts[] = {1, 4, 2};
    for (uint32_t i = 0; i < 12; i++) {
        const scenario_point *point = fixture_point(i);
        uint32_t count = counts[i / 2 % 3];
        assert_int_equal(point->plant.node_count, 2 + 2 * count);
        assert_int_equal(point->functions->hop_count, count + 1);
        const connection_config *last = &point->plant.connections[2 * count - 1];
        assert_int_equal(last->client.call_timeout_ns, (i < 6 ? 80 : 90) * SIM_MS);
        assert_int_equal(last->consumer, i % 2 == 0 ? 2 * count + 1 : 1);
    }
    base_error error;
    scenario *one = scenario_load_point(whole, 3, NULL, 0, &error);
    assert_contains(scenario_resolved_yaml(one), "count: 4\n");
    scenario_free(one);
}

TEST_WITH(scenario_test, a_cell_has_switches_and_links_of_its_own) {
    fixture_load(LINE "    network:\n"
                      "      switches: {sw: {nodes: [plc, drive]}}\n"
                      "      links: {on: {between: [sw, next.sw]}}\n"
                      "    faults: {cut: {kind: link_down, link: on, at: 1s}}\n"
                      "network:\n"
                      "  topology: custom\n"
                      "  switches: {core: {nodes: [master, hmi]}}\n"
                      "  links:\n"
                      "    in: {between: [core, station.first.sw]}\n"
                      "    round: {between: [station.last.sw, core], standby: true}\n",
                 NULL);
    const topology_config *net = &fixture_point(0)->network;
    assert_true(net->switch_count == 4 && net->link_count == 4 && net->outage_count == 2);
    assert_string_equal(net->switch_list[2].nodes[1], "station2_drive");
    assert_string_equal(net->links[1].ends[0], "station3_sw");
    assert_string_equal(net->links[3].ends[1], "station3_sw");
    assert_string_equal(net->outages[1].link[0], "station2_on");

    fixture_load(LINE,
                 SET("network.topology=line", "cells.station.faults.cut={kind: link_down, link: "
                                              "[drive-switch, next.plc-switch], at: 1s}"));
    assert_string_equal(fixture_point(0)->network.outages[0].link[1], "station2_plc-switch");
}

TEST_WITH(scenario_test, robots_and_machines_may_be_cells) {
    fixture_load("duration: 60s\n"
                 "cells:\n"
                 "  machine: {count: 2, nodes: {plc: {}}, partners: {dock: {node: plc}}}\n"
                 "  robot:\n"
                 "    count: 3\n"
                 "    nodes: {plc: {}}\n"
                 "    connections:\n"
                 "      stop: {consumer: plc, timeout: 1s, stagger: 5s, visits: [{partner: "
                 "machine.last.dock, at: 1s, lasts: 4s}]}\n",
                 SET("functions.fleet={connections: [robot.stop], sil: 1}"));
    assert_string_equal(hops_of(fixture_point(0), 0), "robot1_stop+robot2_stop+robot3_stop");
    const connection_config *third = connection_named(fixture_point(0), "robot3_stop");
    assert_true(third->itinerary.visits->partner == 1 &&
                third->itinerary.visits->at_ns == 11 * SIM_S);
}

TEST_WITH(scenario_test, errors_point_at_the_template) {
    static const fixture_refusal files[] = {
        {LINE "      x: {provider: plc, consumer: driev, timeout: 1s}\n",
         "s.yaml:12:36: cells.station.connections.x.consumer: unknown node \"driev\"; did you mean "
         "\"drive\"?"},
        {LINE "      x: {provider: plc, consumer: plc, timeout: 1s}\n",
         "s.yaml:12:36: cells.station.connections.x: \"station1_plc\" is both"},
        {LINE "      x: {provider: plc, consumer: hmi}\n",
         "s.yaml:12:7: cells.station.connections.x: missing key \"timeout\""},
    };
    fixture_refuses_files(files, COUNT_OF(files));
    static const fixture_refusal cases[] = {
        {"cells.station.count=null", "missing key \"count\""},
        {"cells.station.count=12500", "more than 25000 nodes"},
        {"cells.station.after=mastr", "did you mean \"master\"?"},
        {"cells.station.connections.stop.timout=1s", "did you mean \"timeout\"?"},
        {"cells.station.connections.stop.consumer=next.hmi",
         "the cell \"station\" has no node \"hmi\""},
        {"cells.station.connections.stop.publish_interval=1ms", "unless mapper is pubsub"},
        {"connections.start.provider=station.plc", "stands for every copy"},
        {"connections.start.provider=statoin.last.plc", "did you mean \"station\"?"},
        {"connections.start.provider=next.plc", "for use within a cell"},
        {"connections.start.provider=station4_plc", "unknown node"},
        {"connections.station2_stop.timeout=1s", "cells.station.connections.stop"},
        {"sweep.nodes.station2_plc.scan=[1ms]", "cells.station.nodes.plc"},
        {"nodes.station2_plc={}", "the name \"station2_plc\" is taken by nodes.station2_plc"},
    };
    fixture_refuses_on(LINE, cases, COUNT_OF(cases));
    assert_contains(
        fixture_error(LINE, SET("cells.station.count=1",
                                "faults.f={kind: loss, connection: station.last.relay, at: 1s}")),
        "no copy of the cell has this");
    static const fixture_refusal once[] = {
        {"cells.station.nodes.plc.jitter=1ms", "cells.station.nodes.plc.jitter: a constant"}};
    fixture_warns_on(LINE, once, COUNT_OF(once));
}

TEST_WITH(scenario_test, a_large_plant_stays_on_one_page) {
    const scenario *large =
        fixture_load(LINE, SET("cells.station.count=1000", "network.topology=ring"));
    assert_true(strlen(scenario_resolved_yaml(large)) < 5000);
    assert_string_equal(ends_of(fixture_point(0), "station999_relay"),
                        "station999_plc station1000_plc");
}

int main(void) {
    return unit_run(NULL, NULL);
}
