#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "support/check.h"
#include "support/data_files.h"
#include "support/scratch_folder.h"

typedef struct {
    const char *text, *column;
    const char *expected; /* the symbols, or part of the error */
    const char *note;     /* part of the notes; NULL for none */
} example;

static played play_text(const char *text, const char *column, int pins)
{
    scratch_write("t.csv", text);
    return play_file(&(cg_data_options){"t.csv", column, pins, NULL});
}

static void expect_examples(const example *examples, size_t count)
{
    int wrong = 0;
    for (const example *e = examples; e < examples + count; e++) {
        played result = play_text(e->text, e->column, 4);
        bool noted = e->note ? strstr(result.notes, e->note) != NULL : !result.notes[0];
        if (result.symbols ? strcmp(result.symbols, e->expected) != 0 || !noted
                           : !strstr(result.error.message, e->expected)) {
            print_error("%s\ngave %s %s\n\n", e->text,
                        result.symbols ? result.symbols : result.error.message, result.notes);
            wrong++;
        }
        free(result.symbols);
    }
    assert_int_equal(wrong, 0);
}

TEST(tables_are_read_as_they_come)
{
    static const example examples[] = {
        {"3\n1\n4\n2", NULL, "2031", NULL},
        {"firing rate\r\n3\r\n−1\r\n4e2\r\n+.5\r\n", "Firing Rate", "2031", NULL},
        {"\xEF\xBB\xBFt,Rate (Hz)\n1,3\n2,1\n3,4\n4,2\n", "rate", "2031", NULL},
        {"t, rate\n1, 3\n2, 1\n3, 4\n4, 2\n", "2", "2031", NULL},
        {"t,rate,\n1,3,\n2,1,\n3,4,\n4,2,\n", "rate", "2031", NULL},
        {"1,3\n2,1\n3,4\n4,2\n", "1", "0123", NULL},
        {"7,3\n2,1\n3,4\n4,2\n", "2", "2031", NULL},
        {"day,x\n2024-01-01,3\n2024-01-02,1\n2024-01-03,4\n2024-01-04,2\n", NULL, "2031", NULL},
        {"Run 5, day 2\n\nt;rate\ns;Hz\n1;1,3\n2;1,1\n3;1,4\n4;1,25\n", "rate", "2031",
         "1 title line (line 1)"},
        {"Cells;\n;\nname;x\na;3\nb;1\nc;4\nd;2\n", "x", "2031", "1 title line"},
        {"Gain;1000\nBy;me\n\nname;x\na;3\nb;1\nc;4\nd;2\n", "x", "2031", "header on line 4"},
        {"sep=;\nt;Größe\n1;3\n2;1\n3;4\n4;2\n", "GRÖßE", "2031", NULL},
        {"# made by hand\n# t rate\n 1  3\n 2  1\n 3  4\n 4  2\n", "rate", "2031", NULL},
        {"1,5 1,3\n2,5 1,1\n3,5 1,4\n4,5 1,2\n", "2", "2031", NULL},
        {"a\tb c\nx y\t3\n\t1\nz\t4\nz\t2\n", "b c", "2031", NULL},
        {"rate\n1,3\n1,1\n2\n1,25\n", NULL, "2031", "decimal marks"},
        {"1,3\n1,05\n1,4\n1,25\n", NULL, "2031", "decimal marks"},
        {"n,\"x\"\n\"a,\"\"b\"\"\n9\",\"1,300.5\"\nb,1\nc,\"2,000\"\nd,999\n", "x", "2031", NULL},
        {"n;x\na;1.300,5\nb;1\nc;2.000\nd;999\n", "x", "2031", NULL},
        {"x\n1 300\n1\n2'000\n999\n", NULL, "2031", NULL},
        {"x\n$3\n-$1\n$4\n$2\n", NULL, "2031", NULL},
        {"\"x\" \"y\"\n\"1\" 5 3\n\"2\" 6 1\n\"3\" 7 4\n\"4\" 8 2\n", "y", "2031", NULL},
        {",x\n0,3\n1,1\n2,4\n3,2\n", "x", "2031", NULL},
        {"３\n－１\n４0\n２．５\n", NULL, "2031", NULL},
        {"GATTACAGATTACA,3\nGATTACAGATTACC,1\n", NULL, "10", "not the sequences"},
        {",0\n0,3\n1,1\n2,4\n3,2\n", "2", "2031", NULL},
        {"t,10,20\n1,3,0\n2,1,0\n3,4,0\n4,2,0\n", "10", "2031", NULL},
        {"t,x,y\n1,3,oops\n2,1,0\n3,4,0\n4,2,0\n", "x", "2031", NULL},
        {"x,X\n1,3\n2,1\n3,4\n4,2\n", "X", "2031", NULL},
    };
    expect_examples(examples, CG_COUNT(examples));
}

