#include "formats/presets.h"

#include "base/embedded.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/scene_file.h"

#include <pthread.h>
#include <string.h>

extern const cg_embedded_file cg_preset_files[];

static char **names; /* made once, and kept */

/* "020-sierpinski.chaosgame" is "sierpinski": the number only sets the order. */
static void make_names(void)
{
    names = cg_alloc(cg_preset_count(), sizeof *names);
    for (int i = 0; cg_preset_files[i].name; i++) {
        const char *name = cg_preset_files[i].name;
        size_t digits = strspn(name, "0123456789");
        name += name[digits] == '-' ? digits + 1 : 0;
        names[i] = cg_format("%.*s", (int)strcspn(name, "."), name);
    }
}

int cg_preset_count(void)
{
    int count = 0;
    while (cg_preset_files[count].name) {
        count++;
    }
    return count;
}

const char *cg_preset_name(int index)
{
    static pthread_once_t made = PTHREAD_ONCE_INIT;
    pthread_once(&made, make_names);
    return names[index];
}

cg_scene *cg_preset_load(int index, cg_error *error)
{
    const cg_embedded_file *file = &cg_preset_files[index];
    cg_scene *scene = cg_scene_file_parse(file->text, file->name, error);
    if (scene && !scene->name) {
        scene->name = cg_copy_text(cg_preset_name(index));
    }
    return scene;
}
