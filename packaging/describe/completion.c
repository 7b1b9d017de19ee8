#include "describe.h"

#include "base/memory.h"
#include "cli/commands.h"
#include "formats/presets.h"

#include <string.h>

static bool accepts(const cg_option *option, const char *value)
{
    cg_error error = {0};
    cg_request request = {0};
    cg_scene *scene = cg_scene_create_blank();
    bool accepted = option->setting ? cg_setting_set(option->setting, scene, value, &error)
                                    : option->set(&request, value, &error);
    cg_scene_destroy(scene);
    return accepted;
}

/* `list` has a space before and after each word. */
static void offer(cg_text *list, const cg_option *option, const char *word)
{
    char *spaced = cg_format(" %s ", word);
    if (!strstr(list->chars, spaced) && accepts(option, word)) {
        cg_text_append(list, "%s ", word);
    }
    free(spaced);
}

static void offer_words(cg_text *list, const cg_option *option, const char *text,
                        const char *letters)
{
    while (*text) {
        int length = (int)strspn(text, letters);
        if (length > 0) {
            char *word = cg_format("%.*s", length, text);
            offer(list, option, word);
            free(word);
        }
        text += length > 0 ? length : 1;
    }
}

/* An option's named values are the words of its help, and the palettes, that it accepts. So there
 * is no second list of them to keep in step. */
static void offer_named_values(cg_text *list, const cg_option *option)
{
#define LETTERS "abcdefghijklmnopqrstuvwxyz"
    if (strchr(option->argument, '|')) {
        offer_words(list, option, option->argument, LETTERS "0123456789-");
    }
    offer_words(list, option, option->help, LETTERS);
#undef LETTERS
    for (int i = 0; i < cg_palette_count; i++) {
        offer(list, option, cg_palettes[i].name);
    }
}

static void write_values(FILE *out, const cg_option *option)
{
    const char *argument = option->argument;
    cg_text list = {0};
    cg_text_append(&list, " ");
    if (strstr(argument, "SCENE")) {
        cg_text_append(&list, "<preset> <scene-file>");
    } else if (strstr(argument, "FILE")) {
        cg_text_append(&list, "<file>");
    } else if (strstr(argument, "FOLDER") || strstr(argument, "DIR")) {
        cg_text_append(&list, "<folder>");
    } else if (!accepts(option, "anything-at-all")) {
        offer_named_values(&list, option);
    }
    fprintf(out, "    values[--%s]='%s'\n", option->name, list.chars + 1);
    if (option->letter) {
        fprintf(out, "    values[-%c]='%s'\n", option->letter, list.chars + 1);
    }
    free(list.chars);
}

static void write_command(FILE *out, const cg_command *command)
{
    const char *name = command->name ? command->name : "window";
    const char *file = strstr(command->synopsis, "FILE") ? "<scene-file>" : "";
    if (command->takes_many) {
        file = "<file>";
        fprintf(out, "    takes_many[%s]=yes\n", name);
    }
    if (command->name) {
        fprintf(out, "    commands+=(%s)\n", name);
    }
    fprintf(out, "    operands[%s]='%s'\n    options[%s]='", name,
            strstr(command->synopsis, "SCENE") ? "<preset> <scene-file>" : file, name);
    cg_option option;
    for (int i = 0; cg_option_at(i, &option); i++) {
        if (cg_command_takes(command, &option)) {
            fprintf(out, "--%s ", option.name);
        }
    }
    fputs("'\n", out);
}

void cg_completion_tables(FILE *out)
{
    for (const cg_command *const *at = cg_commands; *at; at++) {
        write_command(out, *at);
    }
    cg_option option;
    for (int i = 0; cg_option_at(i, &option); i++) {
        if (option.argument) {
            write_values(out, &option);
        }
    }
    for (int i = 0; i < cg_preset_count(); i++) {
        fprintf(out, "    presets+=(%s)\n", cg_preset_name(i));
    }
}
