#include "viewer/status/captions.h"

#include "base/memory.h"
#include "base/text.h"
#include "plan/nearest.h"

#include <math.h>
#include <string.h>

#define SET_TEXT(field, text) snprintf(field, sizeof(field), "%s", text)

enum {
    LONGEST_NAME = 40 /* bytes */
};

cg_figure cg_figure_of(double log10_value)
{
    cg_figure figure = {0};
    if (log10_value > -2 && log10_value < 4) {
        double value = pow(10, log10_value);
        snprintf(figure.base, sizeof figure.base, value < 10 ? "%.2g" : "%.0f", value);
        return figure;
    }
    /* A mantissa that would round up to 10.0 belongs to the next power. */
    double exponent = floor(log10_value + 1 - log10(9.95));
    snprintf(figure.base, sizeof figure.base, "%.1f×10", pow(10, log10_value - exponent));
    snprintf(figure.exponent, sizeof figure.exponent, "%d", (int)exponent);
    return figure;
}

static void set_name(cg_captions *captions, const char *name)
{
    int length = (int)strnlen(name, LONGEST_NAME);
    while (length > 0 && (name[length] & 0xC0) == 0x80) {
        length--; /* not within a character */
    }
    snprintf(captions->name, sizeof captions->name, "%.*s%s", length, name,
             name[length] ? "..." : "");
    cg_make_printable(captions->name);
}

static const char *activity_of(const cg_explorer *explorer)
{
    if (explorer->paused) {
        return "paused";
    }
    if (explorer->autopilot.on) {
        return "autopilot";
    }
    double span = cg_view_span_log10(&explorer->navigation.view);
    double least = fmax(log10(explorer->navigation.least_span), CG_MIN_SPAN_LOG10);
    return span < least + 1e-6 || span > CG_MAX_SPAN_LOG10 - 1e-6 ? "zoom limit" : "";
}

static const char *caveat_of(const cg_picture_status *status)
{
    if (status->planning) {
        return "planning";
    }
    if (status->plain) {
        return "plain game";
    }
    return status->accuracy == CG_PLAN_EXACT ? "" : "approximate";
}

/* To two or three digits: "640", "1.2 k", "12 M". */
static void append_count(cg_text *text, double count)
{
    static const char *const units[] = {"", " k", " M", " G", " T", " P", " E"};
    size_t unit = 0;
    while (count >= 999.5 && unit + 1 < CG_COUNT(units)) {
        count /= 1000;
        unit++;
    }
    cg_text_append(text, "%.*f%s", unit > 0 && count < 9.95, count, units[unit]);
}

static void set_work(cg_captions *captions, const cg_throughput *throughput)
{
    cg_text text = {0};
    if (throughput->engine) {
        append_count(&text, (double)throughput->points);
    } else {
        cg_text_append(&text, "%llu", (unsigned long long)throughput->points);
    }
    cg_text_append(&text, " point%s", throughput->points == 1 ? "" : "s");
    if (throughput->rate > 0) {
        cg_text_append(&text, " · ");
        append_count(&text, throughput->rate);
        cg_text_append(&text, "/s");
    }
    if (throughput->engine) {
        cg_text_append(&text, " · %s", throughput->engine);
    }
    SET_TEXT(captions->work, text.chars);
    free(text.chars);
}

static void set_direction(cg_captions *captions, const cg_explorer *explorer,
                          const cg_picture_status *status)
{
    cg_view destination;
    SET_TEXT(captions->lost, status->rechecks ? "Nothing yet; still searching" : "Nothing in view");
    if (!explorer->picture || !cg_picture_nearest(explorer->picture, &destination)) {
        return;
    }
    cg_bearing bearing = cg_bearing_to(&explorer->navigation.view, &destination);
    bool is_here = bearing.log10_distance < log10(0.5);
    if (is_here && status->rechecks) {
        return;
    }
    if (is_here && (status->plain || status->accuracy == CG_PLAN_SAMPLED)) {
        SET_TEXT(captions->lost,
                 status->plain ? "The plain game starves here" : "Too faint to draw here");
        return;
    }
    captions->has_direction = true;
    captions->direction_x = (float)bearing.direction_x;
    captions->direction_y = (float)bearing.direction_y;
    captions->distance = cg_figure_of(bearing.log10_distance);
}

bool cg_captions_update(cg_captions *captions, const cg_explorer *explorer,
                        const cg_picture_status *status, const cg_throughput *throughput,
                        double now)
{
    unsigned char before[sizeof *captions];
    memcpy(before, captions, sizeof before);
    memset(captions, 0, sizeof *captions);
    set_name(captions, explorer->scene->name ? explorer->scene->name : "untitled");
    captions->zoom = cg_figure_of(cg_explorer_zoom_log10(explorer));
    SET_TEXT(captions->activity, activity_of(explorer));
    SET_TEXT(captions->caveat, caveat_of(status));
    set_work(captions, throughput);
    if (cg_notice_text(&explorer->notice, now)) {
        SET_TEXT(captions->notice, explorer->notice.text);
    }
    if (explorer->draft && explorer->draft->kind->map_count(explorer->draft) > 0) {
        snprintf(captions->problem, sizeof captions->problem,
                 "This cannot be played: %s. The last good picture stays; Ctrl+Z undoes the edit.",
                 explorer->problem.message);
    }
    if (status->lost && !explorer->flight.under_way) {
        set_direction(captions, explorer, status);
    }
    return memcmp(before, (const unsigned char *)captions, sizeof before) != 0;
}
