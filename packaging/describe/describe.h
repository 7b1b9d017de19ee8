/* The parts of the man page and of the bash completion that come from the program's tables. */
#pragma once

#include <stdio.h>

void cg_manual_title(FILE *out);
void cg_manual_synopsis(FILE *out);
void cg_manual_commands(FILE *out);
void cg_manual_options(FILE *out);
void cg_manual_keys(FILE *out);
void cg_manual_presets(FILE *out);
void cg_manual_palettes(FILE *out);

void cg_completion_tables(FILE *out);