TEST(what_is_skipped_is_reported)
{
    static const example examples[] = {
        {"x\nNA\n3\n1\nnan\n#N/A\n4\n2\n", NULL, "20/31", "3 missing values (first on line 2)"},
        {"t,x\n1,3\n2,1\n3,\n4\n5,4\n6,2\n", "x", "20/31", "2 missing values (first on line 4)"},
        {"x\n3\noops\n1\n4\n2\n", NULL, "2/031", "1 text cell (line 3)"},
        {"t;x\n1;3\n\n2;1\n;\n3;4\n4;2\n", "x", "2031", "2 blank rows"},
        {"t,x\n1,3\n2,1\n3,4\n4,2\nTotal,10\n", "x", "2031", "1 summary row (line 6)"},
        {"x\nabout 9\n3\n1\n4\n2\n", "x", "2031", "line 2 was taken as the header"},
        {"3\n1\n# 9\n4\n2\n", NULL, "2031", "1 comment (line 3)"},
        {"0\n0\n0\n0\n0\n1\n2\n3\n", NULL, "00000123", "from 1 to 5 values"},
        {"9\n9\n9\n9\n9\n1\n2\n3\n", NULL, "33333012", "from 1 to 5 values"},
        {"5\n7\n5\n", NULL, "010", "only 2 different values for 4 pins"},
    };
    expect_examples(examples, CG_COUNT(examples));
}

#define SITES "A,1.5,3.5\nB,2.5,1.5\nC,3.5,4.5\nD,0.5,2.5\n"

