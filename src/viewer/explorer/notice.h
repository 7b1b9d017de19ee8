/* Brief messages for the user. */
#pragma once

#include "base/error.h"

/* Starts as {0}. */
typedef struct {
    char text[1200];
    double expiry; /* on cg_clock_seconds */
} cg_notice;

/* Prints a line on stderr, and has the window show it for a few seconds. */
void cg_notify(cg_notice *notice, const char *format, ...) CG_PRINTF(2, 3);
/* Names the file and its folder. `remark` may be NULL. */
void cg_notify_saved(cg_notice *notice, const char *path, const char *remark);
/* The same with another verb than "saved". */
void cg_notify_written(cg_notice *notice, const char *verb, const char *path, const char *remark);
/* NULL when there is nothing to show. */
const char *cg_notice_text(const cg_notice *notice, double now);
