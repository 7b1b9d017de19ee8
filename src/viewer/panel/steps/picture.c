#include "viewer/panel/steps/picture.h"

#include "gl/context.h"
#include "viewer/ui/ui.h"

#include <string.h>

static bool same_style(const cg_dot_style *a, const cg_dot_style *b)
{
    return a->lens.middle.x == b->lens.middle.x && a->lens.middle.y == b->lens.middle.y &&
           a->lens.pixel == b->lens.pixel && a->lens.view.sight.roll == b->lens.view.sight.roll &&
           a->radius == b->radius && a->unit == b->unit &&
           memcmp(&a->inks, &b->inks, sizeof a->inks) == 0;
}

bool cg_steps_picture_update(cg_steps_picture *picture, const cg_lesson *lesson,
                             const cg_dot_style *style, cg_error *error)
{
    const cg_lens *lens = &style->lens;
    size_t landed = cg_lesson_landed(lesson);
    bool resized = lens->width != picture->sheet.width || lens->height != picture->sheet.height;
    if (resized || lesson->round != picture->round || !same_style(style, &picture->style)) {
        if (!cg_sheet_clear(&picture->sheet, lens->width, lens->height, style->inks.background,
                            error)) {
            return false;
        }
        picture->style = *style;
        picture->round = lesson->round;
        picture->drawn = picture->early = 0;
    } else if (landed == picture->drawn) {
        return true;
    }
    if (cg_lens_is_sharp(lens, &lesson->board)) {
        picture->early +=
            cg_dots_draw(&picture->sheet, &lesson->trail, style, picture->drawn, landed);
    }
    picture->drawn = landed;
    cg_ui_upload(&picture->texture, lens->width, lens->height, picture->sheet.rgb, false);
    return true;
}

void cg_steps_picture_free(cg_steps_picture *picture)
{
    glDeleteTextures(1, &picture->texture);
    cg_sheet_free(&picture->sheet);
}
