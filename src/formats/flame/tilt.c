#include "formats/flame/tilt.h"

#include "base/memory.h"
#include "kinds/flame/terms.h"

#include <float.h>
#include <string.h>
#include <strings.h>

static const double least_convergence = 1e-9; /* less is lost in a float */

static const double most_depth_of_field = 1000; /* that a scene file takes */
static const double radians_a_degree = M_PI / 180;

/* Variations that give a point in the plane a z. */
static const char *const lifting[] = {"bubble", "cylinder",   "hemisphere",
                                      "zblur",  "ztranslate", "zcone"};
/* In older files, a map with none of these, nor a variation of 3D, has no z. */
static const char *const keeping_z[] = {"linear3D", "bubble",  "cylinder", "hemisphere",
                                        "bwraps",   "bwraps2", "crop",     "falloff2"};
static const char *const lacking[] = {"falloff2_mul_z", "waves2_scalez"};

bool cg_flame_tilt_read(cg_flame_tilt *tilt, const char *const *attributes, cg_error *error)
{
    const struct {
        const char *name;
        double *number;
    } settings[] = {{"cam_pitch", &tilt->pitch},       {"cam_yaw", &tilt->yaw},
                    {"cam_persp", &tilt->perspective}, {"cam_perspective", &tilt->perspective},
                    {"cam_zpos", &tilt->height},       {"cam_dof", &tilt->depth_of_field}};
    for (size_t i = 0; i < CG_COUNT(settings); i++) {
        const char *value = cg_attribute_find(attributes, settings[i].name);
        if (value && !cg_flame_numbers(settings[i].number, 1, 1, value, error)) {
            return cg_fail_within(error, "%s", settings[i].name);
        }
    }
    const char *new_linear = cg_attribute_find(attributes, "new_linear");
    tilt->passes_z = new_linear && !cg_attribute_is(new_linear, "0");
    return true;
}

/* The first of `names` that the map has in any stage, with a value other than 0; or NULL. */
static const char *find_used(const char *const *attributes, const char *const *names, size_t count)
{
    for (const char *const *at = attributes; *at; at += 2) {
        for (size_t i = 0; i < count; i++) {
            if (strcasecmp(cg_flame_name_without_stage(at[0]), names[i]) == 0 &&
                !cg_attribute_is(at[1], "0")) {
                return names[i];
            }
        }
    }
    return NULL;
}

void cg_flame_tilt_survey(cg_flame_tilt *tilt, int index, const char *const *attributes)
{
    tilt->keeps_z[index] = find_used(attributes, keeping_z, CG_COUNT(keeping_z)) != NULL;
    if (!tilt->lacking) {
        tilt->lacking = find_used(attributes, lacking, CG_COUNT(lacking));
    }
}

static cg_flame_map *map_at(cg_flame *flame, int index)
{
    return index < flame->map_count ? &flame->maps[index] : &flame->final;
}

static bool lifts(const cg_variation *variation)
{
    return cg_is_among(variation->name, lifting, CG_COUNT(lifting));
}

static bool is_inversion(const cg_variation *variation)
{
    return strcmp(variation->name, "spherical3d") == 0;
}

static bool has_no_flat_form(const cg_variation *variation)
{
    return cg_variation_is_spatial(variation) && !cg_flame_moves_only_z(variation->name) &&
           !is_inversion(variation);
}

static bool map_has(const cg_flame_map *map, bool (*test)(const cg_variation *))
{
    bool has = false;
    for (int i = 0; i < map->term_count; i++) {
        has |= test(map->terms[i].variation);
    }
    return has;
}

static bool flame_has(cg_flame *flame, bool (*test)(const cg_variation *))
{
    bool has = false;
    for (int i = 0; i < flame->map_count + flame->has_final; i++) {
        has |= map_has(map_at(flame, i), test);
    }
    return has;
}

static void make_flat(cg_flame_map *map)
{
    int kept = 0;
    for (int i = 0; i < map->term_count; i++) {
        cg_flame_term term = map->terms[i];
        term.variation =
            is_inversion(term.variation) ? cg_variation_find("spherical") : term.variation;
        map->terms[kept] = term;
        kept += !cg_flame_moves_only_z(term.variation->name);
    }
    map->term_count = kept;
}

