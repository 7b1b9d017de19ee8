#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

static void *checked(void *block)
{
    if (!block) {
        fputs("chaosgame: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return block;
}

void *cg_alloc(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size));
}

void *cg_alloc_aligned(size_t alignment, size_t size)
{
    return checked(aligned_alloc(alignment, size));
}

void *cg_alloc_picture(size_t pixels, size_t size)
{
    const size_t huge_page = (size_t)2 << 20;
    void *block = NULL;
    if (pixels > SIZE_MAX / size || posix_memalign(&block, huge_page, pixels * size) != 0) {
        return NULL;
    }
    madvise(block, pixels * size, MADV_HUGEPAGE); /* a page fault costs more than toning a page */
    return block;
}

void *cg_resize(void *block, size_t count, size_t size)
{
    return checked(reallocarray(block, count ? count : 1, size));
}

void *cg_copy(const void *block, size_t count, size_t size)
{
    void *copy = cg_resize(NULL, count, size);
    return count ? memcpy(copy, block, count * size) : copy;
}

char *cg_copy_text(const char *text)
{
    return text ? cg_copy(text, strlen(text) + 1, 1) : NULL;
}

void *cg_reserve(void *block, size_t *capacity, size_t count, size_t size)
{
    if (block && count <= *capacity) {
        return block;
    }
    *capacity = count + count / 2 + 8;
    return cg_resize(block, *capacity, size);
}
