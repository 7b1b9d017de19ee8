#include "kinds/data/readers/excerpts.h"

#include "base/memory.h"
#include "kinds/data/readers/letters.h"

#include <stdio.h>

static size_t sites_of(const cg_excerpt *excerpt)
{
    return cg_letters_count(excerpt->text, excerpt->length).sites;
}

size_t cg_excerpts_add(cg_excerpts *excerpts, cg_excerpt excerpt)
{
    excerpts->items =
        cg_reserve(excerpts->items, &excerpts->capacity, excerpts->count + 1, sizeof excerpt);
    excerpts->items[excerpts->count++] = excerpt;
    excerpts->records = excerpt.record < excerpts->records ? excerpts->records : excerpt.record + 1;
    return sites_of(&excerpt);
}

static int by_record_and_place(const void *a, const void *b)
{
    const cg_excerpt *one = a;
    const cg_excerpt *other = b;
    if (one->record != other->record) {
        return one->record < other->record ? -1 : 1;
    }
    return (one->text > other->text) - (one->text < other->text);
}

void cg_excerpts_sort(cg_excerpts *excerpts, size_t first)
{
    if (excerpts->count > first) {
        qsort(excerpts->items + first, excerpts->count - first, sizeof(cg_excerpt),
              by_record_and_place);
    }
}

bool cg_excerpts_check_lengths(const cg_excerpts *excerpts, size_t first, size_t sites,
                               cg_error *error)
{
    size_t found = 0;
    for (size_t i = first; i < excerpts->count; i++) {
        const cg_excerpt *excerpt = &excerpts->items[i];
        found += sites_of(excerpt);
        if (i + 1 < excerpts->count && excerpt[1].record == excerpt->record) {
            continue;
        }
        sites = sites ? sites : found;
        if (found != sites) {
            char cause[100];
            snprintf(cause, sizeof cause, "the sequence that ends here has %zu sites, not %zu",
                     found, sites);
            return cg_excerpts_fail(excerpts, excerpt->line, cause, error);
        }
        found = 0;
    }
    return true;
}

void cg_excerpts_copy_matches(cg_excerpts *excerpts, size_t first, char mark)
{
    char *model = NULL;
    size_t length = 0;
    size_t capacity = 0;
    size_t site = 0;
    for (size_t i = first; i < excerpts->count; i++) {
        const cg_excerpt *excerpt = &excerpts->items[i];
        site = i > first && excerpt[-1].record == excerpt->record ? site : 0;
        for (char *at = (char *)excerpt->text; at < excerpt->text + excerpt->length; at++) {
            if (cg_letter_kind((uint8_t)*at) > CG_LETTER_GAP) {
                continue;
            }
            if (excerpt->record == excerpts->items[first].record) {
                model = cg_reserve(model, &capacity, length + 1, 1);
                model[length++] = *at;
            } else if (*at == mark && site < length) {
                *at = model[site];
            }
            site++;
        }
    }
    free(model);
}

bool cg_excerpts_fail(const cg_excerpts *excerpts, size_t line, const char *cause, cg_error *error)
{
    return cg_fail(error, "%s:%zu: this is %s, but %s", excerpts->path, line, excerpts->format,
                   cause);
}
