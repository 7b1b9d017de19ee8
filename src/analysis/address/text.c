/* Addresses as people read and type them. */
#include "analysis/address/address_impl.h"

#include "base/memory.h"
#include "base/text.h"
#include "steps/label.h"

#include <string.h>

static bool needs_dots(int map_count)
{
    return map_count > 10;
}

char *cg_address_format(const uint16_t *digits, size_t length, int map_count, bool lettered)
{
    cg_text text = {0};
    for (size_t i = 0; i < length; i++) {
        cg_text_append(&text, "%s%s", i > 0 && !lettered && needs_dots(map_count) ? "." : "",
                       cg_map_label(digits[i], lettered).text);
    }
    return text.chars ? text.chars : cg_copy_text("");
}

char *cg_address_abridge(const cg_address *address, int map_count, bool lettered, size_t most)
{
    size_t width =
        !lettered && needs_dots(map_count) ? (size_t)snprintf(NULL, 0, "%d.", map_count - 1) : 1;
    size_t fitting = most / width;
    if (address->length <= fitting) {
        return cg_address_format(address->digits, address->length, map_count, lettered);
    }
    size_t shown = most > 5 ? (most - 5) / width : 0;
    size_t last = shown - shown / 3;
    char *head = cg_address_format(address->digits, shown / 3, map_count, lettered);
    char *tail =
        cg_address_format(address->digits + address->length - last, last, map_count, lettered);
    char *text = cg_format("%s ... %s", head, tail);
    free(head);
    free(tail);
    return text;
}

static const char *noun(const cg_atlas *atlas)
{
    return !cg_game_has_pins(atlas->scene) ? "map" : "pin";
}

/* Both read one digit of the address, and move `text` past it. */
static bool read_number(const cg_atlas *atlas, const char **text, long *digit, cg_error *error)
{
    size_t figures = strspn(*text, "0123456789");
    if (figures == 0) {
        return cg_fail_usage(error, "an address is made of %s numbers, 0 to %d", noun(atlas),
                             atlas->map_count - 1);
    }
    figures = needs_dots(atlas->map_count) ? figures : 1;
    *digit = figures == 1 ? **text - '0' : strtol(*text, NULL, 10);
    if (*digit >= atlas->map_count) {
        return cg_fail_usage(error, "there is no %s %.*s: they are 0 to %d%s", noun(atlas),
                             figures < 12 ? (int)figures : 12, *text, atlas->map_count - 1,
                             needs_dots(atlas->map_count) ? ", with dots between" : "");
    }
    *text += figures;
    return true;
}

static bool read_letter(const cg_atlas *atlas, const char **text, long *digit, cg_error *error)
{
    char letter = *(*text)++;
    *digit = letter - (letter >= 'a' ? 'a' : 'A');
    return (*digit >= 0 && *digit < atlas->map_count) ||
           cg_fail_usage(error, "an address is made of pin letters, A to %s",
                         cg_map_label(atlas->map_count - 1, true).text);
}

static bool read_digits(const cg_atlas *atlas, const char *text, bool lettered, cg_address *address,
                        cg_error *error)
{
    static const char separators[] = " .,\t\r\n";
    if (strstr(text, "...")) {
        return cg_fail_usage(error, "this address is cut short at '...': copy the whole of it");
    }
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        long digit = 0;
        bool is_letter = lettered && (*text < '0' || *text > '9');
        if (!(is_letter ? read_letter : read_number)(atlas, &text, &digit, error)) {
            return false;
        }
        if (address->length == CG_MAX_ADDRESS) {
            return cg_fail_usage(error, "an address has at most %d digits", CG_MAX_ADDRESS);
        }
        address->digits[address->length++] = (uint16_t)digit;
    }
    return address->length > 0 || cg_fail_usage(error, "type %s %s, outermost first", noun(atlas),
                                                lettered ? "letters" : "numbers");
}

/* Why the address cannot go on with its digit at `place`. A digit was picked after the next one. */
static bool refuse(const cg_atlas *atlas, const uint16_t *digits, size_t place, bool lettered,
                   cg_error *error)
{
    int digit = digits[place];
    cg_label label = cg_map_label(digit, lettered);
    if (cg_atlas_next_form(atlas, 0, digit) == CG_ILLEGAL) {
        return cg_fail_usage(error, "the game does not pick %s %s", noun(atlas), label.text);
    }
    int later = digits[place - 1];
    if (!cg_game_allows(atlas->scene, digit, false, later)) {
        return cg_fail_usage(error, "the rule forbids pin %s after pin %s (digits %zu and %zu)",
                             cg_map_label(later, lettered).text, label.text, place, place + 1);
    }
    if (place >= 2 && digit == later &&
        !cg_game_allows(atlas->scene, digit, true, digits[place - 2])) {
        return cg_fail_usage(
            error, "the rule forbids pin %s after pin %s twice (digits %zu to %zu)",
            cg_map_label(digits[place - 2], lettered).text, label.text, place - 1, place + 1);
    }
    return cg_fail_usage(error, "the rule never leads to the first %zu digits", place + 1);
}

bool cg_atlas_parse(const cg_atlas *atlas, const char *text, bool lettered, cg_address *address,
                    cg_error *error)
{
    *address = (cg_address){.digits = cg_alloc(strlen(text) + 1, sizeof *address->digits)};
    if (!read_digits(atlas, text, lettered, address, error)) {
        return false;
    }
    int form = 0;
    for (size_t i = 0; i < address->length; i++) {
        form = cg_atlas_next_form(atlas, form, address->digits[i]);
        if (form == CG_ILLEGAL) {
            return refuse(atlas, address->digits, i, lettered, error);
        }
    }
    return true;
}
