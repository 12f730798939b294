#include "checker/symbolic/evaluator.h"

static const SymValue *bind_arguments(SymEvaluator *ev) {
    const Layout *layout = layout_of_locals(ev->smt, ev->call->function->parameters);
    SymObject *object = sym_new_object(ev, layout);
    SymValue *values = arena_allocate(smt_arena(ev->smt), layout->roots.count, sizeof *values);
    for (size_t i = 0; i < layout->leaves.count; i++) {
        object->leaves[i] = ev->call->arguments[i];
    }
    for (size_t i = 0; i < layout->roots.count; i++) {
        const Local *parameter = ev->call->function->parameters.items[i];
        sym_stop_if(ev, smt_bool(ev->smt, parameter->shape.location == LOCATION_STORAGE),
                    "a storage pointer from outside a transaction", parameter->at);
        values[i] = sym_read(ev, sym_reference(ev, object, &layout->roots.items[i]));
    }
    return values;
}

static void receive_value(SymEvaluator *ev) {
    const SymbolicCall *call = ev->call;
    SmtTerm zero = smt_int(ev->smt, 0);
    if (call->function->payable) {
        ev->value = call->value ? call->value : symbolic_variable(ev->smt, "value", type_uint(256));
        return;
    }
    ev->value = zero;
    if (call->value) {
        sym_fail_if(ev, smt_less(ev->smt, zero, call->value), FAULT_NOT_PAYABLE,
                    call->function->at);
    }
}

/* Moves a list of the evaluator's into the outcome. */
#define HAND_OVER(list)                                                                            \
    (outcome.list.items =                                                                          \
         arena_copy(smt_arena(smt), ev.list.items, ev.list.count, sizeof *ev.list.items),          \
     outcome.list.count = ev.list.count, vec_free(&ev.list))

SymbolicOutcome symbolic_evaluate(Smt *smt, const SymbolicCall *call) {
    const Function *function = call->function;
    SmtTerm yes = smt_bool(smt, true);
    SmtTerm no = smt_bool(smt, false);
    SymEvaluator ev = {
        .smt = smt,
        .call = call,
        .control = {yes, yes, no, no, no, no},
        .state = {.layout = call->layout, .guard = yes},
        .passes = {.value = sym_scalar(type_uint(32), smt_int(smt, 0)), .guard = yes},
        .age = 1,
        .first_term = smt_size(smt),
        .repetitions = 1,
    };
    ev.state.leaves =
        arena_copy(smt_arena(smt), call->state, call->layout->leaves.count, sizeof(SmtTerm));
    receive_value(&ev);
    const SymValue *results = sym_invoke(&ev, function, bind_arguments(&ev), function->at);

    SymbolicOutcome outcome = {.state = ev.state.leaves};
    outcome.results = sym_flatten(&ev, function->results, results, function->at);
    outcome.commits = ev.control.alive;
    outcome.unmodelled = ev.control.unmodelled;
    HAND_OVER(faults);
    HAND_OVER(writes);
    HAND_OVER(relays);
    HAND_OVER(loops);
    HAND_OVER(approximations);
    vec_free(&ev.objects);
    vec_free(&ev.layouts);
    vec_free(&ev.journal);
    vec_free(&ev.cut);
    vec_free(&ev.bound);
    return outcome;
}
