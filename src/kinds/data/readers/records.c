#include "kinds/data/readers/records.h"

#include "base/memory.h"
#include "kinds/data/readers/letters.h"
#include "kinds/data/readers/notes.h"
#include "kinds/data/readers/outline.h"
#include "kinds/data/readers/phylip.h"

#include <string.h>

enum {
    FAIR_SAMPLE = 1000, /* letters that tell protein before the record ends */
    HELD = 200,         /* bytes of a line that show what it is */
    SHORTEST_PURE = 8,  /* bases in one case that are no title, however they are spaced */
    FOREIGN_IN_WORDS = 2
};

/* A byte-order mark where files were joined, and the spaces that web pages leave. */
static const char *const invisibles[] = {"\xEF\xBB\xBF", "\xC2\xA0", "\xE2\x80\x8B", "\xA0"};

/* The part of the file that a line is in. */
typedef enum {
    BETWEEN_RECORDS,
    AFTER_FASTQ,
    ANNOTATIONS, /* of GenBank or EMBL */
    BARE_BASES,  /* this and the rest are within a record's sequence */
    FASTA_BASES,
    FASTQ_BASES,
    FLAT_BASES
} section;

typedef enum {
    LINE_START,
    IN_SEQUENCE,
    IN_HELD, /* the line's start is kept until it shows what the line is */
    IN_QUALITY,
    IN_IGNORED
} place;

typedef struct {
    uint64_t letters, foreign, ambiguous, gaps;
    uint64_t spaced_lines;
} letter_tally;

struct cg_records {
    const char *path;
    const char *format; /* of excerpts; or NULL */
    size_t wrap;
    uint8_t classes[256];

    section section;
    place place;
    bool after_return, indented, pending_break, after_two_numbers;
    uint64_t line, record_line, mixed_line;
    uint64_t records, bases, qualities_due;
    letter_tally record, before_line; /* of this record, and of its earlier lines */
    uint64_t before_blank; /* the record's letters up to this line's first blank after some; or 0 */
    bool named;            /* the line's letters before that blank are a word */
    uint64_t bare_records, bare_lines, bare_spaced_lines;
    cg_tally skipped[CG_LETTER_LAYOUT], text_lines, empty_records;
    char character[4]; /* the bytes so far of one that is not ASCII */
    size_t character_length;
    char held[HELD + 1];
    size_t held_length;

    uint8_t *symbols;
    size_t count;
};

cg_records *cg_records_create(const char *path, size_t wrap)
{
    cg_records *in = cg_alloc(1, sizeof *in);
    *in = (cg_records){.path = path, .wrap = wrap, .line = 1};
    in->symbols = cg_alloc(CG_DATA_HEAD_SIZE + HELD + 1, 1);
    for (size_t byte = 0; byte < CG_COUNT(in->classes); byte++) {
        in->classes[byte] = (uint8_t)cg_letter_kind((uint8_t)byte);
    }
    return in;
}

void cg_records_destroy(cg_records *in)
{
    if (in) {
        free(in->symbols);
        free(in);
    }
}

static bool fail_on(const cg_records *in, uint64_t line, const char *cause, cg_error *error)
{
    if (in->format) {
        return cg_fail(error, "%s:%" PRIu64 ": this is %s, but %s", in->path, line, in->format,
                       cause);
    }
    return cg_fail(error, "%s:%" PRIu64 ": %s", in->path, line, cause);
}

static bool check_letters(const cg_records *in, cg_error *error)
{
    return in->record.foreign < 2 ||
           in->record.foreign * CG_FOREIGN_ONE_IN < in->record.letters - in->record.gaps ||
           fail_on(in, in->record_line,
                   "this record is protein or other text, and only DNA and RNA can play", error);
}

static bool check_ended(const cg_records *in, cg_error *error)
{
    return (in->section < FASTQ_BASES && !in->qualities_due) ||
           fail_on(in, in->record_line, "this record is cut short", error);
}

