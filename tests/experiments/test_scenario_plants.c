/* The keys of networks, disturbances, load, partners and saws. */
#include "models/applications/saw/config.h"
#include "scenario_fixture.h"

#define CUSTOM                                                                                     \
    "duration: 60s\n"                                                                              \
    "nodes: {saw: {}, panel: {}, pc: {}}\n"                                                        \
    "connections: {estop: {provider: saw, consumer: panel, timeout: 100ms}}\n"                     \
    "network:\n"                                                                                   \
    "  topology: custom\n"                                                                         \
    "  loss: 0.01\n"                                                                               \
    "  burst: {every: 10s, lasts: 50ms}\n"                                                         \
    "  switch: {queue: 64, scheduling: gated, gates: {list: [\n"                                   \
    "    {lasts: 1ms, open: [safety]}, {lasts: 3ms, open: [best_effort]}]}}\n"                     \
    "  switches:\n"                                                                                \
    "    a: {nodes: [saw], forwarding_delay: 5us}\n"                                               \
    "    b: {nodes: panel, gates: {cycle: 2ms, guard_band: 0us}}\n"                                \
    "    gw: {kind: router, nodes: [pc], scheduling: fifo, keep_priority: false}\n"                \
    "  links:\n"                                                                                   \
    "    ab: {between: [a, b], rate: 1Gbps, burst: {enter: 0.001, leave: 0.2}}\n"                  \
    "    up: {between: [b, gw], burst: {loss: 0.5}}\n"                                             \
    "    spare: {between: [a, b], standby: true, burst: {every: never}}\n"

#define ROBOT                                                                                      \
    "duration: 60s\n"                                                                              \
    "nodes: {agv: {}, m1: {}, m2: {}, agv2: {}}\n"                                                 \
    "partners: {press: {node: m1}, lathe: {node: m2, base_id: 7, provider_id: 9}}\n"               \
    "connections:\n"                                                                               \
    "  robot:\n"                                                                                   \
    "    consumer: agv\n"                                                                          \
    "    timeout: 100ms\n"                                                                         \
    "    repeat: 50s\n"                                                                            \
    "    visits: [{partner: lathe, at: 1s, lasts: 20s},\n"                                         \
    "             {partner: press, at: 25s, lasts: 20s, reaches: lathe}]\n"

#define SAWS                                                                                       \
    "duration: 60s\n"                                                                              \
    "nodes: {one: {}, two: {}, pc: {}}\n"                                                          \
    "connections: {back: {provider: two, consumer: one, timeout: 100ms}}\n"                        \
    "saws:\n"                                                                                      \
    "  left: {node: one, remote_stop: back, cycle: 4ms, phase: 1ms, mode_invalid: 1s}\n"           \
    "  right: {node: two}\n"                                                                       \
    "script: {hit: {saw: right, input: stop_b, at: [6s, 1s], lasts: 200ms, every: 10s}}\n"

TEST_WITH(scenario_test, switches_and_links_inherit_what_they_leave_out) {
    assert_null(scenario_warning(fixture_load(CUSTOM, NULL), 0));
    const topology_config *net = &fixture_point(0)->network;
    assert_true(net->kind == TOPOLOGY_CUSTOM && net->switch_count == 3 && net->link_count == 3);
    const sim_switch_settings *a = &net->switch_list[0].settings;
    assert_true(a->queue_frames == 64 && a->forwarding_delay_ns == 5 * SIM_US &&
                !a->clears_priority);
    assert_true(a->gates.entry_count == 2 && a->gates.guard_band_ns == SIM_FULL_FRAME_GUARD);
    const sim_gate_entry *second = &a->gates.entries[1];
    assert_true(second->duration_ns == 3 * SIM_MS && second->is_open[SIM_BEST_EFFORT] &&
                !second->is_open[SIM_SAFETY_TRAFFIC]);
    const topology_switch *b = &net->switch_list[1];
    assert_true(b->settings.gates.entry_count == 0 && b->settings.gates.guard_band_ns == 0);
    assert_true(b->window.cycle_ns == 2 * SIM_MS && b->window.safety_window_ns == 0);
    assert_string_equal(b->nodes[0], "panel");
    const topology_switch *gw = &net->switch_list[2];
    assert_true(gw->kind == SIM_ROUTER && gw->settings.scheduling == SIM_FIFO &&
                gw->settings.clears_priority);

    const sim_link_settings *ab = &net->links[0].settings;
    assert_true(ab->rate_bps == 1e9 && ab->loss == 0.01 && ab->burst.loss == 1);
    assert_true(ab->burst.mean_gap_ns == 0 && ab->burst.enter == 0.001 && ab->burst.leave == 0.2);
    const sim_link_settings *up = &net->links[1].settings;
    assert_true(up->rate_bps == 1e8 && up->burst.loss == 0.5);
    assert_true(up->burst.mean_gap_ns == 10 * SIM_S && up->burst.mean_length_ns == 50 * SIM_MS);
    assert_true(net->links[2].is_standby && net->links[2].settings.burst.mean_gap_ns == 0);

    fixture_load(CUSTOM, SET("network.burst.every=never", "network.links.up.burst.every=1s"));
    assert_int_equal(fixture_point(0)->network.links[1].settings.burst.mean_length_ns, 50 * SIM_MS);
}

