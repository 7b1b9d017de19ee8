/* The Analysis tab's addresses: the one under the cursor, and the flight to one that is typed. */
#pragma once

#include "viewer/panel/section/section.h"

typedef struct cg_addresses cg_addresses;

cg_addresses *cg_addresses_create(const cg_workspace *space);
void cg_addresses_destroy(cg_addresses *addresses);

/* As in a cg_section. */
void cg_addresses_update(cg_addresses *addresses, cg_workspace *space);
void cg_addresses_draw(cg_addresses *addresses, cg_workspace *space);
void cg_addresses_overlay(const cg_addresses *addresses, const cg_workspace *space);
void cg_addresses_close(cg_addresses *addresses);

void cg_addresses_start_typing(cg_addresses *addresses);
/* The address under the cursor goes into the field, or to the clipboard. */
void cg_addresses_keep(cg_addresses *addresses, const cg_workspace *space);
void cg_addresses_copy(const cg_addresses *addresses, const cg_workspace *space);
