/* The component rules, as they call each other. A result goes to `out`, which must not point into
 * the stack or the operands: both move when they grow. */
#ifndef COMPOSITIONAL_COMPONENT_H
#define COMPOSITIONAL_COMPONENT_H

#include "compositional/running.h"
#include "lang/store/storage.h"

/* Inlined, a rare or a large rule would give the common ones its frame to set up. */
#define OUT_OF_LINE __attribute__((noinline))

/* How a statement ended. */
typedef enum { FLOW_FAULT, FLOW_NEXT, FLOW_BREAK, FLOW_CONTINUE, FLOW_RETURN } Flow;

typedef enum { PLACE_TEMPORARY, PLACE_MEMORY, PLACE_CELL } PlaceKind;

/* What can be assigned. It stays valid while other expressions are evaluated. */
typedef struct {
    PlaceKind kind;
    Rule rule; /* the one that a write here concludes */
    union {
        size_t binding; /* in Stack.bindings */
        size_t offset;  /* in memory */
        Stored stored;
    };
} Place;

/* statement.c */
INTERNAL Flow component_execute(Running *run, const Stmt *statement);

/* expression.c. An expression of one word is evaluated. Any other yields its words, onto the
 * operands. */
INTERNAL bool component_evaluate_any(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_yield(Running *run, const Expr *expression);
INTERNAL bool component_yield_each(Running *run, Exprs expressions);

/* operators.c */
INTERNAL bool component_builtin(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_unary(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_binary(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_modular(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_logical(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_convert(Running *run, const Expr *expression, Word *out);

/* objects.c */
INTERNAL bool component_text(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_copy(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_compose(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_concat(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_encode(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_hash(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_decode(Running *run, const Expr *expression); /* it yields */
INTERNAL bool component_new(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_length(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_copy_to_memory(Running *run, Shape from, Position at, Word *reference);

/* temporaries.c. A declared temporary holds zero; an initialised one holds init(Type). */
INTERNAL Binding *component_allocate_name(Running *run, const Local *local);
INTERNAL bool component_initialise(Running *run, const Local *local);
INTERNAL Binding *component_find_by_name(Running *run, const Local *local, Position at);
INTERNAL bool component_locate_temporary(Running *run, const Local *local, Position at, Place *out);
INTERNAL bool component_read_by_name(Running *run, const Expr *id, Word *out);

/* variables.c */
INTERNAL bool component_read_variable(Running *run, const Expr *id, Word *out);
INTERNAL bool component_locate_variable(Running *run, const Expr *id, Place *out);

/* place.c. A write leaves in `value` what the place then reads as. */
INTERNAL bool component_locate(Running *run, const Expr *expression, Place *out);
INTERNAL bool component_read_member(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_read_element(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_read_pushed(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_write(Running *run, const Place *place, Shape from, Position at,
                              Word *value);
INTERNAL bool component_grow(Running *run, Stored array, Position at, Place *element);
INTERNAL bool component_may_write(const Running *run, Stored place, Rule rule, Position at);

/* assignment.c */
INTERNAL bool component_assign(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_update(Running *run, const Expr *expression, Word *out);
INTERNAL bool component_delete(Running *run, const Expr *expression);
INTERNAL bool component_push(Running *run, const Expr *expression);
INTERNAL bool component_pop(Running *run, const Expr *expression);
INTERNAL bool component_unpack(Running *run, const Stmt *statement);

/* call.c. A call yields its results. */
INTERNAL bool component_call(Running *run, const Expr *call);
INTERNAL Rule component_call_rule(const Running *run,
                                  const Function *function); /* the closest IFUN */
INTERNAL bool component_add_frame(Running *run, const Function *function, Scope scope,
                                  const Word *key, Position at);
INTERNAL bool component_run_body(Running *run, const Function *function);

/* relay.c */
INTERNAL bool component_relay(Running *run, const Stmt *statement);

/* transaction.c: ->_{l,t} or ->_{g,t}, of a component whose program is not empty. The caller has
 * set the component's state in `run`. */
INTERNAL void component_step(Running *run, Program *program, const Environment *environment,
                             Scratch *scratch, Transition *transition);

/* recorded.c: the same, told to the environment's recorder. */
void component_step_recorded(Running *run, Program *program, const Environment *environment,
                             Scratch *scratch, Transition *transition);

/* component.c: either of those, for one component. */
void component_step_engine(Engine *engine, const Environment *environment, Scratch *scratch,
                           Transition *transition);
void component_step_global(GlobalComponent *global, const Environment *environment,
                           Scratch *scratch, Transition *transition);

/* What a storage reference refers to, in whichever of this component's stores holds it. */
static inline Stored referent(const Running *run, const Word *reference, const Type *type) {
    Cell cell = storage_cell(*reference);
    bool in_globals =
        is_global(run) || cell_variable(run->environment->pool, cell)->scope.kind == SCOPE_GLOBAL;
    return (Stored){in_globals ? run->globals : run->store, cell, type};
}

/* A cell of reference type reads as a reference to itself. */
static inline Word read_cell(Stored from) {
    return type_is_value(from.type) ? store_get(from.store, from.cell)
                                    : storage_reference(from.cell);
}

static inline Word read_place(const Running *run, const Place *place) {
    switch (place->kind) {
    case PLACE_TEMPORARY:
        return run->stack->bindings.items[place->binding].value;
    case PLACE_MEMORY:
        return *memory_at(&run->stack->memory, place->offset);
    case PLACE_CELL:
        break;
    }
    return read_cell(place->stored);
}

/* A temporary of a top frame that has slots. */
static inline Binding *slot_of(const Running *run, const Local *local) {
    return &run->slots[local->slot];
}

static inline Place temporary_place(const Running *run, const Binding *binding) {
    Place place;
    place.kind = PLACE_TEMPORARY;
    place.rule = twin(run, RULE_TASSIGNl, RULE_TASSIGNg);
    place.binding = (size_t)(binding - run->stack->bindings.items);
    return place;
}

/* TVDl and TVDg: a function declares a temporary.
 *   top(M).scope != global (l), = global (g)    N_top(M)(id) = None    T_top(M)'(id) = Type
 *   N_top(M)'(id) = allocate_new(Type, top(M))    [N_top(M)'(id)] = init(Type)
 * Where each declaration has a slot of its own, the name is always free.
 * NULL if it does not conclude. The binding moves when anything is declared or called. */
static inline Binding *component_declare(Running *run, const Local *local) {
    open_phrase(run->environment, (Phrase){PHRASE_DECLARATION, .local = local});
    Binding *binding = run->slots ? slot_of(run, local) : component_allocate_name(run, local);
    if (binding) {
        binding->local = local;
        binding->value = word_of(0);
        close_phrase(run->environment, conclude(run, twin(run, RULE_TVDl, RULE_TVDg)), NULL, 0);
    }
    return binding;
}

/* A temporary of the top frame that is about to be assigned or returned. NULL if there is none. */
static inline Binding *find_temporary(Running *run, const Local *local, Position at) {
    return run->slots ? slot_of(run, local) : component_find_by_name(run, local, at);
}

/* TVD, for a temporary whose value is yet to be evaluated. */
static inline bool component_declare_place(Running *run, const Local *local, Place *out) {
    const Binding *binding = component_declare(run, local);
    if (binding) {
        *out = temporary_place(run, binding);
    }
    return binding != NULL;
}

/* ETIDl and ETIDg: a function reads a temporary.
 *   top(M).scope != global (l), = global (g)    N_top(M)(id) != None    [N_top(M)(id)] = v */
static inline const Word *read_temporary(const Running *run, const Binding *binding) {
    conclude(run, twin(run, RULE_ETIDl, RULE_ETIDg));
    return &binding->value;
}

/* ECONST: a literal, or an expression of constants. */
static inline const Word *read_constant(const Running *run, const Expr *expression) {
    conclude(run, RULE_ECONST);
    return &expression->constant;
}

/* Most expressions are leaves, which need no call and no copy. */
static inline bool is_leaf(const Running *run, const Expr *expression) {
    return (expression->kind == EXPR_TEMPORARY && run->slots) || expression->kind == EXPR_CONSTANT;
}

/* Valid until anything but a leaf is evaluated. */
static inline const Word *read_leaf(const Running *run, const Expr *leaf) {
    open_expression(run->environment, leaf);
    const Word *value = leaf->kind == EXPR_TEMPORARY
                            ? read_temporary(run, slot_of(run, leaf->temporary))
                            : read_constant(run, leaf);
    close_phrase(run->environment, true, value, 1);
    return value;
}

static inline bool component_evaluate(Running *run, const Expr *expression, Word *out) {
    if (is_leaf(run, expression)) {
        *out = *read_leaf(run, expression);
        return true;
    }
    open_expression(run->environment, expression);
    bool concluded = expression->kind == EXPR_BINARY ? component_binary(run, expression, out)
                                                     : component_evaluate_any(run, expression, out);
    return close_phrase(run->environment, concluded, out,
                        expression->shape.type->kind != TYPE_TUPLE);
}

/* The choice of a branch, which an observer may want to know. */
static inline bool component_decide(Running *run, const Expr *condition, unsigned branch,
                                    bool *holds) {
    Word value;
    if (!component_evaluate(run, condition, &value)) {
        return false;
    }
    *holds = value.limb[0] != 0;
    const Observer *observer = run->observer;
    if (observer && observer->branch) {
        observer->branch(observer->self, branch, *holds);
    }
    return true;
}

/* TASSIGNl and TASSIGNg: a function assigns a temporary.
 *   top(M).scope != global (l), = global (g)    E[[exp]] = v
 *   N_top(M)(id) != None    [N_top(M)(id)] = v */
static inline bool assign_binding(const Running *run, Binding *binding, const Word *value) {
    binding->value = *value;
    return conclude(run, twin(run, RULE_TASSIGNl, RULE_TASSIGNg));
}

/* `Type id = v`, for a parameter. */
static inline bool component_bind(Running *run, const Local *local, const Word *value) {
    Binding *binding = component_declare(run, local);
    if (!binding) {
        return false;
    }
    open_phrase(run->environment, (Phrase){PHRASE_BINDING, .local = local});
    return close_phrase(run->environment, assign_binding(run, binding, value), value, 1);
}

static inline bool assign_temporary(const Running *run, const Place *place, const Word *value) {
    return assign_binding(run, &run->stack->bindings.items[place->binding], value);
}

#endif
