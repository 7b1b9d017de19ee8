/* The options: those of the table in options.c, then the scene's settings that are flags. */
#pragma once

#include "cli/request.h"

/* A command takes an option if it takes one of the option's groups. */
typedef enum {
    CG_OPTIONS_OUTPUT = 1 << 0,
    CG_OPTIONS_WINDOW = 1 << 1,
    CG_OPTIONS_FILE = 1 << 2,
    CG_OPTIONS_GAME = 1 << 3,
    CG_OPTIONS_VIEW = 1 << 4,
    CG_OPTIONS_LOOK = 1 << 5,
    CG_OPTIONS_ENGINE = 1 << 6,
    CG_OPTIONS_POINTS = 1 << 7,
    CG_OPTIONS_JSON = 1 << 8,
    CG_OPTIONS_GENERAL = 1 << 9,
    CG_OPTIONS_MERGE = 1 << 10,
    CG_OPTIONS_PICTURE = 1 << 16,
    CG_OPTIONS_TARGET = 1 << 20,
    CG_OPTIONS_FILM = 1 << 21,
    CG_OPTIONS_ANALYSIS = 1 << 26,
    CG_OPTIONS_DATA = 1 << 27,
    CG_OPTIONS_CHANCE_SCENE = CG_OPTIONS_FILE | CG_OPTIONS_GAME | CG_OPTIONS_VIEW | CG_OPTIONS_LOOK,
    CG_OPTIONS_SCENE = CG_OPTIONS_CHANCE_SCENE | CG_OPTIONS_DATA,
    CG_OPTIONS_PLOTTING = CG_OPTIONS_ENGINE | CG_OPTIONS_POINTS
} cg_option_group;

typedef struct {
    const char *name;     /* after "--" */
    char letter;          /* after "-"; or 0 */
    const char *argument; /* for the help; NULL if it takes no value */
    cg_option_group group;
    const char *help;
    /* One of the two. */
    bool (*set)(cg_request *request, const char *value, cg_error *error);
    const cg_setting *setting;
} cg_option;

/* Indexed by cg_engine_kind, and ending with NULL. */
extern const char *const cg_engine_kind_names[];

/* False past the last option. */
bool cg_option_at(int index, cg_option *option);
bool cg_option_apply(const cg_option *option, const char *value, cg_request *request,
                     cg_error *error);
cg_option_group cg_setting_group(const cg_setting *setting);