TEST(headers_may_be_numbers_or_hold_spaces)
{
    static const example examples[] = {
        {"site,2019,2020\n" SITES, "2020", "2031", "line 1 were taken as the header"},
        {"site,2019,2020\n" SITES, "3", "2031", "header"},
        {"Ort,2021,2020\n" SITES, "3", "2031", "header"},
        {",10,20\n" SITES, "3", "2031", "header"},
        {"gene,0.1,0.5\n" SITES, "0.5", "2031", "header"},
        {"Ort,10,20\n" SITES, "20", "2031", "header"},
        {"Rain,in,mm\nsite,2019,2020\n" SITES, "2020", "2031", "line 2 were taken"},
        {"Land;2020\na;3\nb;1\nc;4\nd;2\n", NULL, "2031", "header"},
        {"2020\n3\n1\n4\n2\n", NULL, "2031", "header"},
        {"2019 2020\n9 3\n9 1\n9 4\n9 2\n", "2", "2031", "header"},
        {"2019,2020,all\n9,3,1\n9,1,1\n9,4,1\n9,2,1\n", "2020", "2031", "header"},
        {"Land,2019,2020\na,2100,2030\nb,1990,1910\nc,2500,2400\nd,1700,1950\n", "3", "2031",
         "header"},
        {"Tag,7\n1.5.2024,3\n2.5.2024,1\n3.5.2024,4\n4.5.2024,2\n", NULL, "2031", "header"},
        {"id,3,2\n" SITES, "3", "2031", "the one named '3' is column 2"},
        {"time (s) rate (Hz)\n1 3\n2 1\n3 4\n4 2\n", "rate", "2031", NULL},
        {"# time [s] rate [Hz]\n1 3\n2 1\n3 4\n4 2\n", "rate", "2031", NULL},
        {"Trial no.  Mean rate\n1  3\n2  1\n3  4\n4  2\n", "mean rate", "2031", NULL},
        {"Trial no.  Day 2\n1  3\n2  1\n3  4\n4  2\n", "day 2", "2031", NULL},
        {"Trial no. Mean rate\n1 3\n2 1\n3 4\n4 2\n", "2", "2031", "1 title line"},
        {"City  Rain fall\nNew York  3\nRome  1\nSan Luis Obispo  4\nOslo  2\n", "rain fall",
         "2031", NULL},
        {"0,1,2,3\n.5,.5,.5,3.5\n.5,.5,.5,1.5\n.5,.5,.5,4.5\n.5,.5,.5,2.5\n", "4", "2031",
         "header"},
        {"site,2019,2020\nA,n.d.,3\nB,2,1\nC,3,4\nD,1,2\n", "2020", "2031", "header"},
        {"Rain,,\n,,\nsite,2019,2020\n" SITES, "2020", "2031", "1 title line"},
        /* These first rows are data. */
        {"2019,3\n2020,1\n2021,4\n2022,2\n", "2", "2031", NULL},
        {"sample,3\nblank,1\nsample,4\nblank,2\n", NULL, "2031", NULL},
        {"Day,3.5\nNight,1.5\nDusk,4.5\nDawn,2.5\n", NULL, "2031", "line 1 was played, but may be"},
        {"2003\n2001\n2004\n2002\n", NULL, "2031", NULL},
        {"0 1 3\n0.5 1.5 1.5\n1.5 1.5 4.5\n2.5 1.5 2.5\n", "3", "2031", NULL},
        {"a,1,3\nb,2.5,1.5\nc,3.5,4.5\nd,0.5,2.5\n", "3", "2031", "line 1 was played, but may be"},
    };
    expect_examples(examples, CG_COUNT(examples));
}

#define NAMED "name,x\nAnn,3.25\nBob,1.5\nEve,40.75\nJoe,2.5\n" /* sum 48, mean 12 */

