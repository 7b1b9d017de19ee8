/* The dimensions of a 3D game. */
#include "analysis/measures.h"
#include "base/memory.h"
#include "base/random.h"
#include "kinds/space/survey.h"

enum {
    LEVELS = 20,
    WALKER_STEPS = 1 << 14
};

static void find_similarity(const cg_space_survey *survey, cg_similarity *similarity)
{
    const cg_chain *chain = &survey->chain;
    cg_stretch *stretches = cg_alloc(chain->map_count, sizeof *stretches);
    for (uint32_t i = 0; i < chain->first_arrival[chain->choice.rows]; i++) {
        uint32_t map = chain->arrivals[i].map;
        cg_stretch3 stretch = cg_map3_stretch(&survey->maps[map]);
        stretches[map] = (cg_stretch){stretch.most, stretch.least};
    }
    cg_find_similarity_of(chain, stretches, similarity);
    similarity->overlap = NAN;
    similarity->overlaps = similarity->dimension > 3.01;
    free(stretches);
}

/* A Morton code of a point of the unit cube. */
static uint64_t interleave(const double place[3])
{
    uint64_t key = 0;
    for (int axis = 0; axis < 3; axis++) {
        uint64_t cell = (uint64_t)(place[axis] * (1 << LEVELS));
        for (int bit = 0; bit < LEVELS; bit++) {
            key |= (cell >> bit & 1) << (3 * bit + axis);
        }
    }
    return key;
}

static void count_boxes(const cg_space_survey *survey, const cg_analysis_options *options,
                        cg_box_count *box)
{
    size_t points = options->effort == CG_ANALYSIS_QUICK ? 150000 : 1000000;
    uint64_t *keys = cg_alloc(points, sizeof *keys);
    cg_vector3 middle = survey->middle;
    double magnitude = fabs(middle.x) + fabs(middle.y) + fabs(middle.z);
    double unit = survey->radius > 1e-9 * magnitude ? 4 * survey->radius : 1 + magnitude;
    cg_space_walker walker = {0};
    size_t count = 0;
    for (size_t i = 0; i < points && !(options->cancel && atomic_load(options->cancel)); i++) {
        if (i % WALKER_STEPS == 0) {
            walker = cg_space_walker_start(survey, cg_random_stream(options->seed, i));
        }
        cg_space_walker_step(&walker, survey);
        /* Off the middle, so that the walls of the boxes miss the planes of symmetry. */
        double place[] = {(walker.at.x - middle.x) / unit + 0.43,
                          (walker.at.y - middle.y) / unit + 0.54,
                          (walker.at.z - middle.z) / unit + 0.61};
        if (fabs(place[0] - 0.5) < 0.5 && fabs(place[1] - 0.5) < 0.5 &&
            fabs(place[2] - 0.5) < 0.5) {
            keys[count++] = interleave(place);
        }
    }
    cg_count_keys(keys, count, 3, LEVELS, unit, box);
    cg_fit_boxes(box);
    free(keys);
}

bool cg_analyze_space(const cg_scene *scene, const cg_analysis_options *options,
                      cg_analysis *analysis, cg_error *error)
{
    if (options->has_start || options->epsilon != 0 || options->address_length != 0) {
        return cg_fail_usage(error, "only the dimension of a 3D game is measured, so a start, an "
                                    "epsilon or an address length cannot apply");
    }
    cg_space_survey survey;
    bool done = cg_space_survey_init(&survey, scene, error);
    if (done) {
        analysis->size = 2 * survey.radius;
        find_similarity(&survey, &analysis->similarity);
        count_boxes(&survey, options, &analysis->box);
        done = !(options->cancel && atomic_load(options->cancel)) ||
               cg_fail(error, "the analysis was cancelled");
    }
    cg_space_survey_free(&survey);
    return done;
}