static void flatten_old_maps(const cg_flame_tilt *tilt, cg_flame *flame)
{
    for (int i = 0; i < flame->map_count + flame->has_final; i++) {
        cg_flame_map *map = map_at(flame, i);
        if (!tilt->keeps_z[i < flame->map_count ? i : CG_FLAME_MAX_MAPS] &&
            !map_has(map, cg_variation_is_spatial) && map->term_count < CG_FLAME_MAX_TERMS) {
            map->terms[map->term_count++] =
                (cg_flame_term){cg_variation_find("flatten"), CG_TERM_SUM, .weight = 1};
        }
    }
}

/* The camera looks at (0, 0, height), and `center` then picks a place of its picture. */
static void make_3d(const cg_flame_tilt *tilt, cg_scene *scene)
{
    cg_flame *flame = cg_flame_of(scene);
    cg_flame_give_depth(scene);
    cg_sight *sight = &flame->sight;
    cg_axes axes = cg_axes_of(sight);
    cg_vector3 center = cg_axes_from_space(&axes, flame->focus);
    sight->yaw = cg_to_digits(tilt->yaw / radians_a_degree, DBL_DIG);
    sight->pitch = cg_to_digits(tilt->pitch / radians_a_degree, DBL_DIG);
    sight->perspective = tilt->perspective * flame->span;
    sight->shift_x = center.x / flame->span;
    sight->shift_y = center.y / flame->span;
    axes = cg_axes_of(sight);
    flame->focus = cg_axes_to_space(&axes, center);
    flame->focus.z += tilt->height;
    scene->look.flame.depth_of_field = fmin(fabs(tilt->depth_of_field), most_depth_of_field);
    if (!tilt->passes_z && flame->dialect != CG_DIALECT_FRACTORIUM) {
        flatten_old_maps(tilt, flame);
    }
}

/* The camera turns the plane by the yaw, to (u, v). The pitch and its own height then put that
 * point at (u, v cos + height sin), at a depth of v sin - height cos, and it divides by
 * 1 - perspective * depth. That is `turn`, then q = (u, v) / (1 - convergence * v), then `place`.
 */
typedef struct {
    cg_affine turn, place;
    double convergence;
} projection;

static projection projection_of(const cg_flame_tilt *tilt)
{
    double sine = sin(tilt->pitch);
    double cosine = cos(tilt->pitch);
    double divisor = 1 + tilt->perspective * tilt->height * cosine; /* at the origin */
    double convergence = tilt->perspective * sine / divisor;
    double shift = tilt->height * sine / divisor; /* is divided too: by 1 / (1 + convergence q.y) */
    return (projection){
        {.a = cos(tilt->yaw), .b = sin(tilt->yaw), .c = -sin(tilt->yaw), .d = cos(tilt->yaw)},
        {.a = 1 / divisor, .d = cosine / divisor + shift * convergence, .f = shift},
        convergence};
}

static cg_flame_map final_map_of(cg_flame_term term)
{
    cg_flame_map map = cg_flame_map_default();
    map.color_speed = 0;
    map.terms[map.term_count++] = term;
    return map;
}

/* At an angle of 1/2, `perspective` is (x, y s) / (1 - y s / dist), where s is the root of 1/2. */
static cg_flame_map converging_map(const projection *camera)
{
    cg_flame_map map = final_map_of((cg_flame_term){
        cg_variation_find("perspective"), CG_TERM_SUM, 1, {0.5, sqrt(0.5) / camera->convergence}});
    map.affine = camera->turn;
    map.post = cg_affine_compose(&camera->place, &(cg_affine){.a = 1, .d = sqrt(2)});
    return map;
}

static cg_flame_map idle_map(void)
{
    return final_map_of((cg_flame_term){cg_variation_find("linear"), CG_TERM_SUM, .weight = 1});
}

static bool converges(const projection *camera)
{
    return fabs(camera->convergence) > least_convergence;
}

static void project(const projection *camera, cg_flame *flame)
{
    if (!flame->has_final) {
        flame->has_final = true;
        flame->final = converges(camera) ? converging_map(camera) : idle_map();
    }
    if (!converges(camera)) {
        cg_affine whole = cg_affine_compose(&camera->place, &camera->turn);
        flame->final.post = cg_affine_compose(&whole, &flame->final.post);
    }
}

static bool projects(const cg_flame_tilt *tilt)
{
    return tilt->pitch != 0 || tilt->yaw != 0 || tilt->perspective != 0;
}

