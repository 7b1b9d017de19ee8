/* The Look tab. Nothing here touches the hits, but for a flame's palette and the style in 3D. */
#include "base/memory.h"
#include "kinds/flame/colors.h"
#include "tone/ramp.h"
#include "viewer/explorer/editing.h"
#include "viewer/panel/look/colors.h"
#include "viewer/panel/look/import.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <math.h>
#include <string.h>

enum {
    SWATCHES_A_ROW = 3,
    FEWEST_STOPS = 2
};

static bool edit_color(const cg_ui *ui, const char *label, cg_color *color)
{
    cg_ui_color value = cg_look_ui_color(*color);
    bool changed = cg_ui_color_edit(ui, label, &value);
    *color = (cg_color){(uint8_t)(value >> 24), (uint8_t)(value >> 16), (uint8_t)(value >> 8)};
    return changed;
}

static bool swatch(const cg_ui *ui, const cg_palette *palette, float width, bool chosen)
{
    cg_ui_box box;
    bool clicked = cg_ui_area(ui, palette->name, (cg_ui_point){width, 38}, &box);
    bool hovered = cg_ui_hovered(ui);
    cg_ui_color rim = hovered ? CG_UI_MUTED : CG_UI_RIM;
    cg_ui_rectangle(ui, box, CG_UI_RADIUS, cg_look_ui_color(palette->background),
                    chosen ? CG_UI_ACCENT : rim);
    cg_ui_color stops[CG_MAX_STOPS];
    for (int i = 0; i < palette->stop_count; i++) {
        stops[i] = cg_look_ui_color(palette->stops[i]);
    }
    cg_ui_gradient(ui, (cg_ui_box){box.x + 7, box.y + 7, box.width - 14, 9}, 3, stops,
                   palette->stop_count);
    cg_ui_color text = chosen || hovered ? CG_UI_BRIGHT : CG_UI_MUTED;
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){box.x + 7, box.y + 19},
               palette->background.g > 128 ? CG_UI_WELL : text, palette->name, 0);
    return clicked;
}

static bool choose_own_palette(const cg_ui *ui, const cg_flame *flame, float width, cg_look *look)
{
    cg_palette own = cg_palette_sampling(flame->colors, flame->color_count);
    own.name = "Own";
    own.background = cg_look_background(look);
    if (!swatch(ui, &own, width, look->palette.stop_count == 0)) {
        return false;
    }
    look->palette = (cg_palette){0};
    return true;
}

/* `flame` is NULL for other kinds. */
static bool choose_palette(const cg_ui *ui, const cg_flame *flame, cg_look *look)
{
    float width = (cg_ui_room(ui).width + CG_UI_GAP) / SWATCHES_A_ROW - CG_UI_GAP;
    bool changed = flame && choose_own_palette(ui, flame, floorf(width), look);
    for (int i = 0; i < cg_palette_count; i++) {
        const cg_palette *palette = &cg_palettes[i];
        if ((i + (flame != NULL)) % SWATCHES_A_ROW > 0) {
            cg_ui_same_line(ui);
        }
        bool chosen = look->palette.name && strcmp(look->palette.name, palette->name) == 0;
        if (swatch(ui, palette, floorf(width), chosen)) {
            look->palette = *palette;
            look->has_background = false; /* one chosen for another palette may hide this one */
            changed = true;
        }
    }
    if (changed && flame) {
        cg_look_recolor_flame(look, &look->palette);
    }
    return changed;
}

/* Halfway to the next stop; after the last, a copy of it. */
static void add_stop_after(cg_palette *palette, int index)
{
    cg_color *at = &palette->stops[index];
    cg_color next = index + 1 < palette->stop_count ? at[1] : at[0];
    memmove(at + 1, at, (palette->stop_count++ - index) * sizeof *at);
    at[1] = (cg_color){(uint8_t)((at->r + next.r) / 2), (uint8_t)((at->g + next.g) / 2),
                       (uint8_t)((at->b + next.b) / 2)};
}

static bool edit_stop_list(const cg_ui *ui, cg_palette *palette, int *marked)
{
    int count = palette->stop_count;
    cg_ui_columns(ui, 3);
    if (cg_ui_button(ui, "Add", count < CG_MAX_STOPS ? 0 : CG_BUTTON_DISABLED)) {
        add_stop_after(palette, (*marked)++);
    }
    cg_ui_tooltip(ui, "Add a stop after the marked one");
    if (cg_ui_button(ui, "Remove", count > FEWEST_STOPS ? 0 : CG_BUTTON_DISABLED)) {
        cg_color *at = &palette->stops[*marked];
        memmove(at, at + 1, (--palette->stop_count - *marked) * sizeof *at);
    }
    cg_ui_tooltip(ui, "Remove the marked stop");
    bool reversed = cg_ui_button(ui, "Reverse", 0);
    if (reversed) {
        cg_colors_reverse(palette->stops, palette->stop_count);
    }
    return reversed || palette->stop_count != count;
}

