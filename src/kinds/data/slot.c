#include "kinds/data/slot.h"

#include "base/memory.h"

cg_data_slot *cg_data_slot_create(void)
{
    cg_data_slot *slot = cg_alloc(1, sizeof *slot);
    atomic_init(&slot->users, 1);
    pthread_mutex_init(&slot->lock, NULL);
    return slot;
}

cg_data_slot *cg_data_slot_retain(cg_data_slot *slot)
{
    if (slot) {
        atomic_fetch_add(&slot->users, 1);
    }
    return slot;
}

void cg_data_slot_release(cg_data_slot *slot)
{
    if (slot && atomic_fetch_sub(&slot->users, 1) == 1) {
        if (slot->content) {
            slot->release(slot->content);
        }
        cg_spool_release(slot->spool);
        pthread_mutex_destroy(&slot->lock);
        free(slot);
    }
}
