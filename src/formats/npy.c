#include "formats/npy.h"

#include <string.h>

enum {
    PREAMBLE_SIZE = 10, /* magic, version 1.0, and the size of the rest of the header */
    HEADER_SIZE = 128,  /* a multiple of 64, as the format asks */
    BATCH = 4096
};

bool cg_npy_begin(cg_output *output, int width, int height, cg_error *error)
{
    char header[HEADER_SIZE] = "\x93NUMPY\x01";
    header[PREAMBLE_SIZE - 2] = HEADER_SIZE - PREAMBLE_SIZE;
    char order = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>';
    int end = PREAMBLE_SIZE;
    end += snprintf(header + end, sizeof header - PREAMBLE_SIZE,
                    "{'descr': '%cf8', 'fortran_order': False, 'shape': (%d, %d), }", order, height,
                    width);
    memset(header + end, ' ', (size_t)(HEADER_SIZE - end));
    header[HEADER_SIZE - 1] = '\n';
    return cg_output_write(output, header, sizeof header, error);
}

bool cg_npy_add(cg_output *output, const uint64_t *counts, size_t total, cg_error *error)
{
    bool written = true;
    for (size_t start = 0; written && start < total; start += BATCH) {
        double values[BATCH];
        size_t count = total - start < BATCH ? total - start : BATCH;
        for (size_t i = 0; i < count; i++) {
            values[i] = (double)counts[start + i];
        }
        written = cg_output_write(output, values, count * sizeof values[0], error);
    }
    return written;
}

bool cg_npy_write(cg_output *output, const uint64_t *counts, int width, int height, cg_error *error)
{
    return cg_npy_begin(output, width, height, error) &&
           cg_npy_add(output, counts, (size_t)width * (size_t)height, error);
}
