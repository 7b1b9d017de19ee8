#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "support/check.h"
#include "support/data_files.h"
#include "support/scratch_folder.h"

#define ONE "ACGGTCATTGACCGTAAGCT"
#define TWO "TTGACGGATCCATAGCGTTA"
#define BOTH ONE "/" TWO
#define FASTA ">a\n" ONE "\n"

typedef struct {
    const char *text;
    const char *expected; /* the bases with '/' for a break, or part of the error */
    const char *note;     /* part of the notes; NULL for none */
} example;

/* The bases, or else the error. */
static const char *spell(played *result)
{
    for (char *at = result->symbols; at && *at; at++) {
        *at = (char)(*at == '/' ? '/' : "ACGT"[*at - '0']);
    }
    return result->symbols ? result->symbols : result->error.message;
}

static void expect_examples(const char *path, const example *examples, size_t count)
{
    int wrong = 0;
    for (const example *e = examples; e < examples + count; e++) {
        scratch_write(path, e->text);
        played result = play_file(&(cg_data_options){.path = path});
        const char *got = spell(&result);
        bool noted = e->note ? strstr(result.notes, e->note) != NULL : !result.notes[0];
        bool right = result.symbols ? strcmp(got, e->expected) == 0 && noted
                                    : strstr(got, e->expected) != NULL;
        if (!right || cg_data_format_of_file(path) != CG_DATA_FASTA) {
            print_error("%s\ngave %s %s\n\n", e->text, got, result.notes);
            wrong++;
        }
        free(result.symbols);
    }
    assert_int_equal(wrong, 0);
}

TEST(alignments_give_their_sequences_and_no_names)
{
    static const example examples[] = {
        {" 2 20\nCat       " ONE "\nGata      " TWO "\n", BOTH, "PHYLIP"},
        {"2 20\nCAT " ONE "\nGATA " TWO, BOTH, "PHYLIP"},
        {"2 20\nGATTACACAT" ONE "\nH. sapiens" TWO "\n", BOTH, "PHYLIP"},
        {"2 20\nFelis catus domesticus  " ONE "\nRat  " TWO "\n", BOTH, "PHYLIP"},
        {"  2  20\n\nseq1\n" ONE "\nseq2\n" TWO "\n", BOTH, "PHYLIP"},
        {"2 20 I\na ACGGTCATTG\nb TTGACGGATC\n\na ACCGTAAGCT\nb CATAGCGTTA\n", BOTH, "PHYLIP"},
        {"2 8\nCat ACGTACGT\nRat ..T....A\n", "ACGTACGT/ACTTACGA", "PHYLIP"},
        {"1 20\nCat " ONE "\n1 20\nCat " TWO "\n", BOTH, "PHYLIP"},
        {"My cats\n2 20\nCat " ONE "\nRat " TWO "\n", BOTH, "1 text line (line 1)"},
        {"2 8\nCat ACGT--GT\nRat ACGTAC?T\n", "ACGT/GT/ACGTAC/T", "2 gaps (first on line 2)"},
        {"CLUSTAL W (1.83) multiple sequence alignment\n\n\ncat ACGGTCATTG 10\ncat TTGACGGATC 10\n"
         "      *    * \n\ncat ACCGTAAGCT 20\ncat CATAGCGTTA 20\n     .:*\n",
         BOTH, "Clustal"},
        {"MUSCLE (3.8) multiple sequence alignment\n\na " ONE "\nb " TWO "\n", BOTH, "Clustal"},
        {"# STOCKHOLM 1.0\n#=GF DE a cat\ncat/1-20 ACGGUCAUUG\n#=GR cat/1-20 PP 99**\n"
         "rat UUGACGGAUC\n#=GC SS_cons <<{{..}}>>\n\ncat/1-20 ACCGUAAGCU\nrat CAUAGCGUUA\n//\n",
         BOTH, "Stockholm"},
        {"# STOCKHOLM 1.0\na " ONE "\n//\n# STOCKHOLM 1.0\na ACG\n//", ONE "/ACG", "Stockholm"},
        {"#NEXUS\n[a cat; a rat]\nbegin data;\ndimensions ntax=2 nchar=20;\n"
         "format datatype=dna gap=-;\nmatrix\n'a cat''s' " ONE " [20]\nrat\nTTGACGGATC\n"
         "CATAGCGTTA\n;\nend;\nbegin trees;\ntree t = (cat,rat);\nend;\n",
         BOTH, "NEXUS"},
        {"#nexus\nBEGIN TAXA; DIMENSIONS NTAX=2; TAXLABELS cat rat; END;\nBEGIN CHARACTERS;\n"
         "DIMENSIONS NCHAR=6;\nFORMAT DATATYPE = RNA INTERLEAVE MATCHCHAR=.;\nMATRIX\ncat ACG\n"
         "rat .U.\ncat UUA\nrat {AG}..;\nEND;",
         "ACGTTA/ATG/TA", "1 unknown base (line 10)"},
        {"PileUp\n\n MSF: 20 Type: N Check: 1 ..\n\n Name: cat Len: 20\n Name: rat Len: "
         "20\n\n//\n\n"
         "    1       10\ncat ACGGT CATTG\nrat TTGAC GGATC\n\n cat ACCGTAAGCT\n rat CATAGCGTTA\n",
         BOTH, "MSF"},
    };
    expect_examples("alignment", examples, CG_COUNT(examples));
}

