#version 430 core
// Copies the walkers' integer counters (see walk.comp, flame.comp) into a float texture for tone.
// The totals are kept in integers because a running float sum would stop growing at 2^24.
// variant: -DSUMMED_COLORS

layout(binding = 0) uniform usamplerBuffer cells;
layout(binding = 1) uniform usamplerBuffer spills;
layout(location = 0) uniform int width;

#ifdef SUMMED_COLORS
layout(binding = 2) uniform usamplerBuffer ramp; // as flame.comp has it
layout(location = 1) uniform bool is_solid;

const uint RAMP_BITS = 10u;

out vec4 density; // hits, and the sums of their red, green and blue; or those of cg_solid_sums

vec3 solid_sums(uint key)
{
    uint index = key & ((1u << RAMP_BITS) - 1u);
    uint grb = key != 0u ? texelFetch(ramp, int(index)).r : 0u;
    return vec3(key >> RAMP_BITS, (grb & 0xFF00u) << 8 | (grb >> 8 & 0xFF00u) | (grb & 0xFFu), index);
}

vec2 totals_of_word(int word)
{
    uint fields = texelFetch(cells, word).r;
    float wraps = float(texelFetch(spills, 2 * word).r);
    float carries = float(texelFetch(spills, 2 * word + 1).r);
    return vec2(wraps * 65536.0 + (float(fields >> 16) - carries),
                carries * 65536.0 + float(fields & 0xFFFFu));
}

void main()
{
    int cell = int(gl_FragCoord.y) * width + int(gl_FragCoord.x);
    density = vec4(totals_of_word(2 * cell), totals_of_word(2 * cell + 1));
    if (is_solid) {
        density.yzw = solid_sums(texelFetch(cells, 2 * cell + 1).r);
    }
}
#else
out vec2 density; // hits, and the sum of their colour indices

float spill_count(uint low, uint blocks_begun)
{
    return float(low) + float(blocks_begun - uint(low != 0u)) * 4294967296.0;
}

void main()
{
    int cell = int(gl_FragCoord.y) * width + int(gl_FragCoord.x);
    uint word = texelFetch(cells, cell).r;
    uint blocks = texelFetch(spills, 3 * cell + 2).r;
    float wraps = spill_count(texelFetch(spills, 3 * cell).r, blocks & 0xFFFFu);
    float carries = spill_count(texelFetch(spills, 3 * cell + 1).r, blocks >> 16);
    // A wrap of the word lost 2^12 hits. A carry lost 2^20 of the colour sum, and added a false
    // hit.
    density = vec2(wraps * 4096.0 + (float(word >> 20) - carries),
                   carries * 1048576.0 + float(word & 0xFFFFFu));
}
#endif
