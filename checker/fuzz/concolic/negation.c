/* Only the inputs that are connected to the goal may change, so a query stays small however
 * long the run is. */
#include "checker/fuzz/concolic/negation.h"

#include <string.h>

#include "checker/symbolic/smt_bit_vectors.h"
#include "checker/symbolic/smt_print.h"

/* Z3's older arithmetic keeps to a budget on products of wide numbers, and its default does not. */
#define OPTIONS "(set-option :smt.arith.solver 2)"

enum {
    MOST_FREE_INPUTS = 64,
    MOST_CONSTRAINTS = 256,
    MOST_FACTORS = 16,
    MOST_PREIMAGES = 8,
    LINEAR_TRIES = 12,
    TRIES_WITH_OLD_VALUES = 2,
    /* In budgets. */
    LINEAR_BUDGETS = 3,
    BIT_VECTOR_BUDGETS = 32,
};

typedef enum { OVER_INTEGERS, OVER_BIT_VECTORS } Theory;

typedef enum {
    HELD,
    FREE_INDIRECTLY,
    FREE_DIRECTLY, /* it is in the goal itself */
} InputRole;

typedef struct {
    Negator *negator;
    const PathCondition *path;
    Smt *smt;
    InputRole *free; /* by input */
    size_t free_count;
    SmtTerm formula;
} Slice;

typedef VEC(size_t) Inputs;

static int by_variable(const void *key, const void *item) {
    unsigned id = ((const PathInput *)item)->variable->id;
    return ((SmtTerm)key)->id < id ? -1 : ((SmtTerm)key)->id > id;
}

/* The latest first. */
static Inputs inputs_in(const PathCondition *path, SmtTerm term) {
    SmtTerms symbols = {0};
    Inputs inputs = {0};
    smt_symbols(&term, 1, &symbols);
    for (size_t i = symbols.count; i-- > 0;) {
        const PathInput *input = bsearch(symbols.items[i], path->inputs.items, path->inputs.count,
                                         sizeof *input, by_variable);
        if (input) {
            vec_push(&inputs, (size_t)(input - path->inputs.items));
        }
    }
    vec_free(&symbols);
    return inputs;
}

static bool has_free(const InputRole *free, const Inputs *inputs) {
    for (size_t i = 0; i < inputs->count; i++) {
        if (free[inputs->items[i]]) {
            return true;
        }
    }
    return false;
}

static void add_constraint(Slice *slice, SmtTerm constraint, const Inputs *inputs, InputRole role) {
    slice->formula = smt_and(slice->smt, slice->formula, constraint);
    for (size_t i = 0; i < inputs->count && slice->free_count < MOST_FREE_INPUTS; i++) {
        if (slice->free[inputs->items[i]] == HELD) {
            slice->free[inputs->items[i]] = role;
            slice->free_count++;
        }
    }
}

static void gather_constraints(Slice *slice, PathGoal goal) {
    size_t decision = goal.decisions;
    const Decision *decisions = slice->path->decisions.items;
    Inputs *inputs = allocate(decision + 1, sizeof *inputs);
    for (size_t i = 0; i <= decision; i++) {
        inputs[i] = inputs_in(slice->path, i < decision ? decisions[i].holds : goal.holds);
    }
    add_constraint(slice, goal.holds, &inputs[decision], FREE_DIRECTLY);
    size_t constraints = 0;
    for (size_t known = 0; known < slice->free_count;) {
        known = slice->free_count;
        for (size_t i = decision; i-- > 0 && constraints < MOST_CONSTRAINTS;) {
            if (has_free(slice->free, &inputs[i])) {
                add_constraint(slice, decisions[i].holds, &inputs[i], FREE_INDIRECTLY);
                inputs[i].count = 0;
                constraints++;
            }
        }
    }
    for (size_t i = 0; i <= decision; i++) {
        vec_free(&inputs[i]);
    }
    free(inputs);
}

/* The formula, with each input that has a value replaced by it. */
static SmtTerm with_values(const Slice *slice, const SmtTerm *values, SmtTerm term) {
    SmtSubstitution substitution = {0};
    for (size_t i = 0; i < slice->path->inputs.count; i++) {
        if (values[i]) {
            smt_bind(&substitution, slice->path->inputs.items[i].variable, values[i]);
        }
    }
    term = smt_substitute(slice->smt, &substitution, term);
    smt_substitution_free(&substitution);
    return term;
}

static bool is_in_range(Smt *smt, const PathInput *input, SmtTerm value) {
    return input->variable->sort.boolean ||
           smt_is_true(smt_between(smt, input->variable->least, value, input->variable->greatest));
}