TEST_WITH(scenario_test, rings_and_wifi_reach_their_fields) {
    skip_without_ns3();
    const topology_config *net =
        &fixture_with("network={topology: ring, switch_back: 3ms}")->network;
    assert_true(net->recovery_ns == 200 * SIM_MS && net->switch_back_ns == 3 * SIM_MS);
    net = &fixture_with("network={switch: {scheduling: priority}, host_priority: no}")->network;
    assert_true(net->switches.scheduling == SIM_PRIORITY && net->hosts_ignore_priority);
    net = &fixture_with("network={topology: wifi, wifi: {stations: [pc], access_points: 2, "
                        "standard: ac, distance: 25.5m,"
                        " fading: on, handover: {every: 30s, lasts: {exponential: 80ms}}}}")
               ->network;
    assert_true(net->station_count == 1 && net->access_point_count == 2);
    assert_true(net->wifi.standard == SIM_WIFI_AC && net->wifi.distance_m == 25.5 &&
                net->wifi.has_fading);
    assert_int_equal(net->wifi.handover_interval.constant_ns, 30 * SIM_S);
    assert_int_equal(net->wifi.handover_gap.exponential.mean_ns, 80 * SIM_MS);
}

TEST_WITH(scenario_test, a_network_that_cannot_be_built_is_refused_where_it_is_written) {
    assert_contains(fixture_error(CUSTOM, SET("network.links.spare.standby=false")), "loop");
    assert_contains(fixture_error(CUSTOM, SET("network.links.spare.standby=false")),
                    "s.yaml:17:5: network.links.spare: ");
    assert_contains(fixture_error(CUSTOM, SET("network.switches.gw.nodes=null")),
                    "s.yaml:2:29: nodes.pc: ");
    static const fixture_refusal cases[] = {
        {"network.links.up=null", "pc"},
        {"network.links.up.between=[b, gx]", "gx"},
        {"network.links.up.between=b", "expected the two ends of a link"},
        {"network.switches.a.nodes=[swa]", "unknown node \"swa\"; did you mean \"saw\"?"},
        {"network.burst.lasts=null", "missing key \"lasts\", which goes with every"},
        {"network.links.up.burst.enter=0.1", "missing key \"leave\""},
        {"network.burst.enter=0.1", "but not both"},
        {"network.switch.gates.cycle=1ms", "but not both"},
        {"network.switch.gates.list=[{lasts: 1ms, open: [savety]}]", "did you mean \"safety\"?"},
        {"network.switch.gates.list=[]", "expected at least one"},
        {"network.switches.b.gates.safety_window=3ms", "network.switches.b: "},
        {"network.wifi.handover.every=1s", "a handover needs every and lasts"},
        {"faults.cut={kind: link_down, link: [saw, nowhere], at: 1s}", "faults.cut.link: "},
        {"sweep.network.topology=[custom, direct]", "direct joins two nodes"},
    };
    fixture_refuses_on(CUSTOM, cases, COUNT_OF(cases));
    assert_contains(fixture_error(SMALL_PLANT, SET("network.topology=wifi", "engine=fast")),
                    SIM_HAS_NS3 ? "; use ns3" : "It needs ns3, but this sclsim was built without");
}

