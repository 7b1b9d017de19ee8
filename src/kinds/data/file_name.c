#include "kinds/data/file_name.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/text_file.h"
#include "platform/file.h"
#include "platform/path.h"
#include "scene/values.h"

#include <ctype.h>
#include <string.h>

enum {
    MOST_SOUGHT_FOLDERS = 64
};

static char *as_read_back(const char *name)
{
    char *printable = cg_copy_text(name);
    cg_make_printable(printable);
    cg_error unused;
    char *decoded = cg_text_file_decode(printable, strlen(printable), &unused);
    char *trimmed = cg_copy_trimmed(decoded ? decoded : "");
    free(decoded);
    free(printable);
    return trimmed;
}

bool cg_name_is_plain(const char *name)
{
    char *read = as_read_back(name);
    bool plain = strcmp(read, name) == 0;
    free(read);
    return plain;
}

char *cg_name_encode(const char *name)
{
    cg_text text = {0};
    for (const char *at = name; *at; at++) {
        unsigned char byte = (unsigned char)*at;
        if (byte > ' ' && byte < 0x7F && byte != '%') {
            cg_text_append(&text, "%c", byte);
        } else {
            cg_text_append(&text, "%%%02X", byte);
        }
    }
    return text.chars;
}

char *cg_name_decode(const char *text, cg_error *error)
{
    char *name = cg_alloc(strlen(text) + 1, 1);
    for (char *out = name; *text; out++) {
        if (*text != '%') {
            *out = *text++;
            continue;
        }
        if (isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2])) {
            *out = (char)strtol((char[]){text[1], text[2], '\0'}, NULL, 16);
        }
        if (!*out) {
            cg_fail_value(error, text, "does not start with a byte from %%01 to %%FF");
            free(name);
            return NULL;
        }
        text += 3;
    }
    return name;
}

/* `folder` ends with its separator. */
static char *find_in(const char *folder, const char *name)
{
    char *path = cg_format("%s%s", folder, name);
    if (cg_file_at(path).exists) {
        return path;
    }
    free(path);
    path = NULL;
    int matches = 0;
    char *wanted = cg_copy_trimmed(name);
    cg_folder *listing = cg_folder_open(folder);
    for (const char *item; listing && (item = cg_folder_next(listing, NULL));) {
        char *read = as_read_back(item);
        if (strcmp(read, wanted) == 0 && !cg_name_is_plain(item)) {
            free(path);
            path = matches++ == 0 ? cg_format("%s%s", folder, item) : NULL;
        }
        free(read);
    }
    if (listing) {
        cg_folder_close(listing);
    }
    free(wanted);
    return path;
}

static char *find(const char *path, int folders_left)
{
    if (cg_file_at(path).exists) {
        return cg_copy_text(path);
    }
    const char *name = cg_base_name(path);
    if (name == path || folders_left == 0) {
        return NULL;
    }
    char *parent = cg_format("%.*s", (int)(name - path - 1), path);
    char *found = *parent ? find(parent, folders_left - 1) : cg_copy_text("");
    char *folder = found ? cg_format("%s/", found) : NULL;
    char *file = folder ? find_in(folder, name) : NULL;
    free(folder);
    free(found);
    free(parent);
    return file;
}

char *cg_name_find(const char *path)
{
    return find(path, MOST_SOUGHT_FOLDERS);
}
