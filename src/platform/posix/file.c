#include "platform/file.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/path.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif
#ifndef F_OFD_SETLK /* a lock then belongs to the process, and not to the open file */
#define F_OFD_SETLK F_SETLK
#define F_OFD_GETLK F_GETLK
#endif

enum {
    WRITER_WAIT_MS = 1000 /* for a writer that was started at the same time */
};

static cg_file_facts facts_of(const struct stat *status)
{
    return (cg_file_facts){true, S_ISREG(status->st_mode), S_ISDIR(status->st_mode),
                           (uint64_t)status->st_size, status->st_mtim};
}

cg_file_facts cg_file_at(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? facts_of(&status) : (cg_file_facts){0};
}

cg_file_facts cg_file_of(FILE *stream)
{
    struct stat status;
    return fstat(fileno(stream), &status) == 0 ? facts_of(&status) : (cg_file_facts){0};
}

bool cg_name_exists(const char *path)
{
    return lstat(path, &(struct stat){0}) == 0;
}

static bool identify(const char *path, struct stat *status)
{
    return path && (cg_path_names_standard_input(path) ? fstat(STDIN_FILENO, status)
                                                       : stat(path, status)) == 0;
}

bool cg_same_file(const char *path, const char *other)
{
    struct stat a;
    struct stat b;
    return identify(path, &a) && identify(other, &b) && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

FILE *cg_file_open(const char *path, char mode)
{
    return fopen(path, (char[]){mode, 'b', 'e', '\0'});
}

/* With no writer, a pipe reads as ended. With a slow one, it is waited for like any input. */
static bool await_writer(FILE *file)
{
    poll(&(struct pollfd){.fd = fileno(file), .events = POLLIN}, 1, WRITER_WAIT_MS);
    return ungetc(getc(file), file) != EOF;
}

FILE *cg_input_open(const char *path, cg_error *error)
{
    bool is_standard = cg_path_names_standard_input(path);
    int descriptor = is_standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                 : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    struct stat status;
    bool opened =
        descriptor >= 0 && fstat(descriptor, &status) == 0 && fcntl(descriptor, F_SETFL, 0) == 0;
    FILE *file = opened ? fdopen(descriptor, "rb") : NULL;
    if (!file) {
        cg_fail(error, "%s", strerror(errno));
        if (descriptor >= 0) {
            close(descriptor);
        }
    } else if (S_ISFIFO(status.st_mode) && !cg_path_names_descriptor(path) && !await_writer(file)) {
        cg_fail(error, "it is a pipe that nothing writes to");
        fclose(file);
        file = NULL;
    }
    return file;
}

FILE *cg_file_open_scratch(char *path, size_t size)
{
    const char *folder = getenv("TMPDIR");
    char *name = cg_format("%s/chaosgame-XXXXXX", folder && *folder ? folder : "/tmp");
    int descriptor = mkostemp(name, O_CLOEXEC);
    FILE *file = descriptor >= 0 && unlink(name) == 0 ? fdopen(descriptor, "w+b") : NULL;
    if (file) {
        snprintf(path, size, "/dev/fd/%d", descriptor);
    } else if (descriptor >= 0) {
        close(descriptor);
    }
    free(name);
    return file;
}

bool cg_file_seek(FILE *stream, uint64_t offset)
{
    return fseeko(stream, (off_t)offset, SEEK_SET) == 0;
}

bool cg_file_rename(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

bool cg_file_remove(const char *path)
{
    return unlink(path) == 0;
}

bool cg_folder_make(const char *path)
{
    return mkdir(path, 0777) == 0 || errno == EEXIST;
}

bool cg_folder_make_private(const char *path)
{
    char *part = cg_copy_text(path);
    for (char *slash = strchr(part + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(part, S_IRWXU);
        *slash = '/';
    }
    free(part);
    return mkdir(path, S_IRWXU) == 0 || errno == EEXIST;
}

cg_folder *cg_folder_open(const char *path)
{
    return (cg_folder *)opendir(path);
}

const char *cg_folder_next(cg_folder *folder, bool *is_folder)
{
    const struct dirent *item = readdir((DIR *)folder);
    if (item && is_folder) {
        /* Most file systems tell the kind with the name, which spares a call for each file. */
        bool told = item->d_type != DT_LNK && item->d_type != DT_UNKNOWN;
        struct stat status;
        *is_folder = told ? item->d_type == DT_DIR
                          : fstatat(dirfd((DIR *)folder), item->d_name, &status, 0) == 0 &&
                                S_ISDIR(status.st_mode);
    }
    return item ? item->d_name : NULL;
}

void cg_folder_close(cg_folder *folder)
{
    closedir((DIR *)folder);
}

FILE *cg_locks_open(const char *path)
{
    int descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    return descriptor < 0 ? NULL : fdopen(descriptor, "r+");
}

/* Lock N is a lock on byte N. Gives the type that the system answers with, or -1. */
static int control_lock(FILE *locks, int command, short type, long long number)
{
    struct flock range = {.l_type = type, .l_whence = SEEK_SET, .l_start = number, .l_len = 1};
    return fcntl(locks ? fileno(locks) : -1, command, &range) == 0 ? range.l_type : -1;
}

bool cg_lock_take(FILE *locks, long long number)
{
    return control_lock(locks, F_OFD_SETLK, F_WRLCK, number) >= 0 ||
           (errno != EAGAIN && errno != EACCES);
}

void cg_lock_release(FILE *locks, long long number)
{
    control_lock(locks, F_OFD_SETLK, F_UNLCK, number);
}

bool cg_lock_is_taken(FILE *locks, long long number)
{
    int type = control_lock(locks, F_OFD_GETLK, F_WRLCK, number);
    return type >= 0 && type != F_UNLCK;
}
