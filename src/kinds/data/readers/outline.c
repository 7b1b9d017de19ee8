#include "kinds/data/readers/outline.h"

#include "base/memory.h"
#include "kinds/data/readers/alignments.h"
#include "kinds/data/readers/letters.h"
#include "kinds/data/readers/phylip.h"

#include <string.h>

enum {
    LONG_READ = 1000,  /* letters, after which a FASTQ record's '+' may be out of sight */
    SHORTEST_SURE = 8, /* letters below a '>' */
    LONGEST_HEADING = 200,
    NARROWEST_WRAP = 50, /* of the usual ones */
    LONGEST_KMER = 64
};

static const cg_sequence_format clustal = {"a Clustal alignment", cg_clustal_read};
static const cg_sequence_format stockholm = {"a Stockholm alignment", cg_stockholm_read};
static const cg_sequence_format nexus = {"a NEXUS file", cg_nexus_read};
static const cg_sequence_format msf = {"an MSF alignment", cg_msf_read};
static const cg_sequence_format phylip = {"a PHYLIP alignment", cg_phylip_read};
static const cg_sequence_format table = {"a table of sequences", cg_sequence_table_read};
static const cg_sequence_format mega = {"a MEGA alignment", NULL};
static const cg_sequence_format maf = {"a MAF alignment", NULL};
static const cg_sequence_format xmfa = {"an XMFA alignment", NULL};
static const cg_sequence_format sam = {"a SAM file of aligned reads", NULL};
static const cg_sequence_format gfa = {"a GFA assembly graph", NULL};
static const cg_sequence_format pir = {"a PIR (NBRF) file", NULL};
static const cg_sequence_format blast = {"a BLAST report", NULL};
static const cg_sequence_format emboss = {"an EMBOSS alignment report", NULL};

static const struct {
    const char *start, *part; /* of the line */
    const cg_sequence_format *format;
} signatures[] = {
    {"CLUSTAL", "align", &clustal},
    {"CLUSTAL", NULL, &clustal},
    {"CLUSTAL W", "", &clustal},
    {"CLUSTAL FORMAT", "", &clustal},
    {"MUSCLE (", "alignment", &clustal},
    {"PROBCONS", "alignment", &clustal},
    {"MSAPROBS", "alignment", &clustal},
    {"Kalign", "alignment in", &clustal},
    {"# STOCKHOLM 1", "", &stockholm},
    {"#NEXUS", "", &nexus},
    {"!!NA_MULTIPLE_ALIGNMENT", "", &msf},
    {"!!AA_MULTIPLE_ALIGNMENT", "", &msf},
    {"PileUp", "", &msf},
    {"#MEGA", NULL, &mega},
    {"##maf", "", &maf},
    {"#FormatVersion Mauve", "", &xmfa},
    {"@HD\t", "VN:", &sam},
    {"@SQ\t", "SN:", &sam},
    {"H\tVN:Z:", "", &gfa},
    {">P1;", "", &pir},
    {">DL;", "", &pir},
    {">DC;", "", &pir},
    {">RL;", "", &pir},
    {">RC;", "", &pir},
    {"BLASTN 2", "", &blast},
    {"BLASTP 2", "", &blast},
    {"# Align_format:", "", &emboss},
};

const cg_sequence_format *cg_sequence_format_of_line(const char *line)
{
    line = cg_line_skip_blanks(line);
    char text[LONGEST_HEADING + 1] = {0};
    for (size_t i = 0; i < LONGEST_HEADING && line[i] && line[i] != '\n'; i++) {
        text[i] = line[i];
    }
    for (size_t i = 0; i < CG_COUNT(signatures); i++) {
        const char *part = signatures[i].part; /* NULL: the start is all of it */
        if ((*text | 0x20) == (*signatures[i].start | 0x20) &&
            cg_line_starts(text, signatures[i].start) &&
            (part ? !*part || cg_find_any_case(text, part)
                  : cg_line_is_blank(text + strlen(signatures[i].start)))) {
            return signatures[i].format;
        }
    }
    return strstr(text, "MSF:") && strstr(text, "Check:") ? &msf : NULL;
}

static bool is_remark(const char *line)
{
    line = cg_line_skip_blanks(line);
    return !*line || strchr("#;\n", *line);
}

static const char *next_content(const char *line)
{
    do {
        line = cg_line_next(line);
    } while (*line && is_remark(line));
    return cg_line_skip_blanks(line);
}

