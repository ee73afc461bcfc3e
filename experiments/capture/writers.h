/* The UADP writers of a capture. UADP has no magic number, so on other ports than 4840 a writer
 * counts only once several of its messages have followed one another. */
#pragma once

#include "experiments/capture/capture.h"

typedef struct writer_table writer_table;

writer_table *writers_create(const capture_options *options, capture *result);

void writers_add(writer_table *self, const capture_packet *datagram);

/* Completes the result's writers and frees the table. */
void writers_finish(writer_table *self);
