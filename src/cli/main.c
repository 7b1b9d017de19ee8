#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/message.h"
#include "gl/devices.h"
#include "platform/process.h"
#include "platform/spool.h"
#include "platform/stop.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXIT_USAGE = 2
};

static bool run(const cg_command *command, const cg_request *request, cg_error *error)
{
    if (request->help) {
        cg_help_print(command);
    } else if (request->version) {
        puts("chaosgame " CG_VERSION);
    } else if (request->lists_devices && request->json) {
        cg_devices_write_json(&(cg_json){.stream = stdout});
    } else if (request->lists_devices) {
        cg_text devices = {0};
        cg_devices_describe(&devices);
        fputs(devices.chars, stdout);
        free(devices.chars);
    } else {
        return command->run(request, error);
    }
    return true;
}

static void say(void *context, const char *line)
{
    (void)context;
    cg_say("%s", line);
}

static bool flush_results(cg_error *error)
{
    if (fflush(stdout) != 0) {
        return cg_fail(error, "cannot write to standard output: %s", strerror(errno));
    }
    return !ferror(stdout) || cg_fail(error, "cannot write to standard output");
}

int main(int argc, char **argv)
{
    cg_process_prepare();
    argv = cg_process_arguments(argv);

    cg_request request;
    cg_error error = {0};
    const cg_command *command = cg_arguments_parse(argv + (argc > 0), &request, &error);
    request.engine.tell = say;
    request.collection.reads_data_once = command != &cg_window_command;
    cg_spools_share_by_name();
    bool done = command && run(command, &request, &error) && flush_results(&error);
    free(request.scene_flags);
    free(request.operands);
    if (done) {
        return EXIT_SUCCESS;
    }
    fflush(stdout);
    cg_say("%s", error.message);
    cg_stop_obey();
    /* A box would hold up a render that nobody watches. */
    if (!command || command == &cg_window_command) {
        cg_process_alert(error.message);
    }
    return error.usage ? EXIT_USAGE : EXIT_FAILURE;
}
