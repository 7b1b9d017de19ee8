/* Files that the build compiles into the program (cg_embed in cmake/Parts.cmake). */
#pragma once

#include <stddef.h>

typedef struct {
    const char *name; /* NULL ends an array */
    const char *text; /* followed by a NUL */
    size_t size;
} cg_embedded_file;
