#version 430 core
// A flame's walkers, by the rules in src/kinds/flame/engines/rules.h and space_rules.h. The
// hardware's own sin, exp and log round in other ways than the reference's, so the two agree in the
// long run only.
//
// src/engines/gpu/flame_program.c appends the formulas, and the functions that are only declared here.
// Those that return a constant let the compiler drop the rest, such as all of z in a flat flame.

layout(local_size_x = 64) in;

// What the formulas are written in terms of: see src/kinds/flame/variations/scalar.h.
#define real float
#define FORMULA
#define VARIATION vec2
#define SOURCE vec2
#define DEPTH float
#define PRECISELY(digits) float(digits)
#define OR(usual)
#define UNUSED
#define v2 vec2
#define r_abs abs
#define r_sqrt sqrt
#define r_min min
#define r_max max
#define r_round roundEven
#define r_floor floor

const uint GOLDEN = 0x9E3779B9u;

struct term {
    float x, y, z, rr, r, w, b, d, e, f;
    bool is_fractorium, is_summed;
    uint seed;
    int step_ranges, ranges; // texels of `pieces`, for its map and for itself; or WHOLE_RANGES
};

const int WHOLE_RANGES = -1;
layout(binding = 3) uniform samplerBuffer pieces; // see src/engines/gpu/flame_pieces.c

uint scramble(uint bits)
{
    bits = (bits ^ bits >> 16) * 0x7FEB352Du;
    bits = (bits ^ bits >> 15) * 0x846CA68Bu;
    return bits ^ bits >> 16;
}

float uniform_of(uint seed, int index)
{
    return (float(int(scramble(seed + uint(index) * GOLDEN) >> 9)) + 0.5) / 8388608.0;
}

float chance(term p, int index)
{
    float share = uniform_of(p.seed, index);
    if (p.step_ranges == WHOLE_RANGES) {
        return share;
    }
    vec4 range = texelFetch(pieces, p.ranges + index);
    return range.x + range.y * share;
}

// Hardware promises its sine only within a turn.
float within_turn(float x) { return x - 6.28318531 * roundEven(x * 0.159154943); }
float r_sin(float x) { return sin(within_turn(x)); }
float r_cos(float x) { return cos(within_turn(x)); }
float r_exp(float x) { return exp(clamp(x, -87.0, 88.0)); }
float r_log(float x) { return x == 0.0 ? -1e30 : log(x); }
float r_atan2(float y, float x) { return x == 0.0 && y == 0.0 ? 0.0 : atan(y, x); }

bool has_final();
bool has_pieces();
bool is_3d();
bool is_solid();

void move_term(inout term p, vec3 to)
{
    p.x = to.x;
    p.y = to.y;
    p.z = is_3d() ? to.z : 0.0;
    p.rr = dot(to.xy, to.xy);
    p.r = sqrt(p.rr);
}

// A slot's work. A map that lacks the variation has a weight of 0, and keeps its random numbers.
#define SLOT(weight, first_range, work) \
    p.w = weight; \
    p.ranges = p.step_ranges + int(first_range); \
    if (p.w != 0.0) { work; p.seed += 8u * GOLDEN; }
#define ADD_TO_SUM(image) p.is_summed = true; sum += p.w * image; p.is_summed = false
#define ADD_TO_POINT(image) move_term(p, vec3(p.x, p.y, p.z) + p.w * image)
#define REPLACE_POINT(image) move_term(p, p.w * image)

int record_of(uint map); // its first texel in `maps`
vec3 map_variations(int record, term p);
vec3 final_variations(int record, term p);

