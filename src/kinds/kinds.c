#include "kinds/kinds.h"

#include "base/memory.h"
#include "kinds/affine/kind.h"
#include "kinds/data/kind.h"
#include "kinds/flame/flame.h"
#include "kinds/space/kind.h"

#include <strings.h>

static const cg_kind *const kinds[] = {&cg_affine_kind, &cg_data_kind, &cg_flame_kind,
                                       &cg_space_kind};

cg_scene *cg_scene_create_blank(void)
{
    return cg_scene_create(kinds[0]);
}

/* Counts `*index` down by the rows that it passes. */
static const cg_setting *row_of(const cg_setting *table, int *index)
{
    for (; table->key; table++) {
        if ((*index)-- == 0) {
            return table;
        }
    }
    return NULL;
}

const cg_setting *cg_setting_at(int index)
{
    const cg_setting *row = row_of(cg_label_settings, &index);
    for (size_t i = 0; !row && i < CG_COUNT(kinds); i++) {
        row = row_of(kinds[i]->settings, &index);
    }
    return row ? row : row_of(cg_picture_settings, &index);
}

int cg_setting_count(void)
{
    int count = 0;
    while (cg_setting_at(count)) {
        count++;
    }
    return count;
}

int cg_setting_index(const char *key)
{
    for (int i = 0; cg_setting_at(i); i++) {
        if (strcasecmp(cg_setting_at(i)->key, key) == 0) {
            return i;
        }
    }
    return -1;
}

const cg_setting *cg_setting_find(const char *key)
{
    return cg_setting_at(cg_setting_index(key));
}

static bool reject_key(const char *key, cg_error *error)
{
    cg_suggestion suggestion = {.typed = key};
    for (int i = 0; cg_setting_at(i); i++) {
        cg_suggestion_offer(&suggestion, cg_setting_at(i)->key);
    }
    return suggestion.best
               ? cg_fail_value(error, key, "is not a setting; did you mean '%s'?", suggestion.best)
               : cg_fail_value(error, key, "is not a setting");
}

bool cg_scene_set(cg_scene *scene, const char *key, const char *value, cg_error *error)
{
    const cg_setting *setting = cg_setting_find(key);
    if (!setting) {
        return reject_key(key, error);
    }
    return cg_setting_set(setting, scene, value, error) || cg_fail_within(error, "%s", key);
}
