#include "kinds/data/readers/format.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/text_file.h"
#include "kinds/data/readers/fasta.h"
#include "kinds/data/readers/layout.h"
#include "kinds/data/readers/outline.h"
#include "platform/file.h"

#include <string.h>

enum {
    MOST_BARE_MAPS = 100
};

static const char *const packed[] = {".gz", ".bgz", ".bz2", ".xz", ".zst"};
static const char *const sequences[] = {".fa",      ".fasta", ".fna",  ".ffn", ".frn",    ".fas",
                                        ".fsa",     ".faa",   ".mfa",  ".fq",  ".fastq",  ".gb",
                                        ".gbk",     ".gbff",  ".embl", ".phy", ".phylip", ".aln",
                                        ".clustal", ".sto",   ".stk",  ".nex", ".nexus",  ".msf"};
static const char *const tables[] = {".csv", ".tsv", ".tab", ".xls", ".xlsx", ".ods"};

static cg_cell extension_before(const char *path, const char *end)
{
    const char *dot = end;
    for (const char *at = path; at < end; at++) {
        dot = *at == '.' ? at : dot;
    }
    return (cg_cell){dot, (int)(end - dot)};
}

cg_data_format cg_data_format_of_name(const char *path)
{
    cg_cell extension = extension_before(path, path + strlen(path));
    if (cg_cell_is_among(extension, packed, CG_COUNT(packed))) {
        extension = extension_before(path, extension.text);
    }
    if (cg_cell_is_among(extension, sequences, CG_COUNT(sequences))) {
        return CG_DATA_FASTA;
    }
    return cg_cell_is_among(extension, tables, CG_COUNT(tables)) ? CG_DATA_TABLE : CG_DATA_NONE;
}

/* A scene file's "format =", a flame's tag, or the brace that opens a Fractint entry. */
static bool holds_scene(const char *text, bool braces_count)
{
    for (const char *line = text; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\n");
        char mark = line[strcspn(line, "={;#>\n")];
        bool is_flame = *line == '<' && strncasecmp(line, "<flame", strlen("<flame")) == 0;
        if (is_flame || (mark == '{' && braces_count) ||
            (mark == '=' && strncasecmp(line, "format", 6) == 0)) {
            return true;
        }
    }
    return false;
}

/* Whether the columns after one of labels are a to f, and then p or no more numbers. */
static bool has_heads_of_maps(const cg_layout *layout)
{
    size_t count = 0;
    for (bool same = true; same && count < strlen("abcdefp"); count += same) {
        char *name = cg_layout_name(layout, count + 1);
        same = name && name[0] == "abcdefp"[count] && !name[1];
        free(name);
    }
    return count >= strlen("abcdef") && layout->numeric_count == count + layout->numeric[0];
}

/* A few rows of six or seven numbers, or of two maps, or of a 3D one. */
static bool may_be_maps(const cg_layout *layout, bool named_table)
{
    size_t columns = layout->numeric_count;
    bool shaped = columns == 6 || columns == 7 || (columns >= 12 && columns <= 14);
    char *name = cg_layout_name(layout, 0);
    bool headed = name && strcasecmp(name, "a") != 0;
    free(name);
    return layout->sampled <= MOST_BARE_MAPS &&
           (has_heads_of_maps(layout) || (shaped && !(named_table && headed)));
}

static cg_data_format kind_of_text(const char *text, cg_data_format named)
{
    bool sequence = cg_fasta_recognize(text, named != CG_DATA_TABLE);
    /* Qualities and annotations may hold anything, and NEXUS has a "format" line. */
    bool certain = sequence && cg_outline_find(text, false).certain;
    if (!certain && holds_scene(text, named == CG_DATA_NONE)) {
        return CG_DATA_NONE;
    }
    if (sequence || named == CG_DATA_FASTA) {
        return CG_DATA_FASTA;
    }
    cg_layout layout = cg_layout_find(text);
    bool clear =
        layout.data.start && layout.regular > 1 && 3 * layout.regular >= 2 * layout.sampled;
    bool table = (clear || named == CG_DATA_TABLE) && !may_be_maps(&layout, named == CG_DATA_TABLE);
    cg_layout_free(&layout);
    return table ? CG_DATA_TABLE : CG_DATA_NONE;
}

cg_data_format cg_data_format_of(const char *path, const void *head, size_t size)
{
    if (cg_path_ends_with(path, ".chaosgame") || cg_path_ends_with(path, ".ifs") ||
        cg_path_ends_with(path, ".flame") || cg_path_ends_with(path, ".flam3") ||
        (size >= 4 && memcmp(head, "\x89PNG", 4) == 0)) {
        return CG_DATA_NONE;
    }
    cg_error ignored;
    cg_chunk chunk;
    cg_bytes *bytes = cg_bytes_open(NULL, head, size, &ignored);
    char *text = bytes && cg_bytes_next(bytes, &chunk, &ignored)
                     ? cg_text_file_decode(chunk.bytes, chunk.size, &ignored)
                     : NULL;
    cg_data_format named = cg_data_format_of_name(path);
    cg_data_format kind = text ? kind_of_text(text, named) : named;
    free(text);
    cg_bytes_close(bytes);
    return kind;
}

cg_data_format cg_data_format_of_file(const char *path)
{
    FILE *file = cg_file_at(path).is_regular ? cg_file_open(path, 'r') : NULL;
    if (!file) {
        return cg_data_format_of_name(path);
    }
    char *head = cg_alloc(CG_DATA_HEAD_SIZE, 1);
    cg_data_format kind = cg_data_format_of(path, head, fread(head, 1, CG_DATA_HEAD_SIZE, file));
    free(head);
    fclose(file);
    return kind;
}