/* Ends the record, if one is open. */
static bool leave(cg_records *in, section next, cg_error *error)
{
    if (!check_letters(in, error) || !check_ended(in, error)) {
        return false;
    }
    if ((in->section == ANNOTATIONS && next != FLAT_BASES) ||
        (in->section == FASTA_BASES && !in->record.letters)) {
        cg_tally_add(&in->empty_records, in->record_line);
    }
    in->section = next;
    in->record_line = in->line;
    in->record = in->before_line = (letter_tally){0};
    in->before_blank = 0;
    return true;
}

static bool start_record(cg_records *in, section kind, cg_error *error)
{
    in->records++;
    in->bare_records += kind == BARE_BASES;
    in->pending_break = true;
    in->place = kind == BARE_BASES ? IN_SEQUENCE : IN_IGNORED;
    return leave(in, kind, error);
}

static bool take_invisible(cg_records *in, uint8_t byte, cg_error *error)
{
    in->character[in->character_length++] = (char)byte;
    for (size_t i = 0; byte && i < CG_COUNT(invisibles); i++) {
        if (strncmp(invisibles[i], in->character, in->character_length) == 0) {
            in->character_length = invisibles[i][in->character_length] ? in->character_length : 0;
            return true;
        }
    }
    in->character_length = 0;
    if (in->place == LINE_START && in->section < BARE_BASES) { /* a title, in any script */
        in->place = IN_HELD;
        in->held[in->held_length++] = '_';
        return true;
    }
    return fail_on(in, in->line, "the sequence holds a character that is not ASCII", error);
}

/* Whether a fair share of the line's letters so far are no plain bases. */
static bool has_odd_letters(const cg_records *in)
{
    const letter_tally *before = &in->before_line;
    uint64_t odd = in->record.foreign - before->foreign + in->record.ambiguous - before->ambiguous;
    return odd && odd * CG_FOREIGN_ONE_IN >= in->record.letters - before->letters;
}

static bool take_letter(cg_records *in, uint8_t byte, cg_error *error)
{
    uint8_t kind = in->classes[byte];
    if (kind == CG_LETTER_LAYOUT) {
        if (!in->before_blank && in->record.letters > in->before_line.letters) {
            in->before_blank = in->record.letters;
            in->named = has_odd_letters(in);
        }
        return true;
    }
    if (kind == CG_LETTER_OTHER) {
        char cause[] = "'?' does not belong in a sequence";
        cause[1] = (char)(byte < 0x80 ? byte : '?');
        return fail_on(in, in->line, byte < ' ' ? "binary data in a sequence" : cause, error);
    }
    in->record.letters++;
    if (kind >= CG_LETTER_UNKNOWN) {
        cg_tally_add(&in->skipped[kind], in->line);
        in->record.foreign += kind == CG_LETTER_FOREIGN;
        in->record.ambiguous += kind == CG_LETTER_AMBIGUOUS;
        in->record.gaps += kind == CG_LETTER_GAP;
        in->pending_break = true;
        return true;
    }
    if (in->pending_break && in->bases) {
        in->symbols[in->count++] = CG_DATA_BREAK;
    }
    in->pending_break = false;
    in->symbols[in->count++] = kind;
    in->bases++;
    return true;
}

/* Any byte of a sequence's line. Where files were joined, '>' and "//" come in mid-line. */
static bool take_in_sequence(cg_records *in, uint8_t byte, cg_error *error)
{
    if (byte == '>') {
        return start_record(in, FASTA_BASES, error);
    }
    if (byte == ';') {
        in->place = IN_IGNORED;
    } else if (byte == '/') {
        in->place = IN_HELD;
        in->held[in->held_length++] = '/';
    }
    return in->place != IN_SEQUENCE || take_letter(in, byte, error);
}

static bool take_byte(cg_records *in, uint8_t byte, cg_error *error);

static bool replay(cg_records *in, const char *text, size_t length, cg_error *error)
{
    for (size_t i = 0; i < length; i++) {
        if (!take_byte(in, (uint8_t)text[i], error)) {
            return false;
        }
    }
    return true;
}

