#include "cli/commands/handout.h"

#include "base/clock.h"
#include "cli/message.h"
#include "formats/npy.h"

#include <stdlib.h>

enum {
    DEFAULT_DOTS = 2500
};

static const double most_pixels = 8e7;          /* it is not tiled, and stays under 1 GB */
static const double most_painted_pixels = 1e10; /* about a minute's work */
static const double points_a_picture = 720;     /* along its shorter side: marks grow with it */

static uint64_t dot_count(const cg_request *request)
{
    return request->points ? request->points : DEFAULT_DOTS;
}

bool cg_handout_check(const cg_request *request, cg_error *error)
{
    if (request->dot_radius == 0) {
        return !request->has_start || cg_fail_usage(error, "--start needs --dots RADIUS");
    }
    if (request->supersample > 1 || request->bits == 16 || request->transparent ||
        request->seconds > 0) {
        return cg_fail_usage(
            error, "--dots does not go with --supersample, --depth, --transparent or --time");
    }
    if ((double)request->width * request->height > most_pixels) {
        return cg_fail_usage(error, "--dots draws pictures of at most %.0f million pixels",
                             most_pixels / 1e6);
    }
    double width = 2 * request->dot_radius + 1;
    double most = floor(fmin(most_painted_pixels / (width * width), CG_MAX_DOTS));
    return (double)dot_count(request) <= most ||
           cg_fail_usage(error,
                         "--dots %g draws at most %.0f points; without --dots there is no limit",
                         request->dot_radius, most);
}

bool cg_handout_play(cg_handout *handout, const cg_source *source, const cg_request *request,
                     int width, int height, cg_error *error)
{
    const cg_scene *scene = handout->scene = source->scene;
    if (!cg_board_init(&handout->board, scene, error)) {
        return false;
    }
    const cg_vector *start = request->has_start ? &request->start : NULL;
    cg_trail_begin(&handout->trail, &handout->board, start, request->seed);
    double aspect = (double)width / height;
    cg_view view = cg_system_view(source->system, scene, aspect);
    if (!scene->has_center && !scene->has_span) {
        view = cg_view_with_pins(&view, &handout->board, start, aspect);
    }
    cg_dot_style *style = &handout->style;
    style->lens = cg_dots_lens_of(&view, width, height);
    style->radius = request->dot_radius;
    style->unit = fmin(width, height) / points_a_picture;
    cg_inks_init(&style->inks, &scene->look, handout->board.count);
    if (!cg_lens_is_sharp(&style->lens, &handout->board)) {
        return cg_fail_usage(error, "the view is too deep for --dots, which works in doubles");
    }
    if (request->engine.kind != CG_ENGINE_AUTO) {
        cg_say("note: --dots follows one walker, so --engine has no effect");
    }
    double begun = cg_clock_seconds();
    cg_trail_add(&handout->trail, dot_count(request));
    handout->points_in_view = cg_dots_count(&handout->trail, &style->lens, NULL);
    handout->seconds = cg_clock_seconds() - begun;
    return true;
}

static bool write_hits(const cg_handout *handout, cg_output *output, cg_error *error)
{
    const cg_lens *lens = &handout->style.lens;
    uint64_t *hits = calloc((size_t)lens->width * lens->height, sizeof *hits);
    if (!hits) {
        return cg_fail(error, "not enough memory for %dx%d pixels", lens->width, lens->height);
    }
    cg_dots_count(&handout->trail, lens, hits);
    bool done = cg_npy_write(output, hits, lens->width, lens->height, error);
    free(hits);
    return done;
}

bool cg_handout_write(const cg_handout *handout, cg_output *picture, cg_output *hits,
                      cg_error *error)
{
    return (!hits || write_hits(handout, hits, error)) &&
           (!picture ||
            cg_dots_write_png(picture, handout->scene, &handout->trail, &handout->style, error));
}

void cg_handout_free(cg_handout *handout)
{
    cg_trail_free(&handout->trail);
    cg_board_free(&handout->board);
}
