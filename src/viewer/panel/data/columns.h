/* Choosing the column of a table that has several of numbers. */
#pragma once

#include "viewer/panel/section/section.h"

/* A row for each column, with its first cells, for a card. It is no taller than `tallest`. */
float cg_column_list_height(const cg_table *table, float tallest);
void cg_column_list_draw(const cg_workspace *space, float height);
/* A menu of them, for a tab. Nothing for any other scene. */
void cg_column_menu_draw(const cg_workspace *space);
