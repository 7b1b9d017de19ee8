#include "viewer/explorer/notice.h"

#include "base/clock.h"
#include "platform/path.h"
#include "platform/process.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define SHOWN_SECONDS 6.0

void cg_notify(cg_notice *notice, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(notice->text, sizeof notice->text, format, arguments);
    va_end(arguments);
    cg_make_printable(notice->text);
    notice->expiry = cg_clock_seconds() + SHOWN_SECONDS;
    cg_terminal_say(notice->text);
}

void cg_notify_saved(cg_notice *notice, const char *path, const char *remark)
{
    cg_notify_written(notice, "saved", path, remark);
}

void cg_notify_written(cg_notice *notice, const char *verb, const char *path, const char *remark)
{
    char *full = cg_path_full(path);
    const char *name = cg_base_name(full);
    cg_notify(notice, "%s %s%s%.*s%s%s", verb, name, name > full ? " in " : "", (int)(name - full),
              full, remark ? "; " : "", remark ? remark : "");
    free(full);
}

const char *cg_notice_text(const cg_notice *notice, double now)
{
    return now < notice->expiry ? notice->text : NULL;
}
