/* Reads a frame's headers for a tap. */
#ifndef SIM_CORE_NS3_TAP_H
#define SIM_CORE_NS3_TAP_H

#include "sim_core/ns3/port.h"

namespace sclsim {

/* Its sender, or else its receiver, is tapped. */
void ShowFrame(const switching *shared, const Frame &frame, bool is_outgoing);

} // namespace sclsim

#endif
