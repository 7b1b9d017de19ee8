#include "cli/arguments.h"

#include "base/memory.h"
#include "cli/convert.h"
#include "formats/presets.h"
#include "platform/file.h"
#include "platform/path.h"
#include "platform/spool.h"

#include <string.h>
#include <strings.h>

static bool is_flag(const char *word)
{
    return word[0] == '-' && word[1] != '\0';
}

/* Finds the option of "--name", "--name=value" or "-x". */
static bool find_option(const char *word, cg_option *option)
{
    size_t length = strcspn(word, "=");
    for (int i = 0; is_flag(word) && cg_option_at(i, option); i++) {
        bool by_name = word[1] == '-' && length == strlen(option->name) + 2 &&
                       strncmp(word + 2, option->name, length - 2) == 0;
        if (by_name || (length == 2 && word[1] == option->letter)) {
            return true;
        }
    }
    return false;
}

/* The option for a word that other programs use, which no spelling would lead to; or NULL. */
static const char *option_meant_by(const char *name)
{
    static const char *const synonyms[][2] = {
        {"width", "size"},    {"height", "size"},    {"resolution", "size"},   {"zoom", "span"},
        {"color", "palette"}, {"colour", "palette"}, {"iterations", "points"},
    };
    for (size_t i = 0; i < CG_COUNT(synonyms); i++) {
        if (strcmp(name, synonyms[i][0]) == 0) {
            return synonyms[i][1];
        }
    }
    return NULL;
}

static bool fail_unknown_option(const char *word, cg_error *error)
{
    char *flag = cg_format("%.*s", (int)strcspn(word, "="), word);
    cg_suggestion nearest = {.typed = flag + strspn(flag, "-")};
    cg_option option;
    for (int i = 0; cg_option_at(i, &option); i++) {
        cg_suggestion_offer(&nearest, option.name);
    }
    const char *meant = option_meant_by(nearest.typed);
    meant = meant ? meant : nearest.best;
    if (meant) {
        cg_fail_usage(error, "unknown option '%.80s'; did you mean '--%s'?", flag, meant);
    } else {
        cg_fail_usage(error, "unknown option '%.80s'; see 'chaosgame --help'", flag);
    }
    free(flag);
    return false;
}

typedef struct {
    cg_option option;
    const char *value;
} given_option;

/* The words sorted out, before it is known what they apply to. */
typedef struct {
    const cg_command *command;
    const char **operands;
    int operand_count;
    given_option *options;
    int option_count;
} sorted_words;

/* Reads the option at words[*at], and steps over its value. */
static bool read_option(char *const *words, int *at, given_option *given, cg_error *error)
{
    const char *word = words[*at];
    if (!find_option(word, &given->option)) {
        return fail_unknown_option(word, error);
    }
    const cg_option *option = &given->option;
    const char *equals = strchr(word, '=');
    given->value = equals ? equals + 1 : NULL;
    if (!option->argument) {
        return !equals || cg_fail_usage(error, "--%s takes no value", option->name);
    }
    if (!equals) {
        /* A value may start with '-', but another option means that it was forgotten. */
        cg_option next;
        if (!words[*at + 1] || find_option(words[*at + 1], &next)) {
            return cg_fail_usage(error, "%s needs a value: %s %s", word, word, option->argument);
        }
        given->value = words[++*at];
    }
    return true;
}

static bool sort_words(char *const *words, sorted_words *sorted, cg_error *error)
{
    bool only_operands = false;
    for (int at = 0; words[at]; at++) {
        const char *word = words[at];
        bool first = !sorted->command && sorted->operand_count == 0;
        if (!only_operands && strcmp(word, "--") == 0) {
            only_operands = true;
        } else if (!only_operands && is_flag(word)) {
            sorted->options =
                cg_resize(sorted->options, sorted->option_count + 1, sizeof(given_option));
            if (!read_option(words, &at, &sorted->options[sorted->option_count++], error)) {
                return false;
            }
        } else if (!only_operands && first && cg_command_find(word)) {
            sorted->command = cg_command_find(word);
        } else {
            sorted->operands[sorted->operand_count++] = word;
        }
    }
    return true;
}