static bool fail_on_format(const cg_records *in, uint64_t line, const char *name, cg_error *error)
{
    return cg_fail(error, "%s:%" PRIu64 ": %s starts here, and needs a file of its own", in->path,
                   line, name);
}

/* A line outside the records is a title, or else a sequence that has no header. */
static bool take_loose_line(cg_records *in, char *line, size_t length, cg_error *error)
{
    if (in->section == AFTER_FASTQ) {
        return fail_on(in, in->line, "a FASTQ record must start with '@'", error);
    }
    char visible[HELD + 1] = {0};
    for (size_t i = 0; i < length; i++) {
        visible[i] = (char)(strchr("\xC2\xA0", line[i]) ? ' ' : line[i]);
    }
    bool listed = in->bare_records && in->line == in->record_line + 1; /* below another */
    cg_letter_counts seen = cg_letters_count(visible, length);
    bool pure = seen.bases == seen.sites && seen.bases >= SHORTEST_PURE && !seen.other &&
                !seen.digits && !(strpbrk(visible, "ACGTUN") && strpbrk(visible, "acgtun"));
    if (!listed && !pure && !cg_line_is_bases(visible)) {
        cg_tally_add(&in->text_lines, in->line);
        in->mixed_line = cg_line_has_bases(line) ? in->line : in->mixed_line;
        return true;
    }
    if (in->mixed_line) {
        return fail_on(in, in->mixed_line,
                       "this line mixes words and bases; put a name on its own line, after '>'",
                       error);
    }
    return start_record(in, BARE_BASES, error) && replay(in, line, length, error);
}

static bool take_held(cg_records *in, cg_error *error)
{
    char line[HELD + 1] = {0};
    size_t length = in->held_length;
    memcpy(line, in->held, length);
    in->held_length = 0;
    in->place = IN_IGNORED;
    if (strncmp(line, "//", 2) == 0 && (in->section != ANNOTATIONS || !in->indented)) {
        in->section = in->section == FLAT_BASES ? FASTA_BASES : in->section;
        in->place = LINE_START;
        return leave(in, BETWEEN_RECORDS, error) && replay(in, line + 2, length - 2, error);
    }
    if (!in->indented && (strncmp(line, "LOCUS ", 6) == 0 || strncmp(line, "ID   ", 5) == 0)) {
        return leave(in, ANNOTATIONS, error);
    }
    if (in->section == ANNOTATIONS) {
        return (strncmp(line, "ORIGIN", 6) != 0 && strncmp(line, "SQ   ", 5) != 0) ||
               start_record(in, FLAT_BASES, error);
    }
    const cg_sequence_format *format = in->records ? cg_sequence_format_of_line(line) : NULL;
    if (format) {
        return fail_on_format(in, in->line, format->name, error);
    }
    if (*line == '#') {
        return true;
    }
    if (in->after_two_numbers && !cg_line_is_bases(line)) {
        return fail_on_format(in, in->line - 1, "a PHYLIP alignment", error);
    }
    in->after_two_numbers = in->records && cg_phylip_is_header(line);
    if (in->section < BARE_BASES) {
        return take_loose_line(in, line, length, error);
    }
    in->place = IN_SEQUENCE;
    return take_letter(in, (uint8_t)*line, error) && replay(in, line + 1, length - 1, error);
}

/* Takes a line's first visible byte, or sets the place that is to take it. */
static bool start_line(cg_records *in, uint8_t byte, cg_error *error)
{
    if (in->qualities_due) { /* they may start with '@' or '+', so their number tells them */
        in->place = IN_QUALITY;
    } else if (in->section == FASTQ_BASES) {
        in->place = byte == '+' ? IN_IGNORED : IN_SEQUENCE;
        in->qualities_due = byte == '+' ? in->record.letters : 0;
        in->section = byte == '+' ? AFTER_FASTQ : FASTQ_BASES;
    } else if (byte == ';' || (in->section == ANNOTATIONS && in->indented)) {
        in->place = IN_IGNORED;
    } else if (byte == '>' || byte == '@') {
        in->after_two_numbers = false;
        in->mixed_line = 0;
        return start_record(in, byte == '>' ? FASTA_BASES : FASTQ_BASES, error);
    } else {
        uint8_t kind = in->classes[byte];
        bool plain = kind <= CG_LETTER_AMBIGUOUS || kind == CG_LETTER_GAP ||
                     (kind == CG_LETTER_LAYOUT && in->section == FLAT_BASES);
        in->place =
            plain && in->section >= BARE_BASES && !in->after_two_numbers ? IN_SEQUENCE : IN_HELD;
    }
    return true;
}

