/* Input from a pipe, which can be read only once. A spool holds its first bytes, so that its kind
 * can be told, and on demand keeps all of them in a scratch file. Threads may share one. Failures
 * give the bare cause. */
#pragma once

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

enum {
    CG_SPOOL_HEAD_SIZE = 1 << 16
};

typedef struct cg_spool cg_spool;

/* Whether opening the name again might not give the same bytes: "-", a descriptor's name, a named
 * pipe or a device. */
bool cg_is_pipe(const char *path);

/* From now on, a name that is opened twice gives the same spool. This suits a program's arguments,
 * but not a library, whose host may use a descriptor again. */
void cg_spools_share_by_name(void);
/* The spool that this name already has, which lasts as long as the program; or NULL. */
cg_spool *cg_spool_shared(const char *name);

/* Reads the head. NULL on failure. */
cg_spool *cg_spool_open(const char *path, cg_error *error);
/* These accept NULL. */
cg_spool *cg_spool_retain(cg_spool *spool);
void cg_spool_release(cg_spool *spool);

/* CG_SPOOL_HEAD_SIZE bytes, or all if there are fewer. They live as long as the spool. */
const uint8_t *cg_spool_head(const cg_spool *spool, size_t *size);
/* Reads the rest, so that it can be read any number of times. It stops soon after `limit` bytes,
 * which is for a reader that refuses more than that. */
bool cg_spool_keep(cg_spool *spool, uint64_t limit, cg_error *error);
/* All of it from the start, after cg_spool_keep with that limit. The caller closes it. */
FILE *cg_spool_replay(cg_spool *spool, uint64_t limit, cg_error *error);
/* What follows the head, for the caller to close. Unless it was kept, this works only once. */
FILE *cg_spool_rest(cg_spool *spool, cg_error *error);
