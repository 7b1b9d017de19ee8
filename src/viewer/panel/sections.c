#include "viewer/panel/sections.h"

#include "base/memory.h"
#include "kinds/data/kind.h"

extern const cg_section cg_edit_section;
extern const cg_section cg_files_section;
extern const cg_section cg_look_section;
extern const cg_section cg_gallery_section;
extern const cg_section cg_steps_section;
extern const cg_section cg_analysis_section;
extern const cg_section cg_data_section;

const cg_section *const cg_sections[] = {
    &cg_gallery_section, &cg_edit_section,     &cg_look_section,
    &cg_steps_section,   &cg_analysis_section, &cg_files_section,
};
const int cg_section_count = (int)CG_COUNT(cg_sections);

static const struct {
    const cg_kind *kind;
    const cg_section *section;
} kind_sections[] = {{&cg_data_kind, &cg_data_section}};

/* Each tab that a kind can lack works on affine maps in the plane, as the steps do. */
static void draw_refusal(void *state, cg_workspace *space)
{
    (void)state;
    cg_error reason;
    if (!cg_scene_require(space->explorer->scene, CG_ABILITY_STEP, "This tab", &reason)) {
        cg_ui_note(space->ui, "%s.", reason.message);
    }
}

const cg_section *cg_section_of_kind(const cg_kind *kind)
{
    static const cg_section plain = {.draw = draw_refusal};
    for (size_t i = 0; i < CG_COUNT(kind_sections); i++) {
        if (kind_sections[i].kind == kind) {
            return kind_sections[i].section;
        }
    }
    return &plain;
}
