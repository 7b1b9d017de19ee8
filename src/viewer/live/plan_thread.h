/* Makes plans off the frame loop. The latest request wins, but a plan under way is finished unless
 * it is dropped, so that continuous motion still gets plans. */
#pragma once

#include "tone/tone.h"
#include "viewer/worker/worker.h"

typedef struct cg_plan_thread cg_plan_thread;

typedef struct {
    cg_plan_request request;
    bool persists; /* as in cg_planner */
    cg_plan *plan;
    cg_metering metering; /* of draw 0 only */
} cg_planned;

/* `wake`, which may be NULL, is called after each plan or search. NULL on failure. */
cg_plan_thread *cg_plan_thread_create(cg_wake *wake, cg_error *error);
void cg_plan_thread_destroy(cg_plan_thread *thread); /* accepts NULL */

/* Drops all work. Once it returns, the last system is no longer in use. */
void cg_plan_thread_set_system(cg_plan_thread *thread, const cg_system *system);
void cg_plan_thread_ask(cg_plan_thread *thread, const cg_plan_request *request, bool persists);
/* Cancels the plan under way, and forgets the waiting request and the finished plan. */
void cg_plan_thread_drop(cg_plan_thread *thread);
/* Waits up to `seconds` for the latest request, then hands over the newest finished plan, which may
 * be an earlier request's. The caller destroys it. False if there is none. */
bool cg_plan_thread_take(cg_plan_thread *thread, double seconds, cg_planned *planned);
bool cg_plan_thread_has_plan(cg_plan_thread *thread);

/* Looks for the structure nearest to an empty view, at a low priority. NULL
 * ends the search and forgets what was found. */
void cg_plan_thread_search(cg_plan_thread *thread, const cg_plan_request *request);
bool cg_plan_thread_is_searching(cg_plan_thread *thread);
/* The view that the last finished search led to. False if there is none. */
bool cg_plan_thread_nearest(cg_plan_thread *thread, cg_view *destination);
