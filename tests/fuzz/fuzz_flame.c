#include "properties.h"

#include "base/text_file.h"
#include "formats/flame/file.h"
#include "formats/flame/writer.h"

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

/* The first trip changes nothing without a note, and the second nothing at all. */
static void require_round_trip(const cg_scene *scene)
{
    cg_text notes = {0};
    cg_scene *once = written_and_read(scene, &notes);
    REQUIRE(!once || notes.chars || same_flames(scene, once));
    cg_scene *twice = once ? written_and_read(once, &notes) : NULL;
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
