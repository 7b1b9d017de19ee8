/* The files of one picture, which render and merge write alike. */
#pragma once

#include "cli/request.h"
#include "render/export.h"

/* Starts as zeros, but for the size. */
typedef struct {
    int width, height;
    bool transparent;
    cg_output *picture, *hits; /* each may be NULL */
    float *light;              /* for an .exr picture, which is made whole before it is written */
    cg_export_report report;
} cg_still;

/* A usage error if the request would write over `input`, which may be NULL and which `what`
 * describes. */
bool cg_still_check_spares(const cg_request *request, const char *input, const char *what,
                           cg_error *error);
/* Opens those of -o and --hits that are given. cg_still_close follows either way. */
bool cg_still_open(cg_still *still, const char *command, const cg_request *request,
                   cg_error *error);
cg_export_targets cg_still_targets(const cg_still *still);
/* Neither file appears before both are written. */
bool cg_still_commit(cg_still *still, cg_error *error);
/* The report, as members of an object. */
void cg_still_write_json(const cg_still *still, uint64_t seed, cg_json *json);
void cg_still_close(cg_still *still);
