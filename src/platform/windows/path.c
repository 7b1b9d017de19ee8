#include "platform/path.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/windows/win32.h"

#include <ctype.h>
#include <shlobj.h>
#include <string.h>

static bool is_separator(char c)
{
    return c == '\\' || c == '/';
}

static bool has_drive(const char *path)
{
    return isalpha((unsigned char)path[0]) && path[1] == ':';
}

const char *cg_base_name(const char *path)
{
    const char *name = has_drive(path) ? path + 2 : path;
    for (const char *at = name; *at; at++) {
        name = is_separator(*at) ? at + 1 : name;
    }
    return name;
}

/* "\a" and "C:a" count too, since no folder can be put before them. */
bool cg_path_is_absolute(const char *path)
{
    return is_separator(*path) || has_drive(path);
}

char *cg_path_join(const char *folder, const char *name)
{
    return cg_format("%s%s%s", folder, *cg_base_name(folder) ? "\\" : "", name);
}

/* `name` in one of the folders that Windows keeps for the user, or NULL. */
static char *in_known_folder(int which, const char *name)
{
    wchar_t wide[MAX_PATH];
    if (FAILED(SHGetFolderPathW(NULL, which, NULL, SHGFP_TYPE_CURRENT, wide))) {
        return NULL;
    }
    char *folder = cg_from_wide(wide);
    char *path = cg_path_join(folder, name);
    free(folder);
    return path;
}

char *cg_path_in(const char *folder, const char *typed)
{
    bool from_home = typed[0] == '~' && (is_separator(typed[1]) || !typed[1]);
    char *path = from_home ? in_known_folder(CSIDL_PROFILE, typed + (typed[1] ? 2 : 1)) : NULL;
    if (path) {
        return path;
    }
    return cg_path_is_absolute(typed) ? cg_copy_text(typed) : cg_path_join(folder, typed);
}

/* As people write it, without the prefix of a long path. It frees `wide`. */
static char *plain_path(wchar_t *wide)
{
    const wchar_t *start = wide;
    if (wcsncmp(wide, L"\\\\?\\UNC\\", 8) == 0) {
        wide[6] = L'\\';
        start += 6;
    } else if (wcsncmp(wide, L"\\\\?\\", 4) == 0 && wide[4] && wide[5] == L':') {
        start += 4;
    }
    char *path = cg_from_wide(start);
    free(wide);
    return path;
}

/* With forward slashes, as it goes into scene files, which other systems read too. */
char *cg_path_full(const char *path)
{
    char *full = plain_path(cg_wide_path(path));
    for (char *at = full; (at = strchr(at, '\\'));) {
        *at = '/';
    }
    return full;
}

char *cg_path_resolve(const char *path)
{
    HANDLE file = cg_win32_open(path, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
    if (!file) {
        return NULL;
    }
    DWORD size = GetFinalPathNameByHandleW(file, NULL, 0, 0) + 1;
    wchar_t *wide = cg_alloc(size, sizeof *wide);
    DWORD length = GetFinalPathNameByHandleW(file, wide, size, 0);
    CloseHandle(file);
    if (length == 0 || length >= size) { /* some virtual drives cannot tell */
        free(wide);
        wide = cg_wide_path(path);
    }
    return plain_path(wide);
}

char *cg_path_written(const char *path)
{
    return cg_copy_text(path);
}

char *cg_root_folder(int index)
{
    DWORD drives = GetLogicalDrives();
    for (char letter = 'A'; drives; letter++, drives >>= 1) {
        if ((drives & 1) && index-- == 0) {
            return cg_format("%c:\\", letter);
        }
    }
    return NULL;
}

char *cg_state_folder(void)
{
    return in_known_folder(CSIDL_LOCAL_APPDATA, "chaosgame");
}

const char cg_no_state_folder[] = "Windows has no AppData folder for this user";