TEST(what_cannot_play_is_refused_by_name)
{
    static const example examples[] = {
        {"2 12\nCat MALWMRLLPLLA\nRat MALWIRFLPLLA\n",
         "PHYLIP alignment, but this record is protein", NULL},
        {"CLUSTAL O(1.2.4)  multiple sequence alignment\n\na MEL-----------------------------AT\n",
         "Clustal alignment, but this record is protein", NULL},
        {"# STOCKHOLM 1.0\na MALWMRLLPLLA\n//\n", "Stockholm alignment, but this record is protein",
         NULL},
        {"#NEXUS\nbegin data;\nformat datatype=protein;\nmatrix\na MAGT\n;",
         "NEXUS file, but it is of protein", NULL},
        {"#NEXUS\nbegin trees;\ntree t = (a,b);\nend;\n", "no matrix", NULL},
        {"#NEXUS\nbegin data;\nformat datatype=dna;\nmatrix\na ACGT\n", ":4: this is a NEXUS",
         NULL},
        {"3 20\nCat " ONE "\nRat " TWO "\n",
         ":1: this is a PHYLIP alignment, but what follows is not 3", NULL},
        {"2 21\nCat " ONE "\nRat " TWO "\n", "PHYLIP", NULL},
        {"1 20\nCat " ONE "\n" FASTA, "PHYLIP", NULL},
        {"CLUSTAL W\n\na ACGT\nb ACGT\n\na ACGT\n",
         ":4: this is a Clustal alignment, but the sequence that ends here has 4 sites, not 8",
         NULL},
        {"CLUSTAL W\n\na ACGT\nb ACGT\n\na ACGT\nc ACGT\n", ":7: this is a Clustal", NULL},
        {"# STOCKHOLM 1.0\na ACGT\n", "cut short", NULL},
        {"# STOCKHOLM 1.0\na ACGT\n//\n" FASTA, ":4: this is a Stockholm", NULL},
        {FASTA "1 20\nCat " TWO "\n", ":3: a PHYLIP alignment starts here", NULL},
        {FASTA "# STOCKHOLM 1.0\ncat ACGT\n//\n", ":3: a Stockholm alignment starts here", NULL},
        {FASTA "CLUSTAL W\n\ncat ACGT\n", ":3: this line is words", NULL},
        {"#mega\n!Title cats;\n#cat\n" ONE "\n", "MEGA", NULL},
        {"##maf version=1\na score=1\ns cat 0 20 + 20 " ONE "\n", "MAF", NULL},
        {"@HD\tVN:1.6\nr\t0\tc\t1\t9\t20M\t*\t0\t0\t" ONE "\t*\n", "SAM", NULL},
        {">DL;cat\na cat\n" ONE "*\n", "PIR", NULL},
        {"BLASTN 2.14.0+\n\n>cat\nQuery 1 " ONE " 20\n", "BLAST", NULL},
        {"AAAC 12\nACGT 40\nCCGT 7\n", "list of k-mers and their counts", NULL},
        {"kmer\tcount\nAA\t120000\nAC\t1\nAG\t2\n", "or --column 2", NULL},
        {"     12 AAAC\n      4 ACGT\n      7 CCGT\n", "or --column 1", NULL},
        {ONE ",0.25\n" TWO ",0.75\n", "list of k-mers", NULL},
        {"Homo sapiens " ONE "\nCat " TWO "\n", "table of sequences", NULL},
        {"Gene: " ONE "\n" TWO "\n" TWO "\n" TWO "\n", ":1: this line mixes words and bases", NULL},
        {FASTA "Rat " ONE TWO "\n", ":3: this line is words", NULL},
        {FASTA "Rat DNA\n" FASTA, ":3: this line is words", NULL},
        {"2 10\nA 0101010101\nB 0101010111\n", "PHYLIP", NULL},
        {FASTA "ACG/TAC\n", ":3: '/' does not belong", NULL},
    };
    expect_examples("file", examples, CG_COUNT(examples));
}

