#include "steps/words.h"

#include "steps/label.h"
#include "steps/rolls.h"

#include <stdarg.h>
#include <string.h>

enum {
    MOST_LISTED = 4 /* pins in a sentence */
};

static void say(cg_sentence *sentence, const char *format, ...) CG_PRINTF(2, 3);
static void say(cg_sentence *sentence, const char *format, ...)
{
    size_t length = strlen(sentence->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence->text + length, sizeof sentence->text - length, format, arguments);
    va_end(arguments);
}

static void say_faces(cg_sentence *sentence, const cg_lesson *lesson, const cg_roll *roll)
{
    if (lesson->dice.rolls == 2) {
        say(sentence, "Rolled %d, %d: ", roll->outcome / CG_FACES + 1, roll->face);
    } else {
        say(sentence, "Rolled %d: ", roll->face);
    }
}

cg_sentence cg_words_for_jump(const cg_lesson *lesson, bool lettered)
{
    cg_sentence sentence = {0};
    if (!lesson->shows_jump) {
        return sentence;
    }
    const cg_board *board = &lesson->board;
    int pick = lesson->trail.dots[lesson->trail.count - 1].pick;
    cg_label label = cg_map_label(pick, lettered);
    const cg_roll *roll = cg_lesson_last_roll(lesson);
    if (board->has_pins) {
        if (roll) {
            say_faces(&sentence, lesson, roll);
        }
        say(&sentence, "%s %.3g%% of the way to pin %s.",
            roll ? "jump" : "This jump:", 100 * (1 - board->maps[pick].a), label.text);
    } else if (roll) {
        sentence = cg_words_for_roll(lesson, lettered);
    } else {
        say(&sentence, "Map %s, picked %.3g%% of the time.", label.text,
            100 * board->weights[pick]);
    }
    return sentence;
}

/* Lists the `count` pins that have some weight and are `banned`, or are not. */
static void say_pins(cg_sentence *sentence, const cg_lesson *lesson, bool lettered, bool banned,
                     int count)
{
    for (int pin = 0, said = 0; pin < lesson->board.count; pin++) {
        if (lesson->board.weights[pin] > 0 && cg_lesson_bans_next(lesson, pin) == banned) {
            said++;
            const char *joint = said == count ? " or " : ", ";
            say(sentence, "%s%s", said > 1 ? joint : "", cg_map_label(pin, lettered).text);
        }
    }
}

cg_sentence cg_words_for_next(const cg_lesson *lesson, bool lettered)
{
    cg_sentence sentence = {0};
    if (!cg_board_has_rule(&lesson->board)) {
        return sentence;
    }
    int banned = 0;
    int allowed = 0;
    for (int pin = 0; pin < lesson->board.count; pin++) {
        banned += cg_lesson_bans_next(lesson, pin);
        allowed += !cg_trail_forbids(&lesson->trail, lesson->trail.count, pin);
    }
    say(&sentence, "%s jump: ", lesson->trail.count > 0 ? "Next" : "First");
    if (banned == 0) {
        say(&sentence, "to any pin");
    } else if (banned > MOST_LISTED && allowed > MOST_LISTED) {
        say(&sentence, "not to the %d marked pins", banned);
    } else {
        bool by_bans = banned <= allowed;
        say(&sentence, "%s to pin ", by_bans ? "not" : "only");
        say_pins(&sentence, lesson, lettered, by_bans, by_bans ? banned : allowed);
    }
    say(&sentence, ".");
    return sentence;
}

cg_sentence cg_words_for_roll(const cg_lesson *lesson, bool lettered)
{
    cg_sentence sentence = {0};
    const cg_roll *roll = cg_lesson_last_roll(lesson);
    if (!roll) {
        return sentence;
    }
    if (roll->result == CG_ROLL_FIRST_OF_TWO) {
        say(&sentence, "Rolled %d. Roll for the column.", roll->face);
        return sentence;
    }
    say_faces(&sentence, lesson, roll);
    const char *noun = lesson->board.has_pins ? "pin" : "map";
    if (roll->result == CG_ROLL_UNUSED) {
        say(&sentence, "no %s. Roll again.", noun);
    } else {
        say(&sentence, "%s %s%s.", noun,
            cg_map_label(lesson->dice.picks[roll->outcome], lettered).text,
            roll->result == CG_ROLL_BANNED ? " is banned. Roll again" : "");
    }
    return sentence;
}
