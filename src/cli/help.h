#pragma once

#include "cli/commands.h"

/* Prints a command's help. The window's is that of the whole program. */
void cg_help_print(const cg_command *command);
