/* Array terms. */
#include "checker/symbolic/smt_node.h"

static SmtSort element_sort(SmtTerm array) {
    return (SmtSort){array->sort.boolean, (uint8_t)(array->sort.dimensions - 1)};
}

static SmtTerm apply_lambda(Smt *smt, SmtTerm lambda, SmtTerm index) {
    SmtSubstitution substitution = {.oldest = lambda->operands[0]->id};
    smt_bind(&substitution, lambda->operands[0], index);
    SmtTerm element = smt_substitute(smt, &substitution, lambda->operands[1]);
    smt_substitution_free(&substitution);
    return element;
}

static SmtTerm select_afresh(Smt *smt, SmtTerm array, SmtTerm index) {
    const SmtTerm *operands = array->operands;
    switch (array->kind) {
    case SMT_ZEROS:
        return smt_zero(smt, element_sort(array));
    case SMT_LAMBDA:
        return apply_lambda(smt, array, index);
    case SMT_ITE: {
        SmtTerm then = smt_select(smt, operands[1], index);
        return smt_ite(smt, operands[0], then, smt_select(smt, operands[2], index));
    }
    case SMT_STORE: {
        SmtTerm same = smt_equal(smt, operands[1], index);
        return smt_is_true(same)
                   ? operands[2]
                   : smt_ite(smt, same, operands[2], smt_select(smt, operands[0], index));
    }
    default: {
        SmtRecipe recipe = {
            SMT_SELECT, element_sort(array), {array, index}, array->least, array->greatest};
        return smt_node(smt, recipe);
    }
    }
}

SmtTerm smt_select(Smt *smt, SmtTerm array, SmtTerm index) {
    while (array->kind == SMT_STORE && smt_is_number(index) && smt_is_number(array->operands[1]) &&
           array->operands[1] != index) {
        array = array->operands[0];
    }
    SmtTerm *known = smt_selection(smt, array, index);
    if (!*known) {
        *known = select_afresh(smt, array, index);
    }
    return *known;
}

SmtTerm smt_store(Smt *smt, SmtTerm array, SmtTerm index, SmtTerm value) {
    if (array->kind == SMT_STORE && array->operands[1] == index) {
        array = array->operands[0];
    }
    if (value == smt_select(smt, array, index)) {
        return array;
    }
    SmtRecipe recipe = {.kind = SMT_STORE, .sort = array->sort, .operands = {array, index, value}};
    return smt_node(smt, smt_hull(recipe, array, value));
}

/* False only if the term surely does not have the variable. */
static bool may_mention(SmtTerm term, SmtTerm variable) {
    if (term->kind == SMT_SELECT && term->id > variable->id) {
        return may_mention(term->operands[0], variable) || may_mention(term->operands[1], variable);
    }
    return term == variable || (term->count > 0 && term->id > variable->id);
}

SmtTerm smt_lambda(Smt *smt, SmtTerm variable, SmtTerm body) {
    SmtSort sort = {body->sort.boolean, (uint8_t)(body->sort.dimensions + 1)};
    if (body == smt_zero(smt, body->sort)) {
        return smt_zero(smt, sort);
    }
    if (body->kind == SMT_SELECT && body->operands[1] == variable &&
        !may_mention(body->operands[0], variable)) {
        return body->operands[0];
    }
    SmtRecipe recipe = {SMT_LAMBDA, sort, {variable, body}, body->least, body->greatest};
    return smt_node(smt, recipe);
}

SmtTerm smt_digits(Smt *smt, SmtTerm bytes, SmtTerm length) {
    enum { MAX_DIGITS = 512 };
    size_t count = 0;
    if (!smt_is_small(length, MAX_DIGITS, &count)) {
        return smt_node(
            smt, (SmtRecipe){.kind = SMT_DIGITS, .sort = SMT_INT, .operands = {bytes, length}});
    }
    SmtTerm number = smt_int(smt, 1);
    for (size_t i = 0; i < count; i++) {
        SmtTerm shifted = smt_multiply(smt, number, smt_int(smt, 256));
        number = smt_add(smt, shifted, smt_select(smt, bytes, smt_int(smt, (int64_t)i)));
    }
    return number;
}

/* Digits that are not those of any bytes can arise only where nothing runs. */
static SmtTerm hash_of_number(Smt *smt, const mpz_t digits, HashFunction function) {
    size_t size = 0;
    uint8_t *bytes = allocate(mpz_sizeinbase(digits, 2) / 8 + 1, 1);
    mpz_export(bytes, &size, 1, 1, 0, 0, digits);
    Word hash = hash_bytes(function, (Packed){bytes + 1, size ? size - 1 : 0});
    free(bytes);
    mpz_t number;
    mpz_init(number);
    word_to_mpz(type_uint(256), hash, number);
    SmtTerm term = smt_number(smt, number);
    mpz_clear(number);
    return term;
}

SmtTerm smt_hash(Smt *smt, SmtTerm digits, HashFunction function) {
    if (smt_is_number(digits)) {
        return hash_of_number(smt, digits->number, function);
    }
    SmtTerm greatest = smt_add(smt, smt_power_of_two(smt, 256), smt_int(smt, -1));
    SmtRecipe recipe = {
        SMT_HASH, SMT_INT, {digits, smt_int(smt, function)}, smt_int(smt, 0), greatest};
    return smt_node(smt, recipe);
}
