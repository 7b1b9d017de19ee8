#include "platform/path.h"

#include "base/memory.h"
#include "base/text_file.h"

#include <string.h>

bool cg_path_has_folder(const char *path)
{
    return cg_base_name(path) != path;
}

bool cg_path_names_standard_input(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0;
}

bool cg_path_names_descriptor(const char *path)
{
    return cg_path_names_standard_input(path) ||
           strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0 ||
           (strncmp(path, "/proc/", strlen("/proc/")) == 0 && strstr(path, "/fd/"));
}

char *cg_path_title(const char *path)
{
    if (cg_path_names_descriptor(path)) {
        return cg_copy_text("piped");
    }
    const char *name = cg_base_name(path);
    const char *dot = strrchr(name, '.');
    cg_error ignored;
    char *title = cg_text_file_decode(name, dot ? (size_t)(dot - name) : strlen(name), &ignored);
    if (!title || !title[0]) {
        free(title);
        return cg_copy_text("unnamed");
    }
    cg_make_printable(title);
    return title;
}
