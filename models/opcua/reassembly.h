/* Cuts a TCP stream into OPC UA messages by the size in their headers. */
#pragma once

#include "models/opcua/binary.h"

/* Holds the start of a message whose end has not come. Its owner sets `bytes` and
 * `capacity_bytes`, and zeroes `size_bytes` for a new stream. */
typedef ua_writer ua_reassembly;

/* Takes bytes off `stream` up to the end of the next message. Returns that message, which holds
 * until the next call and as long as the stream's bytes, or null once the stream is used up. A size
 * that is impossible or past the capacity fails `stream`. */
ua_bytes ua_next_message(ua_reassembly *held, ua_reader *stream);
