#include "platform/path.h"

#include "base/memory.h"
#include "base/text.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40
};

const char *cg_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool cg_path_is_absolute(const char *path)
{
    return *path == '/';
}

char *cg_path_join(const char *folder, const char *name)
{
    return cg_format("%s%s%s", folder, *cg_base_name(folder) ? "/" : "", name);
}

char *cg_path_in(const char *folder, const char *typed)
{
    const char *home = getenv("HOME");
    if (home && typed[0] == '~' && (typed[1] == '/' || !typed[1])) {
        return cg_format("%s%s", home, typed + 1);
    }
    return cg_path_is_absolute(typed) ? cg_copy_text(typed) : cg_path_join(folder, typed);
}

char *cg_path_full(const char *path)
{
    char *folder = cg_path_is_absolute(path) ? NULL : getcwd(NULL, 0);
    path += strncmp(path, "./", 2) == 0 && folder ? 2 : 0;
    char *full = folder ? cg_format("%s/%s", folder, path) : cg_copy_text(path);
    free(folder);
    while (strncmp(full, "//", 2) == 0) { /* which would pass for a network path */
        memmove(full, full + 1, strlen(full));
    }
    return full;
}

char *cg_path_resolve(const char *path)
{
    return realpath(path, NULL);
}

char *cg_path_written(const char *path)
{
    char *name = cg_copy_text(path);
    for (int links = 0; links < MOST_LINKS; links++) {
        char target[PATH_MAX] = {0};
        if (readlink(name, target, sizeof target - 1) < 0) {
            break;
        }
        int folder_length = cg_path_is_absolute(target) ? 0 : (int)(cg_base_name(name) - name);
        char *next = cg_format("%.*s%s", folder_length, name, target);
        free(name);
        name = next;
    }
    return name;
}

char *cg_root_folder(int index)
{
    return index == 0 ? cg_copy_text("/") : NULL;
}

const char cg_no_state_folder[] = "neither XDG_STATE_HOME nor HOME is set";

char *cg_state_folder(void)
{
    const char *state = getenv("XDG_STATE_HOME");
    if (state && cg_path_is_absolute(state)) {
        return cg_format("%s/chaosgame", state);
    }
    const char *home = getenv("HOME");
    return home && *home ? cg_format("%s/.local/state/chaosgame", home) : NULL;
}
