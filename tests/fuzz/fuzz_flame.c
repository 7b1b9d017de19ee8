#include "properties.h"

#include "base/text_file.h"
#include "formats/flame/file.h"
#include "formats/flame/writer.h"
#include "kinds/flame/flame.h"

#include <string.h>

/* NULL if it is refused. */
static cg_scene *written_and_read(const cg_scene *scene, cg_text *notes)
{
    cg_error error = {0};
    char *text = cg_flame_format(scene, 0, 0, notes, &error);
    if (!text) { /* a sum of linear weights, or a shift for lazysusan, may grow too large */
        require(strstr(error.message, "more often than") || strstr(error.message, "1e30"),
                "only what .flame cannot hold is refused:", error.message);
        return NULL;
    }
    cg_flame_file *file = cg_flame_file_parse(text, "saved", &error);
    require(file && file->count == 1, "one entry is saved:", text);
    cg_scene *read = cg_flame_file_load(file, 0, &error);
    require(read != NULL, "a saved entry loads:", error.message);
    cg_flame_file_destroy(file);
    free(text);
    return read;
}

static bool same_flames(const cg_scene *a, const cg_scene *b)
{
    return cg_games_equal(a, b) && cg_looks_equal(&a->look, &b->look);
}

static void undo_rounding(double *number, double exact, double size)
{
    *number = fabs(*number - exact) <= 1e-12 * (size + fabs(exact)) ? exact : *number;
}

/* A 3D camera is turned on its way to a file and back, which rounds it. */
static void undo_rounding_of_camera(cg_flame *flame, const cg_flame *exact)
{
    double size = exact->span * (1 + hypot(exact->sight.shift_x, exact->sight.shift_y)) +
                  fabs(exact->focus.z);
    undo_rounding(&flame->span, exact->span, 0);
    undo_rounding(&flame->sight.perspective, exact->sight.perspective, 0);
    undo_rounding(&flame->sight.shift_x, exact->sight.shift_x, size / exact->span);
    undo_rounding(&flame->sight.shift_y, exact->sight.shift_y, size / exact->span);
    undo_rounding(&flame->focus.x, exact->focus.x, size);
    undo_rounding(&flame->focus.y, exact->focus.y, size);
    undo_rounding(&flame->focus.z, exact->focus.z, size);
}

/* The first trip changes nothing without a note, and the second nothing at all. */
static void require_round_trip(const cg_scene *scene)
{
    cg_text notes = {0};
    cg_scene *once = written_and_read(scene, &notes);
    REQUIRE(!once || notes.chars || same_flames(scene, once));
    cg_scene *twice = once ? written_and_read(once, &notes) : NULL;
    if (twice && cg_flame_of(once)->sight.is_3d) {
        undo_rounding_of_camera(cg_flame_of(twice), cg_flame_of(once));
    }
    REQUIRE(!once || (twice && same_flames(once, twice)));
    require_printable(notes.chars);
    cg_scene_destroy(once);
    cg_scene_destroy(twice);
    free(notes.chars);
}

static void require_sound_entry(const cg_flame_file *file, int index)
{
    const cg_flame_entry *entry = &file->entries[index];
    REQUIRE(entry->name[0]);
    require_printable(entry->name);
    require_printable(entry->about);
    require_printable(entry->problem);
    require_printable(entry->warning);
    cg_error error = {0};
    cg_scene *scene = cg_flame_file_load(file, index, &error);
    require(!scene == !!entry->problem, "it loads unless it is listed as bad:", error.message);
    if (scene && index == 0) {
        require_sound_scene(scene);
        require_round_trip(scene);
    }
    cg_scene_destroy(scene);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    cg_error error;
    char *text = cg_text_file_decode(data, size, &error);
    cg_flame_file *file = text ? cg_flame_file_parse(text, "a.flame", &error) : NULL;
    for (int i = 0; file && i < file->count; i++) {
        require_sound_entry(file, i);
    }
    cg_flame_file_destroy(file);
    free(text);
    return 0;
}
