/* Finds properties that say less than they seem to, and cases that check nothing. */
#include "checker/properties/static_warnings.h"
#include "checker/properties/translator.h"

/* What is known of a term's value for an owner that holds nothing. Each says more than the last. */
typedef enum { SIGN_UNKNOWN, SIGN_NOT_NEGATIVE, SIGN_ZERO, SIGN_POSITIVE } Sign;

typedef struct {
    const Aggregate *aggregate;
    const Term *found;
} EngineSearch;

/* One that is read with no at(), for the aggregate's own owner. */
static bool find_engine_read(void *self, const Term *term) {
    EngineSearch *search = self;
    const Term *owner = term->kind == TERM_VARIABLE ? term->operands[0] : NULL;
    if (!search->found && owner && owner->kind == TERM_ENGINE &&
        owner->operands[0]->binder == search->aggregate && !(owner->depends & ON_SURROUNDINGS)) {
        search->found = term;
    }
    return !search->found;
}

static const Term *engine_read_in(const Aggregate *aggregate, const Term *term) {
    EngineSearch search = {aggregate, NULL};
    term_walk(term, find_engine_read, &search);
    return search.found;
}

static Sign sign_when_empty(const Aggregate *aggregate, const Term *term);

static Sign sign_of_place(const Aggregate *aggregate, const Term *term) {
    const Term *root = term;
    while (root->kind == TERM_MEMBER || root->kind == TERM_INDEX || root->kind == TERM_LENGTH) {
        root = root->operands[0];
    }
    if (root->kind == TERM_VARIABLE && root->operands[0] && root->operands[0]->kind == TERM_OWNER &&
        root->operands[0]->binder == aggregate && word_is_zero(root->variable->initial)) {
        return SIGN_ZERO;
    }
    return term->type->kind == TYPE_INT ? SIGN_UNKNOWN : SIGN_NOT_NEGATIVE;
}

static Sign sign_of_truth(bool is_true, bool is_false) {
    return is_true ? SIGN_POSITIVE : is_false ? SIGN_ZERO : SIGN_NOT_NEGATIVE;
}

static Sign sign_of_operation(BinaryOp op, Sign a, Sign b) {
    bool at_most = a == SIGN_ZERO && b != SIGN_UNKNOWN;
    bool at_least = b == SIGN_ZERO && a != SIGN_UNKNOWN;
    bool below = at_most && b == SIGN_POSITIVE;
    bool above = at_least && a == SIGN_POSITIVE;
    Sign weakest = a == SIGN_UNKNOWN || b == SIGN_UNKNOWN ? SIGN_UNKNOWN : SIGN_NOT_NEGATIVE;
    switch (op) {
    case OP_LESS_EQUAL:
        return sign_of_truth(at_most, above);
    case OP_GREATER_EQUAL:
        return sign_of_truth(at_least, below);
    case OP_LESS:
        return sign_of_truth(below, at_least);
    case OP_GREATER:
        return sign_of_truth(above, at_most);
    case OP_EQUAL:
        return sign_of_truth(at_most && at_least, below || above);
    case OP_NOT_EQUAL:
        return sign_of_truth(below || above, at_most && at_least);
    case OP_ADD:
        return a == SIGN_ZERO ? b : b == SIGN_ZERO ? a : weakest;
    case OP_SUBTRACT:
        return b == SIGN_ZERO ? a : SIGN_UNKNOWN;
    case OP_MULTIPLY:
        return a == SIGN_ZERO || b == SIGN_ZERO ? SIGN_ZERO : weakest;
    case OP_DIVIDE:
        return a == SIGN_ZERO ? SIGN_ZERO : weakest;
    default:
        return SIGN_UNKNOWN;
    }
}

static Sign sign_of_choice(const Aggregate *aggregate, const Term *term) {
    Sign a = sign_when_empty(aggregate, term->operands[0]);
    if (term->kind == TERM_NOT) {
        return sign_of_truth(a == SIGN_ZERO, a == SIGN_POSITIVE);
    }
    Sign b = sign_when_empty(aggregate, term->operands[1]);
    if (term->kind == TERM_CONDITIONAL) {
        Sign c = sign_when_empty(aggregate, term->operands[2]);
        return a == SIGN_ZERO ? c : a == SIGN_POSITIVE || b == c ? b : SIGN_UNKNOWN;
    }
    if (term->kind == TERM_IMPLIES) {
        return sign_of_truth(a == SIGN_ZERO || b == SIGN_POSITIVE, false);
    }
    return term->is_and ? sign_of_truth(a == SIGN_POSITIVE && b == SIGN_POSITIVE,
                                        a == SIGN_ZERO || b == SIGN_ZERO)
                        : sign_of_truth(a == SIGN_POSITIVE || b == SIGN_POSITIVE,
                                        a == SIGN_ZERO && b == SIGN_ZERO);
}

static Sign sign_when_empty(const Aggregate *aggregate, const Term *term) {
    while (term_is_wrapper(term)) {
        term = term->operands[0];
    }
    switch (term->kind) {
    case TERM_CONSTANT: {
        int order = exact_compare(term->constant, &(Exact){0});
        return order == 0 ? SIGN_ZERO : order > 0 ? SIGN_POSITIVE : SIGN_UNKNOWN;
    }
    case TERM_BINARY:
        return sign_of_operation(term->op, sign_when_empty(aggregate, term->operands[0]),
                                 sign_when_empty(aggregate, term->operands[1]));
    case TERM_NOT:
    case TERM_LOGICAL:
    case TERM_IMPLIES:
    case TERM_CONDITIONAL:
        return sign_of_choice(aggregate, term);
    default:
        return sign_of_place(aggregate, term);
    }
}

