/* Puts an aggregate in the form that a ledger needs: what its items share is lifted out as inputs,
 * and what each reads for itself is listed as accesses. */
#include "checker/properties/translator.h"

typedef struct {
    Translator *translator;
    Aggregate *aggregate;
    const Access **accesses;
    VEC(Term *) inputs, selectors;
} Lifting;

/* The steps from a variable down to a place in it, last first. */
typedef struct Descent {
    int step;
    bool is_item;
    const struct Descent *below;
} Descent;

static bool is_item(const Lifting *lifting, Term *term) {
    const Term *item = term_as_item(term);
    return item && item->binder == lifting->aggregate && !lifting->aggregate->function;
}

static bool is_inner_item(const Lifting *lifting, Term *term) {
    const Term *item = term_as_item(term);
    return item && item->binder != lifting->aggregate;
}

/* Whether all the items have one value of it, or all those of each engine. */
static bool is_shared(const Lifting *lifting, const Term *term) {
    const Aggregate *aggregate = lifting->aggregate;
    return !term->outermost || (term->innermost == aggregate->level && !(term->depends & ON_ITEM) &&
                                aggregate->scope.kind != SCOPE_ENGINE);
}

static void note_access(Lifting *lifting, const Variable *variable, const Descent *descent) {
    Arena *arena = lifting->translator->arena;
    Access *access = arena_new(arena, Access);
    const Descent *end = descent;
    for (; end && !end->is_item; end = end->below) {
        access->steps.count++;
    }
    int *steps = arena_allocate(arena, access->steps.count, sizeof *steps);
    access->steps.items = steps;
    for (; descent != end; descent = descent->below) {
        *steps++ = descent->step;
    }
    access->by_item = end != NULL;
    access->next = lifting->accesses[variable->index];
    lifting->accesses[variable->index] = access;
}

static void lift(Lifting *lifting, Term **slot);

/* `below` leads on from this place to what is read. */
static void lift_place(Lifting *lifting, Term *place, const Descent *below) {
    Term **operands = place->operands;
    Descent descent = {ANY_STEP, false, below};
    switch (place->kind) {
    case TERM_VARIABLE:
        descent.is_item = operands[0] && is_item(lifting, operands[0]);
        if (!place->initial) {
            note_access(lifting, place->variable, operands[0] ? &descent : below);
            lifting->aggregate->two_states |= place->old;
        }
        lift(lifting, &operands[0]);
        return;
    case TERM_INDEX:
        descent.is_item = is_item(lifting, operands[1]);
        /* Any write to the entry can bring its key into an inner aggregate's range. */
        if (operands[0]->type->kind == TYPE_MAPPING && is_inner_item(lifting, operands[1])) {
            descent.below = NULL;
        }
        lift(lifting, &operands[1]);
        lift_place(lifting, operands[0], &descent);
        return;
    case TERM_MEMBER:
        descent.step = (int)place->number;
        lift_place(lifting, operands[0], &descent);
        return;
    case TERM_CONDITIONAL:
        lift(lifting, &operands[0]);
        lift_place(lifting, operands[1], below);
        lift_place(lifting, operands[2], below);
        return;
    case TERM_INITIAL:
    case TERM_OLD:
    case TERM_AT:
        lift_place(lifting, operands[0], below);
        lift(lifting, &operands[1]);
        return;
    case TERM_CALL:
        lifting->aggregate->kept &= !place->call->reads_height && !place->call->reads_sender;
        lift(lifting, &operands[0]);
        for (size_t i = 0; i < place->call->arguments.count; i++) {
            lift(lifting, &place->call->arguments.items[i]);
        }
        for (size_t i = 0; i < place->call->reads.count; i++) {
            lift_place(lifting, place->call->reads.items[i], NULL);
        }
        return;
    default: /* no ledger outlives an argument or a result that is more than a word */
        lifting->aggregate->kept &= !(place->depends & ON_TRANSACTION);
    }
}

static bool is_place(const Term *term) {
    if (term->kind == TERM_INDEX) {
        return term->operands[0]->type->kind != TYPE_FIXED_BYTES;
    }
    return !type_is_value(term->type) || term->kind == TERM_VARIABLE || term->kind == TERM_MEMBER ||
           term->kind == TERM_CALL;
}

static bool lift_selector(Lifting *lifting, Term *term) {
    if (term->kind != TERM_BINARY || (term->op != OP_EQUAL && term->op != OP_NOT_EQUAL)) {
        return false;
    }
    for (size_t side = 0; side < 2 && !term->selects; side++) {
        Term *item = term->operands[side];
        Term *other = term->operands[!side];
        if (is_item(lifting, item) && type_is_value(item->type) && !other->outermost &&
            term_varies(other)) {
            term->selects = true;
            vec_push(&lifting->selectors, other);
        }
    }
    return term->selects;
}

