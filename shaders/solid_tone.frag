#version 330 core
// From a solid's nearest points to a lit object, in four passes. src/tone/solid is its twin, and
// says why each step is taken. Row 0 is on top in every texture.

uniform sampler2D source;
uniform ivec2 last_cell;
uniform int cell;        // pixels a side
uniform vec3 background; // 0..255

out vec4 color;

vec4 cell_at(ivec2 at)
{
    return texelFetch(source, clamp(at, ivec2(0), last_cell), 0);
}

#if defined(GATHER) // from the density to each cell's hits, nearness and packed colour

void main()
{
    ivec2 first = ivec2(gl_FragCoord.xy) * cell;
    ivec2 end = min(first + cell, textureSize(source, 0));
    color = vec4(0.0);
    for (int y = first.y; y < end.y; y++) {
        for (int x = first.x; x < end.x; x++) {
            vec3 pixel = texelFetch(source, ivec2(x, y), 0).xyz;
            bool is_nearer = pixel.y > color.y || (pixel.y == color.y && pixel.z > color.z);
            color.xyz = vec3(color.x + pixel.x, is_nearer ? pixel.yz : color.yz);
        }
    }
}

#elif defined(FILL) // to the nearness and colour of a surface with no pits

const float HOLE_HITS = 54.0;
const float SURE_HITS = 1200.0;

// Of three cells by three: all their hits, and their nearest point.
vec3 around(ivec2 at)
{
    at = clamp(at, ivec2(0), last_cell);
    vec3 found = vec3(0.0);
    for (int i = 0; i < 9; i++) {
        vec3 next = cell_at(at + ivec2(i % 3 - 1, i / 3 - 1)).xyz;
        found = vec3(found.x + next.x, next.y > found.y ? next.yz : found.yz);
    }
    return found;
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec3 own = cell_at(at).xyz;
    vec3 nearest = around(at);
    float doubt = own.y > 0.0 ? 1.0 - min(nearest.x * (1.0 / SURE_HITS), 1.0)
                              : float(nearest.x < HOLE_HITS);
    float closed = nearest.y;
    for (int i = 0; i < 9 && closed > own.y && doubt > 0.0; i++) {
        closed = min(closed, around(at + ivec2(i % 3 - 1, i / 3 - 1)).y);
    }
    float rise = (closed - own.y) * doubt;
    color = vec4(own.y + rise, rise > 0.0 && doubt > 0.5 ? nearest.z : own.z, 0.0, 0.0);
}

#elif defined(SHADE) // to levels over the background

const int PAIRS = 24;
const float DEPTH_REACH = 2.0;
const float DEPTH_STEP = 2.0 * DEPTH_REACH / 4194302.0;
const float FOG_START = 0.25;
const float EDGE_SLOPE = 3.0;
const vec3 KEY_LIGHT = vec3(-0.56, -0.63, 0.54);
const float HEADLIGHT = 0.16;
const float AMBIENT = 0.13;
const float OCCLUSION = 1.15;
const float DARKEST = 0.03;

uniform ivec2 taps[PAIRS];
uniform float cells_in_height, perspective, gain, power;

float slope_along(ivec2 at, ivec2 way, float nearness, float scale)
{
    float sum = 0.0;
    float weights = 0.0;
    for (int tap = 0; tap < 12; tap++) {
        int along = tap % 4 - (tap % 4 < 2 ? 2 : 1);
        ivec2 start = at + way.yx * (tap / 4 - 1);
        float from = cell_at(start).x;
        float slope = (cell_at(start + way * along).x - from) * scale / float(along);
        float aside = (from - nearness) * scale;
        float edge = (slope * slope + aside * aside) / (EDGE_SLOPE * EDGE_SLOPE);
        float weight = float(along * along) / (1.0 + edge * edge);
        sum += weight * slope;
        weights += weight;
    }
    return sum / (weights + 0.01);
}

float occlusion_at(ivec2 at, float nearness, float scale)
{
    float sum = 0.0;
    for (int pair = 0; pair < PAIRS; pair++) {
        vec2 rise = (vec2(cell_at(at + taps[pair]).x, cell_at(at - taps[pair]).x) - nearness) * scale;
        vec2 steepness = rise / (abs(rise) + length(vec2(taps[pair])) + 1.0);
        sum += max(steepness.x + steepness.y, 0.0);
    }
    return sum * OCCLUSION / float(PAIRS);
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec2 own = cell_at(at).xy;
    color = vec4(background, 0.0);
    if (own.x == 0.0) {
        return;
    }
    float depth = own.x * DEPTH_STEP - DEPTH_REACH;
    float scale = DEPTH_STEP * cells_in_height / max(1.0 - perspective * depth, 0.05);
    vec3 normal = normalize(vec3(-slope_along(at, ivec2(1, 0), own.x, scale),
                                 -slope_along(at, ivec2(0, 1), own.x, scale), 1.0));
    float open = max(1.0 - occlusion_at(at, own.x, scale), 0.0);
    float light = (max(dot(KEY_LIGHT, normal), 0.0) + HEADLIGHT * normal.z + AMBIENT) *
                  mix(DARKEST, 1.0, open * open);
    vec3 paint = vec3(ivec3(own.y) >> ivec3(16, 8, 0) & 255);
    vec3 lit = min(paint * gain * pow(light, power), 255.0);
    color.rgb = mix(lit, background, smoothstep(FOG_START, 1.0, -depth / DEPTH_REACH));
}

#else // to the pixels of the screen

uniform float softness;

float dither(ivec2 at)
{
    uint pattern = ((uint(at.x) * 49471u + uint(at.y) * 37345u) >> 8) & 255u;
    return (float(pattern) + 0.5) / 256.0;
}

vec3 between(vec3 before, vec3 own, vec3 after, int place)
{
    float offset = (float(place) + 0.5) / float(cell) - 0.5;
    return own + (before - own) * (max(-offset, 0.0) + softness) +
           (after - own) * (max(offset, 0.0) + softness);
}

vec3 spread_across(ivec2 at, int place)
{
    return between(cell_at(at - ivec2(1, 0)).rgb, cell_at(at).rgb, cell_at(at + ivec2(1, 0)).rgb,
                   place);
}

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    pixel.y = textureSize(source, 0).y - 1 - pixel.y;
    ivec2 at = pixel / cell;
    ivec2 place = pixel - at * cell;
    vec3 levels = between(spread_across(at - ivec2(0, 1), place.x), spread_across(at, place.x),
                          spread_across(at + ivec2(0, 1), place.x), place.y);
    color = vec4(floor(levels + dither(pixel)) / 255.0, 1.0);
}

#endif