/* Whether the line is in a format's own words and no title, such as "Clustal alignment of cats". */
static bool starts_format(const cg_sequence_format *format, const char *line)
{
    return format &&
           (format == &pir || format == &xmfa || format == &blast || *next_content(line) != '>');
}

static bool starts_flat_record(const char *line, bool titled)
{
    if (strncmp(line, "LOCUS ", strlen("LOCUS ")) == 0) {
        return !titled || strstr(line, "\nORIGIN") || strstr(line, "\nDEFINITION");
    }
    return strncmp(line, "ID   ", strlen("ID   ")) == 0 &&
           (strstr(line, "\nXX") || strstr(line, "\nSQ   "));
}

static bool starts_record(cg_outline *outline, const char *line)
{
    const char *next = next_content(line);
    size_t length = strcspn(next, " \t\n");
    cg_letter_counts seen = cg_letters_count(next, length);
    bool letters = cg_line_is_bases(next)
                       ? cg_letters_count(next, cg_line_length(next)).sites >= SHORTEST_SURE
                       : length >= CG_LONG_WORD && seen.sites == length;
    if (*line == '@') {
        outline->certain = strstr(line, "\n+") || (letters && strlen(next) > LONG_READ);
        return outline->certain || !outline->titled;
    }
    outline->certain = *line == '>' ? letters : starts_flat_record(line, outline->titled);
    return outline->certain || *line == '>';
}

/* Equal lines are a wrapped sequence or a list of k-mers, and only their width hints which. */
static bool is_usual_wrap(size_t width, bool whole)
{
    bool of_reads = width > 100 && width <= 301 && width != 120 && width != 200;
    return width <= 3 || width == 10 ||
           (width >= NARROWEST_WRAP && !of_reads && (width % 10 == 0 || !whole));
}

/* Wrapped lines are equally long, but for the last of a paragraph. SIZE_MAX if these are not. */
static size_t find_wrap(const char *line, bool whole)
{
    size_t width = 0;
    size_t full = 0;
    size_t shorter = 0;
    for (; *line && !strchr(">@/", *line); line = next_content(line)) {
        size_t sites = cg_letters_count(line, strcspn(line, ";>\n")).sites;
        const char *next = cg_line_next(line);
        if (!sites || (!whole && !*next)) {
            continue;
        }
        width = width ? width : sites;
        if (sites > width || (sites < width && !is_remark(next) && !strchr(">@/", *next))) {
            return SIZE_MAX;
        }
        full += sites == width;
        shorter += sites < width;
    }
    bool wrapped = shorter ? shorter <= full : full < 3 || is_usual_wrap(width, whole || *line);
    return wrapped ? width : SIZE_MAX;
}

cg_outline cg_outline_find(const char *text, bool whole)
{
    cg_outline outline = {.start = text, .line = 1};
    for (; *outline.start; outline.start = cg_line_next(outline.start), outline.line++) {
        const char *line = outline.start = cg_line_skip_blanks(outline.start);
        const cg_sequence_format *format = cg_sequence_format_of_line(line);
        if (starts_format(format, line) || cg_phylip_starts(line)) {
            outline.format = format ? format : &phylip;
            outline.certain = true;
            return outline;
        }
        if (is_remark(line)) {
            continue;
        }
        outline.headed = strchr(">@LI", *line) && starts_record(&outline, line);
        if (outline.headed) {
            return outline;
        }
        if (cg_line_is_bases(line)) {
            break;
        }
        outline.titled = true;
    }
    outline.table = cg_sequence_table_find(text);
    if (outline.table.delimiter) {
        return (cg_outline){.start = text, .line = 1, .format = &table, .table = outline.table};
    }
    outline.wrap = find_wrap(outline.start, whole);
    return outline;
}

bool cg_outline_has_counts(const cg_outline *outline)
{
    size_t length = cg_line_length(cg_line_next(outline->start));
    size_t records = 0;
    bool rising = true; /* as the numbers of numbered records are */
    unsigned long last = 0;
    for (const char *line = outline->start; *cg_line_next(line); records++) {
        const char *kmer = cg_line_next(line);
        if (*line != '>' || line + 1 + strspn(line + 1, "0123456789") != kmer - 1 ||
            (cg_line_length(kmer) != length && *cg_line_next(kmer))) {
            return false;
        }
        unsigned long count = strtoul(line + 1, NULL, 10);
        rising = rising && (!records || count == last + 1);
        last = count;
        line = cg_line_next(kmer);
    }
    return !rising && length <= LONGEST_KMER;
}
