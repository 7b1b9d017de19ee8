#include "data_properties.h"
#include "properties.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const columns[] = {NULL, "1", "2", "rate"};
    cg_data_options options = {"fuzz.csv", columns[size % 4], 2 + (int)(size % 5), NULL};
    require_symbols_or_error(&options, data, size);
    REQUIRE(cg_data_format_of("fuzz.ifs", data, size) == CG_DATA_NONE);
    cg_data_format_of("fuzz", data, size);
    return 0;
}