TEST(summaries_below_the_data_are_left_out)
{
    static const example examples[] = {
        {NAMED "Total:,48\nMean,12\nn,4\nSD,19.2\nCV,1.6\n", "x", "2031",
         "5 summary rows (first on line 6)"},
        {NAMED "n,4\nMin,1.5\nMax,40.75\n", "x", "2031", "3 summary rows"},
        {NAMED "count,4\nmean,12\nstd,19.2\nmin,1.5\n25%,2.25\n50%,2.875\nmax,40.75\n", "x", "2031",
         "7 summary rows"},
        {"t,x\n1,3\n2,1\n3,4\n4,2\nSkewness,0\nKurtosis,-1.2\n", "x", "2031", "2 summary rows"},
        {NAMED "n = 4,4\n", "x", "2031", "1 summary row"},
        {NAMED ",48\n", "x", "2031", "1 summary row"},
        {NAMED "Итого,48\n", "x", "2031", "1 summary row"},
        {NAMED "平均,12\n", "x", "2031", "1 summary row"},
        {NAMED "Jumla,48.00\n", "x", "2031", "1 summary row"},
        {"s,x\na,3.25e-6\nb,1.5e-6\nc,4.075e-5\nd,2.5e-6\nJumla,4.800e-5\n", "x", "2031",
         "1 summary row"},
        {NAMED "Wastani,12.00\n", "x", "2031", "1 summary row"},
        {NAMED "Total (all four),48\nSource: us,\n", "x", "2031", "2 summary rows"},
        {NAMED "\nSpread,39.25\nSD,19\n", "x", "2031", "2 summary rows"},
        {"Ann,3\nBob,1\nEve,4\nJoe,2\n\nstatistic,value\nMean,2.5\nn,4\n", NULL, "2031",
         "3 summary rows"},
        {"s,t,x\n" SITES "Whatever,2,3\n", "x", "2031", "1 summary row"},
        {"t,x\n1,3\n2,1\n3,4\n4,2\nanything,77\n", "x", "2031", "1 summary row"},
        {"t,x\n1,3\n2,1\n3,4\n4,2\n,77\n", "x", "2031", "1 summary row"},
        {"t,x\n2024-01,3\n2024-02,1\n2024-03,4\n2024-04,2\nYear,7\n", "x", "2031", "1 summary row"},
        {"x\n3.5\n1.5\n4.5\n2.5\n12.0\n", NULL, "2031", "1 summary row"},
        {"n x\na 3\nb 1\nc 4\nd 2\nStd dev 1.3\nGrand total 10\n", "x", "2031", "2 summary rows"},
        {"n x\na 3\nb 1\nc 4\nd 2\n  10\n", "x", "2031", "1 summary row"},
        {"g,x\na,3\nb,1\nSubtotal,4\nc,4\nd,2\nSubtotal,6\nAll,10\n", "x", "2031",
         "3 summary rows"},
        {"x\n3\n1\n4\n2\nMean\n2.5\nSD\n1.3\n", NULL, "2031", "4 summary rows"},
        {"x\n3\n1\n4\n2\n\n2.5\n", NULL, "2031", "1 summary row"},
        /* These last rows are data. */
        {"s,x\nS1,3\nS2,1\nS3,9\nReference,2.2\n", "x", "2031", "line 5 was played, but may be"},
        {"name,x\nAnn,3\nBob,1\nEve,5\nMax,2\n", "x", "2031",
         "line 5 was played, but may be a summary"},
        {"s,x\nS1,1.1e-5\nS2,2.5e-5\nS3,3.1e-5\nS4,1.7e-5\nS5,4.4e-5\nS6,5.0e-5\nS7,6.3e-5\n"
         "WT,7.7e-5\n",
         "x", "01102233", "line 9 was played"},
        {"s,x\nS1,1\nS2,1\nS3,2\nS4,2\nS5,3\nS6,3\nS7,4\nWT,4\n", "x", "00112233",
         "line 9 was played"},
        {"card,x\n9,3\n10,1\nJack,4\nQueen,2\n", "x", "2031", "line 4 was played"},
        {"t,x\n1,3\n2,1\n,4\n,2\n", "x", "2031", "line 4 was played"},
        {"dose,x\n1,3\n2,1\n5,4\nplacebo,2\n", "x", "2031", NULL},
        {"dose,x\nC1,3\nC2,1\n5%,4\n10%,2\n", "x", "2031", NULL},
        {"chr,x\n21,3\n22,1\nX,4\nY,2\n", "x", "2031", NULL},
        {"s,x\nK,3\nL,1\nM,4\nN,2\n", "x", "2031", NULL},
        {"t,x\n1,3\n2,1\n3,4\n4,8\n", "x", "1023", NULL},
        {"t,x\n5,3\n2,1\n7,4\n,2\n", "x", "2031", NULL},
        {"1\n1\n2\n4\n8\n16\n32\n64\n", NULL, "00112233", NULL},
    };
    expect_examples(examples, CG_COUNT(examples));
}

