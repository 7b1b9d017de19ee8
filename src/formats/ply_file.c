#include "formats/ply_file.h"

#include "base/random.h"
#include "kinds/flame/engines/walker.h"
#include "kinds/flame/system.h"
#include "platform/output.h"

#include <inttypes.h>
#include <string.h>

enum {
    VERTEX_BYTES = 3 * 4 + 3,
    WALKER_STEPS = 4096,
    MOST_UNSEEN_STEPS = 1 << 20 /* in a row */
};

static bool write_vertex(cg_output *output, cg_flame_point point, const cg_flame_walk *walk,
                         cg_error *error)
{
    const float place[] = {point.x, -point.y, point.z}; /* a flame's y runs down */
    uint32_t words[3];
    memcpy(words, place, sizeof words);
    float index = fminf(fmaxf(point.color_index * CG_FLAME_RAMP, 0), CG_FLAME_RAMP - 1);
    cg_color color = walk->ramp[(int)index];
    uint8_t bytes[VERTEX_BYTES] = {[sizeof words] = color.r, color.g, color.b};
    for (size_t i = 0; i < sizeof words; i++) {
        bytes[i] = (uint8_t)(words[i / 4] >> i % 4 * 8);
    }
    return cg_output_write(output, bytes, sizeof bytes, error);
}

static bool is_near(cg_flame_point point)
{
    return fabsf(point.x) + fabsf(point.y) + fabsf(point.z) < CG_FLAME_ESCAPE;
}

static bool write_vertices(cg_output *output, const cg_flame_walk *walk, uint64_t points,
                           uint64_t seed, cg_error *error)
{
    uint64_t random = cg_random_stream(seed, 0);
    uint64_t last_seen = 0;
    cg_flame_walker walker = {0};
    for (uint64_t step = 0; points > 0; step++) {
        if (step % WALKER_STEPS == 0) {
            walker.number++;
            cg_flame_walker_start(&walker, walk, seed, step);
        }
        uint32_t dice = (uint32_t)cg_random_next(&random);
        bool is_visible = cg_flame_advance(&walker.point, walk, dice) == CG_MOVE_VISIBLE;
        cg_flame_point point = cg_flame_through_final(walker.point, walk, dice);
        if (is_visible && is_near(point)) {
            if (!write_vertex(output, point, walk, error)) {
                return false;
            }
            points--;
            last_seen = step;
        } else if (step - last_seen > MOST_UNSEEN_STEPS) {
            return cg_fail(error, "nearly all of this flame's points are invisible, or fly off");
        }
    }
    return true;
}

bool cg_ply_save(const cg_system *system, uint64_t points, uint64_t seed, const char *path,
                 cg_error *error)
{
    if (!cg_system_is_3d(system)) {
        return cg_fail_usage(error, "a .ply point cloud needs a 3D scene, and this one is flat");
    }
    if (points > CG_MOST_CLOUD_POINTS) {
        return cg_fail_usage(error, "a .ply point cloud holds at most 2e9 points");
    }
    cg_output *output = cg_output_open(path, error);
    if (!output) {
        return false;
    }
    fprintf(cg_output_stream(output),
            "ply\nformat binary_little_endian 1.0\ncomment chaosgame; y is up\n"
            "element vertex %" PRIu64 "\nproperty float x\nproperty float y\nproperty float z\n"
            "property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n",
            points);
    const cg_flame_walk *walk = ((const cg_flame_system *)system)->walk;
    bool saved =
        write_vertices(output, walk, points, seed, error) && cg_output_commit(output, error);
    cg_output_destroy(output);
    return saved;
}