TEST_WITH(scenario_test, faults_go_to_connections_links_or_nodes) {
    fixture_load(
        SMALL_PLANT
        "faults:\n"
        "  cut: {kind: link_down, link: [saw, panel], at: [9s, 2s]}\n"
        "  gc: {kind: server_stall, node: saw, every: 1s, lasts: 4ms}\n"
        "  late: {kind: delay, connection: estop, at: 1s, lasts: 7ms}\n"
        "  flap: {kind: link_down, link: pc, rate: 2Hz, lasts: 3ms}\n"
        "  boot: {kind: restart, node: pc, every: 9s, phase: 2s, lasts: {uniform: [1s, 2s]}}\n",
        NULL);
    const scenario_point *point = fixture_point(0);
    assert_true(point->plant.fault_count == 1 &&
                point->plant.faults->lasts.constant_ns == 7 * SIM_MS);
    assert_true(point->network.outage_count == 2 && point->plant.disturbance_count == 2);
    const topology_outage *cut = &point->network.outages[0];
    assert_true(cut->at_count == 2 && cut->at_ns[0] == 2 * SIM_S &&
                cut->lasts.constant_ns == SIM_LONGEST_NS);
    assert_string_equal(cut->link[1], "panel");
    assert_true(cut[1].link[1] == NULL && cut[1].rate_hz == 2 &&
                cut[1].lasts.constant_ns == 3 * SIM_MS);
    const fault_config *gc = &point->plant.disturbances[0];
    assert_true(gc->kind == &server_stall_fault && gc->every_ns == SIM_S && gc->random_phase);
    assert_true(gc[1].kind == &restart_fault && gc[1].node == 2 && !gc[1].random_phase);
    assert_true(gc[1].phase_ns == 2 * SIM_S && gc[1].lasts.uniform.high_ns == 2 * SIM_S);

    const client_config *client =
        &fixture_with("connections.estop.client.reconnect_time={uniform: [5s, 70s]}")
             ->plant.connections->client;
    assert_true(client->reconnect_delay.kind == SIM_UNIFORM &&
                client->reconnect_delay.uniform.high_ns == 70 * SIM_S);
}

TEST_WITH(scenario_test, a_load_has_the_rate_and_keys_of_its_kind) {
    fixture_load(SMALL_PLANT "sweep: {load.stress.rate: {from: 500kbps, to: 1Mbps, step: 500kbps}}",
                 SET("load.stress={kind: traffic, frame_bytes: 100, burst: 3}"));
    const scenario_point *point = fixture_point(1);
    const load_config *load = point->plant.loads;
    assert_true(load->kind == &traffic_load && load->rate_bps == 1e6 && load->rate_hz == 0);
    const traffic_config *traffic = load->settings;
    assert_true(traffic->frame_bytes == 100 && traffic->burst_frames == 3);
    assert_true(point->description.parameters->number == 1e6);
    assert_string_equal(point->description.parameters->unit, "bit/s");

    load = fixture_with("load.stress={kind: pubsub_method, to: panel, publish_interval: 2ms, "
                        "method_scans: 3, argument_bytes: 16,"
                        " duplication: 0.1, duplicate_delay: 5ms, block: level, abort_after: 1s, "
                        "ask_state: yes, class: safety}")
               ->plant.loads;
    const pubsub_method_config *method = load->settings;
    assert_true(load->rate_hz == 10 && load->traffic_class == SIM_SAFETY_TRAFFIC);
    assert_true(method->publish_interval_ns == 2 * SIM_MS && method->method_scans == 3 &&
                method->argument_bytes == 16);
    assert_true(method->duplication == 0.1 && method->duplicate_delay.constant_ns == 5 * SIM_MS);
    assert_true(method->block == BLOCK_LEVEL_CONTROLLED && method->executes_for_ns == 100 * SIM_MS);
    assert_true(method->abort_after_ns == SIM_S && method->asks_state);
}

