#include "data_properties.h"
#include "properties.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    require_symbols_or_error(&(cg_data_options){.path = "fuzz.fa"}, data, size);
    return 0;
}