TEST(cells_may_span_lines_or_begin_like_a_comment)
{
    static const example examples[] = {
        {"note,x\n\"wet\nday\",3\n\"dry\n\nday\",1\n\"a\n# b\",4\n\"c\r\n7,7\",2\n", NULL, "2031",
         NULL},
        {"t;\"mean\nrate\"\n1;3\n2;1\n3;4\n4;2\n", "mean rate", "2031", NULL},
        {"note,x\n\"a\nb\",3\nc,oops\nd,1\ne,4\nf,2\n", NULL, "2/031", "(line 4)"},
        {"id,x\n#1,3\n#2,1\n#3,4\n#4,2\n", NULL, "2031", "line 2 begins like a comment"},
        {"id x\n#1 3\n#2 1\n#3 4\n#4 2\n", "x", "2031", "like a comment"},
        {"tag\tx\n#ff0000\t3\nblue\t1\n% cover\t4\n# of birds\t2\n", NULL, "2031",
         "like a comment"},
        {"id,x\n\"#1\",3\n\"#2\",1\n\"# 3\",4\n\"%\",2\n", NULL, "2031", NULL},
        {"# of birds,x\n3,9\n1,9\n4,9\n2,9\n", "# of birds", "2031", NULL},
        {"#,x\n1,3\n2,1\n3,4\n4,2\n", "x", "2031", NULL},
        /* These are comments. */
        {"id,x\n# wet,9\ndry,3\ncold,1\nhot,4\nmild,2\n", NULL, "2031", "1 comment (line 2)"},
        {"#gain,100\nid,x\nS1,3\n#S2,9\nS3,1\n# bad,9\nS4,4\nS5,2\n", NULL, "2031", "2 comments"},
        {"t,x\n1,3\n#2,9\n3,1\n4,4\n5,2\n", "x", "2031", "1 comment"},
    };
    expect_examples(examples, CG_COUNT(examples));
}

TEST(doubts_stop_with_line_and_cause)
{
    static const example examples[] = {
        {"t,n,x\n1,a,3\n2,b,1\n", NULL, "2 columns of numbers; choose with --column: 1 't', 3 'x'",
         NULL},
        {"t,x\n1,3\n2,1\n", "y", "t.csv: it has no column 'y'", NULL},
        {"t,x\n1,3\n2,1\n", "3", "it has no column '3'", NULL},
        {"x,x\n1,3\n2,1\n", "x", "2 columns are named 'x'", NULL},
        {"n,x\na,3\nb,1\n", "n", "column 1 holds no numbers", NULL},
        {"2\n2.0\n2\n", NULL, "constant", NULL},
        {"Dear reader,\nno numbers.\n", NULL, "neither a sequence nor a column", NULL},
        {"7,3\n2,1\n5,4\n", "1", "t.csv:1: '7,3' may be one number or several", NULL},
        {"n;x\na;1,234\nb;987\n", NULL, "t.csv:2: '1,234' may have decimals or thousands", NULL},
        {"n;x\na;987\nb;1.234\n", NULL, "t.csv:3: '1.234' may have decimals or thousands", NULL},
        {"n;x\na;1.5\nb;2,5\n", NULL, "t.csv:3: '2,5' and '1.5' on line 2 differ", NULL},
        {"x\n5%\n0.2\n", NULL, "t.csv:3: '0.2' and '5%' on line 2 differ", NULL},
        {"x\n1\n2\n<0.5\n3\n", NULL, "t.csv:4: '<0.5' is not a number", NULL},
        {"n,x\na,<0.5\nb,1\nc,2\n", NULL, "t.csv:2: '<0.5' is not a number", NULL},
        {"x\n1\n2\n1e999\n", NULL, "t.csv:4: '1e999' is too large", NULL},
        {"t,x\n1,3,5\n2,1,5\n3,4,5\n", "x", "t.csv:2: this row has 3 cells", NULL},
        {"a b c\n1 2 3\n4 6\n7 8 9\n", "b", "t.csv:3: this row has 2 cells", NULL},
        {"dna,x\nACGTAC,3\nGGTA,1\n", "dna", "holds no numbers but sequences", NULL},
        {">a\nACGT\n", "1", "--column needs a table", NULL},
    };
    expect_examples(examples, CG_COUNT(examples));
}

TEST(tables_may_be_wide_or_packed)
{
    const char *text = "t\tx\r\n1\t3\r\n2\t1\r\n3\t2\r\n";
    write_wide("wide", text, 2, false, true);
    write_gzip("packed", "wb", text, strlen(text));
    for (int i = 0; i < 2; i++) {
        played result = play_file(&(cg_data_options){i ? "wide" : "packed", "2", 3, NULL});
        assert_string_equal(result.symbols, "201");
        assert_string_equal(result.title, "x");
        free(result.symbols);
    }
}

