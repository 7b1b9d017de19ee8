/* A short run of a flame, from which it is framed, exposed and judged. All of it is repeatable. */
#pragma once

#include "kinds/flame/flame.h"

typedef struct {
    float x, y, color_index;
} cg_survey_point;

/* The points that were plotted, from two sets of walkers that know nothing of each other. */
typedef struct {
    cg_survey_point *points;
    int count;
    int first_set_count;
} cg_flame_survey;

/* As the camera in cg_flame. */
typedef struct {
    cg_vector center;
    double span, rotate;
} cg_flame_frame;

/* Of a checked scene. False, with nothing to free, if hardly any point is plotted. */
bool cg_flame_survey_run(cg_flame_survey *survey, const cg_scene *scene);
void cg_flame_survey_free(cg_flame_survey *survey);

/* The camera's angle that lays a long shape on its side; 0 for any other. */
double cg_flame_survey_angle(const cg_flame_survey *survey);
/* All of a shape that has an edge, and the heart of one that fades away. The span is 0 if the
 * shape is a point. */
cg_flame_frame cg_flame_survey_frame(const cg_flame_survey *survey, double rotate);
/* From the flame's plane to one in which the frame's square runs from -1/2 to 1/2. */
cg_affine cg_flame_frame_camera(cg_flame_frame frame);
