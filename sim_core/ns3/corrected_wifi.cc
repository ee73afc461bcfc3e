#include "sim_core/ns3/corrected_wifi.h"

#include <ns3/ht-frame-exchange-manager.h>
#include <ns3/mac-tx-middle.h>
#include <ns3/qos-txop.h>
#include <ns3/recipient-block-ack-agreement.h>
#include <ns3/sta-wifi-mac.h>
#include <ns3/uinteger.h>
#include <ns3/version-defines.h>
#include <ns3/wifi-mac-queue.h>
#include <ns3/wifi-phy.h>

using namespace ns3;

namespace sclsim {
namespace {

HtFrameExchangeManager *AggregatorOf(WifiNetDevice &radio) {
    return PeekPointer(
        DynamicCast<HtFrameExchangeManager>(radio.GetMac()->GetFrameExchangeManager()));
}

/* It exists only to reach the protected members. */
struct Aggregator : HtFrameExchangeManager {
    static uint16_t NextNumber(HtFrameExchangeManager &sender, Mac48Address to, uint8_t tid) {
        return (sender.*(&Aggregator::m_txMiddle))->GetNextSeqNumberByTidAndAddress(tid, to);
    }

#if NS3_VERSION_MINOR == 37
    static auto &Pending(HtFrameExchangeManager &recipient) {
        return recipient.*(&Aggregator::m_pendingAgreements);
    }

    static auto &Agreements(HtFrameExchangeManager &recipient) {
        return recipient.*(&Aggregator::m_agreements);
    }
#endif
};

#if NS3_VERSION_MINOR == 37

/* A recipient takes a block-ack agreement as made only once its answer is acknowledged. If that
 * ACK is lost, the originator's first aggregate crashes it. So it counts from the sending. */
void TakePendingAgreements(HtFrameExchangeManager *recipient, Ptr<const Packet>, double) {
    const auto &pending = Aggregator::Pending(*recipient);
    Aggregator::Agreements(*recipient).insert(pending.begin(), pending.end());
}

WifiContainerQueueId QueueFor(Mac48Address to, uint8_t tid) {
    return {WIFI_QOSDATA_UNICAST_QUEUE, to, tid};
}

void SkipTo(WifiNetDevice &recipient, Mac48Address from, uint8_t tid, uint16_t number) {
    HtFrameExchangeManager *aggregator = AggregatorOf(recipient);
    if (aggregator == nullptr) {
        return;
    }
    auto &agreements = Aggregator::Agreements(*aggregator);
    if (auto found = agreements.find({from, tid}); found != agreements.end()) {
        found->second.NotifyReceivedBar(number);
    }
}

#else

WifiContainerQueueId QueueFor(Mac48Address to, uint8_t tid) {
    return {WIFI_QOSDATA_QUEUE, WIFI_UNICAST, to, tid};
}

void SkipTo(WifiNetDevice &recipient, Mac48Address from, uint8_t tid, uint16_t number) {
    recipient.GetMac()->GetQosTxop(tid)->GetBaManager()->NotifyGotBlockAckRequest(from, tid,
                                                                                  number);
}

#endif

} // namespace

/* ns-3 3.43 needs neither correction. Keeping its stations associated would only hide their
 * outages. */
void CorrectRadio([[maybe_unused]] WifiNetDevice &radio) {
#if NS3_VERSION_MINOR == 37
    /* After too many, a station turns its radio off for good, and crashes if frames are queued. */
    radio.GetMac()->SetAttributeFailSafe("MaxMissedBeacons", UintegerValue(UINT32_MAX));
    if (HtFrameExchangeManager *aggregator = AggregatorOf(radio)) {
        radio.GetPhy()->TraceConnectWithoutContext(
            "PhyTxBegin", MakeBoundCallback(&TakePendingAgreements, aggregator));
    }
#endif
}

void ReleaseHeldFrames(WifiNetDevice &from, WifiNetDevice &to, uint8_t tid) {
    HtFrameExchangeManager *sender = AggregatorOf(from);
    Mac48Address recipient = to.GetMac()->GetAddress();
    Ptr<WifiMacQueue> queue = from.GetMac()->GetQosTxop(tid)->GetWifiMacQueue();
    if (sender != nullptr && queue->GetNPackets(QueueFor(recipient, tid)) == 0) {
        SkipTo(to, sender->GetAddress(), tid, Aggregator::NextNumber(*sender, recipient, tid));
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