TEST(no_kmer_spans_rows_or_cells)
{
    static const example examples[] = {
        {"cat\t" ONE "\nrat\t" TWO "\n", BOTH, "other columns were left out"},
        {"Cat " ONE "\nGata " TWO "\n", BOTH, "table"},
        {"id,name,dna\n1,GATA,\"" ONE "\"\n2,TAT," TWO "\n", BOTH, "table"},
        {"1 " ONE "\n2 " TWO "\n", BOTH, "table"},
        {"forward;reverse\n" ONE ";" TWO "\n", BOTH, "table"},
        {ONE "\t" TWO "\nACGTAC\tGGTTAA\n", BOTH "/ACGTAC/GGTTAA", "table"},
        {"a," ONE "\nb,failed\nc," TWO "\n", BOTH, "1 text cell (line 2)"},
        {"\"" ONE "\"\n\"" TWO "\"\n", BOTH, "table"},
        {"ACGTAC\n" ONE "\nGGA\n", "ACGTAC/" ONE "/GGA", "each line"},
        {"kmer\nAAAC\nACGT\nCCGT\n", "AAAC/ACGT/CCGT", "each line"},
        {ONE "\nACG\n\n" TWO "\nTT\n", ONE "ACG/" TWO "TT", "joined into 2 sequences"},
        {">12\nAAAC\n>40\nACGT\n", "AAAC/ACGT", "counts of k-mers"},
        {">b " TWO "\n" FASTA, ONE, "1 sequenceless record (line 1)"},
        {">1\nAAAC\n>2\nACGT\n", "AAAC/ACGT", NULL},
    };
    expect_examples("rows.txt", examples, CG_COUNT(examples));
    expect_examples("rows.csv", examples, 3);
    expect_examples("rows.csv", &(example){"dna\n" ONE "\n" TWO "\n", BOTH, "each line"}, 1);
}

