#include "gl/each_engine.h"

#include "base/memory.h"
#include "gl/context.h"
#include "gl/engine_choice.h"

static cg_engine *current; /* cmocka gives a group's set-up no argument */

static int hand_over_engine(void **fixture)
{
    *fixture = current;
    return 0;
}

int run_on_each_engine(const struct CMUnitTest *tests, size_t count)
{
    static const cg_engine_kind kinds[] = {CG_ENGINE_REFERENCE, CG_ENGINE_GPU};
    cg_error error;
    cg_headless *context = cg_headless_create(&error);
    int failed = 0;
    for (size_t i = 0; i < CG_COUNT(kinds); i++) {
        current = cg_engine_choose(&(cg_engine_options){.kind = kinds[i]}, context != NULL, &error);
        if (!current) {
            print_error("%s\n", error.message);
            failed++;
            continue;
        }
        print_message("Engine: %s on %s\n", cg_engine_name(current), cg_engine_device(current));
        failed +=
            _cmocka_run_group_tests(cg_engine_name(current), tests, count, hand_over_engine, NULL);
        cg_engine_destroy(current);
    }
    cg_headless_destroy(context);
    return failed;
}