static Answer send(const Slice *slice, Query query, Theory theory, const Inputs *inputs,
                   SmtTerm *values) {
    Smt *smt = slice->smt;
    const char **names = arena_allocate(smt_arena(smt), inputs->count, sizeof *names);
    Text name = {0};
    for (size_t i = 0; i < inputs->count; i++) {
        (theory == OVER_INTEGERS ? smt_print : smt_print_bit_vector_value)(
            slice->path->inputs.items[inputs->items[i]].variable, &name);
        names[i] = arena_text(smt_arena(smt), name.items, name.count);
        text_clear(&name);
    }
    query.values.items = names;
    query.values.count = inputs->count;
    Model model = {0};
    Answer answer = solver_check(slice->negator->solver, &query, &model);
    slice->negator->queries++;
    for (size_t i = 0; answer == ANSWER_SAT && i < inputs->count; i++) {
        const PathInput *input = &slice->path->inputs.items[inputs->items[i]];
        SmtTerm value = input->variable->sort.boolean ? smt_bool(smt, mpz_sgn(model.values[i]) != 0)
                                                      : smt_number(smt, model.values[i]);
        values[inputs->items[i]] = is_in_range(smt, input, value) ? value : input->value;
    }
    model_free(&model);
    text_free(&name);
    return answer;
}

/* If it is satisfiable, fills in the missing values. */
static Answer ask(const Slice *slice, Theory theory, SmtTerm *values) {
    SmtTerm formula = with_values(slice, values, slice->formula);
    if (smt_is_constant(formula)) {
        return smt_is_true(formula) ? ANSWER_SAT : ANSWER_UNSAT;
    }
    Text text = {0};
    Query query = {.context = OPTIONS, .budget = slice->negator->budget};
    bool can_ask = !solver_has_failed(slice->negator->solver);
    if (theory == OVER_INTEGERS) {
        smt_print_query(slice->smt, formula, NULL, 0, &text);
    } else {
        query = (Query){.budget = BIT_VECTOR_BUDGETS * query.budget, .tactic = BIT_VECTOR_TACTIC};
        can_ask = can_ask && smt_print_bit_vectors(formula, &text);
    }
    query.text = text_string(&text);
    Inputs inputs = inputs_in(slice->path, formula);
    Answer answer = can_ask ? send(slice, query, theory, &inputs, values) : ANSWER_UNKNOWN;
    text_free(&text);
    vec_free(&inputs);
    return answer;
}

static void hold_the_rest(const Slice *slice, SmtTerm *values) {
    for (size_t i = 0; i < slice->path->inputs.count; i++) {
        values[i] = slice->free[i] ? NULL : slice->path->inputs.items[i].value;
    }
}

static bool is_bitwise(SmtTerm term) {
    return term->kind == SMT_BIT_AND;
}

static bool is_nonlinear(SmtTerm term) {
    return (is_bitwise(term) || term->kind == SMT_MULTIPLY || term->kind == SMT_DIVIDE ||
            term->kind == SMT_MODULO) &&
           !smt_is_constant(term->operands[1]);
}

/* The innermost such term that the values leave in the formula, or NULL. */
static SmtTerm find_term(const Slice *slice, const SmtTerm *values, bool (*is_such)(SmtTerm)) {
    SmtTerm formula = with_values(slice, values, slice->formula);
    SmtTerms terms = {0};
    smt_subterms(&formula, 1, &terms);
    SmtTerm found = NULL;
    for (size_t i = 0; !found && i < terms.count; i++) {
        found = is_such(terms.items[i]) ? terms.items[i] : NULL;
    }
    vec_free(&terms);
    return found;
}

/* Small, so that a product stays easy to solve for its other factor. */
static SmtTerm draw_factor(const Slice *slice, const PathInput *input) {
    Random *random = slice->negator->random;
    if (input->variable->sort.boolean) {
        return smt_bool(slice->smt, random_percent(random, 50));
    }
    SmtTerm value =
        smt_int(slice->smt, (int64_t)random_below(random, 2U << 2 * random_below(random, 4)));
    return is_in_range(slice->smt, input, value) ? value : input->value;
}

/* Gives inputs values, a factor at a time, until the formula is linear. */
static bool linearise(const Slice *slice, unsigned old_percent, SmtTerm *values) {
    Random *random = slice->negator->random;
    for (int made = 0; made <= MOST_FACTORS; made++) {
        SmtTerm term = find_term(slice, values, is_nonlinear);
        if (!term) {
            return true;
        }
        bool either = term->kind == SMT_MULTIPLY || is_bitwise(term);
        Inputs inputs =
            inputs_in(slice->path, term->operands[either ? random_below(random, 2) : 1]);
        for (size_t i = 0; i < inputs.count; i++) {
            const PathInput *input = &slice->path->inputs.items[inputs.items[i]];
            values[inputs.items[i]] =
                random_percent(random, old_percent) ? input->value : draw_factor(slice, input);
        }
        vec_free(&inputs);
    }
    return false;
}

/* Z3 seldom decides products of wide integers. But it is quick once one factor of each is a
 * constant. */
