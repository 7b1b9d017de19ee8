#include "formats/flame/adapt.h"

#include "base/memory.h"
#include "engines/engine.h"
#include "kinds/flame/from_affine.h"
#include "kinds/flame/terms.h"
#include "kinds/flame/walk.h"
#include "plan/system.h"
#include "scene/framing.h"
#include "tone/tone.h"

#include <string.h>

static const char flam3_variations[] =
    " arch auger bent bent2 bipolar blade blob blur boarders bubble butterfly cell conic cos cosh"
    " cosine cot coth cpow cross csc csch curl curve cylinder diamond disc disc2 edisc elliptic"
    " escher ex exp exponential eyefish fan fan2 fisheye flower flux foci gaussian_blur"
    " handkerchief heart horseshoe hyperbolic julia julian juliascope lazysusan linear log loonie"
    " mobius modulus ngon noise oscilloscope parabola pdj perspective pie polar polar2 popcorn"
    " popcorn2 power radial_blur rays rectangles rings rings2 scry sec secant2 sech separation sin"
    " sinh sinusoidal spherical spiral split splits square stripes super_shape swirl tan tangent"
    " tanh twintrian waves waves2 wedge wedge_julia wedge_sph whorl ";

static const double sparse_view = 0.02;     /* of all points */
static const double most_extra_points = 10; /* as a factor */
static const double brightest = 1e12;
static const double best_quality = 1e7;

static cg_flame_map *map_at(cg_flame *flame, int index)
{
    return index < flame->map_count ? &flame->maps[index] : &flame->final;
}

static bool is_sum_of(const cg_flame_term *term, const char *name)
{
    return term->stage == CG_TERM_SUM && strcmp(term->variation->name, name) == 0;
}

int cg_flame_term_repeats(const cg_flame_map *map, int index)
{
    int count = 0;
    for (int i = 0; i < index; i++) {
        count += map->terms[i].variation == map->terms[index].variation &&
                 map->terms[i].stage == map->terms[index].stage;
    }
    return count;
}

bool cg_flame_term_is_pre_blur(const cg_flame_term *term)
{
    return term->stage == CG_TERM_PRE && strcmp(term->variation->name, "gaussian_blur") == 0;
}

/* Files that have both `linear` and `linear3D` give two. */
static void join_linear_terms(cg_flame_map *map, cg_text *notes)
{
    cg_flame_term *first = NULL;
    int kept = 0;
    for (int i = 0; i < map->term_count; i++) {
        bool is_linear = is_sum_of(&map->terms[i], "linear");
        if (is_linear && first) {
            first->weight += map->terms[i].weight;
            cg_flame_note(notes, "a map's linear variations are joined into one");
        } else {
            map->terms[kept++] = map->terms[i];
            first = is_linear ? &map->terms[kept - 1] : first;
        }
    }
    map->term_count = kept;
}

static bool flam3_has(const cg_flame_term *term)
{
    char *word = cg_format(" %s ", term->variation->name);
    bool has = term->stage == CG_TERM_SUM && strstr(flam3_variations, word);
    free(word);
    return has || cg_flame_term_is_pre_blur(term);
}

static bool flam3_has_every_term(cg_flame *flame, cg_text *notes)
{
    cg_text lacking = {0};
    for (int i = 0; i < flame->map_count + flame->has_final; i++) {
        const cg_flame_map *map = map_at(flame, i);
        for (int k = 0; k < map->term_count; k++) {
            bool has = flam3_has(&map->terms[k]);
            char *name = cg_flame_term_name(&map->terms[k]);
            char *item = cg_format(" %s%s,", has ? "a second " : "", name);
            if ((!has || cg_flame_term_repeats(map, k) > 0) &&
                !(lacking.chars && strstr(lacking.chars, item))) {
                cg_text_append(&lacking, "%s", item);
            }
            free(item);
            free(name);
        }
    }
    if (lacking.chars) {
        cg_flame_note(notes, "flam3 will draw another picture, as it lacks%.*s",
                      (int)lacking.length - 1, lacking.chars);
    }
    free(lacking.chars);
    return lacking.length == 0;
}

