/* A flame's pixel is a mean of many colours, and opposite hues make grey. So a gradient moves
 * through neighbouring hues, and crosses the wheel only by way of a pale colour. */
#include "kinds/flame/invent/gradient.h"

#include "base/chance.h"
#include "base/memory.h"
#include "base/order.h"
#include "geometry/affine.h"
#include "tone/oklab.h"

enum {
    LAST = CG_GRADIENT_STOPS - 1,
    HUES = 12
};

/* Each 30 degrees of hue: the lightness at which it is vivid. Yellow any darker is mud. */
static const struct {
    const char *word;
    double lightness;
} hues[HUES] = {{"rose", 0.62},  {"coral", 0.64}, {"amber", 0.76},  {"gold", 0.87},
                {"lime", 0.88},  {"jade", 0.78},  {"lagoon", 0.76}, {"ice", 0.74},
                {"azure", 0.64}, {"cobalt", 0.5}, {"violet", 0.52}, {"orchid", 0.58}};

/* Sweeps of hue that look like something lit: from the colour of its shade to that of its light. */
static const struct {
    double shade, light;
} sweeps[] = {{275, 455}, {305, 450}, {355, 455}, {265, 420}, {285, 185},
              {270, 120}, {330, 205}, {255, 400}, {240, 95}};

static double place_on_wheel(double hue)
{
    return fmod(fmod(hue, 360) + 360, 360) / 360 * HUES;
}

static double vivid_lightness(double hue)
{
    double place = place_on_wheel(hue);
    int below = (int)place;
    return cg_mix(hues[below].lightness, hues[(below + 1) % HUES].lightness, place - below);
}

/* `glow` runs from -1 for deep shade, through 0 for the vivid colour, to 1 for nearly white. */
static void set_stop(cg_gradient *gradient, int index, double hue, double glow)
{
    double vivid = vivid_lightness(hue);
    gradient->stops[index].hue = hue;
    gradient->stops[index].lightness =
        glow < 0 ? vivid * (1 + 0.25 * glow) : cg_mix(vivid, 0.96, glow);
    gradient->stops[index].chroma = cg_mix(0.2, 0.035, fmax(glow, 0));
}

static void sweep(cg_gradient *gradient, uint64_t *random)
{
    int chosen = cg_random_below(random, CG_COUNT(sweeps));
    double shade = sweeps[chosen].shade + cg_random_between(random, -15, 15);
    double light = sweeps[chosen].light + cg_random_between(random, -10, 10);
    double last_glow = cg_random_between(random, 0.3, 0.9);
    for (int i = 0; i <= LAST; i++) {
        double place = (double)i / LAST;
        set_stop(gradient, i, cg_mix(shade, light, place),
                 last_glow * pow(place, 5) - pow(1 - place, 2));
    }
}

/* A cool side and a warm one, which meet in cream. */
static void oppose(cg_gradient *gradient, uint64_t *random)
{
    double cool = cg_random_between(random, 235, 305);
    double warm = cg_random_between(random, -25, 35);
    for (int i = 0; i < LAST / 2; i++) {
        double glow = 0.4 * i - 0.6;
        set_stop(gradient, i, cool - 28 * i, glow);
        set_stop(gradient, LAST - i, warm + 26 * i, glow);
    }
    set_stop(gradient, LAST / 2, 95, 0.9);
}

cg_gradient cg_gradient_invent(uint64_t *random)
{
    cg_gradient made;
    (cg_random_below(random, 5) < 2 ? oppose : sweep)(&made, random);
    cg_gradient reversed;
    for (int i = 0; i <= LAST; i++) {
        reversed.stops[i] = made.stops[LAST - i];
    }
    return cg_random_below(random, 2) ? made : reversed;
}

static cg_oklab stop_at(const cg_gradient *gradient, int index)
{
    double angle = gradient->stops[index].hue * M_PI / 180;
    double chroma = gradient->stops[index].chroma;
    return (cg_oklab){(float)gradient->stops[index].lightness, (float)(chroma * cos(angle)),
                      (float)(chroma * sin(angle))};
}

cg_color cg_gradient_color(const cg_gradient *gradient, double place)
{
    int below = (int)cg_within(place * LAST, 0, LAST - 1);
    return cg_oklab_to_color(cg_oklab_mix(stop_at(gradient, below), stop_at(gradient, below + 1),
                                          (float)(place * LAST - below)));
}

const char *cg_gradient_word(const cg_gradient *gradient, double place)
{
    return hues[lround(place_on_wheel(gradient->stops[lround(place * LAST)].hue)) % HUES].word;
}

cg_color cg_color_turn_hue(cg_color color, double degrees)
{
    cg_oklab old = cg_oklab_from_color(color);
    float c = (float)cos(degrees * M_PI / 180);
    float s = (float)sin(degrees * M_PI / 180);
    return cg_oklab_to_color(
        (cg_oklab){old.lightness, c * old.a - s * old.b, s * old.a + c * old.b});
}
