#include "base/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    WRITER_WAIT_MS = 1000 /* for a writer that was started at the same time */
};

/* With no writer, a pipe reads as ended. With a slow one, it is waited for like any input. */
static bool await_writer(FILE *file)
{
    poll(&(struct pollfd){.fd = fileno(file), .events = POLLIN}, 1, WRITER_WAIT_MS);
    return ungetc(getc(file), file) != EOF;
}

FILE *cg_input_open(const char *path, cg_error *error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    struct stat status;
    bool opened =
        descriptor >= 0 && fstat(descriptor, &status) == 0 && fcntl(descriptor, F_SETFL, 0) == 0;
    FILE *file = opened ? fdopen(descriptor, "rb") : NULL;
    if (!file) {
        cg_fail(error, "%s", strerror(errno));
        if (descriptor >= 0) {
            close(descriptor);
        }
    } else if (S_ISFIFO(status.st_mode) && !await_writer(file)) {
        cg_fail(error, "it is a pipe that nothing writes to");
        fclose(file);
        file = NULL;
    }
    return file;
}
