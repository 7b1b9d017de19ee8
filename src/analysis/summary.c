#include "analysis/analysis.h"

#include <stdarg.h>
#include <stdio.h>

CG_PRINTF(3, 4)
static cg_finding *add(cg_summary *summary, const char *label, const char *format, ...)
{
    cg_finding *finding = &summary->findings[summary->finding_count++];
    snprintf(finding->label, sizeof finding->label, "%s", label);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->text, sizeof finding->text, format, arguments);
    va_end(arguments);
    return finding;
}

static void plot_all(cg_chart *chart, const double *x, const double *y, int count)
{
    for (int i = 0; i < count; i++) {
        cg_chart_plot(chart, x[i], y[i]);
    }
}

static void chart_boxes(const cg_box_count *box, cg_chart *chart)
{
    *chart =
        (cg_chart){"Box counting", .x = {.label = "1 / box side r (per world unit)", .log = true},
                   .y = {.label = "boxes that hold a point, N", .log = true}};
    for (int i = 0; i < box->count; i++) {
        if (i == box->first_fitted) {
            cg_chart_add(chart, CG_SERIES_DOTS, "measured, fitted");
        } else if (i == 0) {
            cg_chart_add(chart, CG_SERIES_RINGS, "measured, left out of the fit");
        }
        cg_chart_plot(chart, 1 / box->side[i], box->boxes[i]);
    }
    cg_chart_add(chart, CG_SERIES_LINE, "log N = %.3f log(1/r) %c %.3f", box->dimension,
                 box->intercept < 0 ? '-' : '+', fabs(box->intercept));
    for (int i = 0; i < box->count; i++) {
        double x = 1 / box->side[i];
        cg_chart_plot(chart, x, pow(10, box->intercept + box->dimension * log10(x)));
    }
}

static void summarize_dimension(const cg_analysis *analysis, cg_summary *summary)
{
    const cg_similarity *similarity = &analysis->similarity;
    const cg_box_count *box = &analysis->box;
    if (isnan(similarity->dimension)) {
        add(summary, "similarity", "none; %s", similarity->reason);
    } else {
        add(summary, "similarity", "%.5f, by %s", similarity->dimension,
            similarity->by_spectral_radius ? "the rule's spectral radius" : "Moran's equation");
    }
    if (similarity->overlaps) {
        add(summary, "warning", "%s", CG_OVERLAP_WARNING)->warning = true;
    }
    if (isnan(box->dimension)) {
        add(summary, "box counting", "none; %s", box->reason);
    } else {
        add(summary, "box counting", "%.3f", box->dimension);
        add(summary, "fit", "%d box sides from %.2g to %.2g; residual %.2g in log10",
            box->count - box->first_fitted, box->side[box->first_fitted], box->side[box->count - 1],
            box->residual);
    }
    if (!box->zoomed) {
        add(summary, "warning", "this game allows only a plain count, which tends to be low")
            ->warning = true;
    }
    chart_boxes(box, &summary->chart);
}

static void summarize_invariance(const cg_analysis *analysis, cg_summary *summary)
{
    const cg_invariance *invariance = &analysis->invariance;
    add(summary, "error", "%.2g at worst, on an attractor %.3g across", invariance->error,
        analysis->size);
    add(summary, "checked", "%d times in %d steps from a start on it", invariance->count,
        invariance->steps);
    cg_chart *chart = &summary->chart;
    *chart = (cg_chart){"Staying on the attractor", .x = {.label = "step"},
                        .y = {.label = "distance from the attractor (world units)"}};
    cg_chart_add(chart, CG_SERIES_DOTS, "measured");
    plot_all(chart, invariance->step, invariance->distance, invariance->count);
    cg_chart_add(chart, CG_SERIES_DASHES, "rounding of a double");
    cg_chart_plot(chart, 0, invariance->rounding);
    cg_chart_plot(chart, invariance->steps, invariance->rounding);
}

