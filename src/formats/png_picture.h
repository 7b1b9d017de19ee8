/* The pixels of a small PNG. */
#pragma once

#include <stdint.h>

/* Three bytes a pixel, row 0 on top, for the caller to free. NULL if it cannot be read, or has a
 * side of more than `longest_side`. */
uint8_t *cg_png_read_picture(const char *path, int longest_side, int *width, int *height);
