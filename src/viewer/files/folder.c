#include "viewer/files/folder.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/file.h"
#include "platform/output.h"
#include "platform/path.h"

#include <string.h>

/* The folder, and the current folder of the run that chose it, each ended by a zero byte. */
#define MEMORY_NAME "last-folder"
enum {
    MEMORY_BYTES = 1 << 14
};

static bool is_writable(const char *folder)
{
    if (!folder || !cg_file_at(folder).is_folder) {
        return false;
    }
    cg_error unused;
    char *stem = cg_path_join(folder, "trial");
    cg_output *trial = cg_output_open_new(stem, "", &unused);
    bool writable = trial != NULL;
    cg_output_destroy(trial);
    free(stem);
    return writable;
}

/* For the caller to free. NULL if it is gone, or if the file is a pipe or a device. */
static char *folder_of(const char *file)
{
    cg_file_facts facts = cg_file_at(file);
    if (facts.exists && !facts.is_regular) {
        return NULL;
    }
    char *path = facts.exists ? cg_path_resolve(file) : cg_path_full(file);
    if (!path) {
        return NULL;
    }
    path[cg_base_name(path) - path] = '\0';
    char *folder = cg_path_resolve(path);
    free(path);
    return folder;
}

/* Leaves two texts in `memory`, which starts as zeros. */
static void recall(char memory[MEMORY_BYTES])
{
    char *state = cg_state_folder();
    char *path = state ? cg_path_join(state, MEMORY_NAME) : NULL;
    FILE *file = path && cg_file_at(path).is_regular ? cg_file_open(path, 'r') : NULL;
    if (file) {
        memory[fread(memory, 1, MEMORY_BYTES - 2, file)] = '\0';
        fclose(file);
    }
    free(path);
    free(state);
}

/* A failure only costs the memory, and the autosave reports an unusable state folder. */
static void remember(const char *folder)
{
    char *state = cg_state_folder();
    char *current = cg_path_resolve(".");
    if (state && current && cg_folder_make_private(state)) {
        cg_error unused;
        char *path = cg_path_join(state, MEMORY_NAME);
        cg_output *output = cg_output_open(path, &unused);
        if (output && cg_output_write(output, folder, strlen(folder) + 1, &unused) &&
            cg_output_write(output, current, strlen(current) + 1, &unused)) {
            cg_output_commit(output, &unused);
        }
        cg_output_destroy(output);
        free(path);
    }
    free(current);
    free(state);
}

void cg_work_folder_init(cg_work_folder *folder, const char *file)
{
    char *memory = cg_alloc(MEMORY_BYTES, 1);
    recall(memory);
    char *own = file ? folder_of(file) : NULL;
    char *current = cg_path_resolve(".");
    char *home = cg_path_in(".", "~");
    /* A desktop starts programs at home or at the root, and a habit in the same place each time. */
    bool on_purpose = current && *cg_base_name(current) && !cg_same_file(current, home) &&
                      !cg_same_file(current, memory + strlen(memory) + 1);
    const char *const choices[] = {own, on_purpose ? current : NULL,
                                   cg_path_is_absolute(memory) ? memory : NULL, current, home};
    const char *chosen = NULL;
    for (size_t i = 0; i < CG_COUNT(choices) && !chosen; i++) {
        chosen = is_writable(choices[i]) ? choices[i] : NULL;
    }
    *folder = (cg_work_folder){cg_path_full(chosen ? chosen : "."),
                               chosen == own ? NULL : cg_copy_text(own)};
    free(home);
    free(current);
    free(own);
    free(memory);
}

void cg_work_folder_free(cg_work_folder *folder)
{
    free(folder->path);
    free(folder->read_only);
    *folder = (cg_work_folder){0};
}

void cg_work_folder_follow(cg_work_folder *folder, const char *file)
{
    char *next = folder_of(file);
    if (!next) {
        return;
    }
    free(folder->read_only);
    folder->read_only = NULL;
    if (is_writable(next)) {
        free(folder->path);
        folder->path = next;
        remember(next);
    } else {
        folder->read_only = next;
    }
}