TEST(one_sequence_on_many_lines_is_joined_with_a_note)
{
    static const example examples[] = {
        {ONE "\n" TWO "\nACG\n", ONE TWO "ACG", "3 lines with no '>' header were joined into 1"},
        {"ACGGTCATTG ACCGTAAGCT\n", ONE, "blocks"},
        {"ACG GTCATTG\nACCGTAAGCT\nTTGACGGATC\nCATAGCGTTA\n", ONE TWO, "joined"},
        {"ACGGTCATTG\nACCGTAAGCT\nTTGACGGATC\nCATAGCGTTA\n", ONE TWO, "joined"},
        {" 1 acggtcattg accgtaagct\n21 ttgacggatc catagcgtta\n", ONE TWO, "joined"},
        {"1 " ONE "\n21 " TWO "\n41 A\n", ONE TWO "A", "joined"},
        {ONE " 20\n" TWO " 40\nACG 43\n", ONE TWO "ACG", "joined"},
        {"ACG GTC ATT\nGAC CGT AAG\nCT\n", ONE, "joined"},
        {"A\nC\nG\nG\nT\nC\nA\nT\n", "ACGGTCAT", "joined"},
        {"ORIGIN\n  1 acggtcattg accgtaagct\n//\n", ONE, "1 text line"},
        {">a\n1       20\n" ONE "\n21      40\n" TWO "\n", ONE TWO, NULL},
    };
    expect_examples("bare.txt", examples, CG_COUNT(examples));
}

TEST(a_preamble_is_skipped_with_a_note)
{
    static const example examples[] = {
        {"My notes\n" FASTA, ONE, "skipped 1 text line (line 1)"},
        {"Data\n" FASTA, ONE, "1 text line"},
        {"Cat DNA\n=======\n\nRun 12, 2024-05-01 {draft}\n" FASTA, ONE, "3 text lines"},
        {"Заметки\n" FASTA, ONE, "1 text line"},
        {"Clustal alignment of cats\n" FASTA, ONE, "1 text line"},
        {"Primer: " TWO "\n" FASTA, ONE, "1 text line"},
        {"Reads\n@a\n" ONE "\n+\n{{{{{{{{{{IIIIIIIIII\n", ONE, "1 text line"},
        {"GBSYN1.SEQ  Genetic Sequence Data Bank\n\nLOCUS a\nORIGIN\n 1 " ONE "\n//\n", ONE,
         "1 text line"},
        {"A gene that a cat has\n" ONE "\n", ONE, "1 text line"},
        {"LOCUS a\nCONTIG join(b)\n//\nThe next:\n" FASTA, ONE, "1 sequenceless record (line 1)"},
        {TWO "\n" FASTA, TWO "/" ONE, "no '>' header"},
    };
    expect_examples("notes", examples, CG_COUNT(examples));
    scratch_write("t.fa", examples[0].text);
    played result = play_file(&(cg_data_options){.path = "t.fa"});
    assert_string_equal(result.title, "a");
    free(result.symbols);
}

static char *random_bases(uint64_t *random, size_t length)
{
    char *bases = cg_alloc(length + 1, 1);
    for (size_t i = 0; i < length; i++) {
        bases[i] = "ACGT"[cg_random_next(random) >> 62];
    }
    return bases;
}

static void expect_file(const char *text, int form, const char *expected, uint64_t records)
{
    if (form % 3 == 0) {
        scratch_write("random", text);
    } else if (form % 3 == 1) {
        write_gzip("random", "wb1", text, strlen(text));
    } else {
        write_wide("random", text, 2, false, true);
    }
    played result = play_file(&(cg_data_options){.path = "random"});
    assert_string_equal(spell(&result), expected);
    assert_int_equal(result.records, records);
    assert_int_equal(cg_data_format_of_file("random"), CG_DATA_FASTA);
    free(result.symbols);
}

static void append_record(cg_text *text, int format, const char *bases, const char *end)
{
    static const char *const heads[][3] = {{">a cat", "", ""},
                                           {"@a cat", "", ""},
                                           {"LOCUS       cat", "FEATURES   >1..9 {gat}", "ORIGIN"},
                                           {"ID   cat; linear", "XX", "SQ   Sequence"}};
    int length = (int)strlen(bases);
    for (int i = 0; i < 3 && *heads[format][i]; i++) {
        cg_text_append(text, "%s%s", heads[format][i], end);
    }
    for (int at = 0; at < length; at += 60) {
        cg_text_append(text, "%s%.60s%s%s", format == 2 ? "   61 " : "", bases + at,
                       format == 3 ? "  60" : "", end);
    }
    if (format == 1) {
        cg_text_append(text, "+%s", end);
        for (int at = 0; at < length; at++) {
            cg_text_append(text, "%c", "@>+L{/"[(at + length) % 6]);
        }
    }
    cg_text_append(text, "%s%s", format > 1 ? "//" : "", format > 1 && length % 2 ? "" : end);
}

