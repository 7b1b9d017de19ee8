#include "film/track.h"

#include "base/memory.h"

#include <math.h>

static const double reach_in_blurs = 4;

typedef struct {
    bool measured, present;
    cg_track_values values;
} track_key;

struct cg_track {
    int intervals;
    double blur;
    cg_track_measure *measure;
    void *context;
    track_key *keys;
    bool is_closed;
};

cg_track *cg_track_create(int intervals, double blur, cg_track_measure *measure, void *context)
{
    cg_track track = {intervals,
                      fmin(blur, intervals / reach_in_blurs),
                      measure,
                      context,
                      cg_alloc((size_t)intervals + 1, sizeof(track_key)),
                      false};
    return cg_copy(&track, 1, sizeof track);
}

cg_track *cg_track_create_closed(int intervals, double blur, cg_track_measure *measure,
                                 void *context)
{
    cg_track *track = cg_track_create(intervals, blur, measure, context);
    track->is_closed = true;
    return track;
}

void cg_track_destroy(cg_track *track)
{
    if (track) {
        free(track->keys);
        free(track);
    }
}

static track_key measured_key(cg_track *track, int index)
{
    track_key *key = &track->keys[index];
    if (!key->measured) {
        key->measured = true;
        key->present =
            track->measure(track->context, (double)index / track->intervals, &key->values);
    }
    return *key;
}

/* Beyond an end, an open track is its own image through that end's key. */
static track_key key_at(cg_track *track, int index)
{
    if (track->is_closed) {
        return measured_key(track, (index + track->intervals) % track->intervals);
    }
    if (index >= 0 && index <= track->intervals) {
        return measured_key(track, index);
    }
    int end = index < 0 ? 0 : track->intervals;
    track_key pivot = measured_key(track, end);
    track_key key = measured_key(track, 2 * end - index);
    for (int i = 0; i < CG_TRACK_VALUES; i++) {
        key.values.at[i] = 2 * pivot.values.at[i] - key.values.at[i];
    }
    key.present &= pivot.present;
    return key;
}

bool cg_track_at(cg_track *track, double time, cg_track_values *values)
{
    double place = time * track->intervals;
    double reach = reach_in_blurs * track->blur;
    double total = 0;
    *values = (cg_track_values){0};
    for (int index = (int)ceil(place - reach); index <= (int)floor(place + reach); index++) {
        track_key key = key_at(track, index);
        double weight = exp(-pow((index - place) / track->blur, 2) / 2);
        for (int i = 0; key.present && i < CG_TRACK_VALUES; i++) {
            values->at[i] += weight * key.values.at[i];
        }
        total += key.present ? weight : 0;
    }
    for (int i = 0; total > 0 && i < CG_TRACK_VALUES; i++) {
        values->at[i] /= total;
    }
    return total > 0;
}
