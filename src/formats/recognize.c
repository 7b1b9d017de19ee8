#include "formats/recognize.h"

#include "base/text.h"
#include "base/text_file.h"
#include "formats/ifs/rows.h"
#include "formats/png_scene.h"
#include "kinds/data/readers/layout.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool has_flame_tag(const char *line)
{
    for (; *(line += strcspn(line, "<\n")) == '<'; line++) {
        if (strncasecmp(line, "<flame", strlen("<flame")) == 0) {
            return true;
        }
    }
    return false;
}

static cg_file_format format_of_line(const char *line)
{
    line += strspn(line, " \t");
    if (*line == '<' && has_flame_tag(line)) {
        return CG_FORMAT_FLAME;
    }
    char mark = line[strcspn(line, "={:;#\n")];
    if (mark == '{' || cg_ifs_starts_with_number(line)) {
        return CG_FORMAT_IFS;
    }
    bool format_line = mark == '=' && strncasecmp(line, "format", strlen("format")) == 0;
    return format_line || *line == '[' ? CG_FORMAT_SCENE : CG_FORMAT_UNKNOWN;
}

cg_file_format cg_format_of_text(const char *path, const char *text)
{
    cg_file_format named = cg_file_format_of_name(path);
    cg_file_format first = CG_FORMAT_UNKNOWN;
    for (const char *line = text; *line; line += *line == '\n') {
        cg_file_format format = format_of_line(line);
        if (format != CG_FORMAT_UNKNOWN && format == named) {
            return named;
        }
        first = first == CG_FORMAT_UNKNOWN ? format : first;
        line += strcspn(line, "\n");
    }
    return first == CG_FORMAT_UNKNOWN ? named : first;
}

bool cg_starts_as_picture(const void *head, size_t size)
{
    return size >= CG_PNG_MAGIC_SIZE && memcmp(head, CG_PNG_MAGIC, CG_PNG_MAGIC_SIZE) == 0;
}

bool cg_file_holds_data(const char *path, bool expected)
{
    bool named_as_scene =
        cg_file_format_of_name(path) != CG_FORMAT_UNKNOWN || cg_path_ends_with(path, ".png");
    return (expected && !named_as_scene) || cg_data_format_of_file(path) != CG_DATA_NONE;
}

static bool has_scene_line(const char *text)
{
    for (const char *line = text; *line; line += *line == '\n') {
        if (format_of_line(line) == CG_FORMAT_SCENE && *line != '[') {
            return true;
        }
        line += strcspn(line, "\n");
    }
    return false;
}

/* A pipe has no extension to settle a doubt, so its rows are judged as those of a .csv file. */
static bool may_be_table(const char *text, const void *head, size_t size)
{
    if (strchr(text, '{') || cg_data_format_of(".csv", head, size) == CG_DATA_NONE) {
        return false;
    }
    cg_layout layout = cg_layout_find(text);
    bool has_rows = layout.data.start && 2 * layout.regular > layout.sampled;
    cg_layout_free(&layout);
    return has_rows;
}

cg_data_format cg_data_in_pipe(const char *path, const void *head, size_t size, bool expected)
{
    cg_data_format format = cg_data_format_of(path, head, size);
    if (format != CG_DATA_NONE || cg_starts_as_picture(head, size) ||
        cg_file_format_of_name(path) != CG_FORMAT_UNKNOWN) {
        return format;
    }
    cg_error unused;
    char *text = cg_text_file_decode(head, size, &unused);
    bool is_data =
        expected ? !text || !has_scene_line(text) : text && may_be_table(text, head, size);
    free(text);
    return is_data ? CG_DATA_TABLE : CG_DATA_NONE;
}
