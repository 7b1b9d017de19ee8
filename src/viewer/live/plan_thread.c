#include "viewer/live/plan_thread.h"

#include "base/memory.h"
#include "plan/nearest.h"
#include "platform/parallel.h"

#include <math.h>

/* A worker with a planner of its own, which it makes when it first needs one. */
typedef struct {
    cg_worker worker;
    const cg_system *system;
    cg_planner *planner;
} planning_worker;

typedef struct {
    planning_worker *owner;
    cg_planned planned;
    bool found; /* this and the bearing are a search's result */
    cg_bearing bearing;
} planning_job;

struct cg_plan_thread {
    planning_worker plans, searches;
    bool searching, found;
    cg_view destination;
};

static cg_planner *planner_of(planning_worker *owner)
{
    if (!owner->planner) {
        owner->planner = cg_planner_create(owner->system);
        owner->planner->threads = (cg_parallel_processors() + 1) / 2; /* the rest draw frames */
    }
    return owner->planner;
}

static void make_plan(void *argument, const atomic_bool *cancel)
{
    planning_job *job = argument;
    cg_planned *planned = &job->planned;
    cg_planner *planner = planner_of(job->owner);
    planner->persists = planned->persists;
    planned->plan = cg_planner_plan(planner, &planned->request, cancel);
    if (planned->plan && planned->request.draw == 0) {
        planned->metering = cg_meter(planned->plan);
    }
}

static void find_nearest(void *argument, const atomic_bool *cancel)
{
    planning_job *job = argument;
    job->found = cg_planner_find_nearest(planner_of(job->owner), &job->planned.request, cancel,
                                         &job->bearing);
}

static void discard(void *job)
{
    cg_plan_destroy(((planning_job *)job)->planned.plan);
    free(job);
}

static void give(planning_worker *owner, const cg_plan_request *request, bool persists)
{
    planning_job job = {.owner = owner, .planned = {*request, .persists = persists}};
    cg_worker_give(&owner->worker, cg_copy(&job, 1, sizeof job));
}

cg_plan_thread *cg_plan_thread_create(cg_wake *wake, cg_error *error)
{
    cg_plan_thread *thread = cg_alloc(1, sizeof *thread);
    cg_worker_options plans = {"planning", make_plan, discard, wake, .low_priority = false};
    cg_worker_options searches = {"search", find_nearest, discard, wake, .low_priority = true};
    if (!cg_worker_start(&thread->plans.worker, plans, error) ||
        !cg_worker_start(&thread->searches.worker, searches, error)) {
        cg_plan_thread_destroy(thread);
        return NULL;
    }
    return thread;
}

void cg_plan_thread_destroy(cg_plan_thread *thread)
{
    if (thread) {
        cg_worker_stop(&thread->plans.worker);
        cg_worker_stop(&thread->searches.worker);
        cg_planner_destroy(thread->plans.planner);
        cg_planner_destroy(thread->searches.planner);
        free(thread);
    }
}

static void set_system(planning_worker *owner, const cg_system *system)
{
    cg_worker_wait(&owner->worker, INFINITY);
    cg_planner_destroy(owner->planner);
    owner->planner = NULL;
    owner->system = system;
}

void cg_plan_thread_set_system(cg_plan_thread *thread, const cg_system *system)
{
    cg_plan_thread_drop(thread);
    cg_plan_thread_search(thread, NULL);
    set_system(&thread->plans, system);
    set_system(&thread->searches, system);
}

void cg_plan_thread_ask(cg_plan_thread *thread, const cg_plan_request *request, bool persists)
{
    give(&thread->plans, request, persists);
}

void cg_plan_thread_drop(cg_plan_thread *thread)
{
    cg_worker_cancel(&thread->plans.worker);
}

bool cg_plan_thread_take(cg_plan_thread *thread, double seconds, cg_planned *planned)
{
    cg_worker_wait(&thread->plans.worker, seconds);
    planning_job *job = cg_worker_collect(&thread->plans.worker);
    *planned = job ? job->planned : (cg_planned){0};
    free(job);
    return planned->plan != NULL;
}

bool cg_plan_thread_has_plan(cg_plan_thread *thread)
{
    return thread->plans.worker.finished != NULL;
}

static void collect_search(cg_plan_thread *thread)
{
    planning_job *job = cg_worker_collect(&thread->searches.worker);
    if (job) {
        thread->searching = false;
        thread->found = job->found;
        thread->destination = job->bearing.view;
        discard(job);
    }
}

void cg_plan_thread_search(cg_plan_thread *thread, const cg_plan_request *request)
{
    collect_search(thread);
    cg_worker_cancel(&thread->searches.worker);
    thread->searching = request != NULL;
    thread->found &= thread->searching;
    if (request) {
        give(&thread->searches, request, false);
    }
}

bool cg_plan_thread_is_searching(cg_plan_thread *thread)
{
    collect_search(thread);
    return thread->searching;
}

bool cg_plan_thread_nearest(cg_plan_thread *thread, cg_view *destination)
{
    collect_search(thread);
    *destination = thread->destination;
    return thread->found;
}
