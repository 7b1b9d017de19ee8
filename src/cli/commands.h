/* The commands: each is a file in commands/ and a row of the table in commands.c. */
#pragma once

#include "cli/options.h"

typedef struct {
    const char *name;     /* NULL for the window, which runs when no command is named */
    const char *synopsis; /* what follows the name */
    const char *summary;
    const char *details;  /* a paragraph for its own help */
    const char *examples; /* lines; the general help shows the first two */
    unsigned groups;      /* each cg_option_group that it takes */
    bool takes_many;      /* operands */
    /* Results go to stdout, which the caller checks for errors. */
    bool (*run)(const cg_request *request, cg_error *error);
} cg_command;

extern const cg_command cg_window_command, cg_render_command, cg_merge_command, cg_animate_command,
    cg_list_command, cg_info_command, cg_analyze_command, cg_validate_command, cg_bench_command;

extern const cg_command *const cg_commands[]; /* ends with NULL */

const cg_command *cg_command_find(const char *name); /* NULL if there is none */
bool cg_command_takes(const cg_command *command, const cg_option *option);
