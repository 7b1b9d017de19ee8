/* Walkers in the processor's vector registers, on all its cores. */
#pragma once

#include "engines/walker.h"

#include <string.h>

/* The instruction sets that this processor can run, the fastest first; NULL past the last, which is
 * always "portable". */
const char *cg_cpu_instruction_set(int index);
/* Of the functions that cg_kernels in cmake/Parts.cmake makes, the one for such a set. */
#ifdef __x86_64__
#define CG_KERNEL_FOR(name, set)                                                                   \
    (strcmp(set, "AVX-512") == 0 ? name##_avx512                                                   \
     : strcmp(set, "AVX2") == 0  ? name##_avx2                                                     \
                                 : name##_portable)
#else
#define CG_KERNEL_FOR(name, set) name##_portable
#endif

/* `threads`: 0 is one a processor. `instruction_set`: an index as above. */
cg_engine *cg_cpu_engine_create(int threads, int instruction_set);
/* Fills in the threads, the instruction set and the device of an engine that is made like that. */
void cg_cpu_engine_describe(cg_engine *engine, int threads, int instruction_set);
/* The fastest, suited to the system. */
cg_engine *cg_cpu_engine_for(const cg_system *system, int threads);

/* So many calls of cg_walker_step for each of CG_WALKERS walkers, in vectors. In a game with no
 * choice rule their states, which nothing reads, stay as they are. */
void cg_cpu_walk(cg_walker *walkers, const cg_walk *walk, uint64_t steps, int threads);
