#include "viewer/panel/gallery/thumbnails.h"

#include "base/memory.h"
#include "render/thumbnail.h"
#include "scene/kind.h"
#include "viewer/ui/ui.h"

#include <glad/gl.h>

/* An entry of a collection, or else a mutation. */
typedef struct {
    const cg_collection *collection;
    int index;
    cg_mutation mutation;
    int side; /* 0 in a free slot */
} subject;

typedef struct {
    subject of;
    uint64_t id;     /* tells the worker whether the slot was reused meanwhile */
    uint64_t asked;  /* the count of requests when it was last asked for */
    cg_scene *scene; /* until the worker takes it */
    bool finished;   /* and not yet collected */
    cg_scene *mutant;
    uint8_t *rgb;
    char *problem;
    GLuint texture;
} slot;

struct cg_thumbnails {
    cg_worker worker;
    cg_wake *wake;

    pthread_mutex_t lock; /* guards all below */
    slot slots[CG_THUMBNAILS_KEPT];
    uint64_t requests, frame_start;
};

static slot *most_urgent(cg_thumbnails *cache)
{
    slot *first = NULL;
    for (slot *at = cache->slots; at < cache->slots + CG_THUMBNAILS_KEPT; at++) {
        if (at->scene && at->asked > cache->frame_start && (!first || at->asked < first->asked)) {
            first = at;
        }
    }
    return first;
}

/* Called with the lock, which it releases while it paints. */
static void paint(cg_thumbnails *cache, slot *place)
{
    slot job = *place;
    place->scene = NULL;
    pthread_mutex_unlock(&cache->lock);

    cg_error error;
    cg_mutation mutation = job.of.mutation;
    cg_scene *mutant = mutation.parent ? job.scene->kind->mutate(job.scene, mutation.strength,
                                                                 mutation.seed, &error)
                                       : NULL;
    const cg_scene *shown = mutation.parent ? mutant : job.scene;
    uint8_t *rgb = shown ? cg_thumbnail(shown, job.of.side, &error) : NULL;
    cg_scene_destroy(job.scene);

    pthread_mutex_lock(&cache->lock);
    if (place->id != job.id) {
        cg_scene_destroy(mutant);
        free(rgb);
        return;
    }
    place->mutant = mutant;
    place->rgb = rgb;
    place->problem = rgb ? NULL : cg_copy_text(error.message);
    place->finished = true;
    pthread_mutex_unlock(&cache->lock);
    cache->wake();
    pthread_mutex_lock(&cache->lock);
}

/* The worker's one job: it goes on to the next thumbnail without waiting for a frame. */
static void paint_all(void *job, const atomic_bool *cancel)
{
    cg_thumbnails *cache = job;
    pthread_mutex_lock(&cache->lock);
    for (slot *next; !*cancel && (next = most_urgent(cache));) {
        paint(cache, next);
    }
    pthread_mutex_unlock(&cache->lock);
}

cg_thumbnails *cg_thumbnails_create(cg_wake *wake, cg_notice *notice)
{
    cg_thumbnails *cache = cg_alloc(1, sizeof *cache);
    cache->wake = wake;
    pthread_mutex_init(&cache->lock, NULL);
    cg_worker_options options = {"thumbnail", paint_all, .low_priority = true};
    cg_error error;
    if (!cg_worker_start(&cache->worker, options, &error)) {
        cg_notify(notice, "no thumbnails: %s", error.message);
    }
    return cache;
}

static void vacate(slot *place)
{
    glDeleteTextures(1, &place->texture);
    cg_scene_destroy(place->scene);
    cg_scene_destroy(place->mutant);
    free(place->rgb);
    free(place->problem);
    *place = (slot){0};
}

void cg_thumbnails_forget(cg_thumbnails *cache)
{
    pthread_mutex_lock(&cache->lock);
    for (int i = 0; i < CG_THUMBNAILS_KEPT; i++) {
        vacate(&cache->slots[i]);
    }
    pthread_mutex_unlock(&cache->lock);
}

void cg_thumbnails_destroy(cg_thumbnails *cache)
{
    if (!cache) {
        return;
    }
    cg_worker_stop(&cache->worker);
    cg_thumbnails_forget(cache);
    pthread_mutex_destroy(&cache->lock);
    free(cache);
}

void cg_thumbnails_begin_frame(cg_thumbnails *cache)
{
    pthread_mutex_lock(&cache->lock);
    cache->frame_start = cache->requests;
    pthread_mutex_unlock(&cache->lock);
}

static bool same_subject(const subject *a, const subject *b)
{
    return a->collection == b->collection && a->index == b->index && a->side == b->side &&
           a->mutation.parent == b->mutation.parent && a->mutation.seed == b->mutation.seed &&
           a->mutation.strength == b->mutation.strength;
}

/* The subject's slot, in place of the stalest if need be. NULL if this frame has used them all. */
static slot *slot_for(cg_thumbnails *cache, const subject *wanted)
{
    slot *stalest = cache->slots;
    for (slot *at = cache->slots; at < cache->slots + CG_THUMBNAILS_KEPT; at++) {
        if (same_subject(&at->of, wanted)) {
            return at;
        }
        stalest = at->asked < stalest->asked ? at : stalest;
    }
    if (stalest->asked > cache->frame_start) {
        return NULL;
    }
    vacate(stalest);
    cg_error error;
    *stalest = (slot){.of = *wanted,
                      .id = cache->requests + 1,
                      .scene = wanted->collection
                                   ? cg_collection_load(wanted->collection, wanted->index, &error)
                                   : cg_scene_clone(wanted->mutation.parent)};
    stalest->problem = stalest->scene ? NULL : cg_copy_text(error.message);
    return stalest;
}

static cg_thumbnail_state ask(cg_thumbnails *cache, const subject *wanted)
{
    cg_thumbnail_state state = {0};
    pthread_mutex_lock(&cache->lock);
    slot *place = slot_for(cache, wanted);
    if (place) {
        place->asked = ++cache->requests;
        state = (cg_thumbnail_state){place->texture, place->problem,
                                     place->texture ? place->mutant : NULL};
        if (place->scene && cache->worker.has_thread) {
            cg_worker_give(&cache->worker, cache);
        }
    }
    pthread_mutex_unlock(&cache->lock);
    return state;
}

cg_thumbnail_state cg_thumbnails_get(cg_thumbnails *cache, const cg_collection *collection,
                                     int index, int side)
{
    return ask(cache, &(subject){.collection = collection, .index = index, .side = side});
}

cg_thumbnail_state cg_thumbnails_get_mutant(cg_thumbnails *cache, cg_mutation mutation, int side)
{
    return ask(cache, &(subject){.mutation = mutation, .side = side});
}

bool cg_thumbnails_collect(cg_thumbnails *cache)
{
    bool any = false;
    pthread_mutex_lock(&cache->lock);
    for (slot *at = cache->slots; at < cache->slots + CG_THUMBNAILS_KEPT; at++) {
        any |= at->finished;
        at->finished = false;
        if (at->rgb) {
            cg_ui_upload(&at->texture, at->of.side, at->of.side, at->rgb, true);
            free(at->rgb);
            at->rgb = NULL;
        }
    }
    pthread_mutex_unlock(&cache->lock);
    return any;
}
