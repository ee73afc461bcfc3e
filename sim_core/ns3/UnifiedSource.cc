/* The shim is compiled as one unit, since each file would otherwise spend seconds on ns-3's
 * headers. Under this name, clang-tidy's analyser looks into the included files too. */
// NOLINTBEGIN(bugprone-suspicious-include)
#include "engine.cc"
#include "event_loop.cc"
#include "fabric.cc"
#include "host.cc"
#include "mended_tcp.cc"
#include "mended_wifi.cc"
#include "port.cc"
#include "radio.cc"
#include "tap.cc"
#include "tcp_connection.cc"
#include "wired_port.cc"
// NOLINTEND(bugprone-suspicious-include)
