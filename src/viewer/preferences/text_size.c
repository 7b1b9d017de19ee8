#include "viewer/preferences/text_size.h"

#include "base/memory.h"

#include <math.h>

/* In points: the least window that holds the panel with a picture beside it, and the window as a
 * presentation divides it at the usual size. */
#define LEAST_WIDTH 560.0F
#define LEAST_HEIGHT 340.0F
#define PRESENTED_WIDTH 700.0F
#define PRESENTED_HEIGHT 440.0F
#define LEAST_PRESENTED_SCALE 0.75F

static const int percents[] = {70, 80, 90, 100, 110, 125, 150, 175, 200, 250, 300};

enum {
    SMALLEST = -3,
    LARGEST = SMALLEST + (int)CG_COUNT(percents) - 1
};

int cg_text_size_percent(int size)
{
    return percents[size - SMALLEST];
}

int cg_text_size_of_percent(long percent)
{
    for (int size = SMALLEST; size <= LARGEST; size++) {
        if (cg_text_size_percent(size) == percent) {
            return size;
        }
    }
    return 0;
}

/* The scale at which the window is no smaller than so many points. */
static float scale_to_fit(const cg_explorer *explorer, float width, float height)
{
    const cg_viewport *viewport = &explorer->navigation.viewport;
    return fminf((float)viewport->width / width, (float)viewport->height / height);
}

static float scale_at(const cg_explorer *explorer, int size)
{
    float presented = scale_to_fit(explorer, PRESENTED_WIDTH, PRESENTED_HEIGHT);
    float usual =
        explorer->presenting ? fmaxf(presented, LEAST_PRESENTED_SCALE) : explorer->screen_scale;
    return usual * (float)cg_text_size_percent(size) / 100;
}

static bool fits(const cg_explorer *explorer, int size)
{
    return size <= 0 ||
           scale_at(explorer, size) <= scale_to_fit(explorer, LEAST_WIDTH, LEAST_HEIGHT);
}

static int shown_size(const cg_explorer *explorer)
{
    const cg_preferences *chosen = &explorer->preferences;
    int size = explorer->presenting ? chosen->presentation_text_size : chosen->text_size;
    while (!fits(explorer, size)) {
        size--;
    }
    return size;
}

float cg_text_scale(const cg_explorer *explorer)
{
    return scale_at(explorer, shown_size(explorer));
}

static void choose(cg_explorer *explorer, int size)
{
    cg_preferences *chosen = &explorer->preferences;
    const char *remark = size == 0 ? "" : "; Ctrl+0 resets it";
    if (size < SMALLEST || size > LARGEST) {
        remark = size < 0 ? ", the smallest" : ", the largest";
    } else if (!fits(explorer, size)) {
        remark = ", the largest that fits this window";
    } else {
        *(explorer->presenting ? &chosen->presentation_text_size : &chosen->text_size) = size;
    }
    cg_notify(&explorer->notice, "text size %d%%%s", cg_text_size_percent(shown_size(explorer)),
              remark);
}

void cg_text_enlarge(cg_explorer *explorer)
{
    choose(explorer, shown_size(explorer) + 1);
}

void cg_text_shrink(cg_explorer *explorer)
{
    choose(explorer, shown_size(explorer) - 1);
}

void cg_text_reset(cg_explorer *explorer)
{
    choose(explorer, 0);
}
