#include "engines/gpu/flame_pieces.h"

#include "base/memory.h"

#include <string.h>

enum {
    PIECE_TEXELS = 21
};

_Static_assert(PIECE_TEXELS == 3 + CG_PIECE_ORDER * CG_PIECE_ORDER / 2, "as in the shader");

cg_texel *cg_flame_pieces_flatten(const cg_flame_pieces *pieces, size_t *count)
{
    size_t steps = pieces->count * PIECE_TEXELS;
    size_t ranges = steps + pieces->step_count;
    size_t smears = ranges + pieces->range_count + CG_DRAWS_A_TERM;
    size_t admissions = smears + pieces->smear_count;
    *count = admissions + pieces->admission_count;
    cg_texel *table = cg_alloc(*count, sizeof *table);
    for (size_t i = 0; i < pieces->count; i++) {
        const cg_flame_piece *piece = &pieces->at[i];
        cg_texel *own = table + i * PIECE_TEXELS;
        size_t step = steps + piece->first_step;
        size_t smear = smears + piece->first_smear;
        own[0] = (cg_texel){{(float)step, (float)(step + piece->step_count), (float)smear,
                             (float)(smear + piece->smear_count)}};
        own[1] = (cg_texel){{piece->color_scale, piece->color_offset,
                             (float)(admissions + piece->first_admission)}};
        own[2] = (cg_texel){{piece->middle[0], piece->middle[1], piece->scale[0], piece->scale[1]}};
        memcpy(own + 3, piece->polynomial, sizeof piece->polynomial);
    }
    for (size_t i = 0; i < pieces->step_count; i++) {
        table[steps + i] = (cg_texel){
            {(float)pieces->steps[i].map, (float)(ranges + pieces->steps[i].first_range)}};
    }
    for (size_t i = 0; i < pieces->range_count; i++) {
        table[ranges + i] = (cg_texel){{pieces->ranges[i].low, pieces->ranges[i].width}};
    }
    for (size_t i = 0; i < pieces->smear_count; i++) {
        table[smears + i] =
            (cg_texel){{pieces->smears[i].x, pieces->smears[i].y, pieces->smears[i].z}};
    }
    for (size_t i = 0; i < pieces->admission_count; i++) {
        table[admissions + i] = (cg_texel){{pieces->admissions[i]}};
    }
    return table;
}
