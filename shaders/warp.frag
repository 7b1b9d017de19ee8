#version 330 core
// A finished picture, moved and scaled, with the background around it.

uniform sampler2D picture;
uniform vec4 placement; // from the screen's pixels to the picture's 0..1: scale, then offset
uniform vec3 background;

out vec4 color;

void main()
{
    vec2 at = gl_FragCoord.xy * placement.xy + placement.zw;
    vec3 shown = texture(picture, at).rgb;
    bool inside = all(lessThanEqual(abs(at - 0.5), vec2(0.5)));
    color = vec4(inside ? shown : background, 1.0);
}