static bool edit_stops(const cg_ui *ui, cg_look *look, int *marked)
{
    cg_palette *palette = &look->palette;
    bool changed = false;
    cg_ui_box row = cg_ui_room(ui);
    *marked = *marked < palette->stop_count ? *marked : palette->stop_count - 1;
    cg_ui_columns(ui, palette->stop_count);
    for (int i = 0; i < palette->stop_count; i++) {
        cg_ui_push_id(ui, i);
        changed |= edit_color(ui, "##stop", &palette->stops[i]);
        *marked = cg_ui_active(ui) ? i : *marked;
        cg_ui_pop_id(ui);
    }
    float scale = cg_ui_scale(ui);
    float pitch = floorf((row.width + CG_UI_GAP) * scale / (float)palette->stop_count) / scale;
    cg_ui_point mark = {row.x + ((float)*marked + 0.5F) * pitch - CG_UI_GAP / 2,
                        row.y + CG_UI_ROW / 2};
    cg_ui_circle(ui, mark, 4, CG_UI_PLATE);
    cg_ui_circle(ui, mark, 2.5F, CG_UI_BRIGHT);
    changed |= edit_stop_list(ui, palette, marked);
    if (changed) { /* a scene file keeps no background with a user's own stops */
        look->background = cg_look_background(look);
        look->has_background = true;
        palette->name = NULL;
    }
    return changed;
}

static bool edit_tone(const cg_ui *ui, cg_look *look)
{
    static const char *const colorings[] = {
        [CG_COLOR_BY_DENSITY] = "Density", [CG_COLOR_BY_MAP] = "Map"};
    int coloring = (int)look->coloring;
    bool changed = cg_ui_segments(ui, "Colour by", &coloring, colorings, CG_COUNT(colorings));
    look->coloring = (cg_coloring)coloring;
    changed |= cg_ui_slider(ui, "Exposure", &look->exposure, -6, 6, "%.1f");
    cg_ui_tooltip(ui, "Brighter or darker, in doublings; 0 is as metered");
    changed |= cg_ui_log_slider(ui, "Gamma", &look->gamma, 0.25, 4, "%.2f");
    cg_ui_tooltip(ui, "Above 1 lifts the faint parts");
    return changed;
}

static bool edit_flame_tone(const cg_ui *ui, cg_look *look)
{
    cg_flame_tone *tone = &look->flame;
    bool changed = cg_ui_log_slider(ui, "Brightness", &tone->brightness, 0.1, 200, "%.2f");
    changed |= cg_ui_log_slider(ui, "Gamma", &look->gamma, 0.5, 10, "%.2f");
    cg_ui_tooltip(ui, "Above 1 lifts the faint parts");
    changed |= cg_ui_slider(ui, "Threshold", &tone->gamma_threshold, 0, 0.5, "%.3f");
    cg_ui_tooltip(ui, "Gamma lifts nothing that is fainter than this, which hides stray points");
    changed |= cg_ui_slider(ui, "Vibrancy", &tone->vibrancy, 0, 2, "%.2f");
    cg_ui_tooltip(ui, "At 1 gamma keeps the colours; at 0 it makes them paler");
    changed |= cg_ui_slider(ui, "Highlight", &tone->highlight_power, -1, 2, "%.2f");
    cg_ui_tooltip(ui, "From 0 up, bright parts keep their hue and fade to white");
    changed |= cg_ui_slider(ui, "Filter", &tone->filter, 0, 3, "%.2f px");
    cg_ui_tooltip(ui, "Softens the whole picture");
    changed |= cg_ui_slider(ui, "Estimator", &tone->estimator_radius, 0, 20, "%.1f px");
    cg_ui_tooltip(ui, "Softens the parts that have few points");
    tone->estimator_minimum = fmin(tone->estimator_minimum, tone->estimator_radius);
    return changed;
}

static bool edit_solid_tone(const cg_ui *ui, cg_look *look)
{
    bool changed = cg_ui_slider(ui, "Exposure", &look->exposure, -3, 3, "%.1f");
    cg_ui_tooltip(ui, "Brighter or darker, in doublings of the light");
    changed |= cg_ui_log_slider(ui, "Gamma", &look->gamma, 0.5, 10, "%.2f");
    cg_ui_tooltip(ui, "Higher values lift the shadows");
    return changed;
}

