#include "kinds/data/readers/letters.h"

#include <string.h>

enum {
    AMBIGUOUS_ONE_IN = 5 /* more than this share, in few letters, spell a word such as "data" */
};

int cg_letter_kind(uint8_t byte)
{
    /*                             ABCDEFGHIJKLMNOPQRSTUVWXYZ */
    static const char alphabet[] = "05156625665654666553355456";
    uint8_t lower = byte | 0x20;
    if (lower >= 'a' && lower <= 'z') {
        return alphabet[lower - 'a'] - '0';
    }
    if (byte == '?') {
        return CG_LETTER_UNKNOWN;
    }
    if (byte && strchr("-.*~", byte)) {
        return CG_LETTER_GAP;
    }
    return byte && strchr("0123456789 \t\v\f\x1A", byte) ? CG_LETTER_LAYOUT : CG_LETTER_OTHER;
}

cg_letter_counts cg_letters_count(const char *text, size_t length)
{
    cg_letter_counts seen = {0};
    for (size_t i = 0; i < length; i++) {
        int kind = cg_letter_kind((uint8_t)text[i]);
        seen.bases += kind <= CG_LETTER_UNKNOWN;
        seen.ambiguous += kind == CG_LETTER_AMBIGUOUS;
        seen.foreign += kind == CG_LETTER_FOREIGN;
        seen.gaps += kind == CG_LETTER_GAP;
        seen.digits += text[i] >= '0' && text[i] <= '9';
        seen.other += kind == CG_LETTER_OTHER && text[i] != '\n';
    }
    seen.sites = seen.bases + seen.ambiguous + seen.foreign + seen.gaps;
    return seen;
}

static bool is_capitalized(const char *word, size_t length)
{
    size_t lower = 1;
    while (lower < length && word[lower] >= 'a' && word[lower] <= 'z') {
        lower++;
    }
    return *word >= 'A' && *word <= 'Z' && length > 1 && lower == length;
}

static bool spell_bases(cg_letter_counts seen, bool unbroken)
{
    size_t letters = seen.sites - seen.gaps;
    return seen.bases && (seen.foreign + seen.other) * CG_FOREIGN_ONE_IN <= letters &&
           (seen.ambiguous * AMBIGUOUS_ONE_IN <= letters || (unbroken && letters >= CG_LONG_WORD));
}

bool cg_letters_are_bases(const char *text, size_t length)
{
    cg_letter_counts seen = cg_letters_count(text, length);
    return spell_bases(seen, !memchr(text, ' ', length)) &&
           (seen.sites >= CG_LONG_WORD || (!seen.digits && !is_capitalized(text, length)));
}

size_t cg_line_length(const char *line)
{
    return strcspn(line, "\n");
}

const char *cg_line_next(const char *line)
{
    line += cg_line_length(line);
    return line + (*line == '\n');
}

bool cg_line_is_blank(const char *line)
{
    line = cg_line_skip_blanks(line);
    return !*line || *line == '\n';
}

bool cg_line_starts(const char *line, const char *prefix)
{
    return strncasecmp(line, prefix, strlen(prefix)) == 0;
}

bool cg_line_is_bases(const char *line)
{
    const char *end = line + strcspn(line, ";>/\n");
    size_t words = 0;
    size_t block = 0;
    size_t last = 0;
    for (const char *word = cg_line_skip_blanks(line); word < end;) {
        size_t length = strcspn(word, " \t;>/\n");
        cg_letter_counts seen = cg_letters_count(word, length);
        if (seen.digits < length) {
            bool name = seen.sites < CG_LONG_WORD && !words &&
                        (is_capitalized(word, length) ||
                         (seen.digits && cg_letter_kind((uint8_t)*word) != CG_LETTER_LAYOUT));
            block = words++ ? block : seen.sites;
            if (name || seen.sites > block || (last && last < block) ||
                (seen.foreign + seen.other) * CG_FOREIGN_ONE_IN > length) {
                return false;
            }
            last = seen.sites;
        }
        word = cg_line_skip_blanks(word + length);
    }
    return spell_bases(cg_letters_count(line, (size_t)(end - line)), words == 1);
}

bool cg_line_has_bases(const char *line)
{
    size_t run = 0;
    for (; *line && *line != '\n' && run < CG_LONG_WORD; line++) {
        run = cg_letter_kind((uint8_t)*line) <= CG_LETTER_UNKNOWN ? run + 1 : 0;
    }
    return run == CG_LONG_WORD;
}