/* Words have foreign letters, or blanks and ambiguous ones where the lines above have no blanks. */
static bool ends_in_words(const cg_records *in, uint64_t letters, bool spaced)
{
    const letter_tally *before = &in->before_line;
    uint64_t foreign = in->record.foreign - before->foreign;
    return (foreign >= FOREIGN_IN_WORDS && foreign * CG_FOREIGN_ONE_IN >= letters) ||
           (spaced && before->letters && !before->spaced_lines &&
            (in->named || has_odd_letters(in)));
}

static bool end_line(cg_records *in, cg_error *error)
{
    while (in->place == IN_HELD) {
        if (!take_held(in, error)) {
            return false;
        }
    }
    uint64_t letters = in->record.letters - in->before_line.letters;
    bool spaced = in->before_blank && in->before_blank < in->record.letters;
    bool words = ends_in_words(in, letters, spaced);
    in->record.spaced_lines += spaced;
    in->before_line = in->record;
    in->before_blank = 0;
    in->place = LINE_START;
    in->indented = false;
    if (words) {
        return check_letters(in, error) &&
               fail_on(in, in->line,
                       "this line is words or protein, not bases; ';' starts a comment", error);
    }
    if (in->section != BARE_BASES || !letters) {
        return true;
    }
    in->bare_lines++;
    in->bare_spaced_lines += spaced;
    return letters >= in->wrap || leave(in, BETWEEN_RECORDS, error);
}

static bool take_byte(cg_records *in, uint8_t byte, cg_error *error)
{
    bool after_return = in->after_return;
    in->after_return = byte == '\r';
    if (in->place <= IN_SEQUENCE && (byte >= 0x80 || in->character_length) &&
        (byte >= ' ' || in->place == IN_SEQUENCE)) {
        return take_invisible(in, byte, error);
    }
    if (byte == '\n' || byte == '\r') {
        bool ended = end_line(in, error);
        in->line += byte == '\r' || !after_return;
        in->character_length = 0;
        return ended;
    }
    if (in->place == LINE_START) {
        if (byte <= ' ' && in->classes[byte] == CG_LETTER_LAYOUT) {
            in->indented = true;
        } else if (!start_line(in, byte, error)) {
            return false;
        }
    }
    switch (in->place) {
    case IN_SEQUENCE:
        return take_in_sequence(in, byte, error);
    case IN_HELD:
        in->held[in->held_length++] = (char)byte;
        return in->held_length < HELD || take_held(in, error);
    case IN_QUALITY:
        return byte <= ' ' || in->qualities_due-- ||
               fail_on(in, in->record_line, "this FASTQ record has not as many qualities as bases",
                       error);
    default:
        return true;
    }
}

/* Nearly all of a genome passes through this loop. */
static size_t take_bases(cg_records *in, const uint8_t *bytes, size_t size)
{
    uint8_t *symbols = in->symbols + in->count;
    size_t count = 0;
    for (uint8_t kind; count < size && (kind = in->classes[bytes[count]]) < CG_LETTER_UNKNOWN;
         count++) {
        symbols[count] = kind;
    }
    in->count += count;
    in->bases += count;
    in->record.letters += count;
    return count;
}

/* Half of a FASTQ file passes through this one. */
static size_t skip_qualities(cg_records *in, const uint8_t *bytes, size_t size)
{
    size_t count = 0;
    while (count < size && count < in->qualities_due && bytes[count] > ' ') {
        count++;
    }
    in->qualities_due -= count;
    return count;
}

