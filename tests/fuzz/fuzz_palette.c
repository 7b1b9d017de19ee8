#include "properties.h"

#include "base/text_file.h"
#include "formats/palettes/file.h"
#include "kinds/flame/flame.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    cg_error error;
    cg_palette_list list = {0};
    char *text = cg_text_file_decode(data, size, &error);
    bool ok = text && cg_palette_list_parse(&list, text, "fuzz.ugr", &error);
    REQUIRE(ok == (list.count > 0));
    REQUIRE(ok || error.message[0]);
    for (int i = 0; i < list.count; i++) {
        REQUIRE(list.at[i].count >= 1 && list.at[i].count <= CG_FLAME_MAX_COLORS);
        require_printable(list.at[i].name);
    }
    cg_palette_list_free(&list);
    free(text);
    return 0;
}
