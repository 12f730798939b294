/* The values that an aggregate's items share, and the ranges in which they may move. */
#include "checker/properties/ledger.h"

LedgerInput *inputs_create(size_t count) {
    LedgerInput *inputs = allocate(count, sizeof *inputs);
    for (LedgerInput *input = inputs; input < inputs + count; input++) {
        exact_init(&input->value);
        exact_init(&input->low.at);
        exact_init(&input->high.at);
    }
    return inputs;
}

void inputs_destroy(LedgerInput *inputs, size_t count) {
    for (LedgerInput *input = inputs; input < inputs + count; input++) {
        exact_clear(&input->value);
        exact_clear(&input->low.at);
        exact_clear(&input->high.at);
    }
    free(inputs);
}

static void bound_set(InputBound *bound, bool set, bool strict, const Exact *at) {
    bound->set = set;
    bound->strict = strict;
    exact_set(&bound->at, at);
}

void inputs_copy(LedgerInput *into, const LedgerInput *from, size_t count) {
    for (size_t i = 0; i < count; i++) {
        exact_set(&into[i].value, &from[i].value);
        into[i].defined = from[i].defined;
        into[i].pinned = from[i].pinned;
        bound_set(&into[i].low, from[i].low.set, from[i].low.strict, &from[i].low.at);
        bound_set(&into[i].high, from[i].high.set, from[i].high.strict, &from[i].high.at);
    }
}

void inputs_release(LedgerInput *inputs, size_t count) {
    for (LedgerInput *input = inputs; input < inputs + count; input++) {
        input->pinned = input->low.set = input->high.set = false;
    }
}

LedgerInput *input_of(const Evaluator *evaluator, const Term *input) {
    unsigned id = input->binder->id;
    unsigned engines = evaluator->view.engines;
    size_t engine = input->outermost ? engine_of(evaluator->items[id].key, engines) - 1 : 0;
    return &evaluator->ledgers[id].inputs[engine * input->binder->inputs.count + input->number];
}

/* `side` is 1 for a lower bound and -1 for an upper one. */
static bool bound_admits(const InputBound *bound, int side, const Exact *value) {
    if (!bound->set) {
        return true;
    }
    int order = exact_compare(value, &bound->at);
    return order == 0 ? !bound->strict : (order > 0) == (side > 0);
}

void input_narrow(LedgerInput *input, BinaryOp op, int order, const Exact *other) {
    /* Whether the answer is the same at `other` itself as just above it, or just below. */
    bool goes_with_above = op == OP_GREATER_EQUAL || op == OP_LESS;
    bool goes_with_below = op == OP_LESS_EQUAL || op == OP_GREATER;
    if ((order > 0 || (order == 0 && !goes_with_below)) && bound_admits(&input->low, 1, other)) {
        bound_set(&input->low, true, order != 0 && !goes_with_above, other);
    }
    if ((order < 0 || (order == 0 && !goes_with_above)) && bound_admits(&input->high, -1, other)) {
        bound_set(&input->high, true, order != 0 && !goes_with_below, other);
    }
}

/* Whether no contribution depends on the difference between an input's value and this one. */
static bool input_tolerates(const LedgerInput *input, const Exact *value) {
    if (input->pinned) {
        return value ? input->defined && exact_compare(value, &input->value) == 0 : !input->defined;
    }
    return value ? bound_admits(&input->low, 1, value) && bound_admits(&input->high, -1, value)
                 : !input->low.set && !input->high.set;
}

void inputs_note_writer(Ledger *ledger, Component writer, unsigned engines) {
    ledger->all_written |= writer == GLOBAL || ledger->written.count == engines;
    if (!ledger->all_written) {
        vec_push(&ledger->written, writer);
    }
}

/* The key n - 1 lives on engine n. */
static bool review(Evaluator *evaluator, const Aggregate *aggregate, size_t number,
                   Component engine) {
    LedgerInput *input =
        &evaluator->ledgers[aggregate->id].inputs[(engine - 1) * aggregate->inputs.count + number];
    evaluator->items[aggregate->id].key = word_of(engine - 1);
    const Exact *value = evaluate_term(evaluator, aggregate->inputs.items[number]);
    bool tolerated = input_tolerates(input, value);
    input->defined = value != NULL;
    if (value) {
        exact_set(&input->value, value);
    }
    return tolerated;
}

bool inputs_review(Evaluator *evaluator, const Aggregate *aggregate) {
    Ledger *ledger = &evaluator->ledgers[aggregate->id];
    bool tolerated = true;
    for (size_t i = 0; i < aggregate->inputs.count; i++) {
        const Term *term = aggregate->inputs.items[i];
        bool only_written = term->engine_bound && !ledger->all_written;
        size_t count = only_written      ? ledger->written.count
                       : term->outermost ? evaluator->view.engines
                                         : 1;
        for (size_t k = 0; k < count; k++) {
            tolerated &= review(evaluator, aggregate, i,
                                only_written ? ledger->written.items[k] : (Component)k + 1);
        }
    }
    ledger->written.count = 0;
    ledger->all_written = false;
    return tolerated;
}
