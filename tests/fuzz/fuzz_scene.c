#include "properties.h"

#include "base/text_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    cg_error error;
    char *text = cg_text_file_decode(data, size, &error);
    if (text) {
        require_scene_or_error(text);
    }
    free(text);
    return 0;
}
