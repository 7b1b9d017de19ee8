#include "viewer/preferences/preferences.h"

#include "base/text.h"
#include "platform/file.h"
#include "platform/output.h"
#include "platform/path.h"
#include "viewer/preferences/text_size.h"

#include <stdlib.h>
#include <string.h>

static const char file_name[] = "preferences";

static void read_line(cg_preferences *preferences, char *line)
{
    const char *value = cg_cut_at(line, '=');
    if (!value) {
        return;
    }
    line[strcspn(line, " ")] = '\0';
    int size = cg_text_size_of_percent(strtol(value, NULL, 10));
    if (strcmp(line, "text-size") == 0) {
        preferences->text_size = size;
    } else if (strcmp(line, "presentation-text-size") == 0) {
        preferences->presentation_text_size = size;
    } else if (strcmp(line, "pin-labels") == 0) {
        preferences->letters = strstr(value, "letters") != NULL;
    }
}

cg_preferences cg_preferences_load(void)
{
    cg_preferences preferences = {0};
    char *folder = cg_state_folder();
    char *path = folder ? cg_path_join(folder, file_name) : NULL;
    FILE *file = path && cg_file_at(path).is_regular ? cg_file_open(path, 'r') : NULL;
    if (file) {
        for (char line[200]; fgets(line, sizeof line, file);) {
            read_line(&preferences, line);
        }
        fclose(file);
    }
    free(path);
    free(folder);
    return preferences;
}

static bool write_file(const cg_preferences *preferences, cg_error *error)
{
    char *folder = cg_state_folder();
    if (!folder) {
        return cg_fail(error, "%s", cg_no_state_folder);
    }
    cg_folder_make_private(folder);
    char *path = cg_path_join(folder, file_name);
    char *text = cg_format("text-size = %d%%\npresentation-text-size = %d%%\npin-labels = %s\n",
                           cg_text_size_percent(preferences->text_size),
                           cg_text_size_percent(preferences->presentation_text_size),
                           preferences->letters ? "letters" : "numbers");
    cg_output *output = cg_output_open(path, error);
    bool written = output && cg_output_write(output, text, strlen(text), error) &&
                   cg_output_commit(output, error);
    cg_output_destroy(output);
    free(text);
    free(path);
    free(folder);
    return written;
}

bool cg_preferences_save(const cg_preferences *chosen, cg_preferences *known, cg_error *error)
{
    bool text = chosen->text_size != known->text_size;
    bool presentation = chosen->presentation_text_size != known->presentation_text_size;
    bool letters = chosen->letters != known->letters;
    if (!text && !presentation && !letters) {
        return true;
    }
    *known = *chosen;
    cg_preferences stored = cg_preferences_load();
    cg_preferences merged = {.text_size = (text ? chosen : &stored)->text_size,
                             .presentation_text_size =
                                 (presentation ? chosen : &stored)->presentation_text_size,
                             .letters = (letters ? chosen : &stored)->letters};
    return write_file(&merged, error);
}