TEST(only_clear_data_is_taken_as_data)
{
    const char *maps = ".5 0 0 .5 0 0 .5\n.5 0 0 .5 1 0 .5\n";
    const struct {
        const char *path, *text;
        cg_data_format kind;
    } cases[] = {
        {"maps", maps, CG_DATA_NONE},
        {"maps.csv", "a,b,c,d,e,f\n.5,0,0,.5,0,0\n.5,0,0,.5,1,0\n", CG_DATA_NONE},
        {"labels.csv", "w,a,b,c,d,e,f\nf1,.5,0,0,.5,0,0\nf2,.5,0,0,.5,1,0\n", CG_DATA_NONE},
        {"counted", "i a b c d e f p\n1 .5 0 0 .5 0 0 .5\n2 .5 0 0 .5 1 0 .5\n", CG_DATA_NONE},
        {"genotypes", "AA 52.1\nAG 52.3\nGG 51.1\nAG 50.6\n", CG_DATA_TABLE},
        {"countries", "AT 15\nAU 25\nCA 5\nCH 7\n", CG_DATA_TABLE},
        {"cities", "2 40\nAmsterdam 3\nCopenhagen 4\n", CG_DATA_TABLE},
        {"wrapped.txt", ".5 0 0 .5\n0 0 .5\n.5 0 0 .5\n1 0 .5\n", CG_DATA_NONE},
        {"stream.IFS", "1\n2\n3\n4\n5\n6\n", CG_DATA_NONE},
        {"mail.txt", "> thanks\nHere it is\nfern {\n.5 0 0 .5 0 0 1\n}\n", CG_DATA_NONE},
        {"scene.txt", "format = 1\n[game]\npolygon = 3\nratio = 0.5\n", CG_DATA_NONE},
        {"picture.fa", "\x89PNG\r\n", CG_DATA_NONE},
        {"letter.txt", "Dear reader,\nit has 2 lines.\n", CG_DATA_NONE},
        {"rates.txt", "rate\n1\n2\n", CG_DATA_TABLE},
        {"pairs", "1 2\n3 4\n", CG_DATA_TABLE},
        {"six.CSV", "t,u,v,w,x,y\n1,2,3,4,5,6\n1,2,3,4,5,6\n", CG_DATA_TABLE},
        {"protein", ">p\nMALWMRLLPLL\n", CG_DATA_FASTA},
        {"empty.fa.gz", "", CG_DATA_FASTA},
    };
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        if (cg_data_format_of(cases[i].path, cases[i].text, strlen(cases[i].text)) !=
            cases[i].kind) {
            fail_msg("%s", cases[i].path);
        }
    }
}

static void count_pairs(const double *values, size_t count, int pairs[16])
{
    cg_text text = {0};
    for (size_t i = 0; i < count; i++) {
        cg_text_append(&text, "%.17g\n", values[i]);
    }
    played result = play_text(text.chars, NULL, 4);
    assert_int_equal(strlen(result.symbols), count);
    memset(pairs, 0, 16 * sizeof *pairs);
    for (size_t i = 1; i < count; i++) {
        pairs[4 * (result.symbols[i - 1] - '0') + result.symbols[i] - '0']++;
    }
    free(result.symbols);
    free(text.chars);
}

enum {
    LENGTH = 16000
};

TEST(noise_fills_the_square_evenly_however_skewed)
{
    static double values[LENGTH];
    uint64_t random = 7;
    for (int power = 1; power < 20; power += 9) {
        for (size_t i = 0; i < LENGTH; i++) {
            values[i] = pow(cg_random_unit(&random), power);
        }
        int pairs[16];
        count_pairs(values, LENGTH, pairs);
        for (int i = 0; i < 16; i++) {
            assert_near(pairs[i], LENGTH / 16.0, 4 * sqrt(LENGTH / 16.0));
        }
    }
}