static bool needs_3d(const cg_flame_tilt *tilt, const projection *camera, cg_flame *flame)
{
    bool has_depth = flame_has(flame, lifts) || tilt->lacking;
    bool blurs = tilt->depth_of_field != 0 && (has_depth || tilt->pitch != 0 || tilt->height != 0);
    bool final_is_taken = flame->has_final && (converges(camera) || flame->final.opacity < 1);
    return blurs || flame_has(flame, has_no_flat_form) ||
           (has_depth && flame_has(flame, is_inversion)) ||
           (projects(tilt) && (has_depth || final_is_taken));
}

bool cg_flame_tilt_apply(const cg_flame_tilt *tilt, cg_scene *scene, cg_text *notes,
                         cg_error *error)
{
    cg_flame *flame = cg_flame_of(scene);
    projection camera = projection_of(tilt);
    if (needs_3d(tilt, &camera, flame)) {
        if (tilt->lacking) {
            cg_flame_note(notes, "%s is ignored", tilt->lacking);
        }
        make_3d(tilt, scene);
        return true;
    }
    if (tilt->depth_of_field != 0) {
        cg_flame_note(notes, "cam_dof is ignored, as the whole flame is in focus");
    }
    if (!isfinite(camera.place.a)) {
        return cg_fail(error,
                       "cam_zpos and the perspective put the 3D camera at the flame's origin");
    }
    for (int i = 0; i < flame->map_count + flame->has_final; i++) {
        make_flat(map_at(flame, i));
    }
    if (projects(tilt)) {
        project(&camera, flame);
    }
    return true;
}

static bool has_depth_terms(cg_flame *flame)
{
    bool has = false;
    for (int i = 0; i < flame->map_count + flame->has_final; i++) {
        has |= cg_flame_map_has_depth_terms(map_at(flame, i));
    }
    return has;
}

/* By (x, y) of the scene's space, whose y is up. */
static bool move_flame(cg_flame *flame, double x, double y, cg_error *error)
{
    if (hypot(x, y) <=
        least_convergence *
            (flame->span + hypot(hypot(flame->focus.x, flame->focus.y), flame->focus.z))) {
        return true;
    }
    if (!flame->has_final) {
        flame->has_final = true;
        flame->final = idle_map();
    }
    flame->final.post.e += x;
    flame->final.post.f -= y;
    return flame->final.opacity == 1 ||
           cg_fail(error, "a .flame file cannot hold this view of a flame whose final xform is "
                          "translucent; save it as .chaosgame");
}

bool cg_flame_tilt_for_view(cg_flame_tilt *tilt, cg_scene *scene, const cg_view *view,
                            cg_error *error)
{
    cg_flame *flame = cg_flame_of(scene);
    const cg_sight *sight = &view->sight;
    if (!sight->is_z_up || has_depth_terms(flame)) {
        return cg_fail(error, "a .flame file cannot hold affine maps of space, or a camera with y "
                              "up; save it as .chaosgame");
    }
    flame->span = cg_real_to_double(&view->span);
    flame->rotate = sight->roll;
    cg_axes axes = cg_axes_of(sight);
    cg_vector3 middle = {cg_real_to_double(&view->x), cg_real_to_double(&view->y), sight->z};
    cg_vector3 center = {sight->shift_x * flame->span, sight->shift_y * flame->span, 0};
    cg_vector3 aim =
        cg_axes_to_space(&axes, (cg_vector3){middle.x - center.x, middle.y - center.y, middle.z});
    *tilt = (cg_flame_tilt){sight->pitch * radians_a_degree, sight->yaw * radians_a_degree,
                            sight->perspective / flame->span, aim.z,
                            .depth_of_field = scene->look.flame.depth_of_field};
    if (tilt->perspective == 0 && tilt->depth_of_field == 0) { /* then depth does not show */
        center = (cg_vector3){middle.x - aim.z * axes.right.z, middle.y - aim.z * axes.up.z, 0};
        aim.x = aim.y = 0;
    }
    cg_axes roll = cg_axes_of(&(cg_sight){.roll = sight->roll});
    center = cg_axes_to_space(&roll, center);
    flame->center = (cg_vector){center.x, 0 - center.y};
    return move_flame(flame, -aim.x, -aim.y, error);
}
