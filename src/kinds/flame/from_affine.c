#include "kinds/flame/from_affine.h"

#include "base/memory.h"
#include "engines/engine.h"
#include "kinds/affine/kind.h"
#include "kinds/affine/system.h"
#include "kinds/flame/attributes.h"
#include "tone/curve.h"
#include "tone/ramp.h"

enum {
    USUAL_WIDTH = 1920,
    USUAL_HEIGHT = 1080,
    COLORS = 256,
    QUALITY = 100,
    FITTED_DENSITIES = 8
};

/* Of the size of the attractor and its distance from the origin: the least view of a flame. */
static const double deepest_view = 1e-9;
/* In a palette that goes by density: where a typical point lies, and how far twice its density
 * moves it. A map counts as the size of the piece that follows it, to the power of the falloff. */
static const double typical_tone = 0.67;
static const double tone_a_doubling = 0.09;
static const double density_falloff = 0.3;

/* A flame's y runs down, so each map is mirrored before and after. */
static cg_affine mirrored_map(const cg_scene *game, int index)
{
    cg_exact_affine exact;
    double at[6];
    cg_exact_affine_init(&exact, 128);
    cg_game_map_exact(game, index, exact.at);
    for (int k = 0; k < 6; k++) {
        at[k] = mpfr_get_d(exact.at[k], MPFR_RNDN);
    }
    cg_exact_affine_clear(&exact);
    return (cg_affine){at[0], 0 - at[1], 0 - at[2], at[3], at[4], 0 - at[5]};
}

static cg_flame_map xform_of(const cg_scene *game, int index)
{
    cg_flame_map map = cg_flame_map_default();
    map.weight = cg_game_map_weight(game, index);
    map.affine = mirrored_map(game, index);
    /* The colour index moves as in kinds/affine/system.c. */
    double place = (index + 0.125) / (cg_game_map_count(game) - 0.75);
    double kept = fmin(pow(cg_affine_scale(&map.affine), CG_COLOR_FALLOFF), 0.98);
    map.color = cg_to_digits(place, 4);
    map.color_speed = cg_to_digits(1 - kept, 4);
    map.terms[map.term_count++] =
        (cg_flame_term){cg_variation_find("linear"), CG_TERM_SUM, .weight = 1};
    return map;
}

bool cg_flame_add_game(cg_flame *flame, const cg_scene *game, cg_error *error)
{
    int count = cg_game_map_count(game);
    bool has_copies =
        cg_game_of(game)->forbid_after_repeat.count > 0 && cg_game_allows(game, 0, false, 0);
    int total = has_copies ? 2 * count : count;
    if (total > CG_FLAME_MAX_MAPS) {
        return cg_fail(error, "a flame has at most %d maps, and this game needs %d",
                       CG_FLAME_MAX_MAPS, total);
    }
    bool ok = true;
    for (int i = 0; ok && i < total; i++) {
        cg_flame_map map = xform_of(game, i % count);
        for (int next = 0; next < total; next++) {
            bool repeats = next % count == i % count;
            map.xaos[next] = cg_game_allows(game, i % count, i >= count, next % count) &&
                             (!has_copies || repeats == (next >= count));
        }
        ok = cg_flame_add_map(flame, &map, error);
    }
    return ok;
}

static double scale_of(const cg_flame_map *map)
{
    return fmin(fmax(cg_affine_scale(&map->affine), 1e-3), 0.98);
}

/* A flame cannot colour by density, but a point's path tells of it: a map with odds p and scale s
 * multiplies the density by p / s^dimension. The colour index adds that up in logarithms. */
