#include "cli/commands.h"
#include "cli/source.h"
#include "platform/process.h"
#include "viewer/input/key_table.h"
#include "viewer/viewer.h"

static bool check_display(cg_error *error)
{
    const char *missing = cg_missing_display();
    return !missing || cg_fail(error,
                               "no display to open a window on (%s); 'chaosgame render SCENE -o "
                               "FILE.png' needs none",
                               missing);
}

static bool run(const cg_request *request, cg_error *error)
{
    cg_source source;
    if (!cg_source_open_any(&source, request, error) || !check_display(error)) {
        cg_source_close(&source);
        return false;
    }
    cg_source_say_summary(&source);
    cg_viewer_options options = {
        .collection = source.collection,
        .entry = source.entry,
        .scene = source.scene,
        .system = source.system,
        .engine = request->engine,
        .sampling = request->sampling,
        .seed = request->seed,
        .points = request->points,
        .width = request->width,
        .height = request->height,
        .fullscreen = request->fullscreen,
        .normalize = request->collection.normalize,
    };
    return cg_viewer_run(&options, error);
}

#define AS_SENTENCE(label, help, ...) " " label ": " help "."

const cg_command cg_window_command = {
    .synopsis = "[SCENE] [options]",
    .summary = "explore in a window",
    .details = "In the window the wheel zooms and a drag pans. In 3D a drag orbits, and the right "
               "button or Shift pans." CG_KEY_TABLE(AS_SENTENCE),
    .examples = "chaosgame fern --fullscreen\n"
                "chaosgame --polygon 5 --forbid 0\n"
                "chaosgame genome.fa\n",
    .groups = CG_OPTIONS_WINDOW | CG_OPTIONS_SCENE | CG_OPTIONS_PLOTTING,
    .run = run,
};