bool cg_records_feed(cg_records *in, const uint8_t *bytes, size_t size, bool last,
                     cg_data_block *block, cg_error *error)
{
    in->count = 0;
    for (size_t at = 0; at < size;) {
        if (!take_byte(in, bytes[at++], error)) {
            return false;
        }
        if (in->place == IN_SEQUENCE && !in->pending_break && !in->character_length) {
            at += take_bases(in, bytes + at, size - at);
        } else if (in->place == IN_QUALITY) {
            at += skip_qualities(in, bytes + at, size - at);
        }
    }
    if (last && !end_line(in, error)) {
        return false;
    }
    *block = (cg_data_block){in->symbols, in->count};
    return in->record.letters - in->record.gaps < FAIR_SAMPLE || check_letters(in, error);
}

bool cg_records_feed_excerpts(cg_records *in, const cg_excerpts *excerpts, cg_data_block *block,
                              cg_error *error)
{
    size_t most = 1;
    for (size_t i = 0; i < excerpts->count; i++) {
        most += excerpts->items[i].length + 1;
    }
    uint8_t *symbols = cg_try_resize(in->symbols, most, 1);
    if (!symbols) {
        return cg_fail(error, "%s: out of memory", in->path);
    }
    in->symbols = symbols;
    in->format = excerpts->format;
    for (size_t i = 0; i < excerpts->count; i++) {
        const cg_excerpt *excerpt = &excerpts->items[i];
        in->line = excerpt->line;
        if ((!i || excerpt[-1].record != excerpt->record) &&
            !start_record(in, FASTA_BASES, error)) {
            return false;
        }
        for (size_t at = 0; at < excerpt->length; at++) {
            if (excerpt->text[at] != '\n' && !take_letter(in, (uint8_t)excerpt->text[at], error)) {
                return false;
            }
        }
    }
    in->before_line = in->record;
    *block = (cg_data_block){in->symbols, in->count};
    return check_letters(in, error);
}

static void report(const cg_records *in, cg_text *notes)
{
    static const char *const nouns[CG_LETTER_LAYOUT] = {[CG_LETTER_UNKNOWN] = "unknown base",
                                                        [CG_LETTER_AMBIGUOUS] = "ambiguous base",
                                                        [CG_LETTER_FOREIGN] = "stray letter",
                                                        [CG_LETTER_GAP] = "gap"};
    cg_note_skipped(notes, in->text_lines, "text line");
    cg_note_skipped(notes, in->empty_records, "sequenceless record");
    if (in->bare_lines > in->bare_records) {
        cg_text_append(cg_note(notes),
                       "%" PRIu64 " lines with no '>' header were joined into %" PRIu64
                       " sequence%s",
                       in->bare_lines, in->bare_records, in->bare_records > 1 ? "s" : "");
    } else if (in->bare_records && in->records > 1) {
        cg_text_append(cg_note(notes),
                       "each line of bases with no '>' header above it is a record");
    }
    if (in->bare_spaced_lines && in->bare_lines == in->bare_records) {
        cg_text_append(cg_note(notes), "the blocks of bases on a line were joined");
    }
    for (int kind = CG_LETTER_UNKNOWN; kind < CG_LETTER_LAYOUT; kind++) {
        cg_note_skipped(notes, in->skipped[kind], nouns[kind]);
    }
}

bool cg_records_finish(cg_records *in, cg_data_summary *summary, cg_text *notes, cg_error *error)
{
    if (!leave(in, BETWEEN_RECORDS, error)) {
        return false;
    }
    summary->records = in->records;
    summary->symbols = in->bases;
    for (int kind = CG_LETTER_UNKNOWN; kind < CG_LETTER_LAYOUT; kind++) {
        summary->skipped += in->skipped[kind].count;
    }
    report(in, notes);
    if (!in->records && in->text_lines.count) {
        return fail_on(in, in->text_lines.first_line,
                       "this is protein or other text, and only DNA and RNA can play", error);
    }
    return in->bases || cg_fail(error, "%s: it holds no A, C, G, T or U to play", in->path);
}
