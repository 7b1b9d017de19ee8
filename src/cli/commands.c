#include "cli/commands.h"

#include <string.h>

const cg_command *const cg_commands[] = {
    &cg_window_command,  &cg_render_command,
    &cg_merge_command,   &cg_animate_command,
    &cg_list_command,    &cg_info_command,
    &cg_analyze_command, &cg_validate_command,
    &cg_bench_command,   NULL,
};

const cg_command *cg_command_find(const char *name)
{
    for (const cg_command *const *at = cg_commands; *at; at++) {
        if ((*at)->name && strcmp((*at)->name, name) == 0) {
            return *at;
        }
    }
    return NULL;
}

bool cg_command_takes(const cg_command *command, const cg_option *option)
{
    return (option->group & (command->groups | CG_OPTIONS_GENERAL)) != 0;
}
