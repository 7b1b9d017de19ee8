#include "platform/file.h"

#include "base/memory.h"
#include "platform/path.h"
#include "platform/windows/win32.h"

#include <errno.h>
#include <string.h>

struct cg_folder {
    HANDLE search;
    WIN32_FIND_DATAW item;
    bool item_waits; /* starting a search gives its first item */
    char *name;
};

/* Windows counts tenths of a microsecond from 1601. */
static struct timespec unix_time(FILETIME time)
{
    const int64_t ticks_a_second = 10000000;
    const int64_t seconds_to_1970 = 11644473600;
    int64_t ticks = (int64_t)time.dwHighDateTime << 32 | time.dwLowDateTime;
    return (struct timespec){ticks / ticks_a_second - seconds_to_1970,
                             (long)(ticks % ticks_a_second * 100)};
}

static cg_file_facts facts_of(HANDLE file)
{
    BY_HANDLE_FILE_INFORMATION status;
    if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &status)) {
        return (cg_file_facts){.exists = true};
    }
    bool is_folder = status.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
    return (cg_file_facts){true, !is_folder, is_folder,
                           (uint64_t)status.nFileSizeHigh << 32 | status.nFileSizeLow,
                           unix_time(status.ftLastWriteTime)};
}

/* Of a file or a folder. A pipe is left alone, as opening it would use it up. */
static HANDLE open_to_ask(const char *path)
{
    return cg_win32_is_device(path)
               ? NULL
               : cg_win32_open(path, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

cg_file_facts cg_file_at(const char *path)
{
    HANDLE file = open_to_ask(path);
    if (!file) {
        return (cg_file_facts){.exists = cg_win32_is_device(path)};
    }
    cg_file_facts facts = facts_of(file);
    CloseHandle(file);
    return facts;
}

cg_file_facts cg_file_of(FILE *stream)
{
    return facts_of(cg_win32_handle(stream));
}

bool cg_name_exists(const char *path)
{
    wchar_t *wide = cg_wide_path(path);
    bool exists = GetFileAttributesW(wide) != INVALID_FILE_ATTRIBUTES || cg_win32_fail();
    free(wide);
    return exists;
}

static bool identify(const char *path, BY_HANDLE_FILE_INFORMATION *status)
{
    if (path && cg_path_names_standard_input(path)) {
        HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
        return GetFileType(input) == FILE_TYPE_DISK && GetFileInformationByHandle(input, status);
    }
    HANDLE file = path ? open_to_ask(path) : NULL;
    bool known = file && GetFileInformationByHandle(file, status);
    if (file) {
        CloseHandle(file);
    }
    return known;
}

bool cg_same_file(const char *path, const char *other)
{
    BY_HANDLE_FILE_INFORMATION a;
    BY_HANDLE_FILE_INFORMATION b;
    return identify(path, &a) && identify(other, &b) &&
           a.dwVolumeSerialNumber == b.dwVolumeSerialNumber &&
           a.nFileIndexHigh == b.nFileIndexHigh && a.nFileIndexLow == b.nFileIndexLow;
}

FILE *cg_file_open(const char *path, char mode)
{
    HANDLE file = mode == 'r'   ? cg_win32_open(path, GENERIC_READ, OPEN_EXISTING, 0)
                  : mode == 'a' ? cg_win32_open(path, FILE_APPEND_DATA, OPEN_ALWAYS, 0)
                                : cg_win32_open(path, GENERIC_WRITE, CREATE_ALWAYS, 0);
    return cg_win32_stream(file, (char[]){mode, 'b', '\0'});
}

static FILE *open_standard_input(void)
{
    HANDLE process = GetCurrentProcess();
    HANDLE copy = NULL;
    if (!DuplicateHandle(process, GetStdHandle(STD_INPUT_HANDLE), process, &copy, 0, FALSE,
                         DUPLICATE_SAME_ACCESS)) {
        cg_win32_fail();
        return NULL;
    }
    return cg_win32_stream(copy, "rb");
}

FILE *cg_input_open(const char *path, cg_error *error)
{
    FILE *file =
        cg_path_names_standard_input(path) ? open_standard_input() : cg_file_open(path, 'r');
    if (!file) {
        cg_fail(error, "%s", strerror(errno));
    }
    return file;
}

FILE *cg_file_open_scratch(char *path, size_t size)
{
    char *name = NULL;
    HANDLE file = cg_win32_open_temporary(NULL, GENERIC_READ | GENERIC_WRITE,
                                          FILE_FLAG_DELETE_ON_CLOSE, &name);
    if (file) {
        snprintf(path, size, "%s", name);
    }
    free(name);
    return cg_win32_stream(file, "w+b");
}

bool cg_file_seek(FILE *stream, uint64_t offset)
{
    return _fseeki64(stream, (long long)offset, SEEK_SET) == 0;
}

bool cg_file_rename(const char *from, const char *to)
{
    return cg_win32_move(from, to, MOVEFILE_REPLACE_EXISTING);
}

bool cg_file_remove(const char *path)
{
    wchar_t *wide = cg_wide_path(path);
    bool removed = DeleteFileW(wide) || cg_win32_fail();
    free(wide);
    return removed;
}

bool cg_folder_make(const char *path)
{
    if (cg_name_exists(path)) { /* making a drive's root is denied */
        return true;
    }
    wchar_t *wide = cg_wide_path(path);
    bool made = CreateDirectoryW(wide, NULL) || cg_win32_fail() || errno == EEXIST;
    free(wide);
    return made;
}

/* A folder inherits its rights, and those of the user's profile are private already. */
bool cg_folder_make_private(const char *path)
{
    char *part = cg_copy_text(path);
    for (char *end = strpbrk(part, "\\/"); end; end = strpbrk(end + 1, "\\/")) {
        *end = '\0';
        cg_folder_make(part);
        *end = '\\';
    }
    free(part);
    return cg_folder_make(path);
}

cg_folder *cg_folder_open(const char *path)
{
    char *pattern = cg_path_join(path, "*");
    wchar_t *wide = cg_wide_path(pattern);
    cg_folder folder = {0};
    folder.search = FindFirstFileW(wide, &folder.item);
    folder.item_waits = folder.search != INVALID_HANDLE_VALUE;
    /* An empty drive has not even a "." to find. */
    bool opened = folder.item_waits || GetLastError() == ERROR_FILE_NOT_FOUND || cg_win32_fail();
    free(pattern);
    free(wide);
    return opened ? cg_copy(&folder, 1, sizeof folder) : NULL;
}

const char *cg_folder_next(cg_folder *folder, bool *is_folder)
{
    const DWORD systems_own = FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM; /* $Recycle.Bin */
    do {
        if (!folder->item_waits && (folder->search == INVALID_HANDLE_VALUE ||
                                    !FindNextFileW(folder->search, &folder->item))) {
            return NULL;
        }
        folder->item_waits = false;
    } while ((folder->item.dwFileAttributes & systems_own) == systems_own);
    if (is_folder) {
        *is_folder = folder->item.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
    }
    free(folder->name);
    folder->name = cg_from_wide(folder->item.cFileName);
    return folder->name;
}

void cg_folder_close(cg_folder *folder)
{
    if (folder->search != INVALID_HANDLE_VALUE) {
        FindClose(folder->search);
    }
    free(folder->name);
    free(folder);
}

FILE *cg_locks_open(const char *path)
{
    return cg_win32_stream(cg_win32_open(path, GENERIC_READ | GENERIC_WRITE, OPEN_ALWAYS, 0),
                           "r+b");
}

/* Lock N is a lock on byte N. */
static OVERLAPPED place_of(long long number)
{
    return (OVERLAPPED){.Offset = (DWORD)number, .OffsetHigh = (DWORD)(number >> 32)};
}

bool cg_lock_take(FILE *locks, long long number)
{
    OVERLAPPED place = place_of(number);
    return !locks ||
           LockFileEx(cg_win32_handle(locks), LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY,
                      0, 1, 0, &place) ||
           GetLastError() != ERROR_LOCK_VIOLATION;
}

void cg_lock_release(FILE *locks, long long number)
{
    OVERLAPPED place = place_of(number);
    if (locks) {
        UnlockFileEx(cg_win32_handle(locks), 0, 1, 0, &place);
    }
}

bool cg_lock_is_taken(FILE *locks, long long number)
{
    if (!cg_lock_take(locks, number)) {
        return true;
    }
    cg_lock_release(locks, number);
    return false;
}
