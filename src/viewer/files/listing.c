#include "viewer/files/listing.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/palettes/file.h"
#include "formats/save.h"
#include "kinds/data/readers/format.h"
#include "platform/file.h"
#include "platform/path.h"

#include <errno.h>
#include <string.h>

static bool may_open(const char *name)
{
    return cg_file_format_of_name(name) != CG_FORMAT_UNKNOWN || cg_names_palette_file(name) ||
           cg_data_format_of_name(name) != CG_DATA_NONE || cg_path_ends_with(name, ".png");
}

static int folders_first(const void *first, const void *second)
{
    const cg_listed *a = first;
    const cg_listed *b = second;
    return a->is_folder != b->is_folder ? b->is_folder - a->is_folder
                                        : strcasecmp(a->name, b->name);
}

static void add_item(cg_listing *listing, size_t *capacity, const char *name, bool is_folder)
{
    listing->items = cg_reserve(listing->items, capacity, listing->count + 1, sizeof(cg_listed));
    listing->items[listing->count++] = (cg_listed){cg_copy_text(name), is_folder};
}

/* The parent; or for a root, which has no name, the other drives. */
static void add_ways_out(cg_listing *listing, size_t *capacity)
{
    if (*cg_base_name(listing->folder)) {
        add_item(listing, capacity, "..", true);
        return;
    }
    char *root = NULL;
    for (int i = 0; (root = cg_root_folder(i)); i++) {
        if (strcasecmp(root, listing->folder) != 0) {
            add_item(listing, capacity, root, true);
        }
        free(root);
    }
}

static void read_items(cg_listing *listing, cg_folder *folder)
{
    size_t capacity = 0;
    listing->items = cg_reserve(NULL, &capacity, 1, sizeof(cg_listed));
    add_ways_out(listing, &capacity);
    size_t first = listing->count;
    bool leads_on = false;
    for (const char *name; (name = cg_folder_next(folder, &leads_on));) {
        if (name[0] != '.' && (leads_on || may_open(name))) {
            add_item(listing, &capacity, name, leads_on);
        }
    }
    qsort(listing->items + first, listing->count - first, sizeof(cg_listed), folders_first);
}

bool cg_listing_read(cg_listing *listing, const char *folder, cg_error *error)
{
    cg_listing next = {.folder = cg_path_resolve(folder)};
    cg_folder *stream = next.folder ? cg_folder_open(next.folder) : NULL;
    if (!stream) {
        cg_fail(error, "cannot list '%s': %s", folder, strerror(errno));
        free(next.folder);
        return false;
    }
    read_items(&next, stream);
    cg_folder_close(stream);
    next.matches = cg_alloc(next.count + 1, sizeof *next.matches);
    cg_listing_filter(&next, "");
    cg_listing_free(listing);
    *listing = next;
    return true;
}

void cg_listing_filter(cg_listing *listing, const char *part)
{
    listing->match_count = 0;
    for (size_t i = 0; i < listing->count; i++) {
        if (cg_find_any_case(listing->items[i].name, part)) {
            listing->matches[listing->match_count++] = i;
        }
    }
}

void cg_listing_free(cg_listing *listing)
{
    for (size_t i = 0; i < listing->count; i++) {
        free(listing->items[i].name);
    }
    free(listing->items);
    free(listing->matches);
    free(listing->folder);
    *listing = (cg_listing){0};
}
