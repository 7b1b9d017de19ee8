#include "kinds/flame/terms.h"

#include "base/memory.h"

#include <string.h>
#include <strings.h>

enum {
    LONGEST_NAME = 80
};

static const char *const prefixes[] = {
    [CG_TERM_PRE] = "pre_", [CG_TERM_SUM] = "", [CG_TERM_POST] = "post_"};

/* flam3 gave "pre_blur" to the Gaussian blur, so the pre_ form of `blur` goes by this name. */
static const char flat_blur[] = "flat_blur";

static const struct {
    const char *spelling, *name;
} spellings[] = {
    {"linear3d", "linear"},     {"bwraps2", "bwraps"}, {"bwraps7", "bwraps"},
    {"oscope", "oscilloscope"}, {flat_blur, "blur"},
};

static const char *const depth_variations[] = {"flatten", "zblur", "zscale", "ztranslate", "zcone"};
static const char *const depth_parameters[] = {"z", "z0", "mul_z", "freqz", "scalez"};

/* Parameters that some programs add, and the values that we can draw. */
static const struct {
    const char *variation, *parameter;
    double drawn[2];
    bool refuses;
} additions[] = {
    {"falloff2", "type", {0, 2}, true},
    {"falloff2", "mul_c", {0, 0}, false},
    {"log", "base", {M_E, M_E}, false},
};

typedef struct {
    const char *name, *value;
    cg_flame_term term; /* if the name is a variation's; its weight may be 0 */
} attribute;

typedef struct {
    attribute *items;
    int count;
    cg_text *notes;
    cg_error *error;
} reader;

static cg_term_stage stage_of(const char *name)
{
    if (strncasecmp(name, "pre_", strlen("pre_")) == 0) {
        return CG_TERM_PRE;
    }
    return strncasecmp(name, "post_", strlen("post_")) == 0 ? CG_TERM_POST : CG_TERM_SUM;
}

const char *cg_flame_name_without_stage(const char *name)
{
    return name + strlen(prefixes[stage_of(name)]);
}

static const cg_variation *variation_of(const char *name)
{
    const char *bare =
        strcasecmp(name, "pre_blur") == 0 ? "gaussian_blur" : cg_flame_name_without_stage(name);
    for (size_t i = 0; i < CG_COUNT(spellings); i++) {
        if (strcasecmp(bare, spellings[i].spelling) == 0) {
            return cg_variation_find(spellings[i].name);
        }
    }
    return cg_variation_find(bare);
}

char *cg_flame_term_name(const cg_flame_term *term)
{
    bool taken = term->stage == CG_TERM_PRE && strcmp(term->variation->name, "blur") == 0;
    return cg_format("%s%s", prefixes[term->stage], taken ? flat_blur : term->variation->name);
}

static bool read_number(const reader *r, const attribute *item, double *number)
{
    return cg_flame_numbers(number, 1, 1, item->value, r->error) ||
           cg_fail_within(r->error, "%.*s", cg_attribute_shown(item->name), item->name);
}

static bool read_variation(const reader *r, attribute *item)
{
    const cg_variation *variation = variation_of(item->name);
    if (!variation) {
        return true;
    }
    item->term = (cg_flame_term){.variation = variation, .stage = stage_of(item->name)};
    for (int i = 0; i < variation->parameter_count; i++) {
        item->term.parameters[i] = variation->parameters[i].usual;
    }
    return read_number(r, item, &item->term.weight);
}

/* A variation may be there twice, so a parameter goes to the last before it, or else the next. */
static cg_flame_term *term_for(const reader *r, const attribute *parameter,
                               const cg_variation *variation, cg_term_stage stage)
{
    cg_flame_term *found = NULL;
    for (attribute *item = r->items; item < r->items + r->count; item++) {
        if (item->term.variation == variation && item->term.stage == stage &&
            (!found || item < parameter)) {
            found = &item->term;
        }
    }
    return found;
}

static int parameter_index(const cg_variation *variation, const char *name)
{
    for (int i = 0; i < variation->parameter_count; i++) {
        if (strcasecmp(name, variation->parameters[i].name) == 0) {
            return i;
        }
    }
    return -1;
}

static int addition_index(const cg_variation *variation, const char *name)
{
    for (int i = 0; i < (int)CG_COUNT(additions); i++) {
        if (strcmp(variation->name, additions[i].variation) == 0 &&
            strcasecmp(name, additions[i].parameter) == 0) {
            return i;
        }
    }
    return -1;
}

/* `term` is NULL where a file keeps the parameters of a variation that it does not use. */
static bool read_parameter(const reader *r, const attribute *item, cg_flame_term *term,
                           const char *name)
{
    double number = 0;
    if (!term || term->weight == 0) {
        return true;
    }
    if (!read_number(r, item, &number)) {
        return false;
    }
    int index = parameter_index(term->variation, name);
    int added = addition_index(term->variation, name);
    if (added >= 0 && fabs(number - additions[added].drawn[0]) > 1e-5 &&
        fabs(number - additions[added].drawn[1]) > 1e-5) {
        if (additions[added].refuses) {
            return cg_fail_usage(r->error, "chaosgame lacks %s of %s %g", term->variation->name,
                                 additions[added].parameter, number);
        }
        cg_flame_note(r->notes, "%s is ignored", item->name);
    } else if (index >= 0) {
        term->parameters[index] = number;
    } else if (added < 0 && number != 0 &&
               !cg_attribute_is_among(name, depth_parameters, CG_COUNT(depth_parameters))) {
        cg_flame_note(r->notes, "%.*s is ignored", cg_attribute_shown(item->name), item->name);
    }
    return true;
}

