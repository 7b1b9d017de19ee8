/* The content of a flame scene: Draves and Reckase's "fractal flame", as flam3 defines it. Its
 * coordinates are flam3's, with y down. The tone's settings are in the scene's look. */
#pragma once

#include "geometry/affine.h"
#include "kinds/flame/variations/variation.h"
#include "scene/setting.h"

enum {
    CG_FLAME_MAX_MAPS = 256,
    CG_FLAME_MAX_TERMS = 24, /* of one map */
    CG_FLAME_MAX_COLORS = 1024,
    CG_FLAME_MAX_MAP_EXTRAS = 2047, /* bytes */
    CG_FLAME_MAX_EXTRAS = 512 << 10
};

/* Beyond it, or at NaN, a walker is put back at random, and that point is not plotted. */
#define CG_FLAME_ESCAPE 1e10F

typedef enum {
    CG_TERM_PRE, /* pre_NAME: these change the point, one after another */
    CG_TERM_SUM, /* then these are added up */
    CG_TERM_POST /* post_NAME: and these change the sum */
} cg_term_stage;

/* One variation of a map. */
typedef struct {
    const cg_variation *variation;
    cg_term_stage stage;
    double weight; /* not 0 */
    double parameters[CG_MAX_PARAMETERS];
} cg_flame_term;

/* What z adds to a map's first affine part. Zeros leave z as it is. */
typedef struct {
    double x_by_z, y_by_z;
    double z_by_x, z_by_y, z_growth, z_shift; /* z' = z + z_by_x x + ... + z_growth z + z_shift */
} cg_depth_terms;

/* An "xform": an affine map, the variations, and another affine map. */
typedef struct {
    double weight;             /* relative odds */
    double color, color_speed; /* the colour index moves that share of the way to `color` */
    double opacity;
    bool is_still; /* a loop does not turn it: flam3's animate="0" */
    cg_affine affine, post;
    cg_depth_terms depth; /* only in 3D */
    int term_count;
    cg_flame_term terms[CG_FLAME_MAX_TERMS];
    double xaos[CG_FLAME_MAX_MAPS]; /* factors on the odds of each map that may come next */
    char extras[CG_FLAME_MAX_MAP_EXTRAS + 1]; /* as the flame's, in an <xform>; or "" */
} cg_flame_map;

/* Whose program to follow where they differ: in opacity, and in `lazysusan` and `pie`. */
typedef enum {
    CG_DIALECT_FLAM3,
    CG_DIALECT_FRACTORIUM
} cg_flame_dialect;

typedef struct {
    cg_flame_map *maps; /* with those that <symmetry> stands for */
    int map_count;
    bool has_final;
    cg_flame_map final; /* is applied to what is plotted, and not to the walker */
    cg_flame_dialect dialect;

    cg_color colors[CG_FLAME_MAX_COLORS]; /* the look's palette replaces them if it has stops */
    int color_count;
    bool blends_colors; /* palette_mode="linear" */

    /* The flame's own picture. The scene's world is that picture's plane: turned by `rotate` about
     * `center`, and then with y up. So the fitted view is (center.x, -center.y) and `span`. */
    int width, height;
    cg_vector center;
    double span;   /* the picture's height in the flame's units */
    double rotate; /* degrees, as in flam3 */
    /* If it is 3D, walkers have a z, the scene's space is the flame's with y up, and this is its
     * own view, with `span`. `center` and `rotate` then play no part. */
    cg_sight sight;   /* whose z is ignored */
    cg_vector3 focus; /* the middle of that view, in the scene's space */

    /* What its file held and we do not use, such as its author, to be written back: one line of XML
     * with a <flame> at the root, or NULL. It is owned, and no part of cg_flame_equal. */
    char *extras;
} cg_flame;

extern const cg_kind cg_flame_kind;

static inline cg_flame *cg_flame_of(const cg_scene *scene)
{
    return scene->content;
}

/* Gives a new scene of the flame kind flam3's defaults, in its content and its look. */
void cg_flame_set_defaults(cg_scene *scene);
/* Weight 1, colour speed 1/2, opaque, with identities, even xaos and no variation. */
cg_flame_map cg_flame_map_default(void);
/* Fails past CG_FLAME_MAX_MAPS. */
bool cg_flame_add_map(cg_flame *flame, const cg_flame_map *map, cg_error *error);

bool cg_flame_map_has_depth_terms(const cg_flame_map *map);
/* Copies its terms in the order of their turns, stage by stage. `flatten` acts on the whole sum, so
 * there it becomes the first post_ term. */
void cg_flame_map_played_terms(const cg_flame_map *map, cg_flame_term terms[CG_FLAME_MAX_TERMS]);
/* Makes a flat flame 3D, seen from above as before. */
void cg_flame_give_depth(cg_scene *scene);

/* As in cg_kind. */
extern const cg_setting cg_flame_settings[];
void cg_flame_deepen(cg_scene *copy);
void cg_flame_clear(cg_scene *scene);
/* The looks' palettes count too, since the walkers add up colours. */
bool cg_flame_equal(const cg_scene *first, const cg_scene *second);
bool cg_flame_check(const cg_scene *scene, cg_error *error);
