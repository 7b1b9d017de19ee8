#pragma once

/* Seconds on a clock that never steps back. */
double cg_clock_seconds(void);
