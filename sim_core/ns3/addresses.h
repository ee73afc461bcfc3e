/* Host i has the IPv4 address 10.0.0.1 + i, and a MAC address of 02:00 followed by that one.
 * Routers forward by host as switches do, so subnets show only in what a tap reports. */
#pragma once

#include <ns3/ipv4-address.h>
#include <ns3/mac48-address.h>

namespace sclsim {

constexpr uint32_t SUBNET_ADDRESS = 0x0A000000;
constexpr uint32_t SUBNET_MASK = 0xFF000000;
/* All but the subnet's own address and its broadcast. */
constexpr uint32_t MAX_HOST_COUNT = ~SUBNET_MASK - 1;

inline ns3::Ipv4Address HostAddress(uint32_t host) {
    return ns3::Ipv4Address(SUBNET_ADDRESS + 1 + host);
}

inline uint32_t HostAt(ns3::Ipv4Address address) {
    return address.Get() - SUBNET_ADDRESS - 1;
}

inline ns3::Mac48Address MacAddress(ns3::Ipv4Address address) {
    uint8_t bytes[6] = {0x02, 0x00};
    address.Serialize(&bytes[2]);
    ns3::Mac48Address mac;
    mac.CopyFrom(bytes);
    return mac;
}

} // namespace sclsim
