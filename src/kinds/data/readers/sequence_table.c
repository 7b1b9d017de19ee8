#include "kinds/data/readers/sequence_table.h"

#include "base/memory.h"
#include "kinds/data/readers/cells.h"
#include "kinds/data/readers/letters.h"
#include "kinds/data/readers/notes.h"
#include "kinds/data/readers/summaries.h"

#include <string.h>

enum {
    SAMPLED_ROWS = 200,
    SHORTEST = 2, /* letters of a sequence: single ones spell one sequence between them */
    SHORTEST_WITH_CODES = 6, /* shorter ones with N and the like are words: NA, ant */
    LONGEST_KMER = 256
};

typedef struct {
    size_t sequences, numbers, words, letters;
    int first_length;
    double last_number;
    size_t same_length; /* sequences as long as the first */
    size_t counting;    /* numbers that are one more than the last */
    size_t positions;   /* numbers that rise by a row's letters, as a sequence's margin does */
} column_votes;

typedef struct {
    column_votes columns[CG_SEQUENCE_COLUMNS];
    size_t rows;                /* with a sequence */
    size_t plain, others;       /* rows of nothing but bases in blocks, and rows with no sequence */
    size_t width, uneven;       /* of the first row with a sequence, and the rows that differ */
    size_t letters_before;      /* of the last row */
    cg_cell keys[SAMPLED_ROWS]; /* each row's last sequence */
} votes;

static bool is_sequence(cg_cell cell)
{
    for (int i = 0; cell.length < SHORTEST_WITH_CODES && i < cell.length; i++) {
        if (!strchr("ACGTUacgtu", cell.text[i])) {
            return false;
        }
    }
    return cell.length >= SHORTEST && cg_letters_are_bases(cell.text, (size_t)cell.length);
}

static void vote(votes *seen, const cg_row *row)
{
    size_t width = row->filled < CG_SEQUENCE_COLUMNS ? row->filled : CG_SEQUENCE_COLUMNS;
    size_t letters = 0;
    for (size_t i = 0; i < row->filled; i++) {
        cg_cell cell = row->cells[i];
        letters += is_sequence(cell) ? (size_t)cell.length : 0;
    }
    if (!letters) {
        seen->others += seen->rows && width && !cg_row_is_summary(row);
        return;
    }
    seen->width = seen->rows++ ? seen->width : row->filled;
    seen->uneven += row->filled != seen->width;
    size_t numbers = 0;
    for (size_t i = 0; i < width; i++) {
        column_votes *column = &seen->columns[i];
        cg_cell cell = row->cells[i];
        double value = 0;
        if (is_sequence(cell)) {
            column->first_length = column->sequences++ ? column->first_length : cell.length;
            column->same_length += cell.length == column->first_length;
            column->letters += (size_t)cell.length;
            seen->keys[seen->rows - 1] = cell;
        } else if (cg_cell_number(cell, '.', &value) || cg_cell_number(cell, ',', &value)) {
            double step = value - column->last_number;
            column->counting += column->numbers && step == 1;
            column->positions +=
                !column->numbers++ || step == (double)(i ? letters : seen->letters_before);
            column->last_number = value;
            numbers++;
        } else {
            column->words += cg_cell_classify(cell) != CG_CELL_MISSING;
        }
    }
    seen->letters_before = letters;
    seen->plain += (row->filled == 1 && *row->start != '"') ||
                   (!numbers && row->delimiter == ' ' && cg_line_is_bases(row->start));
}

/* Whether the numbers are those in the margins of one sequence. */
static bool are_positions(const votes *seen)
{
    size_t numbers = 0;
    size_t positions = 0;
    size_t words = 0;
    for (size_t i = 0; i < CG_SEQUENCE_COLUMNS; i++) {
        numbers += seen->columns[i].numbers;
        positions += seen->columns[i].positions;
        words += seen->columns[i].words;
    }
    const column_votes *first = seen->columns;
    bool blocks = first[1].sequences && (first[0].sequences || first[2].sequences);
    return numbers && 2 * words < seen->rows && (blocks || 4 * positions > 3 * numbers);
}

/* A list of counts has each k-mer once, unlike a column of genotypes such as "AG". */
static bool has_repeated_key(const votes *seen)
{
    for (const cg_cell *one = seen->keys; one < seen->keys + seen->rows; one++) {
        for (const cg_cell *other = seen->keys; one->length && other < one; other++) {
            if (one->length == other->length &&
                memcmp(one->text, other->text, (size_t)one->length) == 0) {
                return true;
            }
        }
    }
    return false;
}

