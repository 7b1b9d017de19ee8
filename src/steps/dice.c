#include "steps/dice.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Odds of 0.33, 0.33 and 0.34 are not worth a second roll. */
static const double one_roll_error = 0.01;

/* Uses the first `used` outcomes, and leaves the rest to be rolled again. */
static cg_dice deal(const double *weights, int count, int rolls, int used)
{
    int *shares = cg_alloc(count, sizeof *shares);
    int dealt = 0;
    for (int map = 0; map < count; map++) {
        shares[map] = weights[map] > 0;
        dealt += shares[map];
    }
    for (; dealt < used; dealt++) {
        int neediest = 0;
        for (int map = 1; map < count; map++) {
            if (weights[map] * used - shares[map] > weights[neediest] * used - shares[neediest]) {
                neediest = map;
            }
        }
        shares[neediest]++;
    }
    cg_dice dice = {.rolls = rolls, .error = dealt > used ? INFINITY : 0};
    int outcome = 0;
    for (int map = 0; map < count && dealt == used; map++) {
        dice.error = fmax(dice.error, fabs((double)shares[map] / used - weights[map]));
        for (int i = 0; i < shares[map]; i++) {
            dice.picks[outcome++] = map;
        }
    }
    while (outcome < CG_MOST_OUTCOMES) {
        dice.picks[outcome++] = CG_NO_PICK;
    }
    free(shares);
    return dice;
}

/* Half the outcomes or fewer do no better than twice as many. */
static cg_dice best_deal(const double *weights, int count, int rolls, int outcomes)
{
    cg_dice best = deal(weights, count, rolls, outcomes);
    for (int used = outcomes - 1; 2 * used > outcomes; used--) {
        cg_dice dice = deal(weights, count, rolls, used);
        if (dice.error < best.error - 1e-9) {
            best = dice;
        }
    }
    return best;
}

cg_dice cg_dice_for(const double *weights, int count)
{
    cg_dice dice = best_deal(weights, count, 1, CG_FACES);
    if (dice.error > one_roll_error) {
        dice = best_deal(weights, count, 2, CG_MOST_OUTCOMES);
    }
    dice.rolls = isfinite(dice.error) ? dice.rolls : 0;
    return dice;
}

/* Spreadsheets and web pages leave no-break spaces in what is copied from them. */
static const char *skip_separators(const char *text)
{
    static const char separators[] = " \t\r\n,;";
    static const char no_break_space[] = "\xC2\xA0";
    text += strspn(text, separators);
    while (strncmp(text, no_break_space, 2) == 0) {
        text += 2 + strspn(text + 2, separators);
    }
    return text;
}

uint8_t *cg_dice_parse(const char *text, size_t *count, cg_error *error)
{
    uint8_t *faces = cg_alloc(strlen(text) + 1, sizeof *faces);
    *count = 0;
    for (text = skip_separators(text); *text >= '1' && *text <= '6';
         text = skip_separators(text + 1)) {
        faces[(*count)++] = (uint8_t)(*text - '0');
    }
    if (!*text && *count > 0) {
        return faces;
    }
    free(faces);
    if (!*text) {
        cg_fail_usage(error, "the list has no rolls: write them like 3 1 6");
        return NULL;
    }
    int length = 1;
    while (length < 4 && (text[length] & 0xC0) == 0x80) {
        length++; /* the whole character */
    }
    cg_fail_usage(error, "roll %zu of the list is '%.*s', but a die shows 1 to 6", *count + 1,
                  length, text);
    return NULL;
}
