#include "cli/help.h"

#include "base/memory.h"

#include <limits.h>
#include <string.h>

enum {
    PAGE_WIDTH = 80,
    OPTION_WIDTH = 26,
    USAGE_WIDTH = 38
};

static const struct {
    unsigned groups;
    const char *heading;
} sections[] = {
    {CG_OPTIONS_WINDOW, "Window"},
    {CG_OPTIONS_TARGET, "Output"},
    {CG_OPTIONS_OUTPUT, "Output of render"},
    {CG_OPTIONS_FILM, "Videos"},
    {CG_OPTIONS_PICTURE, "Pictures"},
    {CG_OPTIONS_FILE, "Files"},
    {CG_OPTIONS_GAME, "Pin games"},
    {CG_OPTIONS_DATA, "Data"},
    {CG_OPTIONS_VIEW, "View"},
    {CG_OPTIONS_LOOK, "Look"},
    {CG_OPTIONS_PLOTTING, "Plotting"},
    {CG_OPTIONS_ANALYSIS, "Analysis"},
    {CG_OPTIONS_MERGE, "Merging"},
    {CG_OPTIONS_JSON | CG_OPTIONS_GENERAL, "General"},
};

/* Goes on from `column` with `text`, wrapped between `indent` and the page's edge. */
static void print_wrapped(const char *text, int column, int indent)
{
    bool fresh_line = column > 0 && column + 2 > indent;
    printf("%s%*s", fresh_line ? "\n" : "", fresh_line ? indent : indent - column, "");
    column = indent;
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > PAGE_WIDTH) {
            column = printf("\n%*s", indent, "") - 1;
        }
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length + strspn(text + length, " ");
    }
    putchar('\n');
}

static void print_option(const cg_option *option)
{
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("  ");
    column += printf("--%s", option->name);
    column += option->argument ? printf(" %s", option->argument) : 0;
    print_wrapped(option->help, column, OPTION_WIDTH);
}

static void print_options(unsigned groups)
{
    unsigned listed = 0; /* an option in two groups stands under the first */
    for (size_t s = 0; s < CG_COUNT(sections); s++) {
        unsigned shown = sections[s].groups & groups;
        bool is_headed = false;
        cg_option option;
        for (int i = 0; cg_option_at(i, &option); i++) {
            if ((option.group & shown) && !(option.group & listed)) {
                if (!is_headed) {
                    printf("\n%s:\n", sections[s].heading);
                    is_headed = true;
                }
                print_option(&option);
            }
        }
        listed |= shown;
    }
}

static void print_usage(const cg_command *command)
{
    int column = printf("  chaosgame %s%s%s", command->name ? command->name : "",
                        command->name ? " " : "", command->synopsis);
    print_wrapped(command->summary, column, USAGE_WIDTH);
}

static void print_examples(const cg_command *command, int most)
{
    for (const char *line = command->examples; *line && most-- > 0;) {
        int length = (int)strcspn(line, "\n");
        printf("  %.*s\n", length, line);
        line += length + (line[length] == '\n');
    }
}

static void print_program_help(void)
{
    puts("chaosgame: explore chaos games and iterated function systems, in deep zoom\n\nUsage:");
    for (const cg_command *const *at = cg_commands; *at; at++) {
        print_usage(*at);
    }
    putchar('\n');
    print_wrapped("SCENE is a preset's name, a .chaosgame file, a Fractint .ifs file, a .flame or "
                  ".flam3 file, a PNG that "
                  "chaosgame wrote, or data: a FASTA "
                  "file or a table of numbers. A file may be a pipe, or - for standard input; "
                  "--polygon or --pins can stand in its place.",
                  0, 0);
    putchar('\n');
    print_wrapped(cg_window_command.details, 0, 0);
    print_options(UINT_MAX);
    puts("\nExamples:");
    for (const cg_command *const *at = cg_commands; *at; at++) {
        print_examples(*at, 2);
    }
    puts("\nExit status: 0 done, 1 failed, 2 wrong usage.");
}

void cg_help_print(const cg_command *command)
{
    if (!command->name) {
        print_program_help();
        return;
    }
    puts("Usage:");
    print_usage(command);
    putchar('\n');
    print_wrapped(command->details, 0, 0);
    print_options(command->groups | CG_OPTIONS_GENERAL);
    puts("\nExamples:");
    print_examples(command, INT_MAX);
}
