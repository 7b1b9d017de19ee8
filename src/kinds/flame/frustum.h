/* What a 3D view holds, for the planner. `half` is that of the view with its margin, in heights. */
#pragma once

#include "kinds/flame/zoom/cloud.h"

/* A shallow copy whose picture's plane is the view's. */
cg_precise_flame cg_precise_flame_seen_by(const cg_precise_flame *flame, const cg_view *view);
/* The box along the camera's axes that holds all that shows. */
cg_region cg_frustum_region(const cg_view *view, const cg_lens *lens, cg_vector half);
/* The lens for pieces of that region. */
cg_lens cg_frustum_lens(const cg_view *view, const cg_lens *lens, const cg_region *region);
uint32_t cg_frustum_count(const cg_cloud *cloud, const cg_lens *lens, cg_vector half);
