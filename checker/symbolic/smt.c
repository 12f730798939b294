/* The table of terms, and the terms that have no operands. */
#include <string.h>

#include "checker/symbolic/smt_node.h"
#include "lang/base/table.h"

/* Wider bounds are forgotten, or repeated squaring would make them huge. */
enum { MAX_BOUND_LIMBS = 16 };

typedef struct {
    SmtTerm term;
    UT_hash_handle hh;
    uint8_t key[];
} Entry;

struct Smt {
    Arena arena;
    Entry *nodes, *numbers[2], *selections; /* the numbers by sign */
    SmtTerm booleans[2];
    unsigned size;
};

static SmtTerm *entry_for(Smt *smt, Entry **table, const void *key, size_t size) {
    Entry *entry = NULL;
    HASH_FIND(hh, *table, key, size, entry);
    if (!entry) {
        entry = arena_allocate(&smt->arena, 1, sizeof *entry + size);
        memcpy(entry->key, key, size);
        HASH_ADD_KEYPTR(hh, *table, entry->key, size, entry);
    }
    return &entry->term;
}

static struct SmtNode *new_node(Smt *smt, SmtKind kind, SmtSort sort, const SmtTerm *operands,
                                size_t count) {
    struct SmtNode *node = arena_new(&smt->arena, struct SmtNode);
    *node = (struct SmtNode){.kind = kind, .sort = sort, .id = smt->size++};
    node->count = (unsigned)count;
    node->operands = arena_copy(&smt->arena, operands, count, sizeof *operands);
    for (size_t i = 0; i < count; i++) {
        node->depth = operands[i]->depth < node->depth ? node->depth : operands[i]->depth + 1;
    }
    return node;
}

Smt *smt_create(void) {
    Smt *smt = allocate(1, sizeof *smt);
    smt->booleans[false] = new_node(smt, SMT_FALSE, SMT_BOOL, NULL, 0);
    smt->booleans[true] = new_node(smt, SMT_TRUE, SMT_BOOL, NULL, 0);
    return smt;
}

void smt_destroy(Smt *smt) {
    if (smt) {
        HASH_CLEAR(hh, smt->nodes);
        HASH_CLEAR(hh, smt->numbers[0]);
        HASH_CLEAR(hh, smt->numbers[1]);
        HASH_CLEAR(hh, smt->selections);
        arena_free(&smt->arena);
        free(smt);
    }
}

Arena *smt_arena(Smt *smt) {
    return &smt->arena;
}

size_t smt_size(const Smt *smt) {
    return smt->size;
}

SmtTerm smt_node(Smt *smt, SmtRecipe recipe) {
    if (recipe.least && recipe.least == recipe.greatest && recipe.sort.dimensions == 0) {
        return recipe.least;
    }
    unsigned key[6] = {recipe.kind, recipe.sort.boolean, recipe.sort.dimensions};
    size_t count = 0;
    for (; count < COUNT_OF(recipe.operands) && recipe.operands[count]; count++) {
        key[3 + count] = recipe.operands[count]->id;
    }
    SmtTerm *known = entry_for(smt, &smt->nodes, key, sizeof key);
    if (!*known) {
        struct SmtNode *node = new_node(smt, recipe.kind, recipe.sort, recipe.operands, count);
        if (recipe.least && mpz_size(recipe.least->number) <= MAX_BOUND_LIMBS &&
            mpz_size(recipe.greatest->number) <= MAX_BOUND_LIMBS) {
            node->least = recipe.least;
            node->greatest = recipe.greatest;
        }
        *known = node;
    }
    return *known;
}

SmtRecipe smt_hull(SmtRecipe recipe, SmtTerm a, SmtTerm b) {
    if (a->least && b->least) {
        recipe.least = (mpz_cmp(a->least->number, b->least->number) < 0 ? a : b)->least;
        recipe.greatest = (mpz_cmp(a->greatest->number, b->greatest->number) > 0 ? a : b)->greatest;
    }
    return recipe;
}

SmtTerm *smt_selection(Smt *smt, SmtTerm array, SmtTerm index) {
    unsigned key[] = {array->id, index->id};
    return entry_for(smt, &smt->selections, key, sizeof key);
}

SmtTerm smt_bool(Smt *smt, bool value) {
    return smt->booleans[value];
}

SmtTerm smt_number(Smt *smt, const mpz_t value) {
    static const mp_limb_t zero = 0;
    bool negative = mpz_sgn(value) < 0;
    size_t size = mpz_size(value) ? mpz_size(value) : 1;
    const mp_limb_t *limbs = mpz_size(value) ? mpz_limbs_read(value) : &zero;
    SmtTerm *known = entry_for(smt, &smt->numbers[negative], limbs, size * sizeof *limbs);
    if (!*known) {
        struct SmtNode *node = new_node(smt, SMT_NUMBER, SMT_INT, NULL, 0);
        mpz_roinit_n(node->number, arena_copy(&smt->arena, limbs, size, sizeof *limbs),
                     negative ? -(mp_size_t)size : (mp_size_t)size);
        node->least = node->greatest = node;
        *known = node;
    }
    return *known;
}

SmtTerm smt_int(Smt *smt, int64_t value) {
    mp_limb_t size = value < 0 ? 0 - (mp_limb_t)value : (mp_limb_t)value;
    mpz_t number;
    return smt_number(smt, mpz_roinit_n(number, &size, value < 0 ? -1 : 1));
}

SmtTerm smt_power_of_two(Smt *smt, unsigned exponent) {
    mpz_t number;
    mpz_init(number);
    mpz_setbit(number, exponent);
    SmtTerm term = smt_number(smt, number);
    mpz_clear(number);
    return term;
}

SmtTerm smt_zero(Smt *smt, SmtSort sort) {
    SmtTerm zero = sort.boolean ? smt_bool(smt, false) : smt_int(smt, 0);
    if (sort.dimensions == 0) {
        return zero;
    }
    return smt_node(smt, smt_hull((SmtRecipe){.kind = SMT_ZEROS, .sort = sort}, zero, zero));
}

SmtTerm smt_ranged_variable(Smt *smt, const char *name, SmtSort sort, SmtTerm least,
                            SmtTerm greatest) {
    struct SmtNode *node = new_node(smt, SMT_VARIABLE, sort, NULL, 0);
    node->name = arena_text(&smt->arena, name, strlen(name));
    node->least = least;
    node->greatest = greatest;
    return node;
}

SmtTerm smt_variable(Smt *smt, const char *name, SmtSort sort) {
    return smt_ranged_variable(smt, name, sort, NULL, NULL);
}

SmtTerm smt_relation(Smt *smt, const char *name, const SmtTerm *operands, size_t count) {
    struct SmtNode *node = new_node(smt, SMT_RELATION, SMT_BOOL, operands, count);
    node->name = arena_text(&smt->arena, name, strlen(name));
    return node;
}

bool smt_is_small(SmtTerm term, size_t limit, size_t *out) {
    if (!smt_is_number(term) || mpz_sgn(term->number) < 0 || mpz_cmp_ui(term->number, limit) > 0) {
        return false;
    }
    *out = mpz_get_ui(term->number);
    return true;
}
