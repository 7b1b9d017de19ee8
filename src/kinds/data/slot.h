/* Where a scene and its clones keep the data that one of them has read, so that it is read once. */
#pragma once

#include "platform/spool.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    atomic_int users;
    cg_spool *spool;      /* of data from a pipe; or NULL */
    pthread_mutex_t lock; /* guards all below, and is held while the file is read */
    void *content;        /* or NULL */
    void (*release)(void *content);
} cg_data_slot;

cg_data_slot *cg_data_slot_create(void);
/* These accept NULL. */
cg_data_slot *cg_data_slot_retain(cg_data_slot *slot);
void cg_data_slot_release(cg_data_slot *slot);
