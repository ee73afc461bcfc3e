/* sim_ns3_engine: the C entry points. */
#include "sim_core/ns3/addresses.h"
#include "sim_core/ns3/event_loop.h"
#include "sim_core/ns3/fabric.h"

#include <ns3/node-list.h>
#include <ns3/simulator.h>
#include <ns3/version-defines.h>

using namespace ns3;
using namespace sclsim;

namespace {

struct Engine {
    Ptr<EventLoop> loop;
    Fabric fabric;
};

Engine &EngineOf(void *state) {
    return *static_cast<Engine *>(state);
}

void *CreateEngine(sim *run, const sim_network *network) {
    /* Every run has a node, so ns-3's global list of them shows whether one is under way. */
    if (network->host_count == 0 || network->host_count > MAX_HOST_COUNT ||
        NodeList::GetNNodes() > 0) {
        return nullptr;
    }
    /* Asking for the list has started ns-3's default simulator, which must go. */
    Simulator::Destroy();
    Ptr<EventLoop> loop = CreateObject<EventLoop>(run);
    Simulator::SetImplementation(loop);
    return new Engine{loop, Fabric(run, *network)};
}

void DestroyEngine(void *state) {
    Simulator::Destroy();
    delete &EngineOf(state);
}

void RunUntil(void *state, int64_t end_ns) {
    EngineOf(state).loop->RunUntil(end_ns);
}

void Listen(void *state, uint32_t host, uint16_t port, sim_accept_callback *accept, void *context) {
    EngineOf(state).fabric.GetHost(host).Listen(port, {accept, context});
}

void Connect(void *state, sim_socket *socket, uint32_t from_host, uint32_t to_host, uint16_t port) {
    EngineOf(state).fabric.GetHost(from_host).Connect(socket, to_host, port);
}

bool Send(void *, sim_socket *socket, const uint8_t *bytes, size_t size_bytes) {
    return TcpConnection::Of(socket).Write(bytes, size_bytes);
}

void Close(void *, sim_socket *socket) {
    TcpConnection::Of(socket).Abort();
}

void ListenForDatagrams(void *state, uint32_t host, uint16_t port, sim_datagram_callback *received,
                        void *context) {
    EngineOf(state).fabric.GetHost(host).ListenForDatagrams(port, received, context);
}

void SendDatagram(void *state, sim_traffic_class traffic_class, uint32_t from_host,
                  uint32_t to_host, uint16_t port, const uint8_t *bytes, size_t size_bytes) {
    EngineOf(state).fabric.GetHost(from_host).SendDatagram(traffic_class, to_host, port, bytes,
                                                           size_bytes);
}

void SetLink(void *state, uint32_t link, bool carries) {
    EngineOf(state).fabric.SetLink(link, carries);
}

void DropConnections(void *state, uint32_t host) {
    EngineOf(state).fabric.GetHost(host).DropConnections();
}

} // namespace

const sim_engine sim_ns3_engine = {CreateEngine,
                                   DestroyEngine,
                                   RunUntil,
                                   Listen,
                                   Connect,
                                   Send,
                                   Close,
                                   ListenForDatagrams,
                                   SendDatagram,
                                   SetLink,
                                   DropConnections,
                                   nullptr,
                                   nullptr,
                                   nullptr,
                                   false};

#define TEXT(token) #token
#define TEXT_OF(macro) TEXT(macro)

const char *sim_ns3_version(void) {
    return TEXT_OF(NS3_VERSION_MAJOR) "." TEXT_OF(NS3_VERSION_MINOR);
}
