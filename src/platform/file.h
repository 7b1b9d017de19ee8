/* Files and folders, by their names in UTF-8. A failure leaves its cause in errno. */
#pragma once

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>
#include <time.h>

typedef struct {
    bool exists, is_regular, is_folder;
    uint64_t size;
    struct timespec written;
} cg_file_facts;

cg_file_facts cg_file_at(const char *path); /* follows links */
cg_file_facts cg_file_of(FILE *stream);
/* Also true of a link that leads nowhere. */
bool cg_name_exists(const char *path);
/* Whether two names lead to one file that exists; "-" is standard input. Accepts NULL. */
bool cg_same_file(const char *path, const char *other);

/* Like fopen in binary mode. Child programs do not inherit the file. */
FILE *cg_file_open(const char *path, char mode);
/* The same for reading, but "-" is standard input, and it gives up on a named pipe that nothing
 * writes to. NULL on failure, with the bare cause. */
FILE *cg_input_open(const char *path, cg_error *error);
/* An empty file in the temporary folder that goes when it is closed. Until then, `path` leads to
 * it. */
FILE *cg_file_open_scratch(char *path, size_t size);
bool cg_file_seek(FILE *stream, uint64_t offset);      /* from the start */
bool cg_file_rename(const char *from, const char *to); /* replaces `to` */
bool cg_file_remove(const char *path);

/* Both succeed if the name is taken. The second makes parents too, all for the user alone. */
bool cg_folder_make(const char *path);
bool cg_folder_make_private(const char *path);

typedef struct cg_folder cg_folder;

cg_folder *cg_folder_open(const char *path);
/* A name that lasts until the next call, or NULL after the last. `is_folder` may be NULL. */
const char *cg_folder_next(cg_folder *folder, bool *is_folder);
void cg_folder_close(cg_folder *folder);

/* A file of numbered locks, which are held until it is closed. Where there are no locks, or the
 * file is NULL, every lock is free and can be taken. */
FILE *cg_locks_open(const char *path);
bool cg_lock_take(FILE *locks, long long number); /* false if another holds it */
void cg_lock_release(FILE *locks, long long number);
bool cg_lock_is_taken(FILE *locks, long long number); /* ask only of one that is not yours */
