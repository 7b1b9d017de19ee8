/* The alignments that name every row. */
#pragma once

#include "kinds/data/readers/excerpts.h"

cg_excerpts_reader cg_clustal_read, cg_stockholm_read, cg_msf_read, cg_nexus_read;