static Answer solve_linearly(const Slice *slice, SmtTerm *values) {
    const Negator *negator = slice->negator;
    size_t count = slice->path->inputs.count;
    SmtTerm *trial = arena_allocate(smt_arena(slice->smt), count, sizeof *trial);
    uint64_t end = solver_spent(negator->solver) + LINEAR_BUDGETS * negator->budget;
    for (unsigned tries = 0; tries < LINEAR_TRIES && solver_spent(negator->solver) < end; tries++) {
        for (size_t i = 0; i < count; i++) {
            bool stays = tries == 0 && !values[i] && slice->free[i] != FREE_DIRECTLY;
            trial[i] = stays ? slice->path->inputs.items[i].value : values[i];
        }
        if (linearise(slice, tries < TRIES_WITH_OLD_VALUES ? 100 : tries % 2 * 50, trial) &&
            ask(slice, OVER_INTEGERS, trial) == ANSWER_SAT) {
            memcpy((void *)values, (const void *)trial, count * sizeof *trial);
            return ANSWER_SAT;
        }
    }
    return ANSWER_UNKNOWN;
}

/* From the cheapest way to the dearest. Over integers a bitwise and is only approximated. */
static Answer solve(const Slice *slice, SmtTerm *values) {
    Answer answer =
        find_term(slice, values, is_bitwise) ? ANSWER_UNKNOWN : ask(slice, OVER_INTEGERS, values);
    if (answer == ANSWER_UNKNOWN && find_term(slice, values, is_nonlinear)) {
        answer = solve_linearly(slice, values);
    }
    if (answer == ANSWER_UNKNOWN && slice->negator->is_retry) {
        answer = ask(slice, OVER_BIT_VECTORS, values);
    }
    return answer;
}

static bool is_hash(SmtTerm term) {
    return term->kind == SMT_HASH;
}

/* Z3 would otherwise make two hashes equal by a collision. */
static void rule_out_collisions(Slice *slice) {
    Smt *smt = slice->smt;
    SmtTerms terms = {0};
    smt_subterms(&slice->formula, 1, &terms);
    for (size_t i = 0; i < terms.count; i++) {
        SmtTerm hash = terms.items[i];
        for (size_t k = 0; is_hash(hash) && k < slice->path->hashes.count; k++) {
            const PathHash *other = &slice->path->hashes.items[k];
            SmtTerm same =
                smt_and(smt, smt_equal(smt, hash->operands[1], smt_int(smt, other->function)),
                        smt_equal(smt, hash->operands[0], other->digits));
            slice->formula = smt_and(smt, slice->formula,
                                     smt_equal(smt, same, smt_equal(smt, hash, other->hash)));
        }
    }
    vec_free(&terms);
}

/* Gives the inputs of a preimage values under which the rest seems solvable: their old ones if it
 * can. */
static Answer fix_preimage(const Slice *slice, SmtTerm hash, SmtTerm *values) {
    size_t count = slice->path->inputs.count;
    Inputs inputs = inputs_in(slice->path, hash);
    SmtTerm *trial = NULL;
    Answer answer = ANSWER_UNKNOWN;
    for (int old = 1; old >= 0 && inputs.count && answer != ANSWER_SAT; old--) {
        trial = arena_copy(smt_arena(slice->smt), (const void *)values, count, sizeof *values);
        for (size_t i = 0; old && i < inputs.count; i++) {
            trial[inputs.items[i]] = slice->path->inputs.items[inputs.items[i]].value;
        }
        answer = solve(slice, trial);
    }
    for (size_t i = 0; answer == ANSWER_SAT && i < inputs.count; i++) {
        size_t input = inputs.items[i];
        values[input] = trial[input] ? trial[input] : slice->path->inputs.items[input].value;
    }
    vec_free(&inputs);
    return answer;
}

/* To Z3 a hash is any number. So its preimage is chosen first, and the rest is solved for the real
 * hash. */
static Answer solve_with_hashes(const Slice *slice, SmtTerm *values) {
    for (int fixed = 0; fixed <= MOST_PREIMAGES; fixed++) {
        SmtTerm hash = find_term(slice, values, is_hash);
        Answer answer = hash ? fix_preimage(slice, hash, values) : solve(slice, values);
        if (!hash || answer != ANSWER_SAT) {
            return answer;
        }
    }
    return ANSWER_UNKNOWN;
}

const SmtTerm *negator_solve(Negator *negator, const PathCondition *path, PathGoal goal) {
    Smt *smt = path->smt;
    Slice slice = {negator, path,
                   smt,     arena_allocate(smt_arena(smt), path->inputs.count, sizeof(InputRole)),
                   0,       smt_bool(smt, true)};
    SmtTerm *values = arena_allocate(smt_arena(smt), path->inputs.count, sizeof *values);
    gather_constraints(&slice, goal);
    rule_out_collisions(&slice);
    hold_the_rest(&slice, values);
    Answer answer = solve_with_hashes(&slice, values);
    negator->undecided += answer == ANSWER_UNKNOWN;
    return answer == ANSWER_SAT ? values : NULL;
}
