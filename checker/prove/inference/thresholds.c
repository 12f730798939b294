/* The numbers that an inferred bound may be: those in the code and the properties, and their
 * neighbours. */
#include "checker/prove/encoding/subterms.h"
#include "checker/prove/inference/features.h"

enum { MOST_THRESHOLDS = 48, WIDE_BITS = 128 };

static int by_number(const void *a, const void *b) {
    return mpz_cmp((*(const SmtTerm *)a)->number, (*(const SmtTerm *)b)->number);
}

/* The ends of a type's range come from checked arithmetic, and not from the author. */
static bool is_limit_of_type(mpz_srcptr number) {
    size_t bits = mpz_sizeinbase(number, 2);
    return bits > WIDE_BITS || (bits >= 15 && mpz_sgn(number) > 0 && mpz_popcount(number) == bits);
}

static void add_number(Smt *smt, SmtTerm number, bool with_neighbours, TermSet *numbers) {
    if (number->kind != SMT_NUMBER || is_limit_of_type(number->number)) {
        return;
    }
    for (int step = -with_neighbours;
         step <= with_neighbours && numbers->terms.count < MOST_THRESHOLDS; step++) {
        term_set_add(numbers, smt_add(smt, number, smt_int(smt, step)));
    }
}

static void add_numbers_in(Smt *smt, const SmtTerms *terms, TermSet *numbers) {
    TermSet inside = {0};
    for (size_t i = 0; i < terms->count; i++) {
        add_number(smt, terms->items[i], false, numbers);
        add_subterms(&inside, terms->items[i]);
    }
    for (size_t i = 0; i < inside.terms.count; i++) {
        SmtTerm term = inside.terms.items[i];
        bool compares = term->kind == SMT_AT_MOST || term->kind == SMT_EQUAL;
        bool gives = term->kind == SMT_ITE || term->kind == SMT_STORE || term->kind == SMT_MODULO;
        for (unsigned j = 0; (compares || gives) && j < term->count; j++) {
            add_number(smt, term->operands[j], compares || term->kind == SMT_MODULO, numbers);
        }
    }
    term_set_free(&inside);
}

/* What a relay is sent with is bounded by the types that it was computed from. */
static void add_bounds_of_arguments(const System *system, size_t predicate, TermSet *numbers) {
    size_t count = system->predicates.items[predicate].features.count;
    for (const Clause *clause = system->clauses.items;
         clause < system->clauses.items + system->clauses.count; clause++) {
        for (size_t i = 0; i < clause->shown.count * count; i++) {
            const Application *shown = &clause->shown.items[i / count];
            SmtTerm argument = shown->predicate == predicate ? shown->arguments[i % count] : NULL;
            if (argument && argument->least && numbers->terms.count < MOST_THRESHOLDS) {
                term_set_add(numbers, argument->least);
                term_set_add(numbers, argument->greatest);
            }
        }
    }
}

void choose_thresholds(const System *system, size_t predicate, SmtTerms *out) {
    const Problem *problem = system->problem;
    Smt *smt = problem->vocabulary->smt;
    TermSet numbers = {0};
    term_set_add(&numbers, smt_int(smt, 0));
    term_set_add(&numbers, smt_int(smt, 1));
    if (system->predicates.items[predicate].kind == ABOUT_MESSAGES) {
        add_bounds_of_arguments(system, predicate, &numbers);
    }
    SmtTerms terms = {0};
    for (size_t i = 0; i < problem->conjectures.count; i++) {
        if (problem->conjectures.items[i].holds) {
            vec_push(&terms, problem->conjectures.items[i].holds);
        }
    }
    for (const Clause *clause = system->clauses.items;
         clause < system->clauses.items + system->clauses.count; clause++) {
        for (size_t i = 0; clause->kind < CLAUSE_WAIT && i < clause->executions.count; i++) {
            execution_terms(&clause->executions.items[i], &terms);
        }
    }
    add_numbers_in(smt, &terms, &numbers);
    for (size_t i = 0; i < numbers.terms.count; i++) {
        vec_push(out, numbers.terms.items[i]);
    }
    qsort(out->items, out->count, sizeof(SmtTerm), by_number);
    vec_free(&terms);
    term_set_free(&numbers);
}
