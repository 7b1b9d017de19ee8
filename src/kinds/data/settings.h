/* The content of a data scene, and its [data] settings. */
#pragma once

#include "kinds/affine/game.h"
#include "kinds/data/kind.h"
#include "kinds/data/slot.h"

/* A scene file's `file` for data that came from a pipe. */
#define CG_PIPED_DATA "-"

typedef struct {
    cg_game pins;
    char *file;         /* NULL only until the scene is checked */
    char *column;       /* of a table; or NULL */
    char *corners;      /* the bases in the order of the pins; or NULL */
    int kmer;           /* shows the table of words this long; 0 shows the points */
    cg_data_slot *slot; /* shared with clones */
} cg_data_game;

static inline cg_data_game *cg_data_game_of(const cg_scene *scene)
{
    return scene->content;
}

extern const cg_setting cg_data_settings[];

/* The unit square, played by a file that is not read yet. */
cg_scene *cg_scene_create_for_data(const char *path);
/* Whether the game is that square's: pins at 0,0 0,1 1,1 1,0, and jumps of half the way. */
bool cg_scene_is_data_square(const cg_scene *scene);

/* As in cg_kind. */
bool cg_data_game_is_piped(const cg_scene *scene);
void cg_data_game_deepen(cg_scene *scene);
void cg_data_game_clear(cg_scene *scene);
bool cg_data_game_equal(const cg_scene *first, const cg_scene *second);
bool cg_data_game_check(const cg_scene *scene, cg_error *error);
