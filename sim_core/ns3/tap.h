/* Reads a frame's headers for a tap. */
#pragma once

#include "sim_core/ns3/port.h"

namespace sclsim {

/* Its sender, or else its receiver, is tapped. */
void ShowFrame(const switching *shared, const Frame &frame, bool is_outgoing);

} // namespace sclsim
