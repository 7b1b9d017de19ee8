#include "viewer/panel/steps/marks.h"

#include "viewer/panel/section/labels.h"

enum {
    MOST_OUTLINES = 12,   /* of more maps, only the chosen one is outlined */
    MOST_LABELS = 64,     /* and labelled */
    MOST_TAGS = 8,        /* among more pins, a tag could seem to belong to a neighbour */
    OUTLINES_UNTIL = 5000 /* points, which then show the copies themselves */
};

typedef struct {
    const cg_workspace *space;
    const cg_lesson *lesson;
    const cg_inks *inks;
    int chosen;    /* the pick of the jump that is shown, or -1 */
    bool followed; /* the walker is slow enough to watch */
    bool shows_bans;
} marks;

static cg_ui_point place(const marks *all, cg_vector world)
{
    return cg_workspace_to_screen(all->space, world.x, world.y);
}

static cg_vector between(cg_vector from, cg_vector to, double share)
{
    return (cg_vector){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

/* The attractor's frame, `share` of the way to its image under a map. */
static void draw_frame(const marks *all, int map, double share, float width, cg_ui_color line,
                       cg_ui_color fill)
{
    const cg_affine *m = &all->lesson->board.maps[map];
    cg_box box = all->lesson->board.box;
    const cg_vector frame[] = {
        {box.left, box.top}, {box.right, box.top}, {box.right, box.bottom}, {box.left, box.bottom}};
    bool mirrored = share > 0.5 && m->a * m->d < m->b * m->c;
    cg_ui_point corners[4];
    for (int i = 0; i < 4; i++) {
        corners[mirrored ? 3 - i : i] =
            place(all, between(frame[i], cg_affine_apply(m, frame[i]), share));
    }
    if (fill) {
        cg_ui_polygon(all->space->ui, corners, 4, fill);
    }
    /* Four separate lines, since a closed outline's corners vanish where a map is singular. */
    for (int i = 0; i < 4; i++) {
        cg_ui_line(all->space->ui, corners[i], corners[(i + 1) % 4], width, line);
    }
}

static void draw_copies(const marks *all)
{
    const cg_lesson *lesson = all->lesson;
    bool outlined = lesson->board.count <= MOST_OUTLINES && lesson->trail.count < OUTLINES_UNTIL;
    for (int map = 0; outlined && map < lesson->board.count; map++) {
        draw_frame(all, map, 1, 1.5F, cg_ink_color(all->inks->picks[map], 190), 0);
    }
    if (all->chosen >= 0) {
        cg_color ink = all->inks->picks[all->chosen];
        draw_frame(all, all->chosen, 1, 2, cg_ink_color(ink, 255), cg_ink_color(ink, 22));
        double share = cg_lesson_jump_share(lesson);
        if (share < 1) {
            draw_frame(all, all->chosen, share, 1.5F, cg_ink_color(all->inks->plain, 150), 0);
        }
    }
}

static void draw_label(const marks *all, int map, cg_color ink, bool lit)
{
    const cg_ui *ui = all->space->ui;
    cg_vector offset =
        cg_label_offset(&all->lesson->board, &all->space->explorer->navigation.view, map);
    cg_ui_point at = place(all, all->lesson->board.anchors[map]);
    at = (cg_ui_point){at.x + (float)offset.x, at.y + (float)offset.y};
    cg_label label = cg_map_label(map, cg_workspace_is_lettered(all->space));
    const char *text = label.text;
    cg_ui_point size = cg_ui_measure(ui, CG_FONT_HEADING, text, 0);
    cg_color background = all->inks->background;
    cg_ui_circle(ui, at, fmaxf(12, size.x / 2 + 3),
                 lit ? cg_ink_color(all->inks->picks[map], 255) : cg_ink_color(background, 200));
    cg_ui_centred_text(ui, CG_FONT_HEADING, at, cg_ink_color(lit ? background : ink, 255), text);
}

/* A tag on the side of the pin's label, and under or over that, towards the middle of the picture.
 */
static void draw_ban(const marks *all, int pin)
{
    static const char text[] = "not next";
    const cg_ui *ui = all->space->ui;
    const cg_board *board = &all->lesson->board;
    cg_ui_point at = place(all, board->anchors[pin]);
    if (board->count > MOST_TAGS) {
        cg_ui_ring(ui, at, 10, 3, CG_UI_CAUTION);
        return;
    }
    cg_ui_point size = cg_ui_measure(ui, CG_FONT_SMALL, text, 0);
    cg_ui_box box = {.width = size.x + 12, .height = size.y + 4};
    cg_vector label = cg_label_offset(board, &all->space->explorer->navigation.view, pin);
    box.x = label.x > 0 ? at.x + 10 : at.x - 10 - box.width;
    box.y = at.y < 0.6F * all->space->size.y ? at.y + 17 : at.y - 17 - box.height;
    cg_ui_rectangle(ui, box, box.height / 2, CG_UI_CAUTION, 0);
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){box.x + 6, box.y + 2}, CG_UI_PLATE, text, 0);
}

/* The pin of this jump is lit, whatever the rule says of the next. Others that cannot be next are
 * grey. */
