#include "engines/gpu/flame_program.h"

#include "base/embedded.h"
#include "base/memory.h"
#include "base/text.h"

#include <string.h>

extern const cg_embedded_file cg_formula_files[];

enum {
    HEAD_FLOATS = 16,
    DEPTH_FLOATS = 8
};

typedef struct {
    int variation;
    cg_term_stage stage;
    int offset; /* of its weight in a record */
} slot;

typedef struct {
    slot slots[CG_FLAME_MOST_SLOTS];
    int count, texels;
    bool is_3d;
    int ranges_offset; /* of the slots' first ranges in a record */
} slot_list;

/* Finds a slot for each of a map's terms, and adds those that it lacks. Only the terms of the sum
 * may change their order. */
static bool seat_terms(slot_list *list, const cg_walk_map *map, int *seats)
{
    for (int i = 0; i < map->term_count; i++) {
        const cg_walk_term *term = &map->terms[i];
        int seat = 0;
        for (int k = 0; k < i; k++) {
            bool follows =
                map->terms[k].stage == term->stage &&
                (term->stage != CG_TERM_SUM || map->terms[k].variation == term->variation);
            seat = follows ? seats[k] + 1 : seat;
        }
        while (seat < list->count && (list->slots[seat].variation != term->variation ||
                                      list->slots[seat].stage != term->stage)) {
            seat++;
        }
        if (seat == CG_FLAME_MOST_SLOTS) {
            return false;
        }
        if (seat == list->count) {
            list->slots[list->count++] = (slot){.variation = term->variation, .stage = term->stage};
        }
        seats[i] = seat;
    }
    return true;
}

static bool list_slots(slot_list *list, const cg_walk_map *maps, int count)
{
    int seats[CG_FLAME_MAX_TERMS];
    for (int i = 0; i < count; i++) {
        if (!seat_terms(list, &maps[i], seats)) {
            return false;
        }
    }
    int floats = HEAD_FLOATS + (list->is_3d ? DEPTH_FLOATS : 0);
    for (int i = 0; i < list->count; i++) {
        list->slots[i].offset = floats;
        floats += 1 + cg_variations[list->slots[i].variation].parameter_count;
    }
    list->ranges_offset = floats;
    list->texels = (floats + list->count + 3) / 4;
    return true;
}

static void write_record(float *record, slot_list *list, const cg_walk_map *map)
{
    int seats[CG_FLAME_MAX_TERMS] = {0};
    seat_terms(list, map, seats);
    memcpy(record, &map->affine, sizeof map->affine);
    memcpy(record + HEAD_FLOATS / 2, &map->post, sizeof map->post);
    record[HEAD_FLOATS - 2] = map->visibility;
    record[HEAD_FLOATS - 1] = map->is_fractorium;
    if (list->is_3d) {
        memcpy(record + HEAD_FLOATS, map->z_row, sizeof map->z_row);
        record[HEAD_FLOATS + 4] = map->x_row_z;
        record[HEAD_FLOATS + 5] = map->y_row_z;
    }
    for (int i = 0; i < map->term_count; i++) {
        float *weight = record + list->slots[seats[i]].offset;
        *weight = map->terms[i].weight;
        record[list->ranges_offset + seats[i]] = (float)map->terms[i].first_range;
        memcpy(weight + 1, map->terms[i].values,
               cg_variations[map->terms[i].variation].parameter_count * sizeof(float));
    }
}

static void write_value(cg_text *text, int offset)
{
    cg_text_append(text, "t%d.%c", offset / 4, "xyzw"[offset % 4]);
}

static void write_formula(cg_text *text, char prefix, const slot *at)
{
    const cg_variation *variation = &cg_variations[at->variation];
    cg_text_append(text, "%c_%s(p", prefix, variation->name);
    for (int i = 1; i <= variation->parameter_count; i++) {
        cg_text_append(text, ", ");
        write_value(text, at->offset + i);
    }
    cg_text_append(text, ")");
}

