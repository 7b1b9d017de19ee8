#include "platform/spool.h"

#include "base/memory.h"
#include "platform/file.h"
#include "platform/path.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

struct cg_spool {
    atomic_int users;
    char *name;
    cg_spool *next_shared;
    uint8_t head[CG_SPOOL_HEAD_SIZE];
    size_t head_size;

    pthread_mutex_t lock; /* guards all below */
    FILE *pipe;           /* NULL once its rest is taken */
    FILE *copy;           /* NULL unless it is kept */
    char copy_path[CG_LONGEST_TITLE + 64];
};

static pthread_mutex_t sharing_lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_sharing;
static cg_spool *shared; /* these last as long as the program */

bool cg_is_pipe(const char *path)
{
    if (cg_path_names_descriptor(path)) {
        return true;
    }
    cg_file_facts facts = cg_file_at(path);
    return facts.exists && !facts.is_regular && !facts.is_folder;
}

void cg_spools_share_by_name(void)
{
    pthread_mutex_lock(&sharing_lock);
    is_sharing = true;
    pthread_mutex_unlock(&sharing_lock);
}

cg_spool *cg_spool_shared(const char *name)
{
    pthread_mutex_lock(&sharing_lock);
    cg_spool *spool = shared;
    while (spool && strcmp(spool->name, name) != 0) {
        spool = spool->next_shared;
    }
    pthread_mutex_unlock(&sharing_lock);
    return spool;
}

static void share(cg_spool *spool)
{
    pthread_mutex_lock(&sharing_lock);
    if (is_sharing) {
        spool->next_shared = shared;
        shared = cg_spool_retain(spool);
    }
    pthread_mutex_unlock(&sharing_lock);
}

cg_spool *cg_spool_open(const char *path, cg_error *error)
{
    cg_spool *spool = cg_spool_retain(cg_spool_shared(path));
    FILE *pipe = spool ? NULL : cg_input_open(path, error);
    if (!pipe) {
        return spool;
    }
    spool = cg_alloc(1, sizeof *spool);
    atomic_init(&spool->users, 1);
    pthread_mutex_init(&spool->lock, NULL);
    spool->name = cg_copy_text(path);
    spool->pipe = pipe;
    spool->head_size = fread(spool->head, 1, sizeof spool->head, pipe);
    if (ferror(pipe)) {
        cg_fail(error, "%s", strerror(errno));
        cg_spool_release(spool);
        return NULL;
    }
    share(spool);
    return spool;
}

cg_spool *cg_spool_retain(cg_spool *spool)
{
    if (spool) {
        atomic_fetch_add(&spool->users, 1);
    }
    return spool;
}

void cg_spool_release(cg_spool *spool)
{
    if (!spool || atomic_fetch_sub(&spool->users, 1) > 1) {
        return;
    }
    if (spool->pipe) {
        fclose(spool->pipe);
    }
    if (spool->copy) {
        fclose(spool->copy);
    }
    pthread_mutex_destroy(&spool->lock);
    free(spool->name);
    free(spool);
}

const uint8_t *cg_spool_head(const cg_spool *spool, size_t *size)
{
    *size = spool->head_size;
    return spool->head;
}

static FILE *take_pipe(cg_spool *spool, cg_error *error)
{
    FILE *pipe = spool->pipe;
    spool->pipe = NULL;
    if (!pipe) {
        cg_fail(error, "a pipe can be read only once; save it as a file");
    }
    return pipe;
}

static bool fail_to_keep(cg_error *error)
{
    return cg_fail(error, "a copy cannot be kept in the temporary folder: %s", strerror(errno));
}

static bool pour(const cg_spool *spool, FILE *pipe, FILE *copy, uint64_t limit, cg_error *error)
{
    uint8_t *block = cg_copy(spool->head, 1, sizeof spool->head);
    bool written = true;
    uint64_t total = 0;
    for (size_t size = spool->head_size; written && size > 0 && total <= limit;) {
        written = fwrite(block, 1, size, copy) == size;
        total += size;
        size =
            written && !feof(pipe) && !ferror(pipe) ? fread(block, 1, sizeof spool->head, pipe) : 0;
    }
    bool ok = (!ferror(pipe) || cg_fail(error, "%s", strerror(errno))) &&
              ((written && fflush(copy) == 0) || fail_to_keep(error));
    free(block);
    return ok;
}

static bool make_copy(cg_spool *spool, uint64_t limit, cg_error *error)
{
    FILE *copy = cg_file_open_scratch(spool->copy_path, sizeof spool->copy_path);
    if (!copy) {
        return fail_to_keep(error);
    }
    FILE *pipe = take_pipe(spool, error);
    if (pipe && pour(spool, pipe, copy, limit, error)) {
        spool->copy = copy;
    } else {
        fclose(copy);
    }
    if (pipe) {
        fclose(pipe);
    }
    return spool->copy != NULL;
}

bool cg_spool_keep(cg_spool *spool, uint64_t limit, cg_error *error)
{
    pthread_mutex_lock(&spool->lock);
    bool kept = spool->copy || make_copy(spool, limit, error);
    pthread_mutex_unlock(&spool->lock);
    return kept;
}

static FILE *open_copy(const cg_spool *spool, uint64_t offset, cg_error *error)
{
    FILE *file = cg_file_open(spool->copy_path, 'r');
    if (file && cg_file_seek(file, offset)) {
        return file;
    }
    fail_to_keep(error);
    if (file) {
        fclose(file);
    }
    return NULL;
}

FILE *cg_spool_replay(cg_spool *spool, uint64_t limit, cg_error *error)
{
    return cg_spool_keep(spool, limit, error) ? open_copy(spool, 0, error) : NULL;
}

FILE *cg_spool_rest(cg_spool *spool, cg_error *error)
{
    pthread_mutex_lock(&spool->lock);
    FILE *rest = spool->copy ? open_copy(spool, spool->head_size, error) : take_pipe(spool, error);
    pthread_mutex_unlock(&spool->lock);
    return rest;
}
