/* Building text, and guessing what a mistyped name meant. */
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* Starts as {0}. `chars` is NULL until something is appended; the owner frees it. */
typedef struct {
    char *chars;
    size_t length, capacity;
} cg_text;

void cg_text_append(cg_text *text, const char *format, ...) CG_PRINTF(2, 3);
/* With commas between the thousands. */
void cg_text_append_count(cg_text *text, uint64_t count);
/* A line of a report, with the value in a column; nothing for NULL. */
void cg_text_append_field(cg_text *text, const char *label, const char *value);
/* A new string for the caller to free. */
char *cg_format(const char *format, ...) CG_PRINTF(1, 2);

bool cg_same_text(const char *a, const char *b); /* either may be NULL */
bool cg_is_among(const char *name, const char *const *names, size_t count);
/* Ends `text` at the first `mark`, and returns what followed it; NULL if there is no mark. */
char *cg_cut_at(char *text, char mark);
/* Both in any letter case. The first is like strstr. */
const char *cg_find_any_case(const char *text, const char *part);
bool cg_path_ends_with(const char *path, const char *ending);

/* Starts as {.typed = ...}; offer each known name. `best` stays NULL unless one is close. */
typedef struct {
    const char *typed, *best;
    size_t distance;
} cg_suggestion;

void cg_suggestion_offer(cg_suggestion *suggestion, const char *name);