static void draw_anchor(const marks *all, int map)
{
    const cg_ui *ui = all->space->ui;
    const cg_lesson *lesson = all->lesson;
    const cg_inks *inks = all->inks;
    bool lit = map == all->chosen;
    bool barred =
        !lit && (all->shows_bans ? cg_trail_forbids(&lesson->trail, lesson->trail.count, map)
                                 : lesson->board.weights[map] == 0);
    cg_color edge = barred ? inks->barred : inks->plain;
    cg_ui_point at = place(all, lesson->board.anchors[map]);
    if (lit) {
        cg_ui_circle(ui, at, 22, cg_ink_color(inks->picks[map], 40));
        cg_ui_circle(ui, at, 14, cg_ink_color(inks->picks[map], 90));
    }
    if (lesson->board.has_pins) {
        cg_ui_circle(ui, at, 7, cg_ink_color(edge, 255));
        cg_ui_circle(ui, at, 5, cg_ink_color(inks->background, 255));
        if (!barred) {
            cg_ui_circle(ui, at, lit ? 5 : 3, cg_ink_color(inks->picks[map], 255));
        }
    } else {
        const cg_ui_point diamond[] = {
            {at.x, at.y - 6}, {at.x + 6, at.y}, {at.x, at.y + 6}, {at.x - 6, at.y}};
        cg_ui_outline(ui, diamond, 4, 1.5F, cg_ink_color(edge, 255));
    }
    if (lit || lesson->board.count <= MOST_LABELS) {
        draw_label(all, map, edge, lit);
    }
    if (all->shows_bans && cg_lesson_bans_next(lesson, map)) {
        draw_ban(all, map);
    }
}

static void draw_start(const marks *all)
{
    const cg_ui *ui = all->space->ui;
    const cg_trail *trail = &all->lesson->trail;
    cg_ui_point at = place(all, trail->start);
    cg_ui_color color = cg_ink_color(trail->start_given ? all->inks->early : all->inks->plain, 255);
    cg_ui_ring(ui, at, 7.5F, 1.5F, color);
    cg_ui_circle(ui, at, 3, color);
    cg_ui_point size = cg_ui_measure(ui, CG_FONT_BODY, "start", 0);
    cg_ui_text(ui, CG_FONT_BODY, (cg_ui_point){at.x - size.x / 2, at.y - size.y - 11}, color,
               "start", 0);
}

/* Returns where the walker is. */
static cg_ui_point draw_jump(const marks *all)
{
    const cg_ui *ui = all->space->ui;
    const cg_lesson *lesson = all->lesson;
    size_t last = lesson->trail.count - 1;
    cg_vector from = cg_trail_before(&lesson->trail, last);
    cg_vector to = lesson->trail.dots[last].at;
    cg_ui_point now = place(all, between(from, to, cg_lesson_jump_share(lesson)));
    cg_vector aim = lesson->board.has_pins ? lesson->board.anchors[all->chosen] : to;
    cg_ui_dashed_line(ui, place(all, aim), place(all, from), 1.5F, 6,
                      cg_ink_color(all->inks->picks[all->chosen], 200));
    cg_ui_line(ui, place(all, from), now, 2.5F, cg_ink_color(all->inks->plain, 255));
    return now;
}

/* The second point, joined to the walker by a line that is labelled with their distance. */
static void draw_twin(const marks *all, cg_ui_point walker)
{
    const cg_ui *ui = all->space->ui;
    const cg_lesson *lesson = all->lesson;
    const cg_twin *twin = &lesson->twin;
    double share = all->chosen >= 0 ? cg_lesson_jump_share(lesson) : 1;
    cg_ui_point at = place(all, between(twin->before, twin->at, share));
    cg_ui_color color = cg_ink_color(all->inks->early, 255);
    if (all->chosen >= 0) {
        cg_ui_line(ui, place(all, twin->before), at, 1.5F, cg_ink_color(all->inks->plain, 110));
    }
    cg_ui_line(ui, walker, at, 2, color);
    cg_ui_rectangle(ui, (cg_ui_box){at.x - 6, at.y - 6, 12, 12}, 2, color,
                    cg_ink_color(all->inks->background, 255));
    if (hypotf(at.x - walker.x, at.y - walker.y) < 1) {
        return;
    }
    char text[32];
    snprintf(text, sizeof text, "gap %.3g", cg_lesson_gap(lesson, share < 1));
    cg_ui_point size = cg_ui_measure(ui, CG_FONT_BODY, text, 0);
    cg_ui_point corner = {(at.x + walker.x - size.x) / 2, (at.y + walker.y) / 2 - size.y - 18};
    cg_ui_rectangle(ui, (cg_ui_box){corner.x - 5, corner.y - 2, size.x + 10, size.y + 4}, 4,
                    cg_ink_color(all->inks->background, 220), 0);
    cg_ui_text(ui, CG_FONT_BODY, corner, color, text, 0);
}

void cg_steps_marks_draw(const cg_workspace *space, const cg_lesson *lesson, const cg_inks *inks)
{
    const cg_trail *trail = &lesson->trail;
    /* Step by step, the bans come once the walker has landed; in play that would make them blink.
     */
    bool landed = cg_lesson_landed(lesson) == trail->count;
    const marks all = {.space = space,
                       .lesson = lesson,
                       .inks = inks,
                       .chosen = lesson->shows_jump ? trail->dots[trail->count - 1].pick : -1,
                       .followed = cg_lesson_is_followed(lesson),
                       .shows_bans = cg_lesson_is_followed(lesson) && (landed || lesson->playing)};
    if (!lesson->board.has_pins) {
        draw_copies(&all);
    }
    cg_ui_point walker =
        all.chosen >= 0 ? draw_jump(&all) : place(&all, cg_trail_before(trail, trail->count));
    for (int map = 0; map < lesson->board.count; map++) {
        draw_anchor(&all, map);
    }
    if (trail->start_given || trail->count <= 1) {
        draw_start(&all);
    }
    if (all.followed && lesson->twin.on) {
        draw_twin(&all, walker);
    }
    if (all.followed && trail->count > 0) {
        cg_ui_ring(space->ui, walker, 10, 2, cg_ink_color(all.inks->plain, 255));
    }
    if (!landed) {
        cg_ui_circle(space->ui, walker, 5, cg_ink_color(all.inks->picks[all.chosen], 255));
    }
}
