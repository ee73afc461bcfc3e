/* GUIDs, as a SafetyBaseID is written. */
#pragma once

#include "experiments/input/reader.h"
#include "scl/identity.h"

/* From its first 16 hexadecimal digits and its last 16. */
scl_guid guid_from_halves(uint64_t first, uint64_t last);

/* Derives another GUID, which is never zero. The GUID of a number becomes that of the number plus
 * `steps`. */
scl_guid guid_counted_on(scl_guid guid, uint32_t steps);

/* Also accepts braces around it, and a 32-bit number, which stands for a GUID that starts with
 * it. */
bool guid_parse(const char *text, scl_guid *guid);

const char *guid_text(reader *in, scl_guid guid);
