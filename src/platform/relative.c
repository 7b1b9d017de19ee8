#include "platform/relative.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/path.h"
#include "platform/spool.h"

#include <string.h>

enum {
    CLIMB_COST = 1 << 16 /* more than any number of steps down */
};

/* NULL if it does not exist. */
static char *real_path(const char *path)
{
    char *resolved = cg_path_resolve(path);
    char *full = resolved ? cg_path_full(resolved) : NULL;
    free(resolved);
    return full;
}

/* Of the folder that `full` names up to and with `slash`; with a '/' at its end. */
static char *real_prefix(const char *full, const char *slash)
{
    char *prefix = cg_format("%.*s", (int)(slash + 1 - full), full);
    char *real = real_path(prefix);
    if (real) {
        free(prefix);
        prefix = cg_format("%s%s", real, *cg_base_name(real) ? "/" : "");
    }
    free(real);
    return prefix;
}

char *cg_real_folder_of(const char *path)
{
    char *real = cg_path_written(path); /* which also finds the file behind a redirection */
    char *full = cg_path_full(cg_is_pipe(real) ? "pipe" : real);
    const char *slash = strrchr(full, '/');
    char *folder = slash ? real_prefix(full, slash) : cg_copy_text("./");
    free(full);
    free(real);
    return folder;
}

/* Takes out the steps "./" and doubled slashes, but those that start a network path. */
static void drop_idle_steps(char *path)
{
    char *out = path;
    for (const char *at = path; *at;) {
        bool starts_step = out > path && out[-1] == '/';
        if (starts_step && at[0] == '.' && at[1] == '/') {
            at += 2;
        } else if (starts_step && at[0] == '/' && at > path + 1) {
            at++;
        } else {
            *out++ = *at++;
        }
    }
    *out = '\0';
}

char *cg_path_direct(const char *path)
{
    char *full = cg_path_full(path);
    drop_idle_steps(full);
    const char *last = NULL;
    for (const char *at = full; (at = strstr(at, "/../")); at++) {
        last = at + strlen("/..");
    }
    if (!last) {
        return full;
    }
    char *folder = real_prefix(full, last);
    char *direct = cg_format("%s%s", folder, last + 1);
    free(folder);
    free(full);
    return direct;
}

static size_t count_slashes(const char *text)
{
    size_t count = 0;
    for (; *text; text++) {
        count += *text == '/';
    }
    return count;
}

/* No way leads out of "/", "C:/" or "//server/share/". */
static size_t slashes_in_root(const char *folder)
{
    return strncmp(folder, "//", 2) == 0 ? 4 : 1;
}

/* From one real folder to `rest` in another; NULL if they have different roots. */
static char *way_between(const char *from, const char *to, const char *rest, size_t *cost)
{
    size_t common = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++) {
        common = from[i] == '/' ? i + 1 : common;
    }
    size_t climbs = count_slashes(from + common);
    if (count_slashes(from) - climbs < slashes_in_root(from)) {
        return NULL;
    }
    cg_text way = {0};
    for (size_t i = 0; i < climbs; i++) {
        cg_text_append(&way, "../");
    }
    cg_text_append(&way, "%s%s", to + common, rest);
    *cost = climbs * CLIMB_COST + count_slashes(way.chars);
    return way.chars;
}

char *cg_path_from(const char *folder, const char *path)
{
    char *full = cg_path_direct(path);
    char *best = cg_copy_text(full);
    size_t least = SIZE_MAX;
    size_t slashes = 0;
    for (const char *slash = full; (slash = strchr(slash, '/')); slash++) {
        if (++slashes < slashes_in_root(full)) {
            continue;
        }
        char *prefix = real_prefix(full, slash);
        size_t cost = 0;
        char *way = way_between(folder, prefix, slash + 1, &cost);
        if (way && cost < least) {
            least = cost;
            free(best);
            best = way;
        } else {
            free(way);
        }
        free(prefix);
    }
    free(full);
    return best;
}
