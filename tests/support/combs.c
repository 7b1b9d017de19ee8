#include "support/combs.h"

#include "base/memory.h"
#include "base/order.h"
#include "base/text.h"

cg_scene *comb_scene(int teeth)
{
    cg_text text = {0};
    for (int map = 0; map < 2 * teeth; map++) {
        int tooth = map / 2;
        cg_text_append(&text, "xform = linear=1 coefs=0.5,0,0,%.17g,%g,%.17g;", 0.5 / teeth,
                       0.5 * (map % 2), (double)tooth / teeth);
    }
    cg_text_append(&text, "camera = center=0.5,0.5 span=1");
    cg_scene *scene = scene_of(text.chars);
    free(text.chars);
    return scene;
}

cg_system *comb_system(int teeth)
{
    cg_error error;
    cg_scene *scene = comb_scene(teeth);
    cg_system *system = cg_system_create(scene, &error);
    assert_non_null(system);
    cg_scene_destroy(scene);
    return system;
}

cg_view comb_view(int teeth, double span)
{
    double y = 0;
    for (int digit = 0; digit < 32; digit++) {
        y = (y / 2 + (7 * digit + 3) % teeth) / teeth;
    }
    cg_view view = {0};
    cg_real_from_double(&view.x, M_SQRT1_2, 17);
    cg_real_from_double(&view.y, -y, 17);
    cg_real_from_double(&view.span, span, 6);
    return view;
}

/* The measure below y. */
static double cantor_function(int teeth, double y)
{
    double below = 0;
    double unit = 1;
    for (int digit = 0; digit < 32; digit++) {
        double tooth = cg_within(floor(y * teeth), 0, teeth - 1);
        unit /= teeth;
        below += tooth * unit;
        y = fmin(2 * (y * teeth - tooth), 1);
    }
    return below;
}

double comb_measure(int teeth, const cg_view *view)
{
    double y = -cg_real_to_double(&view->y);
    double span = cg_real_to_double(&view->span);
    return span * (cantor_function(teeth, y + span / 2) - cantor_function(teeth, y - span / 2));
}

cg_plan_request with_unlucky_seed(const cg_system *system, cg_plan_request request)
{
    for (uint64_t last = request.seed + 100;; request.seed++) {
        assert_true(request.seed < last);
        cg_plan *plan = plan_of(system, &request);
        bool seen = plan->seen;
        cg_plan_destroy(plan);
        if (!seen) {
            return request;
        }
    }
}
