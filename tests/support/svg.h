/* Reads SVG files as a viewer does, with an XML parser. */
#pragma once

#include <stdbool.h>

/* Both print what the parser objects to. */
bool svg_is_well_formed(const char *path);

/* Whether one of the picture's texts is exactly `text`. */
bool svg_shows(const char *path, const char *text);