const int DRAW_X = 1, DRAW_Y = 2, DRAW_COLOR = 3, DRAW_VISIBLE = 4, DRAW_FINAL = 5;
const int DRAW_BLUR_RADIUS = 6, DRAW_BLUR_ANGLE = 7;
const uint DRAW_TERMS = 8u, DRAW_FINAL_TERMS = 200u, DRAW_PIECE = 200u, DRAWS_A_STEP = 192u;
const uint TASK_PLOT = 0u, TASK_PLACE_AND_FUSE = 2u;
const float ESCAPE = 1e10;
const int RAMP = 1024;
const uint PIECE_GROUP = 256u;
const int PIECE_TEXELS = 21;
const float DEPTH_REACH = 2.0, LEAST_DIVISOR = 0.05;
const int NEARNESS_BITS = 22, RAMP_BITS = 10;
const uint FULL_LIGHT = 256u;

struct Point {
    vec3 at;
    float color_index;
};

struct Walker {
    float x, y, color_index;
    uint state;
};

// In 3D as many again follow, whose x is the walker's z.
layout(std430, binding = 0) restrict buffer Walkers { Walker walkers[]; };
// Two words a pixel, of two 16-bit fields each: hits and red, then green and blue. A solid has no
// red, and its key in the second word.
layout(std430, binding = 1) restrict buffer Cells { uint cells[]; };
// For each of those words, how often it wrapped, and how often its low field carried into the high.
layout(r32ui, binding = 0) restrict uniform uimageBuffer spills;

layout(binding = 0) uniform usamplerBuffer map_slots;
layout(binding = 1) uniform samplerBuffer maps;
// The colours as green << 16 | red << 8 | blue, and after them the slots of the choice of pieces.
layout(binding = 2) uniform usamplerBuffer ramp;
layout(binding = 4) uniform usamplerBuffer settings;

layout(location = 0) uniform uvec3 job;   // the steps, the task, and the key that places the walkers
layout(location = 1) uniform uvec2 ranks; // the walkers that take part: the first and the end
layout(location = 2) uniform uint first_quantile; // of the first step
layout(location = 3) uniform uint keys[32];

struct Head {
    vec4 linear, rest;           // a b c d, e f color_scale color_offset
    vec4 post_linear, post_rest; // a b c d, e f visibility is_fractorium
    vec4 z_row, by_z;            // in 3D: z from x, y, z and 1; what z adds to x and y
};

// cg_lens
struct Lens {
    mat3x4 rows;
    float perspective;
    vec2 shift;
    float reach, blur, cue, cue_scale;
};

// Read once, from textures, so that they stay in registers.
vec4 camera_linear;
vec2 camera_offset, view_start, view_end;
ivec4 view; // left, top, width, height
uint map_bits, map_row_mask, piece_bits, final_map;
Head final_head;
Lens lens;

Head head_at(int record)
{
    return Head(texelFetch(maps, record), texelFetch(maps, record + 1),
                texelFetch(maps, record + 2), texelFetch(maps, record + 3),
                is_3d() ? texelFetch(maps, record + 4) : vec4(0.0),
                is_3d() ? texelFetch(maps, record + 5) : vec4(0.0));
}

vec4 setting(int texel)
{
    return uintBitsToFloat(texelFetch(settings, texel));
}

void read_settings()
{
    camera_linear = setting(0);
    camera_offset = setting(1).xy;
    view = ivec4(texelFetch(settings, 2));
    view_start = vec2(view.xy);
    view_end = vec2(view.xy + view.zw);
    map_bits = texelFetch(settings, 3).x;
    map_row_mask = texelFetch(settings, 3).y;
    piece_bits = texelFetch(settings, 3).z;
    final_map = texelFetch(settings, 3).w;
    final_head = head_at(0);
    lens = Lens(mat3x4(setting(4), setting(5), setting(6)), setting(7).x, setting(7).yz,
                setting(7).w, setting(8).x, setting(8).y, setting(8).z);
}

vec2 move(vec4 linear, vec2 offset, vec2 at)
{
    return linear.xz * at.x + linear.yw * at.y + offset;
}

