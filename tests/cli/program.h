/* Runs the real program, with no display, in a temporary folder. */
#pragma once

#include "support/check.h"
#include "support/scratch_folder.h"

#include <stdbool.h>
#include <sys/types.h>

/* Valid until the next run. */
typedef struct {
    int status; /* 128 + N after signal N */
    const char *out, *err;
} outcome;

/* `arguments` is shell text, so it may quote and redirect. `before` (or "") is a shell command that
 * ends with ';', or variables for the program. */
outcome run_after(const char *before, const char *arguments);
outcome run(const char *arguments);
/* The same, and it must end with status 0. */
outcome run_ok(const char *arguments);
/* Starts the program with the given stdout and stderr. */
pid_t start_program(const char *before, const char *arguments, int out, int err);
int wait_for_program(pid_t program);

/* That status, nothing on stdout, and one line on stderr that holds `cause`. */
#define assert_refused(result, status, cause)                                                      \
    check_refused(result, status, cause, __FILE__, __LINE__)
void check_refused(outcome result, int status, const char *cause, const char *file, int line);

bool same_contents(const char *first_path, const char *second_path);

/* The text from the value of the first member `key` on. */
const char *json_value(const char *json, const char *key);
uint64_t json_count(const char *json, const char *key);
