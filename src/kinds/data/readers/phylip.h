/* PHYLIP alignments: sequential or interleaved, with strict or relaxed names. */
#pragma once

#include "kinds/data/readers/excerpts.h"

/* Whether a line gives the numbers of sequences and sites, and at most some option letters. */
bool cg_phylip_is_header(const char *line);
/* Whether such a line has named sequences below it. */
bool cg_phylip_starts(const char *line);
cg_excerpts_reader cg_phylip_read;
