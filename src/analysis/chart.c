#include "analysis/chart.h"

#include <stdarg.h>
#include <stdio.h>

void cg_chart_add(cg_chart *chart, cg_series_style style, const char *format, ...)
{
    cg_series *series = &chart->series[chart->series_count++];
    *series = (cg_series){.style = style};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(series->label, sizeof series->label, format, arguments);
    va_end(arguments);
}

static bool can_show(const cg_axis *axis, double value)
{
    return fabs(value) < 1e300 && (!axis->log || value > 1e-300);
}

void cg_chart_plot(cg_chart *chart, double x, double y)
{
    cg_series *series = &chart->series[chart->series_count - 1];
    if (can_show(&chart->x, x) && can_show(&chart->y, y) && series->count < CG_CHART_POINTS) {
        series->points[series->count++] = (cg_vector){x, y};
    }
}

static void set_range(cg_axis *axis, double low, double high)
{
    if (!(low <= high)) {
        low = high = 1;
    }
    if (axis->log) {
        axis->low = pow(10, floor(log10(low)));
        axis->low /= axis->low > low ? 10 : 1; /* the logarithm was rounded up */
        axis->high = pow(10, ceil(log10(high) + 0.02));
    } else {
        axis->low = fmin(low, 0);
        axis->high = high > axis->low ? high + 0.04 * (high - axis->low) : axis->low + 1;
    }
}

void cg_chart_finish(cg_chart *chart)
{
    cg_vector low = {INFINITY, INFINITY};
    cg_vector high = {-INFINITY, -INFINITY};
    int kept = 0;
    for (int i = 0; i < chart->series_count; i++) {
        const cg_series *series = &chart->series[i];
        for (int k = 0; k < series->count; k++) {
            cg_vector at = series->points[k];
            low = (cg_vector){fmin(low.x, at.x), fmin(low.y, at.y)};
            high = (cg_vector){fmax(high.x, at.x), fmax(high.y, at.y)};
        }
        if (series->count > 0) {
            chart->series[kept++] = *series;
        }
    }
    chart->series_count = kept;
    set_range(&chart->x, low.x, high.x);
    set_range(&chart->y, low.y, high.y);
}
