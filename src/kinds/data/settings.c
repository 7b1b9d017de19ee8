#include "kinds/data/settings.h"

#include "base/memory.h"
#include "kinds/affine/methods.h"
#include "kinds/data/file_name.h"
#include "kinds/data/kmer.h"
#include "platform/path.h"
#include "scene/values.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* Beyond it, a point would depend on too long a stretch of the data. */
static const double least_shrinking = 0.01;

/* Any of these settings makes a pin game a data scene. */
static cg_data_game *extended(cg_scene *scene)
{
    if (scene->kind != &cg_data_kind) {
        cg_scene_extend(scene, &cg_data_kind);
    }
    return cg_data_game_of(scene);
}

static bool check_name(const char *value, cg_error *error)
{
    return *value || cg_fail_usage(error, "the name is empty");
}

static bool set_text(char **text, const char *value)
{
    free(*text);
    *text = cg_copy_text(value);
    return true;
}

static bool get_printable(const char *text, int index, cg_text *value)
{
    bool given = index == 0 && text;
    if (given) {
        char *printable = cg_copy_text(text);
        cg_make_printable(printable);
        cg_text_append(value, "%s", printable);
        free(printable);
    }
    return given;
}

static bool set_data_file(cg_scene *scene, const char *value, cg_error *error)
{
    if (!check_name(value, error)) {
        return false;
    }
    cg_data_game *data = extended(scene);
    cg_data_slot_release(data->slot);
    data->slot = cg_data_slot_create();
    return set_text(&data->file, value);
}

bool cg_data_game_is_piped(const cg_scene *scene)
{
    const cg_data_game *data = cg_data_game_of(scene);
    return data->file && (data->slot->spool || cg_path_names_descriptor(data->file));
}

static const char *saved_name(const cg_scene *scene)
{
    return cg_data_game_is_piped(scene) ? CG_PIPED_DATA : cg_data_game_of(scene)->file;
}

static bool get_data_file(const cg_scene *scene, int index, cg_text *value)
{
    const char *name = saved_name(scene);
    return name && cg_name_is_plain(name) && cg_setting_get_text(name, index, value);
}

static bool set_encoded_file(cg_scene *scene, const char *value, cg_error *error)
{
    char *name = cg_name_decode(value, error);
    bool ok = name && set_data_file(scene, name, error);
    free(name);
    return ok;
}

static bool get_encoded_file(const cg_scene *scene, int index, cg_text *value)
{
    const char *name = saved_name(scene);
    char *encoded = name && !cg_name_is_plain(name) ? cg_name_encode(name) : NULL;
    bool given = cg_setting_get_text(encoded, index, value);
    free(encoded);
    return given;
}

static bool set_column(cg_scene *scene, const char *value, cg_error *error)
{
    return check_name(value, error) && set_text(&extended(scene)->column, value);
}

static bool get_column(const cg_scene *scene, int index, cg_text *value)
{
    return get_printable(cg_data_game_of(scene)->column, index, value);
}

static bool set_corners(cg_scene *scene, const char *value, cg_error *error)
{
    return check_name(value, error) && set_text(&extended(scene)->corners, value);
}

static bool get_corners(const cg_scene *scene, int index, cg_text *value)
{
    return get_printable(cg_data_game_of(scene)->corners, index, value);
}

static bool set_kmer(cg_scene *scene, const char *value, cg_error *error)
{
    int k = 0;
    if (strcasecmp(value, "none") != 0 && !cg_value_integer(&k, value, 1, CG_KMER_MAX, error)) {
        return false;
    }
    cg_data_game *data = extended(scene);
    data->kmer = k;
    if (!data->file && !data->column && !data->corners && k == 0) {
        scene->kind = cg_data_kind.base;
    }
    return true;
}

static bool get_kmer(const cg_scene *scene, int index, cg_text *value)
{
    bool given = index == 0 && cg_data_game_of(scene)->kmer > 0;
    if (given) {
        cg_text_append(value, "%d", cg_data_game_of(scene)->kmer);
    }
    return given;
}

