#include "plan/choice.h"

#include "base/memory.h"

#include <math.h>

uint32_t cg_choice_bits(size_t count)
{
    uint32_t bits = 1;
    while (((size_t)1 << bits) < count) {
        bits++;
    }
    return bits;
}

/* Shares out the 2^32 random words. Rounding the running sum makes them add up exactly. */
static void count_words(const double *odds, uint32_t count, uint64_t *words)
{
    double total = 0;
    for (uint32_t i = 0; i < count; i++) {
        total += odds[i];
    }
    double sum = 0;
    uint64_t given = 0;
    for (uint32_t i = 0; i < count; i++) {
        sum += odds[i];
        uint64_t due = (uint64_t)llround((total > 0 ? sum / total : 1) * 0x1p32);
        words[i] = due - given;
        given = due;
    }
}

/* Light and heavy outcomes are paired in order, so neighbouring slots share an alias. Pieces are
 * listed by place, and so neighbouring walkers plot near each other. */
static void fill_row(uint64_t *words, uint32_t bits, uint32_t *slots)
{
    uint32_t count = 1U << bits;
    uint64_t full = (uint64_t)1 << (32 - bits);
    for (uint32_t i = 0; i < count; i++) {
        slots[i] = i;
    }
    uint32_t heavy = 0;
    for (uint32_t next = 0; next < count; next++) {
        /* A heavy outcome that has given away too much is light in its turn. */
        for (uint32_t light = next; light <= next && words[light] < full; light = heavy) {
            while (words[heavy] <= full) {
                heavy++;
            }
            slots[light] = (uint32_t)(words[light] << bits) | heavy;
            words[heavy] -= full - words[light];
            words[light] = full;
        }
    }
}

cg_choice cg_choice_create(const double *odds, uint32_t rows, uint32_t bits)
{
    cg_choice choice = {.rows = rows, .bits = bits};
    choice.slots = cg_alloc(cg_choice_size(&choice), sizeof *choice.slots);
    uint64_t *words = cg_alloc((size_t)1 << bits, sizeof *words);
    for (size_t row = 0; row < rows; row++) {
        count_words(odds + (row << bits), 1U << bits, words);
        fill_row(words, bits, choice.slots + (row << bits));
    }
    free(words);
    return choice;
}

cg_choice cg_choice_clone(const cg_choice *choice)
{
    cg_choice clone = *choice;
    clone.slots = cg_copy(choice->slots, cg_choice_size(choice), sizeof *choice->slots);
    return clone;
}

void cg_choice_free(cg_choice *choice)
{
    free(choice->slots);
    *choice = (cg_choice){0};
}
