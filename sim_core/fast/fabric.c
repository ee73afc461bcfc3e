#include "sim_core/fast/fabric.h"

#include "sim_core/fast/class_queues.h"

#include <math.h>

const char *fabric_refusal(const sim_network *network) {
    if (network->host_count > FAST_MAX_HOSTS) {
        return "it has more than 65536 hosts";
    }
    for (size_t i = 0; i < network->link_count; i++) {
        if (network->links[i].is_wireless) {
            return "it has Wi-Fi, which only ns-3 models";
        }
    }
    return NULL;
}

/* The time of one byte if multiplying by it gives exactly sim_wire_time_ns(), and otherwise 0. */
static int64_t whole_byte_time_ns(double rate_bps) {
    const int64_t byte_at_1_bps_ns = 8 * SIM_S;
    if (rate_bps < 1 || rate_bps > (double)byte_at_1_bps_ns || rate_bps != floor(rate_bps)) {
        return 0;
    }
    return byte_at_1_bps_ns % (int64_t)rate_bps == 0 ? byte_at_1_bps_ns / (int64_t)rate_bps : 0;
}

static void init_port(fabric *self, const sim_network *network, uint32_t number) {
    const sim_link *link = &network->links[number / 2];
    port_plan plan = port_plan_of(network, number);
    port *out = &self->ports[number];
    *out = (port){.node = port_node(network, number),
                  .leads_to_switch = plan.far_node >= network->host_count,
                  .opposite = &self->ports[number ^ 1],
                  .far_node = plan.far_node,
                  .forwarding_delay_ns = plan.far_delay_ns,
                  .byte_time_ns = whole_byte_time_ns(link->settings.rate_bps),
                  .queue_frames = plan.queue_frames,
                  .clears_priority = plan.clears_priority};
    link_impairment_init(&out->chance, self->shared, number,
                         number % 2 == 1 ? &out[-1].chance : NULL);
    out->is_simple = out->byte_time_ns != 0 && link->settings.delay.kind == SIM_CONSTANT &&
                     !link_impairment_has_bursts(&out->chance) && plan.scheduling != SIM_GATED &&
                     !plan.clears_priority;
    if (plan.scheduling != SIM_FIFO || link_impairment_goes_by_time(&out->chance)) {
        out->queues = class_queues_create(self, out, &plan);
    }
    if (!out->leads_to_switch) {
        self->last_ports[plan.far_node] = out;
    }
    port_review(out);
}

void fabric_init(fabric *self, sim *run, const sim_network *network) {
    *self = (fabric){
        .run = run, .shared = run->net, .next_order = FIRST_ENGINE_ORDER, .packets = {.run = run}};
    event_queue_init(&self->arrivals, run);
    self->ports = sim_alloc(run, 2 * network->link_count, sizeof *self->ports);
    self->last_ports = sim_alloc(run, network->host_count, sizeof(port *));
    for (uint32_t number = 0; number < 2 * network->link_count; number++) {
        init_port(self, network, number);
    }
}

void fabric_set_link(fabric *self, uint32_t link, bool carries) {
    for (uint32_t end = 0; end < 2; end++) {
        port *out = &self->ports[2 * link + end];
        out->first_live_order = carries ? self->next_order : UINT64_MAX;
        port_review(out);
    }
}

void fabric_note_tap(fabric *self, uint32_t host) {
    port *out = fabric_port_of(self, host);
    out->is_tapped = switching_is_tapped(self->shared, host);
    port_review(out);
}

int64_t fabric_backlog_ns(const fabric *self) {
    int64_t longest_ns = 0;
    for (size_t i = 0; i < 2 * self->shared->network->link_count; i++) {
        const port *out = &self->ports[i];
        int64_t backlog_ns = out->free_at_ns - self->run->now_ns;
        if (out->queued_count > 0) {
            backlog_ns = (backlog_ns > 0 ? backlog_ns : 0) + class_queues_wire_time_ns(out->queues);
        }
        longest_ns = backlog_ns > longest_ns ? backlog_ns : longest_ns;
    }
    return longest_ns;
}

void fabric_drop(fabric *self, const port *where, packet *frame, sim_drop_cause cause) {
    switching_count_drop(self->shared, (sim_drop){.cause = cause,
                                                  .traffic_class = frame->sent_class,
                                                  .from_host = flow_from_host(frame->flow),
                                                  .to_host = flow_to_host(frame->flow),
                                                  .link = (uint32_t)(where - self->ports) / 2});
    packet_release(&self->packets, frame);
}

packet *fabric_take_empty(fabric *self) {
    packet *answer = packet_take(&self->packets, 0);
    answer->addressee = NULL;
    return answer;
}
