/* What the letters of a sequence are, and whether a line is made of them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What a byte of a sequence is, after the four bases. */
enum {
    CG_LETTER_UNKNOWN = 4,
    CG_LETTER_AMBIGUOUS,
    CG_LETTER_FOREIGN, /* no IUPAC code for bases, as a third of protein's letters are */
    CG_LETTER_GAP,
    CG_LETTER_LAYOUT,
    CG_LETTER_OTHER
};

enum {
    CG_FOREIGN_ONE_IN = 10, /* the share of foreign letters that makes protein or words */
    CG_LONG_WORD = 20       /* letters that are no word of a title */
};

int cg_letter_kind(uint8_t byte);

typedef struct {
    size_t bases; /* with N */
    size_t ambiguous, foreign, gaps, digits, other;
    size_t sites; /* letters and gaps */
} cg_letter_counts;

cg_letter_counts cg_letters_count(const char *text, size_t length);
/* Whether a word or cell is DNA or RNA, as opposed to a name such as "Data" or "Cat". */
bool cg_letters_are_bases(const char *text, size_t length);

/* A line ends at '\n' or at the end of the text. */
static inline const char *cg_line_skip_blanks(const char *line)
{
    while (*line == ' ' || *line == '\t') {
        line++;
    }
    return line;
}

size_t cg_line_length(const char *line);
const char *cg_line_next(const char *line);
bool cg_line_is_blank(const char *line);
bool cg_line_starts(const char *line, const char *prefix); /* in any case */
/* Whether it holds only bases, whole or in even blocks, and perhaps numbers and a comment. */
bool cg_line_is_bases(const char *line);
/* Whether some word of it is a long run of bases. */
bool cg_line_has_bases(const char *line);