/* Fractorium multiplies the offset of `lazysusan` by its weight, and flam3 does not. */
static bool move_lazysusan_offset_to_post(cg_flame_map *map)
{
    enum {
        X = 3,
        Y = 4
    }; /* its parameters */
    bool moved = false;
    for (const cg_flame_term *term = map->terms; term < map->terms + map->term_count; term++) {
        cg_vector excess = {(term->weight - 1) * term->parameters[X],
                            (1 - term->weight) * term->parameters[Y]};
        if (is_sum_of(term, "lazysusan") && (excess.x != 0 || excess.y != 0)) {
            cg_vector shift = cg_affine_apply(&map->post, excess);
            map->post.e = shift.x;
            map->post.f = shift.y;
            moved = true;
        }
    }
    return moved;
}

/* A flame on which the two programs agree stays Fractorium's. */
static void leave_fractorium(cg_flame *flame, cg_text *notes)
{
    bool differs = false;
    for (int i = 0; i < flame->map_count + flame->has_final; i++) {
        cg_flame_map *map = map_at(flame, i);
        differs |= move_lazysusan_offset_to_post(map);
        if (i < flame->map_count && map->opacity > 0 && map->opacity < 1) {
            map->opacity = exp2(log10(map->opacity)); /* flam3 plots 10^log2(opacity) */
            differs = true;
        }
    }
    if (differs) {
        flame->dialect = CG_DIALECT_FLAM3;
        cg_flame_note(notes, "opacities and lazysusan are restated for flam3, so Fractorium will "
                             "draw them differently");
    }
}

/* flam3 refuses a dead end even where no walker can reach it. */
static void open_dead_ends(cg_flame *flame, cg_text *notes)
{
    for (cg_flame_map *map = flame->maps; map < flame->maps + flame->map_count; map++) {
        double onward = 0;
        for (int next = 0; next < flame->map_count; next++) {
            onward += map->xaos[next] * flame->maps[next].weight;
        }
        for (int next = 0; onward == 0 && next < flame->map_count; next++) {
            map->xaos[next] = 1;
            cg_flame_note(notes, "a map of weight 0 that no map may follow loses its xaos");
        }
    }
}

static void adapt_maps(cg_flame *flame, cg_text *notes)
{
    for (int i = 0; i < flame->map_count + flame->has_final; i++) {
        join_linear_terms(map_at(flame, i), notes);
    }
    open_dead_ends(flame, notes);
    if (flam3_has_every_term(flame, notes) && flame->dialect == CG_DIALECT_FRACTORIUM) {
        leave_fractorium(flame, notes);
    }
}

static void adapt_colors(cg_scene *scene, cg_text *notes)
{
    cg_flame *flame = cg_flame_of(scene);
    bool is_replaced = scene->look.palette.stop_count > 1;
    if (!is_replaced && flame->color_count == CG_FLAM3_COLORS) {
        return;
    }
    if (!is_replaced) {
        cg_flame_note(notes, "its %d colours become the %d that flam3 takes", flame->color_count,
                      CG_FLAM3_COLORS);
    }
    const int step = CG_FLAME_RAMP / CG_FLAM3_COLORS;
    cg_flame_walk *walk = cg_flame_walk_create(scene);
    for (int i = 0; i < CG_FLAM3_COLORS; i++) {
        flame->colors[i] = walk->ramp[i * step + (flame->blends_colors ? 0 : step / 2)];
    }
    cg_flame_walk_release(walk);
    flame->color_count = CG_FLAM3_COLORS;
    scene->look.background = cg_look_background(&scene->look);
    scene->look.has_background |= is_replaced;
    scene->look.palette = (cg_palette){0};
}

/* Closer in than a flame's own camera our exposure adapts, and flam3's does not. So the brightness
 * becomes that which gives a typical pixel the same tone. flam3 also plots the plain game, so the
 * quality makes up for some of the points that miss the view. */
