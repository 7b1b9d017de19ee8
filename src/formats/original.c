#include "formats/original.h"

#include "base/memory.h"
#include "base/text_file.h"

#include <string.h>

static size_t count_line_ends(const char *text)
{
    size_t count = 0;
    for (; *text; text++) {
        count += *text == '\n';
    }
    return count;
}

bool cg_original_read(cg_original *original, FILE *file, const void *head, size_t size,
                      cg_error *error)
{
    *original = (cg_original){0};
    char *bytes = cg_text_file_bytes(file, head, &size, error);
    original->text = bytes ? cg_text_file_decode(bytes, size, error) : NULL;
    if (original->text && strlen(bytes) == size && !strchr(bytes, '\x1A') &&
        count_line_ends(bytes) == count_line_ends(original->text)) {
        original->bytes = cg_copy_text(bytes);
    }
    free(bytes);
    return original->text != NULL;
}

void cg_original_free(cg_original *original)
{
    free(original->text);
    free(original->bytes);
    *original = (cg_original){0};
}
