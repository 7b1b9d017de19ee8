#include "viewer/panel/steps/framing.h"

#include "steps/dots.h"

/* In points about a pin, for its label; and sideways under a rule, for the tag that bans it. */
#define LABEL_WIDTH 42.0
#define LABEL_HEIGHT 24.0
#define TAG_WIDTH 72.0

static bool covers_a_pin(const cg_workspace *space, const cg_board *board)
{
    for (int i = 0; i < board->count; i++) {
        cg_ui_point at = cg_workspace_to_screen(space, board->anchors[i].x, board->anchors[i].y);
        if (at.x > 0 && at.x < space->uncovered.x + LABEL_HEIGHT && at.y > 0 &&
            at.y < space->size.y) {
            return true;
        }
    }
    return false;
}

void cg_steps_frame_pins(const cg_workspace *space, const cg_board *board, bool begins)
{
    cg_explorer *explorer = space->explorer;
    cg_navigation *navigation = &explorer->navigation;
    bool fitted = navigation->at_home && !explorer->scene->has_center && !explorer->scene->has_span;
    if (!fitted &&
        !(explorer->presenting && (navigation->at_home || begins) && covers_a_pin(space, board))) {
        return;
    }
    double aspect = cg_viewport_aspect(&navigation->viewport);
    double panel = aspect * explorer->covered; /* in view heights */
    cg_vector room = {(cg_board_has_rule(board) ? TAG_WIDTH : LABEL_WIDTH) / space->size.y,
                      LABEL_HEIGHT / space->size.y};
    cg_view beside = navigation->view;
    cg_view_pan(&beside, panel / 2, 0);
    /* The window's fit keeps near its middle, which would crowd a presentation's words. */
    bool centres =
        fitted && explorer->presenting && cg_view_equal(&navigation->view, &explorer->shifted);
    beside = centres ? explorer->centred : beside;
    cg_view wider = cg_view_with_room_at_pins(&beside, board, aspect - panel, room);
    if (centres || !cg_view_equal(&wider, &beside)) {
        cg_view_pan(&wider, -panel / 2, 0);
        explorer->needs_drawing |= !cg_view_equal(&wider, &navigation->view);
        navigation->view = wider;
    }
}
