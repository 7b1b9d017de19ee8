/* A solid shows only its front, but the measure spreads points through its whole body, and gives
 * the fewest to each pixel of what is nearest the eye. This shares them by what can be seen. */
#pragma once

#include "kinds/flame/zoom/copies.h"

/* Splits the listed copies that show until they are small on screen, and replaces each one's
 * `measure` by its share of the points; the total stays. No copy is dropped, so a hidden one that
 * shows through a gap is only slower to fill. False, with the list as it was, if they are too many.
 */
bool cg_favour_front(cg_copy_tree *tree, cg_copy_list *list);
