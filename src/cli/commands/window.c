#include "cli/commands.h"
#include "cli/source.h"
#include "kinds/data/readers/source.h"
#include "platform/file.h"
#include "platform/process.h"
#include "viewer/files/table.h"
#include "viewer/input/key_table.h"
#include "viewer/viewer.h"

#include <string.h>

enum {
    LONG_DATA_BYTES = 16 << 20
};

static bool check_display(cg_error *error)
{
    const char *missing = cg_missing_display();
    return !missing || cg_fail(error,
                               "no display to open a window on (%s); 'chaosgame render SCENE -o "
                               "FILE.png' needs none",
                               missing);
}

/* Scene flags would have to wait for the data too. */
static bool can_be_read_in_window(const cg_request *request)
{
    return request->operand && cg_file_at(request->operand).size > LONG_DATA_BYTES &&
           request->scene_flag_count == 0 && !request->collection.entry && !cg_missing_display() &&
           request->engine.kind != CG_ENGINE_GPU && request->engine.kind != CG_ENGINE_REFERENCE &&
           request->sampling != CG_SAMPLING_PLAIN && request->points == 0 &&
           cg_data_format_of_file(request->operand) != CG_DATA_NONE;
}

/* The window opens at once on the default preset, and shows how the reading goes. */
static bool open_with_stand_in(cg_source *source, const cg_request *request, cg_error *error)
{
    cg_request bare = *request;
    bare.operand = NULL;
    if (!cg_source_open_any(source, &bare, error)) {
        return false;
    }
    cg_collection_destroy(source->collection);
    source->collection = cg_collection_open(request->operand, &request->collection, error);
    source->entry = -1;
    return source->collection != NULL;
}

/* A file that comes with no entry is one that the window has more to do for: see cg_documents_init.
 */
static bool open_source(cg_source *source, const cg_request *request, cg_error *error)
{
    if (can_be_read_in_window(request)) {
        return open_with_stand_in(source, request, error);
    }
    if (cg_source_open_any(source, request, error)) {
        return true;
    }
    if (!source->scene || !strstr(error->message, "--column") || cg_missing_display()) {
        return false;
    }
    source->system = cg_table_guess_column(source->scene, NULL, error);
    source->entry = -1;
    return source->system != NULL;
}

static bool run(const cg_request *request, cg_error *error)
{
    cg_source source;
    if (!open_source(&source, request, error) || !check_display(error)) {
        cg_source_close(&source);
        return false;
    }
    if (source.entry >= 0) {
        cg_source_say_summary(&source);
    }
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
    .details =
        "In the window the wheel zooms toward the fractal, or exactly with Ctrl. A drag pans, "
        "and with Ctrl turns. In 3D a drag orbits, and the right "
        "button or Shift pans." CG_KEY_TABLE(AS_SENTENCE),
    .examples = "chaosgame fern --fullscreen\n"
                "chaosgame --polygon 5 --forbid 0\n"
                "chaosgame genome.fa\n",
    .groups = CG_OPTIONS_WINDOW | CG_OPTIONS_SCENE | CG_OPTIONS_PLOTTING,
    .run = run,
};