/* NULL if an engine with no owner in range would add nothing, as in all(balance <= total). */
static const Term *find_skipped_engine(const Aggregate *aggregate, const Term *term) {
    bool decides = aggregate->fold == FOLD_ALL;
    if (decides && term->kind == TERM_LOGICAL && term->is_and) {
        const Term *first = find_skipped_engine(aggregate, term->operands[0]);
        return first ? first : find_skipped_engine(aggregate, term->operands[1]);
    }
    return sign_when_empty(aggregate, term) == (decides ? SIGN_POSITIVE : SIGN_ZERO)
               ? NULL
               : engine_read_in(aggregate, term);
}

typedef struct {
    const Aggregate *aggregate;
    const Term *first;
    bool selects; /* it is part of an index, of an owner, or of a call's argument */
} KeySearch;

static bool find_key(void *self, const Term *term) {
    KeySearch *search = self;
    if (!search->first && term->kind == TERM_KEY && term->binder == search->aggregate) {
        search->first = term;
    }
    return !search->first;
}

static const Term *key_in(const Aggregate *aggregate, const Term *term) {
    KeySearch search = {.aggregate = aggregate};
    term_walk(term, find_key, &search);
    return search.first;
}

static bool find_selection(void *self, const Term *term) {
    KeySearch *search = self;
    const Term *selector = term->kind == TERM_INDEX || term->kind == TERM_AT ? term->operands[1]
                           : term->kind == TERM_CALL                         ? term
                                                                             : NULL;
    search->selects |= key_in(search->aggregate, selector) != NULL;
    return !search->selects;
}

/* As in all(bid in bids: bid <= CAP), which says nothing of the bids. */
static void warn_of_index_as_element(const Aggregate *aggregate, Diagnostics *out) {
    if (!aggregate->key_name || aggregate->collection->type->kind == TYPE_MAPPING) {
        return;
    }
    KeySearch search = {aggregate, key_in(aggregate, aggregate->body), false};
    term_walk(aggregate->body, find_selection, &search);
    if (search.first && !search.selects) {
        Text array = {0};
        Diagnostic warning;
        term_print(aggregate->collection, &array);
        diagnose(&warning, search.first->source, search.first->at,
                 "'%s' is an index, and nothing here is indexed by it: for the element, write "
                 "%.100s[%s]",
                 aggregate->key_name, text_string(&array), aggregate->key_name);
        vec_push(out, warning);
        text_free(&array);
    }
}

typedef struct {
    const Contract *contract;
    Diagnostics *out;
    bool *seen; /* by Aggregate.id */
} Inspection;

static bool inspect_aggregate(void *self, const Term *term) {
    Inspection *inspection = self;
    if (term->kind != TERM_AGGREGATE || inspection->seen[term->aggregate->id]) {
        return term->kind != TERM_AGGREGATE;
    }
    const Aggregate *aggregate = term->aggregate;
    inspection->seen[aggregate->id] = true;
    Diagnostic warning;
    const Term *engine = aggregate_is_of_owners(aggregate) && scope_is_keyed(aggregate->scope)
                             ? find_skipped_engine(aggregate, aggregate->body)
                             : NULL;
    if (engine) {
        const char *name = engine->variable->name;
        diagnose(&warning, engine->source, engine->at,
                 "the engine variable '%s' is judged here once for each %s in range, and so not on "
                 "an engine that has none: give it an aggregate of its own, or write "
                 "at(msg.scope, %s) if this is meant",
                 name, aggregate->scope.kind == SCOPE_ADDRESS ? "address" : "key", name);
        vec_push(inspection->out, warning);
    }
    warn_of_index_as_element(aggregate, inspection->out);
    if (aggregate->function && !function_is_relayed(inspection->contract, aggregate->function)) {
        diagnose(&warning, term->source, term->at,
                 "'%s' is never relayed, so pending() of it is always 0; a relay with a body is "
                 "named after the function that holds it, as in pending(\"f#1\", ...)",
                 aggregate->function->name);
        vec_push(inspection->out, warning);
    }
    return true;
}

static bool has_expectations(const Case *subject) {
    bool expects = subject->expect.state.count || subject->expect.violates.count;
    for (CountKind kind = 0; kind < COUNT_KINDS; kind++) {
        expects |= subject->expect.transactions[kind].listed;
    }
    for (size_t i = 0; i < subject->actions.count && !expects; i++) {
        const Action *action = &subject->actions.items[i];
        for (size_t j = 0; action->kind == ACTION_BLOCK && j < action->calls.count; j++) {
            expects |= action->calls.items[j].expected != NULL;
        }
    }
    return expects;
}

static bool has_built_in_check(const Properties *properties) {
    const Contract *contract = properties->contract;
    bool has = !properties->items[BUILT_IN_PANIC].allowed;
    for (size_t i = 0; i < contract->statements.count; i++) {
        const Stmt *statement = contract->statements.items[i];
        has |= statement->kind == STMT_RELAY ||
               (statement->kind == STMT_CHECK && statement->check.fault == FAULT_ASSERT);
    }
    return has;
}

void warn_of_empty_checks(const Case *subject, const Properties *properties, Diagnostics *out) {
    Inspection inspection = {properties->contract, out,
                             .seen = allocate(properties->aggregates.count, sizeof(bool))};
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        term_walk(properties->items[i].condition, inspect_aggregate, &inspection);
    }
    free(inspection.seen);
    if (properties->count == BUILT_IN_COUNT && !has_built_in_check(properties) &&
        !has_expectations(subject)) {
        Diagnostic warning;
        diagnose(&warning, properties->contract->source, properties->contract->at,
                 "%s has nothing to check: no property, no assert and no relay; add a line such as "
                 "'//@ always NAME: CONDITION;' or '//@ forbid panic;'",
                 properties->contract->name);
        vec_push(out, warning);
    }
}
