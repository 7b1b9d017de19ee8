#include "cli/commands.h"
#include "cli/json.h"

#include <string.h>

enum {
    WIDEST_NAME_COLUMN = 40
};

static void print_json(const cg_collection *collection)
{
    cg_json json = {.stream = stdout};
    cg_json_begin_object(&json, NULL);
    cg_json_string(&json, "file", cg_collection_path(collection));
    cg_json_begin_array(&json, "entries");
    for (int i = 0; i < cg_collection_count(collection); i++) {
        const cg_entry *entry = cg_collection_entry(collection, i);
        cg_json_begin_object(&json, NULL);
        cg_json_string(&json, "name", entry->name);
        cg_json_count(&json, "maps", entry->map_count);
        cg_json_string(&json, "about", entry->about);
        cg_json_string(&json, "warning", entry->warning);
        cg_json_string(&json, "problem", entry->problem);
        cg_json_end_object(&json);
    }
    cg_json_end_array(&json);
    cg_json_end_object(&json);
}

static void print_entry(const cg_entry *entry, int name_width)
{
    printf("%-*s", name_width, entry->name);
    if (entry->problem) {
        printf("  cannot be drawn: %s\n", entry->problem);
        return;
    }
    printf("  %2d %s", entry->map_count, entry->map_count == 1 ? "map" : "maps");
    if (entry->about) {
        printf("  %s", entry->about);
    }
    if (entry->warning) {
        printf("  (warning: %s)", entry->warning);
    }
    putchar('\n');
}

static void print_text(const cg_collection *collection)
{
    int width = 0;
    for (int i = 0; i < cg_collection_count(collection); i++) {
        int length = (int)strnlen(cg_collection_entry(collection, i)->name, WIDEST_NAME_COLUMN);
        width = length > width ? length : width;
    }
    for (int i = 0; i < cg_collection_count(collection); i++) {
        print_entry(cg_collection_entry(collection, i), width);
    }
}

static bool run(const cg_request *request, cg_error *error)
{
    cg_collection *collection = cg_collection_open(request->operand, &request->collection, error);
    if (!collection) {
        return false;
    }
    if (request->json) {
        print_json(collection);
    } else {
        print_text(collection);
    }
    cg_collection_destroy(collection);
    return true;
}

const cg_command cg_list_command = {
    .name = "list",
    .synopsis = "[FILE]",
    .summary = "list the presets, or a file's entries",
    .details = "Prints a line for each preset, or for each entry of FILE, with any warning about "
               "it or the reason why it cannot be drawn.",
    .examples = "chaosgame list\n"
                "chaosgame list fractint.ifs\n",
    .groups = CG_OPTIONS_JSON,
    .run = run,
};
