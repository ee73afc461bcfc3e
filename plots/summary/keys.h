/* Scenario keys and their values in the reader's words. */
#pragma once

#include "plots/summary/summary.h"

typedef enum { KEY_LOAD, KEY_TIMEOUT, KEY_OTHER, KEY_SUBJECT } plots_key_role;

plots_key_role plots_key_role_of(const char *path);

/* "Clients of load stress" for load.stress.clients. */
const char *plots_key_title(base_arena *arena, const char *path);

/* A heading for each swept key that is short but tells them apart, such as "clients" or
 * "video.rate". */
const char *plots_key_heading(const plots_point *point, size_t key);

/* A multiple of a stored unit. `name` may be empty. */
typedef struct {
    const char *name;
    double size;
} plots_unit;

/* The unit that suits values of up to `largest`, which is in `stored_unit`. */
plots_unit plots_unit_for(const char *stored_unit, double largest);
