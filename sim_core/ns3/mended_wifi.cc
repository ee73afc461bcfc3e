#include "mended_wifi.h"

#include <ns3/ht-frame-exchange-manager.h>
#include <ns3/mac-tx-middle.h>
#include <ns3/qos-txop.h>
#include <ns3/recipient-block-ack-agreement.h>
#include <ns3/sta-wifi-mac.h>
#include <ns3/uinteger.h>
#include <ns3/wifi-mac-queue.h>
#include <ns3/wifi-phy.h>

using namespace ns3;

namespace sclsim {
namespace {

/* Only a way to the protected members. */
struct Agreements : HtFrameExchangeManager {
    /* A recipient takes a block-ack agreement as made only once its answer is acknowledged. If that
     * ACK is lost, the originator's first aggregate crashes it. So it counts from the sending. */
    static void TakePending(HtFrameExchangeManager *manager, Ptr<const Packet>, double) {
        const auto &pending = manager->*(&Agreements::m_pendingAgreements);
        (manager->*(&Agreements::m_agreements)).insert(pending.begin(), pending.end());
    }

    static void SkipToNext(HtFrameExchangeManager &sender, HtFrameExchangeManager &recipient,
                           uint8_t tid) {
        auto &agreements = recipient.*(&Agreements::m_agreements);
        if (auto found = agreements.find({sender.GetAddress(), tid}); found != agreements.end()) {
            found->second.NotifyReceivedBar(
                (sender.*(&Agreements::m_txMiddle))
                    ->GetNextSeqNumberByTidAndAddress(tid, recipient.GetAddress()));
        }
    }
};

HtFrameExchangeManager *AggregatorOf(WifiNetDevice &radio) {
    return PeekPointer(
        DynamicCast<HtFrameExchangeManager>(radio.GetMac()->GetFrameExchangeManager()));
}

} // namespace

void MendRadio(WifiNetDevice &radio) {
    /* After too many, a station turns its radio off for good, and crashes if frames are queued. */
    radio.GetMac()->SetAttributeFailSafe("MaxMissedBeacons", UintegerValue(UINT32_MAX));
    if (HtFrameExchangeManager *manager = AggregatorOf(radio)) {
        radio.GetPhy()->TraceConnectWithoutContext(
            "PhyTxBegin", MakeBoundCallback(&Agreements::TakePending, manager));
    }
}

void ReleaseHeldFrames(WifiNetDevice &from, WifiNetDevice &to, uint8_t tid) {
    HtFrameExchangeManager *sender = AggregatorOf(from);
    const WifiContainerQueueId queue{WIFI_QOSDATA_UNICAST_QUEUE, to.GetMac()->GetAddress(), tid};
    if (sender != nullptr &&
        from.GetMac()->GetQosTxop(tid)->GetWifiMacQueue()->GetNPackets(queue) == 0) {
        Agreements::SkipToNext(*sender, *AggregatorOf(to), tid);
    }
}

/* If the ACKs of its answer are lost, the access point ignores the station, which never asks
 * again. */
bool CompleteAssociation(WifiNetDevice &station, WifiNetDevice &access_point) {
    if (!StaticCast<StaWifiMac>(station.GetMac())->IsAssociated()) {
        return false;
    }
    access_point.GetRemoteStationManager()->RecordGotAssocTxOk(station.GetMac()->GetAddress());
    return true;
}

} // namespace sclsim