static void write_call(cg_text *text, const slot_list *list, int index)
{
    const slot *at = &list->slots[index];
    const cg_variation *variation = &cg_variations[at->variation];
    cg_text_append(text, "    SLOT(");
    write_value(text, at->offset);
    cg_text_append(text, ", ");
    write_value(text, list->ranges_offset + index);
    cg_text_append(text, ", %s(",
                   at->stage == CG_TERM_SUM ? "ADD_TO_SUM"
                   : variation->is_source   ? "ADD_TO_POINT"
                                            : "REPLACE_POINT");
    cg_text_append(text, "vec3(");
    write_formula(text, 'v', at);
    cg_text_append(text, ", ");
    if (list->is_3d && cg_variation_has_depth(variation)) {
        write_formula(text, 'z', at);
    } else {
        cg_text_append(text, "p.z");
    }
    cg_text_append(text, ")))\n");
}

static void write_function(cg_text *text, const char *name, const slot_list *list)
{
    cg_text_append(text, "vec3 %s_variations(int record, term p)\n{\n    vec3 sum = vec3(0.0);\n",
                   name);
    for (int texel = HEAD_FLOATS / 4; texel < list->texels; texel++) {
        cg_text_append(text, "    vec4 t%d = texelFetch(maps, record + %d);\n", texel, texel);
    }
    for (cg_term_stage stage = CG_TERM_PRE; stage <= CG_TERM_POST; stage++) {
        for (int i = 0; i < list->count; i++) {
            if (list->slots[i].stage == stage) {
                write_call(text, list, i);
            }
        }
        cg_text_append(text, "%s", stage == CG_TERM_SUM ? "    move_term(p, sum);\n" : "");
    }
    cg_text_append(text, "    return vec3(p.x, p.y, p.z);\n}\n");
}

static void write_formulas(cg_text *text, bool helpers)
{
    for (const cg_embedded_file *file = cg_formula_files; file->name; file++) {
        if ((strcmp(file->name, "helpers.h") == 0) == helpers) {
            cg_text_append(text, "%s", file->text);
        }
    }
}

static void write_constant(cg_text *text, const char *name, bool value)
{
    cg_text_append(text, "bool %s() { return %s; }\n", name, value ? "true" : "false");
}

bool cg_flame_program_write(cg_flame_program *program, const cg_flame_view *view, cg_error *error)
{
    const cg_flame_walk *walk = view->walk;
    slot_list slots = {.is_3d = walk->is_3d};
    slot_list final_slots = slots;
    if (!list_slots(&slots, walk->maps, walk->map_count) ||
        !list_slots(&final_slots, cg_flame_final(walk), walk->has_final)) {
        return cg_fail(
            error,
            "this flame has more than %d different variations, which is too many for a shader",
            CG_FLAME_MOST_SLOTS);
    }
    /* The final map comes first, so that the number of maps is not compiled in. */
    size_t first = 4 * (size_t)final_slots.texels;
    size_t stride = 4 * (size_t)slots.texels;
    program->record_floats = first + stride * walk->map_count;
    program->records = cg_alloc(program->record_floats, sizeof(float));
    write_record(program->records, &final_slots, cg_flame_final(walk));
    for (int i = 0; i < walk->map_count; i++) {
        write_record(program->records + first + stride * i, &slots, &walk->maps[i]);
    }

    cg_text text = {0};
    write_formulas(&text, true);
    write_formulas(&text, false);
    write_function(&text, "map", &slots);
    write_function(&text, "final", &final_slots);
    cg_text_append(&text, "int record_of(uint map) { return %d + %d * int(map); }\n",
                   final_slots.texels, slots.texels);
    write_constant(&text, "has_final", walk->has_final);
    write_constant(&text, "has_pieces", view->pieces != NULL);
    write_constant(&text, "is_3d", walk->is_3d);
    write_constant(&text, "is_solid", view->lens.is_solid);
    program->appendix = text.chars;
    return true;
}

void cg_flame_program_free(cg_flame_program *program)
{
    free(program->appendix);
    free(program->records);
}