/* With no command named, the first word is the window's SCENE, unless it is nearer to a command. */
static bool check_first_word(const sorted_words *sorted, cg_error *error)
{
    const char *word = sorted->operands[0];
    if (sorted->command || !word || strchr(word, '.') || cg_path_has_folder(word) ||
        cg_file_at(word).exists || cg_is_pipe(word)) {
        return true;
    }
    cg_suggestion nearest = {.typed = word};
    for (int i = 0; i < cg_preset_count(); i++) {
        if (strcasecmp(word, cg_preset_name(i)) == 0) {
            return true;
        }
        if (sorted->operand_count == 1) {
            cg_suggestion_offer(&nearest, cg_preset_name(i));
        }
    }
    const char *nearest_preset = nearest.best;
    for (const cg_command *const *at = cg_commands; *at; at++) {
        if ((*at)->name) {
            cg_suggestion_offer(&nearest, (*at)->name);
        }
    }
    cg_suggestion_offer(&nearest, "--help");
    cg_suggestion_offer(&nearest, "--version");
    if (nearest.best != nearest_preset && nearest.distance > 0) {
        return cg_fail_usage(error, "unknown command '%.80s'; did you mean '%s'?", word,
                             nearest.best);
    }
    return sorted->operand_count == 1 ||
           cg_fail_usage(error, "unknown command '%.80s'; see 'chaosgame --help'", word);
}

static bool fail_misplaced(const cg_command *command, const cg_option *option, cg_error *error)
{
    cg_text takers = {0};
    for (const cg_command *const *at = cg_commands; *at; at++) {
        if (cg_command_takes(*at, option)) {
            cg_text_append(&takers, "%s%s", takers.length ? ", " : "",
                           (*at)->name ? (*at)->name : "the window");
        }
    }
    cg_fail_usage(error, "--%s does not apply to %s, only to %s", option->name,
                  command->name ? command->name : "the window", takers.chars);
    free(takers.chars);
    return false;
}

static bool fail_second_operand(const cg_command *command, const char *first, const char *second,
                                cg_error *error)
{
    const char *advice = "give one scene or file at a time";
    if ((command->groups & CG_OPTIONS_TARGET) && cg_path_ends_with(second, ".png")) {
        advice = "put -o before an output";
    } else if ((command->groups & CG_OPTIONS_FILE) && cg_path_ends_with(first, ".ifs") &&
               !cg_path_ends_with(second, ".ifs")) {
        advice = "put --entry before an entry's name";
    }
    return cg_fail_usage(error, "unexpected argument '%.200s' after '%.200s'; %s", second, first,
                         advice);
}

/* "--device list" runs in place of any command, and has a JSON form even if that has none. */
static bool lists_devices(const sorted_words *sorted)
{
    bool lists = false;
    for (int i = 0; i < sorted->option_count; i++) {
        if (strcmp(sorted->options[i].option.name, "device") == 0) {
            lists = strcmp(sorted->options[i].value, "list") == 0;
        }
    }
    return lists;
}

static bool fill_request(const sorted_words *sorted, const cg_command *command, cg_request *request,
                         cg_error *error)
{
    for (int i = 0; i < sorted->option_count; i++) {
        const given_option *given = &sorted->options[i];
        bool for_device_list = given->option.group == CG_OPTIONS_JSON && lists_devices(sorted);
        if (!for_device_list && !cg_command_takes(command, &given->option)) {
            return fail_misplaced(command, &given->option, error);
        }
        if (!cg_option_apply(&given->option, given->value, request, error)) {
            return false;
        }
    }
    request->operand = sorted->operands[0];
    if (command->takes_many) {
        request->operands = cg_copy(sorted->operands, sorted->operand_count + 1, sizeof(char *));
        request->operand_count = sorted->operand_count;
    }
    return sorted->operand_count < 2 || command->takes_many ||
           fail_second_operand(command, sorted->operands[0], sorted->operands[1], error);
}

/* Saving a scene needs no command word. */
static const cg_command *implied_command(const sorted_words *sorted)
{
    for (int i = 0; i < sorted->option_count; i++) {
        const given_option *given = &sorted->options[i];
        if (given->option.letter == 'o' && cg_output_is_scene(given->value)) {
            return &cg_render_command;
        }
    }
    return &cg_window_command;
}

const cg_command *cg_arguments_parse(char *const *words, cg_request *request, cg_error *error)
{
    *request = (cg_request){.seed = CG_DEFAULT_SEED};
    size_t count = 0;
    while (words[count]) {
        count++;
    }
    sorted_words sorted = {.operands = cg_alloc(count + 1, sizeof(char *))};
    const cg_command *command = NULL;
    if (sort_words(words, &sorted, error) && check_first_word(&sorted, error)) {
        command = sorted.command ? sorted.command : implied_command(&sorted);
    }
    bool valid = command && fill_request(&sorted, command, request, error);
    free(sorted.options);
    free(sorted.operands);
    return valid ? command : NULL;
}
