#include "analysis/figure.h"

#include <stdio.h>

/* In pixels. */
enum {
    TITLE_HEIGHT = 110,
    PANEL_WIDTH = CG_FIGURE_WIDTH / 2 - 10,
    PANEL_HEIGHT = (CG_FIGURE_HEIGHT - TITLE_HEIGHT) / 2,
    PLOT_LEFT = 190,
    PLOT_TOP = 80,
    PLOT_WIDTH = 960,
    PLOT_HEIGHT = 600,
    LINE_HEIGHT = 36,
    MOST_TICKS = 8
};

static const cg_color paper = {255, 255, 255};
static const cg_color ink = {28, 30, 34};
static const cg_color faint_ink = {104, 108, 116};
static const cg_color grid_ink = {229, 231, 235};
/* Blue and vermilion, which colour-blind readers can tell apart. */
static const cg_color series_inks[] = {[CG_SERIES_DOTS] = {0, 105, 175},
                                       [CG_SERIES_RINGS] = {110, 160, 200},
                                       [CG_SERIES_LINE] = {213, 94, 0},
                                       [CG_SERIES_DASHES] = {104, 108, 116}};

typedef struct {
    cg_pen pen;
    const cg_chart *chart;
    cg_vector corner; /* the plot's top left */
} panel;

static cg_pen pen_of(const panel *p, cg_color color, double size)
{
    return (cg_pen){p->pen.sheet, color, size, false};
}

static cg_vector place(const panel *p, double x, double y)
{
    return (cg_vector){p->corner.x + x, p->corner.y + y};
}

static double share_of(const cg_axis *axis, double value)
{
    return axis->log ? (log(value) - log(axis->low)) / (log(axis->high) - log(axis->low))
                     : (value - axis->low) / (axis->high - axis->low);
}

static cg_vector place_of(const panel *p, cg_vector point)
{
    return place(p, PLOT_WIDTH * share_of(&p->chart->x, point.x),
                 PLOT_HEIGHT * (1 - share_of(&p->chart->y, point.y)));
}