term first_term(Head map, vec3 at, uint seed)
{
    term p = term(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, map.linear.y, map.linear.w, map.rest.x, map.rest.y,
                  map.post_rest.w != 0.0, false, seed, WHOLE_RANGES, 0);
    vec2 moved = move(map.linear, map.rest.xy, at.xy);
    move_term(p, is_3d() ? vec3(moved + map.by_z.xy * at.z, dot(map.z_row, vec4(at, 1.0)))
                         : vec3(moved, 0.0));
    return p;
}

vec3 through_post(Head map, vec3 at)
{
    return vec3(move(map.post_linear, map.post_rest.xy, at.xy), at.z);
}

uint seed_of(uint walker, uint key)
{
    return scramble(walker * 0xC13FA9A9u + key);
}

vec2 random_place(uint seed)
{
    return 2.0 * vec2(uniform_of(seed, DRAW_X), uniform_of(seed, DRAW_Y)) - 1.0;
}

// As integers, because a driver need not honour NaN in a comparison of floats.
bool is_within(float x, float limit)
{
    return floatBitsToUint(abs(x)) <= floatBitsToUint(limit);
}

bool is_near(vec3 at)
{
    return is_within(abs(at.x) + abs(at.y), ESCAPE) && (!is_3d() || is_within(at.z, ESCAPE));
}

// Walker's alias method: see cg_choice in src/plan/walk.h. `entry` is that of the random word's slot.
uint choose(uint entry, uint bits, uint random)
{
    uint alias_mask = (1u << bits) - 1u;
    return (random << bits) < (entry & ~alias_mask) ? random >> (32u - bits) : entry & alias_mask;
}

// True if the new point is one to plot.
bool advance(inout Point point, inout uint state, uint seed)
{
    uint slot = seed >> (32u - map_bits);
    uint entry = texelFetch(map_slots, int((state & map_row_mask) << map_bits | slot)).r;
    uint index = choose(entry, map_bits, seed);

    Head map = head_at(record_of(index));
    term p = first_term(map, point.at, seed + DRAW_TERMS * GOLDEN);
    vec3 at = through_post(map, map_variations(record_of(index), p));
    bool stays = is_near(at);
    point = Point(stays ? at : vec3(random_place(seed), 0.0),
                  map.rest.z * point.color_index + map.rest.w);
    state = index + 1u;
    return stays && uniform_of(seed, DRAW_VISIBLE) < map.post_rest.z;
}

void through_final(inout Point point, uint seed)
{
    if (!has_final()) {
        return;
    }
    term p = first_term(final_head, point.at, seed + DRAW_FINAL_TERMS * GOLDEN);
    vec3 moved = through_post(final_head, final_variations(0, p));
    float color_index = final_head.rest.z * point.color_index + final_head.rest.w;
    bool takes = uniform_of(seed, DRAW_FINAL) < final_head.post_rest.z;
    point = Point(takes ? moved : point.at, takes ? color_index : point.color_index);
}

// A row of a piece's polynomial: two terms a texel.
vec2 along_x(int texel, float x)
{
    vec4 high = texelFetch(pieces, texel);
    vec4 middle = texelFetch(pieces, texel + 1);
    vec4 low = texelFetch(pieces, texel + 2);
    return ((((high.xy * x + high.zw) * x + middle.xy) * x + middle.zw) * x + low.xy) * x + low.zw;
}

vec3 through_polynomial(int texel, vec3 place)
{
    vec2 pixel = vec2(0.0);
    for (int row = 0; row < 6; row++) {
        pixel = pixel * place.y + along_x(texel + 3 * row, place.x);
    }
    return vec3(pixel, 0.0);
}

vec3 through_quadratic(int texel, vec3 p)
{
    float powers[10] = float[](1.0, p.x, p.y, p.z, p.x * p.x, p.y * p.y, p.z * p.z, p.x * p.y,
                               p.x * p.z, p.y * p.z);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 10; i++) {
        sum += texelFetch(pieces, texel + i).xyz * powers[i];
    }
    return sum;
}

