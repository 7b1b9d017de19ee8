#include "kinds/flame/parameter_role.h"

#include "base/memory.h"
#include "base/text.h"

static const char *const counts[] = {"count", "m", "n",     "p",      "petals",
                                     "power", "q", "sides", "slices", "waves"};
static const char *const switches[] = {"invert", "type", "zero"};

cg_parameter_role cg_parameter_role_of(const cg_variation *variation, int index)
{
    const char *name = variation->parameters[index].name;
    if (cg_is_among(name, counts, CG_COUNT(counts))) {
        return CG_PARAMETER_COUNT;
    }
    return cg_is_among(name, switches, CG_COUNT(switches)) ? CG_PARAMETER_SWITCH
                                                           : CG_PARAMETER_AMOUNT;
}
