#include "properties.h"

#include "base/text_file.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    cg_error error = {0};
    char *text = cg_text_file_decode(data, size, &error);
    if (text) {
        REQUIRE(!strchr(text, '\r'));
        cg_make_printable(text);
        require_printable(text);
    } else {
        REQUIRE(error.message[0]);
    }
    free(text);
    return 0;
}
