#pragma once

#include "cli/commands.h"

/* Reads `words` (argv without the program's name, ending with NULL) into `request`, and returns the
 * command to run; NULL with a usage error. The caller frees request->scene_flags either way. */
const cg_command *cg_arguments_parse(char *const *words, cg_request *request, cg_error *error);