// cg_flame_through_piece. A workgroup shares its piece, so it does not diverge.
bool through_piece(inout Point point, uint state, uint quantile, uint seed)
{
    uint entry = texelFetch(ramp, RAMP + int(quantile >> (32u - piece_bits))).r;
    int piece = PIECE_TEXELS * int(choose(entry, piece_bits, quantile));
    ivec4 parts = ivec4(texelFetch(pieces, piece)); // the first step and the end; so for smears
    vec4 rest = texelFetch(pieces, piece + 1);      // the colour's scale and offset; admissions
    vec4 box = texelFetch(pieces, piece + 2);

    bool lives = uniform_of(seed, DRAW_VISIBLE) < texelFetch(pieces, int(rest.z) + int(state) - 1).x;
    vec3 at = point.at;
    seed += DRAW_PIECE * GOLDEN;
    for (int step = parts.x; step < parts.y; step++, seed += DRAWS_A_STEP * GOLDEN) {
        ivec2 own = ivec2(texelFetch(pieces, step).xy); // its map and its ranges
        bool is_final = has_final() && uint(own.x) == final_map;
        Head map = head_at(is_final ? 0 : record_of(uint(own.x)));
        term p = first_term(map, at, seed);
        p.step_ranges = max(own.y, 0); // the compiler then knows that it is not WHOLE_RANGES
        if (is_final) {
            at = final_variations(0, p);
        } else {
            at = map_variations(record_of(uint(own.x)), p);
        }
        at = through_post(map, at);
        lives = lives && is_near(at);
    }
    vec2 box_z = is_3d() ? texelFetch(pieces, piece + 3).xy : vec2(0.0);
    vec3 place = (at - vec3(box.xy, box_z.x)) * vec3(box.zw, box_z.y);
    at = is_3d() ? through_quadratic(piece + 4, place) : through_polynomial(piece + 3, place);
    for (int smear = parts.z; smear < parts.w; smear++) {
        at += texelFetch(pieces, smear).xyz * (uniform_of(seed, smear - parts.z) - 0.5);
    }
    point = Point(at, rest.x * point.color_index + rest.y);
    return lives && is_within(place.x, 1.0) && is_within(place.y, 1.0) &&
           (!is_3d() || is_within(place.z, 1.0));
}

// cg_flame_through_lens
bool through_lens(inout vec3 at, uint seed)
{
    at = vec4(at, 1.0) * lens.rows;
    if (lens.blur != 0.0) {
        float angle = uniform_of(seed, DRAW_BLUR_ANGLE) * 6.2831853;
        at.xy += uniform_of(seed, DRAW_BLUR_RADIUS) * lens.blur * at.z * vec2(r_cos(angle), r_sin(angle));
    }
    float nearness = lens.perspective * at.z;
    at.xy = (at.xy + lens.shift * nearness) / (1.0 - nearness);
    return is_within(at.z, lens.reach) && 1.0 - nearness >= LEAST_DIVISOR;
}

uint light_at(float depth)
{
    float near = clamp((depth * lens.cue_scale + DEPTH_REACH) / (DEPTH_REACH + 0.5), 0.0, 1.0);
    return uint((1.0 - lens.cue * (1.0 - near * near)) * float(FULL_LIGHT) + 0.5);
}

uint solid_key(float depth, int ramp_index)
{
    float share = clamp((depth + DEPTH_REACH) * (0.5 / DEPTH_REACH), 0.0, 1.0);
    return (1u + uint(share * float((1 << NEARNESS_BITS) - 2))) << RAMP_BITS | uint(ramp_index);
}

// What a hit adds to its pixel's words.
uvec2 hit_of(int ramp_index, float depth)
{
    uint color = is_solid() ? 0u : texelFetch(ramp, ramp_index).r;
    uvec2 levels = uvec2(color >> 8 & 0xFFu, color & 0xFF00FFu);
    if (is_3d()) {
        levels = levels * light_at(depth) / FULL_LIGHT & 0xFF00FFu;
    }
    return uvec2(0x10000u | levels.x, levels.y);
}

