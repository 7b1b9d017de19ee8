#include "viewer/status/title.h"

#include "viewer/explorer/motion.h"

#include <math.h>

void cg_append_zoom(cg_text *text, double zoom_log10)
{
    if (fabs(zoom_log10) < 4) {
        double zoom = pow(10, zoom_log10);
        cg_text_append(text, zoom < 100 ? "%.3gx" : "%.0fx", zoom);
        return;
    }
    /* A mantissa that would round up to 10.0 belongs to the next power. */
    double exponent = floor(zoom_log10 + 1 - log10(9.95));
    cg_text_append(text, "%.1fe%.0fx", pow(10, zoom_log10 - exponent), exponent);
}

char *cg_title(const cg_explorer *explorer, const cg_picture_status *status, double now)
{
    const cg_scene *scene = explorer->scene;
    const char *palette = scene->look.palette.name;
    cg_text title = {0};
    cg_text_append(&title, "%s | zoom ", scene->name ? scene->name : "untitled");
    cg_append_zoom(&title, cg_explorer_zoom_log10(explorer));
    cg_text_append(&title, " | %s", palette ? palette : "own palette");
    if (explorer->stepping) {
        cg_text_append(&title, " | %llu point%s", (unsigned long long)explorer->steps,
                       explorer->steps == 1 ? "" : "s");
    }
    if (explorer->paused) {
        cg_text_append(&title, " | paused");
    }
    if (explorer->autopilot.on) {
        cg_text_append(&title, " | autopilot");
    }
    if ((status->complete || (status->empty && !status->rechecks)) &&
        !cg_explorer_is_moving(explorer)) {
        cg_text_append(&title, " | %s", status->empty ? "nothing in view" : "done");
    }
    const char *notice = cg_notice_text(&explorer->notice, now);
    if (notice) {
        cg_text_append(&title, " | %s", notice);
    }
    cg_text_append(&title, " - chaosgame");
    return title.chars;
}
