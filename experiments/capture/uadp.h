/* The headers of a UADP NetworkMessage (OPC 10000-14, 7.2.4), as far as they tell who wrote it. */
#pragma once

#include "experiments/capture/bytes.h"

enum { UADP_ABSENT = -1, UADP_MOST_DATA_SETS = 255, UADP_PUBLISHER_BYTES = 40 };

/* Each number may be UADP_ABSENT. */
typedef struct {
    int32_t writer_id, sequence_number;
    /* It repeats the number that the next message will have. */
    bool is_keep_alive;
} uadp_data_set;

typedef struct {
    /* Filled up with zeros, and empty if there is none. */
    char publisher[UADP_PUBLISHER_BYTES];
    /* Tells long names apart that start alike. */
    uint32_t publisher_hash;
    int32_t group_id, message_number;
    /* If the data sets have no numbers that can be read, one entry stands for the whole group. */
    size_t count;
    uadp_data_set data_sets[UADP_MOST_DATA_SETS];
} uadp_message;

/* False unless it is a well-formed message with data sets. */
bool uadp_read(byte_cursor datagram, uadp_message *message);
