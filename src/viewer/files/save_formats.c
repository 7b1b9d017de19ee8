#include "viewer/files/save_formats.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/flame/writer.h"
#include "formats/ifs/writer.h"
#include "formats/save.h"
#include "plan/system.h"

#include <string.h>

static bool takes_flame(const cg_scene *scene, cg_error *error)
{
    cg_text notes = {0};
    char *text = cg_flame_format(scene, 0, 0, &notes, error);
    bool takes = text != NULL;
    free(notes.chars);
    free(text);
    return takes;
}

static bool takes_ifs(const cg_scene *scene, cg_error *error)
{
    char *note = NULL;
    char *text = cg_ifs_file_format(scene, &note, error);
    bool takes = text != NULL;
    free(note);
    free(text);
    return takes;
}

static bool takes_cloud(const cg_scene *scene, cg_error *error)
{
    cg_system *system = scene->kind->input ? NULL : cg_system_create(scene, error);
    bool is_3d = system && cg_system_is_3d(system);
    cg_system_destroy(system);
    return is_3d || cg_fail(error, "a .ply point cloud needs a 3D scene, and this one is flat");
}

static const struct {
    const char *ending;
    bool (*takes)(const cg_scene *scene, cg_error *error); /* NULL if every scene does */
} formats[CG_SAVE_FORMATS] = {
    {".chaosgame", NULL}, {".flame", takes_flame}, {".ifs", takes_ifs}, {".ply", takes_cloud}};

static bool names_picture(const char *path)
{
    static const char *const endings[] = {".png", ".jpg", ".jpeg", ".tif",  ".tiff",
                                          ".exr", ".svg", ".pdf",  ".webp", ".gif",
                                          ".mp4", ".mov", ".webm", ".avi"};
    bool named = false;
    for (size_t i = 0; i < CG_COUNT(endings); i++) {
        named |= cg_path_ends_with(path, endings[i]);
    }
    return named;
}

int cg_save_endings(const cg_scene *scene, const char *endings[CG_SAVE_FORMATS])
{
    int count = 0;
    for (size_t i = 0; i < CG_COUNT(formats); i++) {
        cg_error unused;
        if (!formats[i].takes || formats[i].takes(scene, &unused)) {
            endings[count++] = formats[i].ending;
        }
    }
    return count;
}

char *cg_save_path(const cg_scene *scene, const char *path, cg_error *error)
{
    if (names_picture(path)) {
        cg_fail(error, "Save writes scenes; pictures and films are made under Export");
        return NULL;
    }
    bool is_flame = cg_file_format_of_name(path) == CG_FORMAT_FLAME; /* it has two endings */
    for (size_t i = 0; i < CG_COUNT(formats); i++) {
        if (cg_path_ends_with(is_flame ? ".flame" : path, formats[i].ending)) {
            return !formats[i].takes || formats[i].takes(scene, error) ? cg_copy_text(path) : NULL;
        }
    }
    return cg_format("%s%s", path, formats[0].ending);
}

char *cg_export_path(const char *path, const char *ending, cg_error *error)
{
    if (*ending && cg_path_ends_with(path, ending)) {
        return cg_copy_text(path);
    }
    if (names_picture(path) || cg_file_format_of_name(path) != CG_FORMAT_UNKNOWN ||
        cg_path_ends_with(path, ".ply")) {
        cg_fail(error, "this export is a %s, not %s", *ending ? ending : "folder of frames",
                strrchr(path, '.'));
        return NULL;
    }
    return cg_format("%s%s", path, ending);
}
