#version 330 core
// From densities to colours. Its C twin is src/tone/tone.c.

uniform sampler2D density; // hits and the sum of their shades, row 0 on top
uniform usampler2D ramp;   // src/tone/ramp.h
uniform vec3 curve;        // gain, slope and power: src/tone/curve.h
uniform vec3 background;   // sRGB, 0..255
uniform bool by_map;
uniform bool on_paper;

out vec4 color;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    at.y = textureSize(density, 0).y - 1 - at.y;
    vec2 here = texelFetch(density, at, 0).rg;
    float level = min(log2(1.0 + curve.x * here.x) * curve.y, 1.25);
    float over = max(level - 0.75, 0.0);
    level = pow(max(level - over * over, 1e-30), curve.z);
    float place = by_map ? min(here.y / max(here.x, 1.0) / 255.0, 1.0) : level;
    uint entry = texelFetch(ramp, ivec2(place * 1023.0 + 0.5, 0), 0).r;
    vec3 ink = vec3((uvec3(entry) >> uvec3(0, 10, 20)) & 1023u) / 4.0;
    color = vec4(mix(background, ink, here.x > 0.0 ? (by_map ? level : 1.0) : 0.0) / 255.0, 1.0);
}