static void color_by_density(cg_flame *flame, const cg_scene *game)
{
    double total = cg_game_total_weight(game);
    double entropy = 0;
    double shrinking = 0;
    for (int i = 0; i < cg_game_map_count(game); i++) {
        double odds = flame->maps[i].weight / total;
        entropy -= odds > 0 ? odds * log2(odds) : 0;
        shrinking -= odds * log2(scale_of(&flame->maps[i]));
    }
    for (cg_flame_map *map = flame->maps; map < flame->maps + flame->map_count; map++) {
        double doublings = log2(map->weight / total) - entropy / shrinking * log2(scale_of(map));
        double speed = 1 - pow(scale_of(map), density_falloff);
        double color = typical_tone + tone_a_doubling * doublings / speed;
        map->color = cg_to_digits(fmin(fmax(color, 0.2), 1), 4);
        map->color_speed = cg_to_digits(speed, 4);
    }
}

static void take_colors(cg_scene *scene, const cg_look *look)
{
    cg_flame *flame = cg_flame_of(scene);
    float(*levels)[3] = cg_alloc(CG_RAMP_SIZE, sizeof *levels);
    cg_ramp_build_exact(levels, look);
    flame->color_count = COLORS;
    for (int i = 0; i < COLORS; i++) {
        const float *rgb = levels[(2 * i + 1) * (CG_RAMP_SIZE - 1) / (2 * COLORS)];
        flame->colors[i] = (cg_color){(uint8_t)lroundf(rgb[0]), (uint8_t)lroundf(rgb[1]),
                                      (uint8_t)lroundf(rgb[2])};
    }
    free(levels);
    scene->look.has_background = true;
    scene->look.background = cg_look_background(look);
}

/* The multiple of its ink that is nearest to the game's pixel of that tone. A flame's pixel turns
 * paler above 1, which suits a glow but not paper. */
static double strength_of(const cg_look *look, double tone)
{
    if (look->coloring == CG_COLOR_BY_DENSITY) {
        return pow(tone / (cg_look_is_on_paper(look) ? 1 : typical_tone), 0.8);
    }
    return cg_look_is_on_paper(look) ? fmin(1.5 * tone, 0.7 + 0.3 * tone)
                                     : fmin(1.5 * tone, 0.5 + 0.75 * tone);
}

/* A flame's strength is (brightness * ln(1 + density))^(1 / gamma), by the density in its own
 * units. In logarithms that is a straight line, which is fitted to the game's tone curve. */
static void fit_tone(cg_scene *scene, const cg_look *look, const cg_plan *plan)
{
    const cg_flame *flame = cg_flame_of(scene);
    const int log2_points = 40;
    cg_tone tone = {*look, cg_meter(plan), .points = (uint64_t)1 << log2_points};
    cg_curve curve = cg_curve_of(&tone);
    double log2_pixel = 2 * log2(flame->span / flame->height);
    cg_vector mean = {0};
    double squares = 0;
    double products = 0;
    for (int i = 0; i < FITTED_DENSITIES; i++) {
        double log2_share = cg_mix(tone.metering.log2_low, tone.metering.log2_high,
                                   cg_mix(0.25, 1, i / (FITTED_DENSITIES - 1.0)));
        double x = log(log1p(exp2(log2_share + plan->log2_mass - log2_pixel)));
        double level = cg_curve_at(&curve, (float)exp2(log2_share + log2_points));
        double y = log(fmax(strength_of(look, level), 1e-3));
        mean = (cg_vector){mean.x + x / FITTED_DENSITIES, mean.y + y / FITTED_DENSITIES};
        squares += x * x / FITTED_DENSITIES;
        products += x * y / FITTED_DENSITIES;
    }
    double slope = (products - mean.x * mean.y) / (squares - mean.x * mean.x);
    double gamma = cg_to_digits(1 / fmin(fmax(slope, 0.1), 2), 2);
    scene->look.gamma = gamma;
    scene->look.flame.brightness =
        cg_to_digits(fmin(fmax(exp(gamma * mean.y - mean.x), 1e-12), 1e12), 3);
    scene->look.flame.gamma_threshold = cg_to_digits(pow(0.1, gamma), 1);
}