static void judge_columns(cg_sequence_table *table, const votes *seen)
{
    size_t longest = 0;
    for (size_t i = 0; i < CG_SEQUENCE_COLUMNS; i++) {
        longest = seen->columns[i].letters > longest ? seen->columns[i].letters : longest;
    }
    size_t count = 0;
    bool kmers = !has_repeated_key(seen);
    for (size_t i = 0; i < CG_SEQUENCE_COLUMNS; i++) {
        const column_votes *column = &seen->columns[i];
        /* Beside real sequences, a short column of bases holds names such as GATA, or codons. */
        bool ample = (column->letters == longest && !column->words) ||
                     column->letters >= SHORTEST_WITH_CODES * column->sequences;
        if (column->sequences > column->words + column->numbers && ample) {
            table->columns |= (uint64_t)1 << i;
            count++;
            kmers = kmers && count == 1 && column->same_length == column->sequences &&
                    column->first_length <= LONGEST_KMER;
        } else if (2 * column->numbers > seen->rows) {
            bool index = i == 0 && column->counting + 1 == column->numbers;
            table->count_column = table->count_column || index ? table->count_column : i + 1;
            table->has_numbers = table->has_numbers || !index;
        } else {
            kmers = kmers && !column->words && !column->sequences;
        }
    }
    table->count_column = kmers && count && seen->rows > 1 ? table->count_column : 0;
    table->unclear = table->delimiter == ' ' && (count > 1 || seen->uneven);
    /* Short words that happen to be bases, such as the codes of countries. */
    if (longest < SHORTEST_WITH_CODES * seen->rows && seen->others) {
        *table = (cg_sequence_table){0};
    }
}

cg_sequence_table cg_sequence_table_find(const char *text)
{
    for (const char *delimiter = "\t;|, :"; *delimiter; delimiter++) {
        votes seen = {0};
        cg_row row = {.next = text, .next_line = 1, .delimiter = *delimiter};
        for (size_t count = 0; count < SAMPLED_ROWS && cg_row_next(&row); count++) {
            if (!row.comment && *row.start != ';') {
                vote(&seen, &row);
            }
        }
        free(row.cells);
        bool blank = *delimiter == ' ' || *delimiter == '\t';
        if (seen.rows <= 2 * seen.plain || seen.rows <= seen.others ||
            (blank && are_positions(&seen))) {
            continue;
        }
        cg_sequence_table table = {.delimiter = *delimiter};
        judge_columns(&table, &seen);
        if (table.columns || table.unclear) {
            return table;
        }
    }
    return (cg_sequence_table){0};
}

static bool check_table(const cg_excerpts *excerpts, cg_sequence_table table, size_t line,
                        cg_error *error)
{
    return (table.delimiter && !table.unclear) ||
           cg_excerpts_fail(excerpts, line,
                            "nothing shows where each begins and ends; part the columns with tabs, "
                            "or save them as FASTA",
                            error);
}

bool cg_sequence_table_read(cg_excerpts *excerpts, cg_error *error)
{
    const char *start = excerpts->start;
    size_t line = excerpts->line;
    cg_sequence_table table = cg_sequence_table_find(start);
    if (!check_table(excerpts, table, line, error)) {
        return false;
    }
    cg_tally empty = {0};
    bool beside = false;
    cg_row row = {.next = start, .next_line = line, .delimiter = table.delimiter};
    while (cg_row_next(&row)) {
        bool below_header = excerpts->count > 0;
        size_t before = excerpts->count;
        for (size_t i = 0; !row.comment && i < row.filled; i++) {
            cg_cell cell = row.cells[i];
            if (i >= CG_SEQUENCE_COLUMNS || !(table.columns >> i & 1)) {
                beside = beside || cell.length;
            } else if (is_sequence(cell)) {
                cg_excerpts_add(excerpts, (cg_excerpt){cell.text, (size_t)cell.length,
                                                       excerpts->records, row.line});
            } else if (below_header && cell.length) {
                cg_tally_add(&empty, row.line);
                before = SIZE_MAX;
            }
        }
        if (below_header && excerpts->count == before && row.filled && !row.comment) {
            cg_tally_add(&empty, row.line);
        }
    }
    free(row.cells);
    cg_text_append(cg_note(excerpts->notes), "each sequence in the table is a record%s",
                   beside ? ", and the other columns were left out" : "");
    cg_note_skipped(excerpts->notes, empty, "text cell");
    return true;
}
