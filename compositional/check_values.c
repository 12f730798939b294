#include "compositional/check_values.h"

#include <string.h>

#include "compositional/component.h"

/* By Check.asserted: the operands of those that have been evaluated. */
struct Assertion {
    const Check *check;
    const Type *types[MOST_ASSERTED];
    Word operands[MOST_ASSERTED][2];
};

void component_show_comparison(const Running *run, const Expr *comparison, const Word *left,
                               const Word *right) {
    if (run->observer && run->observer->compare) {
        run->observer->compare(run->observer->self, comparison, left, right);
    }
    struct Assertion *assertion = run->assertion;
    for (size_t i = 0; assertion && i < assertion->check->asserted.count; i++) {
        if (assertion->check->asserted.items[i].at == comparison->at) {
            assertion->types[i] = comparison->binary.operation.type;
            assertion->operands[i][0] = *left;
            assertion->operands[i][1] = *right;
        }
    }
}

static CheckValues *begin_keeping(const Running *run, const Check *check) {
    CheckValues *seen = &run->outcome->seen;
    seen->check = check;
    seen->count = seen->size = 0;
    return seen;
}

/* False if there is no room. It is no work of the transaction's, so it has a meter of its own. */
static bool keep(const Running *run, const char *name, const Type *type, Word value) {
    CheckValues *seen = &run->outcome->seen;
    Packer *packer = &run->scratch->arguments;
    Meter meter = {0};
    packer->count = 0;
    if (seen->count == COUNT_OF(seen->values) ||
        memory_pack(&run->stack->memory, &meter, type, value, packer) != FAULT_NONE ||
        packer->count > sizeof seen->packed - seen->size) {
        return false;
    }
    memcpy(seen->packed + seen->size, packer->items, packer->count);
    seen->size += packer->count;
    seen->values[seen->count].name = name;
    seen->values[seen->count++].type = type;
    return true;
}

bool component_decide_assertion(Running *run, const Check *check, bool *holds) {
    struct Assertion own;
    own.check = check;
    memset((void *)own.types, 0, sizeof own.types);
    struct Assertion *outer = run->assertion;
    bool showed = run->shows_comparisons;
    run->assertion = &own;
    run->shows_comparisons = true;
    bool decided = component_decide(run, check->condition, check->branch, holds);
    run->assertion = outer;
    run->shows_comparisons = showed;
    if (decided && !*holds) {
        begin_keeping(run, check);
        for (size_t i = 0; i < 2 * check->asserted.count; i++) {
            const char *name = check->asserted.items[i / 2].operands[i % 2];
            if (name && own.types[i / 2]) {
                keep(run, name, own.types[i / 2], own.operands[i / 2][i % 2]);
            }
        }
    }
    return decided;
}

void component_keep_arguments(Running *run, const Check *check, size_t first) {
    CheckValues *seen = begin_keeping(run, check);
    for (size_t i = 0; seen->check && i < check->arguments.count; i++) {
        Shape shape = check->arguments.items[i]->shape;
        bool is_at_hand = type_is_value(shape.type) || shape.location != LOCATION_STORAGE;
        if (!is_at_hand || !keep(run, NULL, shape.type, *operand_at(run, first + i))) {
            seen->check = NULL;
        }
    }
}