/* Whether `name` is `owner`, an underscore and more. */
static bool extends(const char *name, const char *owner)
{
    size_t length = strlen(owner);
    return strncasecmp(name, owner, length) == 0 && name[length] == '_';
}

static bool has_parameters(const reader *r, const attribute *item)
{
    /* Programs write them straight after their variation. */
    return item + 1 < r->items + r->count && extends(item[1].name, item->name);
}

/* An attribute that is nothing we know. The owner of a parameter answers for it. */
static bool read_stranger(const reader *r, const attribute *item)
{
    double weight = 0;
    cg_error unused;
    if (cg_flame_numbers(&weight, 1, 1, item->value, &unused) && weight == 0) {
        return true;
    }
    for (attribute *owner = r->items; owner < r->items + r->count; owner++) {
        const cg_variation *variation = owner->term.variation;
        if (!extends(item->name, owner->name)) {
            continue;
        }
        if (!variation) {
            return true;
        }
        if (variation->parameter_count > 0 && !has_parameters(r, item)) {
            if (owner->term.weight == 0) { /* then it may be a variation itself */
                cg_flame_note(r->notes, "%.*s is ignored", cg_attribute_shown(item->name),
                              item->name);
            }
            return read_parameter(r, item, &owner->term, item->name + strlen(owner->name) + 1);
        }
    }
    return cg_fail_usage(r->error, "chaosgame lacks the variation '%.*s'",
                         cg_attribute_shown(item->name), item->name);
}

static bool read_other(const reader *r, const attribute *item)
{
    /* Apophysis writes the parameters of mobius bare. */
    bool bare = extends(item->name, "re") || extends(item->name, "im");
    char name[LONGEST_NAME];
    snprintf(name, sizeof name, "%s%s", bare ? "mobius_" : "", item->name);
    for (char *mark = strchr(name, '_'); mark; mark = strchr(mark + 1, '_')) {
        *mark = '\0';
        const cg_variation *variation = variation_of(name);
        if (variation && (parameter_index(variation, mark + 1) >= 0 ||
                          addition_index(variation, mark + 1) >= 0)) {
            return read_parameter(r, item, term_for(r, item, variation, stage_of(name)), mark + 1);
        }
        *mark = '_';
    }
    return read_stranger(r, item);
}

static bool has_term_named(const cg_flame_map *map, const char *name)
{
    bool has = false;
    for (int i = 0; !has && i < map->term_count; i++) {
        char *own = cg_flame_term_name(&map->terms[i]);
        has = strcasecmp(own, name) == 0;
        free(own);
    }
    return has;
}

bool cg_flame_moves_only_z(const char *name)
{
    return cg_attribute_is_among(cg_flame_name_without_stage(name), depth_variations,
                                 CG_COUNT(depth_variations));
}

bool cg_flame_terms_have_extra(const cg_flame_map *map, const char *name)
{
    if (cg_flame_moves_only_z(name)) {
        return true;
    }
    if (variation_of(name) || extends(name, "re") || extends(name, "im")) {
        return false;
    }
    char owner[LONGEST_NAME];
    snprintf(owner, sizeof owner, "%s", name);
    for (char *mark; (mark = strrchr(owner, '_'));) {
        *mark = '\0';
        const cg_variation *variation = variation_of(owner);
        if (variation) {
            return parameter_index(variation, name + strlen(owner) + 1) < 0 &&
                   has_term_named(map, owner);
        }
    }
    return true;
}

/* Where a word is in a list of them; past its end if it is not there. */
static size_t place_in(const char *list, const char *word)
{
    const char *at = list;
    while (*(at += strspn(at, " ,"))) {
        size_t length = strcspn(at, " ,");
        if (length == strlen(word) && strncasecmp(at, word, length) == 0) {
            break;
        }
        at += length;
    }
    return (size_t)(at - list);
}

static bool add_terms(const reader *r, cg_flame_map *map, const char *order)
{
    size_t places[CG_FLAME_MAX_TERMS];
    int count = 0;
    for (const attribute *item = r->items; item < r->items + r->count; item++) {
        if (item->term.weight == 0) {
            continue;
        }
        if (count == CG_FLAME_MAX_TERMS) {
            return cg_fail_usage(r->error, "it has more than %d variations", CG_FLAME_MAX_TERMS);
        }
        size_t place = place_in(order ? order : "", item->name);
        int at = count++;
        for (; at > 0 && places[at - 1] > place; at--) {
            places[at] = places[at - 1];
            map->terms[at] = map->terms[at - 1];
        }
        places[at] = place;
        map->terms[at] = item->term;
    }
    map->term_count = count;
    return true;
}

bool cg_flame_terms_read(cg_flame_map *map, const char *const *attributes, const char *order,
                         cg_text *notes, cg_error *error)
{
    reader r = {.notes = notes, .error = error};
    for (const char *const *at = attributes; *at; at += 2) {
        r.count++;
    }
    r.items = cg_alloc(r.count + 1, sizeof *r.items);
    bool ok = true;
    for (int i = 0; ok && i < r.count; i++, attributes += 2) {
        r.items[i] = (attribute){.name = attributes[0], .value = attributes[1]};
        ok = read_variation(&r, &r.items[i]);
    }
    for (int i = 0; ok && i < r.count; i++) {
        ok = r.items[i].term.variation || read_other(&r, &r.items[i]);
    }
    ok = ok && add_terms(&r, map, order);
    free(r.items);
    return ok;
}
