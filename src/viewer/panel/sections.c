/* The one table of the panel's tabs, from left to right. */
#include "base/memory.h"
#include "viewer/panel/section.h"

extern const cg_section cg_gallery_section;
extern const cg_section cg_edit_section;
extern const cg_section cg_look_section;
extern const cg_section cg_steps_section;
extern const cg_section cg_analysis_section;
extern const cg_section cg_files_section;

const cg_section *const cg_sections[] = {
    &cg_gallery_section, &cg_edit_section,     &cg_look_section,
    &cg_steps_section,   &cg_analysis_section, &cg_files_section,
};
const int cg_section_count = (int)CG_COUNT(cg_sections);