TEST(records_of_any_format_follow_one_another)
{
    uint64_t random = 1;
    for (int order = 0; order < 4 * 4 * 4; order++) {
        cg_text text = {0};
        cg_text expected = {0};
        for (int i = 0; i < 3; i++) {
            char *bases =
                random_bases(&random, 8 + cg_random_next(&random) % (order % 5 ? 200 : 70000));
            append_record(&text, order >> 2 * i & 3, bases, order % 2 ? "\r\n" : "\n");
            cg_text_append(&expected, "%s%s", i ? "/" : "", bases);
            free(bases);
        }
        expect_file(text.chars, order, expected.chars, 3);
        free(text.chars);
        free(expected.chars);
    }
}

TEST(phylip_is_read_in_all_four_forms_whatever_the_names)
{
    static const char *const names[][4] = {{"Cat", "GATTACA", "a_name_longer_than_ten", "t-1.2"},
                                           {"GATTACACAT", "A cat", "Chimpanzee", "12"}};
    uint64_t random = 2;
    for (int form = 0; form < 120; form++) {
        int count = 1 + form / 4 % 4;
        int sites = 10 + (int)(cg_random_next(&random) % (form < 108 ? 200 : 40000));
        int lines = (sites + 49) / 50;
        bool strict = form & 1;
        bool interleaved = form & 2;
        char *bases = random_bases(&random, (size_t)count * (size_t)(sites + 1));
        cg_text text = {0};
        cg_text_append(&text, " %d %d\n", count, sites);
        for (int i = 0; i < count * lines; i++) {
            int row = interleaved ? i % count : i / lines;
            int at = 50 * (interleaved ? i / count : i % lines);
            bases[row * (sites + 1) + sites] = row + 1 < count ? '/' : '\0';
            cg_text_append(&text, strict ? "%-10s" : "%s ", at ? "" : names[strict][row]);
            cg_text_append(&text, "%.*s\n%s", sites - at < 50 ? sites - at : 50,
                           &bases[row * (sites + 1) + at], form % 5 || row + 1 < count ? "" : "\n");
        }
        expect_file(text.chars, form, bases, (uint64_t)count);
        free(text.chars);
        free(bases);
    }
}

TEST(a_file_may_end_just_where_a_chunk_does)
{
    static const char *const parts[][2] = {{"2 20\nCat " ONE, "Rat " TWO}, {FASTA ">b", "1 " TWO}};
    for (size_t i = 0; i < CG_COUNT(parts); i++) {
        int blanks = CG_DATA_HEAD_SIZE - (int)(strlen(parts[i][0]) + 1 + strlen(parts[i][1]));
        char *text = cg_format("%s%*s\n%s", parts[i][0], blanks, "", parts[i][1]);
        expect_file(text, 0, BOTH, 2);
        free(text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(alignments_give_their_sequences_and_no_names),
        SCRATCH_TEST(what_cannot_play_is_refused_by_name),
        SCRATCH_TEST(no_kmer_spans_rows_or_cells),
        SCRATCH_TEST(one_sequence_on_many_lines_is_joined_with_a_note),
        SCRATCH_TEST(a_preamble_is_skipped_with_a_note),
        SCRATCH_TEST(a_file_may_end_just_where_a_chunk_does),
        SCRATCH_TEST(records_of_any_format_follow_one_another),
        SCRATCH_TEST(phylip_is_read_in_all_four_forms_whatever_the_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