TEST_WITH(scenario_test, keys_of_another_kind_are_refused) {
    static const fixture_refusal cases[] = {
        {"load.stress.kind=traffic", "traffic needs a bit rate such as 70Mbps, not 10Hz"},
        {"load.stress.rate=1Mbps", "read needs a rate such as 10Hz"},
        {"load.stress.rate=2000Gbps", "out of range"},
        {"sweep.load.stress.rate={from: 1Hz, to: 1Mbps, step: 1Hz}", "must be of one kind"},
        {"load.stress.burst=2", "has no effect unless kind is traffic"},
        {"load.stress={kind: pubsub_method, abort_after: 1s}", "there is a block"},
        {"faults.f={kind: link_down, at: 1s}", "missing key \"link\""},
        {"faults.f={kind: link_down, link: saw}", "link_down needs at or rate"},
        {"faults.f={kind: link_down, link: saw, every: 1s}", "has no effect unless"},
        {"faults.f={kind: restart, at: 1s, lasts: 1s}", "missing key \"node\""},
        {"faults.f={kind: restart, node: saw, at: 1s}", "which a restart needs"},
        {"faults.f={kind: task_stall, node: saw, lasts: 1s}", "needs at, rate or every"},
        {"faults.f={kind: restart, node: saw, probability: 1, lasts: 1s}", "on a link or a node"},
        {"faults.f={kind: delay, connection: estop, at: 1s, lasts: {exponential: 1s}}",
         "not a distribution"},
        {"connections.estop.repeat=1s", "has no effect without visits"},
    };
    fixture_refuses_on(SMALL_PLANT, cases, COUNT_OF(cases));
}

TEST_WITH(scenario_test, settings_without_effect_draw_a_warning) {
    static const fixture_refusal cases[] = {
        {"network.recovery=30ms", "has no effect without a ring or a standby link"},
        {"network.switch.gates.cycle=2ms", "unless scheduling is gated"},
        {"network.tcp.nagle=true", "see split_writes"},
        {"network.host_priority=false", "while all ports are fifo"},
        {"load.stress.class=safety", "while all ports are fifo"},
        {"network.burst.loss=0.5", "without every or enter"},
        {"network.wifi.distance=5m", "unless topology is wifi"},
        {"network.wifi.access_points=2", "unless topology is wifi"},
        {"splitting.precision=0.1", "unless estimator is splitting"},
        {"estimator=splitting", "unless a function has spurious_trips"},
        {"partners.press={node: pc}", "no connection visits it"},
        {"faults.f={kind: server_stall, node: panel, every: 1s, lasts: 4ms}",
         "no client uses this node's server"},
        {"faults.f={kind: restart, node: saw, every: 1s, phase: 1h, lasts: 1s}",
         "faults.f.phase: a run ends at 60s"},
        {"nodes.saw.phase=60s", "nodes.saw.phase: a run ends at 60s"},
        {"cells.c={count: 1, nodes: {n: {}}, load: {l: {kind: read, from: n, to: next.n, rate: "
         "1Hz}}}",
         "cells.c.load.l: with a count of 1 it is left out"},
    };
    fixture_warns_on(SMALL_PLANT, cases, COUNT_OF(cases));
    assert_null(
        scenario_warning(fixture_load(SMALL_PLANT, SET("network.recovery=30ms",
                                                       "sweep.network.topology=[line, ring]")),
                         0));
}

TEST_WITH(scenario_test, a_mobile_consumer_starts_with_its_first_partner) {
    assert_null(scenario_warning(
        fixture_load(ROBOT, SET("connections.robot={consumer: [agv, agv2], stagger: 4s}")), 0));
    const plant_config *plant = &fixture_point(0)->plant;
    assert_true(plant->partner_count == 2 && plant->partners[0].node == 1 &&
                plant->partners[0].provider_id != 0);
    const connection_config *robot = &plant->connections[0];
    assert_true(robot->provider == 2 && robot->provider_id == 9 && robot->base_id.data1 == 7);
    assert_true(robot->itinerary.count == 2 && robot->itinerary.repeat_ns == 50 * SIM_S);
    const visit_config *visits = robot->itinerary.visits;
    assert_true(visits[0].partner == 1 && visits[0].reached == 1 && visits[0].at_ns == SIM_S);
    assert_true(visits[1].partner == 0 && visits[1].reached == 1 &&
                visits[1].lasts_ns == 20 * SIM_S);
    assert_int_equal(robot[1].itinerary.visits[1].at_ns, 29 * SIM_S);
    assert_int_not_equal(robot[0].consumer_id, robot[1].consumer_id);
}

