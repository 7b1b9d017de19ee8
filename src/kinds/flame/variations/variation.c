#include "kinds/flame/variations/variation.h"

#include "base/memory.h"
#include "kinds/flame/variations/all.h"

#include <strings.h>

#define ROW(name, is_source, count, described, arguments)                                          \
    {#name, is_source, count, {CG_UNWRAP described}},

const cg_variation cg_variations[] = {CG_EACH_VARIATION(ROW)};
const int cg_variation_count = CG_COUNT(cg_variations);

const cg_variation *cg_variation_find(const char *name)
{
    for (int i = 0; i < cg_variation_count; i++) {
        if (strcasecmp(cg_variations[i].name, name) == 0) {
            return &cg_variations[i];
        }
    }
    return NULL;
}

#define MARK(name) [CG_VARIATION_##name] = true,
#define MARK_DEPTH(name, arguments) MARK(name)

bool cg_variation_has_depth(const cg_variation *variation)
{
    static const bool marks[CG_VARIATION_COUNT] = {CG_EACH_DEPTH(MARK_DEPTH)};
    return marks[variation - cg_variations];
}

bool cg_variation_is_spatial(const cg_variation *variation)
{
    static const bool marks[CG_VARIATION_COUNT] = {CG_EACH_SPATIAL(MARK)};
    return marks[variation - cg_variations];
}