static bool note_unless_engine_bound(void *self, const Term *part) {
    Term *input = self;
    const Term *owner = part->kind == TERM_VARIABLE ? part->operands[0] : NULL;
    bool is_foreign =
        owner && (owner->kind != TERM_ENGINE || owner->operands[0]->kind != TERM_OWNER);
    if (is_foreign || part->depends & (ON_OLD | ON_TRANSACTION) || part->kind == TERM_HEIGHT ||
        part->kind == TERM_CALL || part->kind == TERM_AGGREGATE) {
        input->engine_bound = false;
    }
    return input->engine_bound;
}

static void lift_input(Lifting *lifting, Term **slot) {
    Term *term = *slot;
    SynExpr place = {.at = term->at, .start = term->start, .end = term->end};
    Term *input = term_new(lifting->translator, &place, TERM_INPUT, term->type, term, NULL);
    input->source = term->source;
    input->number = (unsigned)lifting->inputs.count;
    input->binder = lifting->aggregate;
    if (term->outermost) {
        lifting->aggregate->inputs_by_engine = true;
        term->engine_bound = true;
        term_walk(term, note_unless_engine_bound, term);
    }
    vec_push(&lifting->inputs, term);
    *slot = input;
}

static void lift(Lifting *lifting, Term **slot) {
    Term *term = *slot;
    if (!term || (!term->outermost && !term_varies(term)) || lift_selector(lifting, term)) {
        return;
    }
    if (is_shared(lifting, term) && term_varies(term) && type_is_value(term->type)) {
        lift_input(lifting, slot);
    } else if (is_place(term)) {
        lift_place(lifting, term, NULL);
    } else {
        /* Nearly every transaction would change such an inner aggregate for every item. */
        lifting->aggregate->kept &= term->kind != TERM_AGGREGATE || term->aggregate->collection;
        lifting->aggregate->premises |= term->kind == TERM_IMPLIES ? term->premise : 0;
        Term **part = NULL;
        for (size_t i = 0; (part = term_part(term, i)); i++) {
            lift(lifting, part);
        }
    }
}

static bool is_present_variable(const Term *term) {
    return term->kind == TERM_VARIABLE && !term->initial && !term->old;
}

/* For sum(x) of an owner's number, or of a global mapping of numbers. Whatever is out of its range
 * is zero, so the range does not matter. */
static const Variable *summed_variable(const Lifting *lifting) {
    const Aggregate *aggregate = lifting->aggregate;
    const Term *collection = aggregate->collection;
    const Term *body = aggregate->body;
    const Term *root = collection && body->kind == TERM_INDEX ? body->operands[0] : body;
    if (aggregate->fold != FOLD_SUM || aggregate->initial || aggregate->old ||
        !is_present_variable(root)) {
        return NULL;
    }
    const Variable *variable = root->variable;
    bool whole = collection ? is_present_variable(collection) && collection->variable == variable &&
                                  !root->operands[0] && variable->type->kind == TYPE_MAPPING &&
                                  is_item(lifting, body->operands[1])
                            : root->operands[0] && is_item(lifting, root->operands[0]) &&
                                  scope_equal(variable->scope, aggregate->scope);
    return whole && word_is_zero(variable->initial) ? variable : NULL;
}

void aggregate_lift(Translator *translator, Aggregate *aggregate) {
    const Contract *contract = translator->subject->contract;
    if (aggregate->term->outermost || !term_varies(aggregate->term)) {
        return;
    }
    Lifting lifting = {
        .translator = translator,
        .aggregate = aggregate,
        .accesses = arena_allocate(translator->arena, contract->variables.count, sizeof(Access *)),
    };
    aggregate->kept = true;
    aggregate->two_states = aggregate->old || aggregate->recalls;
    aggregate->accesses = lifting.accesses;
    aggregate->summed = summed_variable(&lifting);
    if (aggregate->summed) {
        aggregate->steady = true;
        return;
    }
    const Descent item = {.is_item = true};
    Term *collections[] = {aggregate->collection, aggregate->old_collection};
    for (size_t i = 0; i < COUNT_OF(collections) && collections[i]; i++) {
        lift_place(&lifting, collections[i], &item);
    }
    /* Any variable of a keyed scope can bring its owner into range. */
    bool of_keys = aggregate_is_of_owners(aggregate) && scope_is_keyed(aggregate->scope);
    for (size_t i = 0; of_keys && i < contract->variables.count; i++) {
        if (scope_equal(contract->variables.items[i]->scope, aggregate->scope)) {
            note_access(&lifting, contract->variables.items[i], &item);
        }
    }
    lift(&lifting, &aggregate->body);
    aggregate->kept &= !(aggregate->function && aggregate->initial);
    aggregate->steady = aggregate->kept && !aggregate->two_states && !aggregate->premises &&
                        !lifting.inputs.count && !lifting.selectors.count;
    vec_publish(translator->arena, aggregate->inputs, lifting.inputs);
    vec_publish(translator->arena, aggregate->selectors, lifting.selectors);
}
