#pragma once

#include "formats/output.h"

#include <stdint.h>

/* Writes 8-bit sRGB, three bytes a pixel, row 0 on top. The caller commits. */
bool cg_png_write(cg_output *output, const uint8_t *rgb, int width, int height, cg_error *error);
