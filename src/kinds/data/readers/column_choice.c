#include "kinds/data/readers/layout.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

enum {
    MOST_LISTED = 12
};

char *cg_layout_name(const cg_layout *layout, size_t column)
{
    if (!layout->header_count || column < layout->unnamed) {
        return NULL;
    }
    cg_row row = cg_layout_rows(layout, layout->headers[0]);
    cg_row_next(&row);
    cg_cell cell = cg_row_cell(&row, column - layout->unnamed);
    free(row.cells);
    return cell.length ? cg_cell_show(cell) : NULL;
}

static bool fail_with_choices(const cg_layout *layout, char *cause, cg_error *error)
{
    cg_text list = {0};
    size_t listed = 0;
    for (size_t i = 0; i < layout->width && listed <= MOST_LISTED; i++) {
        if (layout->numeric[i] && listed++ < MOST_LISTED) {
            char *name = cg_layout_name(layout, i);
            cg_text_append(&list, "%s %zu", listed > 1 ? "," : "", i + 1);
            if (name) {
                cg_text_append(&list, " '%s'", name);
            }
            free(name);
        }
    }
    cg_fail_usage(error, "%s; choose with --column:%s%s", cause, listed ? list.chars : " a number",
                  listed > MOST_LISTED ? ", ..." : "");
    free(list.chars);
    free(cause);
    return false;
}

typedef enum {
    MATCH_EXACT,
    MATCH_ANY_CASE,
    MATCH_WITHOUT_UNIT, /* "rate" for "Rate (Hz)" */
    MATCH_COUNT
} match;

static bool matches(cg_cell cell, const char *wanted, match how)
{
    for (int i = 1; how == MATCH_WITHOUT_UNIT && i < cell.length; i++) {
        if (strchr("([", cell.text[i])) {
            cell.length = i - (cell.text[i - 1] == ' ');
        }
    }
    return cg_cell_is(cell, wanted) &&
           (how != MATCH_EXACT || memcmp(cell.text, wanted, (size_t)cell.length) == 0);
}

/* How many columns have the name, in the closest way that any has it. */
static size_t find_name(const cg_layout *layout, const char *wanted, size_t *column)
{
    size_t found = 0;
    for (size_t header = 0; header < layout->header_count && !found; header++) {
        cg_row row = cg_layout_rows(layout, layout->headers[header]);
        cg_row_next(&row);
        /* A header such as "# of birds,rate" has lost its mark. */
        const char *name = wanted + (row.comment ? strspn(wanted, "#% ") : 0);
        for (match how = MATCH_EXACT; how < MATCH_COUNT && !found; how++) {
            for (size_t i = 0; i < row.filled && i + layout->unnamed < layout->width; i++) {
                if (matches(row.cells[i], wanted, how) ||
                    (!i && *name && matches(row.cells[i], name, how))) {
                    *column = i + layout->unnamed;
                    found++;
                }
            }
        }
        free(row.cells);
    }
    return found;
}

bool cg_layout_find_name(const cg_layout *layout, const char *name, size_t *column)
{
    return find_name(layout, name, column) == 1;
}

bool cg_layout_choose(const cg_layout *layout, const char *wanted, size_t *column, cg_error *error)
{
    if (!wanted) {
        size_t count = 0;
        for (size_t i = 0; i < layout->width; i++) {
            *column = layout->numeric[i] ? i : *column;
            count += layout->numeric[i];
        }
        return count == 1 ||
               fail_with_choices(layout, cg_format("it has %zu columns of numbers", count), error);
    }
    size_t number = wanted[strspn(wanted, "0123456789")] ? 0 : strtoul(wanted, NULL, 10);
    if (number >= 1 && number <= layout->width) {
        *column = number - 1;
        return true;
    }
    size_t found = *wanted ? find_name(layout, wanted, column) : 0;
    return found == 1 ||
           fail_with_choices(layout,
                             found ? cg_format("%zu columns are named '%s'", found, wanted)
                                   : cg_format("it has no column '%s'", wanted),
                             error);
}
