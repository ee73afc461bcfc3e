/* Fills in a capture's result: joins the streams that follow one another into connections. */
#pragma once

#include "experiments/capture/capture.h"

/* The first failure is kept, and ends the reading. */
void capture_fail(capture *result, const char *format, ...) BASE_PRINTF(2, 3);

/* Whether `later` starts after the end of `earlier`, between the same client host and server. */
bool connections_follows(const capture_connection *earlier, const capture_connection *later);

/* Takes over the figures of a stream that has ended, as a reconnect or as a new connection. */
void connections_add(capture *result, capture_connection *stream);

/* Sorts the connections and their times, once every stream has been added. */
void connections_settle(capture *result);
