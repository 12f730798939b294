/* Substitution, which makes each term again from its operands' images. */
#include "checker/symbolic/smt_node.h"
#include "lang/base/table.h"

struct SmtImage {
    SmtTerm term, image;
    UT_hash_handle hh;
};

void smt_bind(SmtSubstitution *substitution, SmtTerm variable, SmtTerm value) {
    struct SmtImage *entry = arena_new(&substitution->arena, struct SmtImage);
    entry->term = variable;
    entry->image = value;
    HASH_ADD_PTR(substitution->images, term, entry);
}

void smt_substitution_free(SmtSubstitution *substitution) {
    HASH_CLEAR(hh, substitution->images);
    arena_free(&substitution->arena);
}

static SmtTerm rebuild(Smt *smt, SmtTerm term, const SmtTerm *operands) {
    SmtTerm a = operands[0];
    SmtTerm b = operands[1];
    switch (term->kind) {
    case SMT_NOT:
        return smt_not(smt, a);
    case SMT_AND:
        return smt_and(smt, a, b);
    case SMT_OR:
        return smt_or(smt, a, b);
    case SMT_ITE:
        return smt_ite(smt, a, b, operands[2]);
    case SMT_EQUAL:
        return smt_equal(smt, a, b);
    case SMT_AT_MOST:
        return smt_at_most(smt, a, b);
    case SMT_ADD:
        return smt_add(smt, a, b);
    case SMT_SUBTRACT:
        return smt_subtract(smt, a, b);
    case SMT_MULTIPLY:
        return smt_multiply(smt, a, b);
    case SMT_DIVIDE:
        return smt_divide(smt, a, b);
    case SMT_MODULO:
        return smt_modulo(smt, a, b);
    case SMT_SELECT:
        return smt_select(smt, a, b);
    case SMT_STORE:
        return smt_store(smt, a, b, operands[2]);
    case SMT_BIT_AND:
        return smt_bit_and(smt, a, b, (unsigned)mpz_get_ui(term->operands[2]->number));
    case SMT_DIGITS:
        return smt_digits(smt, a, b);
    case SMT_HASH:
        return smt_hash(smt, a, (HashFunction)mpz_get_ui(b->number));
    case SMT_FALSE:
    case SMT_TRUE:
    case SMT_NUMBER:
    case SMT_ZEROS:
    case SMT_VARIABLE:
    case SMT_RELATION:
    case SMT_LAMBDA:
        break;
    }
    __builtin_unreachable();
}

/* The variable is renamed, so that it captures nothing in a value and is itself never replaced. */
static SmtTerm lambda_image(Smt *smt, SmtSubstitution *substitution, SmtTerm lambda) {
    SmtTerm variable = smt_variable(smt, lambda->operands[0]->name, SMT_INT);
    SmtTerm body = smt_select(smt, lambda, variable);
    SmtTerm image = smt_substitute(smt, substitution, body);
    return image == body ? lambda : smt_lambda(smt, variable, image);
}

static SmtTerm relation_image(Smt *smt, SmtSubstitution *substitution, SmtTerm relation) {
    SmtTerm *operands = arena_allocate(smt_arena(smt), relation->count, sizeof *operands);
    for (unsigned i = 0; i < relation->count; i++) {
        operands[i] = smt_substitute(smt, substitution, relation->operands[i]);
    }
    return smt_relation(smt, relation->name, operands, relation->count);
}

static SmtTerm image_of(Smt *smt, SmtSubstitution *substitution, SmtTerm term) {
    if (term->kind == SMT_LAMBDA) {
        return lambda_image(smt, substitution, term);
    }
    if (term->kind == SMT_RELATION) {
        return relation_image(smt, substitution, term);
    }
    SmtTerm operands[3] = {smt_substitute(smt, substitution, term->operands[0])};
    if (term->kind == SMT_ITE && smt_is_constant(operands[0])) {
        return smt_substitute(smt, substitution, term->operands[smt_is_true(operands[0]) ? 1 : 2]);
    }
    bool changed = operands[0] != term->operands[0];
    for (unsigned i = 1; i < term->count; i++) {
        operands[i] = smt_substitute(smt, substitution, term->operands[i]);
        changed = changed || operands[i] != term->operands[i];
    }
    return changed ? rebuild(smt, term, operands) : term;
}

SmtTerm smt_substitute(Smt *smt, SmtSubstitution *substitution, SmtTerm term) {
    if (smt_is_constant(term) || term->id < substitution->oldest) {
        return term;
    }
    struct SmtImage *entry = NULL;
    HASH_FIND_PTR(substitution->images, &term, entry);
    if (entry || term->count == 0) {
        return entry ? entry->image : term;
    }
    SmtTerm image = image_of(smt, substitution, term);
    smt_bind(substitution, term, image);
    return image;
}