static const cg_setting_section section = {
    .name = "data",
    .comment = "This file picks the pins. A relative path starts at this scene's folder.",
    .kind = &cg_data_kind};

const cg_setting cg_data_settings[] = {
    {&section, "file", "PATH", .set = set_data_file, .get = get_data_file, .is_decimal = true},
    {&section, "encoded-file", "PATH", .set = set_encoded_file, .get = get_encoded_file,
     .rival = "file", .is_decimal = true, .format = CG_FORMAT_ENCODED_NAME},
    {&section, "column", "NAME|N", "the column of a table to play: its name, or its number from 1",
     .set = set_column, .get = get_column},
    {&section, "corners", "ACGT",
     "the bases at the bottom left, top left, top right and bottom right", .set = set_corners,
     .get = get_corners},
    {&section, "kmer", "K",
     "count the words of K bases, up to 13; --hits gets the 2^K by 2^K table", .set = set_kmer,
     .get = get_kmer},
    {0},
};

void cg_data_game_deepen(cg_scene *scene)
{
    cg_data_game *data = cg_data_game_of(scene);
    cg_game_deepen(scene);
    data->file = cg_copy_text(data->file);
    data->column = cg_copy_text(data->column);
    data->corners = cg_copy_text(data->corners);
    cg_data_slot_retain(data->slot);
}

void cg_data_game_clear(cg_scene *scene)
{
    cg_data_game *data = cg_data_game_of(scene);
    cg_game_clear(scene);
    free(data->file);
    free(data->column);
    free(data->corners);
    cg_data_slot_release(data->slot);
}

bool cg_data_game_equal(const cg_scene *first, const cg_scene *second)
{
    const cg_data_game *a = cg_data_game_of(first);
    const cg_data_game *b = cg_data_game_of(second);
    return cg_game_equal(first, second) && cg_same_text(a->file, b->file) &&
           cg_same_text(a->column, b->column) && cg_same_text(a->corners, b->corners) &&
           a->kmer == b->kmer;
}

cg_scene *cg_scene_create_for_data(const char *path)
{
    cg_scene *scene = cg_scene_create(&cg_data_kind);
    cg_error unused;
    cg_game_set_pins(scene, "0,0 0,1 1,1 1,0", &unused);
    set_data_file(scene, path, &unused);
    scene->look.coloring = CG_COLOR_BY_DENSITY;
    return scene;
}

bool cg_scene_is_data_square(const cg_scene *scene)
{
    bool square = cg_game_of(scene)->pin_count == 4 && cg_game_ratio(scene) == 0.5;
    for (int i = 0; square && i < 4; i++) {
        double x = 0;
        double y = 0;
        cg_game_pin_position(scene, i, &x, &y);
        square = x == (i >= 2) && y == (i == 1 || i == 2);
    }
    return square;
}

bool cg_data_game_check(const cg_scene *scene, cg_error *error)
{
    const cg_data_game *data = cg_data_game_of(scene);
    if (!cg_game_check_shape(scene, error)) {
        return false;
    }
    if (!data->file) {
        return cg_fail_usage(error, "column, corners and kmer need a data file, such as FASTA or "
                                    "CSV, and this scene has none");
    }
    if (!cg_game_has_pins(scene)) {
        return cg_fail_usage(error, "data plays a pin game, not affine maps");
    }
    if (data->pins.weights || cg_game_has_rule(scene)) {
        return cg_fail_usage(error, "the data picks the pins, so %s cannot apply",
                             data->pins.weights ? "weights" : "a choice rule");
    }
    if (fabs(1 - cg_game_ratio(scene)) > 1 - least_shrinking) {
        return cg_fail_usage(error, "data needs a ratio between %g and %g", least_shrinking,
                             2 - least_shrinking);
    }
    return data->kmer == 0 || cg_scene_is_data_square(scene) ||
           cg_fail_usage(error, "a table of k-mers needs the usual square, with no other polygon, "
                                "pins or ratio");
}
