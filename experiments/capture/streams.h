/* The TCP streams of a capture. Each is searched for OPC UA, whatever its ports. */
#pragma once

#include "experiments/capture/capture.h"

/* Past this many, the stream that has been silent longest is ended, if possible one that is closed
 * or shows no OPC UA. */
enum { STREAMS_MOST_FOLLOWED = 32768 };

typedef struct stream_table stream_table;

stream_table *streams_create(const capture_options *options, capture *result);

void streams_add(stream_table *self, const capture_packet *segment);

/* Ends all streams, completes the result's connections and frees the table. */
void streams_finish(stream_table *self);
