#include "formats/palettes/readers.h"

#include "base/memory.h"
#include "base/text_file.h"
#include "kinds/flame/attributes.h"
#include "kinds/flame/colors.h"
#include "platform/file.h"
#include "platform/path.h"
#include "platform/spool.h"
#include "scene/values.h"

#include <string.h>
#include <strings.h>

static char *label_of(const char *name)
{
    char *whole = cg_copy_trimmed(name);
    whole[cg_attribute_shown(whole)] = '\0';
    cg_make_printable(whole);
    return whole;
}

bool cg_palette_list_add(cg_palette_list *list, const char *name, const cg_color *colors, int count,
                         cg_error *error)
{
    if (list->count == CG_MOST_FILED_PALETTES) {
        return cg_fail(error, "it has more than %d palettes", CG_MOST_FILED_PALETTES);
    }
    list->at = cg_reserve(list->at, &list->capacity, (size_t)list->count + 1, sizeof *list->at);
    list->at[list->count++] =
        (cg_named_colors){label_of(name), cg_copy(colors, (size_t)count, sizeof *colors), count};
    return true;
}

void cg_palette_list_skip(cg_palette_list *list, const char *name, const cg_error *cause)
{
    if (!list->warning) {
        char *label = label_of(name);
        list->warning = cg_format("left out '%s': %s", label, cause->message);
        free(label);
    }
}

void cg_palette_list_free(cg_palette_list *list)
{
    for (int i = 0; i < list->count; i++) {
        free(list->at[i].name);
        free(list->at[i].colors);
    }
    free(list->at);
    free(list->warning);
    *list = (cg_palette_list){0};
}

bool cg_names_palette_file(const char *path)
{
    return cg_path_ends_with(path, ".ugr") || cg_path_ends_with(path, ".gradient") ||
           cg_path_ends_with(path, ".map") || cg_path_ends_with(path, ".xml");
}

static bool conclude(cg_palette_list *list, bool ok, const char *path, cg_error *error)
{
    if (ok && list->count > 0) {
        return true;
    }
    if (ok) {
        cg_fail(error, "%s", list->warning ? list->warning : "it holds no palette");
    }
    error->usage = false;
    cg_palette_list_free(list);
    return cg_fail_within(error, "%s", path);
}

bool cg_palette_list_parse(cg_palette_list *list, const char *text, const char *path,
                           cg_error *error)
{
    char *title = cg_path_title(path);
    bool has_points = strchr(text, '{') && cg_find_any_case(text, "index=");
    bool ok = cg_find_any_case(text, "<palette") ? cg_read_palette_xml(list, text, error)
              : has_points                       ? cg_read_gradients(list, text, error)
                                                 : cg_read_fractint_map(list, text, title, error);
    free(title);
    return conclude(list, ok, path, error);
}

void cg_palette_list_gather(cg_palette_list *list, const cg_collection *collection,
                            bool only_flames)
{
    for (int i = 0; i < cg_collection_count(collection); i++) {
        const char *name = cg_collection_entry(collection, i)->name;
        cg_error cause;
        cg_scene *scene = cg_collection_load(collection, i, &cause);
        if (!scene) {
            cg_palette_list_skip(list, name, &cause);
        } else if (scene->kind == &cg_flame_kind) {
            cg_flame_adopt_palette(scene);
            const cg_flame *flame = cg_flame_of(scene);
            cg_palette_list_add(list, name, flame->colors, flame->color_count, &cause);
        } else if (!only_flames) {
            const cg_palette *palette = &scene->look.palette;
            cg_scene *holder = cg_scene_create(&cg_flame_kind);
            holder->look.palette = *palette;
            cg_flame_adopt_palette(holder);
            const cg_flame *flame = cg_flame_of(holder);
            cg_palette_list_add(list, name, flame->colors, flame->color_count, &cause);
            cg_scene_destroy(holder);
        }
        cg_scene_destroy(scene);
    }
}

static bool read_scenes(cg_palette_list *list, const char *path, cg_error *error)
{
    cg_collection *collection = cg_collection_open(path, NULL, error);
    if (!collection) {
        return false;
    }
    cg_palette_list_gather(list, collection, false);
    cg_collection_destroy(collection);
    return conclude(list, true, path, error);
}

