#include "film/frame_files.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/png_scene.h"
#include "platform/file.h"
#include "platform/path.h"

#include <errno.h>
#include <string.h>

enum {
    FOLDER_DIGITS = 6
};

static bool parse_pattern(cg_frame_files *files, const char *name)
{
    files->prefix = cg_alloc(strlen(name) + 1, 1);
    char *out = files->prefix;
    for (const char *at = name; *at; at++) {
        if (*at != '%' || *++at == '%') {
            *out++ = *at;
            continue;
        }
        if (at[0] == '0' && at[1] >= '1' && at[1] <= '9') {
            files->digits = at[1] - '0';
            at += 2;
        }
        if (*at != 'd' || files->suffix) {
            return false;
        }
        out = files->suffix = cg_alloc(strlen(name) + 1, 1);
    }
    return files->suffix != NULL;
}

bool cg_frame_files_parse(cg_frame_files *files, const char *path, cg_error *error)
{
    *files = (cg_frame_files){0};
    const char *name = cg_base_name(path);
    if (!strpbrk(name, ".%") || cg_file_at(path).is_folder) {
        *files = (cg_frame_files){cg_path_join(path, ""), cg_copy_text("frame-"),
                                  cg_copy_text(".png"), FOLDER_DIGITS};
        return true;
    }
    if (!cg_path_ends_with(name, ".png")) {
        return cg_fail_usage(
            error, "'%.200s' is not FILE.mp4, FILE.gif, NAME-%%04d.png or a FOLDER/", path);
    }
    files->folder = cg_format("%.*s", (int)(name - path), path);
    return parse_pattern(files, name) ||
           cg_fail_usage(error,
                         "'%.200s' needs one place for the frame's number, such as %%d or %%04d; "
                         "any other '%%' is written %%%%",
                         path);
}

void cg_frame_files_free(cg_frame_files *files)
{
    free(files->folder);
    free(files->prefix);
    free(files->suffix);
}

char *cg_frame_files_path(const cg_frame_files *files, int frame)
{
    return cg_format("%s%s%0*d%s", files->folder, files->prefix, files->digits, frame,
                     files->suffix);
}

bool cg_frame_files_make_folder(const cg_frame_files *files, cg_error *error)
{
    return !files->folder[0] || cg_folder_make(files->folder) ||
           cg_fail(error, "cannot make the folder '%s': %s", files->folder, strerror(errno));
}

bool cg_frame_files_render(const cg_frame_files *files, cg_film *film, cg_engine *engine, int frame,
                           cg_export_report *report, cg_error *error)
{
    char *path = cg_frame_files_path(files, frame);
    cg_export_targets targets = {.picture = cg_output_open(path, error)};
    bool done = targets.picture && cg_film_render(film, engine, frame, &targets, report, error) &&
                cg_output_commit(targets.picture, error);
    cg_output_destroy(targets.picture);
    free(path);
    return done;
}

static bool carries_label(FILE *file, const cg_film *film, int frame)
{
    char magic[CG_PNG_MAGIC_SIZE];
    cg_error unused;
    bool is_png =
        fread(magic, sizeof magic, 1, file) == 1 && memcmp(magic, CG_PNG_MAGIC, sizeof magic) == 0;
    char *scene = is_png ? cg_png_scene_read(file, &unused) : NULL;
    char *label = cg_film_label(film, frame);
    bool carries = scene && strstr(scene, label);
    free(scene);
    free(label);
    return carries;
}

static bool inspect(const char *path, const cg_film *film, int frame, bool *finished,
                    cg_error *error)
{
    cg_file_facts found = cg_file_at(path);
    /* If it cannot be written either, writing will say why. */
    if (!found.exists || (found.is_regular && found.size == 0)) {
        return true;
    }
    bool ours = false;
    if (found.is_regular) {
        FILE *file = cg_file_open(path, 'r');
        if (!file) {
            return cg_fail(error, "cannot read '%s': %s", path, strerror(errno));
        }
        ours = carries_label(file, film, frame);
        *finished = ours && !cg_png_is_cut_short(file);
        fclose(file);
    }
    return ours || cg_fail(error,
                           "'%s' is not a frame of this film, with these scenes and options; "
                           "remove the old frames, or choose another -o",
                           path);
}

bool cg_frame_files_inspect(const cg_frame_files *files, const cg_film *film, int frame,
                            bool *finished, cg_error *error)
{
    char *path = cg_frame_files_path(files, frame);
    *finished = false;
    bool usable = inspect(path, film, frame, finished, error);
    free(path);
    return usable;
}