static bool adapt_to_zoom(cg_scene *scene, cg_text *notes, cg_error *error)
{
    const cg_flame *flame = cg_flame_of(scene);
    cg_system *system = cg_system_create(scene, error);
    if (!system) {
        return false;
    }
    cg_plan_request request = {.view = cg_system_view(system, scene, 1),
                               .width = flame->width,
                               .height = flame->height,
                               .sampling = CG_SAMPLING_VIEW,
                               .seed = CG_DEFAULT_SEED};
    cg_planner *planner = cg_planner_create(system);
    cg_plan *plan = cg_planner_plan(planner, &request, NULL);
    double span = cg_real_to_double(&request.view.span);
    if (plan->sample_count > 0 && span < flame->span) {
        cg_metering range = cg_meter_samples(plan);
        double typical = cg_mix(range.log2_low, range.log2_high, 0.6);
        double ours = log1p(exp2(typical - cg_meter(plan).log2_low));
        double flam3 = log1p(exp2(typical + plan->log2_mass - 2 * log2(span / flame->height)));
        scene->look.flame.brightness *= flam3 > 0 ? ours / flam3 : 1;
    }
    double share = exp2(plan->log2_mass) * plan->sample_count / fmax(plan->sample_total, 1);
    double gain = fmin(1 / share, scene->has_span ? pow(flame->span / span, 2) : INFINITY);
    double *quality = &scene->look.flame.quality;
    *quality = fmin(*quality * floor(fmin(gain, most_extra_points)), best_quality);
    if (share < sparse_view) {
        cg_flame_note(notes,
                      "only %.2g%% of flam3's points will land in this view, which may need a "
                      "higher quality",
                      100 * share);
    }
    cg_plan_destroy(plan);
    cg_planner_destroy(planner);
    cg_system_destroy(system);
    return true;
}

/* The world is the flame's plane turned about its centre, so a move in it is turned back. */
static void make_view_the_camera(cg_scene *scene)
{
    cg_flame *flame = cg_flame_of(scene);
    if (scene->has_center) {
        double x = cg_real_to_double(&scene->view.x) - flame->center.x;
        double y = -cg_real_to_double(&scene->view.y) - flame->center.y;
        double angle = flame->rotate * M_PI / 180;
        flame->center.x += x * cos(angle) + y * sin(angle);
        flame->center.y += y * cos(angle) - x * sin(angle);
    }
    if (scene->has_span) {
        flame->span = cg_real_to_double(&scene->view.span);
    }
    flame->rotate += cg_scene_rotation(scene);
    cg_scene_forget_view(scene);
}

static bool make_view_the_tilt(cg_scene *scene, cg_flame_tilt *tilt, cg_text *notes,
                               cg_error *error)
{
    cg_system *system = cg_system_create(scene, error);
    if (!system) {
        return false;
    }
    cg_view view = cg_system_view(system, scene, 1);
    cg_system_destroy(system);
    cg_flame_note(notes, "flam3 will draw it flat, as it has no 3D camera");
    if (scene->look.flame.is_solid || scene->look.flame.depth_cue != 0) {
        cg_flame_note(notes, "a .flame file holds no solid look and no depth cue");
    }
    return cg_flame_tilt_for_view(tilt, scene, &view, error);
}

static void adapt_tone(cg_look *look, cg_text *notes)
{
    cg_flame_tone *tone = &look->flame;
    tone->brightness = fmin(tone->brightness * exp2(look->exposure), brightest);
    look->exposure = 0;
    if (tone->estimator_radius > 0 && tone->estimator_minimum > tone->estimator_radius) {
        tone->estimator_minimum = tone->estimator_radius;
        cg_flame_note(notes, "estimator_minimum is lowered to the radius, as flam3 demands");
    }
}

cg_scene *cg_flame_adapt(const cg_scene *scene, int width, int height, cg_flame_tilt *tilt,
                         cg_text *notes, cg_error *error)
{
    char *losses = NULL;
    cg_scene *made = width > 0 ? cg_flame_from_affine_at(scene, width, height, &losses, error)
                               : cg_flame_from_affine(scene, &losses, error);
    if (!made) {
        return NULL;
    }
    if (losses) {
        cg_flame_note(notes, "%s", losses);
    }
    free(losses);
    cg_flame *flame = cg_flame_of(made);
    if (width > 0) {
        flame->width = width;
        flame->height = height;
    }
    /* A game's view is the flame's camera by now, and may be as deep. */
    bool may_be_deep =
        scene->has_span && (!made->has_span || cg_real_to_double(&made->view.span) < flame->span);
    bool ok = !may_be_deep || adapt_to_zoom(made, notes, error);
    if (flame->sight.is_3d) {
        ok = ok && make_view_the_tilt(made, tilt, notes, error);
    } else {
        make_view_the_camera(made);
    }
    adapt_tone(&made->look, notes);
    adapt_colors(made, notes);
    adapt_maps(flame, notes);
    if (!ok || !cg_flame_check(made, error)) {
        cg_scene_destroy(made);
        return NULL;
    }
    return made;
}
