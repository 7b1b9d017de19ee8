/* What the command line asks for. Its texts point into argv. */
#pragma once

#include "engines/choice/engine_choice.h"
#include "formats/collection.h"
#include "geometry/affine.h"
#include "kinds/kinds.h"

enum {
    CG_DEFAULT_WIDTH = 1920,
    CG_DEFAULT_HEIGHT = 1080
};

typedef struct {
    const cg_setting *setting;
    const char *value;
} cg_scene_flag;

typedef struct {
    const char *operand;   /* SCENE or FILE; NULL if there is none */
    const char **operands; /* owned: all of them, for a command that takes several */
    int operand_count;
    cg_collection_options collection;
    cg_scene_flag *scene_flags; /* owned; in the order given */
    int scene_flag_count;

    cg_engine_options engine;
    cg_sampling sampling;
    uint64_t seed;
    uint64_t points;   /* 0 leaves it to the command */
    int width, height; /* likewise */

    double seconds;        /* of plotting; 0 for no limit */
    int supersample, bits; /* 0 for the usual */
    bool transparent;

    double dot_radius; /* in pixels; 0 without --dots */
    cg_vector start;
    bool has_start;

    double epsilon;     /* 0 leaves it to the analysis */
    int address_length; /* likewise */

    const char *to, *to_entry;   /* a morph's second scene */
    double duration, fps;        /* 0 leaves them to the command */
    int first_frame, frames_end; /* the end is one past the last; 0 for the film's */
    bool dry_run, loops;

    const char *picture_path, *hits_path, *checkpoint_path;
    int part, parts; /* from 1; 0 without --part */
    bool fullscreen, json, help, version, lists_devices;
} cg_request;
