/* The shim is compiled as one unit, since each file would otherwise spend seconds on ns-3's
 * headers. Under this name, clang-tidy's analyser looks into the included files too. */
// NOLINTBEGIN(bugprone-suspicious-include)
#include "sim_core/ns3/corrected_tcp.cc"
#include "sim_core/ns3/corrected_wifi.cc"
#include "sim_core/ns3/engine.cc"
#include "sim_core/ns3/event_loop.cc"
#include "sim_core/ns3/fabric.cc"
#include "sim_core/ns3/host.cc"
#include "sim_core/ns3/port.cc"
#include "sim_core/ns3/radio.cc"
#include "sim_core/ns3/tap.cc"
#include "sim_core/ns3/tcp_connection.cc"
#include "sim_core/ns3/wired_port.cc"
// NOLINTEND(bugprone-suspicious-include)
