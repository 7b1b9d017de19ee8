#include "viewer/files/paths.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/file.h"
#include "platform/path.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_STEM = 60 /* bytes, and then to the end of a character */
};

char *cg_file_stem(const cg_scene *scene)
{
    cg_text stem = {0};
    bool gap = false;
    for (const char *at = scene->name ? scene->name : ""; *at; at++) {
        unsigned char byte = (unsigned char)*at;
        if (stem.length >= LONGEST_STEM && (byte & 0xC0) != 0x80) {
            break;
        }
        bool kept = byte >= 0x80 || byte == '_' || isalnum(byte);
        if (kept) {
            cg_text_append(&stem, "%s%c", gap && stem.length ? "-" : "", byte);
        }
        gap = !kept;
    }
    return stem.chars ? stem.chars : cg_copy_text("untitled");
}

char *cg_free_name(const char *folder, const char *stem, const char *ending)
{
    char *name = cg_format("%s%s", stem, ending);
    for (int number = 2;; number++) {
        char *path = cg_path_join(folder, name);
        bool taken = cg_name_exists(path);
        free(path);
        if (!taken) {
            return name;
        }
        free(name);
        name = cg_format("%s-%d%s", stem, number, ending);
    }
}

cg_output *cg_destination_open(cg_destination destination, cg_error *error)
{
    if (destination.replace) {
        return cg_output_open(destination.path, error);
    }
    const char *dot = strrchr(cg_base_name(destination.path), '.');
    const char *ending = dot ? dot : "";
    char *stem = cg_copy_text(destination.path);
    stem[strlen(stem) - strlen(ending)] = '\0';
    cg_output *output = cg_output_open_new(stem, ending, error);
    free(stem);
    return output;
}
