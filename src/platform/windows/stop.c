#include "platform/stop.h"

#include "platform/windows/win32.h"

#include <stdatomic.h>
#include <stdlib.h>

static atomic_bool noted;

/* It runs on a thread of its own. When the console closes, Windows ends the program as soon as this
 * returns, or after a few seconds. */
static BOOL WINAPI note(DWORD event)
{
    noted = true;
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) {
        Sleep(INFINITE);
    }
    return TRUE;
}

void cg_stop_put_off(bool puts_off)
{
    SetConsoleCtrlHandler(note, puts_off);
}

bool cg_stop_was_requested(void)
{
    return noted;
}

void cg_stop_obey(void)
{
    if (noted) {
        exit((int)STATUS_CONTROL_C_EXIT);
    }
}
