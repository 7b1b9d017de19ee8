#include "scene/scene.h"

#include "base/memory.h"
#include "scene/kind.h"

#include <string.h>

cg_scene *cg_scene_create(const cg_kind *kind)
{
    cg_scene *scene = cg_alloc(1, sizeof *scene);
    scene->kind = kind;
    scene->content = cg_alloc(1, kind->content_size);
    scene->look = cg_look_defaults();
    return scene;
}

cg_scene *cg_scene_clone(const cg_scene *scene)
{
    cg_scene *copy = cg_copy(scene, 1, sizeof *scene);
    copy->name = cg_copy_text(scene->name);
    copy->about = cg_copy_text(scene->about);
    copy->content = cg_copy(scene->content, 1, scene->kind->content_size);
    scene->kind->deepen(copy);
    return copy;
}

void cg_scene_destroy(cg_scene *scene)
{
    if (scene) {
        scene->kind->clear(scene);
        free(scene->content);
        free(scene->name);
        free(scene->about);
        free(scene);
    }
}

void cg_scene_extend(cg_scene *scene, const cg_kind *kind)
{
    void *content = cg_alloc(1, kind->content_size);
    memcpy(content, scene->content, scene->kind->content_size);
    free(scene->content);
    scene->content = content;
    scene->kind = kind;
}

bool cg_scene_check(const cg_scene *scene, cg_error *error)
{
    return scene->kind->check(scene, error);
}

bool cg_games_equal(const cg_scene *a, const cg_scene *b)
{
    return a->kind == b->kind && a->kind->equal(a, b);
}

const char *cg_scene_input_path(const cg_scene *scene)
{
    return scene->kind->input ? scene->kind->input->path(scene) : NULL;
}

const char *cg_scene_pipe_note(const cg_scene *scene)
{
    return scene->kind->input && scene->kind->input->is_piped(scene)
               ? "the data came from a pipe, so this file cannot be opened as a scene"
               : NULL;
}

bool cg_scene_require(const cg_scene *scene, cg_ability ability, const char *what, cg_error *error)
{
    return ability == CG_ABILITY_DRAW || scene->kind->require(scene, ability, what, error);
}

bool cg_scene_can(const cg_scene *scene, cg_ability ability)
{
    cg_error unused;
    return cg_scene_require(scene, ability, NULL, &unused);
}
