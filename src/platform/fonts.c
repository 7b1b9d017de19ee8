#include "platform/fonts.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/file.h"
#include "platform/path.h"

#include <string.h>

enum {
    MOST_FOLDERS = 2000 /* links may lead in a circle */
};

void cg_font_list_add(cg_font_list *list, const char *path, int index)
{
    list->at = cg_reserve(list->at, &list->capacity, list->count + 1, sizeof *list->at);
    list->at[list->count++] = (cg_font_file){cg_copy_text(path), index};
}

static bool is_font_name(const char *name)
{
    return cg_path_ends_with(name, ".ttf") || cg_path_ends_with(name, ".otf") ||
           cg_path_ends_with(name, ".ttc") || cg_path_ends_with(name, ".otc");
}

static void read_folder(const char *path, cg_font_list *fonts, cg_font_list *folders)
{
    cg_folder *folder = cg_folder_open(path);
    if (!folder) {
        return;
    }
    bool is_folder = false;
    for (const char *name; (name = cg_folder_next(folder, &is_folder));) {
        if (name[0] != '.' && (is_folder || is_font_name(name))) {
            char *inner = cg_path_join(path, name);
            cg_font_list_add(is_folder ? folders : fonts, inner, 0);
            free(inner);
        }
    }
    cg_folder_close(folder);
}

static int by_path(const void *a, const void *b)
{
    return strcmp(((const cg_font_file *)a)->path, ((const cg_font_file *)b)->path);
}

void cg_font_list_add_folder(cg_font_list *list, const char *folder)
{
    size_t first = list->count;
    cg_font_list folders = {0};
    cg_font_list_add(&folders, folder, 0);
    for (size_t i = 0; i < folders.count && i < MOST_FOLDERS; i++) {
        read_folder(folders.at[i].path, list, &folders);
    }
    cg_font_list_free(&folders);
    if (list->count > first) {
        qsort(list->at + first, list->count - first, sizeof *list->at, by_path);
    }
}

void cg_font_list_free(cg_font_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->at[i].path);
    }
    free(list->at);
    *list = (cg_font_list){0};
}
