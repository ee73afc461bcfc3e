/* From a scenario file to typed values. Loading checks every point of the sweep, so that bad
 * input is found before anything is written. docs/scenario.md is the reference for users. */
#pragma once

#include "experiments/scenario/point/point.h"

/* A file with its `extends` and overrides applied: all the points of one sweep. */
typedef struct scenario scenario;

/* `overrides` are the PATH=VALUE arguments of --set, applied in order. NULL on bad input, and the
 * error is then "FILE:LINE:COLUMN: PATH: cause". */
scenario *scenario_load(const char *path, const char *const *overrides, size_t override_count,
                        base_error *error);

/* The same for a scenario that is in memory, such as the scenario_resolved_yaml() that a database
 * holds. `source` stands for the file's path in messages. `text` is copied, and cannot extend a
 * file. An override takes its key out of the sweep, so it may renumber the points. */
scenario *scenario_load_text(const char *text, const char *source, const char *const *overrides,
                             size_t override_count, base_error *error);

/* A scenario without a sweep that is the point `index` of `self`, with `overrides` on top. Its
 * runs draw the same random numbers, and what follows a key, as `call_timeout` follows `timeout`,
 * follows the override. It borrows nothing. NULL on a bad override. */
scenario *scenario_load_point(const scenario *self, uint32_t index, const char *const *overrides,
                              size_t override_count, base_error *error);

/* Takes NULL too. */
void scenario_free(scenario *self);

/* False if it asks for an engine that this build lacks. Loading does not ask that, since results
 * that another build made must still open. */
bool scenario_can_run(const scenario *self, base_error *error);

/* The strings of these hold until scenario_free(). The name is safe as a folder's name. */
const char *scenario_name(const scenario *self);
const char *scenario_description(const scenario *self);
double scenario_confidence(const scenario *self);
uint32_t scenario_point_count(const scenario *self);
uint64_t scenario_run_count(const scenario *self);

/* One file that needs no other and gives the same runs, with every default written out. */
const char *scenario_resolved_yaml(const scenario *self);

/* Settings that are valid but probably not meant, worded like errors. NULL past the last. */
const char *scenario_warning(const scenario *self, size_t index);

/* The last swept key changes fastest. Never NULL. */
scenario_point *scenario_point_create(const scenario *self, uint32_t index);
void scenario_point_free(scenario_point *point);
