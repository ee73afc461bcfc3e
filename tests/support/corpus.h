/* Lets a unit test's inputs seed a fuzzer. */
#pragma once

#include <stddef.h>

/* Writes them as a file into the folder that the variable CORPUS names, if it is set. */
void corpus_keep(const void *bytes, size_t size_bytes);