TEST_WITH(scenario_test, what_a_mobile_consumer_cannot_do_is_refused) {
    static const fixture_refusal cases[] = {
        {"connections.robot.provider=m1", "has both provider and visits"},
        {"connections.robot.consumer=m1", "\"press\" is on \"m1\", as this consumer is"},
        {"connections.robot.repeat=43s", "shorter than the visits take"},
        {"connections.robot.provider_id=4", "has no provider of its own"},
        {"connections.robot.test_mode.at=4s", "has no provider of its own"},
        {"connections.robot.acknowledge_at=provider", "must be consumer"},
        {"connections.robot={consumer: [agv, agv2], stagger: 50y}", "later than 50y"},
        {"connections.robot.visits=[{partner: pres, at: 0s, lasts: 1s}]",
         "unknown partner \"pres\"; did you mean \"press\"?"},
        {"connections.robot.visits=[{partner: press, at: 0s}]", "missing key \"lasts\""},
        {"connections.robot.visits=[{partner: press, at: 0s, lasts: 2s}, {partner: press, at: 1s, "
         "lasts: 1s}]",
         "begins before the one before it has ended"},
        {"connections.b={provider: m1, consumer: m2, timeout: 1s, routed_to: robot}",
         "\"robot\" has visits"},
        {"connections.b={consumer: agv2, timeout: 1s, data: 4, visits: [{partner: press, at: 0s, "
         "lasts: 1s}]}",
         "connections.b.data: differs from that of \"robot\""},
    };
    fixture_refuses_on(ROBOT, cases, COUNT_OF(cases));
    static const fixture_refusal twins[] = {
        {"partners.press={base_id: 7, provider_id: 9}", "have the same BaseID and ProviderID"},
        {"duration=1s", "connections.robot.visits: a run ends at 1s"}};
    fixture_warns_on(ROBOT, twins, COUNT_OF(twins));
}

TEST_WITH(scenario_test, saws_and_their_script_are_read_and_checked) {
    fixture_load(SAWS, NULL);
    const plant_config *plant = &fixture_point(0)->plant;
    const saw_config *left = &saws_of(plant).saws[0];
    assert_true(saws_of(plant).saw_count == 2 && left->has_remote_stop && !left[1].has_remote_stop);
    assert_true(left->cycle_ns == 4 * SIM_MS && left->phase_ns == SIM_MS && !left->random_phase &&
                left[1].random_phase);
    assert_true(left->mode_invalid_ns == SIM_S && left->stop_discrepancy_ns == 200 * SIM_MS);
    assert_true(left->curtain_discrepancy_ns == 300 * SIM_MS &&
                left->release_delay_ns == 100 * SIM_MS);
    const saw_action *hit = saws_of(plant).script;
    assert_true(hit->saw == 1 && hit->input == SAW_STOP_B && hit->at.count == 2 &&
                hit->at.times_ns[0] == SIM_S);
    assert_true(hit->lasts_ns == 200 * SIM_MS && hit->every_ns == 10 * SIM_S);
    static const fixture_refusal cases[] = {
        {"saws.third={node: one}", "can run only one"},
        {"saws.right.remote_stop=back", "is not on this saw's node"},
        {"saws.right.node=pc", "is not on another saw's node"},
        {"connections.back.demand={every: 9s, lasts: 1s}", "cannot have a demand"},
        {"script.hit.saw=rigth", "unknown saw \"rigth\"; did you mean \"right\"?"},
        {"script.hit.lasts=null", "lasts (forever) must be shorter than every (10s)"},
    };
    fixture_refuses_on(SAWS, cases, COUNT_OF(cases));
}

int main(void) {
    return unit_run(NULL, NULL);
}
