/* Runs gnuplot from the PATH: without a shell, without the user's init file, and without telling
 * it any file's name. */
#pragma once

#include "plots/canvas/figure.h"
#include "plots/canvas/files.h"

typedef enum { IMAGE_PNG, IMAGE_SVG, IMAGE_PDF, IMAGE_FORMATS } plots_image_format;

/* IMAGE_FORMATS files for each picture, named after it and in the order of the formats; or NULL.
 * None is written. */
const plots_file *plots_gnuplot_render(base_arena *arena, const plots_picture *pictures,
                                       size_t count, base_error *error);

/* All are drawn before any is written, so a failing gnuplot leaves the old files as a set. */
bool plots_gnuplot_write(base_arena *arena, const plots_picture *pictures, size_t count,
                         const char *folder, base_error *error);
