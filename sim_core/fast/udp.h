/* The UDP of all hosts, with IP's fragments and the ICMP messages that they cause. */
#pragma once

#include "sim_core/fast/fabric.h"

typedef struct {
    fabric *net;
    struct udp_host *hosts;
    struct reassembly *spare;
} udp;

void udp_init(udp *self, fabric *net, const sim_network *network);

/* As in socket.h. */
void udp_listen(udp *self, uint32_t host, uint16_t port_number, sim_datagram_callback *received,
                void *context);
void udp_send(udp *self, sim_traffic_class traffic_class, flow_id flow, const uint8_t *bytes,
              size_t size_bytes);

/* The caller keeps its hold on `fragment`. */
void udp_receive(udp *self, packet *fragment);