static char *text_of(const char *path, cg_error *error)
{
    FILE *file = cg_input_open(path, error);
    char *text = file ? cg_text_file_finish(file, "", 0, error) : NULL;
    if (file) {
        fclose(file);
    }
    return text;
}

bool cg_holds_only_palettes(const char *path)
{
    if (!cg_path_ends_with(path, ".map") && !cg_path_ends_with(path, ".xml")) {
        return cg_names_palette_file(path);
    }
    cg_error unused;
    cg_palette_list list = {0};
    char *text = cg_file_at(path).is_regular ? text_of(path, &unused) : NULL;
    bool holds = text && !cg_find_any_case(text, "<xform") &&
                 cg_palette_list_parse(&list, text, path, &unused);
    cg_palette_list_free(&list);
    free(text);
    return holds;
}

/* With no extension to go by, it holds scenes unless it reads as palettes. The program shares a
 * pipe by its name, so it can be opened for both. */
static bool read_pipe(cg_palette_list *list, const char *path, cg_error *error)
{
    cg_spool *spool = cg_spool_open(path, error);
    if (!spool) {
        return cg_fail_within(error, "cannot read '%s'", path);
    }
    size_t size = 0;
    const uint8_t *head = cg_spool_head(spool, &size);
    char *text = cg_text_file_decode(head, size, error);
    FILE *file = text ? cg_spool_replay(spool, CG_TEXT_FILE_LIMIT, error) : NULL;
    free(text);
    text = file ? cg_text_file_finish(file, "", 0, error) : NULL;
    if (file) {
        fclose(file);
    }
    cg_spool_release(spool);
    bool ok = (text && !cg_find_any_case(text, "<xform") &&
               cg_palette_list_parse(list, text, path, error)) ||
              read_scenes(list, path, error);
    free(text);
    return ok;
}

bool cg_palette_list_read(cg_palette_list *list, const char *path, cg_error *error)
{
    if (cg_is_pipe(path)) {
        return read_pipe(list, path, error);
    }
    if (!cg_names_palette_file(path)) {
        return read_scenes(list, path, error);
    }
    char *text = text_of(path, error);
    bool ok = !text                              ? cg_fail_within(error, "cannot read '%s'", path)
              : cg_find_any_case(text, "<xform") ? read_scenes(list, path, error)
                                                 : cg_palette_list_parse(list, text, path, error);
    free(text);
    return ok;
}

/* A name wins over a number, which is no use after a palette was left out. NULL for neither. */
static const cg_named_colors *find(const cg_palette_list *list, const char *name)
{
    for (int i = 0; name && i < list->count; i++) {
        if (strcasecmp(name, list->at[i].name) == 0) {
            return &list->at[i];
        }
    }
    char *end = NULL;
    long number = strtol(name ? name : "1", &end, 10);
    return !list->warning && !*end && number >= 1 && number <= list->count ? &list->at[number - 1]
                                                                           : NULL;
}

/* Ends the path at the '#' that follows a file's name, or else at the first. */
static char *cut_off_name(char *path)
{
    if (cg_name_exists(path)) {
        return NULL;
    }
    for (char *mark = strchr(path, '#'); mark; mark = strchr(mark + 1, '#')) {
        *mark = '\0';
        if (cg_name_exists(path)) {
            return mark + 1;
        }
        *mark = '#';
    }
    return cg_cut_at(path, '#');
}

bool cg_scene_import_palette(cg_scene *scene, const char *source, cg_error *error)
{
    char *path = cg_copy_text(source);
    const char *name = cut_off_name(path);
    cg_palette_list list = {0};
    const cg_named_colors *found = NULL;
    if (cg_palette_list_read(&list, path, error)) {
        found = find(&list, name);
        if (found) {
            cg_scene_take_colors(scene, found->colors, found->count);
        } else if (list.warning) {
            cg_fail(error, "%s: %s; pick another by its name, as in '%s#%s'", path, list.warning,
                    path, list.at[0].name);
        } else {
            cg_fail_usage(error, "%s has no palette '%s': they run from #1 to #%d", path,
                          name ? name : "", list.count);
        }
    }
    cg_palette_list_free(&list);
    free(path);
    return found != NULL;
}