static bool edit_style(const cg_ui *ui, cg_flame_tone *tone)
{
    static const char *const styles[] = {"Glow", "Solid"};
    int style = tone->is_solid;
    bool changed = cg_ui_segments(ui, "Style", &style, styles, CG_COUNT(styles));
    tone->is_solid = style;
    if (!tone->is_solid) {
        changed |= cg_ui_slider(ui, "Depth cue", &tone->depth_cue, 0, 1, "%.2f");
        cg_ui_tooltip(ui, "Dims what is far away");
        changed |= cg_ui_slider(ui, "Focus blur", &tone->depth_of_field, 0, 2, "%.2f");
        cg_ui_tooltip(ui, "Depth of field: blurs what is nearer or farther than the middle");
    }
    return changed;
}

static bool edit_background(const cg_ui *ui, cg_look *look)
{
    cg_color background = cg_look_background(look);
    if (!edit_color(ui, "Background", &background)) {
        return false;
    }
    look->background = background;
    look->has_background = true;
    return true;
}

typedef struct {
    int marked; /* stop */
    cg_color_shift shift;
    cg_palette_import import;
} look_tab;

static void *create(cg_workspace *space)
{
    (void)space;
    return cg_alloc(1, sizeof(look_tab));
}

static void destroy(void *state)
{
    cg_palette_import_free(&((look_tab *)state)->import);
    free(state);
}

static bool update(void *state, cg_workspace *space)
{
    char *path = space->explorer->palette_file_due;
    space->explorer->palette_file_due = NULL;
    bool opened = path && cg_palette_import_open(&((look_tab *)state)->import, space, path);
    free(path);
    return opened;
}

static bool key(void *state, cg_workspace *space, const cg_key_event *event)
{
    (void)space;
    cg_palette_import *import = &((look_tab *)state)->import;
    bool closes =
        event->code == GLFW_KEY_ESCAPE && (import->browser.shown || import->list.count > 0);
    if (closes) {
        import->browser.shown = false;
        cg_palette_list_free(&import->list);
    }
    return closes;
}

/* A flame's own colours are too many to edit one by one. */
static bool make_stops(const cg_ui *ui, const cg_flame *flame, cg_look *look)
{
    bool clicked =
        cg_ui_button(ui, "Edit##colors", look->palette.stop_count > 0 ? CG_BUTTON_DISABLED : 0);
    cg_ui_tooltip(ui, "Turns the colours into 16 stops; \"Own\" gives them back");
    if (clicked) {
        look->background = cg_look_background(look);
        look->has_background = true;
        look->palette = cg_palette_sampling(flame->colors, flame->color_count);
    }
    return clicked;
}

static void draw(void *state, cg_workspace *space)
{
    look_tab *tab = state;
    const cg_ui *ui = space->ui;
    if (cg_palette_import_draw(&tab->import, space)) {
        return;
    }
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    cg_look look = scene->look;
    const cg_flame *flame = scene->kind == &cg_flame_kind ? cg_flame_of(scene) : NULL;
    bool is_flame = flame != NULL;
    bool changed = choose_palette(ui, flame, &look);
    cg_ui_columns(ui, is_flame ? 3 : 2);
    cg_palette_import_buttons(&tab->import, space);
    changed |= flame && make_stops(ui, flame, &look);
    if (look.palette.stop_count > 0) {
        cg_ui_heading(ui, "Stops: click one to recolour it");
        changed |= edit_stops(ui, &look, &tab->marked);
    }
    if (is_flame) {
        cg_look_flame_colors(&tab->shift, space); /* which may replace the scene */
        look = changed ? look : cg_explorer_edited(space->explorer)->look;
    }
    cg_ui_separator(ui);
    if (space->explorer->navigation.view.sight.is_3d) {
        changed |= edit_style(ui, &look.flame);
    }
    changed |= cg_look_is_solid(&look)            ? edit_solid_tone(ui, &look)
               : look.coloring == CG_COLOR_SUMMED ? edit_flame_tone(ui, &look)
                                                  : edit_tone(ui, &look);
    changed |= edit_background(ui, &look);
    if (changed) {
        cg_explorer_edit_look(space->explorer, &look, true);
    }
}

const cg_section cg_look_section = {.title = "Look",
                                    .create = create,
                                    .destroy = destroy,
                                    .update = update,
                                    .key = key,
                                    .draw = draw};