/* With x = sin^2(pi t / 2), the map is the tent map on a uniform t. That stretches the outer
 * quarters over the lower half, and the inner quarters over the upper half. */
static bool may_follow(int from, int to)
{
    return (from == 1 || from == 2) == (to >= 2);
}

TEST(the_logistic_map_leaves_out_half_of_the_pairs)
{
    static double values[LENGTH] = {0.123};
    for (size_t i = 1; i < LENGTH; i++) {
        values[i] = 4 * values[i - 1] * (1 - values[i - 1]);
    }
    int pairs[16];
    count_pairs(values, LENGTH, pairs);
    /* A sample's quartiles miss the true ones by about 1 / sqrt(LENGTH), and so many pairs stray.
     */
    for (int i = 0; i < 16; i++) {
        bool allowed = may_follow(i / 4, i % 4);
        assert_near(pairs[i], allowed * LENGTH / 8.0, 2 * sqrt(LENGTH));
    }
}

/* x = sin^2(pi u) doubles u, which shifts its bits. Where they are a de Bruijn cycle, the orbit is
 * in each quarter equally often, and its quartiles are the true ones. */
TEST(an_evenly_spread_orbit_has_no_forbidden_pair_at_all)
{
    enum {
        PERIOD = 1024
    };
    bool seen[PERIOD] = {false};
    int bits[PERIOD];
    for (int i = 0, word = 0; i < PERIOD; i++) {
        word = 2 * word % PERIOD;
        bits[i] = !seen[word + 1];
        word += bits[i];
        seen[word] = true;
    }
    double values[PERIOD];
    for (int i = 0; i < PERIOD; i++) {
        double u = 0;
        for (int place = 60; place >= 0; place--) {
            u = (u + bits[(i + place) % PERIOD]) / 2;
        }
        values[i] = pow(sin(M_PI * u), 2);
        assert_true(!i || fabs(values[i] - 4 * values[i - 1] * (1 - values[i - 1])) < 1e-12);
    }
    int pairs[16];
    count_pairs(values, PERIOD, pairs);
    for (int i = 0; i < 16; i++) {
        bool allowed = may_follow(i / 4, i % 4);
        assert_near(pairs[i], allowed * PERIOD / 8.0, allowed);
    }
}

static bool stop_at_a_later_row(void *context, uint64_t rows)
{
    *(uint64_t *)context = rows;
    return rows == 0;
}

TEST(a_long_table_can_be_cancelled_before_its_end)
{
    enum {
        ROWS = 200000
    };
    cg_text text = {0};
    for (int i = 0; i < ROWS; i++) {
        cg_text_append(&text, "%d\n", i * 7 % 11);
    }
    scratch_write("t.csv", text.chars);
    free(text.chars);
    uint64_t rows = 0;
    const cg_reading_progress progress = {stop_at_a_later_row, &rows};
    played result = play_file(&(cg_data_options){.path = "t.csv", .progress = &progress});
    assert_null(result.symbols);
    assert_contains(result.error.message, "cancelled");
    assert_true(rows > 0 && rows < ROWS / 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(tables_are_read_as_they_come),
        SCRATCH_TEST(what_is_skipped_is_reported),
        SCRATCH_TEST(headers_may_be_numbers_or_hold_spaces),
        SCRATCH_TEST(summaries_below_the_data_are_left_out),
        SCRATCH_TEST(cells_may_span_lines_or_begin_like_a_comment),
        SCRATCH_TEST(doubts_stop_with_line_and_cause),
        SCRATCH_TEST(tables_may_be_wide_or_packed),
        cmocka_unit_test(only_clear_data_is_taken_as_data),
        SCRATCH_TEST(noise_fills_the_square_evenly_however_skewed),
        SCRATCH_TEST(the_logistic_map_leaves_out_half_of_the_pairs),
        SCRATCH_TEST(an_evenly_spread_orbit_has_no_forbidden_pair_at_all),
        SCRATCH_TEST(a_long_table_can_be_cancelled_before_its_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