// Bit 0 if the word wrapped, and bit 1 if its low field carried.
uint overflows_of(uint before, uint added)
{
    return uint(before + added < before) | uint((before & 0xFFFFu) + (added & 0xFFFFu) > 0xFFFFu) << 1;
}

// Adds a hit. As in walk.comp, the old words tell this walker, and no other, of an overflow.
// Returns 0 for none, or else the pixel << 4, and a bit for each of its spills that is due.
uint plot(Point point, bool visible)
{
    vec2 at = move(camera_linear, camera_offset, point.at.xy);
    int ramp_index = clamp(int(min(point.color_index, 1.0) * float(RAMP)), 0, RAMP - 1);
    uvec2 hit = hit_of(ramp_index, point.at.z);
    uint pixel = uint((int(at.y) - view.y) * view.z + int(at.x) - view.x);
    uvec2 before = uvec2(0u);
    // As bits, NaN and negative floats are above the end.
    if (visible && all(greaterThanEqual(floatBitsToUint(at), floatBitsToUint(view_start))) &&
        all(lessThan(floatBitsToUint(at), floatBitsToUint(view_end)))) {
        before.x = atomicAdd(cells[2u * pixel], hit.x);
        if (is_solid()) {
            atomicMax(cells[2u * pixel + 1u], solid_key(point.at.z, ramp_index));
        } else {
            before.y = atomicAdd(cells[2u * pixel + 1u], hit.y);
        }
    }
    uint overflows = overflows_of(before.x, hit.x) | overflows_of(before.y, hit.y) << 2;
    return overflows != 0u ? pixel << 4 | overflows : 0u;
}

// Counts up to three results of plot() in the spills, one bit at a time.
void record_overflows(uvec3 overflows)
{
    while (overflows.x != 0u) {
        imageAtomicAdd(spills, 4 * int(overflows.x >> 4) + findLSB(overflows.x), 1u);
        overflows.x &= overflows.x - 1u;
        overflows = (overflows.x & 15u) != 0u ? overflows : uvec3(overflows.yz, 0u);
    }
}

void main()
{
    uint number = gl_GlobalInvocationID.x;
    if (number < ranks.x || number >= ranks.y) {
        return;
    }
    read_settings();
    uint walker_count = gl_NumWorkGroups.x * gl_WorkGroupSize.x;
    Walker kept = walkers[number];
    Point walker = Point(vec3(kept.x, kept.y, is_3d() ? walkers[walker_count + number].x : 0.0),
                         kept.color_index);
    uint state = kept.state;
    if (job.y == TASK_PLACE_AND_FUSE) {
        uint seed = seed_of(number, job.z);
        walker = Point(vec3(random_place(seed), 0.0), uniform_of(seed, DRAW_COLOR));
        state = 0u;
    }
    // Overflows are recorded after the loop. Only three can wait, so a third one ends it early.
    bool plots = job.y == TASK_PLOT;
    for (uint now = 0u, end = job.x; now < end;) {
        uvec3 overflows = uvec3(0u);
        do {
            uint seed = seed_of(number, keys[now]);
            bool visible = advance(walker, state, seed);
            Point point = walker;
            if (!has_pieces()) {
                through_final(point, seed);
            } else if (plots) {
                uint group = (now * walker_count + number) / PIECE_GROUP;
                visible = through_piece(point, state, first_quantile + group * GOLDEN, seed);
            }
            if (is_3d()) {
                visible = through_lens(point.at, seed) && visible;
            }
            uint overflow = plot(point, visible && plots);
            overflows = overflow != 0u ? uvec3(overflow, overflows.xy) : overflows;
        } while (++now < end && overflows.z == 0u);
        record_overflows(overflows);
    }
    walkers[number] = Walker(walker.at.x, walker.at.y, walker.color_index, state);
    if (is_3d()) {
        walkers[walker_count + number].x = walker.at.z;
    }
}
