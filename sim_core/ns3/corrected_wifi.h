/* Corrects what ns-3's Wi-Fi gets wrong on a bad channel. */
#pragma once

#include <ns3/wifi-net-device.h>

namespace sclsim {

/* Once, for each station and access point. */
void CorrectRadio(ns3::WifiNetDevice &radio);

/* Whether the two may exchange frames. */
bool CompleteAssociation(ns3::WifiNetDevice &station, ns3::WifiNetDevice &access_point);

/* A recipient holds frames back behind a missing one until the sender says that it has given that
 * up, which ns-3's does not always do. Real drivers stop waiting on a timer. This stands in for
 * one: it lets them go if the sender has nothing left to send at that priority. */
void ReleaseHeldFrames(ns3::WifiNetDevice &from, ns3::WifiNetDevice &to, uint8_t tid);

} // namespace sclsim
