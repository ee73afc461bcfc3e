/* Makes up the headers that a packet would have on a real wire, for a tap. */
#include "sim_core/fast/fabric.h"

/* A SYN takes up the number 0, so byte n of a stream has n + 1. */
static void describe_segment(const packet *segment, sim_tapped_frame *shown) {
    shown->protocol = SIM_PROTOCOL_TCP;
    switch (segment->kind) {
    case PACKET_SYN:
        shown->tcp.flags = SIM_TCP_SYN;
        break;
    case PACKET_SYN_ACK:
        shown->tcp.flags = SIM_TCP_SYN | SIM_TCP_ACK;
        shown->tcp.acknowledgement = 1;
        break;
    case PACKET_REFUSAL:
        shown->tcp.flags = SIM_TCP_RST | SIM_TCP_ACK;
        shown->tcp.acknowledgement = 1;
        break;
    case PACKET_RESET:
        shown->tcp.flags = SIM_TCP_RST;
        shown->tcp.sequence = (uint32_t)(segment->offset + 1);
        break;
    default:
        shown->tcp.flags = SIM_TCP_ACK;
        shown->tcp.sequence = (uint32_t)(segment->offset + 1);
        shown->tcp.acknowledgement = (uint32_t)(segment->number + 1);
    }
}

static void describe_fragment(const packet *fragment, sim_tapped_frame *shown) {
    shown->protocol = SIM_PROTOCOL_UDP;
    shown->udp.identification = (uint16_t)fragment->number;
    shown->udp.has_more_fragments = fragment->kind == PACKET_FRAGMENT;
    if (fragment->offset == 0) {
        shown->udp.datagram_bytes = fragment->datagram_bytes;
    } else {
        shown->udp.fragment_offset_bytes = (uint32_t)fragment->offset + UDP_HEADER_BYTES;
        shown->from_port = shown->to_port = 0;
    }
}

void fabric_show(const fabric *self, const packet *frame, bool is_outgoing) {
    sim_tapped_frame shown = {.is_outgoing = is_outgoing,
                              .from_host = flow_from_host(frame->flow),
                              .to_host = flow_to_host(frame->flow),
                              .traffic_class = frame->sent_class,
                              .from_port = flow_to_port(flow_reversed(frame->flow)),
                              .to_port = flow_to_port(frame->flow),
                              .payload = frame->bytes,
                              .payload_bytes = frame->size_bytes};
    if (frame->kind == PACKET_ICMP ||
        !switching_is_tapped(self->shared, is_outgoing ? shown.from_host : shown.to_host)) {
        return;
    }
    if (packet_is_tcp(frame)) {
        describe_segment(frame, &shown);
    } else {
        describe_fragment(frame, &shown);
    }
    switching_show(self->shared, &shown);
}
