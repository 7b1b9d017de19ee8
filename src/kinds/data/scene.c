#include "kinds/data/scene.h"

#include "base/memory.h"
#include "base/text.h"
#include "kinds/data/file_name.h"
#include "kinds/data/settings.h"
#include "platform/path.h"
#include "platform/relative.h"

#include <string.h>

cg_scene *cg_data_scene_create(const char *path, cg_spool *spool)
{
    char *full = cg_path_names_descriptor(path) ? cg_copy_text(path) : cg_path_direct(path);
    cg_scene *scene = cg_scene_create_for_data(full);
    scene->name = cg_path_title(path);
    cg_data_game_of(scene)->slot->spool = cg_spool_retain(spool);
    free(full);
    return scene;
}

static char *find_from(const char *folder, const char *name)
{
    char *path = cg_format("%s%s", cg_path_is_absolute(name) ? "" : folder, name);
    char *found = cg_name_find(path);
    free(path);
    return found;
}

/* Where the scene says, or else beside it. If it was opened through a link, the link's folder is
 * tried after its own. */
static char *find_data(const char *file, const char *origin)
{
    char *full = cg_path_full(origin);
    char *folders[] = {cg_real_folder_of(origin),
                       cg_format("%.*s", (int)(cg_base_name(full) - full), full)};
    const char *names[] = {file, cg_base_name(file)};
    size_t folder_count = cg_path_names_descriptor(origin) ? 1 : CG_COUNT(folders);
    char *found = NULL;
    for (size_t i = 0; i < CG_COUNT(names); i++) {
        for (size_t k = 0; !found && *names[i] && k < folder_count; k++) {
            found = find_from(folders[k], names[i]);
        }
    }
    free(folders[0]);
    free(folders[1]);
    free(full);
    return found;
}

bool cg_data_scene_locate(cg_scene *scene, const char *origin, cg_error *error)
{
    cg_data_game *data = cg_data_game_of(scene);
    if (strcmp(data->file, CG_PIPED_DATA) == 0) {
        return cg_fail(error, "%s: its data came from a pipe, and is not saved in it", origin);
    }
    char *found = find_data(data->file, origin);
    if (!found) {
        return cg_fail(error, "%s: its data file '%s' is gone; put it back, or %s", origin,
                       data->file,
                       cg_is_pipe(origin) ? "in the working folder" : "beside this file");
    }
    free(data->file);
    data->file = cg_path_direct(found);
    free(found);
    return true;
}

void cg_data_scene_relate(cg_scene *scene, const char *destination)
{
    cg_data_game *data = cg_data_game_of(scene);
    if (cg_data_game_is_piped(scene)) {
        return;
    }
    char *folder = cg_real_folder_of(destination);
    char *way = cg_path_from(folder, data->file);
    free(data->file);
    data->file = cg_format("%s%s", cg_path_names_descriptor(way) ? "./" : "", way);
    free(way);
    free(folder);
}
