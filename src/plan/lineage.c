#include "plan/lineage.h"

#include "base/memory.h"

typedef struct {
    uint32_t parent, map;
    const cg_exact_affine *exact; /* NULL until it is needed */
} generation;

struct cg_lineage {
    const cg_exact_affine *maps;
    generation *links;
    size_t count, capacity;
    cg_exact_affine **products; /* those that it owns */
    size_t product_count, product_capacity;
    uint32_t *path;
    size_t path_capacity;
};

cg_lineage *cg_lineage_create(const cg_exact_affine *maps)
{
    cg_lineage *lineage = cg_alloc(1, sizeof *lineage);
    lineage->maps = maps;
    return lineage;
}

void cg_lineage_destroy(cg_lineage *lineage)
{
    for (size_t i = 0; i < lineage->product_count; i++) {
        cg_exact_affine_clear(lineage->products[i]);
        free(lineage->products[i]);
    }
    free(lineage->products);
    free(lineage->links);
    free(lineage->path);
    free(lineage);
}

static uint32_t append(cg_lineage *lineage, generation link)
{
    lineage->links =
        cg_reserve(lineage->links, &lineage->capacity, lineage->count + 1, sizeof link);
    lineage->links[lineage->count] = link;
    return (uint32_t)lineage->count++;
}

uint32_t cg_lineage_root(cg_lineage *lineage, const cg_exact_affine *root)
{
    return append(lineage, (generation){.exact = root});
}

uint32_t cg_lineage_extend(cg_lineage *lineage, uint32_t parent, uint32_t map)
{
    return append(lineage, (generation){.parent = parent, .map = map});
}

const cg_exact_affine *cg_lineage_exact(cg_lineage *lineage, uint32_t ancestry)
{
    size_t length = 0;
    for (uint32_t at = ancestry; !lineage->links[at].exact; at = lineage->links[at].parent) {
        lineage->path = cg_reserve(lineage->path, &lineage->path_capacity, length + 1, sizeof at);
        lineage->path[length++] = at;
    }
    while (length > 0) {
        generation *link = &lineage->links[lineage->path[--length]];
        const cg_exact_affine *parent = lineage->links[link->parent].exact;
        cg_exact_affine *product = cg_alloc(1, sizeof *product);
        cg_exact_affine_init(product, mpfr_get_prec(parent->at[0]));
        cg_exact_affine_compose(product, parent, &lineage->maps[link->map]);
        link->exact = product;
        lineage->products = cg_reserve(lineage->products, &lineage->product_capacity,
                                       lineage->product_count + 1, sizeof(cg_exact_affine *));
        lineage->products[lineage->product_count++] = product;
    }
    return lineage->links[ancestry].exact;
}

bool cg_lineage_equal(cg_lineage *lineage, uint32_t first, uint32_t second)
{
    return cg_exact_affine_equal(cg_lineage_exact(lineage, first),
                                 cg_lineage_exact(lineage, second));
}
