/* The ways in which an evaluation ends early: faults, and what it cannot model. */
#include "checker/symbolic/evaluator.h"
#include "lang/base/limits.h"

/* For one transaction. Whatever walks a term recurses as deep as the term is. */
enum { MAX_TERMS = 400000, MAX_EVALUATED = 400000, MAX_TERM_DEPTH = 3000 };

SmtTerm sym_decide(SymEvaluator *ev, SmtTerm condition, unsigned branch, Position at) {
    const SymbolicPath *path = ev->call->path;
    if (!path || sym_is_dead(ev)) {
        return condition;
    }
    SmtTerm value = path->value(path->self, condition);
    if (!smt_is_constant(value)) {
        sym_stop_if(ev, smt_bool(ev->smt, true), "a condition that has no value on the path", at);
        return smt_bool(ev->smt, false);
    }
    bool taken = smt_is_true(value);
    path->decided(path->self, taken ? condition : smt_not(ev->smt, condition), branch, taken, at);
    return value;
}

/* Ends the paths here on which the condition holds, and says which they are. */
static SmtTerm end_if(SymEvaluator *ev, SmtTerm condition) {
    SymControl *control = &ev->control;
    SmtTerm here = smt_and(ev->smt, control->guard, condition);
    SmtTerm ended = smt_and(ev->smt, control->alive, here);
    if (!smt_is_false(ended)) {
        control->alive = smt_and(ev->smt, control->alive, smt_not(ev->smt, here));
    }
    if (here == control->guard) {
        control->guard = smt_bool(ev->smt, false);
    }
    return ended;
}

void sym_fail_if(SymEvaluator *ev, SmtTerm condition, Fault fault, Position at) {
    SmtTerm fails = end_if(ev, sym_decide(ev, condition, NO_BRANCH, at));
    if (!smt_is_false(fails)) {
        const Function *function = ev->frame ? ev->frame->function : ev->call->function;
        vec_push(&ev->faults, (SymbolicFault){fault, at, function, fails});
    }
}

void sym_approximate(SymEvaluator *ev, const char *construct, Position at) {
    if (!sym_is_dead(ev)) {
        vec_push(&ev->approximations, (SymbolicApproximation){construct, at, NULL});
    }
}

void sym_stop_if(SymEvaluator *ev, SmtTerm condition, const char *construct, Position at) {
    SmtTerm stops = end_if(ev, condition);
    if (!smt_is_false(stops)) {
        ev->control.unmodelled = smt_or(ev->smt, ev->control.unmodelled, stops);
        vec_push(&ev->approximations, (SymbolicApproximation){construct, at, stops});
    }
}

bool sym_may_go_on(SymEvaluator *ev, SmtTerm term, Position at) {
    SymControl *control = &ev->control;
    if (++ev->steps > MAX_EVALUATED || smt_size(ev->smt) - ev->first_term > MAX_TERMS ||
        (term && term->depth > MAX_TERM_DEPTH) || control->alive->depth > MAX_TERM_DEPTH) {
        control->guard = smt_bool(ev->smt, true);
        sym_stop_if(ev, control->guard, "a transaction of this size", at);
    }
    return !sym_is_dead(ev);
}

void sym_count_pass(SymEvaluator *ev, Position at) {
    Smt *smt = ev->smt;
    SymValue passes = sym_read_slot(ev, &ev->passes);
    sym_fail_if(ev, smt_at_most(smt, smt_int(smt, MAX_PASSES), passes.term), FAULT_PASSES, at);
    passes.term = smt_add(smt, passes.term, smt_int(smt, 1));
    sym_write_slot(ev, &ev->passes, passes);
    sym_may_go_on(ev, ev->passes.value.term, at);
}
