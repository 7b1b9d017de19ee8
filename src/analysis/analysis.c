#include "analysis/measures.h"

/* Copies that only touch give none at all; this much allows for coefficients that are rounded. */
static const double least_overlap = 5e-5;
static const double dimension_margin = 0.15; /* well beyond the error of a quick count */

static void measure_dimensions(const cg_subject *subject, cg_analysis *analysis)
{
    cg_similarity *similarity = &analysis->similarity;
    cg_find_similarity(subject, similarity);
    double overlap = cg_count_boxes(subject, &analysis->box);
    similarity->overlap = isnan(similarity->dimension) ? NAN : overlap;
    /* Copies that do not overlap fit in the plane, and make the two dimensions equal. */
    double most = analysis->box.zoomed ? fmin(analysis->box.dimension, 2) + dimension_margin : 2.01;
    similarity->overlaps = similarity->overlap > least_overlap || similarity->dimension > most;
}

bool cg_analyze(const cg_scene *scene, const cg_analysis_options *options, cg_analysis *analysis,
                cg_error *error)
{
    cg_subject subject;
    *analysis = (cg_analysis){.is_3d = cg_game_is_3d(scene)};
    if (analysis->is_3d) {
        return cg_analyze_space(scene, options, analysis, error);
    }
    bool done = cg_subject_init(&subject, scene, options, error) &&
                cg_measure_coverage(&subject, &analysis->coverage, error) &&
                cg_measure_convergence(&subject, &analysis->convergence, error);
    if (done) {
        analysis->size = subject.size;
        cg_measure_invariance(&subject, &analysis->invariance);
        measure_dimensions(&subject, analysis);
        done = !cg_subject_cancelled(&subject) || cg_fail(error, "the analysis was cancelled");
    }
    cg_subject_free(&subject);
    return done;
}
