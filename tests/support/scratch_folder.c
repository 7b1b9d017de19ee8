#include "support/scratch_folder.h"

#include "base/memory.h"
#include "base/text.h"
#include "support/check.h"

#include <dirent.h>
#include <ftw.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

int scratch_enter(void **fixture)
{
    char *folder = cg_format("%s/chaosgame-test-XXXXXX", P_tmpdir);
    *fixture = folder;
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

int scratch_leave(void **fixture)
{
    int result = chdir("/") ? -1 : nftw(*fixture, remove_one, 8, FTW_DEPTH | FTW_PHYS);
    free(*fixture);
    return result;
}

void scratch_write(const char *path, const char *text)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

char *scratch_read(const char *path, size_t *size)
{
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    char *bytes = cg_alloc((size_t)status.st_size + 1, 1);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    assert_int_equal(fread(bytes, 1, (size_t)status.st_size, file), status.st_size);
    fclose(file);
    if (size) {
        *size = (size_t)status.st_size;
    }
    return bytes;
}

int scratch_file_count(void)
{
    DIR *folder = opendir(".");
    int count = -2; /* . and .. */
    if (folder) {
        while (readdir(folder)) {
            count++;
        }
        closedir(folder);
    }
    return count;
}