static void summarize_convergence(const cg_analysis *analysis, cg_summary *summary)
{
    const cg_convergence *c = &analysis->convergence;
    double last = c->step[c->count - 1];
    add(summary, "start", "(%.4g, %.4g), at distance d = %.4g", c->start.x, c->start.y,
        c->start_distance);
    if (isnan(c->measured_steps)) {
        add(summary, "measured", "not within %g after %.0f steps", c->epsilon, last);
    } else {
        add(summary, "measured", "within %g after %.0f steps", c->epsilon, c->measured_steps);
    }
    if (isnan(c->predicted_steps)) {
        add(summary, "predicted", "nothing: s = %.4g is not below 1, so d s^n does not shrink",
            c->contraction);
    } else {
        add(summary, "predicted", "at most %.0f steps, by d s^n with s = %.4g", c->predicted_steps,
            c->contraction);
    }
    cg_chart *chart = &summary->chart;
    *chart = (cg_chart){"Falling onto the attractor", .x = {.label = "step n"},
                        .y = {.label = "distance from the attractor (world units)", .log = true}};
    cg_chart_add(chart, CG_SERIES_DOTS, "measured");
    double rounding = analysis->invariance.rounding;
    for (int i = 0; i < c->count; i++) {
        cg_chart_plot(chart, c->step[i], c->distance[i] > rounding ? c->distance[i] : NAN);
    }
    cg_chart_add(chart, CG_SERIES_RINGS, "measured: on it, to within rounding");
    for (int i = 0; i < c->count; i++) {
        cg_chart_plot(chart, c->step[i], c->distance[i] > rounding ? NAN : rounding);
    }
    if (c->contraction < 1) {
        cg_chart_add(chart, CG_SERIES_LINE, "bound d s^n, d = %.4g, s = %.4g", c->start_distance,
                     c->contraction);
        last = fmax(last, fmin(c->predicted_steps, 4 * last));
        cg_chart_plot(chart, 0, c->start_distance);
        cg_chart_plot(chart, last, c->start_distance * pow(c->contraction, last));
    }
    cg_chart_add(chart, CG_SERIES_DASHES, "epsilon = %g", c->epsilon);
    cg_chart_plot(chart, 0, c->epsilon);
    cg_chart_plot(chart, last, c->epsilon);
}

static void summarize_coverage(const cg_analysis *analysis, cg_summary *summary)
{
    const cg_coverage *c = &analysis->coverage;
    add(summary, "addresses", "%.0f of length %d", (double)c->addresses, c->length);
    if (isnan(c->measured_points)) {
        add(summary, "measured", "%.0f still unseen when stopped at %.0f points",
            (double)(c->addresses - c->seen), (double)c->points);
    } else {
        add(summary, "measured", "all seen after %.0f points", c->measured_points);
    }
    add(summary, "predicted", "all seen after %.*g points, in half of all runs",
        c->predicted_points < 1e9 ? 9 : 3, c->predicted_points);
    cg_chart *chart = &summary->chart;
    *chart = (cg_chart){.x = {.label = "points", .log = true},
                        .y = {.label = "share of the addresses visited"}};
    snprintf(chart->title, sizeof chart->title, "Visiting every address of length %d", c->length);
    cg_chart_add(chart, CG_SERIES_DOTS, "measured");
    plot_all(chart, c->at, c->measured, c->count);
    cg_chart_add(chart, CG_SERIES_LINE, "predicted from the odds");
    plot_all(chart, c->at, c->predicted, c->count);
}

void cg_analysis_summarize(const cg_analysis *analysis, cg_topic topic, cg_summary *summary)
{
    static const struct {
        const char *heading;
        void (*summarize)(const cg_analysis *analysis, cg_summary *summary);
    } topics[CG_TOPIC_COUNT] = {[CG_TOPIC_DIMENSION] = {"Dimension", summarize_dimension},
                                [CG_TOPIC_INVARIANCE] = {"Invariance", summarize_invariance},
                                [CG_TOPIC_CONVERGENCE] = {"Convergence", summarize_convergence},
                                [CG_TOPIC_COVERAGE] = {"Coverage", summarize_coverage}};
    *summary = (cg_summary){0};
    snprintf(summary->heading, sizeof summary->heading, "%s", topics[topic].heading);
    topics[topic].summarize(analysis, summary);
    cg_chart_finish(&summary->chart);
}