/* 1, 2 or 5 times a power of ten. */
static double round_step(double least)
{
    double power = pow(10, floor(log10(least)));
    double digit = least / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

/* On a log axis, `tick` is the exponent. */
static void name_tick(const cg_axis *axis, double tick, double step, char text[48])
{
    int exponent = (int)floor(log10(axis->high));
    if (axis->log) {
        snprintf(text, 48, "10^%s%.0f", tick < 0 ? "\u2212" : "", fabs(tick));
    } else if (tick != 0 && step < 1e-4) {
        snprintf(text, 48, "%g\u00D710^\u2212%d", tick / pow(10, exponent), -exponent);
    } else {
        snprintf(text, 48, "%.9g", tick);
    }
}

/* Returns the width of the widest label. */
static double draw_ticks(const panel *p, const cg_axis *axis, bool upright)
{
    double low = axis->log ? round(log10(axis->low)) : axis->low;
    double high = axis->log ? round(log10(axis->high)) : axis->high;
    double step = round_step(fmax((high - low) / MOST_TICKS, axis->log ? 1 : 0));
    cg_pen grid = pen_of(p, grid_ink, 2);
    cg_pen mark = pen_of(p, ink, 2);
    cg_pen label = pen_of(p, ink, 28);
    double widest = 0;
    for (int i = (int)ceil(low / step); i * step <= high; i++) {
        char text[48];
        name_tick(axis, i * step, step, text);
        widest = fmax(widest, cg_pen_width(&label, text));
        double share = (i * step - low) / (high - low);
        double x = round(PLOT_WIDTH * share);
        double y = round(PLOT_HEIGHT * (1 - share));
        if (upright) {
            cg_pen_line(&grid, place(p, 0, y), place(p, PLOT_WIDTH, y));
            cg_pen_line(&mark, place(p, -9, y), place(p, 0, y));
            cg_pen_text(&label, place(p, -16, y + 9), 1, text);
        } else {
            cg_pen_line(&grid, place(p, x, 0), place(p, x, PLOT_HEIGHT));
            cg_pen_line(&mark, place(p, x, PLOT_HEIGHT), place(p, x, PLOT_HEIGHT + 9));
            cg_pen_text(&label, place(p, x, PLOT_HEIGHT + 42), 0.5, text);
        }
    }
    return widest;
}

static void draw_axes(const panel *p)
{
    draw_ticks(p, &p->chart->x, false);
    double margin = draw_ticks(p, &p->chart->y, true);
    cg_pen pen = pen_of(p, ink, 2);
    cg_pen_line(&pen, place(p, 0, 0), place(p, 0, PLOT_HEIGHT));
    cg_pen_line(&pen, place(p, 0, PLOT_HEIGHT), place(p, PLOT_WIDTH, PLOT_HEIGHT));
    pen.size = 30;
    cg_pen_text(&pen, place(p, PLOT_WIDTH / 2.0, PLOT_HEIGHT + 84), 0.5, p->chart->x.label);
    pen.upwards = true;
    cg_pen_text(&pen, place(p, -margin - 36, PLOT_HEIGHT / 2.0), 0.5, p->chart->y.label);
}

static cg_vector between(cg_vector from, cg_vector to, double share)
{
    return (cg_vector){from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
}

/* A dot at `to`, or a line that leads there. */
static void draw_mark(const panel *p, const cg_series *series, cg_vector from, cg_vector to)
{
    cg_pen pen = pen_of(p, series_inks[series->style], 3);
    double radius = series->count > 60 ? 4.5 : 6;
    if (series->style == CG_SERIES_DOTS) {
        cg_sheet_disc(pen.sheet, to, radius, pen.color);
    } else if (series->style == CG_SERIES_RINGS) {
        cg_sheet_ring(pen.sheet, to, radius, 2, pen.color, paper);
    } else if (series->style == CG_SERIES_LINE) {
        cg_pen_line(&pen, from, to);
    } else {
        int parts = 2 * (int)(hypot(to.x - from.x, to.y - from.y) / 20) + 1;
        pen.size = 2;
        for (int i = 0; i < parts; i += 2) {
            cg_pen_line(&pen, between(from, to, (double)i / parts),
                        between(from, to, (i + 1.0) / parts));
        }
    }
}

static bool is_line(const cg_series *series)
{
    return series->style == CG_SERIES_LINE || series->style == CG_SERIES_DASHES;
}

static void draw_series(const panel *p, bool lines)
{
    for (int i = 0; i < p->chart->series_count; i++) {
        const cg_series *series = &p->chart->series[i];
        for (int k = lines; k < series->count && is_line(series) == lines; k++) {
            draw_mark(p, series, place_of(p, series->points[k - lines]),
                      place_of(p, series->points[k]));
        }
    }
}

/* How much of the chart a legend there would hide. */
static int hidden_by(const panel *p, cg_vector corner, cg_vector size)
{
    enum {
        PROBES = 32
    };
    int hidden = 0;
    for (int i = 0; i < p->chart->series_count; i++) {
        const cg_series *series = &p->chart->series[i];
        int probes = is_line(series) ? PROBES : 1;
        for (int k = 0; k < series->count * probes; k++) {
            int end = k / probes;
            cg_vector at = between(place_of(p, series->points[end]),
                                   place_of(p, series->points[end ? end - 1 : 0]),
                                   1.0 * (k % probes) / probes);
            hidden += at.x > corner.x - 8 && at.x < corner.x + size.x + 8 && at.y > corner.y - 8 &&
                      at.y < corner.y + size.y + 8;
        }
    }
    return hidden;
}

static cg_vector clearest_corner(const panel *p, cg_vector size)
{
    cg_vector best = {0};
    int fewest = INT32_MAX;
    for (int i = 0; i < 20; i++) { /* on the left and on the right, from the top down */
        int row = i / 2;
        cg_vector corner = place(p, i % 2 ? PLOT_WIDTH - size.x - 16 : 16,
                                 12 + (PLOT_HEIGHT - size.y - 28) * row / 9);
        int hidden = hidden_by(p, corner, size);
        if (hidden < fewest) {
            fewest = hidden;
            best = corner;
        }
    }
    return best;
}

static void draw_legend(const panel *p)
{
    cg_pen pen = pen_of(p, ink, 27);
    cg_vector size = {0, LINE_HEIGHT * p->chart->series_count + 8};
    for (int i = 0; i < p->chart->series_count; i++) {
        size.x = fmax(size.x, 84 + cg_pen_width(&pen, p->chart->series[i].label));
    }
    cg_vector corner = clearest_corner(p, size);
    cg_pen eraser = pen_of(p, paper, LINE_HEIGHT + 6);
    for (int i = 0; i < p->chart->series_count; i++) {
        const cg_series *series = &p->chart->series[i];
        double y = corner.y + 22 + i * LINE_HEIGHT;
        cg_pen_line(&eraser, (cg_vector){corner.x + 20, y}, (cg_vector){corner.x + size.x - 20, y});
        draw_mark(p, series, (cg_vector){corner.x + 12, y},
                  (cg_vector){corner.x + (is_line(series) ? 56 : 34), y});
        cg_pen_text(&pen, (cg_vector){corner.x + 70, y + 8}, 0, series->label);
    }
}

static void draw_findings(const panel *p, const cg_summary *summary)
{
    for (int i = 0; i < summary->finding_count; i++) {
        const cg_finding *finding = &summary->findings[i];
        double y = PLOT_HEIGHT + 136 + i * (LINE_HEIGHT - 4);
        cg_pen pen = pen_of(p, faint_ink, 26);
        cg_pen_text(&pen, place(p, 0, y), 0, finding->label);
        pen.color = finding->warning ? series_inks[CG_SERIES_LINE] : ink;
        pen.size *= fmin(1, (PLOT_WIDTH - 160) / cg_pen_width(&pen, finding->text));
        cg_pen_text(&pen, place(p, 160, y), 0, finding->text);
    }
}

bool cg_figure_draw(cg_sheet *sheet, const cg_analysis *analysis, const char *title,
                    cg_error *error)
{
    if (!cg_sheet_clear(sheet, CG_FIGURE_WIDTH, CG_FIGURE_HEIGHT, paper, error)) {
        return false;
    }
    cg_pen pen = {sheet, ink, 54, false};
    pen.size *= fmin(1, 0.9 * CG_FIGURE_WIDTH / cg_pen_width(&pen, title));
    cg_pen_text(&pen, (cg_vector){CG_FIGURE_WIDTH / 2.0, 84}, 0.5, title);
    pen.size = 36;
    for (int topic = 0; topic < cg_analysis_topic_count(analysis); topic++) {
        cg_summary summary;
        cg_analysis_summarize(analysis, (cg_topic)topic, &summary);
        int row = topic / 2;
        panel p = {
            pen,
            &summary.chart,
            {topic % 2 * PANEL_WIDTH + PLOT_LEFT, TITLE_HEIGHT + row * PANEL_HEIGHT + PLOT_TOP}};
        char heading[128];
        snprintf(heading, sizeof heading, "(%c) %s", 'a' + topic, summary.chart.title);
        cg_pen_text(&pen, place(&p, 0, -26), 0, heading);
        draw_axes(&p);
        draw_legend(&p);
        draw_series(&p, true);
        draw_series(&p, false);
        draw_findings(&p, &summary);
    }
    return true;
}
