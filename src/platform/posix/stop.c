#include "platform/stop.h"

#include "base/memory.h"

#include <signal.h>
#include <stdatomic.h>

static atomic_int noted;

static void note(int number)
{
    noted = number;
}

void cg_stop_put_off(bool puts_off)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = puts_off ? note : SIG_DFL, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < CG_COUNT(numbers); i++) {
        struct sigaction present;
        /* What nohup or a shell has set to be ignored stays so. */
        if (sigaction(numbers[i], NULL, &present) == 0 && present.sa_handler != SIG_IGN) {
            sigaction(numbers[i], &action, NULL);
        }
    }
}

bool cg_stop_was_requested(void)
{
    return noted != 0;
}

void cg_stop_obey(void)
{
    if (noted) {
        cg_stop_put_off(false);
        raise(noted);
    }
}
