#include "viewer/ui/stand_ins.h"

extern "C" {
#include "base/utf8.h"
}

#include <algorithm>
#include <cstdlib>
#include <vector>

namespace
{

/* A block of rare ideographs, which get stand-ins in their turn. The block for private use will not
 * do, as text fields refuse it. */
const uint32_t first_stand_in = 0x3400;
const uint32_t stand_in_count = 0x4DC0 - first_stand_in;

std::vector<uint32_t> meanings;

std::string translated(const char *text, uint32_t (*translate)(uint32_t))
{
    cg_text out = {};
    while (*text) {
        cg_utf8_append(&out, translate(cg_utf8_next(&text)));
    }
    std::string result = out.chars ? out.chars : "";
    std::free(out.chars);
    return result;
}

} // namespace

uint32_t stand_in_for(uint32_t code)
{
    if (code < 0xFFFF && code - first_stand_in >= stand_in_count) {
        return code;
    }
    auto at =
        static_cast<uint32_t>(std::find(meanings.begin(), meanings.end(), code) - meanings.begin());
    if (at == stand_in_count) {
        return CG_REPLACEMENT_MARK;
    }
    if (at == meanings.size()) {
        meanings.push_back(code);
    }
    return first_stand_in + at;
}

uint32_t meant_by(uint32_t stand_in)
{
    uint32_t at = stand_in - first_stand_in;
    return at < meanings.size() ? meanings[at] : stand_in;
}

std::string with_stand_ins(const char *text)
{
    return translated(text, stand_in_for);
}

std::string without_stand_ins(const char *text)
{
    return translated(text, meant_by);
}