static void take_picture(cg_scene *scene, const cg_scene *game, const cg_system *system,
                         cg_text *notes)
{
    cg_flame *flame = cg_flame_of(scene);
    const cg_affine_system *affine = cg_affine_system_of(system);
    double aspect = (double)flame->width / flame->height;
    cg_plan_request request = {.view = cg_system_view(system, game, aspect),
                               .width = flame->width,
                               .height = flame->height,
                               .sampling = CG_SAMPLING_VIEW,
                               .seed = CG_DEFAULT_SEED};
    double reach = affine->unit + hypot(affine->origin.x, affine->origin.y);
    if (game->has_span && cg_real_to_double(&request.view.span) < deepest_view * reach) {
        cg_flame_note(notes, "the view is too deep for a flame, which shows the whole attractor");
        request.view = cg_system_fit_as(system, aspect, &request.view.sight);
    }
    flame->center =
        (cg_vector){cg_real_to_double(&request.view.x), 0 - cg_real_to_double(&request.view.y)};
    flame->span = cg_real_to_double(&request.view.span);
    scene->view.sight.roll = request.view.sight.roll;

    cg_planner *planner = cg_planner_create(system);
    cg_plan *plan = cg_planner_plan(planner, &request, NULL);
    if (plan->sample_count > 0) {
        fit_tone(scene, &game->look, plan);
    }
    cg_plan_destroy(plan);
    cg_planner_destroy(planner);
    scene->look.flame.highlight_power = 1;
    scene->look.flame.filter = 0.3;
    scene->look.flame.estimator_radius = 0;
    scene->look.flame.quality = QUALITY;
}

static bool fill(cg_scene *scene, const cg_scene *game, const cg_system *system, cg_text *notes,
                 cg_error *error)
{
    const cg_affine_system *affine = cg_affine_system_of(system);
    if (affine->unit + fmax(fabs(affine->origin.x), fabs(affine->origin.y)) > CG_FLAME_ESCAPE) {
        return cg_fail(error, "a flame's points stay within 1e10, and this game's do not");
    }
    if (!cg_flame_add_game(cg_flame_of(scene), game, error)) {
        return false;
    }
    if (game->look.coloring == CG_COLOR_BY_DENSITY) {
        color_by_density(cg_flame_of(scene), game);
        cg_flame_note(notes, "a flame only approximates colouring by density");
    } else if (!cg_games_equal(game, affine->scene)) {
        cg_flame_note(notes, "the maps that only turn or mirror spread the colours differently");
    }
    take_colors(scene, &game->look);
    take_picture(scene, game, system, notes);
    return cg_flame_check(scene, error);
}

cg_scene *cg_flame_from_affine_at(const cg_scene *scene, int width, int height, char **losses,
                                  cg_error *error)
{
    if (losses) {
        *losses = NULL;
    }
    if (scene->kind == &cg_flame_kind) {
        return cg_scene_clone(scene);
    }
    if (cg_game_is_3d(scene)) {
        cg_fail(error, "a flame's affine maps leave z alone, so it cannot hold a 3D game; save it "
                       "as .chaosgame or .ifs");
        return NULL;
    }
    if (scene->kind != &cg_affine_kind) {
        cg_fail(error, "a flame picks its maps by chance, so it cannot play %s", scene->kind->name);
        return NULL;
    }
    cg_system *system = cg_system_create(scene, error);
    if (!system) {
        return NULL;
    }
    cg_scene *made = cg_scene_create(&cg_flame_kind);
    cg_flame_set_defaults(made);
    cg_flame_of(made)->width = width;
    cg_flame_of(made)->height = height;
    made->name = cg_copy_text(scene->name);
    made->about = cg_copy_text(scene->about);
    cg_text notes = {0};
    if (!fill(made, scene, system, &notes, error)) {
        cg_scene_destroy(made);
        made = NULL;
    }
    cg_system_destroy(system);
    if (made && losses) {
        *losses = notes.chars;
    } else {
        free(notes.chars);
    }
    return made;
}

cg_scene *cg_flame_from_affine(const cg_scene *scene, char **losses, cg_error *error)
{
    return cg_flame_from_affine_at(scene, USUAL_WIDTH, USUAL_HEIGHT, losses, error);
}
