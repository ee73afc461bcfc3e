/* Runs gnuplot from the PATH: without a shell, without the user's init file, and without telling
 * it any file's name. */
#ifndef PLOTS_GNUPLOT_H
#define PLOTS_GNUPLOT_H

#include "figure.h"
#include "files.h"

typedef enum { IMAGE_PNG, IMAGE_SVG, IMAGE_PDF, IMAGE_FORMATS } plots_image_format;

/* Such as "png". */
const char *plots_image_extension(plots_image_format format);

bool plots_gnuplot_render(plots_pool *pool, const plots_picture *picture, plots_image_format format,
                          plots_bytes *image, results_error *error);

#endif
