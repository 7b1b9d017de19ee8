#include "viewer/landmarks.h"

#include <math.h>

/* 2st / (s² + t²) of the singular values s and t. */
static float roundness_of(const cg_transform *piece)
{
    double a = piece->a;
    double b = piece->b;
    double c = piece->c;
    double d = piece->d;
    double squares = a * a + b * b + c * c + d * d;
    /* A piece under a millionth of a pixel is a point, whatever its shape. */
    return squares > 1e-12 ? (float)(2 * fabs(a * d - b * c) / squares) : 0;
}

void cg_landmarks_take(cg_landmarks *landmarks, const cg_plan *plan, const cg_view *view)
{
    uint32_t count =
        plan->sample_count < CG_MOST_LANDMARKS ? plan->sample_count : CG_MOST_LANDMARKS;
    landmarks->view = *view;
    landmarks->count = (int)count;
    for (uint64_t i = 0; i < count; i++) {
        const cg_sample *sample = &plan->samples[i * plan->sample_count / count];
        landmarks->at[i] = (cg_landmark){(float)((sample->x - plan->width / 2.0) / plan->height),
                                         (float)(0.5 - (double)sample->y / plan->height),
                                         roundness_of(&plan->pieces[sample->piece])};
    }
}
